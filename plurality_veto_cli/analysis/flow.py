"""The flows of the paper's Section 5: a checker for any flow, and the flow of Theorem 3."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from plurality_veto_cli.model.profile import SET_ASIDE, Profile
from plurality_veto_cli.model.result import Flow, LotteryResult
from plurality_veto_cli.model.traces import Rounds
from plurality_veto_cli.text.numerals import Amount, simplify


class InvalidFlow(Exception):
    """Edges that break the rules of a flow. The message says which rule."""


class PreferenceEdge(NamedTuple):
    """An edge down one voter's ranking, from (voter, better) to (voter, worse)."""

    voter: int
    better: int
    worse: int
    amount: Amount


class SidewaysEdges(NamedTuple):
    """Edges from (v, candidate) to (v′, candidate), for each sender v and other receiver v′.

    Theorem 3 joins nearly all pairs of voters; a bundle says so without n² edges.
    """

    senders: Sequence[int]
    receivers: Sequence[int]
    candidate: int
    amount: Amount


def check_flow(
    profile: Profile,
    w: Mapping[int, Amount],
    best: int,
    edges: Iterable[PreferenceEdge | SidewaysEdges],
) -> tuple[list[Amount], int]:
    """Return each voter's cost under a (w, c*)-flow, and how many edges join two unranked names.

    w[c] starts at every node (v, c), and may be absorbed only at (v, c*). A voter's cost is what
    she absorbs, plus all that goes sideways into or out of her nodes. Raise `InvalidFlow` if the
    edges are no such flow.
    """

    @lru_cache(maxsize=50_000)
    def places_in(ranking: int) -> dict[int, int]:
        return {c: place for place, tier in enumerate(profile.rankings[ranking]) for c in tier}

    ballots, unranked = profile.ballots, len(profile.candidates)
    surplus = [[w.get(c, 0)] * len(ballots) for c in range(len(profile.candidates))]
    costs: list[Amount] = [0] * len(ballots)
    assumed = 0
    for edge in edges:
        if edge.amount < 0:
            raise InvalidFlow(f"{edge} is negative")
        if isinstance(edge, SidewaysEdges):
            _send_sideways(edge, surplus[edge.candidate], costs)
            continue
        voter, better, worse, amount = edge
        places = places_in(ballots[voter])
        if places.get(better, unranked) > places.get(worse, unranked):
            raise InvalidFlow(f"{edge} goes against the voter's ranking")
        if better not in places:
            assumed += 1
        surplus[better][voter] -= amount
        surplus[worse][voter] += amount
    _check_conservation(profile, surplus, best)
    return [cost + absorbed for cost, absorbed in zip(costs, surplus[best], strict=True)], assumed


def _send_sideways(edge: SidewaysEdges, surplus: list[Amount], costs: list[Amount]) -> None:
    """Move a bundle's flow in one candidate's `surplus`, and charge it to both ends in `costs`."""
    for voters, others, sign in (
        (edge.senders, edge.receivers, -1),
        (edge.receivers, edge.senders, 1),
    ):
        at_other_end = set(others)
        for voter in voters:
            her_edges = len(others) - 1 if voter in at_other_end else len(others)
            amount = edge.amount * her_edges
            surplus[voter] += sign * amount
            costs[voter] += amount


def _check_conservation(profile: Profile, surplus: Sequence[Sequence[Amount]], best: int) -> None:
    """Raise `InvalidFlow` if any node sends more than it has, or keeps some and is not at c*."""
    for candidate, by_voter in enumerate(surplus):
        left = [by_voter[voter] for voter in profile.counted_ballots]
        if min(left) < 0 or (candidate != best and max(left) > 0):
            raise InvalidFlow(f"flow is not conserved at {profile.candidates[candidate]}")


def build_theorem_3_flow(result: LotteryResult, best_name: str) -> Flow:
    """Build and check Theorem 3's flow for a k-round result, in whole units of 1 / (n − k)."""
    profile, rounds = result.profile, result.trace
    best, one = profile.candidates.index(best_name), profile.counted - len(rounds.order)
    w = {c: int(p * one) for c, p in enumerate(result.probabilities.values()) if p}
    units, assumed = check_flow(profile, w, best, _theorem_3_edges(profile, rounds, w, best, one))
    exact = {amount: simplify(Fraction(amount, one)) for amount in set(units)}
    costs = [
        None if ranking == SET_ASIDE else exact[amount]
        for amount, ranking in zip(units, profile.ballots, strict=True)
    ]
    return Flow(best_name, costs, max(filter(None, set(costs))), assumed)


def _theorem_3_edges(
    profile: Profile, rounds: Rounds, w: Mapping[int, int], best: int, one: int
) -> Iterator[PreferenceEdge | SidewaysEdges]:
    """Yield the edges of Theorem 3's flow. `one` is the amount that stands for a whole unit."""
    # 1. A voter who vetoed gathers her unit at that candidate, and sends it to her partner.
    for voter, vetoed, partner in zip(rounds.order, rounds.vetoed, rounds.cancels, strict=True):
        yield from (PreferenceEdge(voter, c, vetoed, w[c]) for c in w if c != vetoed)
        yield SidewaysEdges((voter,), (partner,), vetoed, one)
    # 2. The others spread what starts at c evenly over c's uncancelled supporters.
    acted, cancelled = set(rounds.order), set(rounds.cancels)
    waiting = [voter for voter in profile.counted_ballots if voter not in acted]
    supporters: dict[int, list[int]] = {c: [] for c in w}
    for voter in profile.counted_ballots:
        if voter not in cancelled:
            supporters[rounds.supports[voter]].append(voter)
    yield from (SidewaysEdges(waiting, supporters[c], c, 1) for c in w)
    # 3. Each voter now has one unit at her first choice, and passes it down to c*.
    for voter in profile.counted_ballots:
        if rounds.supports[voter] != best:
            yield PreferenceEdge(voter, rounds.supports[voter], best, one)
