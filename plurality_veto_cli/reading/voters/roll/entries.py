"""A roll's entries: its rows with an id or an address, numbered from 0 through all the sheets."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from plurality_veto_cli.reading.side_tables import Section
from plurality_veto_cli.reading.voters.addresses import are_single_words, find_addresses
from plurality_veto_cli.reading.voters.identity import (
    blank_placeholders,
    find_repeated_keys,
    voter_keys,
)
from plurality_veto_cli.reading.voters.roll import vocabulary
from plurality_veto_cli.reading.voters.roll.columns import MemberColumns
from plurality_veto_cli.reading.voters.roll.file import is_pasted


class EntryRows(NamedTuple):
    """Some rows of a roll under one header, with the columns that say who each member is."""

    section: Section
    columns: MemberColumns

    def names(self) -> list[str]:
        """Return each row's name, from however many columns."""
        parts = [self.section.column(column) for column in self.columns.names]
        if not parts:
            return [""] * len(self.section.rows)
        if len(parts) == 1:
            return parts[0]
        return [" ".join(words).strip() for words in zip(*parts, strict=True)]

    def identifiers(self) -> list[list[str]]:
        """Return the cells of each column of ids and addresses; or if there is none, the names."""
        columns = [*self.columns.ids, *self.columns.addresses]
        return list(map(self.section.column, columns)) or [self.names()]

    def couples(self) -> list[int]:
        """Return the rows that seem to name two people, as "Ana & Ben Orr" does."""
        rows = [
            row
            for row, name in enumerate(self.names())
            if re.search(vocabulary.JOINS_TWO_NAMES, name)
        ]
        for column, title in enumerate(self.section.header):
            if re.search(vocabulary.HEADS_A_PARTNER, title.casefold()):
                rows += [row for row, cell in enumerate(self.section.column(column)) if cell]
        return rows

    def only(self, rows: Sequence[int]) -> "EntryRows":
        return EntryRows(self.section.only(rows), self.columns)


class Entries:
    """The entries of all the sheets, and the keys by which each may be found."""

    def __init__(self, tables: Sequence[EntryRows]) -> None:
        self.tables = tables
        self._starts = [0, *accumulate(len(table.section.rows) for table in tables)]
        self.keys: list[str] = []
        """The `voter_key` of every id and address."""
        self.owners: list[int] = []
        """For each of `keys`, its entry."""
        self.crowded: list[int] = []
        """The entries that name a couple, or have several addresses in one cell."""
        for table, start in zip(tables, self._starts, strict=False):
            for cells in table.identifiers():
                self._add(cells, start)
            if len(table.columns.addresses) > 1:
                self.crowded += [start + row for row in table.couples()]

    def __len__(self) -> int:
        return self._starts[-1]

    def _add(self, cells: list[str], start: int) -> None:
        """Add each cell whole, and each address that stands in it beside something else."""
        owners = list(range(start, start + len(cells)))
        if not are_single_words(cells):
            searched = [
                (owner, cell) for owner, cell in zip(owners, cells, strict=True) if "@" in cell
            ]
            cells = list(cells)
            for owner, cell in searched:
                found = [address for address in find_addresses(cell) if address != cell]
                if found and "<" in cell:  # the rest is a name, and no part of any address
                    cells[owner - start] = ""
                self.crowded += [owner] if len(found) > 1 else []
                cells += found
                owners += [owner] * len(found)
        self.keys += blank_placeholders(voter_keys(cells))
        self.owners += owners

    def _row(self, entry: int) -> EntryRows:
        index = bisect_right(self._starts, entry) - 1
        return self.tables[index].only([entry - self._starts[index]])

    def place(self, entry: int) -> str:
        return self._row(entry).section.place(0)

    def sheet(self, entry: int) -> str:
        return self._row(entry).section.sheet

    def ids(self, entry: int) -> set[tuple[int, str]]:
        """Return the keys of an entry's ids, each with which of the id columns it is in."""
        row = self._row(entry)
        keys = voter_keys([row.section.column(column)[0] for column in row.columns.ids])
        return {(position, key) for position, key in enumerate(blank_placeholders(keys)) if key}

    def addresses(self, entry: int) -> list[str]:
        """Return the keys of an entry's addresses, from left to right."""
        row = self._row(entry)
        cells = [row.section.column(column)[0] for column in row.columns.addresses]
        return list(filter(None, voter_keys([(find_addresses(c) or [c])[0] for c in cells])))

    def name(self, entry: int) -> str:
        """Return the key of an entry's name; empty if it has none."""
        return voter_keys(self._row(entry).names())[0]

    def written(self, entry: int) -> list[str]:
        """Return an entry's ids, addresses and name as they are written."""
        row = self._row(entry)
        return [cells[0] for cells in (*row.identifiers(), row.names()) if cells[0]]

    def namesakes(self) -> Iterator[tuple[int, int]]:
        """Yield pairs of entries with no id that have one full name, and differ only in address."""
        for table, start in zip(self.tables, self._starts, strict=False):
            section, columns = table
            if columns.ids or not columns.addresses:
                continue
            names = section.column(1) if is_pasted(section) else table.names()
            others = set(range(section.width)) - {*columns.addresses, *columns.row_numbers}
            for name, rows in find_repeated_keys(voter_keys(names)).items():
                for one, other in pairwise(rows if " " in name else ()):
                    cells = [section.column(c)[row] for row in (one, other) for c in sorted(others)]
                    keys = voter_keys(cells)
                    is_alike = keys[: len(others)] == keys[len(others) :]
                    if is_alike and section.lines[one] != section.lines[other]:
                        yield start + one, start + other

    def other_names(self) -> Iterator[tuple[list[str], range]]:
        """Yield the row numbers, and the names where there are no ids, with their entries."""
        for table, start, stop in zip(self.tables, self._starts, self._starts[1:], strict=False):
            for column in table.columns.row_numbers:
                yield table.section.column(column), range(start, stop)
            if table.columns.names and table.columns.addresses and not table.columns.ids:
                yield table.names(), range(start, stop)
