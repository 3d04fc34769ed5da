"""How many ballots would have to differ to change the winner: a proof against each rival.

`slack.py` finds the winner's slack against each, and a changed ballot takes at most 2 from it. The
checker then checks each proof, and gives the bound. The argument is in docs/reference/proofs.md.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from plurality_veto_cli import progress
from plurality_veto_cli.analysis.recount import CountingMethod
from plurality_veto_cli.analysis.slack import (
    SlackProof,
    prove_at_the_start,
    prove_by_rounds,
    prove_by_stages,
)
from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.checker import margin as checker
from plurality_veto_cli.checker.core.election import Election
from plurality_veto_cli.checker.verify import CheckedResult
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.options.counting import starts_from_first_choices
from plurality_veto_cli.rules.engine.ties import TieOptions, make_tie_rule
from plurality_veto_cli.rules.places import strike_candidates
from plurality_veto_cli.text.names import listing
from plurality_veto_cli.text.numerals import format_exact


@dataclass(frozen=True)
class CountMargin:
    """The margin of one count, with the ballots as that count saw them."""

    profile: Profile
    rule: str
    tie_rule: TieOptions
    order: Sequence[int]
    winner: int
    start_only: bool
    """Whether the proofs can rely only on the start of the count."""
    proofs: Mapping[int, SlackProof]
    """By rival."""
    at_least: int
    stages: Sequence[tuple[set[int], Fraction]]
    """Where all veto at once: who stands in each stage, and how long it lasts."""
    out_in_round: Mapping[int, int]
    """Where ballots veto in turn: each candidate stands until the end of this round."""

    @property
    def winners_name(self) -> str:
        """The name of the count's winner."""
        return self.profile.candidates[self.winner]

    @property
    def proofs_json(self) -> dict[str, Any]:
        """The proofs by the rival's name, as `margin` prints them."""
        return _proofs_as_json(self.profile, self.proofs)


@dataclass(frozen=True)
class Margin:
    """The margin of a contest. With several seats it is the least of its counts' margins."""

    counts: Sequence[CountMargin]
    method: CountingMethod
    elected: Sequence[str]

    @property
    def profile(self) -> Profile:
        """The ballots of the first count."""
        return self.counts[0].profile

    @property
    def closest(self) -> int:
        """The index of the count that sets the margin."""
        return min(range(len(self.counts)), key=lambda index: self.counts[index].at_least)

    @property
    def at_least(self) -> int:
        """The proved margin: no change to fewer ballots can change the outcome."""
        return self.counts[self.closest].at_least

    @property
    def start_only(self) -> bool:
        """Whether the proofs of any of its counts can rely only on the start."""
        return any(count.start_only for count in self.counts)

    @property
    def winners(self) -> list[str]:
        """The winner of each count. The last may be none of the above, which takes no seat."""
        return [count.winners_name for count in self.counts]


class NoMargin(InputError):
    """A verified result for which no margin can be proved."""

    def __init__(self, label: str, reason: str) -> None:
        super().__init__(f"{label}: {reason}")
        self.reason = reason


def _proofs_as_json(profile: Profile, proofs: Mapping[int, SlackProof]) -> dict[str, Any]:
    """Return proofs by the rival's name, with their numbers as exact text."""
    return {
        profile.candidates[rival]: {
            "moment": moment,
            "slack": format_exact(slack),
            "score": format_exact(score),
        }
        for rival, (moment, score, slack) in proofs.items()
    }


def prove_margin(checked: CheckedResult) -> Margin:
    """Return the margin of a verified result: the bound that the checker finds in its proofs."""
    if reason := _why_result_has_no_margin(checked):
        raise NoMargin(checked.label, reason)
    assert checked.election and checked.profile
    result, profile = checked.certificate, checked.profile
    method = CountingMethod(result["rule"], result["options"], checked.are_ballots_sorted)
    counts = [_prove_one_count(checked.election, profile, result, method)]
    later = zip(checked.election.later_counts, result.get("later_counts", ()), strict=True)
    for election, count in later:
        profile = strike_candidates(profile, [counts[-1].winners_name])
        counts.append(_prove_one_count(election, profile, {**count, "rule": method.rule}, method))
    return Margin(counts, method, result.get("elected", result["winners"]))


