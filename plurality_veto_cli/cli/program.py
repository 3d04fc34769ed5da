"""The `plurality-veto` command. Each subcommand is a file, imported only when it is used."""

import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import click

from plurality_veto_cli import __version__
from plurality_veto_cli.cli.terminal import process
from plurality_veto_cli.errors import InputError, SeveralErrors, os_error_in_words
from plurality_veto_cli.text import shell
from plurality_veto_cli.text.names import make_printable

_TASKS = {
    "Count": ("tabulate", "publish", "inspect", "convert", "live"),
    "Check a result": ("verify", "margin", "audit"),
    "Ask what else could have happened": ("winners", "compare", "distortion"),
    "Try it out": ("sample", "generate", "completion"),
}
COMMANDS = tuple(name for names in _TASKS.values() for name in names)


class _Program(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = getattr(
            import_module(f"{__package__}.commands.{cmd_name}"), cmd_name
        )
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        """Find the command. If a file's name stands in its place, say how to count that file."""
        first = args[0]
        is_like_a_file = first == "-" or "." in first or os.path.exists(first)
        if first not in COMMANDS and is_like_a_file and not ctx.resilient_parsing:
            typed = " ".join(["plurality-veto tabulate", *map(shell.word, args)])
            ctx.fail(make_printable(f"{first} is no command. To count it, run: {typed}"))
        return super().resolve_command(ctx, args)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for task, names in _TASKS.items():
            commands = filter(None, (self.get_command(ctx, name) for name in names))
            with formatter.section(task):
                formatter.write_dl([(f"{c.name:10}", c.get_short_help_str(64)) for c in commands])

    def make_context(self, *args: Any, **more: Any) -> click.Context:
        with _plain_errors():  # --help and --version print from here
            return super().make_context(*args, **more)

    def invoke(self, ctx: click.Context) -> None:
        with _plain_errors():
            super().invoke(ctx)
            sys.stdout.flush()


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:  # the reader has all it wanted, as under `| head`
        process.discard_output(sys.stdout)
        raise SystemExit(0) from None
    except KeyboardInterrupt:
        process.print_to_stderr("\nInterrupted.")
        raise SystemExit(130) from None
    except (InputError, OSError, MemoryError) as error:
        for problem in error.problems if isinstance(error, SeveralErrors) else [_explained(error)]:
            process.print_to_stderr(f"Error: {make_printable(problem)}")
        try:
            sys.stdout.flush()
        except OSError:
            process.discard_output(sys.stdout)
        raise SystemExit(2) from None


def _explained(error: Exception) -> str:
    if isinstance(error, OSError):
        return f"{error.filename or 'input or output'}: {os_error_in_words(error)}."
    return "There is not enough memory for this." if isinstance(error, MemoryError) else str(error)


@click.group(cls=_Program, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="plurality-veto")
def cli() -> None:
    """Count ranked ballots by Plurality Veto, with a proof that anyone can check.

    \b
    Example:
      plurality-veto sample paper.csv | plurality-veto tabulate -
    """


def main() -> None:
    process.prepare_streams()
    # A count makes millions of tuples and no cycles worth finding: collecting only slows it.
    gc.disable()
    kept: list[object] = []
    try:
        with process.clean_up_on_signals():
            # On Windows, click would expand $, %, ~ and wildcards in every argument, seeds too.
            cli(prog_name="plurality-veto", obj=kept, windows_expand_args=False)
    except OSError:  # click could not print a usage error, or a completion
        process.discard_output(sys.stdout)
        process.discard_output(sys.stderr)
        raise SystemExit(2) from None
    finally:
        # `kept` holds the result. As a frozen cycle it is never freed tuple by tuple, which would
        # take longer than leaving it to the system.
        kept.append(kept)
        gc.freeze()
