"""What a caller may say about a count. None means that it was not said."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from plurality_veto_cli.numerals import Amount
from plurality_veto_cli.profile import Listed
from plurality_veto_cli.result import Turn


@dataclass(frozen=True)
class RuleOptions:
    order: str | Listed | Sequence[int] | Callable[[Turn], int] | None = None
    seed: str | None = None
    ties: str | None = None
    tie_order: Sequence[str] | None = None
    scores: str | Mapping[str, Amount | str] | None = None
    rounds: int | str | None = None
    flow: str | None = None
    seats: int | None = None
    q: int | None = None
    start: int | str | None = None
