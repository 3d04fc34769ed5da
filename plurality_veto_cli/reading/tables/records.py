"""What the layouts need from a CSV file or a sheet."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cached_property
from operator import itemgetter
from typing import Any, Generic, NamedTuple, TypeVar

from plurality_veto_cli.errors import Fault, located

Row = list[str]
Record = TypeVar("Record")
Batch = tuple[Sequence[int], list[Record]]
T = TypeVar("T")


class Parted(NamedTuple):
    """Records without the ids and timestamps that make them differ, so that they repeat."""

    keys: Sequence[Hashable]
    rows: Callable[[Sequence[Any]], list[Row]]
    """From some of the keys to rows, in which the cells that were left out are empty."""
    column: Callable[[int], list[str]]
    """Any column's cells, for all the records."""
    kind: int = 0
    """Keys can be compared only with those of the same kind."""


class Records(ABC, Generic[Record]):
    """Records come unsplit, so that one seen before costs only a look-up."""

    prefix: str
    """What comes before a record's number in a message."""
    separator = ""

    @abstractmethod
    def batches(self) -> Iterator[Batch[Record]]:
        """From the top: the records that are not empty, with their line numbers."""

    @abstractmethod
    def cells(self, records: Sequence[Record]) -> list[Row]:
        """Split records."""

    @abstractmethod
    def parted(self, records: list[Record], needed: Sequence[int], width: int) -> Parted:
        """The keys hold at least the `needed` columns, and any beyond `width`."""

    header_note = ""
    """What `with_header_mended` did."""

    @cached_property
    def empty_rows(self) -> dict[int, None]:
        """The lines passed so far that have cells, all of them empty."""
        return {}

    def with_header_mended(self, sample: list[tuple[int, Row]]) -> list[tuple[int, Row]]:
        """The first rows, for a source whose header may have been split wrongly."""
        return sample

    def rows(self, start: int = 0) -> Iterator[tuple[int, Row]]:
        """Every row from a line on, with its line."""
        for lines, batch in self.batches():
            for line, row in zip(lines, self.at(lines, batch, self.cells), strict=True):
                if line >= start:
                    yield line, row

    def column(self, index: int, start: int) -> Iterator[tuple[int, str]]:
        for line, row in self.rows(start):
            yield line, row[index].strip() if index < len(row) else ""

    def at(
        self, lines: Sequence[int], records: Sequence[Any], work: Callable[[Sequence[Any]], T]
    ) -> T:
        """Work on many records at once; on a fault, go one by one to find its line."""
        try:
            return work(records)
        except Fault as fault:
            for line, record in zip(lines, records, strict=False):
                with located(f"{self.prefix} {line}"):
                    work([record])
            raise fault.at(f"{self.prefix} {lines[0]}") from None


class SplitOnce(Records[Row]):
    """Records that several contests share. Each then looks only at its own cells."""

    def __init__(self, unsplit: Records[Any]) -> None:
        self._unsplit = unsplit
        self.prefix, self.separator = unsplit.prefix, unsplit.separator
        self.empty_rows = unsplit.empty_rows

    def batches(self) -> Iterator[Batch[Row]]:
        for lines, records in self._unsplit.batches():
            yield lines, self._unsplit.at(lines, records, self._unsplit.cells)

    def cells(self, records: Sequence[Row]) -> list[Row]:
        return list(map(list, records))

    def parted(self, records: list[Row], needed: Sequence[int], width: int) -> Parted:
        def column(index: int) -> list[str]:
            return [row[index] if index < len(row) else "" for row in records]

        def row_of(key: Sequence[str]) -> Row:
            row = [""] * width
            for index, cell in zip(needed, key, strict=False):
                row[index] = cell
            return row

        if set(map(len, records)) != {width}:  # a row's length matters too
            return Parted(list(map(tuple, records)), lambda keys: list(map(list, keys)), column, 1)
        key_of = itemgetter(*needed, needed[0])  # a cell to spare, so that it is always a tuple
        return Parted(list(map(key_of, records)), lambda keys: list(map(row_of, keys)), column)
