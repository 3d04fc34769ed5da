"""Exact distortion among peers, where each voter stands at her own point as a candidate.

Biased metrics do not keep that, so this solves for the distances between the members themselves.
"""

from collections.abc import Iterator, Mapping
from itertools import combinations, permutations

import highspy
import numpy as np

from plurality_veto_cli import limits
from plurality_veto_cli.analysis.distortion import WorstCase
from plurality_veto_cli.analysis.linear_programs import SolverFailure, new_program, solve
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile

_Row = Mapping[int, float]
"""A constraint: the sum of these variables, times these coefficients, is at most 0."""


class PeerDistortionSolver:
    """Finds worst cases in an election among peers, by a linear program for each rival."""

    def __init__(self, profile: Profile) -> None:
        m = len(profile.candidates)
        if m > limits.PEERS_FOR_DISTORTION:
            raise InputError(
                f"With --peers, distortion is limited to {limits.PEERS_FOR_DISTORTION} members, "
                f"and there are {m}. Without it, the figures are for voters who may stand anywhere."
            )
        self._variable_of_pair = {pair: n for n, pair in enumerate(combinations(range(m), 2))}
        self._weights = [float(weight / profile.weight) for weight in profile.outright]
        self._rows = [*self._triangle_rows(m), *self._preference_rows(profile)]

    def _triangle_rows(self, members: int) -> Iterator[_Row]:
        """Yield the constraints that no distance is longer than a detour."""
        d = self._distance
        for a, b, via in permutations(range(members), 3):
            if a < b:
                yield {d(a, b): 1, d(a, via): -1, d(via, b): -1}

    def _preference_rows(self, profile: Profile) -> Iterator[_Row]:
        """Yield the constraints that each voter is no further from those whom she ranks higher."""
        d = self._distance
        for ranking in filter(None, profile.rankings):
            (voter,), *tiers = ranking
            for tier, below in zip(tiers, [*tiers[1:], profile.unranked(ranking)], strict=False):
                stated = [(i, j) for i in tier for j in tier + below if i != j]
                yield from ({d(voter, i): 1, d(voter, j): -1} for i, j in stated)

    def _distance(self, a: int, b: int) -> int:
        """Return the number of the variable for the distance between two members."""
        return self._variable_of_pair[min(a, b), max(a, b)]

    def _cost(self, lottery: Mapping[int, float]) -> list[float]:
        """Return the coefficients that give the voters' mean distance from a lottery's winner."""
        cost = [0.0] * len(self._variable_of_pair)
        for candidate, chance in lottery.items():
            for voter, weight in enumerate(self._weights):
                if voter != candidate:
                    cost[self._distance(voter, candidate)] += chance * weight
        return cost

    def worst_case(self, lottery: Mapping[int, float]) -> WorstCase:
        """Return the worst case of a lottery, which gives each chance that is above 0."""
        size, cost = len(self._variable_of_pair), np.array(self._cost(lottery))
        worst = WorstCase(1.0, None)
        if not size:
            return worst
        program, variables = new_program(), np.arange(size, dtype=np.int32)
        program.addVars(size, np.zeros(size), np.full(size, highspy.kHighsInf))
        program.changeColsCost(size, variables, -cost)
        for row in self._rows:
            columns, values = np.array(list(row), np.int32), np.array(list(row.values()), float)
            program.addRow(-highspy.kHighsInf, 0, len(row), columns, values)
        for best, weight in enumerate(self._weights):
            if not weight:
                continue
            program.addRow(-highspy.kHighsInf, 1, size, variables, np.array(self._cost({best: 1})))
            try:
                ratio = float(cost @ solve(program))
            except (
                SolverFailure
            ) as failure:  # unlike those of `CuttingPlanes`, these variables have no ceiling
                if failure.is_unbounded and not all(self._weights):
                    return WorstCase(None, best)
                raise
            program.deleteRows(1, np.array([len(self._rows)], np.int32))
            if ratio > (worst.distortion or 1) + 1e-9:
                worst = WorstCase(ratio, best)
        return worst
