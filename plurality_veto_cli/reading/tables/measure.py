"""The one measure of a reading: the share of its marks that are faulty.

A plan is run on some sampled rows, through its layout's reader and the real cleaning. A mark is
faulty if an empty rank comes before it, if it shares its rank or repeats a name, or if it is a
name that no other ballot has.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from enum import IntEnum, auto
from fractions import Fraction
from typing import NamedTuple

from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.cleaning import clean, resolve_marks
from plurality_veto_cli.reading.ballots.marks import Pattern, RawBallots
from plurality_veto_cli.reading.plan import MARKS, Plan
from plurality_veto_cli.reading.tables.body import Body, add_ballots
from plurality_veto_cli.reading.tables.layout_protocol import layout_named
from plurality_veto_cli.reading.tables.records import NumberedRow, RowsInMemory, cell_at
from plurality_veto_cli.reading.tables.table import HeadedTable
from plurality_veto_cli.reading.thresholds import SLIPS, SOME
from plurality_veto_cli.text.names import comparison_key

TRIED_ROWS = 200
"""Enough to see a fault in one row of twenty, and quick though a table has many rivals."""
_KEEPING_EVERY_MARK = ReadOptions(overvote="equal")


class TriedBallot(NamedTuple):
    """One ballot as a plan reads it, with the number of each kind of fault."""

    line: int
    ranking: tuple[tuple[str, ...], ...]
    marks: int
    empty_ranks: int
    """Those before its last mark, which no tie accounts for."""
    gaps: int
    """Runs of such ranks; or marks at a rank beyond the number of candidates, if those are more."""
    shared: int
    """Marks that share a rank."""
    repeats: int
    strangers: int
    """Marks for a name that no other ballot has."""

    def faults(self, ties_are_meant: bool = False) -> int:
        """Return how many of its marks are faulty."""
        shared = 0 if ties_are_meant else self.shared
        return min(self.marks, self.gaps + shared + self.repeats + self.strangers)


class Measurement(NamedTuple):
    """What a plan gives on the sampled rows."""

    ballots: Sequence[TriedBallot]
    error: InputError | None = None
    """What the reader said, if it could not read them."""

    @property
    def marks(self) -> int:
        return sum(ballot.marks for ballot in self.ballots)

    def faulty_share(self, ties_are_meant: bool = False) -> Fraction:
        """Return the share of the marks that are faulty. If none could be read, all are."""
        faults = sum(ballot.faults(ties_are_meant) for ballot in self.ballots)
        return Fraction(faults, self.marks) if self.marks else Fraction(bool(self.error))

    def faulty_ballots(self, ties_are_meant: bool) -> int:
        """Return how many ballots have a faulty mark."""
        return sum(bool(ballot.faults(ties_are_meant)) for ballot in self.ballots)


def measure(table: HeadedTable, plan: Plan, rows: Sequence[NumberedRow]) -> Measurement:
    """Read and clean some of a table's rows as a plan says, and count the faults."""
    try:
        raw_ballots = _read(table, plan, rows[:TRIED_ROWS])
    except InputError as error:
        return Measurement((), error.with_traceback(None))
    spelt = {comparison_key(name): name for name in raw_ballots.names_marked()}
    numbers = {known: number for number, known in enumerate(spelt)}
    resolve_marks(raw_ballots, lambda name: numbers[comparison_key(name)])
    held = Counter(
        c for row in raw_ballots.rows for mark in raw_ballots.patterns[row] for c in mark.tier
    )
    strangers = {c for c, times in held.items() if times == 1 and not raw_ballots.declared}
    names = list(spelt.values())
    tried = [
        _tried(pattern, names, strangers, len(raw_ballots.declared))
        for pattern in raw_ballots.patterns
    ]
    return Measurement(
        [tried[p]._replace(line=raw_ballots.line(n)) for n, p in enumerate(raw_ballots.rows)]
    )


def _read(table: HeadedTable, plan: Plan, rows: Sequence[NumberedRow]) -> RawBallots:
    """Run the layout's reader on only the cells that it needs, with no word for no mark left."""
    columns = (
        plan.with_role(MARKS) if plan.traits.row_is_a_ballot else plan.with_role(MARKS, "voter")
    )
    narrow = [(line, [cell_at(row, column.index) for column in columns]) for line, row in rows]
    nothing = set(filter(table.is_no_mark, {cell for _, row in narrow for cell in row}))
    narrow = [(line, ["" if cell in nothing else cell for cell in row]) for line, row in narrow]
    renumbered = [replace(column, number=number) for number, column in enumerate(columns, 1)]
    plan = replace(plan, columns=renumbered, width=len(columns), start=0, empty_is_absent=False)
    body = Body(RowsInMemory(table.sample.records, narrow), RawBallots("", plan))
    with located(table.place):
        layout_named(plan.layout).read(body)
        add_ballots([body])
    return body.raw_ballots


