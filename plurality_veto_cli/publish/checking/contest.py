"""One published contest: proving its result, and building it again."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import msgspec

from plurality_veto_cli import counting
from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.checker.core.claims import ABSENT, expect, require
from plurality_veto_cli.checker.verify import CheckedResult, check
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.summary import (
    BALLOTS,
    FIRST_EDITION,
    RESULT,
    SUMMARY,
    Accounting,
    PublishedContest,
)
from plurality_veto_cli.options.counting import RuleOptions
from plurality_veto_cli.options.reading import READING
from plurality_veto_cli.publish.checking.stored import StoredFolder, input_errors_as_false_claims
from plurality_veto_cli.publish.contest import (
    CountedContest,
    count_for_publishing,
    have_the_same_rankings,
    in_published_order,
)
from plurality_veto_cli.reading.assembly import sorting
from plurality_veto_cli.rules.engine.order import GeneratedSeed

MAY_BE_IN_A_RESULT = ("peers", "accept_reading")
"""Any other reading option would change the published ballots once more."""
_FOUND_BY_EACH_RELEASE = ("doubts", "contests_left_out")
_NOT_IN_THE_FIRST_EDITION = ("withdrawn", "marks_discarded", "seats_in_file")


class RebuiltContest(NamedTuple):
    """A contest's line and proved result, beside the contest as it was built again."""

    line: PublishedContest
    checked: CheckedResult | None
    """None where no ballot ranks anyone."""
    rebuilt: CountedContest
    effects: Sequence[str] = ()
    """What the reading options did to the originals, if those are at hand."""
    records: Profile | None = None
    """The originals' ballots under the published names, if those are at hand and were counted."""


def prove_result(folder: StoredFolder, line: PublishedContest) -> CheckedResult | None:
    """Check a contest's result against its ballots, with none of the code that counts."""
    if line.folder is None:
        return None
    result, ballots = (folder.path_of(f"{line.folder}/{name}") for name in (RESULT, BALLOTS))
    with input_errors_as_false_claims():
        checked = check(result, [ballots])
    require_proved(checked)
    checked.are_ballots_sorted = bool(line.options.get("sort_ballots"))
    return checked


def require_proved(checked: CheckedResult) -> None:
    """Require a result to be right, and to be of a kind that is published."""
    require(checked.verdict.verified, f"{checked.verdict.problem}")
    require(checked.profile, "a live vote is never published.")
    for name in checked.verdict.options.keys() & READING.keys():
        require(name in MAY_BE_IN_A_RESULT, f"options.{name}: no published result has this.")


def rebuild_from_its_ballots(
    line: PublishedContest, checked: CheckedResult | None
) -> CountedContest:
    """Build a contest from its published ballots, and from what its line says of the originals."""
    set_aside = dict(sorted(line.ballots.set_aside.items()))
    uncounted = msgspec.structs.replace(
        line,
        winners=[],
        elected=[],
        undecided=[],
        drawn=[],
        ballots=Accounting(line.ballots.read, 0, set_aside),
    )
    if checked is None:
        return CountedContest(uncounted)
    assert checked.profile
    ballots = checked.profile
    if line.options.get("sort_ballots"):
        ballots = sorting.sort_by_ranking(ballots)
    return count_again(CountedContest(uncounted), ballots, checked)


def count_again(
    contest: CountedContest, ballots: Profile, checked: CheckedResult
) -> CountedContest:
    """Require a proved result to be for these ballots, and count them again as `publish` does."""
    assert checked.profile
    rule, options = checked.verdict.rule, _recorded_rule_options(checked)
    wording = f"{BALLOTS} has {{}}, and the originals have {{}}"
    expect("candidates", list(checked.profile.candidates), list(ballots.candidates), wording)
    problem = "are not those of the originals" if contest.original else "should be sorted"
    require(has_these_ballots(checked, ballots), f"its ballots {problem}.")
    with input_errors_as_false_claims("options: "):
        if contest.line.options.get("sort_ballots"):
            counting.check_order_of_sorted_ballots(rule, options)
        return count_for_publishing(contest, ballots, rule, options)


def has_these_ballots(checked: CheckedResult, ballots: Profile) -> bool:
    """Whether a proved result is for these ballots, in the order in which they are published."""
    assert checked.profile
    return have_the_same_rankings(
        in_published_order(ballots, checked.verdict.rule), checked.profile
    )


def compare_line(folder: StoredFolder, index: int, built: PublishedContest) -> None:
    """Require a contest's line in the summary to be the one that was built."""
    claimed = folder.claims["contests"][index]
    compare_fields(folder, claimed, msgspec.to_builtins(built), PublishedContest)


def compare_fields(
    folder: StoredFolder,
    claimed: Mapping[str, Any],
    built: Mapping[str, Any],
    record: type[msgspec.Struct],
) -> None:
    """Require each field of a part of the summary to be as built, as far as its edition allows."""
    passed_over = set() if folder.is_this_edition else set(_FOUND_BY_EACH_RELEASE)
    if folder.summary.edition == FIRST_EDITION:
        passed_over |= set(_NOT_IN_THE_FIRST_EDITION) - claimed.keys()
    if folder.is_a_later_edition:
        passed_over |= claimed.keys() - set(record.__struct_fields__)
    for name in [*built, *claimed]:
        if name not in passed_over:
            wording = "the folder has {}, and building it again gives {}"
            expect(
                f"{SUMMARY}, {name}", claimed.get(name, ABSENT), built.get(name, ABSENT), wording
            )


def _recorded_rule_options(checked: CheckedResult) -> RuleOptions:
    """Return the options under which a count records what this proved result has."""
    recorded = checked.verdict.options
    options = RuleOptions.as_recorded(recorded)
    is_undrawn_lottery = RULES[checked.verdict.rule].is_lottery and "draw" not in recorded
    if is_undrawn_lottery and options.seed is not None:  # a seed that was given would have drawn it
        return replace(options, seed=GeneratedSeed(options.seed))
    return options
