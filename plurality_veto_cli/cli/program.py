"""The `plurality-veto` command. Each subcommand is a file, imported only when it is used."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import click

from plurality_veto_cli import __version__
from plurality_veto_cli.cli.terminal import process
from plurality_veto_cli.errors import InputError, SeveralErrors, os_error_in_words
from plurality_veto_cli.text import shell
from plurality_veto_cli.text.names import make_printable

_COMMANDS_BY_TASK = {
    "Count": ("tabulate", "publish", "inspect", "convert", "live"),
    "Check a result": ("verify", "margin", "audit"),
    "Ask what else could have happened": ("winners", "compare", "distortion"),
    "Try it out": ("sample", "generate", "completion"),
}
COMMANDS = tuple(name for names in _COMMANDS_BY_TASK.values() for name in names)


class _Program(click.Group):
    """The group of all the commands. It imports each on demand, and reports errors plainly."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        """Return the names of the commands, in the order of `--help`."""
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        """Import and return the command with this name, or None if there is none."""
        if cmd_name not in COMMANDS:
            return None
        module = import_module(f"{__package__}.commands.{cmd_name}")
        command: click.Command = getattr(module, cmd_name)
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        """Find the command. If a file's name stands in its place, say how to count that file."""
        first = args[0]
        is_like_a_file = first == "-" or "." in first or os.path.exists(first)
        if first not in COMMANDS and is_like_a_file and not ctx.resilient_parsing:
            typed = " ".join(["plurality-veto tabulate", *map(shell.quote, args)])
            ctx.fail(make_printable(f"{first} is no command. To count it, run: {typed}"))
        return super().resolve_command(ctx, args)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Write the commands for `--help`, under a heading for each task."""
        for task, names in _COMMANDS_BY_TASK.items():
            commands = filter(None, (self.get_command(ctx, name) for name in names))
            rows = [(f"{command.name:10}", command.get_short_help_str(64)) for command in commands]
            with formatter.section(task):
                formatter.write_dl(rows)

    def make_context(self, *args: Any, **kwargs: Any) -> click.Context:
        """Parse the arguments, reporting any error in printing without a traceback."""
        with _exiting_on_errors():  # --help and --version print from here
            return super().make_context(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> None:
        """Run the command and flush its output, reporting any error without a traceback."""
        with _exiting_on_errors():
            super().invoke(ctx)
            sys.stdout.flush()


@contextmanager
def _exiting_on_errors() -> Iterator[None]:
    """Turn a closed pipe, Ctrl-C or an error that a user can mend into a message and a status."""
    try:
        yield
    except BrokenPipeError:  # the reader has all it wanted, as under `| head`
        process.discard_output(sys.stdout)
        raise SystemExit(0) from None
    except KeyboardInterrupt:
        process.print_to_stderr("\nInterrupted.")
        raise SystemExit(process.INTERRUPTED) from None
    except (InputError, OSError, MemoryError) as error:
        for problem in _describe_error(error):
            process.print_to_stderr(f"Error: {make_printable(problem)}")
        try:
            sys.stdout.flush()
        except OSError:
            process.discard_output(sys.stdout)
        raise SystemExit(2) from None


def _describe_error(error: InputError | OSError | MemoryError) -> Sequence[str]:
    """Return what to tell the user of an error: a message for each problem in it."""
    if isinstance(error, SeveralErrors):
        return error.problems
    if isinstance(error, OSError):
        return [f"{error.filename or 'input or output'}: {os_error_in_words(error)}."]
    if isinstance(error, MemoryError):
        return ["There is not enough memory for this."]
    return [str(error)]


@click.group(cls=_Program, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="plurality-veto")
def cli() -> None:
    """Count ranked ballots by Plurality Veto, with a proof that anyone can check.

    \b
    Example:
      plurality-veto sample paper.csv | plurality-veto tabulate -
    """


def main() -> None:
    """Set up the process, and run the command that its arguments name."""
    process.prepare_streams()
    try:
        with process.without_garbage_collection(), process.clean_up_on_signals():
            # On Windows, click would expand $, %, ~ and wildcards in every argument, seeds too.
            cli(prog_name="plurality-veto", windows_expand_args=False)
    except OSError:  # click could not print a usage error, or a completion
        process.discard_output(sys.stdout)
        process.discard_output(sys.stderr)
        raise SystemExit(2) from None
