"""Count ranked ballots by Plurality Veto, and check the result. See docs/python.md.

Only the names in `__all__` are public.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.options import Turn
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.result import Result
from plurality_veto_cli.verify import Verdict, verify

__version__ = "1.0.0"
__all__ = ["InputError", "Profile", "Result", "Turn", "Verdict", "read", "tabulate", "verify"]


def read(*files: str | os.PathLike[str], **options: Any) -> Profile:
    """Read files as one election. The options are the reading flags: `overvote="skip"`."""
    from plurality_veto_cli.options import ReadOptions
    from plurality_veto_cli.reading import read_files

    return read_files(files, ReadOptions(**options))


def tabulate(
    profile: Profile,
    rule: str = "plurality-veto",
    *,
    order: str | Sequence[int] | Callable[[Turn], int] | None = None,
    seed: str | int | None = None,
    ties: str | None = None,
    tie_order: Sequence[str] | None = None,
    scores: str | Mapping[str, int | Fraction | str] | None = None,
    rounds: int | str | None = None,
    flow: str | None = None,
    seats: int | None = None,
    q: int | None = None,
    start: int | str | None = None,
) -> Result:
    """Count an election. The options are the flags of `plurality-veto tabulate`.

    `order` may also be a list of ballot numbers, or a function that is given each `Turn` and
    returns the number of the ballot that goes next.
    """
    from plurality_veto_cli.counting import count
    from plurality_veto_cli.options import RuleOptions

    seed = None if seed is None else str(seed)
    options = RuleOptions(order, seed, ties, tie_order, scores, rounds, flow, seats, q, start)
    return count(profile, rule, options)
