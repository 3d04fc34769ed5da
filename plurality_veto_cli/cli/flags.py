"""The flags that several commands share."""

import os
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

import click

from plurality_veto_cli import names
from plurality_veto_cli.ballots import FORMATS
from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.options import CHOICES, NAMES, RECORDS, Options, aliases, flag

F = TypeVar("F", bound=Callable[..., Any])
Files = tuple[str, ...]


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
report = together(
    choice("--format", ("text", "json"), "Default: text.", "form", default="text"), output
)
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


def listed(flag: str, typed: str) -> list[str]:
    with located(flag):
        return names.record(typed)


def parsed(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command its reading and counting flags as one argument, `options`."""

    @wraps(command)
    def with_options(**flags: Any) -> None:
        typed = {name: flags.pop(name) for name in NAMES if name in flags}
        given = {n: v for n, v in typed.items() if not (v is None or v is False or v == ())}
        given |= {name: listed(flag(name), given[name]) for name in RECORDS if name in given}
        if "alias" in given:
            given["alias"] = aliases(given["alias"])
        if given.get("order_file") == "-" and "-" in flags["files"]:
            raise InputError("Standard input (-) can be read only once.")
        command(options=Options.of(given), **flags)

    return with_options
