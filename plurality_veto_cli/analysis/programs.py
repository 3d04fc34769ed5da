"""The linear programs behind exact distortion, solved by HiGHS."""

from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]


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


class Cuts:
    """Maximise t ≤ every plane of excess, subject to some planes of cost ≤ 1, over x ≥ 0."""

    def __init__(self, size: int, ceiling: float) -> None:
        self._size, self._ceiling, self._zero = size, ceiling, 0
        self._solver = new_program()
        # Steepest-edge weights cost more to set up than they save in a few pivots.
        self._solver.setOptionValue("simplex_dual_edge_weight_strategy", 1)
        self._solver.addVars(size + 1, np.zeros(size + 1), np.full(size + 1, ceiling))
        self._solver.changeColCost(size, -1)
        self._rows: list[int | None] = []
        """The number of a plane of cost, or None for one of excess."""

    def hold_at_zero(self, index: int) -> None:
        """This entry of x, and no longer the one before."""
        self._solver.changeColBounds(self._zero, 0, self._ceiling)
        self._solver.changeColBounds(index, 0, 0)
        self._zero = index

    def limit_cost(self, planes: Vector, numbers: list[int]) -> None:
        rows, size = len(numbers), self._size
        starts, columns = np.arange(0, rows * size, size), np.arange(rows * size) % size
        bounds = np.full(rows, -highspy.kHighsInf), np.ones(rows)
        self._solver.addRows(rows, *bounds, rows * size, starts, columns, planes[numbers].ravel())
        self._rows += numbers

    def limit_excess(self, plane: Vector) -> None:
        size = self._size + 1
        self._solver.addRow(0, highspy.kHighsInf, size, np.arange(size), np.append(plane, -1))
        self._rows.append(None)

    def solve(self) -> tuple[Vector, float]:
        """x and t."""
        solution = solve(self._solver)
        return np.maximum(solution[:-1], 0), float(solution[-1])

    def keep_binding(self) -> list[int]:
        """Drop the planes of cost that are slack, since the solver's time grows with its rows."""
        rows = list(zip(self._rows, self._solver.getSolution().row_dual, strict=True))
        slack = [row for row, (plane, dual) in enumerate(rows) if plane is not None and not dual]
        self._solver.deleteRows(len(slack), np.array(slack, dtype=np.int32))
        self._rows = [plane for plane, dual in rows if plane is None or dual]
        return [plane for plane in self._rows if plane is not None]
