"""A table's records, which are the lines of a CSV file or the rows of a sheet."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cached_property
from operator import itemgetter
from typing import Any, Generic, NamedTuple, TypeVar

from plurality_veto_cli.errors import Fault, located
from plurality_veto_cli.options.reading import ALL_LINES

Row = list[str]
NumberedRow = tuple[int, Row]
"""A row after its line number."""
Record = TypeVar("Record")
Batch = tuple[Sequence[int], list[Record]]
"""Some records, after their line numbers."""
T = TypeVar("T")


def cell_at(row: Row, index: int) -> str:
    """Return a row's cell, which is empty if the row stops short of it."""
    return row[index] if index < len(row) else ""


class KeyedRecords(NamedTuple):
    """A batch of records, each reduced to a key without its ids and timestamps.

    Equal ballots then have equal keys, and need to be read only once.
    """

    keys: Sequence[Hashable]
    rows: Callable[[Sequence[Any]], list[Row]]
    """From some of the keys to rows, in which the cells that were left out are empty."""
    column: Callable[[int], list[str]]
    """Any column's cells, for all the records."""
    kind: int = 0
    """Keys can be compared only with those of the same kind."""


class Records(ABC, Generic[Record]):
    """The records of a table, which can be gone through any number of times.

    They come unsplit, so that one seen before costs only a look-up.
    """

    prefix: str
    """What comes before a record's number in a message."""
    separator = ""

    @abstractmethod
    def batches(self) -> Iterator[Batch[Record]]:
        """Yield, from the top, the records that are not empty, with their line numbers."""

    @abstractmethod
    def cells(self, records: Sequence[Record]) -> list[Row]:
        """Return each record's cells."""

    @abstractmethod
    def keyed(self, records: list[Record], needed: Sequence[int], width: int) -> KeyedRecords:
        """Reduce records to keys that hold the `needed` columns, and any beyond `width`."""

    @cached_property
    def empty_lines(self) -> dict[int, bool]:
        """The lines passed so far with nothing in them, each with whether it has cells."""
        return {}

    def split(self, numbered: Sequence[tuple[int, Record]]) -> Iterator[NumberedRow]:
        """Split records that are paired with their line numbers into numbered rows."""
        lines, records = [line for line, _ in numbered], [record for _, record in numbered]
        return zip(lines, self.at(lines, records, self.cells), strict=True)

    def between(self, start: int, stop: int) -> Iterator[Batch[Record]]:
        """Yield the batches of records from line `start` to the line above `stop`."""
        for lines, records in self.batches():
            wanted = slice(bisect_left(lines, start), bisect_left(lines, stop))
            if kept := records[wanted]:
                yield lines[wanted], kept
            if lines and lines[-1] + 1 >= stop:
                return

    def rows(self, start: int = 0, stop: int = ALL_LINES.stop) -> Iterator[NumberedRow]:
        """Yield the rows from line `start` to the line above `stop`."""
        for lines, batch in self.between(start, stop):
            yield from zip(lines, self.at(lines, batch, self.cells), strict=True)

    def column(self, index: int, start: int, stop: int) -> Iterator[str]:
        """Yield one column's cells, from line `start` to the line above `stop`."""
        return (cell_at(row, index).strip() for _, row in self.rows(start, stop))

    def at(
        self, lines: Sequence[int], records: Sequence[Any], work: Callable[[Sequence[Any]], T]
    ) -> T:
        """Return `work(records)`, and give any fault the line of the record that caused it.

        All are tried at once, and only after a fault one by one.
        """
        try:
            return work(records)
        except Fault as fault:
            for line, record in zip(lines, records, strict=False):
                with located(f"{self.prefix} {line}"):
                    work([record])
            raise fault.at(f"{self.prefix} {lines[0]}") from None


class SplitRecords(Records[Row]):
    """Records that are split into cells as they are read, so that contests share the work."""

    def __init__(self, unsplit: Records[Any]) -> None:
        self._unsplit = unsplit
        self.prefix, self.separator = unsplit.prefix, unsplit.separator
        self.empty_lines = unsplit.empty_lines

    def batches(self) -> Iterator[Batch[Row]]:
        """Yield the batches, with each record already split."""
        for lines, records in self._unsplit.batches():
            yield lines, self._unsplit.at(lines, records, self._unsplit.cells)

    def cells(self, records: Sequence[Row]) -> list[Row]:
        """Return a copy of each row, which the caller may pad or trim."""
        return list(map(list, records))

    def keyed(self, records: list[Row], needed: Sequence[int], width: int) -> KeyedRecords:
        """Reduce rows to tuples of their `needed` cells; or of all, if some are ragged."""

        def column(index: int) -> list[str]:
            return [cell_at(row, index) for row in records]

        def row_of(key: Sequence[str]) -> Row:
            row = [""] * width
            for index, cell in zip(needed, key, strict=False):
                row[index] = cell
            return row

        if set(map(len, records)) != {width}:  # a row's length matters too
            whole_rows = list(map(tuple, records))
            return KeyedRecords(whole_rows, lambda keys: list(map(list, keys)), column, kind=1)
        key_of = itemgetter(*needed, needed[0])  # a cell to spare, so that it is always a tuple
        return KeyedRecords(
            list(map(key_of, records)), lambda keys: list(map(row_of, keys)), column
        )


class RowsInMemory(SplitRecords):
    """Some rows of a table, on which a reading is tried."""

    def __init__(self, source: Records[Any], rows: Sequence[NumberedRow]) -> None:
        self.prefix, self.separator, self._rows = source.prefix, source.separator, rows

    def batches(self) -> Iterator[Batch[Row]]:
        """Yield all the rows as one batch."""
        yield [line for line, _ in self._rows], [row for _, row in self._rows]
