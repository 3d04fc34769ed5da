"""xlsx workbooks, in any table layout. ES&S cast vote records are a column per rank."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import IO, Any

from python_calamine import CalamineWorkbook

from plurality_veto_cli import limits, names
from plurality_veto_cli.ballots.marks import Marked
from plurality_veto_cli.ballots.source import Folder, Source, chunks
from plurality_veto_cli.ballots.tables import has_ballots, read_table
from plurality_veto_cli.ballots.tables.records import Batch, Records, Row
from plurality_veto_cli.errors import Fault, located

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]+)(\d{1,12})["'][^>/]*>""")
_SMALL_AREA = 2_000_000


def read(source: Source | Folder, marked: Marked) -> None:
    if isinstance(source, Folder):
        raise Fault("this is a folder, not a workbook.")
    with source.archive() as archive:
        for member in archive.namelist():
            if member.lower().endswith(".xml"):
                with archive.open(member) as stream:
                    _check_area(stream)
    sheets = _sheets(source)
    if (wanted := marked.options.sheet) is not None:
        with located(f"{source.label}: --sheet"):
            found = [list(sheets)[names.Lookup(list(sheets), "sheet")(wanted)]]
    else:
        found = list(sheets)
        if len(found) > 1:
            found = [name for name in found if has_ballots(sheets[name], marked.options)] or found
    if len(found) != 1:
        raise Fault(
            f"{len(found)} sheets could hold the ballots. Choose one with --sheet NAME: "
            f"{names.listing(map(names.quoted, found), last='or')}."
        )
    if others := [names.quoted(name) for name in sheets if name != found[0]]:
        marked.notes.append(f"{source.label}: sheets not read: {names.listing(others)}.")
    marked.read_as["sheet"] = found[0]
    read_table(sheets[found[0]], marked)


def _check_area(stream: IO[bytes]) -> None:
    """The library lays a sheet out whole, so one far-off cell could take all memory."""
    filled = height = 0
    columns: set[bytes] = set()
    rest = b""
    for chunk in chunks(stream):
        whole, sign, rest = (rest + chunk).rpartition(b"<")
        rest = sign + rest
        if len(rest) > limits.LINE:
            raise Fault(f"a cell is over the limit of {limits.LINE:,} characters (1 MB).")
        if cells := _FILLED_CELL.findall(whole):
            letters, rows = zip(*cells, strict=True)
            filled += len(cells)
            columns.update(letters)
            height = max(height, *map(int, set(rows)))
    width = 0
    for letter in max(columns, key=lambda name: (len(name), name.upper()), default=b"")[:9].upper():
        width = 26 * width + letter - ord("A") + 1
    if width * height > max(_SMALL_AREA, 100 * filled):
        raise Fault(
            f"a sheet spreads {filled:,} cells over {height:,} rows and {width:,} columns, past "
            f"the limit of {_SMALL_AREA:,} mostly empty cells. Delete the stray cells."
        )


def _sheets(source: Source) -> dict[str, "Sheet"]:
    try:
        book = CalamineWorkbook.from_filelike(source.rewound())
        sheets = {name: book.get_sheet_by_name(name) for name in book.sheet_names}
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # a panic in the library is not an Exception
        raise Fault(f"this workbook cannot be read ({error}).") from None
    filled = {
        name: Sheet(f"{source.label} sheet {names.quoted(name)} row", sheet)
        for name, sheet in sheets.items()
        if sheet.height
    }
    if not filled:
        raise Fault("this workbook is empty.")
    return filled


def _text(value: object) -> str:
    if isinstance(value, float):
        text = str(int(value)) if value.is_integer() else repr(value)
        return text + "0" if text[-4:-3] == "." else text  # 1.234 must not pass for 1,234
    return str(value)


class Sheet(Records[tuple[str, ...]]):
    separator = ""

    def __init__(self, prefix: str, sheet: Any) -> None:
        self.prefix, self._sheet = prefix, sheet

    def batches(self) -> Iterator[Batch[tuple[str, ...]]]:
        rows = enumerate(self._sheet.iter_rows(), 1)
        while batch := list(islice(rows, 5_000)):
            numbers, records = [], []
            for number, row in batch:
                record = tuple([cell if type(cell) is str else _text(cell) for cell in row])
                if "".join(record).strip():
                    numbers.append(number)
                    records.append(record)
                else:
                    self.empty_rows.setdefault(number)
            yield numbers, records

    def cells(self, records: Sequence[tuple[str, ...]]) -> list[Row]:
        return list(map(list, records))
