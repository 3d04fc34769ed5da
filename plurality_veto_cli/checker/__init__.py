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
    elected: list[str] = field(default_factory=list)
    undecided: list[str] = field(default_factory=list)
    """Tied winners who do not all fit, or who tie with none of the above."""
    contests: list[dict[str, Any]] = field(default_factory=list)
    """Of a published folder: each `contest`, with its own verdict."""
    drawn: list[str] = field(default_factory=list)
    """Tied winners in the order of their lots, if any were drawn."""

    def __bool__(self) -> bool:
        return self.verified


def verify(
    result: Mapping[str, Any] | str | os.PathLike[str],
    *files: str | os.PathLike[str],
    election: str | os.PathLike[str] | None = None,
    seed: str | None = None,
    roll: str | os.PathLike[str] | None = None,
) -> Verdict:
    """Check a certificate (a path, or `Result.to_dict()`) or a published folder.

    With `election` (a path) or `seed`, the result must have been counted as they say.
    """
    from plurality_veto_cli import arguments
    from plurality_veto_cli.checker.steps import ObserverInputs, check

    arguments.require("result", result, Mapping, str, os.PathLike)
    arguments.require("election", election, str, os.PathLike, type(None))
    arguments.require("roll", roll, str, os.PathLike, type(None))
    paths, observer = (
        arguments.paths("files", files),
        ObserverInputs(election, arguments.seed(seed), roll),
    )
    if not isinstance(result, Mapping) and os.path.isdir(result):
        from plurality_veto_cli.checker.folder import check_folder

        return check_folder(os.fspath(result), paths, observer)
    return check(result, paths, observer).verdict
