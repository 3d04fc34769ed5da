"""Stored results in which a write-in of a replaced response stands as a candidate with no marks."""

from collections.abc import Sequence
from dataclasses import replace

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.verdict import Verdict
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.pipeline import read_by_recorded_plans
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.sources.files import InputFile
from plurality_veto_cli.text.names import comparison_key


def with_replaced_names(
    profile: Profile,
    listed: object,
    sources: Sequence[InputFile],
    options: ReadOptions,
    *,
    keep_locations: bool,
    verdict: Verdict,
) -> Profile:
    """Return the same ballots with any such candidates that a result has `listed`, and say so."""
    reading = profile.reading
    if not isinstance(listed, dict) or options.duplicates == "count" or options.candidates:
        return profile
    extra = [
        name
        for name in listed
        if type(name) is str and comparison_key(name) in reading.names_not_standing
    ]
    if not extra:
        return profile
    roster = [*profile.candidates, *extra]
    plans = [Plan.from_json(source.plan) for source in reading.inputs]
    wider = read_by_recorded_plans(
        sources, replace(options, candidates=roster), plans, keep_locations=keep_locations
    )
    verdict.notes.append(
        "the result has a candidate whom only a replaced response named. A new count leaves such "
        "names out."
    )
    return replace(
        wider, reading=replace(wider.reading, options=reading.options, doubts=reading.doubts)
    )
