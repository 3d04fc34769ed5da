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
_MOST_PLANES_ADDED = 15


class WorstCase(NamedTuple):
    distortion: float | None
    """None if unbounded."""
    rival: int | None
    """Who is best in that worst case; None where nobody can be better."""


class _RankingArrays:
    """The distinct rankings as arrays with a column each, and the planes of cost and excess."""

    def __init__(self, profile: Profile) -> None:
        held = [index for index, total in enumerate(profile.totals) if total]
        rankings = [profile.rankings[index] for index in held]
        self.size = m = len(profile.candidates)
        self.shares = np.array([float(profile.totals[index] / profile.weight) for index in held])
        depth = max(sum(map(len, ranking)) for ranking in rankings)
        # The candidate at each position (m for nobody), and the position where his tier starts.
        listed = np.full((len(held), depth), m, dtype=np.intp)
        starts = np.tile(np.arange(depth), (len(held), 1))
        for column, ranking in enumerate(rankings):
            flat = [candidate for tier in ranking for candidate in tier]
            listed[column, : len(flat)] = flat
            if len(flat) > len(ranking):
                starts[column, : len(flat)] = [
                    flat.index(tier[0]) for tier in ranking for _ in tier
                ]
        self.listed = np.ascontiguousarray(listed.T)
        self.starts = starts.T if (starts != np.arange(depth)).any() else None
        self.columns = np.arange(len(held))
        position = np.full((m + 1, len(held)), -1, dtype=np.int16)
        position[self.listed, self.columns] = np.arange(depth)[:, None]
        self.position = position[:m]
        self._unless_unranked = np.where(self.position < 0, 0, m).astype(np.int16)

    def stating(self, i: int) -> Vector:
        """For each j, the share of the ballots that state i ≽ j."""
        ranked = np.flatnonzero(self.position[i] >= 0)
        start = self.position[i, ranked]
        if self.starts is not None:
            start = self.starts[start, ranked]
        others = self.position[:, ranked]
        shares: Vector = ((others >= start) | (others < 0)) @ self.shares[ranked]
        shares[i] = 1
        return shares

    def planes(self, x: Vector, lottery: Mapping[int, float]) -> tuple[Vector, Vector]:
        """Linear functions that equal cost and excess at x, below the one and above the other."""
        m, ascending = self.size, np.append(np.argsort(x), self.size)
        rank = np.argsort(ascending).astype(np.int16)
        # lowest[p]: of those at or below position p, the unranked included, who has the least x.
        below = rank[self.listed]
        for c in ascending[: min(m, len(below) + 1)]:  # a short ballot leaves out one of these
            np.minimum(below[-1], self._unless_unranked[c] + rank[c], out=below[-1])
        for position in reversed(range(len(below) - 1)):
            np.minimum(below[position], below[position + 1], out=below[position])
        lowest = ascending[below if self.starts is None else below[self.starts, self.columns]]

        def total(candidates: NDArray[np.intp]) -> Vector:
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
    """One election's worst cases."""

    def __init__(self, profile: Profile) -> None:
        self._rankings = rankings = _RankingArrays(profile)
        m = rankings.size
        # Cost 0 forces x[i] ≤ x[j] wherever i ≽ j is stated, and so along any chain of those.
        self._stating = np.array([rankings.stating(i) for i in range(m)])
        self._reaches = self._stating > 0
        for k in range(m):
            self._reaches |= np.outer(self._reaches[:, k], self._reaches[k])
        # At cost 1 no link of such a chain drops by more than 2 / (its ballots' share).
        self._ceiling = min(2 * m / float(rankings.shares.min()), 1e12)
        self._likely_best = list(np.argsort(np.negative(list(map(float, profile.outright)))))
        self._cost_planes = np.zeros((0, m))
        self._binding: dict[int, list[int]] = {}
        """For each supposed best, the planes of cost that decided the last lottery's case."""
        self._first_twin = find_first_twins(profile)
        self._of_twins: dict[int, tuple[int, WorstCase]] = {}
        """For each set of twins, by its first: one of them who was measured, and his case."""

    def worst(self, lottery: Mapping[int, float]) -> WorstCase:
        """`lottery` gives each candidate's chance, where it is above 0."""
        if len(lottery) > 1:
            return self._search(lottery)
        (candidate,) = lottery
        first = self._first_twin[candidate]
        if first not in self._of_twins:
            self._of_twins[first] = candidate, self._search(lottery)
        twin, case = self._of_twins[first]
        return WorstCase(case.distortion, twin) if case.rival == candidate != twin else case

    def _variables(self, lottery: Mapping[int, float]) -> tuple[list[int], list[int]]:
        """Each candidate's variable, and who need be tried as the best.

        Of twins with the same chance, one is tried, and has a variable to himself.
        """
        alike: dict[tuple[int, float], list[int]] = {}
        for c in map(int, self._likely_best):
            alike.setdefault((self._first_twin[c], lottery.get(c, 0)), []).append(c)
        tried = [twins[0] for twins in alike.values()]
        sets = [[c] for c in sorted(tried)] + [twins[1:] for twins in alike.values() if twins[1:]]
        number = {c: variable for variable, sharing in enumerate(sets) for c in sharing}
        return [number[c] for c in range(self._rankings.size)], tried

    def _search(self, lottery: Mapping[int, float]) -> WorstCase:
        for best in self._likely_best:
            if not all(self._reaches[candidate, best] for candidate in lottery):
                return WorstCase(None, int(best))

        variables, tried = self._variables(lottery)
        cuts, found, rival = CuttingPlanes(variables, self._ceiling), 0.0, None
        # If a share p states j ≽ c*, they are at least half as far from c* as j is. So j's ratio
        # is at most 1 + 2(1 − p) / p, which rules out most of a long list of names at once.
        with np.errstate(divide="ignore"):
            at_most = sum(chance * (2 / self._stating[j] - 2) for j, chance in lottery.items())
        for best in progress.track("Trying each rival", tried):
            if np.asarray(at_most)[best] <= found + _TOLERANCE * (1 + found) / 2:
                continue
            cuts.hold_at_zero(best)
            cuts.limit_cost(self._cost_planes, self._binding.get(best, []))
            previous = np.zeros(0)
            while True:
                x, bound = cuts.solve()
                if bound <= found + _TOLERANCE * (1 + found) or np.array_equal(x, previous):
                    break
                previous = x
                if broken := self._most_broken(x):
                    cuts.limit_cost(self._cost_planes, broken)
                    continue
                cost, excess = self._rankings.planes(x, lottery)
                ratio = excess @ x / (cost @ x) if cost @ x > 0 else 0
                if ratio > found + _TOLERANCE * (1 + found) / 2:
                    found, rival = float(ratio), best
                if cost @ x > 1:
                    self._cost_planes = np.vstack([self._cost_planes, cost])
                    cuts.limit_cost(self._cost_planes, [len(self._cost_planes) - 1])
                if excess @ x < bound:
                    cuts.limit_excess(excess)
            self._binding[best] = cuts.keep_binding()
        return WorstCase(1 + found, rival)

    def _most_broken(self, x: Vector) -> list[int]:
        """Of the planes of cost that are known already."""
        costs = self._cost_planes @ x
        broken = np.flatnonzero(costs > 1 + 1e-6)
        return list(broken[np.argsort(-costs[broken])[:_MOST_PLANES_ADDED]])
