"""The checker. It shares the reading of ballots with the count, and nothing else.

To read it, start at `steps.check`, and go on to `whole.plurality_veto`.
"""

from dataclasses import dataclass, field
from typing import Any


@dataclass
class Verdict:
    """What `verify` found. It is true only if everything was verified."""

    verified: bool = False
    problem: str | None = None
    """The first wrong ballot or field."""
    checks: list[str] = field(default_factory=list)
    """What was found right, in order."""
    rule: str = ""
    winners: list[str] = field(default_factory=list)
    options: dict[str, Any] = field(default_factory=dict)
    """From the result. Without an election file, compare them with what was announced."""
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    """Signs that the files may have been misread, or the count not be the announced one."""
    effects: list[str] = field(default_factory=list)
    """What each reading option did to the ballots."""
    elected: list[str] = field(default_factory=list)
    undecided: list[str] = field(default_factory=list)
    """Tied winners who do not all fit, or who tie with none of the above."""
    contests: list[dict[str, Any]] = field(default_factory=list)
    """Of a published folder: each `contest`, with its own verdict."""
    drawn: list[str] = field(default_factory=list)
    """Tied winners in the order of their lots, if any were drawn."""
    not_checked: list[str] = field(default_factory=list)
    """What the files at hand could not show, and is taken on trust."""

    def __bool__(self) -> bool:
        return self.verified
