"""An audit's list, filled in with what was read from the paper, and saved in any way."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from plurality_veto_cli import names
from plurality_veto_cli.documents.paper_marks import PaperMarks, Said
from plurality_veto_cli.errors import Fault, InputError, Problems, located
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.reading import side_tables
from plurality_veto_cli.reading.sources.files import File, Source, open_file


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


def read_lists(files: Sequence[File], profile: Profile, problems: Problems) -> Lists:
    """A line that cannot be used is added to `problems`."""
    lists, marks = Lists([], []), PaperMarks(profile)
    usable = []
    for file in files:
        with problems.at(), open_file(file) as source, located(source.label):
            lists.hashes.append((source.name, source.sha256))
            for place, cells, is_too_long in _lines(source):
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
        with suppress(InputError, OSError), open_file(path) as source:
            return any(cells["ranking"] or is_too_long for _, cells, is_too_long in _lines(source))
    return False


def _lines(source: Source) -> Iterator[tuple[str, dict[str, str], bool]]:
    """The header may come below a title, and again where lists were joined."""
    header: list[str] = []
    for place, row in side_tables.rows(source.content):
        keys = [cell.strip().casefold() for cell in row]
        if "ballot" in keys and "ranking" in keys:
            header = keys
        elif header:
            cells = [*map(names.from_cell, row), *[""] * len(header)]
            yield place, dict(zip(header, cells, strict=False)), any(keys[len(header) :])
    if not header:
        raise InputError(
            f"{source.label} line 1: this is not the audit's list, which has columns headed ballot "
            "and ranking."
        )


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
