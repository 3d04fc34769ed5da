"""A column per rank, over names."""

import re
from collections import Counter
from dataclasses import replace
from operator import itemgetter

from plurality_veto_cli import names
from plurality_veto_cli.errors import Fault
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.reading.finding import Finding
from plurality_veto_cli.reading.marks import Pattern
from plurality_veto_cli.reading.tables import fit, words
from plurality_veto_cli.reading.tables.body import Body
from plurality_veto_cli.reading.tables.cells import NameCells, plain, rank_in_cell
from plurality_veto_cli.reading.tables.heads import Column, Contest, reading_only
from plurality_veto_cli.reading.tables.layouts import one_cell
from plurality_veto_cli.reading.tables.records import Row

NAME = "rank-columns"
Found = list[tuple[int, str, Column]]
"""Columns, each after its rank and what is left of its header."""


def find(columns: list[Column]) -> list[Contest]:
    found = _ranked(columns) or _numbered(columns)
    groups: dict[str, Found] = {}
    # "Your first choice for chair?" and "Second choice" are one contest, as no rank comes twice.
    single = len({rank for rank, _, _ in found}) == len(found)
    for entry in sorted(found, key=itemgetter(0)):
        groups.setdefault("" if single else names.key(entry[1]), []).append(entry)
    contests = []
    for entries in groups.values():
        entries = _with_gaps_filled(entries, columns)
        ranks, titles, ranked = zip(*entries, strict=True)
        if _over_names(list(ranked), repeated=len(set(ranks)) < len(ranks)):
            # What is left of "Who is your first choice?" names nothing.
            named = len(set(titles)) == 1 and not (single and titles[0].endswith(" ?"))
            evidence = "the headers name ranks, and the cells below them are names"
            contests.append(Contest(NAME, titles[0] if named else "", list(ranked), evidence))
    return sorted(contests, key=lambda contest: contest.columns[0].index)


def _with_gaps_filled(entries: Found, free: list[Column]) -> Found:
    """A "Top choice" before "Second choice" is a rank too, if its cells are like one's."""
    ranks, ranked = {rank for rank, _, _ in entries}, [column for _, _, column in entries]
    filled = []
    for rank, title, column in entries:
        before = column.head.columns[column.index - 1]
        lacking = rank > 1 and rank - 1 not in ranks and column.index > 0
        if lacking and before in free and _is_like_a_rank(before, ranked):
            filled.append((rank - 1, title, before))
        filled.append((rank, title, column))
    return filled


def _is_like_a_rank(column: Column, ranked: list[Column]) -> bool:
    is_headed_as_another = _ranks_of(column) or words.is_metadata(column.title)
    return not is_headed_as_another and fit.as_rank(column, ranked)


def is_stray(contest: Contest) -> bool:
    """A lone column headed as some later rank is another question on the form."""
    lone = contest.layout == NAME and len(contest.columns) == 1
    return lone and any(rank > 1 for rank, _, _ in _ranked(contest.columns))


def _ranked(columns: list[Column]) -> Found:
    """Where a header has two numbers, the rank is the one that its neighbours differ in."""
    ways = {column: _ranks_of(column) for column in columns}
    shared = Counter(names.key(rest) for found in ways.values() for _, rest in found)
    return [
        (*max(found, key=lambda way: shared[names.key(way[1])]), column)
        for column, found in ways.items()
        if found
    ]


def _ranks_of(column: Column) -> list[tuple[int, str]]:
    if column.question is not None:
        if column.holds_ranks:
            return []
        rank = rank_in_cell(column.label)
        if rank is None:
            rank = next((found for found, _ in words.ranks_in_header(column.label)), None)
        if rank is not None:
            return [(rank, column.question)]
    return words.ranks_in_header(column.title)


