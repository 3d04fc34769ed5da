"""A column of ticks for each candidate and rank, as Clear Ballot and Dominion write them."""

import re
from dataclasses import replace
from functools import lru_cache
from itertools import compress
from operator import itemgetter
from typing import NamedTuple

from plurality_veto_cli import names
from plurality_veto_cli.errors import Fault
from plurality_veto_cli.model.unread import Could, Unread
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.reading.finding import Finding
from plurality_veto_cli.reading.marks import (
    NOT_VOTABLE,
    OVERVOTE,
    REDACTED,
    UNREADABLE,
    Mark,
    Marked,
    Pattern,
)
from plurality_veto_cli.reading.plan import STATUS
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.body import Body
from plurality_veto_cli.reading.tables.cells import bare, require_value
from plurality_veto_cli.reading.tables.heads import Column, Contest
from plurality_veto_cli.reading.tables.records import Row

NAME = "ticks"
_CLEAR_BALLOT = r"(?i)choice[_ ]\d+[_ ]\d+:"
_RULE = r"(?i)\s*(vote for|number of \w+|rank (up to )?)\D{0,9}\d+\s*"
_TICK = r"([01])(?:\.0+)?(?: ?\(\d+ ?%\))?"  # Dominion may add how dark the mark was


_SEATS = r"(?i)number of (?:positions|winners)\D{0,3}(\d{1,3})"


_STATUSES = ("", "-1", "0", "1", "2")


class Box(NamedTuple):
    contest: str
    name: str
    rank: int
    """0 where the contest has no ranks."""


def _clear_ballot(title: str) -> Box | None:
    """Choice_1_1:contest:rank:rule:name:party. The rank may be in the contest, or lack a rule."""
    fields = title.split(":")[1:]
    rule = next((i for i, field in enumerate(fields) if i and re.fullmatch(_RULE, field)), None)
    if rule is None:
        ranks = [i for i, field in enumerate(fields) if i and field.strip().isdigit()]
        before, after = (fields[: ranks[0] + 1], fields[ranks[0] + 1 :]) if ranks else (fields, [])
    else:
        before, after = fields[:rule], fields[rule + 1 :]
    name = ":".join(after[:-1] or after).strip()
    if before[1:] and (rank := re.fullmatch(r"(?i)\s*(?:rank ?)?(\d{1,9})\s*", before[-1])):
        return Box(":".join(before[:-1]), name, int(rank[1]))
    rank_number, contest = (words.ranks_in_header(":".join(before)) or [(0, ":".join(before))])[0]
    return Box(contest, name, rank_number) if name else None


def _box(column: Column) -> Box | None:
    if re.match(_CLEAR_BALLOT, column.title):
        return _clear_ballot(column.title)
    stacked = len(column.head.rows) > 1
    contest = (column.question or "") if stacked else ""
    contest = re.sub(r"(?i)\s*\((number of positions|vote for)\s*=[^()]*\)$", "", contest)
    if found := re.fullmatch(r"(?s)(.*\S)\s*\((\d{1,3})\)", column.title):
        return Box(contest, found[1], int(found[2]))
    return Box(contest, column.title, 0) if contest and _is_dominion(column) else None


def find(columns: list[Column]) -> list[Contest]:
    contests: dict[str, dict[Column, Box]] = {}
    for column in columns:
        if box := _box(column):
            contests.setdefault(names.tidy(box.contest), {})[column] = box
    found = []
    for title, boxes in contests.items():
        ranks = {box.rank for box in boxes.values()}
        # With no vendor's header, "Ash (1)" over ranks could be a candidate and his number.
        again = len({box.name for box in boxes.values()}) < len(boxes) and _only_ticks([*boxes])
        if 0 not in ranks and 1 in ranks and (again or _from_vendor(next(iter(boxes)))):
            evidence = "each column is headed with a candidate and a rank, over 0 and 1"
            found.append(Contest(NAME, title, list(boxes), evidence))
    if not found and any(_from_vendor(column) for boxes in contests.values() for column in boxes):
        raise Fault(
            "these are ticks, but no contest here has ranks. Export the cast vote records of a "
            "ranked contest."
        )
    return found


def _from_vendor(column: Column) -> bool:
    return _is_dominion(column) or bool(re.match(_CLEAR_BALLOT, column.title))


def _is_dominion(column: Column) -> bool:
    """Only its header has four rows."""
    return len(column.head.rows) == 4


def _only_ticks(columns: list[Column]) -> bool:
    return all({bare(cell) for cell in set(column.written)} <= {"", "0", "1"} for column in columns)


