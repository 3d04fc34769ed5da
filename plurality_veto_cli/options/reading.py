"""The options that say how files become ballots."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from plurality_veto_cli import limits
from plurality_veto_cli.catalogue import ALL_LAYOUTS, FORMATS, LAYOUT_OF_RANK_LABELS, TABLE_LAYOUTS
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.roll import Roll
from plurality_veto_cli.options.declaring import (
    Acts,
    Kind,
    choice,
    declared_in,
    fields_not_at_default,
    flag,
    option,
)
from plurality_veto_cli.options.sections import (
    CANDIDATES,
    COMMON,
    FOR_RULES,
    IRREGULAR,
    MISREAD,
    REPORT,
    VOTERS,
)
from plurality_veto_cli.text import names

ALL_LINES = range(limits.NUMBER)


# fmt: off
@dataclass(frozen=True)
class ReadOptions:
    """How files become ballots. A result records those that differ from their defaults."""

    overvote: str = choice(
        ("stop", "skip", "equal"), IRREGULAR, "Two marks at one rank.", "stop", acts=Acts.ON_RANKS)
    max_skipped: int | None = option(
        Kind.NUMBER, "N", IRREGULAR, "More than N empty ranks in a row end a ballot.",
        acts=Acts.ON_RANKS)
    repeat: str = choice(
        ("keep-first", "stop"), IRREGULAR, "A candidate ranked again.", "keep-first",
        acts=Acts.ON_RANKS)
    withdraw: Sequence[str] = option(
        Kind.REPEATED, "NAME", CANDIDATES, "Strike a candidate from every ballot.", (),
        acts=Acts.ON_MARKS, holds_names=True)
    alias: Mapping[str, str] = option(
        Kind.ALIASES, "OLD=NEW", CANDIDATES, "Read one name as another.",
        acts=Acts.ON_MARKS, holds_names=True)
    candidates: Sequence[str] = option(
        Kind.RECORD, "A,B,C", CANDIDATES, "The roster. Any other name is an error.", (),
        holds_names=True)
    peers: bool = option(Kind.SWITCH, "", FOR_RULES, "The voters are the candidates.", False)
    contest: str | None = option(
        Kind.TEXT, "TEXT", COMMON, "Pick one contest where a file has several.", acts=Acts.ON_FILES)
    from_format: str | None = choice(sorted(FORMATS), MISREAD, "The format.", acts=Acts.ON_FILES)
    layout: str | None = choice(ALL_LAYOUTS, MISREAD, "The layout.", acts=Acts.ON_CELLS)
    encoding: str | None = option(
        Kind.TEXT, "NAME", MISREAD, "The text encoding, such as cp1250.", acts=Acts.ON_FILES)
    delimiter: str | None = option(
        Kind.TEXT, "CHAR", MISREAD, "What parts a CSV's cells: a character, tab, or space.",
        acts=Acts.ON_FILES)
    sheet: str | None = option(
        Kind.TEXT, "NAME", MISREAD, "The sheet of a workbook.", acts=Acts.ON_FILES)
    header: int | None = option(
        Kind.NUMBER, "LINE", MISREAD, "The line of a table's header; 0 for none.",
        acts=Acts.ON_CELLS)
    columns: Sequence[str] = option(
        Kind.RECORD, "A,B,C", MISREAD, "The columns that hold the ranking, by header or number.",
        (), acts=Acts.ON_CELLS)
    id_column: str | None = option(
        Kind.TEXT, "NAME", MISREAD, "The column of voter ids, or none.", acts=Acts.ON_FILES)
    count_column: str | None = option(
        Kind.TEXT, "NAME", MISREAD, "The column of counts or weights, or none.", acts=Acts.ON_CELLS)
    unranked: Sequence[str] = option(
        Kind.REPEATED, "TEXT", MISREAD, "One more word that means no mark.", (), acts=Acts.ON_MARKS)
    decimal: str | None = choice(
        ("point", "comma"), MISREAD, "The decimal sign in counts and weights.", acts=Acts.ON_CELLS)
    overvote_label: Sequence[str] = option(
        Kind.REPEATED, "TEXT", MISREAD, "One more word for an overvote.", (),
        acts=Acts.ON_MARKS, holds_names=True)
    overvote_separator: str | None = option(
        Kind.TEXT, "TEXT", MISREAD, "What parts an overvote's names within one cell.",
        acts=Acts.ON_MARKS)
    max_rank: int | None = option(
        Kind.NUMBER, "N", IRREGULAR, "Discard marks below this rank.", acts=Acts.ON_RANKS, least=1)
    duplicates: str = choice(
        ("count", "first", "last"), VOTERS, "Responses of one voter.", "count",
        acts=Acts.ON_MARKS)
    blt_names: str | None = choice(
        ("lines", "strings"), MISREAD, "BLT: a name for each line, or for each string.",
        acts=Acts.ON_CELLS)
    pictures: str | None = choice(
        ("write-in", "empty"), MISREAD, "xlsx: what a picture in place of a name is.",
        acts=Acts.ON_CELLS)
    accept_reading: bool = option(
        Kind.SWITCH, "", MISREAD, "Count despite a doubt that would stop the count.", False)
    by: str | None = option(
        Kind.TEXT, "FIELD", REPORT, "Add a breakdown: precinct, batch, or any column.")
    sort_ballots: bool = option(
        Kind.SWITCH, "", VOTERS, "Number the ballots by ranking, and drop their ids.", False)
    roll_weight: str | None = option(
        Kind.TEXT, "COLUMN", VOTERS, "The roll's column of each member's weight, or none.")
    roll_where: Sequence[str] = option(
        Kind.REPEATED, "COLUMN=VALUE", VOTERS,
        "Only such rows of the roll are members; or none.", ())
    rows: str | None = option(
        Kind.TEXT, "A-B", MISREAD, "Only these lines of a table are ballots.", acts=Acts.ON_CELLS)
    rank_labels: Sequence[str] = option(
        Kind.RECORD, "A,B,C", MISREAD, "The words that stand for ranks, best first.", (),
        acts=Acts.ON_CELLS, holds_names=True)
    best: str | None = choice(
        ("lowest", "highest"), MISREAD, "Which end of the numbers is best. Default: lowest.",
        acts=Acts.ON_CELLS)
    roll: Roll | None = None
    """Read from the file that `Options.roll` names."""
    # fmt: on

    def __post_init__(self) -> None:
        for name, value in self.recorded().items():
            _check_value(name, value)
        for name in ("by", "overvote_separator", "roll_weight"):
            if getattr(self, name) == "":
                raise InputError(f"{flag(name)} is empty.")
        if len(set(map(names.comparison_key, self.rank_labels))) < len(self.rank_labels):
            raise InputError("--rank-labels has a word twice.")
        if self.rank_labels and self.best == "highest":
            raise InputError("--rank-labels lists the best first, so leave out --best.")
        if self.lines.stop <= (self.header or 0) + 1:
            raise InputError("--rows must have a line below --header.")

    @property
    def lines(self) -> range:
        """The lines of a table that `--rows` allows to be ballots."""
        if self.rows is None:
            return ALL_LINES
        found = re.fullmatch(r"([1-9][0-9]{0,8})? ?[-–] ?([1-9][0-9]{0,8})?", self.rows)
        lines = found and range(int(found[1] or 0), int(found[2] or ALL_LINES[-1]) + 1)
        if not lines:
            raise InputError(
                f"--rows {names.quoted(self.rows)}: give the first and the last line, as in 4-20. "
                "Either may be left out."
            )
        return lines

    @property
    def table_layout(self) -> str | None:
        """The layout of a table, if `--layout` names one or `--rank-labels` implies it."""
        if self.layout in TABLE_LAYOUTS:
            return self.layout
        return LAYOUT_OF_RANK_LABELS if self.rank_labels else None

    def refuse_flags_that_need_a_roll(self) -> None:
        """Refuse `--roll-weight` and `--roll-where`, unless `none`, in a count with no roll."""
        if self.roll_weight not in (None, "none") or set(self.roll_where) - {"none"}:
            name = "roll_where" if self.roll_weight in (None, "none") else "roll_weight"
            raise InputError(f"{flag(name)} names a column of the roll. Add --roll FILE.")

    def recorded(self) -> dict[str, Any]:
        """Return the options that differ from their defaults, as JSON, without the roll."""
        changed = fields_not_at_default(self)
        return {name: value for name, value in changed.items() if name != "roll"}


READING = declared_in(ReadOptions)


def acting(*ways: Acts) -> list[str]:
    """Return the names of the reading options that act in one of these ways."""
    return [name for name, declared in READING.items() if declared.acts in ways]


def _check_value(name: str, value: Any) -> None:
    """Raise `InputError` if an option's declaration does not allow this value."""
    declared = READING[name]
    if declared.kind is Kind.NUMBER and not 0 <= value < limits.NUMBER:
        raise InputError(f"{name} cannot be {names.short_repr(value)}.")
    if declared.kind is Kind.NUMBER and value < declared.least:
        raise InputError(f"{flag(name)} is {declared.least} or more.")
    if declared.kind is Kind.CHOICE and value not in declared.choices:
        allowed = ", ".join(declared.choices)
        raise InputError(f"{name} must be one of {allowed}, not {names.short_repr(value)}.")
    if declared.holds_names:
        held = [*value, *value.values()] if declared.kind is Kind.ALIASES else value
        if not all(map(names.tidy, held)):
            raise InputError(f"{flag(name)} has an empty name.")


def aliases(typed: Sequence[str]) -> dict[str, str]:
    """Return the new name for each old one, from the values of `--alias OLD=NEW`.

    The old name may itself start with an equals sign.
    """
    found: dict[str, tuple[str, str]] = {}
    for alias in typed:
        rest, _, new = alias[1:].partition("=")
        old, new = (names.tidy(names.unescape(name)) for name in (alias[:1] + rest, new))
        if not (old and new):
            raise InputError(f"--alias {names.quoted(alias)}: write it as 'OLD=NEW'.")
        if names.comparison_key(old) in found:
            raise InputError(f"--alias: {names.quoted(old)} has two aliases.")
        found[names.comparison_key(old)] = old, new
    return dict(found.values())
