"""Decorators that declare flags: a maker for each kind, and those that commands share."""

import os
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import click

from plurality_veto_cli.cli.terminal import process
from plurality_veto_cli.errors import located
from plurality_veto_cli.options.declaring import Kind, Option, flag
from plurality_veto_cli.options.election import OPTIONS
from plurality_veto_cli.options.reading import READING, ReadOptions
from plurality_veto_cli.options.sections import REPORT
from plurality_veto_cli.report.render.formats import DEFAULT_FORMAT, OUTPUT_FORMATS
from plurality_veto_cli.text import names, shell

F = TypeVar("F", bound=Callable[..., Any])
Files = tuple[str, ...]

_LONGEST_INLINE_CHOICES = 24
"""Characters. Longer choices are listed in a flag's help, and not beside its name."""


class _Utf8Text(click.types.StringParamType):
    """The type of a flag whose value is read as UTF-8, even where the locale says ASCII."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        """Return the value as text, decoding its bytes again if the locale could not."""
        try:
            return str(value).encode().decode()
        except UnicodeError:
            return os.fsencode(value).decode("utf-8", "replace")


_UTF8_TEXT = _Utf8Text()


def combine(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    """Return one decorator that applies all of these, as if they were stacked in this order."""

    def decorate(command: F) -> F:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def option(flag: str, *names: str, **settings: Any) -> Callable[[F], F]:
    """Declare a flag with a value. Unless it is `multiple`, the last one given holds."""
    if not settings.get("multiple"):
        if "default" in settings:
            settings["default"] = [settings["default"]]
        settings |= {"multiple": True, "callback": _keep_last}
    return click.option(flag, *names, **settings)


def _keep_last(context: click.Context, param: click.Parameter, values: tuple[Any, ...]) -> Any:
    """Return the last value given for a flag, with a warning if the values differ."""
    if len(set(values)) > 1 and not context.resilient_parsing:
        last = names.make_printable(names.quoted(str(values[-1])))
        warning = f"{param.opts[0]} is given {len(values)} times. Only the last, {last}, holds."
        process.print_to_stderr(f"Warning: {warning}")
    return values[-1] if values else None


def text(flag: str, metavar: str, help: str, **settings: Any) -> Callable[[F], F]:
    """Declare a flag whose value is any text."""
    return option(flag, metavar=metavar, type=_UTF8_TEXT, help=help, **settings)


def choice(flag: str, values: Any, help: str, *name: str, **settings: Any) -> Callable[[F], F]:
    """Declare a flag whose value is one of `values`, in upper or lower case."""
    kind = click.Choice(list(values), case_sensitive=False)
    if len("|".join(values)) > _LONGEST_INLINE_CHOICES:
        settings["metavar"] = "NAME"
        help += f" One of: {', '.join(values)}."
    return option(flag, *name, type=kind, help=help, **settings)


def number(flag: str, metavar: str, help: str, least: int = 0, **settings: Any) -> Callable[[F], F]:
    """Declare a flag whose value is a whole number, no lower than `least`."""
    return option(flag, metavar=metavar, type=click.IntRange(min=least), help=help, **settings)


def switch(flag: str, help: str) -> Callable[[F], F]:
    """Declare a flag that takes no value."""
    return click.option(flag, is_flag=True, help=help)


def path(flag: str, help: str, *name: str, **settings: Any) -> Callable[[F], F]:
    """Declare a flag whose value is the path of a file."""
    return option(flag, *name, metavar="FILE", type=click.Path(), help=help, **settings)


def _expand_wildcards(context: click.Context, param: click.Parameter, typed: Files) -> Files:
    """Expand wildcards in FILEs on Windows, where no shell does. An existing name is kept."""
    if not shell.IS_WINDOWS:
        return typed
    import glob

    expanded = []
    for name in typed:
        # Brackets are common in names, and are no wildcards on Windows.
        matches = [] if os.path.exists(name) else glob.glob(name.replace("[", "[[]"))
        expanded += sorted(matches) or [name]
    return tuple(expanded)


def file_arguments(*, required: bool) -> Callable[[F], F]:
    """Declare the FILE... arguments: the ballot files."""
    return click.argument(
        "files",
        metavar="FILE...",
        nargs=-1,
        required=required,
        type=click.Path(),
        callback=_expand_wildcards,
    )


files: Callable[[Any], Any] = file_arguments(required=True)
result = click.argument("result", metavar="RESULT.json|DIR", type=click.Path())
output = path("--output", "Write here, whole or not at all.", "-o")
election = path("--election", "The rules as announced, in YAML.")


def output_format(*further_formats: str, about: str = "") -> Callable[[F], F]:
    """Declare `--format`, with the formats that every command has and these further ones."""
    shared = [name for name, traits in OUTPUT_FORMATS.items() if traits.is_for_every_command]
    if unknown := set(further_formats) - OUTPUT_FORMATS.keys():
        raise ValueError(f"OUTPUT_FORMATS has no {names.listing(sorted(unknown))}.")
    help = f"{about} Default: {DEFAULT_FORMAT}.".strip()
    offered = [*shared, *further_formats]
    return choice("--format", offered, help, "output_format", default=DEFAULT_FORMAT)


def format_and_output(*further_formats: str) -> Callable[[F], F]:
    """Declare `--format` and `--output`."""
    return combine(output_format(*further_formats), output)


def for_options(*option_names: str, among: Mapping[str, Option] = OPTIONS) -> Callable[[F], F]:
    """Declare the flags of the named options, from their declarations in `options/`."""
    return combine(*(_declare_option(name, among[name]) for name in option_names))


def _declare_option(name: str, declaration: Option) -> Callable[[F], F]:
    """Declare the flag of one option, adding to its help any default and whether it repeats."""
    help = declaration.help
    settings: dict[str, Any] = {"required": True} if declaration.is_required else {}
    if default := getattr(ReadOptions, name, None):
        help += f" Default: {default}."
    if declaration.is_repeatable:
        help += " Repeatable."
        settings["multiple"] = True
    if declaration.value_if_bare is not None:
        settings |= {"is_flag": False, "flag_value": declaration.value_if_bare}
    if declaration.kind is Kind.CHOICE:
        return choice(flag(name), declaration.choices, help, name)
    if declaration.kind is Kind.NUMBER:
        return number(flag(name), declaration.metavar, help, declaration.least)
    if declaration.kind is Kind.SWITCH:
        return switch(flag(name), help)
    if declaration.kind in (Kind.PATH, Kind.PATHS):
        return path(flag(name), help, **settings)
    if declaration.kind in (Kind.TEXT, Kind.RECORD, Kind.REPEATED, Kind.ALIASES):
        return text(flag(name), declaration.metavar, help, **settings)
    raise ValueError(f"No flag is made for {declaration.kind}.")


ties = for_options("ties", "tie_order")
reading = combine(
    election, for_options("roll", *(name for name in READING if READING[name].section != REPORT))
)


def parse_list(flag: str, typed: str) -> list[str]:
    """Return the items of a flag's value, which is typed as one CSV record."""
    with located(flag):
        return names.parse_record(typed)
