"""A row per ballot and rank: ballot id, rank, choice."""

from collections.abc import Sequence
from typing import Any

from plurality_veto_cli import names
from plurality_veto_cli.ballots.marks import OVERVOTE, Mark
from plurality_veto_cli.ballots.tables import words
from plurality_veto_cli.ballots.tables.body import Body
from plurality_veto_cli.ballots.tables.heads import Column, Plan
from plurality_veto_cli.ballots.tables.name_cells import NameCells
from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.numerals import Amount

NAME = "long"
TITLE = "a row per ballot and rank"
_RANK = ("rank", "ranking", "preference", "position", "vote rank", "rank number", "choice", "order")
_CHOICE = ("choice", "candidate", "candidate name", "option", "selection", "vote", "name")
Entry = tuple[str, int, Mark, Amount]


def _titled(columns: list[Column], titles: Sequence[str]) -> list[Column]:
    return [c for title in titles for c in columns if words.plain(c.title) == title]


def find(columns: list[Column]) -> list[Plan]:
    ranks = [column for column in _titled(columns, _RANK) if column.holds_ranks]
    choices = [column for column in _titled(columns, _CHOICE) if column not in ranks]
    return [Plan(NAME, "", [ranks[0], choices[0]])] if ranks and choices else []


def read(body: Body) -> None:
    marked, table, voter = body.marked, body.table, body.roles.voter
    if voter is None or len(body.plan.columns) != 2:
        raise Fault(
            "with a row per ballot and rank, three columns are needed. Name them with "
            "--id-column BALLOT --columns RANK,CHOICE."
        )
    rank_column, choice_column = body.plan.columns
    cells = NameCells(body)

    def entries(records: Sequence[Any]) -> list[Entry]:
        found: list[Entry] = []
        for row in body.rows(records):
            ballot, cell = row[voter.index].strip(), row[rank_column.index]
            mark, rank = cells[row[choice_column.index]], words.rank_in_cell(cell)
            if not ballot:
                raise Fault("this row has no ballot id.")
            if not rank and not body.head.is_no_mark(cell):
                raise Fault(f"{names.quoted(cell)} is not a rank, which is a number from 1.")
            found.append((ballot, rank or 0, mark, body.weight(row)))
        return found

    ballots: dict[str, tuple[int, Amount, list[Any]]] = {}
    previous, warned = "", False
    for lines, records in body.batches():
        for line, entry in zip(lines, table.at(lines, records, entries), strict=True):
            ballot, rank, mark, weight = entry
            first, agreed, marks = ballots.setdefault(ballot, (line, weight, []))
            if weight != agreed:
                raise InputError(
                    f"{table.prefix} {line}: line {first} gives this ballot another count."
                )
            if ballot != previous and rank and rank in marks[::2] and not warned:
                warned = True
                marked.notes.append(
                    f"{table.prefix} {line}: ballot {names.quoted(ballot)} already has rank {rank} "
                    f"(from line {first}). Two ballots with one id would be read as one overvote."
                )
            marks += rank, mark
            previous = ballot

    cells.split_shared_cells()
    marked.begin(table.prefix)
    for ballot, (line, weight, marks) in ballots.items():
        with located(f"{table.prefix} {line}"):
            marked.add(_pattern(body, marks), line, weight, ballot)


def _pattern(body: Body, marks: list[Any]) -> list[Mark]:
    pairs = [(rank, mark) for rank, mark in zip(marks[::2], marks[1::2], strict=True) if rank]
    if all(rank == place for place, (rank, _) in enumerate(pairs, 1)):
        return [mark for _, mark in pairs]
    ranks: dict[int, list[str]] = {}
    for rank, mark in pairs:
        ranks.setdefault(rank, []).extend(map(names.escape, mark.names))
    pattern = list(body.marked.by_rank(ranks))
    for rank, mark in pairs:
        if mark is OVERVOTE:
            pattern[rank - 1] = OVERVOTE
    return pattern
