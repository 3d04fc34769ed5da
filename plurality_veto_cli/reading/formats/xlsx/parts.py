"""What a workbook's XML says and the library does not: errors, pictures, and its true size."""

import posixpath
import re
from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element

from plurality_veto_cli import limits
from plurality_veto_cli.errors import Fault
from plurality_veto_cli.reading.sources import xml_stream
from plurality_veto_cli.reading.sources.files import Bundle, Source, read_chunks
from plurality_veto_cli.reading.tables.cells import UNSAVED

Cell = tuple[int, int]
"""Row and column, from 0."""
_FILLED_CELL = rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]+)(\d{1,12})["'][^>/]*>"""
_ROW_OR_CELL = rb"<(?:\w+:)?(row|c)\b([^>]*)>((?:[^<]|<(?!/?(?:\w+:)?(?:row|c)\b))*)"
_ANY_REFERENCE = re.compile(rb"r=(?<=\sr=)")
"""The attribute that gives a row or a cell its place."""
_SMALL_AREA = 2_000_000
"""Cells. The library lays this many out in about 64 MB."""
_BYTES_A_CELL = 10
"""A filled cell takes over 20 bytes of XML, so an area within this is in proportion to the file."""


def _column_number(letters: str) -> int:
    """Return a column's number from its letters: 1 for A, and 27 for AA."""
    number = 0
    for letter in letters[:9].upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def _whole_tags(stream: IO[bytes]) -> Iterator[bytes]:
    """Yield XML in chunks that never end inside a tag, and refuse a cell over the limit."""
    rest = b""
    for chunk in read_chunks(stream):
        whole, sign, rest = (rest + chunk).rpartition(b"<")
        rest = sign + rest
        if len(rest) > limits.LINE:
            raise Fault(f"a cell is over the limit of {limits.LINE:,} characters (1 MB).")
        yield whole


def survey_part(part: Source) -> bool:
    """Refuse an XML part that is over the limits, and return whether it may have special cells.

    Those are errors and formulas, which `find_cells_without_values` then looks for.
    """
    stray_cell, is_within_size, has_special_cells = None, True, False
    for tags in _whole_tags(part.rewound()):
        stray_cell = stray_cell or _stray_cell_pattern(tags, part.size)
        is_within_size = is_within_size and not stray_cell.search(tags)
        has_special_cells = has_special_cells or _has_error_or_formula(tags)
    if not is_within_size:
        _check_area(part.rewound())
    return has_special_cells


def _has_error_or_formula(tags: bytes) -> bool:
    """Whether some XML may have a cell that is an error or a formula.

    Most sheets have no f and no ', and looking for those first saves 0.5 s in 250 MB of XML.
    """
    if b"f" in tags and (b"/f>" in tags or b":f>" in tags):
        return True
    return b'"e"' in tags or (b"'" in tags and b"'e'" in tags)


def _stray_cell_pattern(start: bytes, size: int) -> re.Pattern[bytes]:
    """Return a regex that finds any cell well beyond the size that a sheet declares at its start.

    If it declares none, or a harmful one, the regex finds every cell. The size is rounded up, so
    that a regex can tell it: E105929 allows columns A to E, and rows below 200,000.
    """
    match = re.search(rb'dimension ref="(?:\w+:)?([A-Z]{1,2})([1-9])(\d{0,6})"', start[:5000])
    if not match:
        return _ANY_REFERENCE
    letters, first_digit, more_digits = match[1], match[2], len(match[3])
    width = (
        _column_number(letters.decode())
        if len(letters) == 1
        else _column_number(chr(letters[0]) + "Z")
    )
    height = (int(first_digit) + 1) * 10**more_digits
    if width * height > max(_SMALL_AREA, size // _BYTES_A_CELL):
        return _ANY_REFERENCE
    column = rb"[A-%s]" % letters if len(letters) == 1 else rb"[A-%s]?[A-Z]" % letters[:1]
    row = rb"[0-%s]?\d{0,%d}" % (first_digit, more_digits)
    return re.compile(rb'r=(?!"%s%s"|"%s")(?<=\sr=)' % (column, row, row))


def _check_area(stream: IO[bytes]) -> None:
    """Refuse a sheet whose cells are spread over a huge area that is mostly empty.

    The library lays a sheet out whole, so one far-off cell could take all memory.
    """
    filled = height = 0
    columns: set[bytes] = set()
    for tags in _whole_tags(stream):
        if cells := re.findall(_FILLED_CELL, tags):
            letters, rows = zip(*cells, strict=True)
            filled += len(cells)
            columns.update(letters)
            height = max(height, *map(int, set(rows)))
    width = max((_column_number(letters.decode()) for letters in columns), default=0)
    if width * height > max(_SMALL_AREA, 100 * filled):
        raise Fault(
            f"a sheet spreads {filled:,} cells over {height:,} rows and {width:,} columns, past "
            f"the limit of {_SMALL_AREA:,} mostly empty cells. Delete the stray cells."
        )


def _parse_part(book: Bundle, name: str) -> Element:
    """Return the root of one of a workbook's small XML parts."""
    with book.member(name) as part:
        return xml_stream.parse_whole(xml_stream.read_pieces(part), part.label)


def _related_parts(book: Bundle, name: str) -> dict[str, str]:
    """Return the paths of the parts that one refers to, by the ids that it has for them."""
    folder, file_name = posixpath.split(name)
    links_part = f"{folder}/_rels/{file_name}.rels"
    links = _parse_part(book, links_part) if links_part in book.names else ()
    paths = {}
    for link in links:
        path = posixpath.normpath(posixpath.join(folder, link.get("Target", "")))
        paths[link.get("Id", "")] = path.lstrip("/")
    return {id_: path for id_, path in paths.items() if path in book.names}


def find_sheet_part(book: Bundle, title: str) -> str:
    """Return the path of the XML part that holds the sheet with this title."""
    parts = _related_parts(book, "xl/workbook.xml")
    for sheet in _parse_part(book, "xl/workbook.xml").iterfind(".//{*}sheet"):
        for name, id_ in sheet.items():
            if sheet.get("name") == title and xml_stream.local_name(name) == "id" and id_ in parts:
                return parts[id_]
    raise Fault("this workbook does not say where its sheets are. Save it again.")


def find_pictures(book: Bundle, sheet_part: str) -> set[Cell]:
    """Return the cells of a sheet in which a picture has its top left corner."""
    cells = set()
    for drawing in _related_parts(book, sheet_part).values():
        if not re.search(r"drawing\d*\.xml$", drawing):
            continue
        for anchor in _parse_part(book, drawing):
            row = anchor.findtext("{*}from/{*}row", "")
            column = anchor.findtext("{*}from/{*}col", "")
            has_corner = re.fullmatch(r"\d{1,9} \d{1,9}", f"{row} {column}")
            if has_corner and anchor.find("{*}pic") is not None:
                cells.add((int(row), int(column)))
    return cells


def find_cells_without_values(book: Bundle, sheet_part: str) -> dict[Cell, str]:
    """Return what to show for each error, such as #REF!, and each formula never worked out.

    The library shows both as empty.
    """
    shown = {}
    with book.member(sheet_part) as part:
        for cell, attributes, inner in _each_cell(part.stream):
            value = re.search(rb"<(?:\w+:)?v>([^<]+)", inner)
            if re.search(rb"""\bt=["']e["']""", attributes):
                shown[cell] = value[1].decode(errors="replace") if value else UNSAVED
            elif not value and re.search(rb"<(\w+:)?f\b", inner) and b"str" not in attributes:
                shown[cell] = UNSAVED
    return shown


def _each_cell(stream: IO[bytes]) -> Iterator[tuple[Cell, bytes, bytes]]:
    """Yield each cell of a sheet's XML, with its attributes and what is inside it.

    A row or a cell that does not give its place follows the one before it.
    """
    rest, row, column = b"", -1, -1
    for chunk in read_chunks(stream):
        whole_rows, sign, rest = (rest + chunk).rpartition(b"row>")
        for tag, attributes, inner in re.findall(_ROW_OR_CELL, whole_rows + sign):
            place = re.search(rb"""\br=["']([A-Za-z]*)(\d{1,9})""", attributes)
            if tag == b"row":
                row = int(place[2]) - 1 if place else row + 1
                column = -1
            else:
                column = _column_number(place[1].decode()) - 1 if place else column + 1
                yield (row, column), attributes, inner
