"""The flags that several commands share."""

import os
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

import click

from plurality_veto_cli import names
from plurality_veto_cli.ballots import FORMATS
from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.options import CHOICES, FLAGS, RECORDS, Options, aliases, flag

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


def switch(flag: str, help: str) -> Callable[[F], F]:
    return click.option(flag, is_flag=True, help=help)


def path(flag: str, help: str, *name: str, **more: Any) -> Callable[[F], F]:
    return click.option(flag, *name, metavar="FILE", type=click.Path(), help=help, **more)


files = click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path())
result = click.argument("result", metavar="RESULT.json", type=click.Path())
output = path("--output", "Write here, whole or not at all.", "-o")
election = path("--election", "The rules as announced, in YAML.")


def report(*more: str) -> Callable[[F], F]:
    forms = choice("--format", ("text", "json", *more), "Default: text.", "form", default="text")
    return together(forms, output)


ties = together(
    choice("--ties", CHOICES["ties"], "Who is vetoed among tied last choices. Default: share."),
    text("--tie-order", "A,B,C", "Settle ties by this list of all candidates, best first."),
)
order = together(
    choice("--order", CHOICES["order"], "The voter order. Default: file."),
    text("--seed", "TEXT", "The public seed of a random order, of lots, and of a lottery's draw."),
    path("--order-file", "List the order instead."),
    text("--rounds", "K", "k-round: the vetoes to run, as a number or a share such as 50%."),
)
reading = together(
    election,
    text("--contest", "TEXT", "Pick one contest where a file has several."),
    text("--candidates", "A,B,C", "The roster. Any other name is an error."),
    text("--withdraw", "NAME", "Strike a candidate from every ballot. Repeatable.", multiple=True),
    text("--alias", "OLD=NEW", "Read one name as another. Repeatable.", multiple=True),
    choice("--overvote", CHOICES["overvote"], "Two marks at one rank. Default: stop."),
    number("--max-skipped", "N", "More than N empty ranks in a row end a ballot."),
    choice("--repeat", CHOICES["repeat"], "A candidate ranked again. Default: keep-first."),
    number("--max-rank", "N", "Discard marks below this rank.", least=1),
    choice(
        "--duplicates", CHOICES["duplicates"], "Rows that share an id or address. Default: count."
    ),
    switch("--peers", "The voters are the candidates."),
    choice("--from", FORMATS, "The format.", "from_format"),
    choice("--layout", CHOICES["layout"], "The layout."),
    text("--encoding", "NAME", "The text encoding, such as cp1250."),
    text("--delimiter", "CHAR", "What parts a CSV's cells: a character, or tab."),
    text("--sheet", "NAME", "The sheet of a workbook."),
    number("--header", "LINE", "The line of a table's header; 0 for none."),
    text("--columns", "A,B,C", "The columns that hold the ranking, by header or number."),
    text("--id-column", "NAME", "The column of voter ids, or none."),
    text("--count-column", "NAME", "The column of counts or weights, or none."),
    text("--unranked", "TEXT", "One more word that means no mark. Repeatable.", multiple=True),
    text("--overvote-label", "TEXT", "One more word for an overvote. Repeatable.", multiple=True),
    text("--overvote-separator", "TEXT", "What parts an overvote's names within one cell."),
    choice("--decimal", CHOICES["decimal"], "The decimal sign in counts and weights."),
    choice("--blt-names", CHOICES["blt_names"], "BLT: a name for each line, or for each string."),
    choice("--pictures", CHOICES["pictures"], "xlsx: what a picture in place of a name is."),
    switch("--accept-reading", "Count despite a doubt that would stop the count."),
)


def listed(flag: str, typed: str) -> list[str]:
    with located(flag):
        return names.record(typed)


def parsed(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command its reading and counting flags as one argument, `options`."""

    @wraps(command)
    def with_options(**flags: Any) -> None:
        typed = {name: flags.pop(name) for name in FLAGS if name in flags}
        given = {n: v for n, v in typed.items() if not (v is None or v is False or v == ())}
        given |= {name: listed(flag(name), given[name]) for name in RECORDS if name in given}
        if "alias" in given:
            given["alias"] = aliases(given["alias"])
        announced = flags.pop("election")
        if "-" in flags["files"] and "-" in (given.get("order_file"), announced):
            raise InputError("Standard input (-) can be read only once.")
        if announced is not None:
            from plurality_veto_cli.reading.election_file import with_flags

            every = with_flags(announced, given)
            given = {name: value for name, value in every.items() if name in typed}
            given |= {"election": announced, "announced": every}
        command(options=Options.of(given), **flags)

    return with_options
