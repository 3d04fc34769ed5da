"""A ballot manifest: the office's own list of the cards in each batch."""

import re
from typing import NamedTuple

from plurality_veto_cli import names
from plurality_veto_cli.errors import Fault, InputError, Problems, located
from plurality_veto_cli.reading import side_tables
from plurality_veto_cli.reading.sources.files import File, open_file

# Arlo's headers, Colorado's, and those of Colorado's county template; without spaces or signs.
_HEADERS = {
    "container": ("container", "storagelocation", "location"),
    "tabulator": ("tabulator", "scannerid", "deviceid"),
    "batch": ("batchname", "batchid", "batch"),
    "cards": ("numberofballots", "numballots", "ofballotcards", "ofballots"),
}


class ListedBatch(NamedTuple):
    place: str
    container: str
    tabulator: str
    batch: str
    cards: int


class Manifest(NamedTuple):
    label: str
    name: str
    sha256: str
    batches: list[ListedBatch]


def read_manifest(file: File, problems: Problems) -> Manifest:
    """A line that cannot be used is added to `problems`."""
    columns: dict[str, int] = {}
    width = 0
    with open_file(file) as source, located(source.label):
        manifest = Manifest(source.label, source.name, source.sha256, [])
        for place, row in side_tables.rows(source.content):
            if header := _header(row):  # it may come below a title, and again on each page
                columns, width = header, len(row)
            elif columns and not _is_the_total(row, manifest.batches):
                with problems.at(place):
                    if "".join(row[width:]).strip():
                        raise Fault("this row has more cells than the header.")
                    _add(manifest, place, [*row, *[""] * width], columns)
    if not columns:
        raise InputError(
            f"{manifest.label} line 1: this is not a manifest, which has columns headed Batch Name "
            "and Number of Ballots, or BatchID and NumBallots."
        )
    return manifest


def _header(row: list[str]) -> dict[str, int]:
    """The column of each field; empty unless the row is a header."""
    titles = [re.sub("[^a-z]", "", cell.lower()) for cell in row]
    found = {}
    for field, spellings in _HEADERS.items():
        if present := [title for title in spellings if title in titles]:
            found[field] = titles.index(present[0])
    return found if "batch" in found and "cards" in found else {}


def _is_the_total(row: list[str], above: list[ListedBatch]) -> bool:
    filled = [side_tables.as_compared(cell).rstrip(":") for cell in row if cell.strip()]
    return filled[0] in ("total", "totals") and filled[1:] == [str(sum(b.cards for b in above))]


def _add(manifest: Manifest, place: str, row: list[str], columns: dict[str, int]) -> None:
    cells = {field: names.from_cell(row[index]) for field, index in columns.items()}
    if not cells["batch"]:
        raise Fault("this row names no batch.")
    where = cells.get("container", ""), cells.get("tabulator", ""), cells["batch"]
    cards = 0
    try:
        cards = side_tables.number(cells["cards"], "a number of ballots")
    finally:  # a batch with a bad count is still listed, so that it gives only one error
        manifest.batches.append(ListedBatch(place, *where, cards))
