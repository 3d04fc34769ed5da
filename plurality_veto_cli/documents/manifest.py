"""Reading a ballot manifest: the office's own count of the cards in each batch or precinct."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from plurality_veto_cli.errors import CollectedErrors, Fault, InputError
from plurality_veto_cli.model.storage import Storage
from plurality_veto_cli.model.unread import Impact, UnreadPart
from plurality_veto_cli.reading import side_tables
from plurality_veto_cli.reading.side_tables import ColumnFinding, Section, SideTable
from plurality_veto_cli.reading.sources.files import File
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.cells import normalise
from plurality_veto_cli.text import names

# Arlo's headers, Colorado's, and those of Colorado's county template; without spaces or signs.
_HEADERS = {
    "county": ("county", "countyname", "countyid"),
    "container": ("container", "storagelocation", "location"),
    "tabulator": ("tabulator", "scannerid", "deviceid"),
    "batch": ("batchname", "batchid", "batch"),
    "precinct": ("precinct", "precinctname", "precinctid"),
    "cards": ("numberofballots", "numballots", "ofballotcards", "ofballots", "ballots", "cards"),
}
_COLORADO_COLUMNS = {"county": 0, "tabulator": 1, "batch": 2, "cards": 3, "container": 4}
"""Colorado reads five columns in this order, whatever their headers."""
_HEADS_LABELS = (
    r"precinct|ward|district|county|seal|shelf|room|box|\bid\b|code|date|year|style|^(no|#)\W*$"
)
"""Under such a header, a number names something and counts nothing."""
_NOT_COUNTED = rf"\b({words.VOIDING}|not scanned|unscanned|deleted|missing|lost)\b"
_TOTAL = r"(grand |sub-? ?)?totals?"
_VOIDED_BATCHES = ColumnFinding(
    "it seems to mark some batches as not counted",
    Impact.WEIGH,
    "List only the paper that was counted.",
)

Columns = dict[str, int]
"""The column of each field."""


class ListedBatch(NamedTuple):
    """One line of a manifest: a batch or a precinct, and its number of cards."""

    place: str
    container: str
    storage: Storage
    cards: int


class Manifest(NamedTuple):
    """The batches of one manifest, and the parts of it that were not read."""

    label: str
    name: str
    sha256: str
    batches: list[ListedBatch]
    unread: list[UnreadPart]


def read_manifest(file: File, problems: CollectedErrors) -> Manifest:
    """Read the batches of every sheet. A line that cannot be used is added to `problems`."""
    table = side_tables.read_side_table(file, _is_a_header)
    columns = _find_columns(table)
    read = {section: fields.values() for section, fields in columns.items()}
    unread = list(table.unread(read, _could_be_a_batch, _examine_column))
    for section, fields in columns.items():
        unread += _remarks_on_positions(section, fields)
    batches = _read_batches(columns, problems)
    return Manifest(table.label, table.name, table.sha256, batches, unread)


def _find_columns(table: SideTable) -> dict[Section, Columns]:
    """Return the sections that list batches, each with its columns. Refuse a file with none."""
    headed = [section for section in table.sections if section.header]
    known = [section for section in headed if _columns_by_header(section.header)]
    if not headed:
        raise InputError(
            f"{table.label} line 1: this is not a manifest, which has columns headed Batch Name "
            "(or Precinct) and Number of Ballots; or a header over Colorado's five columns: "
            "county, tabulator, batch, number of ballots and location."
        )
    return {
        section: _columns_by_position(section.header) or _columns_by_header(section.header)
        for section in known or headed
    }


def _read_batches(columns: dict[Section, Columns], problems: CollectedErrors) -> list[ListedBatch]:
    """Return the batches of all the sections, and check each row of totals on the way."""
    batches: list[ListedBatch] = []
    total_starts: list[int] = []  # a total may sum from the top of any sheet, or from any total
    sheet = None
    for section, fields in columns.items():
        if section.sheet != sheet:
            sheet = section.sheet
            total_starts.append(len(batches))
        for index, row in enumerate(section.rows):
            place = section.place(index)
            with problems.at(place):
                cells = _cells_by_field(row, section, fields)
                if _is_a_total(row, cells):
                    total_starts.append(len(batches))  # even if this total proves wrong
                    _check_the_total(row, cells, batches, total_starts[:-1])
                else:
                    _add_batch(batches, place, cells)
    return batches


def _is_a_header(row: list[str], above: list[str]) -> bool:
    """Whether a row names the columns, or is the first to stand over Colorado's five."""
    is_first_or_again = not above or [cell.strip() for cell in row] == above
    return bool(_columns_by_header(row) or (is_first_or_again and _columns_by_position(row)))


def _known_headers(row: list[str]) -> Columns:
    """Return the column of each field for which a row has a known header."""
    titles = [re.sub("[^a-z]", "", cell.lower()) for cell in row]
    columns = {}
    for field, spellings in _HEADERS.items():
        if present := [title for title in spellings if title in titles]:
            columns[field] = titles.index(present[0])
    return columns


def _columns_by_header(row: list[str]) -> Columns:
    """Return the columns that a row names, if they are enough for a manifest."""
    columns = _known_headers(row)
    return columns if "cards" in columns and ("batch" in columns or "precinct" in columns) else {}


