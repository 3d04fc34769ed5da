"""Decorators that gather a command's reading and counting flags into one argument."""

from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any

from plurality_veto_cli.cli.flags import parse_list
from plurality_veto_cli.errors import refuse_stdin_twice
from plurality_veto_cli.options.declaring import Kind, flag
from plurality_veto_cli.options.election import OPTIONS, Options
from plurality_veto_cli.options.reading import aliases

if TYPE_CHECKING:
    from plurality_veto_cli.documents.contests import RunSettings

_ROLL_OPTIONS = {"roll", "roll_weight", "roll_where"}


def pass_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command for one contest its reading and counting flags as one argument, `options`."""

    @wraps(command)
    def with_options(**flags: Any) -> None:
        values, usable = _pop_options(flags)
        election = flags.pop("election")
        if election is None and _ROLL_OPTIONS.isdisjoint(values):
            options = Options.of(values)  # with no need to load the code for those two files
        else:
            options = _load_settings(values, usable, election).options_for_one_contest()
        command(options=options, **flags)

    return with_options


def pass_settings(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command for several contests its flags and election file as `settings`."""

    @wraps(command)
    def with_settings(**flags: Any) -> None:
        values, usable = _pop_options(flags)
        election = flags.pop("election")
        command(settings=_load_settings(values, usable, election), **flags)

    return with_settings


def _pop_options(flags: dict[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """Take the options out of `flags`. Return the values of those given, and the names of all."""
    typed = {name: flags.pop(name) for name in OPTIONS if name in flags}
    values = {name: _parse_value(name, value) for name, value in typed.items() if _is_given(value)}
    other_files = [values.get("order_file"), values.get("roll"), flags["election"]]
    if "-" in other_files:
        refuse_stdin_twice([*other_files, *flags["files"]])
    return values, list(typed)


def _is_given(typed: object) -> bool:
    """Whether a flag was on the command line, going by the value that click has for it."""
    return typed is not None and typed is not False and typed != ()


def _parse_value(name: str, typed: Any) -> Any:
    """Return an option's value. Lists and aliases are parsed here, and click has done the rest."""
    if OPTIONS[name].kind is Kind.RECORD:
        return parse_list(flag(name), typed)
    return aliases(typed) if OPTIONS[name].kind is Kind.ALIASES else typed


def _load_settings(
    values: dict[str, Any], usable: list[str], election: str | None
) -> "RunSettings":
    """Return the flags' values together with the election file at this path, if there is one."""
    from plurality_veto_cli.documents.contests import RunSettings
    from plurality_veto_cli.documents.election_file import load_election

    return RunSettings(values, None if election is None else load_election(election), usable)
