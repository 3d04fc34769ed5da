"""The ballots as they are with all but the standing candidates struck off.

A ballot's last choices are those whom it leaves unranked, if any; or else its last rank. So the
*short* rankings and the *complete* ones are kept apart. Weights are whole numbers of one unit.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain
from math import lcm
from typing import NamedTuple

from plurality_veto_cli.checker.core.election import Election


class Wear(NamedTuple):
    """What the ballots do to each candidate in one stage, in whole numbers of 1/`unit`."""

    rates: list[int]
    """How fast he is worn down."""
    assumed: list[int]
    """How fast others are, by the ballots that leave him unranked."""
    unit: int


class ShortRankings:
    """The short rankings that have the same number of standing candidates."""

    def __init__(self) -> None:
        self.ranked: dict[int, set[int]] = {}
        self.weight = 0
        self.ranking_him = Counter[int]()

    def add(self, ranking: int, ranked: set[int], weight: int) -> None:
        """Add a ranking, with the standing candidates that it ranks."""
        self.ranked[ranking] = ranked
        self._load(ranked, weight)

    def take(self, ranking: int, weight: int) -> set[int]:
        """Remove a ranking, and return the standing candidates that it ranked."""
        self._load(self.ranked[ranking], -weight)
        return self.ranked.pop(ranking)

    def _load(self, ranked: set[int], weight: int) -> None:
        """Add a ranking's weight to the sums; or take it off them, if it is negative."""
        self.weight += weight
        for candidate in ranked:
            self.ranking_him[candidate] += weight


class RemainingBallots:
    """The ballots with those who are out struck off, grouped to find their last choices."""

    def __init__(self, election: Election) -> None:
        self._election, self.standing = election, list(election.everyone)
        totals = election.ballots.totals
        self._unit = lcm(*{weight.denominator for weight in totals.values()})
        self._weights = {ranking: int(weight * self._unit) for ranking, weight in totals.items()}
        self._short: dict[int, ShortRankings] = defaultdict(ShortRankings)
        self._last_rank: dict[int, int] = {}
        """For each complete ranking: the lowest of its ranks on which someone may stand."""
        self._complete: dict[tuple[int, ...], list[int]] = defaultdict(list)
        """Those rankings, by their last choices."""
        for ranking in totals:
            ranked = set(chain(*election.ballots.rankings[ranking]))
            if len(ranked) < len(self.standing):
                self._short[len(ranked)].add(ranking, ranked, self._weights[ranking])
            else:
                self._file_as_complete(ranking, ranked)

    def _file_as_complete(self, ranking: int, standing: set[int]) -> None:
        """File a ranking that ranks everyone who stands, under its last choices."""
        ranks = self._election.ballots.rankings[ranking]
        last = self._last_rank.get(ranking, len(ranks) - 1)
        while standing.isdisjoint(ranks[last]):
            last -= 1
        self._last_rank[ranking] = last
        self._complete[tuple(c for c in ranks[last] if c in standing)].append(ranking)

    def strike(self, out: Sequence[int]) -> None:
        """Strike these candidates from every ranking."""
        gone = set(out)
        self.standing = [c for c in self.standing if c not in gone]
        to_file: list[int] = []
        for length, group in sorted(self._short.items()):
            for ranking in [r for r, ranked in group.ranked.items() if not gone.isdisjoint(ranked)]:
                ranked = group.take(ranking, self._weights[ranking]) - gone
                self._short[len(ranked)].add(ranking, ranked, self._weights[ranking])
            if not group.ranked:
                del self._short[length]
        if len(self.standing) in self._short:
            to_file += self._short.pop(len(self.standing)).ranked
        for last in [last for last in self._complete if not gone.isdisjoint(last)]:
            to_file += self._complete.pop(last)
        standing = set(self.standing)
        for ranking in to_file:
            self._file_as_complete(ranking, standing)

    def last_choices(self) -> list[int]:
        """Return all who are some ballot's last choice, alone or tied."""
        last = set(chain(*self._complete))
        for group in self._short.values():
            last.update(c for c in self.standing if group.ranking_him[c] < group.weight)
        return sorted(last)

    def wear(self) -> Wear:
        """Return how fast the ballots now wear down each candidate, under the tie rule."""
        size, standing, listed = len(self._election.names), self.standing, self._election.tie_list
        parts = lcm(*map(len, self._complete), *(len(standing) - length for length in self._short))
        leaving_out, rates = [0] * size, [0] * size
        worst_first = sorted(standing, key=listed, reverse=True)
        for length, group in self._short.items():
            for candidate in standing:
                weight = (group.weight - group.ranking_him[candidate]) * parts
                leaving_out[candidate] += weight
                if not listed:
                    rates[candidate] += weight // (len(standing) - length)
            if listed:
                for ranking, ranked in group.ranked.items():
                    latest = next(c for c in worst_first if c not in ranked)
                    rates[latest] += self._weights[ranking] * parts
        assumed = [weight - rate for weight, rate in zip(leaving_out, rates, strict=True)]
        for last, rankings in self._complete.items():
            weight = sum(map(self._weights.__getitem__, rankings)) * parts
            vetoed = [max(last, key=listed)] if listed else last
            for candidate in vetoed:
                rates[candidate] += weight // len(vetoed)
        return Wear(rates, assumed, parts * self._unit)
