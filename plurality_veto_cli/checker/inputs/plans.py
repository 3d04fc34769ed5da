"""Reading the ballots again. A recorded plan must give a forger nothing that flags would not."""

import json
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from plurality_veto_cli.checker.core.claims import FalseClaim, require
from plurality_veto_cli.errors import Fault, InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.options.election import as_flags
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.explain.plan_as_options import shared_options
from plurality_veto_cli.reading.pipeline import (
    StoppedByDoubt,
    have_same_ballots,
    read_by_recorded_plans,
    read_election,
    read_ignoring_file_names,
)
from plurality_veto_cli.reading.plan import (
    IDENTITY_ROLES,
    LOCATION_ROLES,
    MARKS,
    STATUS_ROLES,
    Plan,
)
from plurality_veto_cli.reading.sources.files import InputFile


class RereadBallots(NamedTuple):
    """The ballots as `verify` read them, with what an observer must know of that reading."""

    profile: Profile
    cautions: list[str]
    """What an observer must be told about how the ballots were read."""
    implied: dict[str, Any]
    """The options that the plans stand for, beyond those that the result records."""


def reread(
    sources: Sequence[InputFile],
    options: ReadOptions,
    recorded: list[Any] | None,
    *,
    keep_locations: bool,
) -> RereadBallots:
    """Read the files again under the recorded options, and check the recorded plans.

    The ballots are always those that detection finds. The recorded plans must agree.
    """
    if recorded is None:
        try:
            return RereadBallots(
                read_election(sources, options, keep_locations=keep_locations), [], {}
            )
        except StoppedByDoubt as stopped:  # a release that wrote no plans had no doubts to accept
            caution = "The result records no plan, and today this count is refused."
            return RereadBallots(stopped.profile, [caution], {})
    require(len(recorded) == len(sources), "reading: it needs a plan for each input.")
    try:
        plans = list(map(Plan.from_json, recorded))
    except Fault as fault:
        raise FalseClaim(f"reading: {fault}") from None
    cautions, implied = [], dict[str, Any]()
    try:
        detected = _detected(sources, options, keep_locations=keep_locations)
    except InputError as error:
        detected, implied = _under_the_plans_flags(
            sources, options, plans, keep_locations=keep_locations, why=error
        )
        options = replace(options, **implied)
        cautions.append(
            "Detection gives no plan for these files. The recorded one is taken on trust, as the "
            f"flags that say the same: {' '.join(as_flags(implied))}"
        )
    todays = list(map(Plan.from_json, plans_of(detected)))
    if all(map(_matches_detected, plans, todays)):
        return RereadBallots(detected, cautions, implied)
    both = f"Recorded: {_as_json(recorded)} Detected: {_as_json(plans_of(detected))}"
    try:
        followed = read_by_recorded_plans(sources, options, plans, keep_locations=keep_locations)
    except InputError as error:
        raise FalseClaim(f"reading: the recorded plan cannot be followed. {error} {both}") from None
    followed.reading.title = followed.reading.title or detected.reading.title  # found only today
    if (shorter := [_without_question(p, detected.reading.title) for p in plans]) != plans:
        relabelled = read_by_recorded_plans(
            sources, options, shorter, keep_locations=keep_locations
        )
        if have_same_ballots(relabelled, detected):
            cautions.append("The result has the question in each name. A new count leaves it out.")
            return RereadBallots(followed, cautions, implied)
    require(
        have_same_ballots(followed, detected),
        f"reading: the recorded plan gives other ballots than the options call for. {both}",
    )
    cautions.append(f"The recorded plan is not today's, but gives the same ballots. {both}")
    return RereadBallots(detected, cautions, implied)


def match_profile(recorded: list[Any], profile: Profile) -> bool:
    """Whether some recorded plans are the ones by which a profile was read."""
    try:
        plans = list(map(Plan.from_json, recorded))
    except Fault:
        return False
    own = list(map(Plan.from_json, plans_of(profile)))
    return len(plans) == len(own) and all(map(_matches_detected, plans, own))


def _without_question(plan: Plan, question: str) -> Plan:
    """Return a stored plan whose candidates are all named like "Chair (Ash)", with just "Ash"."""
    marks = plan.with_role(MARKS)
    labels = [re.fullmatch(rf"(?s){re.escape(question)} \((.+)\)", column.name) for column in marks]
    if plan.contest or not (marks and all(labels)):
        return plan
    named = [replace(c, name=label[1]) for c, label in zip(marks, labels, strict=True) if label]
    return replace(plan, contest=question, columns=[*named, *plan.columns[len(marks) :]])


def _matches_detected(recorded: Plan, todays: Plan) -> bool:
    """Whether a recorded plan is the one that detection gives today.

    A stored plan may lack the seats, and columns that say which rows count or find the paper.
    """
    has = {column.role for column in recorded.columns}
    lacking = {*IDENTITY_ROLES, *STATUS_ROLES, *LOCATION_ROLES} - has
    columns = [column for column in todays.columns if column.role not in lacking]
    earlier = replace(todays, columns=columns, seats=todays.seats if recorded.seats else 0)
    return recorded.to_json() == earlier.to_json()


def _under_the_plans_flags(
    sources: Sequence[InputFile],
    options: ReadOptions,
    plans: list[Plan],
    *,
    keep_locations: bool,
    why: InputError,
) -> tuple[Profile, dict[str, Any]]:
    """Read the files under the fewest of the flags that the plans stand for. Return both."""
    given = options.recorded()
    implied = {name: value for name, value in shared_options(plans).items() if name not in given}

    def under(flags: dict[str, Any]) -> Profile | None:
        with suppress(InputError):
            return read_election(sources, replace(options, **flags), keep_locations=keep_locations)
        return None

    # Under --columns a contest may lose its title. A column may be asked about as a count.
    without_columns = {name: value for name, value in implied.items() if name != "columns"}
    without_counts = {"count_column": "none"} | implied if options.count_column is None else implied
    profile = None
    for flags in (implied, without_columns, without_counts):
        profile = under(flags)
        if profile and (profile.reading.title == plans[0].contest or not plans[0].contest):
            implied = flags
            break
    if profile is None:
        raise FalseClaim(
            "reading: the ballots cannot be counted as recorded. The result has a plan, but there "
            f"is none under the recorded options. {why}"
        )
    for name in sorted(implied):  # --columns says the most, and is tried before --header
        fewer = {other: value for other, value in implied.items() if other != name}
        if (again := under(fewer)) and have_same_ballots(again, profile):
            profile, implied = again, fewer
    return profile, implied


def _detected(
    sources: Sequence[InputFile], options: ReadOptions, *, keep_locations: bool
) -> Profile:
    """Read the files by detection; or if that fails, again without regard to their names.

    A file may have been renamed, to an ending that does not fit it.
    """
    try:
        return read_election(sources, options, keep_locations=keep_locations)
    except InputError:
        with suppress(InputError):
            return read_ignoring_file_names(sources, options, keep_locations=keep_locations)
        raise


def plans_of(profile: Profile) -> list[Any]:
    """Return the plan of each of a profile's files, as JSON."""
    return [source.plan for source in profile.reading.inputs]


def _as_json(plans: list[Any]) -> str:
    """Return plans as one line of JSON, for a message."""
    return json.dumps(plans, ensure_ascii=False)
