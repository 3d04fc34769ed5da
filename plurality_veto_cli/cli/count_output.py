"""Writing a count's result in the chosen format, with its certificate beside it."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from plurality_veto_cli import counting, progress
from plurality_veto_cli.cli import flags as shared
from plurality_veto_cli.cli.output import Destination, destinations, note
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.result import Result
from plurality_veto_cli.report.blocks import Command, Paragraph
from plurality_veto_cli.report.count import full_report, order
from plurality_veto_cli.report.count.views.lookup import view_of
from plurality_veto_cli.report.count.views.view import View
from plurality_veto_cli.text.names import escape

flags = shared.together(
    shared.choice(
        "--format",
        ("text", "json", "csv", "winner", "html"),
        "Default: text.",
        "form",
        default="text",
    ),
    shared.switch("--brief", "Only the outcome and the first choices, on one screen."),
    shared.choice(
        "--trace", ("auto", "full", "summary"), "Default: full up to 50 ballots.", default="auto"
    ),
    shared.output,
    shared.path("--certificate", "Save the JSON result too, for verify."),
)


class OutputOptions(NamedTuple):
    """The flags above."""

    form: str
    brief: bool
    trace: str
    output: str | None
    certificate: str | None
    show_voters: bool = False


@contextmanager
def publisher(
    wanted: OutputOptions, *used: str | None
) -> Iterator[Callable[[Result, Sequence[str]], None]]:
    if wanted.certificate == "-":
        raise InputError("--certificate needs a file. For standard output, use --format json.")
    if wanted.brief and (wanted.form != "text" or wanted.trace != "auto" or wanted.show_voters):
        raise InputError(
            "--brief is a text report with no trace: --format, --trace and --show-voters do not "
            "apply. For the JSON beside it, add --certificate FILE."
        )
    paths = [wanted.output, wanted.certificate] if wanted.certificate else [wanted.output]
    with destinations(paths, used) as (out, *certificates):

        def publish(result: Result, files: Sequence[str]) -> None:
            with progress.watch("Writing the result"):
                for certificate in certificates:
                    certificate.write([result.to_json()])
                _write(result, files, wanted, out)

        yield publish


def note_cautions(view: View[Any], files: Sequence[str], about: str = "") -> None:
    """Put on standard error what a text report has beside the winner, each after `about`."""
    for block in (*full_report.cautions(view), *order.remedies(view.result, files)):
        if isinstance(block, Paragraph):
            note(about + block.with_advice)
        elif isinstance(block, Command):
            note(" ".join(block.words), prefix="  ")


def _write(result: Result, files: Sequence[str], wanted: OutputOptions, out: Destination) -> None:
    if wanted.form in ("text", "html"):
        result = counting.with_explanations(result)
    view = view_of(result, wanted.show_voters)
    if wanted.brief:
        from plurality_veto_cli.report.count import brief

        if result.breakdown is not None:
            note("--brief leaves out the breakdown of --by. A certificate has it.")
        out.blocks(brief.blocks(view))
        return
    if wanted.form == "text":
        out.blocks(full_report.blocks(view, files, wanted.trace))
        return
    note_cautions(view, files)
    if wanted.form == "json":
        out.write([result.to_json()])
    elif wanted.form == "csv":
        out.write(view.csv_lines())
        if result.counts[1:]:
            note("this is the first count's trace. The JSON and --trace full have the later ones.")
    elif wanted.form == "winner":
        out.write(
            escape(name) + "\n" for name in (result.elected if result.seating else result.winners)
        )
        if not result.winners:
            note("no winner is drawn without --seed.")
    else:
        from plurality_veto_cli.report.count.web_page import whole_page

        certificate = os.path.basename(wanted.certificate or "result.json")
        out.write(whole_page(view, wanted.trace, certificate))
