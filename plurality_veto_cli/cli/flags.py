"""The flags that several commands share."""

import os
from collections.abc import Callable, Mapping
from functools import wraps
from typing import TYPE_CHECKING, Any, TypeVar

import click

from plurality_veto_cli.cli.terminal import process
from plurality_veto_cli.errors import located, refuse_stdin_twice
from plurality_veto_cli.options.declaring import Kind, Option, flag
from plurality_veto_cli.options.election import OPTIONS, Options
from plurality_veto_cli.options.reading import READING, ReadOptions, aliases
from plurality_veto_cli.options.sections import REPORT
from plurality_veto_cli.report.render.formats import (
    DEFAULT_FORMAT,
    OUTPUT_FORMATS,
)
from plurality_veto_cli.text import names, shell

if TYPE_CHECKING:
    from plurality_veto_cli.documents.contests import Instructions

F = TypeVar("F", bound=Callable[..., Any])
Files = tuple[str, ...]


class _Utf8(click.types.StringParamType):
    """Text as UTF-8, even where the locale says that it is ASCII."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        try:
            return str(value).encode().decode()
        except UnicodeError:
            return os.fsencode(value).decode("utf-8", "replace")


TEXT = _Utf8()


def combine(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    def decorate(command: F) -> F:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def option(flag: str, *names: str, **more: Any) -> Callable[[F], F]:
    """A flag with a value. Unless it is `multiple`, the last one given holds, with a warning."""
    if not more.get("multiple"):
        if "default" in more:
            more["default"] = [more["default"]]
        more |= {"multiple": True, "callback": _last}
    return click.option(flag, *names, **more)


def _last(context: click.Context, param: click.Parameter, values: tuple[Any, ...]) -> Any:
    if len(set(values)) > 1 and not context.resilient_parsing:
        kept = names.make_printable(names.quoted(str(values[-1])))
        warning = f"{param.opts[0]} is given {len(values)} times. Only the last, {kept}, holds."
        process.print_to_stderr(f"Warning: {warning}")
    return values[-1] if values else None


def text(flag: str, metavar: str, help: str, **more: Any) -> Callable[[F], F]:
    return option(flag, metavar=metavar, type=TEXT, help=help, **more)


def choice(flag: str, values: Any, help: str, *name: str, **more: Any) -> Callable[[F], F]:
    kind = click.Choice(list(values), case_sensitive=False)
    if len("|".join(values)) > 24:
        more["metavar"], help = "NAME", f"{help} One of: {', '.join(values)}."
    return option(flag, *name, type=kind, help=help, **more)


def number(flag: str, metavar: str, help: str, least: int = 0, **more: Any) -> Callable[[F], F]:
    return option(flag, metavar=metavar, type=click.IntRange(min=least), help=help, **more)


def switch(flag: str, help: str) -> Callable[[F], F]:
    return click.option(flag, is_flag=True, help=help)


def path(flag: str, help: str, *name: str, **more: Any) -> Callable[[F], F]:
    return option(flag, *name, metavar="FILE", type=click.Path(), help=help, **more)


def _with_wildcards(context: click.Context, param: click.Parameter, typed: Files) -> Files:
    """No Windows shell expands wildcards. A name that is a file's own is left as it is."""
    if not shell.IS_WINDOWS:
        return typed
    import glob

    found = []
    for name in typed:
        # Brackets are common in names, and are no wildcards on Windows.
        matches = [] if os.path.exists(name) else glob.glob(name.replace("[", "[[]"))
        found += sorted(matches) or [name]
    return tuple(found)


def file_arguments(required: bool) -> Callable[[F], F]:
    return click.argument(
        "files",
        metavar="FILE...",
        nargs=-1,
        required=required,
        type=click.Path(),
        callback=_with_wildcards,
    )


files: Callable[[Any], Any] = file_arguments(required=True)
result = click.argument("result", metavar="RESULT.json|DIR", type=click.Path())
output = path("--output", "Write here, whole or not at all.", "-o")
election = path("--election", "The rules as announced, in YAML.")


