"""A column per rank, over names."""

import re
from collections.abc import Iterable
from operator import itemgetter

from plurality_veto_cli import limits, names
from plurality_veto_cli.ballots.marks import Mark, Pattern
from plurality_veto_cli.ballots.tables import one_cell, words
from plurality_veto_cli.ballots.tables.body import Body
from plurality_veto_cli.ballots.tables.heads import Column, Plan
from plurality_veto_cli.ballots.tables.name_cells import NameCells
from plurality_veto_cli.ballots.tables.records import Row
from plurality_veto_cli.errors import Fault

NAME = "rank-columns"
TITLE = "a column per rank"
Found = list[tuple[int, str, Column]]


def find(columns: list[Column]) -> list[Plan]:
    found = [(*rank, column) for column in columns if (rank := _rank_of(column))]
    found = found or _numbered(columns)
    contests: dict[str, Found] = {}
    # "Your first choice for chair?" and "Second choice" are one contest, as no rank comes twice.
    single = len({rank for rank, _, _ in found}) == len(found)
    for entry in sorted(found, key=itemgetter(0)):
        contests.setdefault("" if single else names.key(entry[1]), []).append(entry)
    plans = []
    for entries in contests.values():
        ranks, titles, ranked = zip(*entries, strict=True)
        if _over_names(list(ranked), repeated=len(set(ranks)) < len(ranks)):
            # What is left of "Who is your first choice?" names nothing.
            named = len(set(titles)) == 1 and not (single and titles[0].endswith(" ?"))
            plans.append(Plan(NAME, titles[0] if named else "", list(ranked)))
    return sorted(plans, key=lambda plan: plan.columns[0].index)


def _rank_of(column: Column) -> tuple[int, str] | None:
    if column.question is not None:
        rank = words.rank_in_cell(column.label)
        rank = (words.rank_in_header(column.label) or [None])[0] if rank is None else rank
        if rank is not None and not column.holds_ranks:
            return rank, column.question
        if column.holds_ranks:
            return None
    return words.rank_in_header(column.title)


def _numbered(columns: list[Column]) -> Found:
    """Headers such as "Wahl 1", "Wahl 2", or plain 1, 2, over names that are not like them."""
    stems: dict[str, Found] = {}
    for column in columns:
        found = re.fullmatch(r"(\D*)(\d{1,3})(\D*)", words.plain(column.title))
        if found and not column.holds_ranks:
            stems.setdefault(found[1] + found[3], []).append((int(found[2]), "", column))
    for stem, entries in stems.items():
        values = {words.plain(value) for _, _, column in entries for value in column.values}
        in_turn = sorted(rank for rank, _, _ in entries) == list(range(1, len(entries) + 1))
        alike = any(re.sub(r"\d", "", value) == stem for value in values)
        if in_turn and entries[1:] and values and not alike and not words.is_metadata(stem):
            return entries
    return []


def _over_names(columns: list[Column], repeated: bool) -> bool:
    values = {value for column in columns for value in column.values}
    if values and all(words.rank_in_cell(value) is not None for value in values):
        # Numbers may be names; "2nd choice" is not, and nor are the 0 and 1 of a tick-box grid.
        if repeated or any(re.search("[A-Za-z]", value) for value in values):
            return False
    elif repeated:
        raise Fault(
            f"two columns of one contest have the same rank, among "
            f"{names.listing(names.quoted(column.name) for column in columns)}. Name the ones to "
            "read with --columns."
        )
    return len(columns) > 1 or one_cell.separator(columns[0]) not in (">", ";")


def read(body: Body) -> None:
    cells = NameCells(body)
    mark, indices = cells.__getitem__, [column.index for column in body.plan.columns]
    known: dict[str, Mark] = {}
    others = set(range(body.width)).difference(indices)
    body.ragged = not body.head.rows and not body.marked.options.columns
    body.ragged |= body.width == 1 and words.plain(body.plan.columns[0].title) in one_cell.HEADERS

    def understand(rows: list[Row]) -> Iterable[Pattern]:
        if body.ragged and max(map(len, rows)) > body.width:
            return [tuple(mark(c) for i, c in enumerate(row) if i not in others) for row in rows]
        if not indices[1:]:
            return [(cells[row[indices[0]]],) for row in rows]
        picked = (
            rows if indices == list(range(body.width)) else list(map(itemgetter(*indices), rows))
        )
        try:
            return [itemgetter(*row)(known) for row in picked]
        except KeyError:  # `known` is a plain dict, which is quicker to ask
            patterns = [tuple(map(mark, row)) for row in picked]
            known.update(cells)
            return patterns

    if body.width > 20 * limits.CANDIDATES:
        raise Fault(f"{body.width:,} columns is over the limit of {20 * limits.CANDIDATES:,}.")
    _note_missing_ranks(body)
    body.add_ballots(understand)
    cells.split_shared_cells()


def _note_missing_ranks(body: Body) -> None:
    ranks = {found[0] for column in body.plan.columns if (found := _rank_of(column))}
    gap = next((rank for rank in range(1, len(ranks) + 1) if rank not in ranks), None)
    if gap and gap < max(ranks) and not body.marked.options.columns:
        body.marked.notes.append(
            f"{body.table.prefix} {body.head.line}: no column is headed as rank {gap}. If there "
            "is one, name all the ranks in order with --columns."
        )
