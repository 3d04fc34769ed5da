"""All that a caller may say about reading and counting. A certificate records all of it."""

from __future__ import annotations

import shlex
from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from plurality_veto_cli import names, shapes
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.numerals import Amount
from plurality_veto_cli.profile import Listed

TABLE_LAYOUTS = ("rank-columns", "candidate-columns", "long", "one-cell", "ticks")
BLT_LAYOUTS = ("id-weight", "id-only")
CHOICES = {
    "rule": (
        *("plurality-veto", "fractional", "k-round", "random-dictatorship", "committee"),
        *("chain", "serial", "simultaneous"),
    ),
    "order": ("file", "reverse", "random"),
    "ties": ("share", "fewest", "lot"),
    "overvote": ("stop", "skip", "equal"),
    "repeat": ("keep-first", "stop"),
    "duplicates": ("count", "first", "last"),
    "layout": TABLE_LAYOUTS + BLT_LAYOUTS,
    "decimal": ("point", "comma"),
    "blt_names": ("lines", "strings"),
    "pictures": ("write-in", "empty"),
}
REPEATABLE = ("withdraw", "alias", "unranked", "overvote_label")
STEERING = (
    *("from_format", "layout", "encoding", "delimiter", "sheet", "header", "contest", "columns"),
    *("id_column", "count_column", "decimal", "blt_names", "pictures"),
)
"""These stand in for choices that detection would otherwise make."""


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
    overvote_label: Sequence[str] = ()
    overvote_separator: str | None = None
    max_rank: int | None = None
    duplicates: str = "count"
    blt_names: str | None = None
    pictures: str | None = None
    accept_reading: bool = False
    by: str | None = None

    def __post_init__(self) -> None:
        for name in shapes.misfits(self):
            raise InputError(f"{name} cannot be {names.glimpse(getattr(self, name))}.")
        for name, allowed in CHOICES.items():
            if getattr(self, name, None) not in (None, *allowed):
                value = names.glimpse(getattr(self, name))
                raise InputError(f"{name} must be one of {', '.join(allowed)}, not {value}.")
        for name in ("candidates", "withdraw", "overvote_label", "alias"):
            given = [*self.alias, *self.alias.values()] if name == "alias" else getattr(self, name)
            if not all(map(names.tidy, given)):
                raise InputError(f"{flag(name)} has an empty name.")
        if self.max_rank == 0:
            raise InputError("--max-rank is 1 or more.")
        if "" in (self.overvote_separator, self.by):
            raise InputError(f"{flag('by' if self.by == '' else 'overvote_separator')} is empty.")

    def recorded(self) -> dict[str, Any]:
        """The options that differ from their defaults, as JSON values."""
        return shapes.unusual(self)


class Turn(NamedTuple):
    """What a function that chooses the next voter is told."""

    round: int
    scores: Mapping[str, int]
    """Of those who still stand."""
    waiting: Set[int]
    """The numbers of the ballots that have not had their turn."""


@dataclass(frozen=True, eq=False, repr=False)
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
    made_seed: str | None = None
    """In place of a seed that was not given. It draws no lottery."""


@dataclass(frozen=True, eq=False, repr=False)
class Options:
    """How an election is read and counted, whether flags say so or an election file."""

    reading: ReadOptions
    counting: RuleOptions
    rule: str | None = None
    order_file: str | None = None
    election: str | None = None
    """The path of the election file."""
    announced: Mapping[str, Any] = field(default_factory=dict)
    """All that it says, some of which a command may have no use for."""

    @property
    def files(self) -> tuple[str | None, ...]:
        return self.order_file, self.election

    @staticmethod
    def of(given: Mapping[str, Any]) -> Options:
        """From values under the names of the fields here, with none for what was not given."""
        if "order" in given and "order_file" in given:
            raise InputError("Give --order or --order-file, not both.")
        reading, counting = (
            {f.name: given[f.name] for f in fields(kind) if f.name in given}
            for kind in (ReadOptions, RuleOptions)
        )
        others = given.get("rule"), given.get("order_file"), given.get("election")
        return Options(
            ReadOptions(**reading), RuleOptions(**counting), *others, given.get("announced", {})
        )


_FIELDS = [f.name for kind in (RuleOptions, ReadOptions) for f in fields(kind)]
FLAGS = ("rule", "order_file", *(name for name in _FIELDS if name != "made_seed"))
RECORDS = ("candidates", "columns", "tie_order")
"""Lists that are typed as one CSV record."""


def aliases(typed: Sequence[str]) -> dict[str, str]:
    """From each OLD=NEW."""
    found: dict[str, tuple[str, str]] = {}
    for alias in typed:
        rest, _, new = alias[1:].partition("=")
        old, new = (names.tidy(names.restore(name)) for name in (alias[:1] + rest, new))
        if not (old and new):
            raise InputError(f"--alias {names.quoted(alias)}: write it as 'OLD=NEW'.")
        if names.key(old) in found:
            raise InputError(f"--alias: {names.quoted(old)} has two aliases.")
        found[names.key(old)] = old, new
    return dict(found.values())


def flag(name: str) -> str:
    return "--from" if name == "from_format" else "--" + name.replace("_", "-")


def as_flags(options: Mapping[str, Any]) -> list[str]:
    """Recorded options as a user would type them."""
    typed = []
    for name, value in options.items():
        values = [value]
        if name == "alias":
            values = [f"{old}={new}" for old, new in value.items()]
        elif name in REPEATABLE:
            values = list(value)
        elif isinstance(value, list | tuple):
            values = [names.as_record(value)]
        elif name == "seed":
            typed.append(f"--seed {names.for_shell(value)}")
            continue
        typed += [flag(name) if v is True else f"{flag(name)} {_word(str(v))}" for v in values]
    return typed


def _word(value: str) -> str:
    """Quoted unless it is plain, so that a full stop after it is clearly outside."""
    plain = shlex.quote(value) == value and "=" not in value and not value.endswith(".")
    return value if plain else "'" + value.replace("'", "'\\''") + "'"
