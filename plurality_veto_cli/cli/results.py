"""Writing a count's result in the chosen format, with its certificate beside it."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

import click

from plurality_veto_cli import progress
from plurality_veto_cli.cli import flags as shared
from plurality_veto_cli.cli.output import Destination, destination, note
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.names import escape
from plurality_veto_cli.report import count
from plurality_veto_cli.report.blocks import Command, Paragraph
from plurality_veto_cli.report.kinds import view_of
from plurality_veto_cli.result import Result

flags = shared.together(
    shared.choice(
        "--format", ("text", "json", "csv", "winner", "html"), "Default: text.", default="text"
    ),
    shared.choice(
        "--trace", ("auto", "full", "summary"), "Default: full up to 50 ballots.", default="auto"
    ),
    shared.output,
    click.option("--certificate", metavar="FILE", type=click.Path(), help="Save the JSON too."),
)


@contextmanager
def publisher(given: shared.Flags) -> Iterator[Callable[[Result, Sequence[str]], None]]:
    if given["certificate"] == "-":
        raise InputError("--certificate needs a file. For standard output, use --format json.")
    with destination(given) as out, ExitStack() as pending:
        saved = given["certificate"] and pending.enter_context(destination(given, "certificate"))

        def publish(result: Result, files: Sequence[str]) -> None:
            with progress.watch("Writing the result"):
                if saved:
                    saved.write([result.to_json()])
                    pending.close()  # now, so that it survives a reader who stops early
                _write(result, files, given, out)

        yield publish


def _write(result: Result, files: Sequence[str], given: Any, out: Destination) -> None:
    view = view_of(result)
    if given["format"] == "text":
        out.blocks(count.blocks(view, files, given["trace"]))
        return
    for block in view.cautions(files):
        if isinstance(block, Paragraph):
            note(block.text)
        elif isinstance(block, Command):
            note(" ".join(block.words), prefix="  ")
    if given["format"] == "json":
        out.write([result.to_json()])
    elif given["format"] == "csv":
        out.write(view.csv_lines())
    elif given["format"] == "winner":
        out.write(escape(name) + "\n" for name in result.winners)
        if not result.winners:
            note("no winner is drawn without --seed.")
    else:
        from plurality_veto_cli.report.html import page

        out.write(
            page(result, given["trace"], os.path.basename(given["certificate"] or "result.json"))
        )
