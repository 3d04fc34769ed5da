"""Reading an audit's list, once a board has filled in what it read from the paper."""

import os
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from typing import NamedTuple

from plurality_veto_cli.errors import CollectedErrors, Fault, InputError
from plurality_veto_cli.model.unread import Impact, UnreadPart
from plurality_veto_cli.reading import side_tables
from plurality_veto_cli.reading.plan import LOCATION_ROLES
from plurality_veto_cli.reading.side_tables import ColumnFinding, Section, SideTable
from plurality_veto_cli.reading.sources.files import File
from plurality_veto_cli.text import names

_REQUIRED_COLUMNS = {"ballot": ("ballot", "ranking"), "card": ("card", "contest", "ranking")}
"""The columns that a list must have, by what it numbers: a result's ballots or a folder's cards."""
_OTHER_COLUMNS = ("draw", "container", "file", "id", *LOCATION_ROLES, "place", "drawn_for", "note")
"""All else that `audit` writes, and reads back."""


class AuditListRow(NamedTuple):
    """One row of a list that was given back, with the place of that row in its file."""

    place: str
    draw: int | None
    card: int
    """Or, in the list for one result, the ballot's number."""
    cells: dict[str, str]
    """The whole line, by header."""


class AuditList(NamedTuple):
    """The rows of one list that was given back, and the parts of it that were not read."""

    label: str
    name: str
    sha256: str
    lines: list[AuditListRow]
    unread: list[UnreadPart]


def read_audit_list(
    file: File, unit: str, is_a_ranking: Callable[[str], bool], problems: CollectedErrors
) -> AuditList:
    """Read every sheet of a list of "ballot" or "card" `unit`s. Bad lines go to `problems`."""
    table = _open_list(file, _REQUIRED_COLUMNS[unit])
    known = (*_REQUIRED_COLUMNS[unit], *_OTHER_COLUMNS)
    lines = []
    for place, cells, is_too_long in _rows_by_header(table, known):
        with problems.at(place):
            if is_too_long:
                raise Fault(
                    "this row has more cells than the header. Put quotes round a ranking that has "
                    "a comma in it."
                )
            draw = None
            if cells.get("draw"):
                draw = _read_positive_number(cells["draw"], "a draw's number")
            card = _read_positive_number(cells[unit], f"a {unit}'s number")
            lines.append(AuditListRow(place, draw, card, cells))
    unread = list(_list_unread_parts(table, known, is_a_ranking))
    return AuditList(table.label, table.name, table.sha256, lines, unread)


def holds_readings(path: str) -> bool:
    """Whether a file is a list, of either kind, that a board has begun to fill in."""
    if not os.path.isfile(path):
        return False
    for unit in _REQUIRED_COLUMNS:
        with suppress(InputError, OSError):
            rows = _rows_by_header(_open_list(path, (unit, "ranking")), ["ranking"])
            if any(cells["ranking"] or is_too_long for _, cells, is_too_long in rows):
                return True
    return False


def _open_list(file: File, needed: Collection[str]) -> SideTable:
    """Read a list's file, and refuse it if no row has all the `needed` headers."""

    def is_header(row: list[str], _: list[str]) -> bool:
        return {cell.strip().casefold() for cell in row}.issuperset(needed)

    table = side_tables.read_side_table(file, is_header)
    if not any(section.header for section in table.sections):
        raise InputError(
            f"{table.label} line 1: this is not the audit's list, which has columns headed "
            f"{names.listing(needed)}."
        )
    return table


def _known_columns(section: Section, known: Collection[str]) -> dict[str, int]:
    """Return the column of each header that the list knows. Of two alike, the last holds."""
    titles = [title.casefold() for title in section.header]
    return {title: column for column, title in enumerate(titles) if title in known}


def _rows_by_header(
    table: SideTable, known: Collection[str]
) -> Iterator[tuple[str, dict[str, str], bool]]:
    """Yield each row's place, its cells by header, and whether it has cells beyond the header."""
    for section in table.sections:
        columns, width = _known_columns(section, known), len(section.header)
        if not columns:
            continue
        for index, row in enumerate(section.rows):
            cells = [*map(names.from_csv_cell, row), *[""] * width]
            by_header = {title: cells[column] for title, column in columns.items()}
            yield section.place(index), by_header, any(cells[width:])


def _list_unread_parts(
    table: SideTable, known: Collection[str], is_a_ranking: Callable[[str], bool]
) -> Iterator[UnreadPart]:
    """List the parts of the file that were not read. Any that looks like a ranking matters."""

    def could_be_a_reading(row: list[str]) -> bool:
        return any(map(side_tables.is_whole_number, row)) and any(map(is_a_ranking, row))

    def examine(section: Section, column: int, cells: list[str]) -> ColumnFinding:
        if any(map(is_a_ranking, set(cells))):
            advice = "Write all that a paper says under ranking, as in Ash > Birch."
            return ColumnFinding("it has what could be a paper's marks", Impact.WEIGH, advice)
        advice = "If it changes what a paper says, write that under ranking."
        return ColumnFinding("something is written in it", advice=advice)

    read = {
        section: _known_columns(section, known).values()
        for section in table.sections
        if section.header
    }
    return table.unread(read, could_be_a_reading, examine)


def _read_positive_number(cell: str, what: str) -> int:
    """Return a cell's whole number from 1, or raise a `Fault` that says it is not `what`."""
    number = side_tables.read_whole_number(cell, what)
    if not number:
        raise Fault(f"0 is not {what}.")
    return number
