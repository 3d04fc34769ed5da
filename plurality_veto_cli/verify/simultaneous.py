"""The check for simultaneous, from its definition: each stage is worked out afresh.

The stages stand for a matching: in each, every ballot gives weight × duration to its last choices
among those standing. The winners stand in every stage, so every such pair holds; and the matching
is perfect because the stages spend every score exactly.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from itertools import chain
from math import lcm
from typing import NamedTuple

from plurality_veto_cli.numerals import Amount, exact
from plurality_veto_cli.profile import Ranking
from plurality_veto_cli.verify import matching, weighted
from plurality_veto_cli.verify.claims import Fields
from plurality_veto_cli.verify.election import Election


class Stage(NamedTuple):
    field: "Field"
    duration: Fraction
    scores: list[Fraction]
    """At its end."""


def simultaneous(election: Election, claims: Fields) -> None:
    out: list[tuple[int, int]] = []
    claimed, assumed = [], [Fraction()] * len(election.names)
    for field, duration, scores in stages(
        election, weighted.starting_scores(election, claims), out
    ):
        election.stages.append((duration, scores))
        names = [election.names[c] for c in field.standing]
        claimed.append({"standing": names, "duration": exact(duration)})
        for candidate in field.standing:
            assumed[candidate] += field.assumed(candidate) * duration
    matching.elects(election, claims, field.standing)
    matching.eliminates(claims, election.names, out)
    claims.expect("matching", claimed)
    weighted.claims_bound(election, claims, max(assumed[winner] for winner in field.standing))


def stages(
    election: Election, scores: list[Fraction], out: list[tuple[int, int]]
) -> Iterator[Stage]:
    """A stage lasts until a score is spent. Those who go out are added to `out`."""
    rankings = election.profile.rankings
    weights: dict[Ranking, Amount] = defaultdict(int)
    for ranking, weight in weighted.ranking_weights(election).items():
        weights[rankings[ranking]] += weight
    field, done = Field(election, list(election.everyone), weights), 0
    while any(scores):
        while spent := [c for c in field.standing if not scores[c] and field.shared[c]]:
            out += [(candidate, done) for candidate in spent]
            field = field.without(set(spent))
        rates = field.rates
        duration = min(scores[c] / rates[c] for c in field.standing if rates[c])
        scores = [score - rate * duration for score, rate in zip(scores, rates, strict=True)]
        done += 1
        yield Stage(field, duration, scores)


class Field:
    """The ballots as they are with all but the standing candidates struck off."""

    def __init__(
        self, election: Election, standing: list[int], weights: Mapping[Ranking, Amount]
    ) -> None:
        self._election, self.standing, self._weights = election, standing, weights
        # A ballot's last choices are those it leaves unranked, if any; or else its last rank.
        self._short: dict[tuple[int, ...], Amount] = defaultdict(int)
        self._by_last_rank: dict[tuple[int, ...], Amount] = defaultdict(int)
        for ranking, weight in weights.items():
            ranked = tuple(chain(*ranking))
            if len(ranked) < len(standing):
                self._short[ranked] += weight
            else:
                self._by_last_rank[ranking[-1]] += weight

    def without(self, out: set[int]) -> "Field":
        weights: dict[Ranking, Amount] = defaultdict(int)
        for ranking, weight in self._weights.items():
            if not out.isdisjoint(chain(*ranking)):
                tiers = (
                    t if out.isdisjoint(t) else tuple(c for c in t if c not in out) for t in ranking
                )
                ranking = tuple(filter(None, tiers))
            weights[ranking] += weight
        return Field(self._election, [c for c in self.standing if c not in out], weights)

    @cached_property
    def _unranked(self) -> tuple[list[Amount], list[Fraction]]:
        """For each candidate: the weight that leaves him unranked, and his even share of it."""
        size = len(self._election.names)
        by_length: dict[int, list[Amount]] = defaultdict(lambda: [0] * (size + 1))
        for ranked, weight in self._short.items():
            ranking_him = by_length[len(ranked)]
            for candidate in (*ranked, size):  # the last entry is the weight in all
                ranking_him[candidate] += weight
        unit = lcm(*(len(self.standing) - length for length in by_length))
        whole: list[Amount] = [0] * size
        shares: list[Amount] = [0] * size
        for length, ranking_him in by_length.items():
            for c in self.standing:
                whole[c] += ranking_him[size] - ranking_him[c]
                shares[c] += (ranking_him[size] - ranking_him[c]) * (
                    unit // (len(self.standing) - length)
                )
        return whole, [Fraction(share, unit) for share in shares]

    @cached_property
    def shared(self) -> list[Fraction]:
        """How fast each is worn down if ties are split evenly."""
        ranked_last = weighted.spread(self._election, self._by_last_rank)
        return [one + other for one, other in zip(ranked_last, self._unranked[1], strict=True)]

    @cached_property
    def _on_the_unranked(self) -> list[Fraction]:
        """How fast each is worn down, under the tie rule, by the ballots that leave him out."""
        if not self._election.tie_list:
            return self._unranked[1]
        worst_first = sorted(self.standing, key=self._election.tie_list, reverse=True)
        latest: dict[tuple[int, ...], Amount] = defaultdict(int)
        for ranked, weight in self._short.items():
            latest[next(c for c in worst_first if c not in ranked),] += weight
        return weighted.spread(self._election, latest)

    @cached_property
    def rates(self) -> list[Fraction]:
        """How fast each is worn down under the tie rule."""
        if not self._election.tie_list:
            return self.shared
        rates = list(self._on_the_unranked)
        for tied, weight in self._by_last_rank.items():
            rates[max(tied, key=self._election.tie_list)] += weight
        return rates

    def assumed(self, candidate: int) -> Fraction:
        """How fast others are worn down by the ballots that leave a candidate unranked."""
        return self._unranked[0][candidate] - self._on_the_unranked[candidate]
