"""xlsx workbooks, in any table layout. ES&S cast vote records are a column per rank."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property
from io import BytesIO
from itertools import compress, islice
from operator import itemgetter
from typing import IO, Any

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.reading.ballots.marks import WRITE_IN
from plurality_veto_cli.reading.formats.xlsx import parts as xlsx_parts
from plurality_veto_cli.reading.plan import MARKS, Plan
from plurality_veto_cli.reading.sources.files import Archive, Bundle
from plurality_veto_cli.reading.tables.cells import MERGED
from plurality_veto_cli.reading.tables.records import Batch, Parted, Records, Row
from plurality_veto_cli.text import names

Values = list[Any]

_BATCH = 2_000
_ABOVE = object()
"""In place of a cell's value: that of the cell above."""


def sheets(book: Bundle) -> dict[str, "Sheet"]:
    """Those that are not empty."""
    return book.memo.of("sheets", lambda: _load(book))


def _load(book: Bundle) -> dict[str, "Sheet"]:
    if not isinstance(book, Archive):
        raise Fault("this is a folder, not a workbook.")
    odd = set()
    for name in book.named(r".*\.xml"):
        with book.member(name) as part:
            if xlsx_parts.survey(part):
                odd.add(name)
    loaded = _parsed(book.source.rewound())
    filled = {name: Sheet(book, name, sheet, odd) for name, sheet in loaded.items() if sheet.height}
    if not filled:
        raise Fault("this workbook is empty.")
    return filled


@contextmanager
def _in_the_library() -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        # A panic in the library is not an Exception, and its class cannot be imported.
        is_failure = isinstance(error, Exception) or type(error).__name__ == "PanicException"
        if isinstance(error, MemoryError) or not is_failure:
            raise
        raise Fault(f"this workbook cannot be read ({error}). Save it as CSV.") from None


def _parsed(stream: IO[bytes]) -> dict[str, Any]:
    from python_calamine import CalamineWorkbook

    with _in_the_library():
        parsed = CalamineWorkbook.from_filelike(stream)
        return {name: parsed.get_sheet_by_name(name) for name in parsed.sheet_names}


def _without_styles(book: Bundle) -> dict[str, Any]:
    """The same sheets, in which a date or a duration is the plain number that it is kept as."""
    import zipfile

    with zipfile.ZipFile(copy := BytesIO(), "w") as archive:
        for name in (*book.names, *book.hidden):
            with book.member(name) as part:
                if not name.endswith("styles.xml"):
                    archive.writestr(name, part.stream.read())
    return _parsed(BytesIO(copy.getvalue()))


def _text(value: object) -> str:
    if isinstance(value, float):
        text = str(int(value)) if value.is_integer() else repr(value)
        return text + "0" if text[-4:-3] == "." else text  # 1.234 must not pass for 1,234
    return str(value)


def _texts(values: Sequence[Any]) -> list[str]:
    return [value if type(value) is str else _text(value) for value in values]