def _prove_one_count(
    election: Election, profile: Profile, result: Mapping[str, Any], method: CountingMethod
) -> CountMargin:
    """Find the best proof against each rival in one count, and have the checker check them."""
    tie_rule = TieOptions.as_recorded(method.options)
    if tie_rule.tie_order:
        standing = [name for name in tie_rule.tie_order if name in profile.candidates]
        tie_rule = tie_rule._replace(tie_order=standing)
    ties, winner = make_tie_rule(profile, tie_rule), profile.candidates.index(result["winners"][0])
    start_only = has_only_the_start(profile, method, has_vetoes=any(election.vetoes))
    with progress.watch("Proving the margin"):
        if start_only:
            proofs = prove_at_the_start(profile, winner)
        elif method.traits.vetoes_at_once:
            proofs = prove_by_stages(profile, ties, winner)
        else:
            matching, supports = result["matching"], election.supports
            vetoes_winner = [supports[matching[ballot] - 1] == winner for ballot in election.turns]
            proofs = prove_by_rounds(profile, ties, winner, election.turns, vetoes_winner)
        at_least = checker.check(
            election,
            result,
            _proofs_as_json(profile, proofs),
            are_ballots_sorted=method.sorts_ballots,
        )
    index = {name: candidate for candidate, name in enumerate(profile.candidates)}
    stages = [
        ({index[name] for name in result["matching"][number]["standing"]}, stage.duration)
        for number, stage in enumerate(election.stages)
    ]
    return CountMargin(
        profile=profile,
        rule=result["rule"],
        tie_rule=ties.options,
        order=election.turns,
        winner=winner,
        start_only=start_only,
        proofs=proofs,
        at_least=at_least,
        stages=stages,
        out_in_round={index[out["candidate"]]: out["round"] for out in result["eliminations"]},
    )


def has_only_the_start(profile: Profile, method: CountingMethod, *, has_vetoes: bool) -> bool:
    """Whether a proof can rely only on the start of such a count.

    That is so if a changed ballot can move the others' ties or turns. `has_vetoes` says whether an
    order file names any vetoes.
    """
    ties = method.options["ties"]
    if method.traits.vetoes_at_once:
        return bool(ties == "fewest")
    if method.sorting_sets_the_order:
        return True
    return profile.has_ties and (has_vetoes or ties not in ("order", "lot"))


def _why_result_has_no_margin(checked: CheckedResult) -> str:
    """Return the reason why no margin can be proved for a verified result; or "" if one can."""
    profile, result = checked.profile, checked.certificate
    if checked.election is None or profile is None:
        return "a live vote has no ballots, and so no margin."
    if reason := why_method_has_no_margin(result["rule"], result["options"], profile):
        return reason
    counts = [result, *result.get("later_counts", ())]
    for number, count in enumerate(counts, 1):
        in_this_count = f" in count {number}" if len(counts) > 1 else ""
        if len(count["winners"]) > 1:
            return f"{listing(count['winners'])} are tied{in_this_count}, so there is no margin."
        if len(count["first_choices"]) == 1:
            return f"there is only one candidate{in_this_count}, so no change could elect another."
    is_stopped = result["options"].get("none_of_the_above") in counts[-1]["winners"]
    if len(counts) < result["options"].get("places", 1) and not is_stopped:
        return "a seat is empty for want of marks, and one more mark would fill it."
    return ""


def why_method_has_no_margin(rule: str, options: Mapping[str, Any], profile: Profile) -> str:
    """Return the reason why such a count has no margin, whoever wins; or "" if it can have one."""
    if not RULES[rule].has_margin:
        with_margins = listing(name for name, traits in RULES.items() if traits.has_margin)
        return f"a margin is proved for {with_margins}, not {rule}."
    if not starts_from_first_choices(options):
        return "a margin is proved only where the scores are the first choices."
    if place := profile.reading.broken_weight:
        return f"a margin is a number of ballots, and the weight at {place} is not whole."
    return ""
