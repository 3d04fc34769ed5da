"""The whole ranking in one cell: `Cedar;Ash;Birch;` as Microsoft Forms has it, or `A > B = C`."""

import re
from collections.abc import Iterable

from plurality_veto_cli import names
from plurality_veto_cli.ballots import ranking_text
from plurality_veto_cli.ballots.marks import Mark, Pattern
from plurality_veto_cli.ballots.tables import words
from plurality_veto_cli.ballots.tables.body import Body
from plurality_veto_cli.ballots.tables.heads import Column, Plan
from plurality_veto_cli.ballots.tables.name_cells import NameCells
from plurality_veto_cli.ballots.tables.records import Row
from plurality_veto_cli.errors import Fault

NAME = "one-cell"
TITLE = "the ranking in one cell"
HEADERS = ("ranking", "rankings", "ballot", "preferences", "order", "choices", "vote", "ranks")


def separator(column: Column, sure: bool = False) -> str | None:
    """What stands between the names, if the column holds lists. `sure` takes one list as proof."""
    values = column.values
    for sign, listed in (
        (";", r";$"),
        (">", r"\s>\s|^[^<]*\w>"),
        (";", ";"),
        (",", ","),
        ("|", r"\|"),
    ):
        lists = sum(bool(re.search(listed, value)) for value in values)
        if lists and (sure or (sign == ">" and 4 * lists >= len(values))):
            return sign
        if 2 * lists > len(values) and (listed == ";$" or _names_move(values, sign)):
            return sign
    return None


def _names_move(values: list[str], sign: str) -> bool:
    """In rankings most names come at several places; in "Ash, Jr." they do not."""
    places: dict[str, set[int]] = {}
    for value in values:
        for place, name in enumerate(value.split(sign)):
            places.setdefault(names.key(name), set()).add(place)
    return 2 * sum(len(found) > 1 for found in places.values()) > len(places)


def _is_header(column: Column, sign: str) -> bool:
    """A ballot at the top of a file with no header has a list, or a name from the lists below."""
    below = {names.key(name) for value in column.values for name in re.split(rf"[={sign}]", value)}
    return below.isdisjoint(map(names.key, re.split(rf"[={sign}]", column.title)))


def find(columns: list[Column]) -> list[Plan]:
    plans = []
    for column in columns:
        title = words.plain(column.title)
        if title in HEADERS and column.values and not column.holds_ranks:
            plans.append(Plan(NAME, "", [column]))
        elif title and not words.is_metadata(title) and (sign := separator(column)):
            question = len(column.head.columns) > 1 or re.search("rank|prefer|order|choice", title)
            if question and _is_header(column, sign):
                plans.append(Plan(NAME, column.name, [column]))
    return plans


def read(body: Body) -> None:
    if len(body.plan.columns) != 1:
        raise Fault("the one-cell layout reads one column. Name it with --columns.")
    column, cells = body.plan.columns[0], NameCells(body)
    sign = separator(column, sure=True) or ">"
    body.marked.read_as["between names"] = sign
    if sign == "," and not _names_move(column.values, sign):
        body.marked.notes.append(
            f"{body.marked.label}: commas in {names.quoted(column.name)} are read as parting "
            "names. If each cell is one name, give --layout rank-columns."
        )

    def mark(tier: list[str]) -> Mark:
        if len(tier) == 1:
            return cells[tier[0]]
        return body.marked.mark(*map(names.from_cell, tier), equal=True)

    def understand(rows: list[Row]) -> Iterable[Pattern]:
        for row in rows:
            cell = row[column.index]
            if re.match(r"\s*\d+\s*(\*|x\s)", cell):
                raise Fault("this ranking starts with a count. Give counts a column of their own.")
            yield tuple(map(mark, ranking_text.tiers(cell, sign)))

    body.add_ballots(understand)
