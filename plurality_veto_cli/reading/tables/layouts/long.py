"""A row per ballot and rank: ballot id, rank, choice."""

from collections.abc import Sequence
from typing import Any

from plurality_veto_cli import names
from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.numerals import Amount
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.reading.finding import Finding
from plurality_veto_cli.reading.marks import Mark
from plurality_veto_cli.reading.tables.body import Body, identifiers
from plurality_veto_cli.reading.tables.cells import NameCells, plain
from plurality_veto_cli.reading.tables.heads import Column, Contest
from plurality_veto_cli.reading.tables.layouts.candidate_columns import Ranks

NAME = "long"
_RANK = ("rank", "ranking", "preference", "position", "vote rank", "rank number", "choice", "order")
_CHOICE = ("choice", "candidate", "candidate name", "option", "selection", "vote", "name")
_STRUCK = -1
Entry = tuple[str, int, Mark, Amount, list[str]]


def _titled(columns: list[Column], titles: Sequence[str]) -> list[Column]:
    plains = [plain(column.title) for column in columns]
    return [c for title in titles for c, its in zip(columns, plains, strict=True) if its == title]


def find(columns: list[Column]) -> list[Contest]:
    ranks = [column for column in _titled(columns, _RANK) if column.holds_ranks]
    choices = [column for column in _titled(columns, _CHOICE) if column not in ranks[:1]]
    choices.sort(key=ranks.__contains__)  # candidates may be numbers, but names are likelier
    evidence = "one column is headed as the rank, over numbers, and one as the choice"
    return [Contest(NAME, "", [ranks[0], choices[0]], evidence)] if ranks and choices else []


def complete(found: Finding, contest: Contest, options: ReadOptions) -> None:
    """The two columns, and the id, are all that this layout needs."""


def read(body: Body) -> None:
    marked, table, voter = body.marked, body.records, body.voter
    if voter is None or len(body.columns) != 2:
        raise Fault(
            "with a row per ballot and rank, three columns are needed. Name them with "
            "--id-column BALLOT --columns RANK,CHOICE."
        )
    rank_column, choice_column = body.columns
    cells, ranks = NameCells(marked, table.separator), Ranks(marked)

    def entries(records: Sequence[Any]) -> list[Entry | None]:
        rows = body.padded(table.cells(records))
        return [entry(row) if body.in_contest(row) else None for row in rows]

    def entry(row: list[str]) -> Entry:
        ballot, cell = row[voter.index].strip(), row[rank_column.index]
        mark, rank = cells[row[choice_column.index]], ranks[cell]
        if not ballot:
            raise Fault("this row has no ballot id.")
        if rank[1:]:
            raise Fault(f"{names.quoted(cell)} is several ranks. Give each its own row.")
        if cell in ranks.struck and mark.names:
            mark, rank = marked.struck[ranks.struck[cell], mark.names[0]], [_STRUCK]
        return ballot, rank[0] if rank else 0, mark, body.weight(row), row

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
            if ballot != previous and rank > 0 and rank in marks[::2] and not warned:
                warned = True
                marked.notes.append(
                    f"{table.prefix} {line}: ballot {names.quoted(ballot)} already has rank {rank} "
                    f"(from line {first}). Two ballots with one id would be read as one overvote."
                )
            marks += rank, mark
            previous = ballot

    marked.fields = {name: list(identifiers(values)) for name, values in fields.items()}
    marked.begin(table.prefix)
    for ballot, (line, weight, marks) in ballots.items():
        with located(f"{table.prefix} {line}"):
            marked.add(_pattern(body, marks), line, weight, ballot)


def _pattern(body: Body, marks: list[Any]) -> list[Mark]:
    pairs = [(rank, mark) for rank, mark in zip(marks[::2], marks[1::2], strict=True) if rank]
    if all(rank == place for place, (rank, _) in enumerate(pairs, 1)):
        return [mark for _, mark in pairs]
    made: dict[int, list[Mark]] = {}
    for rank, mark in pairs:
        made.setdefault(rank, []).append(mark)
    struck = made.pop(_STRUCK, [])
    ranks: dict[int, list[str | Mark]] = {
        rank: [*found, *(names.escape(name) for mark in found for name in mark.names)]
        for rank, found in made.items()
    }
    pattern = body.marked.by_rank(ranks)
    # A lone mark stays itself: the plan may know its cell as several names.
    alone = {rank: found[0] for rank, found in made.items() if len(found) == 1}
    return [alone.get(rank, mark) for rank, mark in enumerate(pattern, 1)] + struck
