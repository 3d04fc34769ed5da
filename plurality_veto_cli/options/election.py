"""The options of a whole election, which hold those for reading and those for counting.

An option's flag, its help, its key in an election file, its argument in the Python API, its place
in a result and its line among `verify`'s effects all come from its one declaration.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from plurality_veto_cli.catalogue import DEFAULT_RULE, RULES, RuleTraits
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.options.counting import COUNTING, RuleOptions
from plurality_veto_cli.options.declaring import Kind, choice, declared_in, flag, option
from plurality_veto_cli.options.reading import READING, ReadOptions
from plurality_veto_cli.options.sections import COMMON, PUBLISHING, TIES, VOTERS
from plurality_veto_cli.text import names, shell


@dataclass(frozen=True, eq=False, repr=False)
class Options:
    """How an election is read and counted, whether flags say so or an election file."""

    reading: ReadOptions
    counting: RuleOptions
    rule: str | None = choice(RULES, COMMON, f"Default: {DEFAULT_RULE}.")
    order_file: str | None = option(Kind.PATH, "FILE", TIES, "List the order instead.")
    roll: str | None = option(
        Kind.PATH, "FILE", VOTERS, "Who may vote: an id or address a line, or a table of them."
    )
    statement: str | None = option(
        Kind.TEXT,
        "TEXT",
        PUBLISHING,
        'Words for the top of every page, such as "Final result".',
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
    def rule_name(self) -> str:
        """The rule that was given, or else the default one."""
        return self.rule or DEFAULT_RULE

    @property
    def rule_traits(self) -> RuleTraits:
        """What the catalogue says of that rule."""
        return RULES[self.rule_name]

    @property
    def files(self) -> tuple[str | None, ...]:
        """The files that these options name, so that no output is written over one."""
        return self.order_file, self.election, self.roll

    @staticmethod
    def of(given: Mapping[str, Any]) -> Options:
        """Return the options with these values, by field name, and otherwise the defaults."""
        if "order" in given and "order_file" in given:
            raise InputError("Give --order or --order-file, not both.")
        reading = {name: value for name, value in given.items() if name in READING}
        counting = {name: value for name, value in given.items() if name in COUNTING}
        others = {name: given[name] for name in given.keys() - READING.keys() - COUNTING.keys()}
        return Options(ReadOptions(**reading), RuleOptions(**counting), **others)


OPTIONS = declared_in(Options) | COUNTING | READING
CONTEST_OPTIONS = [name for name in OPTIONS if OPTIONS[name].section != PUBLISHING]
"""The options of one count, as against those of a whole published folder."""


def as_flags(options: Mapping[str, Any]) -> list[str]:
    """Return recorded options as the flags that a user would type."""
    typed = []
    for name, value in options.items():
        if value is True:
            typed.append(flag(name))
        elif name == "seed":
            typed.append(f"--seed {shell.quote_seed(value)}")
        else:
            typed += [
                f"{flag(name)} {shell.quote_in_prose(text)}" for text in _as_texts(name, value)
            ]
    return typed


def _as_texts(name: str, value: Any) -> list[str]:
    """Return what follows an option's flag, for each time that the flag is given."""
    if OPTIONS[name].kind is Kind.ALIASES:
        return [f"{old}={new}" for old, new in value.items()]
    if OPTIONS[name].kind is Kind.REPEATED:
        return list(value)
    if isinstance(value, list | tuple):
        return [names.format_record(value)]
    return [str(value)]