def output_format(*own_formats: str, about: str = "") -> Callable[[F], F]:
    """Declare `--format`, with the formats that every command has and these further ones."""
    shared = [name for name, known in OUTPUT_FORMATS.items() if known.is_for_every_command]
    if unknown := set(own_formats) - OUTPUT_FORMATS.keys():
        raise ValueError(f"OUTPUT_FORMATS has no {names.listing(sorted(unknown))}.")
    help = f"{about} Default: {DEFAULT_FORMAT}.".strip()
    offered = [*shared, *own_formats]
    return choice("--format", offered, help, "output_format", default=DEFAULT_FORMAT)


def format_and_output(*own_formats: str) -> Callable[[F], F]:
    """Declare `--format` and `--output`."""
    return combine(output_format(*own_formats), output)


def for_options(*wanted: str, among: Mapping[str, Option] = OPTIONS) -> Callable[[F], F]:
    """The flags of these options, as `options.py` declares them, or as they are `among` others."""
    return combine(*(_flag_of(name, among[name]) for name in wanted))


def _flag_of(name: str, entry: Option) -> Callable[[F], F]:
    help = entry.help
    more: dict[str, Any] = {"required": True} if entry.is_required else {}
    if default := getattr(ReadOptions, name, None):
        help += f" Default: {default}."
    if entry.is_repeatable:
        help, more["multiple"] = f"{help} Repeatable.", True
    if entry.value_if_bare is not None:
        more |= {"is_flag": False, "flag_value": entry.value_if_bare}
    if entry.kind is Kind.CHOICE:
        return choice(flag(name), entry.choices, help, name)
    if entry.kind is Kind.NUMBER:
        return number(flag(name), entry.metavar, help, entry.least)
    if entry.kind is Kind.SWITCH:
        return switch(flag(name), help)
    if entry.kind in (Kind.PATH, Kind.PATHS):
        return path(flag(name), help, **more)
    return text(flag(name), entry.metavar, help, **more)


ties = for_options("ties", "tie_order")
reading = combine(
    election, for_options("roll", *(name for name in READING if READING[name].section != REPORT))
)


def parse_list(flag: str, typed: str) -> list[str]:
    with located(flag):
        return names.parse_record(typed)


def _is_given(typed: object) -> bool:
    return typed is not None and typed is not False and typed != ()


def _value(name: str, typed: Any) -> Any:
    if OPTIONS[name].kind is Kind.RECORD:
        return parse_list(flag(name), typed)
    return aliases(typed) if OPTIONS[name].kind is Kind.ALIASES else typed


def _take_options(flags: dict[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """Those that were given, and the names of all that the command has."""
    typed = {name: flags.pop(name) for name in OPTIONS if name in flags}
    given = {name: _value(name, value) for name, value in typed.items() if _is_given(value)}
    others = [given.get("order_file"), given.get("roll"), flags["election"]]
    if "-" in others:
        refuse_stdin_twice([*others, *flags["files"]])
    return given, list(typed)


def _instructions(given: dict[str, Any], usable: list[str], path: str | None) -> "Instructions":
    from plurality_veto_cli.documents.contests import Instructions
    from plurality_veto_cli.documents.election_file import load_election

    return Instructions(given, None if path is None else load_election(path), usable)


def pass_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command for one contest its reading and counting flags as one argument, `options`."""

    @wraps(command)
    def with_options(**flags: Any) -> None:
        given, usable = _take_options(flags)
        election = flags.pop("election")
        if election is None and not given.keys() & {"roll", "roll_weight", "roll_where"}:
            command(options=Options.of(given), **flags)
        else:
            command(options=_instructions(given, usable, election).for_one(), **flags)

    return with_options


def pass_instructions(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command for several contests those flags as `instructions`."""

    @wraps(command)
    def with_instructions(**flags: Any) -> None:
        given, usable = _take_options(flags)
        command(instructions=_instructions(given, usable, flags.pop("election")), **flags)

    return with_instructions
