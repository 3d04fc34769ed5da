"""A ballot manifest: the office's own list of the cards in each batch."""

import re
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from plurality_veto_cli import names
from plurality_veto_cli.errors import Fault, InputError, Problems
from plurality_veto_cli.model.unread import Could, Unread
from plurality_veto_cli.reading import side_tables
from plurality_veto_cli.reading.side_tables import Examined, Section
from plurality_veto_cli.reading.sources.files import File
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.cells import plain

# Arlo's headers, Colorado's, and those of Colorado's county template; without spaces or signs.
_HEADERS = {
    "container": ("container", "storagelocation", "location"),
    "tabulator": ("tabulator", "scannerid", "deviceid"),
    "batch": ("batchname", "batchid", "batch"),
    "cards": ("numberofballots", "numballots", "ofballotcards", "ofballots"),
}
_LABEL = (
    r"precinct|ward|district|county|seal|shelf|room|box|\bid\b|code|date|year|style|^(no|#)\W*$"
)
"""Under such a header, a number names something and counts nothing."""
_NOT_COUNTED = rf"\b({words.VOIDING}|not scanned|unscanned|deleted|missing|lost)\b"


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
    unread: list[Unread]


def read_manifest(file: File, problems: Problems) -> Manifest:
    """Read the batches of every sheet. A line that cannot be used is added to `problems`."""
    table = side_tables.read_side_table(file, lambda row, _: bool(_header(row)))
    columns = {section: _header(section.header) for section in table.sections if section.header}
    if not columns:
        raise InputError(
            f"{table.label} line 1: this is not a manifest, which has columns headed Batch Name "
            "and Number of Ballots, or BatchID and NumBallots."
        )
    read = {section: fields.values() for section, fields in columns.items()}
    unread = list(table.unread(read, _could_be_a_batch, _examine))
    manifest = Manifest(table.label, table.name, table.sha256, [], unread)
    first_of_sheet: dict[str, int] = {}
    for section, fields in columns.items():
        first = first_of_sheet.setdefault(section.sheet, len(manifest.batches))
        width = len(section.header)
        for index, row in enumerate(section.rows):
            if not _is_the_total(row, islice(manifest.batches, first, None)):
                with problems.at(place := section.place(index)):
                    if "".join(row[width:]).strip():
                        raise Fault("this row has more cells than the header.")
                    _add(manifest, place, [*row, *[""] * width], fields)
    return manifest


def _could_be_a_batch(row: list[str]) -> bool:
    """Whether a row has a number beside something else, as a batch has, and is no "Label: 3"."""
    filled = [cell.strip() for cell in row if cell.strip()]
    is_labelled = filled[0].endswith(":") or filled[0].lower().startswith("total")
    return any(side_tables.is_whole_number(cell) for cell in filled[1:]) and not is_labelled


def _examine(section: Section, column: int, cells: list[str]) -> Examined:
    """Test whether a column could count more cards, or say that a batch does not count."""
    values, title = set(map(plain, filter(None, cells))), plain(section.title(column))
    if any(re.search(_NOT_COUNTED, value) for value in values):
        reason = "it seems to mark some batches as not counted"
        return Examined(reason, Could.WEIGH, "List only the paper that was counted.")
    has_numbers = any(side_tables.is_whole_number(value) and value != "0" for value in values)
    if has_numbers and not re.search(_LABEL, title):
        advice = "Add any such to the number of ballots, and remove the column."
        return Examined("its numbers may count more cards", Could.WEIGH, advice)
    if len(set(cells)) > 1 and not has_numbers:
        advice = "If it says that a batch was not counted, take that batch off the manifest."
        return Examined("its words differ from batch to batch", advice=advice)
    return Examined("it holds no number of cards, and voids no batch")


def _header(row: list[str]) -> dict[str, int]:
    """The column of each field; empty unless the row is a header."""
    titles = [re.sub("[^a-z]", "", cell.lower()) for cell in row]
    found = {}
    for field, spellings in _HEADERS.items():
        if present := [title for title in spellings if title in titles]:
            found[field] = titles.index(present[0])
    return found if "batch" in found and "cards" in found else {}


def _is_the_total(row: list[str], above: Iterable[ListedBatch]) -> bool:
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