def _numbered(columns: list[Column]) -> Found:
    """Headers such as "Wahl 1", "Wahl 2", or plain 1, 2, over names that are not like them."""
    stems: dict[str, Found] = {}
    for column in columns:
        found = re.fullmatch(r"(\D*)(\d{1,3})(\D*)", plain(column.title))
        if found and not column.holds_ranks:
            stems.setdefault(found[1] + found[3], []).append((int(found[2]), "", column))
    for stem, entries in stems.items():
        values = {plain(value) for _, _, column in entries for value in column.values}
        in_turn = sorted(rank for rank, _, _ in entries) == list(range(1, len(entries) + 1))
        alike = any(re.sub(r"\d", "", value) == stem for value in values)
        if in_turn and entries[1:] and values and not alike and not words.is_metadata(stem):
            return entries
    return []


def _over_names(columns: list[Column], repeated: bool) -> bool:
    values = {value for column in columns for value in column.values}
    if values and all(rank_in_cell(value) is not None for value in values):
        # Numbers may be names; "2nd choice" is not, and nor are the 0 and 1 of a tick-box grid.
        if repeated or any(re.search("[A-Za-z]", value) for value in values):
            return False
    elif repeated:
        raise Fault(
            "two columns of one contest have the same rank, among "
            f"{names.listing(names.quoted(column.name) for column in columns)}."
        ).offering(*map(reading_only, _runs(columns)), otherwise="Give each its own header.")
    return len(columns) > 1 or one_cell.separator(columns[0]) not in (">", ";")


def _runs(columns: list[Column]) -> list[list[Column]]:
    """From left to right, with a new run wherever the ranks start again."""
    runs: list[list[Column]] = []
    for rank, _, column in _ranked(sorted(columns, key=lambda column: column.index)):
        if not runs or rank == 1:
            runs.append([])
        runs[-1].append(column)
    return runs


def complete(found: Finding, contest: Contest, options: ReadOptions) -> None:
    columns, head = contest.columns, contest.columns[0].head
    ragged = not head.rows and not options.columns
    ragged |= len(head.columns) == 1 and plain(columns[0].title) in one_cell.HEADERS
    if any(column.title_is_voted_for for column in columns):
        untitled = [replace(entry, title="") for entry in found.plan.columns]
        found.plan = replace(found.plan, columns=untitled)  # the header lists the candidates
    absent = head.is_export and any("undervote" in map(str.lower, row) for _, row in head.body)
    if absent:
        found.evidence.append('ES&S writes "undervote" for no mark, so empty cells are no contest')
    found.plan = replace(found.plan, ragged=ragged, empty_is_absent=absent)
    if not options.columns and _ranked(columns):
        _look_for_gaps(found, columns)


def _look_for_gaps(found: Finding, columns: list[Column]) -> None:
    headed = {column: rank for rank, _, column in _ranked(columns)}
    gap = next((n for n, column in enumerate(columns, 1) if headed.get(column, n) > n), None)
    if gap == 1:
        raise Fault("no column is headed as rank 1. Name all the ranks, in order, with --columns.")
    if gap:
        found.notes.append(
            f"no column is headed as rank {gap}. If there is one, name all the ranks in order "
            "with --columns."
        )
    found.notes += [
        f"{names.quoted(column.name)} is read as rank {rank}, by its place and its cells."
        for rank, column in enumerate(columns, 1)
        if column not in headed
    ]


def read(body: Body) -> None:
    plan, cells = body.plan, NameCells(body.marked, body.records.separator)
    indices = [column.index for column in body.columns]
    is_whole_row, may_be_absent = indices == list(range(plan.width)), plan.empty_is_absent
    mark_of = cells.__getitem__

    def pattern(row: Row) -> Pattern | None:
        if not is_whole_row:  # cells beyond the header's width, where allowed, are further ranks
            row = [row[index] for index in indices] + row[plan.width :]
        if may_be_absent and not "".join(row).strip():
            return None
        return tuple(map(mark_of, row))

    body.each_row_is_a_ballot(pattern, may_be_absent)
