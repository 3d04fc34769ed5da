"""A row per ballot and rank: ballot id, rank, choice."""

from collections.abc import Callable, Sequence
from typing import Any

from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.reading.ballots.marks import EMPTY, Mark
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.tables.body import Body, identifiers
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


class LongLayout(Layout):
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
        are_numbers = proposal.columns[-1].holds_ranks
        return lambda cell: cell.isdigit() == are_numbers

    def rows_to_try(self, plan: Plan, column: Column, filled: Rows) -> Rows:
        """Return each row as a ballot of its own, with the row's choice as its first."""
        first_rank, rank_index = [*plan.rank_labels, "1"][0], plan.columns[0].index
        rows = []
        for line, row in filled:
            own = {rank_index: first_rank} | {c.index: str(line) for c in plan.with_role("voter")}
            rows.append((line, [own.get(n, cell_at(row, n)) for n in range(plan.width)]))
        return rows

    def read(self, body: Body) -> None:
        _read(body)


def _read(body: Body) -> None:
    """Gather the rows of each ballot, and add the ballots in the order of their first rows."""
    raw_ballots, table, voter = body.raw_ballots, body.records, body.voter
    if voter is None or len(body.columns) < 2:
        raise Fault(
            "with a row per ballot and rank, three columns are needed. Name them with "
            "--id-column BALLOT --columns RANK,CHOICE."
        )
    rank_column, choice_column, *other_columns = body.columns
    cells, ranks = NameCells(raw_ballots, table.separator), RankCells(raw_ballots)

    def entries(records: Sequence[Any]) -> list[Entry | None]:
        rows = body.pad_rows(table.cells(records))
        return [entry(row) if body.in_contest(row) else None for row in rows]

    def mark_in_any_column(row: list[str]) -> Mark:
        choices = (row[column.index] for column in (choice_column, *other_columns))
        return raw_ballots.mark(
            *(choice for choice in choices if raw_ballots.word(choice) is not EMPTY)
        )

    def entry(row: list[str]) -> Entry:
        ballot, cell = row[voter.index].strip(), row[rank_column.index]
        mark = mark_in_any_column(row) if other_columns else cells[row[choice_column.index]]
        rank: Sequence[Number | None] = ranks[cell] or [None]
        if not ballot:
            raise Fault("this row has no ballot id.")
        if len(rank) > 1:
            raise Fault(f"{names.quoted(cell)} is several ranks. Give each its own row.")
        if cell in ranks.struck and mark.names:
            mark = raw_ballots.struck[ranks.struck[cell], mark.names[0]]
        return ballot, rank[0], mark, body.weight_of(row), row

    # By id: the first line, the count, and each rank followed by its mark.
    ballots: dict[str, tuple[int, Amount, list[Any]]] = {}
    fields: dict[str, list[str]] = {name: [] for name in body.fields}
    previous, warned = "", False
    for lines, records in body.batches():
        for line, found in zip(lines, table.at(lines, records, entries), strict=True):
            if found is None:
                continue
            ballot, rank, mark, weight, row = found
            first, agreed, marks = ballots.setdefault(ballot, (line, weight, []))
            if not marks:
                for name, index in body.fields.items():
                    fields[name].append(row[index])
            if weight != agreed:
                raise InputError(
                    f"{table.prefix} {line}: line {first} gives this ballot another count."
                )
            if ballot != previous and rank is not None and rank in marks[::2] and not warned:
                warned = True
                raw_ballots.notes.append(
                    f"{table.prefix} {line}: ballot {names.quoted(ballot)} already has rank {rank} "
                    f"(from line {first}). Two ballots with one id would be read as one overvote."
                )
            marks += rank, mark
            previous = ballot

    raw_ballots.fields = {name: list(identifiers(values)) for name, values in fields.items()}
    raw_ballots.begin(table.prefix)
    for ballot, (line, weight, marks) in ballots.items():
        with located(f"{table.prefix} {line}"):
            raw_ballots.add(_pattern(body, ranks, marks), line, weight, ballot)


def _pattern(body: Body, cells: RankCells, marks: list[Any]) -> list[Mark]:
    """Return one ballot's marks, from a list in which each follows its number."""
    pairs = list(zip(marks[::2], marks[1::2], strict=True))
    if not body.plan.highest_is_best and marks[::2] == list(range(1, len(pairs) + 1)):
        return marks[1::2]
    rank_of = cells.as_ranks(set(marks[::2]) - {None})
    made: dict[int, list[Mark]] = {}
    for number, mark in pairs:
        made.setdefault(rank_of.get(number, 0), []).append(mark)
    struck = [mark for mark in made.pop(0, []) if not (mark.names or mark.overvote)]
    ranks: dict[int, list[str | Mark]] = {
        rank: [*found, *(names.escape(name) for mark in found for name in mark.names)]
        for rank, found in made.items()
    }
    pattern = body.raw_ballots.by_rank(ranks)
    # A lone mark stays itself: the plan may know its cell as several names.
    alone = {rank: found[0] for rank, found in made.items() if len(found) == 1}
    return [alone.get(rank, mark) for rank, mark in enumerate(pattern, 1)] + struck


LAYOUT = LongLayout()
