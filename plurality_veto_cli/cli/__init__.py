"""The `plurality-veto` command. Each subcommand is a file, imported only when it is used."""

import gc
import io
import os
import sys
from importlib import import_module

import click

from plurality_veto_cli import __version__
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.names import visible

_TASKS = {
    "Count": ("tabulate", "inspect", "convert", "live"),
    "Check a result": ("verify", "margin", "audit"),
    "Ask what else could have happened": ("winners", "compare", "distortion"),
    "Try it out": ("sample", "generate", "completion"),
}
COMMANDS = tuple(name for names in _TASKS.values() for name in names)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"{__name__}.{cmd_name}"), cmd_name)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for task, names in _TASKS.items():
            commands = filter(None, (self.get_command(ctx, name) for name in names))
            with formatter.section(task):
                formatter.write_dl([(f"{c.name:10}", c.get_short_help_str(64)) for c in commands])

    def invoke(self, ctx: click.Context) -> None:
        try:
            super().invoke(ctx)
            sys.stdout.flush()
        except BrokenPipeError:  # the reader has all it wanted, as under `| head`
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        except KeyboardInterrupt:
            click.echo("\nInterrupted.", err=True)
            ctx.exit(130)
        except (InputError, OSError, MemoryError) as error:
            click.echo(f"Error: {visible(_explained(error))}", err=True)
            ctx.exit(2)


def _explained(error: Exception) -> str:
    if isinstance(error, OSError):
        return f"{error.filename or 'input or output'}: {error.strerror or error}."
    return "There is not enough memory for this." if isinstance(error, MemoryError) else str(error)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="plurality-veto")
def cli() -> None:
    """Count ranked ballots by Plurality Veto, with a proof that anyone can check.

    \b
    Example:
      plurality-veto sample paper.csv | plurality-veto tabulate -
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    # A count makes millions of tuples and no cycles worth finding: collecting only slows it.
    gc.disable()
    kept: list[object] = []
    try:
        cli(prog_name="plurality-veto", obj=kept)
    finally:
        # `kept` holds the result. As a frozen cycle it is never freed tuple by tuple, which would
        # take longer than leaving it to the system.
        kept.append(kept)
        gc.freeze()
