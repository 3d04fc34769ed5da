"""A row per ballot and rank: ballot id, rank, choice."""

from collections.abc import Sequence

from plurality_veto_cli.ballots.tables.cells import plain
from plurality_veto_cli.detect.finding import Finding
from plurality_veto_cli.detect.tables.heads import Column, Contest
from plurality_veto_cli.options import ReadOptions

NAME = "long"
_RANK = ("rank", "ranking", "preference", "position", "vote rank", "rank number", "choice", "order")
_CHOICE = ("choice", "candidate", "candidate name", "option", "selection", "vote", "name")


def _titled(columns: list[Column], titles: Sequence[str]) -> list[Column]:
    plains = [plain(column.title) for column in columns]
    return [c for title in titles for c, its in zip(columns, plains, strict=True) if its == title]


def find(columns: list[Column]) -> list[Contest]:
    ranks = [column for column in _titled(columns, _RANK) if column.holds_ranks]
    choices = [column for column in _titled(columns, _CHOICE) if column not in ranks[:1]]
    choices.sort(key=ranks.__contains__)  # candidates may be numbers, but names are likelier
    evidence = "one column is headed as the rank, over numbers, and one as the choice"
    return [Contest(NAME, "", [ranks[0], choices[0]], evidence)] if ranks and choices else []


def complete(found: Finding, contest: Contest, options: ReadOptions) -> None:
    """The two columns, and the id, are all that this layout needs."""
