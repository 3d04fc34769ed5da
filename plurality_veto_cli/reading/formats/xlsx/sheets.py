"""The sheets of an xlsx workbook as records of a table, read through python-calamine."""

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
from plurality_veto_cli.reading.formats.xlsx import parts
from plurality_veto_cli.reading.plan import MARKS, Plan
from plurality_veto_cli.reading.sources.files import Archive, Bundle
from plurality_veto_cli.reading.tables.cells import MERGED
from plurality_veto_cli.reading.tables.records import Batch, KeyedRecords, Records, Row
from plurality_veto_cli.text import names

Values = list[Any]
"""A row as the library gives it: text, numbers, dates and so on."""

_BATCH_ROWS = 2_000
_ABOVE = object()
"""In place of a cell's value: that of the cell above."""


def load_sheets(book: Bundle) -> dict[str, "Sheet"]:
    """Return a workbook's sheets that are not empty, by title. They are loaded only once."""
    return book.memo.get_or_compute("sheets", lambda: _load_sheets(book))


def _load_sheets(book: Bundle) -> dict[str, "Sheet"]:
    """Check a workbook against the limits, and then load its sheets that are not empty."""
    if not isinstance(book, Archive):
        raise Fault("this is a folder, not a workbook.")
    special_parts = set()
    for name in book.named(r".*\.xml"):
        with book.member(name) as part:
            if parts.survey_part(part):
                special_parts.add(name)
    loaded = _parse_workbook(book.source.rewound())
    filled = {
        title: Sheet(book, title, sheet, special_parts)
        for title, sheet in loaded.items()
        if sheet.height
    }
    if not filled:
        raise Fault("this workbook is empty.")
    return filled


@contextmanager
def _reporting_library_failure() -> Iterator[None]:
    """Turn any failure of the library inside the block, a panic too, into a `Fault`."""
    try:
        yield
    except BaseException as error:
        # A panic in the library is not an Exception, and its class cannot be imported.
        is_failure = isinstance(error, Exception) or type(error).__name__ == "PanicException"
        if isinstance(error, MemoryError) or not is_failure:
            raise
        raise Fault(f"this workbook cannot be read ({error}). Save it as CSV.") from None


def _parse_workbook(stream: IO[bytes]) -> dict[str, Any]:
    """Return the library's sheets for a workbook, by title."""
    from python_calamine import CalamineWorkbook

    with _reporting_library_failure():
        workbook = CalamineWorkbook.from_filelike(stream)
        return {title: _get_sheet(workbook, title) for title in workbook.sheet_names}


def _get_sheet(workbook: Any, title: str) -> Any:
    """Return one of the library's sheets, with its merged cells if its format has any."""
    from python_calamine import CalamineError

    try:
        return workbook.get_sheet_by_name(title, load_merged_cells=True)
    except (TypeError, CalamineError):
        # Before 0.12 there is no such argument, and they are always loaded. From 0.12 it is an
        # error for an .ods file, which `--from xlsx` can bring here. Any other error comes again.
        return workbook.get_sheet_by_name(title)


def _merged_ranges(sheet: Any) -> Sequence[tuple[parts.Cell, parts.Cell]]:
    """Return the first and last cell of each merged range; none where the library cannot tell."""
    from python_calamine import CalamineError

    try:
        return sheet.merged_cell_ranges or ()
    except CalamineError:  # for an .ods file, from 0.12; earlier versions give None
        return ()


def _parse_without_styles(book: Bundle) -> dict[str, Any]:
    """Return the library's sheets with no styles, so that a date is the number it is kept as."""
    import zipfile

    with zipfile.ZipFile(copy := BytesIO(), "w") as archive:
        for name in (*book.names, *book.hidden):
            with book.member(name) as part:
                if not name.endswith("styles.xml"):
                    archive.writestr(name, part.stream.read())
    return _parse_workbook(BytesIO(copy.getvalue()))


def _value_as_text(value: object) -> str:
    """Return a cell's value as text. A whole number has no decimal point."""
    if isinstance(value, float):
        text = str(int(value)) if value.is_integer() else repr(value)
        return text + "0" if text[-4:-3] == "." else text  # 1.234 must not pass for 1,234
    return str(value)


def _values_as_texts(values: Sequence[Any]) -> list[str]:
    """Return cells' values as text."""
    return [value if type(value) is str else _value_as_text(value) for value in values]