class Sheet(Records[Values]):
    """Its columns are numbered from the first that has something in it."""

    def __init__(self, book: Bundle, title: str, sheet: Any, odd_parts: set[str]) -> None:
        self.prefix = f"{book.label} sheet {names.quoted(title)} row"
        self._book, self._title, self._sheet = book, title, sheet
        self._left: int = sheet.start[1]
        self.height: int = sheet.height
        self._patches: dict[int, dict[int, Any]] = defaultdict(dict)
        """By row number and column: what to show in place of an empty cell."""
        if odd_parts and self._part in odd_parts:
            for (row, column), text in xlsx_parts.without_values(book, self._part).items():
                self._patches[row + 1][column - self._left] = text

    @cached_property
    def _part(self) -> str:
        return xlsx_parts.sheet_part(self._book, self._title)

    @cached_property
    def pictures(self) -> set[tuple[int, int]]:
        """By row number and column."""
        drawn = any("drawing" in name for name in self._book.names)
        found = xlsx_parts.pictures(self._book, self._part) if drawn else ()
        return {(row + 1, column - self._left) for row, column in found}

    def as_planned(self, plan: Plan) -> "Sheet":
        """With the write-ins and the merged cells below the header filled in."""
        sheet = Sheet(self._book, self._title, self._sheet, set())
        for row, patches in self._patches.items():
            sheet._patches[row] |= patches
        ranks = {column.index for column in plan.with_role(MARKS)}
        if plan.pictures == "write-in":
            for row, index in self.pictures:
                if row >= plan.start and index in ranks:
                    sheet._patches[row][index] = WRITE_IN
        for first, last in self._sheet.merged_cell_ranges or ():
            if first[0] + 1 >= plan.start:
                sheet._fill_merged(plan, first, last)
        return sheet

    def _fill_merged(self, plan: Plan, first: xlsx_parts.Cell, last: xlsx_parts.Cell) -> None:
        """A merged id or precinct plainly holds for each of its rows; a mark or count need not."""
        (top, left), (bottom, right) = first, last
        for column in plan.columns:
            if not left <= column.index + self._left <= right:
                continue
            is_counted = column.role in (MARKS, "count", "weight")
            for row in range(top, min(bottom, self._sheet.end[0]) + 1):
                if (row, column.index + self._left) != first:
                    filling = MERGED if is_counted or row == top else _ABOVE
                    self._patches[row + 1][column.index] = filling

    def _values(self) -> Iterator[list[Values]]:
        """A number too large for the date that it is styled as stops the library at its row."""
        done = 0
        batch: list[Values] = []
        with suppress(Fault), _in_the_library():
            rows = self._sheet.iter_rows()
            while True:
                batch.extend(islice(rows, _BATCH))  # this keeps the rows before an error
                if not batch:
                    return
                done += len(batch)
                yield batch
                batch = []
        done += len(batch)
        yield batch
        unstyled = self._book.memo.of("unstyled", lambda: _without_styles(self._book))
        with _in_the_library():
            rows = islice(unstyled[self._title].iter_rows(), done, None)
            while batch := list(islice(rows, _BATCH)):
                yield batch

    def batches(self) -> Iterator[Batch[Values]]:
        above: Values = []
        first = 1
        for batch in self._values():
            lines = list(range(first, first + len(batch)))
            first += len(batch)
            if self._patches:
                for line, row in zip(lines, batch, strict=True):
                    _patch(row, self._patches.get(line, {}), above)
                    above = row
            yield self._without_empty_rows(lines, batch)

    def _without_empty_rows(self, lines: list[int], batch: list[Values]) -> Batch[Values]:
        first_cells = {row[0] if row else "" for row in batch}
        if all(map(_is_filled, first_cells)):
            return lines, batch
        filled = [any(map(_is_filled, row)) for row in batch]
        for line, is_filled in zip(lines, filled, strict=True):
            if not is_filled:
                self.empty_lines[line] = True
        return list(compress(lines, filled)), list(compress(batch, filled))

    def cells(self, records: Sequence[Values]) -> list[Row]:
        return list(map(_texts, records))

    def parted(self, records: list[Values], needed: Sequence[int], width: int) -> Parted:
        size = len(records[0])
        kept = [index for index in (*needed, *range(width, size)) if index < size] or [0]

        def row_of(key: Sequence[Any]) -> Row:
            row = [""] * size
            for index, text in zip(kept, _texts(key), strict=False):
                row[index] = text
            return row

        def column(index: int) -> list[str]:
            return _texts([record[index] if index < size else "" for record in records])

        # Given one index, itemgetter would return the bare cell and not a tuple.
        key_of = itemgetter(*kept) if len(kept) > 1 else itemgetter(kept[0], kept[0])
        return Parted(list(map(key_of, records)), lambda keys: list(map(row_of, keys)), column)


def _is_filled(value: object) -> bool:
    return not isinstance(value, str) or bool(value.strip())


def _patch(row: Values, patches: dict[int, Any], above: Values) -> None:
    for index, value in patches.items():
        if 0 <= index < len(row) and row[index] == "":
            row[index] = above[index] if value is _ABOVE else value
