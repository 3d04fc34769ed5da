"""Exact worst-case distortion: cutting planes on Charikar and Ramakrishnan's biased metrics.

For a supposed best candidate c*, a biased metric is a vector x ≥ 0 with x[c*] = 0. Writing i ≽ j
where i = j or the ballot states that i is at least as good as j:

    d(v, c*) = ½ · max over i ≽ j of (x[i] − x[j])
    d(v, j)  = d(v, c*) + min over k with j ≽ k of x[k]

So the ratio is 1 + excess(x) / cost(x), where cost is convex and excess is concave, and both
scale with x. Neither depends on c*, so a plane found for one c* serves for all.

To swap two twins in x changes neither. So the mean of x and its swap is at least as bad a case,
and twins may share one variable. That makes hundreds of write-ins a few dozen.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from plurality_veto_cli import progress
from plurality_veto_cli.analysis.linear_programs import CuttingPlanes, Vector
from plurality_veto_cli.analysis.twins import find_first_twins
from plurality_veto_cli.model.profile import Profile

_TOLERANCE = 1e-9
"""A ratio counts as greater than another only by more than this share of it."""
_MOST_PLANES_ADDED = 15
"""Of the known planes of cost that a solution breaks, so many go into the program at a time."""


class WorstCase(NamedTuple):
    """The greatest distortion that a candidate or a lottery can have, and against whom."""

    distortion: float | None
    """None if unbounded."""
    rival: int | None
    """Who is best in that worst case; None where nobody can be better."""


class _RankingArrays:
    """The distinct rankings as arrays with a column each, and the planes of cost and excess."""

    def __init__(self, profile: Profile) -> None:
        in_use = [index for index, total in enumerate(profile.totals) if total]
        rankings = [profile.rankings[index] for index in in_use]
        self.size = m = len(profile.candidates)
        self.shares = np.array([float(profile.totals[index] / profile.weight) for index in in_use])
        depth = max(sum(map(len, ranking)) for ranking in rankings)
        # The candidate at each position (m for nobody), and the position where his tier starts.
        listed = np.full((len(in_use), depth), m, dtype=np.intp)
        starts = np.tile(np.arange(depth), (len(in_use), 1))
        for column, ranking in enumerate(rankings):
            flat = [candidate for tier in ranking for candidate in tier]
            listed[column, : len(flat)] = flat
            if len(flat) > len(ranking):
                starts[column, : len(flat)] = [
                    flat.index(tier[0]) for tier in ranking for _ in tier
                ]
        self.listed = np.ascontiguousarray(listed.T)
        has_equal_ranks = (starts != np.arange(depth)).any()
        self.starts = starts.T if has_equal_ranks else None
        self.columns = np.arange(len(in_use))
        position = np.full((m + 1, len(in_use)), -1, dtype=np.int16)
        position[self.listed, self.columns] = np.arange(depth)[:, None]
        self.position = position[:m]
        """For each candidate and ranking, his position in it; or -1 if he is unranked."""
        self._penalty_if_ranked = np.where(self.position < 0, 0, m).astype(np.int16)

    def shares_preferring(self, i: int) -> Vector:
        """Return, for each j, the share of the ballots that state i ≽ j."""
        ranked = np.flatnonzero(self.position[i] >= 0)
        start = self.position[i, ranked]
        if self.starts is not None:
            start = self.starts[start, ranked]
        others = self.position[:, ranked]
        shares: Vector = ((others >= start) | (others < 0)) @ self.shares[ranked]
        shares[i] = 1
        return shares

    def planes(self, x: Vector, lottery: Mapping[int, float]) -> tuple[Vector, Vector]:
        """Return linear functions that touch cost from below, and excess from above, at x."""
        m, ascending = self.size, np.append(np.argsort(x), self.size)
        rank = np.argsort(ascending).astype(np.int16)
        # lowest[p]: of those at or below position p, the unranked included, who has the least x.
        below = rank[self.listed]
        for c in ascending[: min(m, len(below) + 1)]:  # a short ballot leaves out one of these
            np.minimum(below[-1], self._penalty_if_ranked[c] + rank[c], out=below[-1])
        for position in reversed(range(len(below) - 1)):
            np.minimum(below[position], below[position + 1], out=below[position])
        lowest = ascending[below if self.starts is None else below[self.starts, self.columns]]

        def total(candidates: NDArray[np.intp]) -> Vector:
            """Add up the rankings' shares by the one candidate that is given for each."""
            return np.bincount(candidates, self.shares, m + 1)[:m].astype(np.float64)

        drops = np.append(x, -np.inf)[self.listed] - np.append(x, 0)[lowest]
        steepest = drops.argmax(axis=0), self.columns
        cost = (total(self.listed[steepest]) - total(lowest[steepest])) / 2
        excess = np.zeros(m)
        for j, chance in lottery.items():
            place = self.position[j]
            excess += chance * total(np.where(place < 0, j, lowest[place, self.columns]))
        return cost, excess