class Sheet(Records[Values]):
    """The rows of one sheet. Its columns are numbered from the first that has something in it.

    `special_parts` are the XML parts of the workbook that may have errors or formulas in them.
    """

    def __init__(self, book: Bundle, title: str, sheet: Any, special_parts: set[str]) -> None:
        self.prefix = f"{book.label} sheet {names.quoted(title)} row"
        self._book, self._title, self._sheet = book, title, sheet
        self._left: int = sheet.start[1]
        """The number of empty columns on its left."""
        self.height: int = sheet.height
        self._patches: dict[int, dict[int, Any]] = defaultdict(dict)
        """By row number and column: what to show in place of an empty cell."""
        if special_parts and self._part in special_parts:
            shown = parts.find_cells_without_values(book, self._part)
            for (row, column), text in shown.items():
                self._patches[row + 1][column - self._left] = text

    @cached_property
    def _part(self) -> str:
        """The path of its XML in the workbook."""
        return parts.find_sheet_part(self._book, self._title)

    @cached_property
    def pictures(self) -> set[tuple[int, int]]:
        """The cells that have a picture over them, each as its row number and its column."""
        has_drawings = any("drawing" in name for name in self._book.names)
        cells = parts.find_pictures(self._book, self._part) if has_drawings else ()
        return {(row + 1, column - self._left) for row, column in cells}

    def as_planned(self, plan: Plan) -> "Sheet":
        """Return a copy with the write-ins and the merged cells below the header filled in."""
        sheet = Sheet(self._book, self._title, self._sheet, set())
        for row, patches in self._patches.items():
            sheet._patches[row] |= patches
        ranks = {column.index for column in plan.with_role(MARKS)}
        if plan.pictures == "write-in":
            for row, index in self.pictures:
                if row >= plan.start and index in ranks:
                    sheet._patches[row][index] = WRITE_IN
        for first, last in _merged_ranges(self._sheet):
            top_row_number = first[0] + 1
            if top_row_number >= plan.start:
                sheet._fill_merged(plan, first, last)
        return sheet

    def _fill_merged(self, plan: Plan, first: parts.Cell, last: parts.Cell) -> None:
        """Patch the planned cells of one merged range, all but its first.

        A merged id or precinct plainly holds for each of its rows. A mark or a count need not, so
        it is shown as `MERGED`.
        """
        (top, left), (bottom, right) = first, last
        for column in plan.columns:
            if not left <= column.index + self._left <= right:
                continue
            is_counted = column.role in (MARKS, "count", "weight")
            for row in range(top, min(bottom, self._sheet.end[0]) + 1):
                if (row, column.index + self._left) != first:
                    filling = MERGED if is_counted or row == top else _ABOVE
                    self._patches[row + 1][column.index] = filling

    def _read_values(self) -> Iterator[list[Values]]:
        """Yield the rows in batches, as the library gives them.

        A number too large for the date that it is styled as stops the library at its row. The
        rest then come from a copy of the workbook that has no styles.
        """
        rows_done = 0
        batch: list[Values] = []
        with suppress(Fault), _reporting_library_failure():
            rows = self._sheet.iter_rows()
            while True:
                batch.extend(islice(rows, _BATCH_ROWS))  # this keeps the rows before an error
                if not batch:
                    return
                rows_done += len(batch)
                yield batch
                batch = []
        rows_done += len(batch)
        yield batch
        unstyled = self._book.memo.get_or_compute(
            "unstyled", lambda: _parse_without_styles(self._book)
        )
        with _reporting_library_failure():
            rows = islice(unstyled[self._title].iter_rows(), rows_done, None)
            while batch := list(islice(rows, _BATCH_ROWS)):
                yield batch

    def batches(self) -> Iterator[Batch[Values]]:
        """Yield the rows that are not empty, patched, in batches with their row numbers."""
        above: Values = []
        first = 1
        for batch in self._read_values():
            lines = list(range(first, first + len(batch)))
            first += len(batch)
            if self._patches:
                for line, row in zip(lines, batch, strict=True):
                    _apply_patches(row, self._patches.get(line, {}), above)
                    above = row
            yield self._without_empty_rows(lines, batch)

    def _without_empty_rows(self, lines: list[int], batch: list[Values]) -> Batch[Values]:
        """Return a batch less its empty rows, which are noted in `empty_lines`."""
        first_cells = {row[0] if row else "" for row in batch}
        if all(map(_is_filled, first_cells)):  # then no other cell need be looked at
            return lines, batch
        filled = [any(map(_is_filled, row)) for row in batch]
        for line, is_filled in zip(lines, filled, strict=True):
            if not is_filled:
                self.empty_lines[line] = True
        return list(compress(lines, filled)), list(compress(batch, filled))

    def cells(self, records: Sequence[Values]) -> list[Row]:
        """Return the rows with every value as text."""
        return list(map(_values_as_texts, records))

    def keyed(self, records: list[Values], needed: Sequence[int], width: int) -> KeyedRecords:
        """Return the rows keyed by their values in the `needed` columns, and any beyond `width`."""
        size = len(records[0])
        kept = [index for index in (*needed, *range(width, size)) if index < size] or [0]

        def row_of(key: Sequence[Any]) -> Row:
            row = [""] * size
            for index, text in zip(kept, _values_as_texts(key), strict=False):
                row[index] = text
            return row

        def column(index: int) -> list[str]:
            return _values_as_texts([record[index] if index < size else "" for record in records])

        # Given one index, itemgetter would return the bare cell and not a tuple.
        key_of = itemgetter(*kept) if len(kept) > 1 else itemgetter(kept[0], kept[0])
        return KeyedRecords(
            list(map(key_of, records)), lambda keys: list(map(row_of, keys)), column
        )


def _is_filled(value: object) -> bool:
    """Whether a value is anything but blank text."""
    return not isinstance(value, str) or bool(value.strip())


def _apply_patches(row: Values, patches: dict[int, Any], above: Values) -> None:
    """Fill a row's empty cells from its patches, in place. `above` is the row before it."""
    for index, value in patches.items():
        if 0 <= index < len(row) and row[index] == "":
            row[index] = above[index] if value is _ABOVE else value
