"""All that a caller may say about reading and counting. A certificate records all of it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.numerals import Amount
from plurality_veto_cli.profile import Listed

TABLE_LAYOUTS = ("rank-columns", "candidate-columns", "long", "one-cell")
BLT_LAYOUTS = ("id-weight", "id-only")
CHOICES = {
    "overvote": ("stop", "skip", "equal"),
    "repeat": ("keep-first", "stop"),
    "layout": TABLE_LAYOUTS + BLT_LAYOUTS,
    "decimal": ("point", "comma"),
}
TABLE_ONLY = ("columns", "id_column", "count_column", "header", "unranked", "decimal")


@dataclass(frozen=True)
class ReadOptions:
    """The reading flags, under their own names; `from_format` is `--from`."""

    overvote: str = "stop"
    max_skipped: int | None = None
    repeat: str = "keep-first"
    withdraw: Sequence[str] = ()
    alias: Mapping[str, str] = field(default_factory=dict)
    candidates: Sequence[str] = ()
    peers: bool = False
    contest: str | None = None
    from_format: str | None = None
    layout: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    sheet: str | None = None
    header: int | None = None
    columns: Sequence[str] = ()
    id_column: str | None = None
    count_column: str | None = None
    unranked: Sequence[str] = ()
    decimal: str | None = None

    def __post_init__(self) -> None:
        # The values may come from a certificate, so nothing about them is taken on trust.
        for option in fields(self):
            value = getattr(self, option.name)
            if not _is_a(value, str(option.type)):
                raise InputError(f"{option.name} cannot be {value!r}.")
            if value is not None and value not in CHOICES.get(option.name, [value]):
                allowed = ", ".join(CHOICES[option.name])
                raise InputError(f"{option.name} must be one of {allowed}, not {value!r}.")

    def recorded(self) -> dict[str, Any]:
        """The options that differ from their defaults, as JSON values."""
        default, given = ReadOptions(), {}
        for option in fields(self):
            value = getattr(self, option.name)
            if value != getattr(default, option.name) and value != []:
                given[option.name] = list(value) if isinstance(value, tuple) else value
        return given


def _is_a(value: object, annotation: str) -> bool:
    if value is None:
        return annotation.endswith("None")
    if annotation.startswith("Sequence"):
        return isinstance(value, list | tuple) and all(isinstance(item, str) for item in value)
    if annotation.startswith("Mapping"):
        return isinstance(value, dict) and _is_a([*value, *value.values()], "Sequence")
    return annotation.startswith(type(value).__name__) and (type(value) is not int or value >= 0)


class Turn(NamedTuple):
    """What a function that chooses the next voter is told."""

    round: int
    scores: Mapping[str, int]
    """Of those who still stand."""
    waiting: Set[int]
    """The numbers of the ballots that have not had their turn."""


@dataclass(frozen=True)
class RuleOptions:
    """The counting flags. None means that one was not given."""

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
