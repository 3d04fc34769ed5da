"""The roll: who may vote. It is an id or address a line, or a table with a column of them."""

import os
import re

from plurality_veto_cli import names
from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.options import Roll
from plurality_veto_cli.reading import side_tables
from plurality_veto_cli.reading.sources.files import File, open_file
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.cells import bare, plain
from plurality_veto_cli.reading.thresholds import MOST_TITLE_ROWS

_ID = r"((voter|member|membership|student|staff|user|ballot) ?)?(id|number|no\.?|#|code)"
_ID += r"|voters?|user ?names?|logins?"
_NAME = r"members?|(full )?names?|roll"
"""These head the ids only where the table has nothing better."""


Rows = list[tuple[str, list[str]]]


def read_roll(file: File) -> Roll:
    with open_file(file) as source, located(source.label):
        rows = [
            (place, [names.from_cell(bare(cell)) for cell in row])
            for place, row in side_tables.rows(source.content)
            if not row[0].startswith("# ")
        ]
        label, sha256 = source.label, source.sha256
    columns, body = _columns(rows)
    members: dict[str, int] = {}
    size = 0
    for _, row in body:
        known_as = [voter for column in columns for voter in _voters_in(row, column)]
        if known_as:
            member = next((members[voter] for voter in known_as if voter in members), size)
            members |= dict.fromkeys(known_as, member)
            size = max(size, member + 1)
    if not size:
        raise InputError(f"{label} line 1: this roll has nobody on it.")
    return Roll(os.fspath(file), sha256, size, members)


def _voters_in(row: list[str], column: int) -> list[str]:
    """An address may have a name beside it, as in Kim <kim@example.org>."""
    cell = row[column] if column < len(row) else ""
    if "<" in cell and (addresses := re.findall(r"<([^<>\s]+@[^<>\s]+)>", cell)):
        return list(map(names.key, addresses))
    return [names.key(cell)] if cell else []


def _columns(rows: Rows) -> tuple[list[int], Rows]:
    """The columns that say who a member is, and the rows below any header."""
    width = max((_width(row) for _, row in rows), default=0)
    for index, (_, row) in enumerate(rows[:MOST_TITLE_ROWS]):
        if any("@" in cell for cell in row):
            break
        body = rows[index + 1 :]
        headed = _headed(row, _ID) + [c for c, t in enumerate(row) if _is_for_addresses(t)]
        if _width(row) == width or _width(row) > 1:
            if columns := sorted({*headed, *_of_addresses(body)}) if headed else []:
                return columns, body
            if _headed(row, _NAME):
                return _of_addresses(body) or _headed(row, _NAME)[:1], body
    if width <= 1:
        is_titled = len(rows) > 1 and [i for i, (_, r) in enumerate(rows) if "@" not in r[0]] == [0]
        return [0], rows[1:] if is_titled and " " in rows[0][1][0] else rows
    if columns := _of_addresses(rows):
        return columns, [(p, row) for p, row in rows if any("@" in cell for cell in row)]
    place = next(place for place, row in rows if _width(row) > 1)
    raise InputError(
        f"{place}: this roll has several columns, and none of ids or addresses. Head one with id "
        "or email, or put quotes round a name that has a comma in it."
    )


def _width(row: list[str]) -> int:
    return max((column for column, cell in enumerate(row, 1) if cell), default=0)


def _headed(row: list[str], pattern: str) -> list[int]:
    return [column for column, title in enumerate(row) if re.fullmatch(pattern, plain(title))]


def _is_for_addresses(title: str) -> bool:
    return plain(title) in (*words.FIELDS["e-mail"], "emails", "e mail", "mail")


def _of_addresses(rows: Rows) -> list[int]:
    """The first column that is mostly addresses. A later one may be a parent's, or a manager's."""
    for column in range(max((len(row) for _, row in rows), default=0)):
        cells = [row[column] for _, row in rows if column < len(row) and row[column]]
        if cells and 2 * sum(1 for cell in cells if "@" in cell) >= len(cells):
            return [column]
    return []
