"""Writing a count's result in the chosen format, with its certificate beside it."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import NamedTuple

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
        "--format",
        ("text", "json", "csv", "winner", "html"),
        "Default: text.",
        "form",
        default="text",
    ),
    shared.choice(
        "--trace", ("auto", "full", "summary"), "Default: full up to 50 ballots.", default="auto"
    ),
    shared.output,
    shared.path("--certificate", "Save the JSON result too, for verify."),
)


class Wanted(NamedTuple):
    """The flags above."""

    form: str
    trace: str
    output: str | None
    certificate: str | None


@contextmanager
def publisher(
    wanted: Wanted, *used: str | None
) -> Iterator[Callable[[Result, Sequence[str]], None]]:
    if wanted.certificate == "-":
        raise InputError("--certificate needs a file. For standard output, use --format json.")
    with (
        destination(wanted.output, wanted.output and wanted.certificate, *used) as out,
        ExitStack() as pending,
    ):
        saved = wanted.certificate and pending.enter_context(destination(wanted.certificate, *used))

        def publish(result: Result, files: Sequence[str]) -> None:
            with progress.watch("Writing the result"):
                if saved:
                    saved.write([result.to_json()])
                    pending.close()  # now, so that it survives a reader who stops early
                _write(result, files, wanted, out)

        yield publish


def _write(result: Result, files: Sequence[str], wanted: Wanted, out: Destination) -> None:
    view = view_of(result)
    if wanted.form == "text":
        out.blocks(count.blocks(view, files, wanted.trace))
        return
    for block in view.cautions(files):
        if isinstance(block, Paragraph):
            note(block.text)
        elif isinstance(block, Command):
            note(" ".join(block.words), prefix="  ")
    if wanted.form == "json":
        out.write([result.to_json()])
    elif wanted.form == "csv":
        out.write(view.csv_lines())
    elif wanted.form == "winner":
        out.write(escape(name) + "\n" for name in result.winners)
        if not result.winners:
            note("no winner is drawn without --seed.")
    else:
        from plurality_veto_cli.report.html import page

        out.write(page(result, wanted.trace, os.path.basename(wanted.certificate or "result.json")))
