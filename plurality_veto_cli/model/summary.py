"""A published folder's summary.json, and the names of what else is in the folder."""

from typing import Any

from msgspec import Struct

FORMAT = 1
SUMMARY, ELECTION, PAGE = "summary.json", "election.yaml", "index.html"
BALLOTS, RESULT = "ballots.csv", "result.json"
CHECKERS = ("check.py", "check.html")


class Hashed(Struct, forbid_unknown_fields=True):
    name: str
    sha256: str


class Accounting(Struct, forbid_unknown_fields=True):
    read: int
    counted: int
    set_aside: dict[str, int]


class PublishedContest(Struct, forbid_unknown_fields=True, omit_defaults=True):
    contest: str
    folder: str | None
    """None where no ballot ranks anyone."""
    winners: list[str]
    elected: list[str]
    undecided: list[str]
    ballots: Accounting
    doubts: list[str]
    options: dict[str, Any]
    """Those under which the originals were read."""
    turnout: int | None
    """How many of those on the roll sent a ballot."""
    turnout_weight: dict[str, int | str] | None = None
    """Under `--roll-weight`: the weight of those who `voted`, and of the whole `roll`."""
    drawn: list[str] = []
    """Tied winners in the order of their lots, if any were drawn."""


class FolderSummary(Struct, forbid_unknown_fields=True):
    format: int
    title: str
    inputs: list[Hashed]
    contests: list[PublishedContest]
    files: dict[str, str]
    """The SHA-256 of every other file in the folder, by its path."""
