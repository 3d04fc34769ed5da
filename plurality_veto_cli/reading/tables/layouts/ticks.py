"""A column of ticks for each candidate and rank, as Clear Ballot and Dominion write them."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import compress
from operator import itemgetter
from typing import NamedTuple

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.reading.ballots.marks import OVERVOTE, REDACTED, Mark, Pattern
from plurality_veto_cli.reading.plan import MARKS, Plan, PlannedColumn
from plurality_veto_cli.reading.tables.body import Body
from plurality_veto_cli.reading.tables.cells import require_value, unwrap_formula
from plurality_veto_cli.reading.tables.layout_protocol import Layout, Proposal, Rows
from plurality_veto_cli.reading.tables.table import Column
from plurality_veto_cli.text import names

_TICK = r"([01])(?:\.0+)?(?: ?\(\d+ ?%\))?"  # Dominion may add how dark the mark was
NAME_AND_RANK = r"(?s)(.*\S)\s*\((\d{1,3})\)"
_RULE_OF_THE_CONTEST = r"(?i)\s*\((number of positions|vote for)\s*=[^()]*\)$"
_SEATS = r"(?i)number of (?:positions|winners)\D{0,3}([2-9]|[1-9]\d\d?)\b"


class Box(NamedTuple):
    """What a tick in one column says."""

    contest: str
    name: str
    rank: int


def _box(column: Column) -> Box | None:
    """Return a column's box, as its system gives it, or from a header such as "Ash(1)"."""
    question = column.question if len(column.table.header) > 1 or column.tick_rank else ""
    contest = re.sub(_RULE_OF_THE_CONTEST, "", question or "")
    if column.tick_rank is not None:
        return Box(contest, column.label, column.tick_rank) if column.tick_rank else None
    match = re.fullmatch(NAME_AND_RANK, column.title)
    return match and Box(contest, match[1], int(match[2]))


