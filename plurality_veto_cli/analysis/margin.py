"""How many ballots would have to differ to change the winner: a proof against each rival.

The slack at a moment is the winner's score then, less all that the vetoes still to come can take
from him while the rival stands. A changed ballot takes at most 2 from it.

The proofs are in docs/reference/proofs.md.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, compress
from math import lcm
from operator import sub
from typing import Any, NamedTuple

from plurality_veto_cli import progress
from plurality_veto_cli.analysis.recount import CountingMethod
from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.checker import margin as checker
from plurality_veto_cli.checker.core.election import Election
from plurality_veto_cli.checker.verify import CheckedResult
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile, Ranking, Tier, as_bits
from plurality_veto_cli.options.counting import (
    starts_from_first_choices,
)
from plurality_veto_cli.rules.engine.order import in_turn
from plurality_veto_cli.rules.engine.ties import TieOptions, TieRule, make_tie_rule
from plurality_veto_cli.rules.places import without
from plurality_veto_cli.rules.simultaneous import stages_only
from plurality_veto_cli.text.names import listing
from plurality_veto_cli.text.numerals import Amount, exact, simplest


class SlackProof(NamedTuple):
    moment: int
    """The round or stage at whose end the slack is taken; 0 for the start."""
    score: Amount
    slack: Amount


@dataclass(frozen=True)
class CountMargin:
    """The margin of one count, with the ballots as that count saw them."""

    profile: Profile
    rule: str
    tie_rule: TieOptions
    order: Sequence[int]
    winner: int
    start_only: bool
    proofs: Mapping[int, SlackProof]
    at_least: int
    stages: Sequence[tuple[set[int], Fraction]]
    """Under simultaneous: who stands in each, and how long it lasts."""
    out_in_round: Mapping[int, int]
    """Under plurality-veto: each candidate stands until the end of this round."""

    @property
    def winners_name(self) -> str:
        return self.profile.candidates[self.winner]

    @property
    def proofs_json(self) -> dict[str, Any]:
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
        return self.counts[self.closest].at_least

    @property
    def start_only(self) -> bool:
        """Whether any of its counts has only the start as a moment."""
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
    return {
        profile.candidates[rival]: {"moment": moment, "slack": exact(slack), "score": exact(score)}
        for rival, (moment, score, slack) in proofs.items()
    }


def prove(checked: CheckedResult) -> Margin:
    """Return the margin of a verified result: the bound that the checker finds in its proofs."""
    if reason := _why_result_has_no_margin(checked):
        raise NoMargin(checked.label, reason)
    assert checked.election and checked.profile
    result, profile = checked.certificate, checked.profile
    method = CountingMethod(result["rule"], result["options"], checked.are_ballots_sorted)
    counts = [_prove_one_count(checked.election, profile, result, method)]
    later = zip(checked.election.later_counts, result.get("later_counts", ()), strict=True)
    for election, count in later:
        profile = without(profile, [counts[-1].winners_name])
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
            on_him = [supports[matching[ballot] - 1] == winner for ballot in election.turns]
            proofs = prove_by_rounds(profile, ties, winner, election.turns, on_him)
        at_least = checker.check(
            election, result, _proofs_as_json(profile, proofs), method.sorts_ballots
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


def has_only_the_start(profile: Profile, method: CountingMethod, has_vetoes: bool) -> bool:
    """Whether a changed ballot can move the others' ties or turns, so only the start can serve."""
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


def _split_at_winner(ranking: Ranking, winner: int) -> tuple[list[int], Tier | None]:
    """Those ranked above the winner, and his own rank; None if he is unranked."""
    above: list[int] = []
    for tier in ranking:
        if winner in tier:
            return above, tier
        above += tier
    return above, None


def _tied_with(profile: Profile, ranking: Ranking, winner: int) -> Tier:
    return next((tier for tier in ranking if winner in tier), None) or profile.unranked(ranking)


