"""A row per ballot and rank: ballot id, rank, choice."""

from collections.abc import Callable, Sequence
from typing import Any

from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.reading.ballots.marks import EMPTY, Mark
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.tables.body import Body, Fields, clean_identifiers
from plurality_veto_cli.reading.tables.cells import NameCells
from plurality_veto_cli.reading.tables.layout_protocol import Layout, Proposal, Rows
from plurality_veto_cli.reading.tables.layouts.rank_cells import Number, RankCells
from plurality_veto_cli.reading.tables.records import cell_at
from plurality_veto_cli.reading.tables.table import Column
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import Amount

_RANK = ("rank", "ranking", "preference", "position", "vote rank", "rank number", "choice", "order")
_CHOICE = ("choice", "candidate", "candidate name", "option", "selection", "vote", "name")
Entry = tuple[str, Number | None, Mark, Amount, list[str]]
"""One row: its ballot's id, its rank, its mark, its count, and its cells."""
EntryReader = Callable[[Sequence[Any]], list[Entry | None]]
"""From some records to their entries; None for a row of another contest."""
GatheredBallot = tuple[int, Amount, list[Any]]
"""A ballot's first line, its count, and a flat list in which each rank is followed by its mark.

There may be millions of rows, and a pair for each would take 56 bytes more.
"""


class LongLayout(Layout):
    """The layout with a row for each mark, which gives its ballot, its rank and its choice."""

    name = "long"

    def propose(self, columns: Sequence[Column]) -> list[Proposal]:
        """Return the contest in a column headed as the rank and one headed as the choice."""
        table = columns[0].table
        ranks = [
            column
            for column in table.columns_headed(*_RANK)
            if column in columns and column.holds_ranks
        ]
        choices = [c for c in table.columns_headed(*_CHOICE) if c in columns and c not in ranks[:1]]
        choices.sort(key=ranks.__contains__)  # candidates may be numbers, but names are likelier
        evidence = "one column is headed as the rank, over numbers, and one as the choice"
        return [Proposal(self, [ranks[0], choices[0]], evidence)] if ranks and choices else []

    def mark_test(self, proposal: Proposal) -> Callable[[str], bool]:
        """Return a test for a cell of the same kind as the choices: a number, or else a name."""
        are_numbers = proposal.columns[-1].holds_ranks
        return lambda cell: cell.isdigit() == are_numbers

    def rows_to_try(self, plan: Plan, column: Column, filled: Rows) -> Rows:
        """Return each row as a ballot of its own, with the row's choice as its first."""
        first_rank, rank_index = [*plan.rank_labels, "1"][0], plan.columns[0].index
        rows = []
        for line, row in filled:
            changed = {rank_index: first_rank}
            changed |= {voter.index: str(line) for voter in plan.with_role("voter")}
            rows.append((line, [changed.get(n, cell_at(row, n)) for n in range(plan.width)]))
        return rows

    def read(self, body: Body) -> None:
        """Gather each ballot's rows, and add the ballots in the order of their first rows."""
        if body.voter is None or len(body.columns) < 2:
            raise Fault(
                "with a row per ballot and rank, three columns are needed. Name them with "
                "--id-column BALLOT --columns RANK,CHOICE."
            )
        raw_ballots, prefix = body.raw_ballots, body.records.prefix
        ranks = RankCells(raw_ballots)
        ballots, fields = _gather_ballots(body, _entry_reader(body, body.voter.index, ranks))
        raw_ballots.fields = {
            name: list(clean_identifiers(values)) for name, values in fields.items()
        }
        raw_ballots.begin(prefix)
        for ballot_id, (line, weight, ranks_and_marks) in ballots.items():
            with located(f"{prefix} {line}"):
                raw_ballots.add(_pattern(body, ranks, ranks_and_marks), line, weight, ballot_id)


