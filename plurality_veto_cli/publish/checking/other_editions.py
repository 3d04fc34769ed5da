"""Reading the originals of a folder that another release published, and so may have read otherwise.

A folder whose ballots were misread stays wrong. These are the ways in which right ones differ.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from plurality_veto_cli.checker.inputs.replaced_names import with_replaced_names
from plurality_veto_cli.checker.verify import CheckedResult
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.verdict import Verdict
from plurality_veto_cli.options.election import as_flags
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.publish.checking.contest import has_these_ballots
from plurality_veto_cli.publish.contest import read_despite_doubts
from plurality_veto_cli.reading.advice import merge_option_changes
from plurality_veto_cli.reading.sources.files import InputFile


def read_under_an_offered_flag(
    sources: Sequence[InputFile],
    options: ReadOptions,
    checked: CheckedResult | None,
    verdict: Verdict,
    *,
    keep_locations: bool,
) -> Profile | None:
    """Read a contest despite any doubt; or if it is refused, try each flag that is offered.

    Return the first such reading that gives the published ballots, with a doubt in the verdict; or
    None if there is none.
    """
    try:
        return read_despite_doubts(sources, options, keep_locations=keep_locations)
    except InputError as error:
        offers = [merge_option_changes(options.recorded(), offer.changes) for offer in error.offers]
    for flags, profile in _read_under_each_offer(
        offers, sources, options, keep_locations=keep_locations
    ):
        if checked and has_these_ballots(checked, profile):
            verdict.doubts.append(
                "This release would ask how the originals are to be read. They give the published "
                f"ballots under {flags}, which is taken on trust."
            )
            return profile
    return None


def with_the_published_names(
    original: Profile,
    sources: Sequence[InputFile],
    options: ReadOptions,
    checked: CheckedResult,
    verdict: Verdict,
    *,
    keep_locations: bool,
) -> Profile:
    """Return the same ballots, with the candidates as an earlier release listed or named them."""
    published_names = checked.certificate["first_choices"]
    with_the_question = tuple(f"{original.reading.title} ({name})" for name in original.candidates)
    if set(with_the_question) == set(published_names):
        verdict.notes.append("the folder has the question in each name. A new count leaves it out.")
        return replace(original, candidates=with_the_question)
    return with_replaced_names(
        original, published_names, sources, options, keep_locations=keep_locations, verdict=verdict
    )


def _read_under_each_offer(
    offers: Sequence[dict[str, Any]],
    sources: Sequence[InputFile],
    options: ReadOptions,
    *,
    keep_locations: bool,
) -> Iterator[tuple[str, Profile]]:
    """Give the flags and the ballots of each offer under which the files can be read."""
    for changes in offers:
        with suppress(InputError):
            profile = read_despite_doubts(
                sources, replace(options, **changes), keep_locations=keep_locations
            )
            added = {name: value for name, value in changes.items() if value is not None}
            yield " ".join(as_flags(added)), profile
