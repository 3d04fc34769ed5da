"""What `margin` found. It is the command's JSON, and the report is made from it."""

from typing import Any

from msgspec import Struct

from plurality_veto_cli.model.audit_record import UnauditedContest


class ProvedCount(Struct):
    """The proved margin of one of a contest's counts."""

    winner: str
    at_least: int
    start_only: bool
    proofs: dict[str, dict[str, Any]]
    """For each rival: the `moment`, the winner's `score` then, and the `slack`."""


class ContestMargin(Struct, kw_only=True):
    """One contest's margin. This is the whole JSON for one result."""

    winner: str
    """Of the count that sets the margin, as are the `proofs`."""
    rule: str
    at_least: int
    """The proved margin: no change to fewer ballots can change the outcome."""
    at_most: int | None
    """The size of the smallest change found that does; None if none could be tried."""
    rival: str | None
    """One who wins or ties after that change."""
    favoured: str | None
    """The rival whom the changed ballots put first."""
    opposed: str | None
    """The winner whom they put last."""
    winners_then: list[str]
    elected_then: list[str]
    start_only: bool
    """Whether the proof can rely only on the start of the count."""
    sorting_sets_the_order: bool
    proofs: dict[str, dict[str, Any]]
    contest: str
    elected: list[str]
    margin_set_by: int
    counts: list[ProvedCount]
    read: int
    voided: int
    method: str
    """The one that `audit` would use if no flag chose another."""
    risk_limit: float
    samples: dict[str, dict[str, int]]
    """The expected sample by method, and by the share of the ballots that is wrong."""
    doubts: list[str]


class FolderMargins(Struct):
    """The margin of each contest of a published folder, or why it has none."""

    title: str
    contests: list[ContestMargin | UnauditedContest]
    doubts: list[str]
