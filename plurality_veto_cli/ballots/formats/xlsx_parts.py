"""What a workbook's XML says and the library does not: errors, pictures, and its true size."""

import posixpath
import re
from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element

from plurality_veto_cli import limits
from plurality_veto_cli.ballots import xml_stream
from plurality_veto_cli.ballots.source import Bundle, Source, chunks
from plurality_veto_cli.ballots.tables.cells import UNSAVED
from plurality_veto_cli.errors import Fault

Cell = tuple[int, int]
"""Row and column, from 0."""
_FILLED_CELL = rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]+)(\d{1,12})["'][^>/]*>"""
_SMALL_AREA = 2_000_000


def _column(letters: str) -> int:
    number = 0
    for letter in letters[:9].upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def _whole_tags(stream: IO[bytes]) -> Iterator[bytes]:
    rest = b""
    for chunk in chunks(stream):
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
        # One byte is found far faster than two.
        odd = odd or (b"f" in tags and bool(re.search(rb"f>(?<=[/:]f>)", tags))) or b'"e"' in tags
        odd = odd or (b"'" in tags and b"'e'" in tags)
    if not within:
        _check_area(part.rewound())
    return odd


def _outside_dimension(start: bytes, size: int) -> re.Pattern[bytes]:
    """Finds any cell beyond the size that the sheet declares, if that size is harmless."""
    found = re.search(rb'dimension ref="(?:\w+:)?([A-Z]{1,2})(\d{1,7})"', start[:5000])
    usual = b"$^"
    if found and _column(found[1].decode()) * 10 ** len(found[2]) <= max(_SMALL_AREA, size // 10):
        first, two = found[1][:1], len(found[1]) > 1
        letters = rb"[A-%s]?[A-Z]" % first if two else rb"[A-%s]" % first
        usual = rb'"(?:%s)?\d{1,%d}"' % (letters, len(found[2]))
    return re.compile(rb"r=(?!%s)(?<=\sr=)" % usual)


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
        return xml_stream.root_of(xml_stream.pieces(part), part.label)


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
        for name, id_ in sheet.items() if sheet.get("name") == title else ():
            if xml_stream.local(name) == "id" and id_ in parts:
                return parts[id_]
    raise Fault("this workbook does not say where its sheets are. Save it again.")


def pictures(book: Bundle, sheet: str) -> set[Cell]:
    """The cells in which a picture has its top left corner."""
    found = set()
    for drawing in _related(book, sheet).values():
        for anchor in _root(book, drawing) if re.search(r"drawing\d*\.xml$", drawing) else ():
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
        for chunk in chunks(part.stream):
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
