"""A column of ticks for each contest, candidate and rank."""

import re
from dataclasses import replace
from typing import NamedTuple

from plurality_veto_cli import names
from plurality_veto_cli.ballots.tables.cells import bare
from plurality_veto_cli.detect.finding import Finding
from plurality_veto_cli.detect.tables import words
from plurality_veto_cli.detect.tables.heads import Column, Contest
from plurality_veto_cli.errors import Fault
from plurality_veto_cli.options import ReadOptions

NAME = "ticks"
_CLEAR_BALLOT = r"(?i)choice[_ ]\d+[_ ]\d+:"
_RULE = r"(?i)\s*(vote for|number of \w+|rank (up to )?)\D{0,9}\d+\s*"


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
    return Box(contest, column.title, 0) if contest and len(column.head.rows) == 4 else None


def find(columns: list[Column]) -> list[Contest]:
    contests: dict[str, dict[Column, Box]] = {}
    for column in columns:
        if ("(" in column.title or ":" in column.title or column.question) and (
            box := _box(column)
        ):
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
    return len(column.head.rows) == 4 or bool(re.match(_CLEAR_BALLOT, column.title))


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
