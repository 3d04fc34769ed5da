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

    def faults(self, *, ties_are_meant: bool = False) -> int:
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
        """How many marks all the ballots have."""
        return sum(ballot.marks for ballot in self.ballots)

    @property
    def empty_ranks(self) -> int:
        """How many ranks are empty before a ballot's last mark, in all the ballots."""
        return sum(ballot.empty_ranks for ballot in self.ballots)

    @property
    def blanks(self) -> int:
        """How many ballots have no mark."""
        return sum(not ballot.marks for ballot in self.ballots)

    @property
    def clashes(self) -> int:
        """How many marks find their rank, or their name, already taken."""
        return sum(ballot.marks - len(ballot.ranking) for ballot in self.ballots)

    def faulty_share(self, *, ties_are_meant: bool = False) -> Fraction:
        """Return the share of the marks that are faulty. After a reader's error, all are."""
        if not self.marks:
            return Fraction(1 if self.error else 0)
        faults = sum(ballot.faults(ties_are_meant=ties_are_meant) for ballot in self.ballots)
        return Fraction(faults, self.marks)

    def faulty_ballots(self, *, ties_are_meant: bool) -> int:
        """Return how many ballots have a faulty mark."""
        return sum(bool(ballot.faults(ties_are_meant=ties_are_meant)) for ballot in self.ballots)


def measure(table: HeadedTable, plan: Plan, rows: Sequence[NumberedRow]) -> Measurement:
    """Read and clean some of a table's rows as a plan says, and count the faults."""
    try:
        raw_ballots = _read_rows(table, plan, rows[:TRIED_ROWS])
    except InputError as error:
        return Measurement((), error.with_traceback(None))
    spellings = {comparison_key(name): name for name in raw_ballots.names_marked()}
    numbers = {key: number for number, key in enumerate(spellings)}
    resolve_marks(raw_ballots, lambda name: numbers[comparison_key(name)])
    names, strangers = list(spellings.values()), _marked_only_once(raw_ballots)
    listed = len(raw_ballots.declared)
    tried = [_try_ballot(pattern, names, strangers, listed) for pattern in raw_ballots.patterns]
    return Measurement(
        [tried[p]._replace(line=raw_ballots.line(row)) for row, p in enumerate(raw_ballots.rows)]
    )


def _marked_only_once(raw_ballots: RawBallots) -> set[int]:
    """Return the candidates who have just one mark, unless the table lists its candidates."""
    if raw_ballots.declared:
        return set()
    marks = (mark for pattern in raw_ballots.rows for mark in raw_ballots.patterns[pattern])
    times_marked = Counter(candidate for mark in marks for candidate in mark.tier)
    return {candidate for candidate, times in times_marked.items() if times == 1}


def _read_rows(table: HeadedTable, plan: Plan, rows: Sequence[NumberedRow]) -> RawBallots:
    """Run the layout's reader on only the cells that it needs, with no word for no mark left."""
    columns = (
        plan.with_role(MARKS) if plan.traits.row_is_a_ballot else plan.with_role(MARKS, "voter")
    )
    narrow = [(line, [cell_at(row, column.index) for column in columns]) for line, row in rows]
    no_marks = set(filter(table.is_no_mark, {cell for _, row in narrow for cell in row}))
    narrow = [(line, ["" if cell in no_marks else cell for cell in row]) for line, row in narrow]
    renumbered = [replace(column, number=number) for number, column in enumerate(columns, 1)]
    plan = replace(plan, columns=renumbered, width=len(columns), start=0, empty_is_absent=False)
    body = Body(RowsInMemory(table.sample.records, narrow), RawBallots("", plan))
    with located(table.place):
        layout_named(plan.layout).read(body)
        add_ballots([body])
    return body.raw_ballots


def _try_ballot(
    pattern: Pattern, names: Sequence[str], strangers: set[int], listed: int
) -> TriedBallot:
    """Clean one ballot, and count its faults. `listed` is how many candidates the table lists."""
    ranking, irregular = clean(pattern, _KEEPING_EVERY_MARK, size=0)
    kinds = irregular.kinds if irregular else []
    ranks = _rank_of_each_mark(pattern)
    ties_explain_gaps = len(set(ranks)) < len(ranks) and is_ranking(ranks)
    too_large = sum(rank > listed for rank in ranks) if listed else 0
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


def _rank_of_each_mark(pattern: Pattern) -> list[int]:
    """Return each rank once for each candidate at it, or once for an overvote without names."""
    ranks = []
    for rank, mark in enumerate(pattern, 1):
        ranks += [rank] * (len(mark.tier) or int(mark.overvote))
    return ranks


def is_ranking(ranks: Sequence[int]) -> bool:
    """Whether ranks have no gap (1, 1, 2), or only those of ties (1, 1, 3). The last may jump."""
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
    table: HeadedTable, plan_without: Plan, plan_with: Plan, rows: Sequence[NumberedRow]
) -> Fit:
    """Return how well a column fits a ranking, by reading some rows without it and with it."""
    before, after = measure(table, plan_without, rows), measure(table, plan_with, rows)
    if after.error and not before.error:
        return Fit.MIXED
    new_marks = after.marks - before.marks
    gaps_filled = before.empty_ranks - after.empty_ranks
    blanks_filled = before.blanks - after.blanks
    new_clashes = after.clashes - before.clashes
    if new_marks <= 0:
        return Fit.NO_MARKS
    if gaps_filled > 2 * max(new_clashes, 0):
        return Fit.FILLS_GAPS
    if new_clashes > SLIPS * new_marks or -gaps_filled > SOME * new_marks:
        return Fit.MIXED if gaps_filled >= SOME * new_marks else Fit.CLASHES
    if 2 * blanks_filled > new_marks:
        return Fit.FILLS_BLANKS
    only_completes = _only_names_the_one_left(before.ballots, after.ballots)
    return Fit.COMPLETES if only_completes else Fit.CONTINUES


def _only_names_the_one_left(before: Sequence[TriedBallot], after: Sequence[TriedBallot]) -> bool:
    """Whether each new mark is for the only candidate whom its ballot left out."""
    known = {name for ballot in before for tier in ballot.ranking for name in tier}
    return all({name for tier in ballot.ranking for name in tier} == known for ballot in after)
