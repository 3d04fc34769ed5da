"""The public Python API. See docs/guides/using-python.md."""

import os
from collections.abc import Iterable, Mapping
from copy import deepcopy
from dataclasses import replace
from typing import IO, Any

from plurality_veto_cli import api_arguments
from plurality_veto_cli.catalogue import DEFAULT_RULE, LOTTERIES
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.result import Result
from plurality_veto_cli.model.verdict import Verdict
from plurality_veto_cli.options.counting import Turn, VoterOrder
from plurality_veto_cli.reading.pipeline import read_files
from plurality_veto_cli.reading.sources.streams import refuse_to_decode_text_again
from plurality_veto_cli.text.names import listing, short_repr

__all__ = [
    "InputError",
    "Profile",
    "Result",
    "Turn",
    "Verdict",
    "compare",
    "distortion",
    "from_rankings",
    "margin",
    "read",
    "tabulate",
    "verify",
    "winners",
]

_Path = str | os.PathLike[str]
_File = _Path | IO[str] | IO[bytes]


def read(*files: _File, **options: Any) -> Profile:
    """Read paths or file objects as one election.

    The options are the reading flags: `overvote="skip"`.
    """
    roll = api_arguments.optional_path("roll", options.pop("roll", None))
    reading = api_arguments.for_reading(options)
    if roll is not None:
        from plurality_veto_cli.reading.voters.roll.reader import read_roll

        reading = replace(reading, roll=read_roll(roll, reading))
    else:
        reading.refuse_flags_that_need_a_roll()
    ballot_files = api_arguments.ballot_files(files)
    if reading.encoding is not None:
        refuse_to_decode_text_again(ballot_files)
    return read_files(ballot_files, reading)


def from_rankings(
    rankings: Iterable[Iterable[object]],
    *,
    counts: Iterable[object] | None = None,
    candidates: Iterable[str] | None = None,
    **options: Any,
) -> Profile:
    """Make an election of rankings that Python holds, cleaned as those in a file are.

    A ranking is a list of names, best first. An inner list is a tie, and None or NaN an empty
    rank. `counts` has a count or weight for each, and `candidates` is the roster. The options are
    the cleaning flags: `withdraw=["Dale"]`.
    """
    from plurality_veto_cli.reading import in_memory, python_values

    in_memory.refuse_options_for_files(list(options))
    roster = () if candidates is None else candidates
    cleaning = api_arguments.for_reading({"candidates": roster, **options})
    checked = python_values.checked_rankings(rankings)
    weights = python_values.checked_counts(counts, len(checked))
    return in_memory.read_rankings(checked, weights, cleaning)


def tabulate(profile: Profile, rule: str = DEFAULT_RULE, **options: Any) -> Result:
    """Count an election. The options are the counting flags: `order="random", seed="4711"`.

    `order` may also be a list of ballot numbers, or a function that is given each `Turn` and
    returns the number of the ballot that goes next.
    """
    from plurality_veto_cli.counting import count

    api_arguments.require("rule", rule, str)
    return count(api_arguments.profile(profile), rule, api_arguments.for_counting(options))


def verify(
    result: Result | Mapping[str, Any] | _Path,
    *files: _File | Profile,
    election: _Path | None = None,
    seed: str | None = None,
    roll: _Path | None = None,
) -> Verdict:
    """Check a result, its certificate (a path or a dict) or a published folder.

    A `Profile` serves in place of a result's files. With `election` (a path) or `seed`, the result
    must have been counted as they say.
    """
    from plurality_veto_cli.checker.verify import ObserverInputs
    from plurality_veto_cli.publish.checking.any_result import check_result, require_original_files

    certificate = api_arguments.certificate(result)
    observer = ObserverInputs(
        api_arguments.optional_path("election", election),
        api_arguments.seed(seed),
        api_arguments.optional_path("roll", roll),
    )
    ballots = api_arguments.files_or_profile(files)
    if isinstance(certificate, str) and os.path.isdir(certificate):
        from plurality_veto_cli.publish.checking.folder import check_folder

        originals = require_original_files(certificate, ballots)
        return check_folder(certificate, originals, observer).verdict
    return check_result(certificate, ballots, observer).verdict