def _columns_by_position(row: list[str]) -> Columns:
    """Return Colorado's columns if a row is five headers, none of which contradicts them."""
    filled = [cell for cell in row if cell.strip()]
    if filled != row[: len(_COLORADO_COLUMNS)] or len(filled) != len(_COLORADO_COLUMNS):
        return {}
    known = _known_headers(row)
    is_another_table = _columns_by_header(row) and "county" not in known
    if is_another_table or any(map(side_tables.is_whole_number, filled)):
        return {}
    return dict(_COLORADO_COLUMNS) if known.items() <= _COLORADO_COLUMNS.items() else {}


def _remarks_on_positions(section: Section, fields: Columns) -> list[UnreadPart]:
    """Say which columns were read by position, and doubt one that seems to void a batch."""
    guessed = sorted(set(fields.values()) - set(_known_headers(section.header).values()))
    if not guessed:
        return []
    text = (
        f"{section.top}: the five columns are read by position, as in Colorado: county, tabulator, "
        "batch, number of ballots and location."
    )
    remarks = [UnreadPart(section.top, "its headers", message=text)]
    for column in guessed:
        if _voids_a_batch(section.column(column)):
            part, reason = f"{section.top}: {section.column_name(column)}", _VOIDED_BATCHES.reason
            message = f"{part} is read by position, but {reason}. {_VOIDED_BATCHES.advice}"
            remarks.append(UnreadPart(part, reason, Impact.WEIGH, message))
    return remarks


def _could_be_a_batch(row: list[str]) -> bool:
    """Whether a row has a number beside something else, as a batch has, and is no "Label: 3"."""
    filled = [cell.strip() for cell in row if cell.strip()]
    is_labelled = filled[0].endswith(":") or re.match(_TOTAL, filled[0].lower())
    return any(side_tables.is_whole_number(cell) for cell in filled[1:]) and not is_labelled


def _voids_a_batch(cells: Sequence[str]) -> bool:
    """Whether any cell has a word such as "void" or "not scanned"."""
    return any(re.search(_NOT_COUNTED, normalise(cell)) for cell in set(cells))


def _examine_column(section: Section, column: int, cells: list[str]) -> ColumnFinding:
    """Test whether a column could count more cards, or say that a batch does not count."""
    values, title = set(map(normalise, filter(None, cells))), normalise(section.title(column))
    if _voids_a_batch(cells):
        return _VOIDED_BATCHES
    has_numbers = any(side_tables.is_whole_number(value) and value != "0" for value in values)
    if has_numbers and not re.search(_HEADS_LABELS, title):
        advice = "Add any such to the number of ballots, and remove the column."
        return ColumnFinding("its numbers may count more cards", Impact.WEIGH, advice)
    if len(set(cells)) > 1 and not has_numbers:
        advice = "If it says that a batch was not counted, take that batch off the manifest."
        return ColumnFinding("its words differ from batch to batch", advice=advice)
    return ColumnFinding("it holds no number of cards, and voids no batch")


def _cells_by_field(row: list[str], section: Section, columns: Columns) -> dict[str, str]:
    """Return a row's cell for every field, with "" for one that the manifest lacks."""
    width = len(section.header)
    if "".join(row[width:]).strip():
        raise Fault("this row has more cells than the header.")
    padded = [*row, *[""] * width]
    cells = {field: names.from_csv_cell(padded[index]) for field, index in columns.items()}
    return dict.fromkeys(_HEADERS, "") | cells


def _is_a_total(row: list[str], cells: dict[str, str]) -> bool:
    """Whether a row is labelled "Total" or "Grand Total"; or "Box 1 total", and names no batch."""
    labels = [normalise(cell).rstrip(":") for cell in row if cell.strip()]
    name = normalise(cells["batch"] or cells["precinct"]).rstrip(":")
    if re.fullmatch(_TOTAL, labels[0]) or re.fullmatch(_TOTAL, name):
        return True
    return not name and any(re.search(rf"\b{_TOTAL}\b", label) for label in labels)


def _check_the_total(
    row: list[str], cells: dict[str, str], above: Sequence[ListedBatch], starts: Sequence[int]
) -> None:
    """Require a total to be the sum of the batches above it, from one of the `starts` on."""
    written = cells["cards"] or [cell for cell in row if cell.strip()][-1]
    sums = [sum(batch.cards for batch in above[start:]) for start in starts]
    total = side_tables.read_whole_number(written, "a total of ballots")
    if total not in sums:
        nearest = min(sums, key=lambda added: abs(added - total))
        raise Fault(f"this total is {total:,}, and the rows above it add up to {nearest:,}.")


def _add_batch(batches: list[ListedBatch], place: str, cells: dict[str, str]) -> None:
    """Append a row's batch to `batches`, or raise a `Fault` that says what is wrong with it."""
    if not (cells["batch"] or cells["precinct"]):
        raise Fault("this row names no batch.")
    storage = Storage(*(cells[part] for part in Storage._fields))
    cards = 0
    try:
        cards = side_tables.read_whole_number(cells["cards"], "a number of ballots")
    finally:  # a batch with a bad count is still listed, so that it gives only one error
        batches.append(ListedBatch(place, cells["container"], storage, cards))
