"""What the layouts need from a CSV file or a sheet."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cached_property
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

    @cached_property
    def empty_rows(self) -> dict[int, None]:
        """The lines passed so far that have cells, all of them empty."""
        return {}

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
