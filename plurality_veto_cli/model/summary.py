"""A published folder's summary.json, and the names of what else is in the folder."""

from typing import Any

from msgspec import Struct

FORMAT = 1
"""The version of summary.json's layout."""
FIRST_EDITION = 1
"""The edition of a summary that records none."""

SUMMARY, ELECTION, PAGE = "summary.json", "election.yaml", "index.html"
BALLOTS, RESULT = "ballots.csv", "result.json"
CHECKERS = CHECKER_SCRIPT, CHECKER_PAGE = "check.py", "check.html"


class HashedFile(Struct):
    """A file's name and its SHA-256 hash."""

    name: str
    sha256: str


class Accounting(Struct):
    """How many ballots were read, how many counted, and how many set aside for each reason."""

    read: int
    counted: int
    set_aside: dict[str, int]


class PublishedContest(Struct, omit_defaults=True):
    """One contest's line in the summary: its outcome, and all that is public of its originals."""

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
    withdrawn: list[str] = []
    marks_discarded: int = 0
    """Counted ballots on which some mark was discarded."""
    seats_in_file: int = 1
    """How many seats the original files name."""


class FolderSummary(Struct, kw_only=True, omit_defaults=True):
    """A folder's summary.json. Its pages are built from this, the ballots and the results alone."""

    format: int
    edition: int = FIRST_EDITION
    """Of the pages and the stand-alone checkers."""
    title: str
    statement: str = ""
    program_url: str = ""
    """Where the program can be had, if its package names a place."""
    inputs: list[HashedFile]
    """The original files. Empty under `--hide-inputs`."""
    contests: list[PublishedContest]
    contests_left_out: int = 0
    """How many other contests the original files hold."""
    files: dict[str, str]
    """The SHA-256 of every other file in the folder, by its path."""
