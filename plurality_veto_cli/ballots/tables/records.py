"""What the layouts need from a CSV file or a sheet."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cached_property
from typing import Generic, TypeVar

from plurality_veto_cli.errors import Fault, InputError, located

Row = list[str]
Record = TypeVar("Record", bound=Hashable)
Batch = tuple[Sequence[int], list[Record]]
T = TypeVar("T")

SAMPLE_ROWS = 1_000
_SAMPLE_CELLS = 200_000


class Records(ABC, Generic[Record]):
    """Records come unsplit, so that one seen before costs only a look-up."""

    prefix: str
    """What comes before a record's number in a message."""
    separator: str

    @abstractmethod
    def batches(self) -> Iterator[Batch[Record]]:
        """From the top: the records that are not empty, with their line numbers."""

    @abstractmethod
    def cells(self, records: Sequence[Record]) -> list[Row]:
        """Split records."""

    def peel(self, records: Sequence[Record]) -> tuple[list[str], list[Record]] | None:
        """The first cells and the rests, if the table can part them cheaply."""
        return None

    def unpeel(self, rests: Sequence[Record]) -> Sequence[Record]:
        """Whole records again, with empty first cells."""
        return rests

    @cached_property
    def empty_rows(self) -> dict[int, None]:
        """The lines passed so far that have cells, all of them empty."""
        return {}

    @cached_property
    def sample(self) -> list[tuple[int, Row]]:
        """The first rows, trimmed, with their line numbers."""
        rows: list[tuple[int, Row]] = []
        width = 0
        for lines, records in self.batches():
            wanted = records[: SAMPLE_ROWS - len(rows)]
            for line, row in zip(lines, self.at(lines, wanted, self.cells), strict=False):
                while row and not row[-1].strip():
                    row.pop()
                rows.append((line, [cell.strip() for cell in row]))
                width = max(width, len(row))
                if len(rows) == SAMPLE_ROWS or (
                    len(rows) > 40 and len(rows) * width > _SAMPLE_CELLS
                ):
                    return rows
        return rows

    def at(
        self, lines: Sequence[int], records: Sequence[Record], work: Callable[[Sequence[Record]], T]
    ) -> T:
        """Work on many records at once; on a fault, go one by one to find its line."""
        try:
            return work(records)
        except Fault as fault:
            for line, record in zip(lines, records, strict=False):
                with located(f"{self.prefix} {line}"):
                    work([record])
            raise InputError(f"{self.prefix} {lines[0]}: {fault}") from None
