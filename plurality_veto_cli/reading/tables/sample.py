"""The rows from which a table's plan is made."""

from collections import deque
from collections.abc import Iterator, Sequence
from typing import Any

from plurality_veto_cli.options.reading import ALL_LINES
from plurality_veto_cli.reading.tables.records import NumberedRow, Records

_MOST_ROWS, _MOST_CELLS, _LEAST_ROWS = 1_000, 200_000, 40
"""A wide table gives fewer rows, so that the sample stays quick; but still some below any title."""


class Sample:
    """The first rows of a table, or those at `--header` and `--rows`, with their cells trimmed."""

    def __init__(self, records: Records[Any], header: int = 0, lines: range = ALL_LINES) -> None:
        self.records, self.lines = records, lines
        self.unit = records.prefix.rpartition(" ")[2]
        """The word "line" for a text, and "row" for a sheet."""
        self.rows: list[NumberedRow] = []
        self.is_whole = False
        """Whether it reaches the last of the `lines`."""
        top, rows_taken, width = max(header, lines.start), 0, 0
        for line, cells in self._rows_from(header, top):
            if rows_taken == _MOST_ROWS or (
                rows_taken > _LEAST_ROWS and rows_taken * width > _MOST_CELLS
            ):
                return
            row = [cell.strip() for cell in cells]
            while row and not row[-1]:
                row.pop()
            if row:  # a line may hold nothing but rare kinds of space
                self.rows.append((line, row))
            rows_taken, width = rows_taken + (line >= top), max(width, len(row))
        self.is_whole = True

    def _rows_from(self, header: int, top: int) -> Iterator[NumberedRow]:
        """Yield the rows from line `top` on, after those above it that may hold the header."""
        first: list[tuple[int, Any]] = []
        last: deque[tuple[int, Any]] = deque(maxlen=_MOST_ROWS)
        for lines, records in self.records.between(0, top):
            for line, record in zip(lines, records, strict=True):
                is_first = line >= header and len(first) < _LEAST_ROWS
                (first if is_first else last).append((line, record))
        yield from self.records.split(sorted([*first, *last]))
        yield from self.records.rows(top, self.lines.stop)

    def place(self, line: int) -> str:
        """Return the words that name a line in a message."""
        return f"{self.records.prefix} {line}"

    def rows_with_new_values(self, indices: Sequence[int]) -> dict[int, list[NumberedRow]]:
        """Return, for each column, the rows below the sample in which each value first comes.

        This takes a pass over the table. It keeps a column's first 1,000 values, and no more.
        """
        rows_by_value: dict[int, dict[str, NumberedRow]] = {index: {} for index in indices}
        if rows_by_value and not self.is_whole:
            for line, row in self.records.rows(self.rows[-1][0] + 1, self.lines.stop):
                for index, rows in rows_by_value.items():
                    if index < len(row) and row[index] not in rows and len(rows) < _MOST_ROWS:
                        rows[row[index]] = line, [cell.strip() for cell in row]
        return {index: list(rows.values()) for index, rows in rows_by_value.items()}