def winners(
    profile: Profile,
    *,
    samples: int | None = None,
    seed: str | int | None = None,
    ties: str | None = None,
    tie_order: Iterable[str] | None = None,
) -> dict[str, Any]:
    """Return the JSON of the `winners` command: who can win in some voter order, and how often."""
    from plurality_veto_cli.analysis.questions import find_possible_winners

    api_arguments.profile(profile).require_ballots()
    given = api_arguments.for_counting({"seed": seed, "ties": ties, "tie_order": tie_order})
    return deepcopy(
        find_possible_winners(profile, given, api_arguments.number_from_1("samples", samples))
    )


def compare(
    profile: Profile,
    *,
    seed: str | int | None = None,
    ties: str | None = None,
    tie_order: Iterable[str] | None = None,
    no_distortion: bool = False,
) -> dict[str, Any]:
    """Return the JSON of the `compare` command: whom the veto rules and some others elect."""
    from plurality_veto_cli.analysis.questions import compare_rules

    api_arguments.profile(profile).require_ballots()
    api_arguments.require("no_distortion", no_distortion, bool)
    given = api_arguments.for_counting({"seed": seed, "ties": ties, "tie_order": tie_order})
    return deepcopy(compare_rules(profile, given, with_distortion=not no_distortion))


def distortion(
    profile: Profile,
    *,
    only: str | Iterable[str] | None = None,
    rule: str | None = None,
    rounds: int | str | None = None,
    order: VoterOrder = None,
    seed: str | int | None = None,
    ties: str | None = None,
    tie_order: Iterable[str] | None = None,
) -> dict[str, Any]:
    """Return the JSON of the `distortion` command: each candidate's exact worst case.

    With `rule`, that rule's lottery is counted under the options after it, and measured too.
    """
    from plurality_veto_cli.analysis import questions

    questions.require_the_solver()
    api_arguments.profile(profile).require_ballots()
    wanted = api_arguments.texts("only", only)
    given = {"rounds": rounds, "order": order, "seed": seed, "ties": ties, "tie_order": tie_order}
    if rule is None:
        questions.refuse_options_of_a_lottery(given)
        return questions.measure_distortion(profile, None, wanted)
    if rule not in LOTTERIES:
        raise InputError(
            f"rule cannot be {short_repr(rule)}: it is {listing(LOTTERIES, last='or')}."
        )
    return questions.measure_distortion(profile, tabulate(profile, rule, **given), wanted)


def margin(
    result: Result | Mapping[str, Any] | _Path,
    *files: _File | Profile,
    contest: str | Iterable[str] | None = None,
    election: _Path | None = None,
    count_seed: str | int | None = None,
    roll: _Path | None = None,
) -> dict[str, Any]:
    """Return the JSON of the `margin` command: how many ballots would have to differ.

    It takes what `verify` takes, and raises `InputError` if that does not verify.
    """
    from plurality_veto_cli.audit import margins
    from plurality_veto_cli.audit.verified import verify_for_audit
    from plurality_veto_cli.checker.core.claims import FalseClaim
    from plurality_veto_cli.options.audit import AuditOptions

    certificate = api_arguments.certificate(result)
    options = AuditOptions(
        contest=api_arguments.texts("contest", contest),
        election=api_arguments.optional_path("election", election),
        count_seed=api_arguments.seed(count_seed, "count_seed"),
        roll=api_arguments.optional_path("roll", roll),
    )
    try:
        verified = verify_for_audit(certificate, api_arguments.files_or_profile(files), options)
    except FalseClaim as wrong:
        raise InputError(f"Not verified: {wrong}") from None
    return margins.as_json(margins.find_margins(verified), verified)
