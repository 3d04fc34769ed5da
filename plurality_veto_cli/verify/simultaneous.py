"""The check for simultaneous.

Its stages stand for a matching: in each, every ballot gives weight × duration to its last choices
among those standing. The winners stand in every stage, so every such pair holds; and the matching
is perfect because the stages spend every score exactly.
"""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from math import lcm

from plurality_veto_cli.numerals import exact
from plurality_veto_cli.verify import weighted
from plurality_veto_cli.verify.claims import Fields
from plurality_veto_cli.verify.election import Election

Group = tuple[bool, frozenset[int]]
"""Last choices: (False, those candidates), or (True, all who stand but those) for the unranked."""


class _Ballots:
    """The rankings, grouped by their last choices. Weights are whole numbers of 1/`unit`."""

    def __init__(self, election: Election) -> None:
        weights = weighted.ranking_weights(election)
        self._election, self.unit = election, lcm(*{w.denominator for w in weights.values()})
        self._weights = {ranking: int(weight * self.unit) for ranking, weight in weights.items()}
        self.standing = set(election.everyone)
        self._groups: dict[Group, list[int]] = defaultdict(list)
        self._weight: dict[Group, int] = defaultdict(int)
        self._place(weights)

    def _place(self, rankings: Iterable[int]) -> None:
        for ranking in rankings:
            tiers = self._election.profile.rankings[ranking]
            short = len(tiers) < len(self._election.names)
            if short and (ranked := frozenset().union(*tiers) & self.standing) != self.standing:
                group = True, ranked
            else:
                last = next(tier for tier in tiers[::-1] if not self.standing.isdisjoint(tier))
                group = False, frozenset(last) & self.standing
            self._groups[group].append(ranking)
            self._weight[group] += self._weights[ranking]

    def remove(self, out: set[int]) -> None:
        self.standing -= out
        for group in list(self._groups):
            unranked, named = group
            if not out.isdisjoint(named) or (unranked and len(named) >= len(self.standing)):
                rankings, weight = self._groups.pop(group), self._weight.pop(group)
                named -= out
                if named != (self.standing if unranked else set()):
                    self._groups[unranked, named] += rankings
                    self._weight[unranked, named] += weight
                else:
                    self._place(rankings)

    def last_choices(self) -> set[int]:
        """Everyone who is some ballot's last choice."""
        spared = self.standing.intersection(*(named for short, named in self._groups if short))
        return (self.standing - spared).union(*(n for short, n in self._groups if not short))

    def rates(self) -> tuple[list[int], list[int], int]:
        """For each candidate: how fast he is worn down; and how fast others are, by the ballots
        that leave him unranked. Both are in whole numbers of 1/(the third)."""
        size, worst_first = len(self._election.names), self._election.tie_list[::-1]
        worst_first = [c for c in worst_first if c in self.standing]
        tied = {g: len(self.standing) - len(g[1]) if g[0] else len(g[1]) for g in self._weight}
        parts = 1 if worst_first else lcm(*set(tied.values()))
        rates, assumed, rate_of_all, assumed_of_all = [0] * size, [0] * size, 0, 0
        for group, weight in self._weight.items():
            unranked, named = group
            whole = weight * parts
            each = 0 if worst_first else whole // tied[group]
            if worst_first:
                vetoed = next(c for c in worst_first if (c in named) != unranked)
                rates[vetoed] += whole
                assumed[vetoed] -= whole * unranked
            if unranked:
                others = whole - each
                rate_of_all, assumed_of_all = rate_of_all + each, assumed_of_all + others
                for candidate in named:
                    rates[candidate] -= each
                    assumed[candidate] -= others
            else:
                for candidate in named:
                    rates[candidate] += each
        for candidate in self.standing:
            rates[candidate] += rate_of_all
            assumed[candidate] += assumed_of_all
        return rates, assumed, parts * self.unit


def simultaneous(election: Election, claims: Fields) -> None:
    start, ballots = weighted.starting_scores(election, claims), _Ballots(election)
    # Scores, and the weight assumed for each candidate should he win, are in 1/`unit`.
    unit = lcm(*(score.denominator for score in start))
    scores, assumed = [int(score * unit) for score in start], [0] * len(start)
    out: list[tuple[int, int]] = []
    stages: list[dict[str, object]] = []
    while any(scores):
        if spent := {c for c in ballots.last_choices() if not scores[c]}:
            out += [(candidate, len(stages)) for candidate in sorted(spent)]
            ballots.remove(spent)
            continue
        rates, assuming, per = ballots.rates()
        score, rate = 1, 0
        for his_score, his_rate in zip(scores, rates, strict=True):
            if his_score * rate < score * his_rate:  # he reaches zero sooner
                score, rate = his_score, his_rate
        scores = [old * rate - score * r for old, r in zip(scores, rates, strict=True)]
        assumed = [old * rate + score * r for old, r in zip(assumed, assuming, strict=True)]
        unit *= rate
        standing = [election.names[c] for c in sorted(ballots.standing)]
        stages.append({"standing": standing, "duration": exact(Fraction(score * per, unit))})
    winners = sorted(ballots.standing)
    weighted.elects(election, claims, winners, out)
    claims.expect("matching", stages)
    weighted.claims_bound(election, claims, Fraction(max(assumed[w] for w in winners), unit))
