"""Whether a column could be part of the ranking. Its cells decide that, and never its header."""

from collections.abc import Sequence
from enum import Enum, auto

from plurality_veto_cli.reading.tables.heads import Column
from plurality_veto_cli.reading.thresholds import SLIPS, SOME


class Fit(Enum):
    NO = auto()
    MAYBE = auto()
    """The rows are rankings with it, and without it."""
    YES = auto()


def as_candidate(column: Column, others: Sequence[Column]) -> Fit:
    """A candidate's ranks fill the gaps in the others'. A precinct's numbers clash with them."""
    size = len(others) + 1
    rows = _beside(column, others)
    if not column.holds_ranks or sum(not 1 <= own <= size for own, _ in rows) > SLIPS * len(rows):
        return Fit.NO
    gaps = gaps_filled(column, others)
    clashes = sum(own in rest for own, rest in rows)
    follows = sum(own == max(rest, default=0) + 1 > 1 for own, rest in rows)
    if gaps > 2 * clashes:
        return Fit.YES
    if clashes <= SLIPS * len(rows) and 2 * follows > len(rows):
        is_one_number_throughout = len(set(column.numbers)) == 1
        return Fit.MAYBE if is_one_number_throughout else Fit.YES
    if sum(len(set(rest)) < len(rest) for _, rest in rows) >= SOME * len(rows):
        # Voters tie candidates here, so clashes tell nothing. CIVS's last rank is their number.
        if size in column.ranks and any(size in rest for _, rest in rows):
            return Fit.YES
        return Fit.MAYBE if any(own == 1 and 1 not in rest for own, rest in rows) else Fit.NO
    return Fit.MAYBE if gaps >= SOME * len(rows) else Fit.NO


def gaps_filled(column: Column, others: Sequence[Column]) -> int:
    """The rows in which it has a rank that the others skip, or the only first choice."""
    rows = _beside(column, others)
    return sum(own not in rest and (own == 1 or own < max(rest, default=0)) for own, rest in rows)


def _beside(column: Column, others: Sequence[Column]) -> list[tuple[int, list[int]]]:
    """For each sampled row in which it has a number: that, and the others'."""
    rows = zip(column.numbers, *(other.numbers for other in others), strict=True)
    return [(own, list(filter(None, rest))) for own, *rest in rows if own is not None]


def as_rank(column: Column, ranked: Sequence[Column]) -> bool:
    """It has the same names as the ranks, and mostly one that its own row has not yet."""
    known = {value for other in ranked for value in other.values}
    rows = zip(column.cells, *(other.cells for other in ranked), strict=True)
    new = sum(cell in known and cell not in others for cell, *others in rows)
    return not column.holds_ranks and 2 * new > len(column.values)
