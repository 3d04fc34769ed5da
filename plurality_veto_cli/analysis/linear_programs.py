"""The linear programs behind exact distortion, solved by HiGHS."""

from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]


def new_program() -> Any:
    """Return an empty, silent HiGHS program, with one thread and tight tolerances."""
    program = highspy.Highs()
    program.setOptionValue("output_flag", False)
    program.setOptionValue("presolve", "off")
    program.setOptionValue("threads", 1)
    for tolerance in ("primal", "dual"):
        program.setOptionValue(f"{tolerance}_feasibility_tolerance", 1e-9)
    return program


class SolverFailure(Exception):
    """The solver found no optimum. The message is its last status."""

    @property
    def is_unbounded(self) -> bool:
        """Whether the solver found that the objective has no bound."""
        return str(self) == "kUnbounded"


# With shares of one in thousands, rounding can make the solver take a sound program for unbounded
# or infeasible, or stall. Each of these is tried in turn, from a fresh start.
_FURTHER_TRIES: list[dict[str, Any]] = [
    {},
    {"presolve": "on"},
    {"simplex_strategy": 4},  # primal
    {"primal_feasibility_tolerance": 1e-7, "dual_feasibility_tolerance": 1e-7, "presolve": "on"},
    {"solver": "ipm"},
]


def solve(program: Any) -> Vector:
    """Return the variables' values at a program's optimum; or raise `SolverFailure`."""
    program.run()
    status = program.getModelStatus()
    for options in _FURTHER_TRIES:
        if status == highspy.HighsModelStatus.kOptimal:
            break
        usual = {name: program.getOptionValue(name)[1] for name in options}
        _set_options(program, options)
        program.clearSolver()
        program.run()
        status = program.getModelStatus()
        _set_options(program, usual)
    if status != highspy.HighsModelStatus.kOptimal:
        raise SolverFailure(status.name)
    return np.array(program.getSolution().col_value)


def _set_options(program: Any, options: dict[str, Any]) -> None:
    for name, value in options.items():
        program.setOptionValue(name, value)


class CuttingPlanes:
    """The program that maximises t ≤ each plane of excess, over x ≥ 0 with planes of cost ≤ 1.

    `variables` numbers each entry of x, from 0. Entries with one number are held equal.
    """

    def __init__(self, variables: list[int], ceiling: float) -> None:
        self._variables = np.array(variables)
        self._size = size = max(variables) + 1
        self._ceiling, self._held_at_zero = ceiling, 0
        self._solver = new_program()
        # Steepest-edge weights cost more to set up than they save in a few pivots.
        self._solver.setOptionValue("simplex_dual_edge_weight_strategy", 1)
        self._solver.addVars(size + 1, np.zeros(size + 1), np.full(size + 1, ceiling))
        self._solver.changeColCost(size, -1)
        self._rows: list[int | None] = []
        """For each row, the number of its plane of cost, or None for one of excess."""

    def hold_at_zero(self, index: int) -> None:
        """Fix one entry of x at 0, and free the one that was fixed before."""
        self._solver.changeColBounds(self._held_at_zero, 0, self._ceiling)
        self._held_at_zero = int(self._variables[index])
        self._solver.changeColBounds(self._held_at_zero, 0, 0)

    def _by_variable(self, plane: Vector) -> Vector:
        """Return a plane's coefficients, added up over the entries that share a variable."""
        return np.bincount(self._variables, plane, self._size).astype(np.float64)

    def limit_cost(self, planes: Vector, numbers: list[int]) -> None:
        """Require each of the `planes` with these numbers to be at most 1."""
        rows, size = len(numbers), self._size
        starts, columns = np.arange(0, rows * size, size), np.arange(rows * size) % size
        bounds = np.full(rows, -highspy.kHighsInf), np.ones(rows)
        values = np.array([self._by_variable(planes[number]) for number in numbers]).ravel()
        self._solver.addRows(rows, *bounds, rows * size, starts, columns, values)
        self._rows += numbers

    def limit_excess(self, plane: Vector) -> None:
        """Require t to be at most this plane."""
        size, values = self._size + 1, np.append(self._by_variable(plane), -1)
        self._solver.addRow(0, highspy.kHighsInf, size, np.arange(size), values)
        self._rows.append(None)

    def solve(self) -> tuple[Vector, float]:
        """Return x and t at the optimum."""
        solution = solve(self._solver)
        return np.maximum(solution[self._variables], 0), float(solution[-1])

    def drop_slack_planes(self) -> list[int]:
        """Drop the planes of cost that do not bind, and return the numbers of those that do.

        The solver's time grows with its rows.
        """
        rows = list(zip(self._rows, self._solver.getSolution().row_dual, strict=True))
        slack = [row for row, (plane, dual) in enumerate(rows) if plane is not None and not dual]
        self._solver.deleteRows(len(slack), np.array(slack, dtype=np.int32))
        self._rows = [plane for plane, dual in rows if plane is None or dual]
        return [plane for plane in self._rows if plane is not None]