class DistortionSolver:
    """Finds worst cases in one election, and keeps the planes of each search for the next."""

    def __init__(self, profile: Profile) -> None:
        self._rankings = rankings = _RankingArrays(profile)
        m = rankings.size
        # Cost 0 forces x[i] ≤ x[j] wherever i ≽ j is stated, and so along any chain of those.
        self._preferring = np.array([rankings.shares_preferring(i) for i in range(m)])
        self._reaches = self._preferring > 0
        for k in range(m):
            self._reaches |= np.outer(self._reaches[:, k], self._reaches[k])
        # At cost 1 no link of such a chain drops by more than 2 / (its ballots' share).
        self._ceiling = min(2 * m / float(rankings.shares.min()), 1e12)
        first_choices = np.array(list(map(float, profile.outright)))
        self._likely_best = list(np.argsort(-first_choices))
        self._cost_planes = np.zeros((0, m))
        self._binding: dict[int, list[int]] = {}
        """For each supposed best, the planes of cost that decided the last lottery's case."""
        self._first_twin = find_first_twins(profile)
        self._case_of_twins: dict[int, tuple[int, WorstCase]] = {}
        """For each set of twins, by its first: one of them who was measured, and his case."""

    def worst_case(self, lottery: Mapping[int, float]) -> WorstCase:
        """Return the worst case of a lottery, which gives each chance that is above 0."""
        if len(lottery) > 1:
            return self._find_worst_case(lottery)
        (candidate,) = lottery
        first = self._first_twin[candidate]
        if first not in self._case_of_twins:
            self._case_of_twins[first] = candidate, self._find_worst_case(lottery)
        twin, case = self._case_of_twins[first]
        if candidate != twin and case.rival == candidate:  # the two change places
            return WorstCase(case.distortion, twin)
        return case

    def _assign_variables(self, lottery: Mapping[int, float]) -> tuple[list[int], list[int]]:
        """Return each candidate's variable, and the candidates who must be tried as the best.

        Of twins with the same chance, one is tried, and has a variable to himself.
        """
        alike: dict[tuple[int, float], list[int]] = {}
        for c in map(int, self._likely_best):
            alike.setdefault((self._first_twin[c], lottery.get(c, 0)), []).append(c)
        tried = [twins[0] for twins in alike.values()]
        sets = [[c] for c in sorted(tried)]
        sets += [twins[1:] for twins in alike.values() if len(twins) > 1]
        number = {c: variable for variable, sharing in enumerate(sets) for c in sharing}
        return [number[c] for c in range(self._rankings.size)], tried

    def _find_worst_case(self, lottery: Mapping[int, float]) -> WorstCase:
        """Return a lottery's worst case, by trying each rival as the best candidate."""
        for best in self._likely_best:
            if not all(self._reaches[candidate, best] for candidate in lottery):
                return WorstCase(None, int(best))

        variables, tried = self._assign_variables(lottery)
        program, greatest, rival = CuttingPlanes(variables, self._ceiling), 0.0, None
        # If a share p states j ≽ c*, they are at least half as far from c* as j is. So j's ratio
        # is at most 1 + 2(1 − p) / p, which rules out most of a long list of names at once.
        with np.errstate(divide="ignore"):
            at_most = sum(chance * (2 / self._preferring[j] - 2) for j, chance in lottery.items())
        for best in progress.track("Trying each rival", tried):
            if not _is_clearly_above(np.asarray(at_most)[best], greatest):
                continue
            ratio = self._greatest_ratio(program, lottery, best, greatest)
            if ratio > greatest:
                greatest, rival = ratio, best
        return WorstCase(1 + greatest, rival)

    def _greatest_ratio(
        self, program: CuttingPlanes, lottery: Mapping[int, float], best: int, greatest: float
    ) -> float:
        """Return the greatest excess / cost with `best` as c*, or the `greatest` so far if more.

        Each pass solves the program, and adds the planes that cut off its solution.
        """
        program.hold_at_zero(best)
        program.limit_cost(self._cost_planes, self._binding.get(best, []))
        previous = np.zeros(0)
        while True:
            x, bound = program.solve()
            if bound <= greatest + _TOLERANCE * (1 + greatest) or np.array_equal(x, previous):
                break
            previous = x
            if broken := self._most_broken_planes(x):
                program.limit_cost(self._cost_planes, broken)
                continue
            cost, excess = self._rankings.planes(x, lottery)
            ratio = float(excess @ x / (cost @ x)) if cost @ x > 0 else 0.0
            if _is_clearly_above(ratio, greatest):
                greatest = ratio
            if cost @ x > 1:
                self._cost_planes = np.vstack([self._cost_planes, cost])
                program.limit_cost(self._cost_planes, [len(self._cost_planes) - 1])
            if excess @ x < bound:
                program.limit_excess(excess)
        self._binding[best] = program.drop_slack_planes()
        return greatest

    def _most_broken_planes(self, x: Vector) -> list[int]:
        """Return the numbers of the known planes that put the cost of x furthest above 1."""
        costs = self._cost_planes @ x
        broken = np.flatnonzero(costs > 1 + 1e-6)
        return list(broken[np.argsort(-costs[broken])[:_MOST_PLANES_ADDED]])


def _is_clearly_above(ratio: float, other: float) -> bool:
    """Whether one ratio exceeds another by more than rounding could explain."""
    return ratio > other + _TOLERANCE * (1 + other) / 2