class TicksLayout(Layout):
    """The layout with a column for each candidate at each rank, whose cells are 1 or 0."""

    name = "ticks"

    def propose(self, columns: Sequence[Column]) -> list[Proposal]:
        """Return a contest for each group of boxes that has a first rank."""
        contests: dict[str, dict[Column, Box]] = {}
        for column in columns:
            if box := _box(column):
                contests.setdefault(names.tidy(box.contest), {})[column] = box
        evidence = "each column is headed with a candidate and a rank, over 0 and 1"
        proposals = [
            Proposal(self, list(boxes), evidence, title)
            for title, boxes in contests.items()
            if _are_ticks(boxes)
        ]
        if not proposals and any(column.tick_rank is not None for column in columns):
            raise Fault(
                "these are ticks, but no contest here has ranks. Export the cast vote records of a "
                "ranked contest."
            )
        return proposals

    def suits(self, columns: Sequence[Column]) -> bool:
        """Whether the columns hold the boxes of some ranked contest."""
        return bool(self.propose(columns))

    def complete_plan(self, plan: Plan, proposal: Proposal) -> Plan:
        """Return the plan with each box's candidate and rank, and the number of seats."""
        columns, copies = [], Counter[Box]()
        for column, entry in zip(proposal.columns, plan.columns, strict=True):
            box = _box(column)
            if not (box and box.rank and box.name):
                raise Fault(
                    f"{names.quoted(column.name)} is not headed with a candidate and a rank."
                )
            # Namesakes stay apart, but write-in lines are one candidate however many there are.
            copies[box] += 1
            is_namesake = copies[box] > 1 and "write" not in box.name.lower()
            name = f"{box.name} ({copies[box]})" if is_namesake else box.name
            columns.append(replace(entry, title="", name=name, rank=box.rank))
        # Where an unticked box is 0, a row of empty cells is a ballot that lacks the contest.
        has_zeros = any(column.tick_rank or "0" in column.raw_cells for column in proposal.columns)
        # A box headed "undervote" is the scanner's own. Any other word over a box is a candidate.
        boxed = {
            names.comparison_key(column.name)
            for column in columns
            if "vote" not in column.name.lower()
        }
        no_mark = [word for word in plan.no_mark if word not in boxed]
        match = re.search(_SEATS, f"{proposal.columns[0].question} {proposal.columns[0].title}")
        seats = int(match[1]) if match else 0
        return replace(
            plan, columns=columns, empty_is_absent=has_zeros, no_mark=no_mark, seats=seats
        )

    def lacks_a_column(self, proposal: Proposal) -> bool:
        """Whether some candidate has no box at some rank."""
        boxes = set(filter(None, map(_box, proposal.columns)))
        return len(boxes) < len({box.name for box in boxes}) * len({box.rank for box in boxes})

    def mark_test(self, proposal: Proposal) -> Callable[[str], bool]:
        """Return a test for a tick, which is 1 or 0."""
        return lambda cell: bool(re.fullmatch(_TICK, unwrap_formula(cell)))

    def plans_with_column(self, plan: Plan, column: Column) -> list[Plan]:
        """Return a plan for each rank, in which the column is one more candidate's box at it."""
        ranks = range(1, max(entry.rank for entry in plan.with_role(MARKS)) + 1)
        boxes = (PlannedColumn(column.index + 1, MARKS, "", f"#{column.number}", r) for r in ranks)
        return [replace(plan, columns=[*plan.columns, box]) for box in boxes]

    def rows_to_try(self, plan: Plan, column: Column, filled: Rows) -> Rows:
        """Return the rows in which the column is ticked."""
        return [
            (line, row) for line, row in filled if unwrap_formula(row[column.index]).startswith("1")
        ]

    def read(self, body: Body) -> None:
        """Read each row as a ballot, with the candidates of its ticked boxes at their ranks."""
        raw_ballots, ticks = body.raw_ballots, _TickCells()
        if not all(column.rank for column in body.columns):
            raise Fault("each column of ticks needs a rank.")
        labels = dict.fromkeys(column.name for column in body.columns)
        meanings = {
            name: raw_ballots.mark_for_word(name) or raw_ballots.declare(name) for name in labels
        }
        boxes = [(column.rank, meanings[column.name]) for column in body.columns]
        indices = [column.index for column in body.columns]
        cells_of = itemgetter(*indices, indices[0])  # always a tuple, even for one column
        body.least_cells = max(indices) + 1

        # Rows that differ elsewhere often have the same ticks. This saves 1.2 s on 300,000.
        @lru_cache(maxsize=20_000)
        def pattern(cells: tuple[str, ...]) -> Pattern | None:
            states = list(map(ticks.__getitem__, cells))
            if "*" in states:
                return (REDACTED,)
            if states.count("") == len(states) and body.plan.empty_is_absent:
                return None
            return raw_ballots.by_rank(_group_by_rank(compress(boxes, states)))

        body.set_row_reader(lambda row: pattern(cells_of(row)), may_be_absent=True)


def _group_by_rank(ticked: Iterable[tuple[int, str | Mark]]) -> dict[int, list[str | Mark]]:
    """Return the names at each rank. Two write-in lines under one label are an overvote."""
    ranks: dict[int, list[str | Mark]] = {}
    for rank, name in ticked:
        ranks.setdefault(rank, []).append(name)
    for rank, named in ranks.items():
        if len(named) > 1 and len(set(named)) == 1:
            ranks[rank] = [OVERVOTE]
    return ranks


def _are_ticks(boxes: dict[Column, Box]) -> bool:
    """Whether some boxes are a ranked contest."""
    ranks = {box.rank for box in boxes.values()}
    if 1 not in ranks or 0 in ranks:
        return False
    if any(column.tick_rank for column in boxes):
        return True
    # Where no voting system says so, "Ash (1)" could be a man and his number.
    has_a_name_twice = len({box.name for box in boxes.values()}) < len(boxes)
    cells = {unwrap_formula(cell) for column in boxes for cell in set(column.raw_cells)}
    return has_a_name_twice and cells <= {"", "0", "1"}


class _TickCells(dict[str, int | str]):
    """A mapping from a cell to 0 or 1; or to "" if it is empty, and "*" if it is redacted."""

    def __missing__(self, cell: str) -> int | str:
        text = unwrap_formula(cell.strip()).lower()
        require_value(text.upper())
        if match := re.fullmatch(_TICK, text):
            self[cell] = int(match[1])
        elif not text or not text.strip("*") or "redacted" in text:
            self[cell] = "*" if text else ""
        else:
            shown = names.quoted(names.hide_addresses(cell))
            raise Fault(f"{shown} is no tick, which is 1 or 0. If it is a total, remove the row.")
        return self[cell]


LAYOUT: Layout = TicksLayout()
