"""Each option, declared once.

Its flag, its help, its key in an election file, its argument in the Python API, its place in a
result and its line among `verify`'s effects all come from the declaration.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple, get_type_hints

from plurality_veto_cli import limits, names, shell
from plurality_veto_cli.catalogue import (
    ALL_LAYOUTS,
    FORMATS,
    LAYOUT_OF_RANK_LABELS,
    RULES,
    TABLE_LAYOUTS,
)
from plurality_veto_cli.declaring import Acts, Kind, choice, declared_in, option, unusual
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.roll import Roll
from plurality_veto_cli.numerals import Amount
from plurality_veto_cli.profile import Listed

SECTIONS = (
    COMMON := "Most often needed",
    PUBLISHING := "For the published folder",
    TIES := "Ties and other orders",
    REPORT := "More in the report",
    FOR_RULES := "For particular rules",
    SEATS := "Empty seats and tied winners",
    VOTERS := "Voters",
    CANDIDATES := "Candidates",
    IRREGULAR := "Irregular marks",
    MISREAD := "If inspect shows a misreading",
)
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
        if len(set(map(names.key, self.rank_labels))) < len(self.rank_labels):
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
        """The options that differ from their defaults, as JSON values. The roll is not one."""
        return {name: value for name, value in unusual(self).items() if name != "roll"}


class Turn(NamedTuple):
    """What a function that chooses the next voter is told."""

    round: int
    scores: Mapping[str, int]
    """Of those who still stand."""
    waiting: Set[int]
    """The numbers of the ballots that have not had their turn."""


VoterOrder = str | Listed | Sequence[int] | Callable[[Turn], int] | None
Scores = str | Mapping[str, Amount | str] | None


# fmt: off
@dataclass(frozen=True, eq=False, repr=False)
class RuleOptions:
    """How ballots are counted. None means that one was not given."""

    order: VoterOrder = choice(
        ("file", "reverse", "random"), COMMON, "The voter order. Default: file.")
    seed: str | None = option(
        Kind.TEXT, "TEXT", COMMON,
        "The public seed of a random order, of lots, and of a lottery's draw.")
    ties: str | None = choice(
        ("share", "fewest", "lot"), TIES, "Who is vetoed among tied last choices. Default: share.")
    tie_order: Sequence[str] | None = option(
        Kind.RECORD, "A,B,C", TIES, "Settle ties by this list of all candidates, best first.")
    scores: Scores = option(
        Kind.TEXT, "KIND", FOR_RULES,
        "fractional, simultaneous: plurality, uniform, borda or NAME=W,...")
    rounds: int | str | None = option(
        Kind.TEXT, "K", FOR_RULES,
        "k-round: the vetoes to run, as a number or a share such as 50%.")
    flow: str | None = option(
        Kind.TEXT, "NAME", FOR_RULES, "k-round: add Theorem 3's flow to this candidate.")
    seats: int | None = option(
        Kind.NUMBER, "K", FOR_RULES, "committee: its size. Other rules take --places.")
    q: int | None = option(
        Kind.NUMBER, "Q", FOR_RULES, "committee: voters judge by their Q-th favourite.")
    start: int | str | None = option(
        Kind.TEXT, "B", FOR_RULES, "chain: the ballot that starts. Default: the first counted.")
    places: int | None = option(
        Kind.NUMBER, "K", COMMON, "Fill K seats, by counting again without each winner.", least=1)
    none_of_the_above: str | None = option(
        Kind.TEXT, "NAME", SEATS, "This choice takes no seat. Once it wins, no more are filled.")
    dead_heat: str | None = choice(
        ("report", "lot"), SEATS,
        "Leave tied winners undecided, or draw lots from --seed. Default: report.")
    # fmt: on

    @staticmethod
    def as_recorded(recorded: Mapping[str, Any]) -> RuleOptions:
        """Return the options under which a count records what a verified result has."""
        given = {name: recorded[name] for name in COUNTING if name in recorded}
        if given.get("order") == "listed":
            given["order"] = Listed(recorded["order_list"], recorded.get("vetoes"))
        if given["ties"] == "order":
            del given["ties"]
        return RuleOptions(**given)

    @property
    def needs_seed(self) -> bool:
        return self.order == "random" or self.ties == "lot"

    @property
    def can_use_seed(self) -> bool:
        """Whether a seed may play a part. Lots between winners need one only if there is a tie."""
        return self.needs_seed or self.dead_heat == "lot"

    @property
    def says_who_is_seated(self) -> bool:
        """Whether any option is about who takes a seat, so that the result lists those who do."""
        return any(getattr(self, name) is not None for name in SEATING)


@dataclass(frozen=True, eq=False, repr=False)
class Options:
    """How an election is read and counted, whether flags say so or an election file."""

    reading: ReadOptions
    counting: RuleOptions
    rule: str | None = choice(RULES, COMMON, "Default: plurality-veto.")
    order_file: str | None = option(Kind.PATH, "FILE", TIES, "List the order instead.")
    roll: str | None = option(
        Kind.PATH, "FILE", VOTERS, "Who may vote: an id or address a line, or a table of them."
    )
    statement: str | None = option(
        Kind.TEXT, "TEXT", PUBLISHING, 'Words for the top of every page, such as "Final result".'
    )
    hide_inputs: bool = option(
        Kind.SWITCH,
        "",
        PUBLISHING,
        "Leave out the names and hashes of the originals and the roll.",
        False,
    )
    title: str = ""
    """Of the whole election, from its file."""
    election: str | None = None
    """The path of the election file."""
    announced: Mapping[str, Any] = field(default_factory=dict)
    """All that it says, some of which a command may have no use for."""
    audit: Mapping[str, str] = field(default_factory=dict)
    """Its `method` and `risk-limit`."""
    may_lack_none_of_the_above: bool = False
    """Whether that choice was named for all the contests, and holds only in those that have it."""

    @property
    def files(self) -> tuple[str | None, ...]:
        return self.order_file, self.election, self.roll

    @staticmethod
    def of(given: Mapping[str, Any]) -> Options:
        """From values under the names of the fields, with none for what was not given."""
        if "order" in given and "order_file" in given:
            raise InputError("Give --order or --order-file, not both.")
        reading = {name: value for name, value in given.items() if name in READING}
        counting = {name: value for name, value in given.items() if name in COUNTING}
        others = {name: given[name] for name in given.keys() - READING.keys() - COUNTING.keys()}
        return Options(ReadOptions(**reading), RuleOptions(**counting), **others)


READING, COUNTING = declared_in(ReadOptions), declared_in(RuleOptions)
OPTIONS = declared_in(Options) | COUNTING | READING
OF_A_CONTEST = [name for name in OPTIONS if OPTIONS[name].section != PUBLISHING]
"""The options of one count, as against those of a whole published folder."""
SEATING = ("places", "none_of_the_above", "dead_heat")
"""The options about who takes a seat. A result with any of them says who is elected."""


def acting(*ways: Acts) -> list[str]:
    """The names of the reading options that act in one of these ways."""
    return [name for name, declared in READING.items() if declared.acts in ways]


_annotations = cache(get_type_hints)


def typed_as_declared(record: type, given: Mapping[str, Any]) -> dict[str, Any]:
    """Values from a program or from a result, which may be of any type, held to the annotations."""
    import msgspec

    annotations, checked = _annotations(record), dict(given)
    for name in sorted(given.keys() & annotations.keys()):
        try:
            checked[name] = msgspec.convert(given[name], annotations[name])
        except (msgspec.ValidationError, UnicodeError):
            raise InputError(f"{name} cannot be {names.glimpse(given[name])}.") from None
    return checked


def _check_value(name: str, value: Any) -> None:
    declared = OPTIONS[name]
    if declared.kind is Kind.NUMBER and not 0 <= value < limits.NUMBER:
        raise InputError(f"{name} cannot be {names.glimpse(value)}.")
    if declared.kind is Kind.NUMBER and value < declared.least:
        raise InputError(f"{flag(name)} is {declared.least} or more.")
    if declared.kind is Kind.CHOICE and value not in declared.choices:
        allowed = ", ".join(declared.choices)
        raise InputError(f"{name} must be one of {allowed}, not {names.glimpse(value)}.")
    if declared.holds_names:
        held = [*value, *value.values()] if declared.kind is Kind.ALIASES else value
        if not all(map(names.tidy, held)):
            raise InputError(f"{flag(name)} has an empty name.")


def aliases(typed: Sequence[str]) -> dict[str, str]:
    """From each OLD=NEW. The old name may itself start with an equals sign."""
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


def file_key(name: str) -> str:
    """An option's key in an election file."""
    return "from" if name == "from_format" else name.replace("_", "-")


def flag(name: str) -> str:
    return "--" + file_key(name)


def as_flags(options: Mapping[str, Any]) -> list[str]:
    """Recorded options as a user would type them."""
    typed = []
    for name, value in options.items():
        if value is True:
            typed.append(flag(name))
        elif name == "seed":
            typed.append(f"--seed {shell.seed(value)}")
        else:
            typed += [f"{flag(name)} {shell.clear_word(text)}" for text in _as_texts(name, value)]
    return typed


def _as_texts(name: str, value: Any) -> list[str]:
    """What follows the flag, each time that it is given."""
    if OPTIONS[name].kind is Kind.ALIASES:
        return [f"{old}={new}" for old, new in value.items()]
    if OPTIONS[name].kind is Kind.REPEATED:
        return list(value)
    if isinstance(value, list | tuple):
        return [names.as_record(value)]
    return [str(value)]