def complete(found: Finding, contest: Contest, options: ReadOptions) -> None:
    columns, seen = [], dict[tuple[str, int], int]()
    for column, entry in zip(contest.columns, found.plan.columns, strict=True):
        box = _box(column)
        if not (box and box.rank and box.name):
            raise Fault(f"{names.quoted(column.name)} is not headed with a candidate and a rank.")
        # Namesakes stay apart, but write-in lines are one candidate however many there are.
        copy = seen[box.name, box.rank] = seen.get((box.name, box.rank), 0) + 1
        name = box.name if copy == 1 or "write" in box.name.lower() else f"{box.name} ({copy})"
        columns.append(replace(entry, title="", name=name, rank=box.rank))
    # Where an unticked box is 0, a row of empty cells is a ballot that lacks the contest.
    zeros = _from_vendor(contest.columns[0]) or any("0" in c.written for c in contest.columns)
    found.plan = replace(found.plan, columns=columns, empty_is_absent=zeros)
    # A box headed "undervote" is the scanner's own. Any other word over a box is a candidate.
    boxed = {names.key(column.name) for column in columns if "vote" not in column.name.lower()}
    found.plan = replace(found.plan, no_mark=[w for w in found.plan.no_mark if w not in boxed])
    first = contest.columns[0]
    seats = re.search(_SEATS, f"{first.question} {first.title}")
    if seats and int(seats[1]) > 1:
        found.plan = replace(found.plan, seats=int(seats[1]))


class _Ticks(dict[str, int | str]):
    """From a cell to 0 or 1; or to "" if it is empty, and "*" if it is redacted."""

    def __missing__(self, cell: str) -> int | str:
        text = bare(cell.strip()).lower()
        require_value(text.upper())
        if found := re.fullmatch(_TICK, text):
            self[cell] = int(found[1])
        elif not text or not text.strip("*") or "redacted" in text:
            self[cell] = "*" if text else ""
        else:
            shown = names.quoted(names.discreet(cell))
            raise Fault(f"{shown} is no tick, which is 1 or 0. If it is a total, remove the row.")
        return self[cell]


def read(body: Body) -> None:
    marked, ticks = body.marked, _Ticks()
    if not all(column.rank for column in body.columns):
        raise Fault("each column of ticks needs a rank.")
    written = dict.fromkeys(column.name for column in body.columns)
    meant = {name: marked.word(name) or marked.declare(name) for name in written}
    boxes = [(column.rank, meant[column.name]) for column in body.columns]
    indices = [column.index for column in body.columns]
    pick = itemgetter(*indices, indices[0])  # always a tuple, even for one column
    body.least_cells = max(indices) + 1

    @lru_cache(maxsize=20_000)
    def pattern(cells: tuple[str, ...]) -> Pattern | None:
        states = list(map(ticks.__getitem__, cells))
        if "*" in states:
            return (REDACTED,)
        if states.count("") == len(states) and body.plan.empty_is_absent:
            return None
        ranks: dict[int, list[str | Mark]] = {}
        for rank, name in compress(boxes, states):
            ranks.setdefault(rank, []).append(name)
        for rank, named in ranks.items():
            if len(named) > 1 and len(set(named)) == 1:  # two write-in lines, under one label
                ranks[rank] = [OVERVOTE]
        return marked.by_rank(ranks)

    statuses = [column.index for column in body.plan.with_role(*STATUS)]

    def understand(row: Row) -> Pattern | None:
        marks = pattern(pick(row))
        if marks is not None and len(statuses) == len(STATUS):
            status, remade = (bare(row[index].strip()) for index in statuses)
            if status not in _STATUSES and _odd_status(marked) not in marked.unread:
                marked.unread.append(_odd_status(marked))
            return _as_status_allows(marks, status, remade)
        return marks

    body.each_row_is_a_ballot(understand, may_be_absent=True)


def _as_status_allows(marks: Pattern, status: str, remade: str) -> Pattern:
    """Clear Ballot: 0 is a card as scanned, and -1 one that the scanner could not read."""
    if status == "-1" and remade != "1":
        return (UNREADABLE,)
    return (NOT_VOTABLE,) if status in ("1", "2") else marks


def _odd_status(marked: Marked) -> Unread:
    reason = "some rows have a value other than Clear Ballot's -1, 0, 1 and 2"
    message = f'{marked.label}: under "Status", {reason}. They are counted.'
    return Unread('column "Status"', reason, Could.WEIGH, message)
