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

    def namesakes(self) -> Iterator[tuple[int, int]]:
        """Yield pairs of rows, from two lines, with one full name that differ only in address."""
        section, columns = self
        names = section.column(1) if is_pasted(section) else self.names()
        details = sorted(set(range(section.width)) - {*columns.addresses, *columns.row_numbers})

        def details_of(row: int) -> list[str]:
            return list(voter_keys([section.column(column)[row] for column in details]))

        for name, rows in find_repeated_keys(voter_keys(names)).items():
            if " " not in name:
                continue
            for one, other in pairwise(rows):
                are_apart = section.lines[one] != section.lines[other]
                if are_apart and details_of(one) == details_of(other):
                    yield one, other

    def only(self, rows: Sequence[int]) -> "EntryRows":
        """Return just these rows, with the same header and columns."""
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
        self.listed_together: list[int] = []
        """The entries that name a couple, or have several addresses in one cell."""
        for table, start in zip(tables, self._starts, strict=False):
            for cells in table.identifiers():
                self._add_keys(cells, start)
            if len(table.columns.addresses) > 1:
                self.listed_together += [start + row for row in table.couples()]

    def __len__(self) -> int:
        return self._starts[-1]

    def _add_keys(self, column: list[str], start: int) -> None:
        """Add the key of each cell, and of each address that shares a cell with something else.

        `start` is the entry of the column's first cell.
        """
        texts = list(column)
        owners = list(range(start, start + len(column)))
        if not are_single_words(column):
            for row, cell in enumerate(column):
                if "@" not in cell:
                    continue
                addresses = [address for address in find_addresses(cell) if address != cell]
                if addresses and "<" in cell:  # the rest is a name, and no part of any address
                    texts[row] = ""
                if len(addresses) > 1:
                    self.listed_together.append(start + row)
                texts += addresses
                owners += [start + row] * len(addresses)
        self.keys += blank_placeholders(voter_keys(texts))
        self.owners += owners

    def _row(self, entry: int) -> EntryRows:
        """Return an entry as a table of one row."""
        index = bisect_right(self._starts, entry) - 1
        return self.tables[index].only([entry - self._starts[index]])

    def place(self, entry: int) -> str:
        """Return an entry's file and line, as a message gives them."""
        return self._row(entry).section.place(0)

    def sheet(self, entry: int) -> str:
        """Return the title of an entry's sheet; empty for a text."""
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
        first_in_each = [next(iter(find_addresses(cell)), cell) for cell in cells]
        return [key for key in voter_keys(first_in_each) if key]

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
            if table.columns.addresses and not table.columns.ids:
                for one, other in table.namesakes():
                    yield start + one, start + other

    def other_names(self) -> Iterator[tuple[list[str], range]]:
        """Yield the row numbers, and the names where there are no ids, with their entries."""
        for table, start, stop in zip(self.tables, self._starts, self._starts[1:], strict=False):
            for column in table.columns.row_numbers:
                yield table.section.column(column), range(start, stop)
            if table.columns.names and table.columns.addresses and not table.columns.ids:
                yield table.names(), range(start, stop)
