"""xlsx workbooks, in any table layout. ES&S cast vote records are a column per rank."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from operator import itemgetter
from typing import Any

from python_calamine import CalamineWorkbook

from plurality_veto_cli import names
from plurality_veto_cli.ballots.formats import xlsx_parts
from plurality_veto_cli.ballots.marks import WRITE_IN, Marked
from plurality_veto_cli.ballots.plan import MARKS, Plan
from plurality_veto_cli.ballots.source import Archive, Bundle
from plurality_veto_cli.ballots.tables import read_table
from plurality_veto_cli.ballots.tables.cells import MERGED
from plurality_veto_cli.ballots.tables.records import Batch, Parted, Records, Row
from plurality_veto_cli.errors import Fault

Values = list[Any]


def read(book: Bundle, marked: Marked) -> None:
    sheet = sheets(book).get(marked.plan.sheet)
    if sheet is None:
        raise Fault(f"there is no sheet {names.quoted(marked.plan.sheet)}.")
    read_table(sheet.as_planned(marked.plan), marked)


def sheets(book: Bundle) -> dict[str, "Sheet"]:
    """Those that are not empty."""
    if "sheets" not in book.memo:
        book.memo["sheets"] = _load(book)
    found: dict[str, Sheet] = book.memo["sheets"]
    return found


def _load(book: Bundle) -> dict[str, "Sheet"]:
    if not isinstance(book, Archive):
        raise Fault("this is a folder, not a workbook.")
    odd = set()
    for name in book.named(r".*\.xml"):
        with book.member(name) as part:
            if xlsx_parts.survey(part):
                odd.add(name)
    try:
        parsed = CalamineWorkbook.from_filelike(book.source.rewound())
        loaded = {name: parsed.get_sheet_by_name(name) for name in parsed.sheet_names}
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # a panic in the library is not an Exception
        raise Fault(f"this workbook cannot be read ({error}).") from None
    filled = {name: Sheet(book, name, sheet, odd) for name, sheet in loaded.items() if sheet.height}
    if not filled:
        raise Fault("this workbook is empty.")
    return filled


def _text(value: object) -> str:
    if isinstance(value, float):
        text = str(int(value)) if value.is_integer() else repr(value)
        return text + "0" if text[-4:-3] == "." else text  # 1.234 must not pass for 1,234
    return str(value)


def _texts(values: Sequence[Any]) -> list[str]:
    return [value if type(value) is str else _text(value) for value in values]


def _column_texts(values: list[Any]) -> list[str]:
    """The same, and quicker for a column of ids."""
    if set(map(type, values)) == {float} and all(map(float.is_integer, values)):
        return list(map(str, map(int, values)))
    return _texts(values)


class Sheet(Records[Values]):
    """Its columns are numbered from the first that has something in it."""

    def __init__(self, book: Bundle, title: str, sheet: Any, odd_parts: set[str]) -> None:
        self.prefix = f"{book.label} sheet {names.quoted(title)} row"
        self._book, self._title, self._sheet, self._odd = book, title, sheet, odd_parts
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
        for row, index in self.pictures if plan.pictures == "write-in" else ():
            if row >= plan.start and index in ranks:
                sheet._patches[row][index] = WRITE_IN
        # A merged id or precinct plainly holds for each of its rows; a mark or a count need not.
        counted = ranks | {column.index for column in plan.with_role("count", "weight")}
        for (top, left), (bottom, right) in self._sheet.merged_cell_ranges or ():
            for column in plan.columns if top + 1 >= plan.start else ():
                if left <= column.index + self._left <= right:
                    for row in range(top, min(bottom, self._sheet.end[0]) + 1):
                        above = _ABOVE if column.index not in counted else MERGED
                        if (row, column.index + self._left) != (top, left):
                            sheet._patches[row + 1][column.index] = above if row > top else MERGED
        return sheet

    def batches(self) -> Iterator[Batch[Values]]:
        rows, first, above = self._sheet.iter_rows(), 1, Values()
        while batch := list(islice(rows, 2_000)):
            numbers = range(first, first + len(batch))
            first += len(batch)
            for number in filter(self._patches.__contains__, numbers) if self._patches else ():
                at = number - numbers[0]
                _patch(batch[at], self._patches[number], batch[at - 1] if at else above)
            above = batch[-1]
            starts = map(itemgetter(0), batch) if all(batch) else [""]
            if all(map(str.strip, filter(str.__instancecheck__, starts))):
                yield numbers, batch
                continue
            filled = {n: row for n, row in zip(numbers, batch, strict=True) if _is_filled(row)}
            self.empty_rows.update(dict.fromkeys(n for n in numbers if n not in filled))
            yield list(filled), list(filled.values())

    def cells(self, records: Sequence[Values]) -> list[Row]:
        return list(map(_texts, records))

    def parted(self, records: list[Values], needed: Sequence[int], width: int) -> Parted:
        size = len(records[0])
        kept = [index for index in (*needed, *range(width, size)) if index < size] or [0]
        # A key has one cell to spare, so that it is a tuple even for one column.
        spread = itemgetter(*(kept.index(i) if i in kept else -1 for i in range(size)), -1)

        def rows(keys: Sequence[Any]) -> list[Row]:
            return [list(spread([*_texts(key), ""]))[:-1] for key in keys]

        def column(index: int) -> list[str]:
            if index >= size:
                return [""] * len(records)
            return _column_texts(list(map(itemgetter(index), records)))

        return Parted(list(map(itemgetter(*kept, kept[0]), records)), rows, column)


_ABOVE = object()


def _is_filled(row: Values) -> bool:
    return any(type(value) is not str or value.strip() for value in row)


def _patch(row: Values, patches: dict[int, Any], above: Values) -> None:
    for index, value in patches.items():
        if 0 <= index < len(row) and row[index] == "":
            row[index] = above[index] if value is _ABOVE else value
