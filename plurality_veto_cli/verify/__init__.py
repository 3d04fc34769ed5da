"""The checker. It shares the ballot readers with the count, and nothing else."""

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
    """Taken from the result on trust: compare them with what was announced."""
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    """Signs that the files may have been misread, and what could not be checked."""

    def __bool__(self) -> bool:
        return self.verified


def verify(
    result: Mapping[str, Any] | str | os.PathLike[str], *files: str | os.PathLike[str]
) -> Verdict:
    """Check a certificate (a path, or `Result.to_dict()`) against the ballot files."""
    from plurality_veto_cli.verify.steps import check

    verdict = Verdict()
    check(result, files, verdict)
    return verdict