def _tried(pattern: Pattern, names: Sequence[str], strangers: set[int], size: int) -> TriedBallot:
    """Clean one ballot, and count its faults. `size` is 0 unless the table lists its candidates."""
    ranking, irregular = clean(pattern, _KEEPING_EVERY_MARK, size=0)
    kinds = irregular.kinds if irregular else []
    ranks = [
        rank for rank, mark in enumerate(pattern, 1) for _ in mark.tier or range(mark.overvote)
    ]
    ties_explain_gaps = len(set(ranks)) < len(ranks) and is_ranking(ranks)
    too_large = sum(rank > size for rank in ranks) if size else 0
    return TriedBallot(
        line=0,
        ranking=tuple(tuple(names[c] for c in tier) for tier in ranking),
        marks=len(ranks),
        empty_ranks=max(0, max(ranks, default=0) - len(ranks)),
        gaps=max(too_large, 0 if ties_explain_gaps else kinds.count("skipped rank")),
        shared=sum(len(mark.tier) for mark in pattern if len(mark.tier) > 1),
        repeats=kinds.count("repeated candidate"),
        strangers=sum(c in strangers for tier in ranking for c in tier),
    )


def is_ranking(ranks: Sequence[int]) -> bool:
    """Whether ties leave no gap (1, 1, 2) or just their own (1, 1, 3). The last rank may be any."""
    ranks = sorted(ranks)
    levels = sorted(set(ranks))[:-1] or ranks[:1]
    dense = levels == list(range(1, len(levels) + 1))
    return dense or all(ranks.index(level) + 1 == level for level in levels)


class Fit(IntEnum):
    """What becomes of a ranking when one more column is read as part of it, from worst to best."""

    NO_MARKS = auto()
    CLASHES = auto()
    """It brings faults."""
    COMPLETES = auto()
    """It names the only candidate whom each ballot left out, which as a last rank says nothing."""
    MIXED = auto()
    """It fills many gaps but brings faults too, or it has a cell that cannot be read."""
    CONTINUES = auto()
    """The rows are rankings with it, and without it."""
    FILLS_BLANKS = auto()
    """Most of its marks are on ballots that have no other."""
    FILLS_GAPS = auto()
    """The faults fall."""


def fit_of_column(
    table: HeadedTable, without: Plan, added: Plan, rows: Sequence[NumberedRow]
) -> Fit:
    """Read the rows in which a column has a mark, without it and with it, and compare."""
    (before, error_without), (after, error_with) = (
        measure(table, p, rows) for p in (without, added)
    )
    if error_with and not error_without:
        return Fit.MIXED
    new_marks = sum(b.marks for b in after) - sum(b.marks for b in before)
    gaps_filled = sum(b.empty_ranks for b in before) - sum(b.empty_ranks for b in after)
    blanks_filled = sum(not b.marks for b in before) - sum(not b.marks for b in after)
    clashes = _clashes(after) - _clashes(before)
    if new_marks <= 0:
        return Fit.NO_MARKS
    if gaps_filled > 2 * max(clashes, 0):
        return Fit.FILLS_GAPS
    if clashes > SLIPS * new_marks or -gaps_filled > SOME * new_marks:
        return Fit.MIXED if gaps_filled >= SOME * new_marks else Fit.CLASHES
    if 2 * blanks_filled > new_marks:
        return Fit.FILLS_BLANKS
    return Fit.COMPLETES if _only_names_the_one_left(before, after) else Fit.CONTINUES


def _clashes(ballots: Sequence[TriedBallot]) -> int:
    """Return how many marks find their rank, or their name, already taken."""
    return sum(b.marks - len(b.ranking) for b in ballots)


def _only_names_the_one_left(before: Sequence[TriedBallot], after: Sequence[TriedBallot]) -> bool:
    """Whether each new mark is for the only candidate whom its ballot left out."""
    known = {name for ballot in before for tier in ballot.ranking for name in tier}
    return all({name for tier in ballot.ranking for name in tier} == known for ballot in after)
