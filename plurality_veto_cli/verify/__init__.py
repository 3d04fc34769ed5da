"""The checker. It shares the reading of ballots with the count, and nothing else.

To read it, start at `steps.check`, and go on to `whole.plurality_veto`.
"""

import os
from collections.abc import Mapping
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
    """Signs that the files may have been misread, and what could not be checked."""
    effects: list[str] = field(default_factory=list)
    """What each reading option did to the ballots."""

    def __bool__(self) -> bool:
        return self.verified


def verify(
    result: Mapping[str, Any] | str | os.PathLike[str],
    *files: str | os.PathLike[str],
    election: str | os.PathLike[str] | None = None,
    seed: str | None = None,
) -> Verdict:
    """Check a certificate (a path, or `Result.to_dict()`) against the ballot files.

    With `election` (a path) or `seed`, the result must have been counted as they say.
    """
    from plurality_veto_cli.verify.steps import check

    return check(result, files, election, seed).verdict