def _entry_reader(body: Body, id_index: int, ranks: RankCells) -> EntryReader:
    """Return the function that reads records as entries, and refuses a bad row."""
    raw_ballots = body.raw_ballots
    rank_column, choice_column, *other_columns = body.columns
    cells = NameCells(raw_ballots, body.records.separator)

    def mark_in_any_column(row: list[str]) -> Mark:
        choices = (row[column.index] for column in (choice_column, *other_columns))
        return raw_ballots.mark(*(c for c in choices if raw_ballots.mark_for_word(c) is not EMPTY))

    def read_entry(row: list[str]) -> Entry:
        ballot_id, cell = row[id_index].strip(), row[rank_column.index]
        mark = mark_in_any_column(row) if other_columns else cells[row[choice_column.index]]
        numbers: Sequence[Number | None] = ranks[cell] or [None]
        if not ballot_id:
            raise Fault("this row has no ballot id.")
        if len(numbers) > 1:
            raise Fault(f"{names.quoted(cell)} is several ranks. Give each its own row.")
        if cell in ranks.struck and mark.names:
            mark = raw_ballots.struck[ranks.struck[cell], mark.names[0]]
        return ballot_id, numbers[0], mark, body.weight_of(row), row

    def read_entries(records: Sequence[Any]) -> list[Entry | None]:
        rows = body.pad_rows(body.records.cells(records))
        return [read_entry(row) if body.in_contest(row) else None for row in rows]

    return read_entries


def _gather_ballots(
    body: Body, read_entries: EntryReader
) -> tuple[dict[str, GatheredBallot], Fields]:
    """Return the ballots by their ids, and the fields in the first row of each."""
    prefix = body.records.prefix
    ballots: dict[str, GatheredBallot] = {}
    fields: Fields = {name: [] for name in body.fields}
    previous_id, has_warned = "", False
    for lines, records in body.batches():
        for line, entry in zip(lines, body.records.at(lines, records, read_entries), strict=True):
            if entry is None:
                continue
            ballot_id, rank, mark, weight, row = entry
            first_line, first_weight, so_far = ballots.setdefault(ballot_id, (line, weight, []))
            if not so_far:
                for name, index in body.fields.items():
                    fields[name].append(row[index])
            if weight != first_weight:
                raise InputError(
                    f"{prefix} {line}: line {first_line} gives this ballot another count."
                )
            if (
                ballot_id != previous_id
                and rank is not None
                and rank in so_far[::2]
                and not has_warned
            ):
                has_warned = True
                body.raw_ballots.notes.append(
                    f"{prefix} {line}: ballot {names.quoted(ballot_id)} already has rank {rank} "
                    f"(from line {first_line}). Two ballots with one id would be read as one "
                    "overvote."
                )
            so_far += rank, mark
            previous_id = ballot_id
    return ballots, fields


def _pattern(body: Body, cells: RankCells, ranks_and_marks: list[Any]) -> list[Mark]:
    """Return one ballot's marks in the order of their ranks."""
    numbers, marks = ranks_and_marks[::2], ranks_and_marks[1::2]
    if not body.plan.highest_is_best and numbers == list(range(1, len(marks) + 1)):
        return marks  # already in order, as most are: this saves 1.7 s on a million rows
    rank_of = cells.as_ranks(set(numbers) - {None})
    marks_at: dict[int, list[Mark]] = {}
    for number, mark in zip(numbers, marks, strict=True):
        marks_at.setdefault(rank_of.get(number, 0), []).append(mark)
    struck = [mark for mark in marks_at.pop(0, []) if not (mark.names or mark.overvote)]
    marks_and_names: dict[int, list[str | Mark]] = {
        rank: [*at_rank, *(names.escape(name) for mark in at_rank for name in mark.names)]
        for rank, at_rank in marks_at.items()
    }
    pattern = body.raw_ballots.by_rank(marks_and_names)
    # A lone mark stays itself: the plan may know its cell as several names.
    alone = {rank: at_rank[0] for rank, at_rank in marks_at.items() if len(at_rank) == 1}
    return [alone.get(rank, mark) for rank, mark in enumerate(pattern, 1)] + struck


LAYOUT: Layout = LongLayout()