def _count_above_and_tied(profile: Profile, winner: int) -> dict[int, tuple[Amount, Amount]]:
    """For each rival, the ballots that rank him above the winner, and those that tie the two."""
    above, tied = Counter[int](), Counter[int]()
    left_out = 0
    for ranking, total in zip(profile.rankings, profile.totals, strict=True):
        higher, own = _split_at_winner(ranking, winner)
        for rival in higher:
            above[rival] += total.numerator
        if own is None:  # he is tied with everyone but those who are ranked
            left_out += total.numerator
            for rival in higher:
                tied[rival] -= total.numerator
        else:
            for rival in own:
                tied[rival] += total.numerator
    rivals = (c for c in range(len(profile.candidates)) if c != winner)
    return {rival: (above[rival], tied[rival] + left_out) for rival in rivals}


def prove_at_the_start(profile: Profile, winner: int) -> dict[int, SlackProof]:
    """However the ties fall: only outright first choices count, and any tie may go against him."""
    score = profile.outright[winner]
    return {
        r: SlackProof(0, score, score - sum(n))
        for r, n in _count_above_and_tied(profile, winner).items()
    }


def prove_by_stages(profile: Profile, ties: TieRule, winner: int) -> dict[int, SlackProof]:
    """At time t, the vetoes to come are 1 − t of every ballot."""
    moments: list[tuple[Amount, Amount]] = [(ties.split_first_choices()[winner], 1)]
    for stage in stages_only(profile, ties):
        score, left = moments[-1]
        worn = stage.duration * stage.rates.get(winner, 0) / stage.unit
        moments.append((simplest(score - worn), left - stage.duration))
    # Over one denominator, the moments can be compared without reducing any long fraction.
    below = lcm(*(amount.denominator for moment in moments for amount in moment))
    whole = [[a.numerator * (below // a.denominator) for a in moment] for moment in moments]
    proofs = {}
    for rival, (above, tied) in _count_above_and_tied(profile, winner).items():
        share: Amount = Fraction(1, 2)  # of the tied ballots' vetoes, that can fall on the winner
        if ties.common_list:
            share = 1 if ties.common_list(winner) > ties.common_list(rival) else 0
        reach = above + share * tied
        doubled_reach = int(2 * reach)
        doubled_slacks = [2 * score - left * doubled_reach for score, left in whole]
        best = doubled_slacks.index(max(doubled_slacks))
        score, left = moments[best]
        proofs[rival] = SlackProof(best, score, simplest(score - left * reach))
    return proofs


def prove_by_rounds(
    profile: Profile, ties: TieRule, winner: int, order: Sequence[int], on_him: list[bool]
) -> dict[int, SlackProof]:
    """`on_him` says which rounds veto the winner."""

    def rivals_above(ranking: Ranking, ballot: int) -> int:
        """As the bits of a number."""
        above, tied = _split_at_winner(ranking, winner)[0], _tied_with(profile, ranking, winner)
        if tied[1:] and (place := ties.list_of(ballot)):
            his = place(winner)
            above += [c for c in tied if place(c) < his]
        return as_bits(above)

    rankings = list(in_turn(profile.ballots, order))
    by_ranking = [rivals_above(ranking, 0) for ranking in profile.rankings]
    masks = list(map(by_ranking.__getitem__, rankings))
    if ties.by_lot:
        has_tie = [len(_tied_with(profile, r, winner)) > 1 for r in profile.rankings]
        for turn in compress(range(len(rankings)), map(has_tie.__getitem__, rankings)):
            masks[turn] = rivals_above(profile.rankings[rankings[turn]], order[turn])
    sizes = Counter(masks)
    scores = list(accumulate(on_him, sub, initial=sum(on_him)))
    proofs = {}
    for rival in range(len(profile.candidates)):
        if rival == winner:
            continue
        # A ballot can veto the winner while the rival stands only if it has the rival above him.
        can_veto = {mask: (mask >> rival) & 1 for mask in sizes}
        at_the_start = sum(sizes[mask] for mask in sizes if can_veto[mask])
        to_come = accumulate(map(can_veto.__getitem__, masks), sub, initial=at_the_start)
        slacks = list(map(sub, scores, to_come))
        best = slacks.index(max(slacks))
        proofs[rival] = SlackProof(best, scores[best], slacks[best])
    return proofs
