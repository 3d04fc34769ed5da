"""The flags that several commands share."""

import os
from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any, TypeVar

import click

from plurality_veto_cli import names
from plurality_veto_cli.ballots import FORMATS
from plurality_veto_cli.cli.output import note
from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.options import CHOICES, ReadOptions, RuleOptions
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.reading import read_files

F = TypeVar("F", bound=Callable[..., Any])
Flags = Mapping[str, Any]


class _Text(click.types.StringParamType):
    """Text as UTF-8, even where the locale says that it is ASCII."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        try:
            return str(value).encode().decode()
        except UnicodeError:
            return os.fsencode(value).decode("utf-8", "replace")


TEXT = _Text()


def together(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    def decorate(command: F) -> F:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def text(flag: str, metavar: str, help: str, **more: Any) -> Callable[[F], F]:
    return click.option(flag, metavar=metavar, type=TEXT, help=help, **more)


def choice(flag: str, values: Any, help: str, *name: str, **more: Any) -> Callable[[F], F]:
    kind = click.Choice(list(values), case_sensitive=False)
    if len("|".join(values)) > 24:
        more["metavar"], help = "NAME", f"{help} One of: {', '.join(values)}."
    return click.option(flag, *name, type=kind, help=help, **more)


def number(flag: str, metavar: str, help: str, least: int = 0, **more: Any) -> Callable[[F], F]:
    return click.option(flag, metavar=metavar, type=click.IntRange(min=least), help=help, **more)


files = click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path())
output = click.option(
    "-o", "--output", metavar="FILE", type=click.Path(), help="Write here, whole or not at all."
)
report = together(choice("--format", ("text", "json"), "Default: text.", default="text"), output)
ties = together(
    choice("--ties", ("share", "fewest"), "Who is vetoed among tied last choices. Default: share."),
    text("--tie-order", "A,B,C", "Settle ties by this list of all candidates, best first."),
)
order = together(
    choice("--order", ("file", "reverse", "random"), "The voter order. Default: file."),
    text("--seed", "TEXT", "The public seed of a random order, and of a lottery's draw."),
    click.option("--order-file", metavar="FILE", type=click.Path(), help="List the order instead."),
    text("--rounds", "K", "k-round: the vetoes to run, as a number or a share such as 50%."),
)
reading = together(
    choice("--overvote", CHOICES["overvote"], "Two marks at one rank. Default: stop."),
    number("--max-skipped", "N", "More than N empty ranks in a row end a ballot."),
    choice("--repeat", CHOICES["repeat"], "A candidate ranked again. Default: keep-first."),
    text("--withdraw", "NAME", "Strike a candidate from every ballot. Repeatable.", multiple=True),
    text("--alias", "OLD=NEW", "Read one name as another. Repeatable.", multiple=True),
    number("--max-rank", "N", "Discard marks below this rank.", least=1),
    choice(
        "--duplicates", CHOICES["duplicates"], "Rows that share an id or address. Default: count."
    ),
    text("--overvote-label", "TEXT", "One more word for an overvote. Repeatable.", multiple=True),
    text("--overvote-separator", "TEXT", "What parts an overvote's names within one cell."),
    click.option(
        "--accept-reading", is_flag=True, help="Count despite a doubt that would stop it."
    ),
    choice("--blt-names", CHOICES["blt_names"], "BLT: a name for each line, or for each string."),
    choice("--pictures", CHOICES["pictures"], "xlsx: what a picture in place of a name is."),
    text("--candidates", "A,B,C", "The roster. Any other name is an error."),
    click.option("--peers", is_flag=True, help="The voters are the candidates."),
    text("--contest", "TEXT", "Pick one contest where a file has several."),
    choice("--from", FORMATS, "The format, if detection cannot tell.", "from_format"),
    choice("--layout", CHOICES["layout"], "The layout, if detection cannot tell."),
    text("--encoding", "NAME", "The text encoding, such as cp1250."),
    text("--delimiter", "CHAR", "What parts a CSV's cells: a character, or tab."),
    text("--sheet", "NAME", "The sheet of a workbook."),
    number("--header", "LINE", "The line of a table's header; 0 for none."),
    text("--columns", "A,B,C", "The columns that hold the ranking, by header or number."),
    text("--id-column", "NAME", "The column of voter ids, or none."),
    text("--count-column", "NAME", "The column of counts or weights, or none."),
    text("--unranked", "TEXT", "One more word that means no mark. Repeatable.", multiple=True),
    choice("--decimal", CHOICES["decimal"], "The decimal sign in counts and weights."),
)


def _aliases(given: tuple[str, ...]) -> dict[str, str]:
    aliases: dict[str, str] = {}
    for alias in given:
        rest, _, new = alias[1:].partition("=")
        old, new = (names.tidy(names.restore(name)) for name in (alias[:1] + rest, new))
        if not (old and new):
            raise InputError(f"--alias {names.quoted(alias)}: write it as 'OLD=NEW'.")
        if any(names.key(old) == names.key(other) for other in aliases):
            raise InputError(f"--alias: {names.quoted(old)} has two aliases.")
        aliases[old] = new
    return aliases


def listed(flags: Flags, name: str) -> list[str] | None:
    with located("--" + name.replace("_", "-")):
        return None if flags.get(name) is None else names.record(flags[name])


def read_profile(flags: Flags) -> Profile:
    """Read the ballots, and print what reading has to say about them."""
    given = {field.name: flags.get(field.name) for field in fields(ReadOptions)}
    given |= {name: listed(flags, name) for name in ("candidates", "columns")}
    given["alias"] = _aliases(flags["alias"])
    options = ReadOptions(**{name: value for name, value in given.items() if value is not None})
    profile = read_files(flags["files"], options)
    for text in profile.reading.notes:
        note(text)
    for doubt in profile.reading.doubts:
        note(doubt.text, prefix="Warning: ")
    return profile


def rule_options(flags: Flags, *names: str) -> RuleOptions:
    """From all the counting flags that a command has, or only the named ones."""
    given = {field.name: flags.get(field.name) for field in fields(RuleOptions)}
    given["tie_order"] = listed(flags, "tie_order")
    if flags.get("order_file") is not None:
        if flags["order"] is not None:
            raise InputError("Give --order or --order-file, not both.")
        if flags["order_file"] == "-" and "-" in flags["files"]:
            raise InputError("Standard input (-) can be read only once.")
        given["order"] = ()  # stands in for the file's order, which needs the ballots
    return RuleOptions(**{name: given[name] for name in names or given})
