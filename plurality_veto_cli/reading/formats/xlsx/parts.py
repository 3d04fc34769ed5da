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
_ANY_REFERENCE = re.compile(rb"r=(?<=\sr=)")
"""The attribute that gives a row or a cell its place."""
_SMALL_AREA = 2_000_000
"""Cells. The library lays this many out in about 64 MB."""
_BYTES_A_CELL = 10
"""A filled cell takes over 20 bytes of XML, so an area within this is in proportion to the file."""


def _column(letters: str) -> int:
    number = 0
    for letter in letters[:9].upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def _whole_tags(stream: IO[bytes]) -> Iterator[bytes]:
    rest = b""
    for chunk in read_chunks(stream):
        whole, sign, rest = (rest + chunk).rpartition(b"<")
        rest = sign + rest
        if len(rest) > limits.LINE:
            raise Fault(f"a cell is over the limit of {limits.LINE:,} characters (1 MB).")
        yield whole


def survey(part: Source) -> bool:
    """Apply the limits to a part, and say whether it may have errors or formulas in it."""
    strays, odd, within = None, False, True
    for tags in _whole_tags(part.rewound()):
        strays = strays or _outside_dimension(tags, part.size)
        within = within and not strays.search(tags)
        odd = odd or _has_error_or_formula(tags)
    if not within:
        _check_area(part.rewound())
    return odd


def _has_error_or_formula(tags: bytes) -> bool:
    """Looking for one byte is twenty times as fast as for three, and most sheets lack f and '."""
    if b"f" in tags and (b"/f>" in tags or b":f>" in tags):
        return True
    return b'"e"' in tags or (b"'" in tags and b"'e'" in tags)


def _outside_dimension(start: bytes, size: int) -> re.Pattern[bytes]:
    """Finds any cell well beyond the size that the sheet declares, if that size is harmless.

    The size is rounded up, so that a pattern can tell it: E105929 allows columns A to E, and rows
    below 200,000.
    """
    found = re.search(rb'dimension ref="(?:\w+:)?([A-Z]{1,2})([1-9])(\d{0,6})"', start[:5000])
    if not found:
        return _ANY_REFERENCE
    letters, first_digit, more_digits = found[1], found[2], len(found[3])
    width = _column(letters.decode()) if len(letters) == 1 else _column(chr(letters[0]) + "Z")
    height = (int(first_digit) + 1) * 10**more_digits
    if width * height > max(_SMALL_AREA, size // _BYTES_A_CELL):
        return _ANY_REFERENCE
    column = rb"[A-%s]" % letters if len(letters) == 1 else rb"[A-%s]?[A-Z]" % letters[:1]
    row = rb"[0-%s]?\d{0,%d}" % (first_digit, more_digits)
    return re.compile(rb'r=(?!"%s%s"|"%s")(?<=\sr=)' % (column, row, row))


def _check_area(stream: IO[bytes]) -> None:
    """The library lays a sheet out whole, so one far-off cell could take all memory."""
    filled = height = 0
    columns: set[bytes] = set()
    for tags in _whole_tags(stream):
        if cells := re.findall(_FILLED_CELL, tags):
            letters, rows = zip(*cells, strict=True)
            filled += len(cells)
            columns.update(letters)
            height = max(height, *map(int, set(rows)))
    width = max((_column(letters.decode()) for letters in columns), default=0)
    if width * height > max(_SMALL_AREA, 100 * filled):
        raise Fault(
            f"a sheet spreads {filled:,} cells over {height:,} rows and {width:,} columns, past "
            f"the limit of {_SMALL_AREA:,} mostly empty cells. Delete the stray cells."
        )


def _root(book: Bundle, name: str) -> Element:
    with book.member(name) as part:
        return xml_stream.parse_whole(xml_stream.read_pieces(part), part.label)


def _related(book: Bundle, name: str) -> dict[str, str]:
    """The parts that one refers to, by the ids that it has for them."""
    folder, own = posixpath.split(name)
    listing = f"{folder}/_rels/{own}.rels"
    links = _root(book, listing) if listing in book.names else ()
    paths = {link.get("Id", ""): posixpath.join(folder, link.get("Target", "")) for link in links}
    found = {id_: posixpath.normpath(path).lstrip("/") for id_, path in paths.items()}
    return {id_: path for id_, path in found.items() if path in book.names}


def sheet_part(book: Bundle, title: str) -> str:
    parts = _related(book, "xl/workbook.xml")
    for sheet in _root(book, "xl/workbook.xml").iterfind(".//{*}sheet"):
        for name, id_ in sheet.items():
            if sheet.get("name") == title and xml_stream.local_name(name) == "id" and id_ in parts:
                return parts[id_]
    raise Fault("this workbook does not say where its sheets are. Save it again.")


def pictures(book: Bundle, sheet: str) -> set[Cell]:
    """The cells in which a picture has its top left corner."""
    found = set()
    for drawing in _related(book, sheet).values():
        if not re.search(r"drawing\d*\.xml$", drawing):
            continue
        for anchor in _root(book, drawing):
            corner = [anchor.findtext(f"{{*}}from/{{*}}{tag}", "") for tag in ("row", "col")]
            if anchor.find("{*}pic") is not None and re.fullmatch(
                r"\d{1,9} \d{1,9}", " ".join(corner)
            ):
                found.add((int(corner[0]), int(corner[1])))
    return found


def without_values(book: Bundle, sheet: str) -> dict[Cell, str]:
    """Errors such as #REF!, and formulas never worked out. The library shows both as empty."""
    found = {}
    with book.member(sheet) as part:
        rest, row, column = b"", -1, -1
        for chunk in read_chunks(part.stream):
            whole, sign, rest = (rest + chunk).rpartition(b"row>")
            for tag, attributes, inner in re.findall(_ROW_OR_CELL, whole + sign):
                place = re.search(rb"""\br=["']([A-Za-z]*)(\d{1,9})""", attributes)
                if tag == b"row":
                    row, column = int(place[2]) - 1 if place else row + 1, -1
                    continue
                column = _column(place[1].decode()) - 1 if place else column + 1
                value = re.search(rb"<(?:\w+:)?v>([^<]+)", inner)
                if re.search(rb"""\bt=["']e["']""", attributes):
                    found[row, column] = value[1].decode(errors="replace") if value else UNSAVED
                elif not value and re.search(rb"<(\w+:)?f\b", inner) and b"str" not in attributes:
                    found[row, column] = UNSAVED
    return found


_ROW_OR_CELL = rb"<(?:\w+:)?(row|c)\b([^>]*)>((?:[^<]|<(?!/?(?:\w+:)?(?:row|c)\b))*)"
