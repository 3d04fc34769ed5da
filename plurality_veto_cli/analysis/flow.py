"""The flows of the paper's Section 5: a checker for any flow, and the flow of Theorem 3."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.result import Flow, LotteryResult
from plurality_veto_cli.model.traces import Rounds
from plurality_veto_cli.text.numerals import Amount, simplest


class InvalidFlow(Exception):
    pass


class Preference(NamedTuple):
    """From (voter, better) to (voter, worse)."""

    voter: int
    better: int
    worse: int
    amount: Amount


class Sideways(NamedTuple):
    """From (v, candidate) to (v′, candidate), for every sender v and every other receiver v′.

    Theorem 3 joins nearly all pairs of voters; a bundle says so without n² edges.
    """

    senders: Sequence[int]
    receivers: Sequence[int]
    candidate: int
    amount: Amount


def _places(profile: Profile) -> Callable[[int], dict[int, int]]:
    @lru_cache(maxsize=50_000)
    def places(ranking: int) -> dict[int, int]:
        return {c: place for place, tier in enumerate(profile.rankings[ranking]) for c in tier}

    return places


def check(
    profile: Profile, w: Mapping[int, Amount], best: int, edges: Iterable[Preference | Sideways]
) -> tuple[list[Amount], int]:
    """Each voter's cost under a (w, c*)-flow, and how many edges join two unranked candidates.

    w[c] starts at every node (v, c), and may be absorbed only at (v, c*). A voter's cost is what
    she absorbs, plus all that goes sideways into or out of her nodes.
    """
    held, places, unranked = profile.ballots, _places(profile), len(profile.candidates)
    surplus = [[w.get(c, 0)] * len(held) for c in range(unranked)]
    costs: list[Amount] = [0] * len(held)
    assumed = 0
    for edge in edges:
        if edge.amount < 0:
            raise InvalidFlow(f"{edge} is negative")
        if isinstance(edge, Preference):
            voter, better, worse, amount = edge
            place = places(held[voter]).get
            if place(better, unranked) > place(worse, unranked):
                raise InvalidFlow(f"{edge} goes against the voter's ranking")
            if place(better) is None:
                assumed += 1
            surplus[better][voter] -= amount
            surplus[worse][voter] += amount
            continue
        column = surplus[edge.candidate]
        for voters, others, sign in (
            (edge.senders, edge.receivers, -1),
            (edge.receivers, edge.senders, 1),
        ):
            both = set(others)
            for voter in voters:
                edges_at_her = len(others) - 1 if voter in both else len(others)
                amount = edge.amount * edges_at_her
                column[voter] += sign * amount
                costs[voter] += amount
    for candidate, column in enumerate(surplus):
        left = list(map(column.__getitem__, profile.counted_ballots))
        if min(left) < 0 or (candidate != best and max(left) > 0):
            raise InvalidFlow(f"flow is not conserved at {profile.candidates[candidate]}")
    return [cost + absorbed for cost, absorbed in zip(costs, surplus[best], strict=True)], assumed


def theorem_3(result: LotteryResult, best_name: str) -> Flow:
    """Build and check the flow for a k-round result, in whole units of 1 / (n − k)."""
    profile, rounds = result.profile, result.trace
    best, one = profile.candidates.index(best_name), profile.counted - len(rounds.order)
    w = {c: int(p * one) for c, p in enumerate(result.probabilities.values()) if p}

    def edges(rounds: Rounds) -> Iterator[Preference | Sideways]:
        # 1. A voter who vetoed gathers her unit at that candidate, and sends it to her partner.
        for voter, vetoed, partner in zip(rounds.order, rounds.vetoed, rounds.cancels, strict=True):
            yield from (Preference(voter, c, vetoed, w[c]) for c in w if c != vetoed)
            yield Sideways((voter,), (partner,), vetoed, one)
        # 2. The others spread what starts at c evenly over c's uncancelled supporters.
        acted, cancelled = set(rounds.order), set(rounds.cancels)
        waiting = [voter for voter in profile.counted_ballots if voter not in acted]
        supporters: dict[int, list[int]] = {c: [] for c in w}
        for voter in profile.counted_ballots:
            if voter not in cancelled:
                supporters[rounds.supports[voter]].append(voter)
        yield from (Sideways(waiting, supporters[c], c, 1) for c in w)
        # 3. Each voter now has one unit at her first choice, and passes it down to c*.
        for voter in profile.counted_ballots:
            if rounds.supports[voter] != best:
                yield Preference(voter, rounds.supports[voter], best, one)

    units, assumed = check(profile, w, best, edges(rounds))
    exact = cache(lambda amount: simplest(Fraction(amount, one)))
    costs = [
        exact(cost) if held else None for cost, held in zip(units, profile.ballots, strict=True)
    ]
    return Flow(best_name, costs, max(filter(None, set(costs))), assumed)
