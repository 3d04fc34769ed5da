"""The whole ranking in one cell: `Cedar;Ash;Birch;` as Microsoft Forms has it, or `A > B = C`."""

import re
from dataclasses import replace

from plurality_veto_cli import names
from plurality_veto_cli.errors import Fault
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.reading import ranking_text
from plurality_veto_cli.reading.finding import BETWEEN, Finding
from plurality_veto_cli.reading.marks import Mark, Pattern
from plurality_veto_cli.reading.ranking_text import LIST
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.body import Body
from plurality_veto_cli.reading.tables.cells import NameCells, plain
from plurality_veto_cli.reading.tables.heads import Column, Contest
from plurality_veto_cli.reading.tables.records import Row

NAME = "one-cell"
_LISTS = ((";", ";$"), (">", r"\s>\s|^[^<]*\w>"), (";", ";"), (",", ","), ("|", r"\|"))
"""Each sign between names, with what shows it in a cell. The surest come first."""
_RANKINGS = 0.25
"""Hardly anything but a ranking has > in so many of its cells. The rest may rank one name."""
HEADERS = ("ranking", "rankings", "ballot", "preferences", "order", "choices", "vote", "ranks")


def separator(column: Column, sure: bool = False) -> str | None:
    """What stands between the names, if the column holds lists. `sure` takes one list as proof."""
    values, together = column.values, "".join(set(column.values))
    if "," in together and all(re.fullmatch(r"""(?s)(\[|\{|\(['"]).*[])}]""", v) for v in values):
        return LIST
    if 2 * sum("\n" in value for value in values) > len(values) and _names_move(values, "\n"):
        return "\n"
    for sign, shows_a_list in _LISTS:
        if sign not in together:
            continue
        lists = sum(bool(re.search(shows_a_list, value)) for value in values)
        if lists and (sure or (sign == ">" and lists >= _RANKINGS * len(values))):
            return sign
        if 2 * lists > len(values) and (shows_a_list == ";$" or _names_move(values, sign)):
            return sign
    is_headed = plain(column.title) in HEADERS
    return " " if sure and is_headed and _names_move(values, " ") else None


def _names_move(values: list[str], sign: str) -> bool:
    """In rankings most names come at several places; in "Ash, Jr." they do not."""
    places: dict[str, set[int]] = {}
    for value in values:
        for place, name in enumerate(value.split(sign)):
            places.setdefault(names.key(name), set()).add(place)
    return 2 * sum(len(found) > 1 for found in places.values()) > len(places)


def _is_header(column: Column, sign: str) -> bool:
    """A ballot at the top of a file with no header has a list, or a name from the lists below."""
    signs = f"[={re.escape(sign)}]"
    below = {names.key(name) for value in column.values for name in re.split(signs, value)}
    return below.isdisjoint(map(names.key, re.split(signs, column.title)))


def find(columns: list[Column]) -> list[Contest]:
    contests = []
    for column in columns:
        title = plain(column.title)
        if (
            title in HEADERS
            and column.values
            and (not column.holds_ranks or separator(column, True) == ">")
        ):
            contests.append(Contest(NAME, "", [column], f'a column is headed "{title}"'))
        elif title and not words.is_metadata(title) and (sign := separator(column)):
            question = len(column.head.columns) > 1 or re.search("rank|prefer|order|choice", title)
            if question and _is_header(column, sign):
                between = BETWEEN.get(sign, f'"{sign}"')
                evidence = f"a column's cells list names with {between} between them"
                contests.append(Contest(NAME, column.name, [column], evidence))
    return contests


def complete(found: Finding, contest: Contest, options: ReadOptions) -> None:
    column = contest.columns[0]
    sign = separator(column, sure=True) or ">"
    lists = [[part.strip() for part in value.split(sign)] for value in column.values]
    if sign == "," and options.layout is None and any(map(_ranks_by_box, lists)):
        raise Fault(
            f"each cell under {names.quoted(column.name)} has a rank number for each box on the "
            "paper, and no candidate is named. Give each box a column, headed with its candidate."
        )
    if sign == "," and not _names_move(column.values, sign) and not found.guessed:
        found.notes.append(
            f"commas in {names.quoted(column.name)} are read as parting names. If each cell is "
            "one name, give --layout rank-columns."
        )
    found.plan = replace(found.plan, between=sign)


def _ranks_by_box(parts: list[str]) -> bool:
    """Numbers with a gap among them, as against a list of candidates' numbers."""
    numbers = all(part.isdigit() for part in parts if part)
    return numbers and "" in ",".join(parts).rstrip(",").split(",") and any(parts)


def read(body: Body) -> None:
    if len(body.columns) != 1 or not body.plan.between:
        raise Fault("the one-cell layout reads one column. Name it with --columns.")
    index, cells = body.columns[0].index, NameCells(body.marked, body.records.separator)

    def mark(tier: list[str]) -> Mark:
        if len(tier) == 1:
            return cells[tier[0]]
        return body.marked.mark(*map(names.from_cell, tier), equal=True)

    def understand(row: Row) -> Pattern:
        if re.match(r"\s*\d+\s*(\*|x\s)", row[index]):
            raise Fault("this ranking starts with a count. Give counts a column of their own.")
        return tuple(map(mark, ranking_text.tiers(row[index], body.plan.between)))

    body.each_row_is_a_ballot(understand)
