"""Exact worst-case distortion: cutting planes on Charikar and Ramakrishnan's biased metrics.

For a supposed best candidate c*, a biased metric is a vector x ≥ 0 with x[c*] = 0. Writing i ≽ j
where i = j or the ballot states that i is at least as good as j:

    d(v, c*) = ½ · max over i ≽ j of (x[i] − x[j])
    d(v, j)  = d(v, c*) + min over k with j ≽ k of x[k]

So the ratio is 1 + excess(x) / cost(x), where cost is convex and excess is concave, and both
scale with x. Neither depends on c*, so a plane found for one c* serves for all.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from plurality_veto_cli.profile import Profile

Vector = NDArray[np.float64]
_GAP = 1e-9


class Worst(NamedTuple):
    distortion: float | None
    """None if unbounded."""
    rival: int | None
    """Who is best in that worst case; None where nobody can be better."""


def new_program() -> Any:
    program = highspy.Highs()
    program.setOptionValue("output_flag", False)
    program.setOptionValue("presolve", "off")
    program.setOptionValue("threads", 1)
    for tolerance in ("primal", "dual"):
        program.setOptionValue(f"{tolerance}_feasibility_tolerance", 1e-9)
    return program


def solve(program: Any) -> Vector:
    program.run()
    if program.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        program.clearSolver()  # a stale basis can stall it
        program.run()
    if program.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise ArithmeticError(f"the linear program ended as {program.getModelStatus().name}")
    return np.array(program.getSolution().col_value)


class _Rankings:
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
        self.unranked = np.ascontiguousarray(self.position.T < 0)

    def states(self, i: int) -> NDArray[np.bool_]:
        """For each j, whether some ballot states i ≽ j."""
        ranked = np.flatnonzero(self.position[i] >= 0)
        start = self.position[i, ranked]
        if self.starts is not None:
            start = self.starts[start, ranked]
        others = self.position[:, ranked]
        return np.asarray(((others >= start) | (others < 0)).any(axis=1))

    def planes(self, x: Vector, lottery: Mapping[int, float]) -> tuple[Vector, Vector]:
        """Linear functions that equal cost and excess at x, below the one and above the other."""
        m, ascending = self.size, np.append(np.argsort(x), self.size)
        rank = np.argsort(ascending).astype(np.int16)
        # lowest[p]: of those at or below position p, the unranked included, who has the least x.
        below = rank[self.listed]
        unranked = self.unranked[:, ascending[:m]]
        first = unranked.argmax(axis=1)
        below[-1] = np.minimum(below[-1], np.where(unranked[self.columns, first], first, m))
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


class Distortion:
    """One election's worst cases."""

    def __init__(self, profile: Profile) -> None:
        self._rankings = rankings = _Rankings(profile)
        m = rankings.size
        # Cost 0 forces x[i] ≤ x[j] wherever i ≽ j is stated, and so along any chain of those.
        self._reaches = np.eye(m, dtype=bool) | np.array([rankings.states(i) for i in range(m)])
        for k in range(m):
            self._reaches |= np.outer(self._reaches[:, k], self._reaches[k])
        # At cost 1 no link of such a chain drops by more than 2 / (its ballots' share).
        self._ceiling = min(2 * m / float(rankings.shares.min()), 1e12)
        self._likely_best = list(np.argsort(np.negative(list(map(float, profile.outright)))))
        self._cost_planes: list[Vector] = []

    def worst(self, lottery: Mapping[int, float]) -> Worst:
        """`lottery` gives each candidate's chance, where it is above 0."""
        for best in self._likely_best:
            if not all(self._reaches[candidate, best] for candidate in lottery):
                return Worst(None, int(best))

        # Maximise t ≤ every plane of excess, subject to every plane of cost ≤ 1.
        m = self._rankings.size
        program, variables = new_program(), np.arange(m + 1, dtype=np.int32)
        program.addVars(m + 1, np.zeros(m + 1), np.full(m + 1, self._ceiling))
        program.changeColCost(m, -1)
        for plane in self._cost_planes:
            program.addRow(-highspy.kHighsInf, 1, m, variables[:m], plane)

        found, rival = 0.0, None
        for best in map(int, self._likely_best):
            program.changeColBounds(best, 0, 0)
            previous = np.zeros(0)
            while True:
                *point, bound = solve(program)
                x = np.maximum(point, 0)
                if bound <= found + _GAP * (1 + found) or np.array_equal(x, previous):
                    break
                previous = x
                cost, excess = self._rankings.planes(x, lottery)
                if (
                    cost @ x > 0
                    and (ratio := excess @ x / (cost @ x)) > found + _GAP * (1 + found) / 2
                ):
                    found, rival = float(ratio), best
                if cost @ x > 1:
                    program.addRow(-highspy.kHighsInf, 1, m, variables[:m], cost)
                    self._cost_planes.append(cost)
                if excess @ x < bound:
                    program.addRow(0, highspy.kHighsInf, m + 1, variables, np.append(excess, -1))
            program.changeColBounds(best, 0, self._ceiling)
        return Worst(1 + found, rival)
