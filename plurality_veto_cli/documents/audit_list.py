"""An audit's list, filled in with what was read from the paper, and saved in any way."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from plurality_veto_cli import names
from plurality_veto_cli.documents.paper_marks import PaperMarks, Said
from plurality_veto_cli.errors import Fault, InputError, Problems
from plurality_veto_cli.model.unread import Could, Unread
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.reading import side_tables
from plurality_veto_cli.reading.plan import PAPER
from plurality_veto_cli.reading.side_tables import Examined, Section, SideTable
from plurality_veto_cli.reading.sources.files import File


class PaperReading(NamedTuple):
    place: str
    draw: int | None
    ballot: int
    cells: dict[str, str]
    """The whole line, by header."""
    said: Said | None
    """None where the ranking has not been filled in."""


class Lists(NamedTuple):
    readings: list[PaperReading]
    hashes: list[tuple[str, str]]
    """Each file's name and SHA-256."""
    unread: list[Unread]


_COLUMNS = ("draw", "ballot", "ranking", "container", "file", "id", *PAPER)
"""All that `audit` writes, and reads back."""


def read_lists(files: Sequence[File], profile: Profile, problems: Problems) -> Lists:
    """Read every sheet of the lists. A line that cannot be used is added to `problems`."""
    lists, marks = Lists([], [], []), PaperMarks(profile)
    usable = []
    for file in files:
        with problems.at():
            table = _open_list(file)
            lists.hashes.append((table.name, table.sha256))
            lists.unread.extend(_unread(table, marks))
            for place, cells, is_too_long in _lines(table):
                with problems.at(place):
                    lists.readings.append(_reading(place, cells, is_too_long))
                    if cells["ranking"]:
                        marks.add(cells["ranking"])
                        usable.append(len(lists.readings) - 1)
    for index, said in zip(usable, marks.cleaned(), strict=True):
        lists.readings[index] = lists.readings[index]._replace(said=said)
    return lists


def holds_readings(path: str) -> bool:
    """Whether a file is a list that a board has begun to fill in."""
    if os.path.isfile(path):
        with suppress(InputError, OSError):
            lines = _lines(_open_list(path))
            return any(cells["ranking"] or is_too_long for _, cells, is_too_long in lines)
    return False


def _open_list(file: File) -> SideTable:
    def is_header(row: list[str], _: list[str]) -> bool:
        return {"ballot", "ranking"} <= {cell.strip().casefold() for cell in row}

    table = side_tables.read_side_table(file, is_header)
    if not any(section.header for section in table.sections):
        raise InputError(
            f"{table.label} line 1: this is not the audit's list, which has columns headed ballot "
            "and ranking."
        )
    return table


def _columns(section: Section) -> dict[str, int]:
    """Return the column of each header that the list knows. Of two alike, the last holds."""
    titles = [title.casefold() for title in section.header]
    return {title: column for column, title in enumerate(titles) if title in _COLUMNS}


def _lines(table: SideTable) -> Iterator[tuple[str, dict[str, str], bool]]:
    """Yield each row's place, its cells by header, and whether it has cells beyond the header."""
    for section in table.sections:
        columns, width = _columns(section), len(section.header)
        for index, row in enumerate(section.rows if columns else ()):
            cells = [*map(names.from_cell, row), *[""] * width]
            by_header = {title: cells[column] for title, column in columns.items()}
            yield section.place(index), by_header, any(cells[width:])


def _unread(table: SideTable, marks: PaperMarks) -> Iterator[Unread]:
    """List what was left. It could matter wherever it reads as a paper's ranking."""

    def could_be_a_reading(row: list[str]) -> bool:
        return any(map(side_tables.is_whole_number, row)) and any(map(marks.is_a_ranking, row))

    def examine(section: Section, column: int, cells: list[str]) -> Examined:
        if any(map(marks.is_a_ranking, set(cells))):
            advice = "Write all that a paper says under ranking, as in Ash > Birch."
            return Examined("it has what could be a paper's marks", Could.WEIGH, advice)
        advice = "If it changes what a paper says, write that under ranking."
        return Examined("something is written in it", advice=advice)

    read = {section: _columns(section).values() for section in table.sections if section.header}
    return table.unread(read, could_be_a_reading, examine)


def _reading(place: str, cells: dict[str, str], is_too_long: bool) -> PaperReading:
    if is_too_long:
        raise Fault(
            "this row has more cells than the header. Put quotes round a ranking that has a comma "
            "in it."
        )
    draw = _from_one(cells["draw"], "a draw's number") if cells.get("draw") else None
    return PaperReading(place, draw, _from_one(cells["ballot"], "a ballot's number"), cells, None)


def _from_one(cell: str, what: str) -> int:
    number = side_tables.number(cell, what)
    if not number:
        raise Fault(f"0 is not {what}.")
    return number
