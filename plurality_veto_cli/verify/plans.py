"""Reading the ballots again, by the recorded plans, which must gain a forger nothing."""

import json
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from plurality_veto_cli.ballots.plan import Plan
from plurality_veto_cli.ballots.source import Given
from plurality_veto_cli.detect.finding import Unknown
from plurality_veto_cli.errors import Fault, InputError
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.reading import Stopped, read_sources
from plurality_veto_cli.verify.claims import Wrong, require


def reread(
    sources: Sequence[Given], options: ReadOptions, recorded: list[Any] | None, paper: bool
) -> tuple[Profile, list[str]]:
    """The ballots, and what an observer must be told about how they were read."""
    if recorded is None:
        try:
            return read_sources(sources, options, paper=paper), []
        except Stopped as stopped:  # a release that wrote no plans had no doubts to accept
            return stopped.profile, ["The result records no plan, and today this count is refused."]
    require(len(recorded) == len(sources), "reading: it needs a plan for each input.")
    try:
        plans = list(map(Plan.from_json, recorded))
    except Fault as fault:
        raise Wrong(f"reading: {fault}") from None
    try:
        detected = _detected(sources, options, paper)
    except Unknown:
        _require_unknown(sources, options)
        caution = "Detection gives no plan for these files, so the recorded one is taken on trust."
        return read_sources(sources, options, plans=plans, paper=paper), [caution]
    if plans_of(detected) == [plan.to_json() for plan in plans]:
        return detected, []
    both = f"Recorded: {_shown(recorded)} Detected: {_shown(plans_of(detected))}"
    try:
        followed = read_sources(sources, options, plans=plans, paper=paper)
    except InputError as error:
        raise Wrong(f"reading: the recorded plan cannot be followed. {error} {both}") from None
    require(
        followed.same_ballots(detected),
        f"reading: the recorded plan gives other ballots than the options call for. {both}",
    )
    return detected, [f"The recorded plan is not today's, but gives the same ballots. {both}"]


def _detected(sources: Sequence[Given], options: ReadOptions, paper: bool) -> Profile:
    """A file may have been renamed, so an ending that does not fit it is passed over."""
    try:
        return read_sources(sources, options, paper=paper)
    except InputError:
        with suppress(InputError):
            return read_sources(sources, options, paper=paper, by_name=False)
        raise


def _require_unknown(sources: Sequence[Given], options: ReadOptions) -> None:
    """Options that blind detection must not open the way for any plan at all."""
    with suppress(Unknown):
        with suppress(Stopped):
            read_sources(sources, ReadOptions())
        raise Wrong("reading: detection gives a plan, but none under the recorded options.")


def plans_of(profile: Profile) -> list[Any]:
    return [source.plan for source in profile.reading.inputs]


def _shown(plans: list[Any]) -> str:
    return json.dumps(plans, ensure_ascii=False)
