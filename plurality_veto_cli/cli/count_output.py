"""Writing a count's result in the chosen format, with its certificate beside it."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from plurality_veto_cli import counting, progress
from plurality_veto_cli.cli import flags as shared
from plurality_veto_cli.cli.output import Destination, open_destinations, print_note
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.result import Result
from plurality_veto_cli.report.answer import Answer
from plurality_veto_cli.report.blocks import Block, Command, Paragraph
from plurality_veto_cli.report.count import full_report, order
from plurality_veto_cli.report.count.views.lookup import view_of
from plurality_veto_cli.report.count.views.view import SMALL, View
from plurality_veto_cli.report.render.formats import (
    DEFAULT_FORMAT,
)
from plurality_veto_cli.text.names import escape

flags = shared.combine(
    shared.output_format("csv", "winner", "html"),
    shared.switch("--brief", "Only the outcome and the first choices, on one screen."),
    shared.choice(
        "--trace",
        ("auto", "full", "summary"),
        f"Default: full up to {SMALL} ballots.",
        default="auto",
    ),
    shared.output,
    shared.path("--certificate", "Save the JSON result too, for verify."),
)


class OutputOptions(NamedTuple):
    """The flags above."""

    output_format: str
    brief: bool
    trace: str
    output: str | None
    certificate: str | None
    show_voters: bool = False


@contextmanager
def open_result_writer(
    wanted: OutputOptions, *used: str | None
) -> Iterator[Callable[[Result, Sequence[str]], None]]:
    if wanted.certificate == "-":
        raise InputError("--certificate needs a file. For standard output, use --format json.")
    if wanted.brief and (
        wanted.output_format != DEFAULT_FORMAT or wanted.trace != "auto" or wanted.show_voters
    ):
        raise InputError(
            "--brief is a text report with no trace: --format, --trace and --show-voters do not "
            "apply. For the JSON beside it, add --certificate FILE."
        )
    paths = [wanted.output, wanted.certificate] if wanted.certificate else [wanted.output]
    with open_destinations(paths, used) as (out, *certificates):

        def publish(result: Result, files: Sequence[str]) -> None:
            with progress.watch("Writing the result"):
                for certificate in certificates:
                    certificate.write([result.to_json()])
                _CountOutput(result, files, wanted).write(out)

        yield publish


def print_cautions(view: View[Any], files: Sequence[str], about: str = "") -> None:
    """Put on standard error what a text report has beside the winner, each after `about`."""
    for block in (*full_report.cautions(view), *order.remedies(view.result, files)):
        if isinstance(block, Paragraph):
            print_note(about + block.with_advice)
        elif isinstance(block, Command):
            print_note(" ".join(block.words), prefix="  ")


class _CountOutput:
    """One result in each format, with the notes that go on standard error beside it."""

    def __init__(self, result: Result, files: Sequence[str], wanted: OutputOptions) -> None:
        self._result, self._files, self._wanted = result, files, wanted
        self._closing_notes: list[str] = []

    def write(self, out: Destination) -> None:
        """Write the result in the wanted format, and then any notes about that format."""
        answer = Answer(self._report, self._json, self._trace, self._page, self._winners)
        out.show(answer, self._wanted.output_format)
        for text in self._closing_notes:
            print_note(text)

    def _explained_view(self) -> View[Any]:
        """Return the view of the result, with all that only a report needs worked out."""
        return view_of(counting.with_explanations(self._result), self._wanted.show_voters)

    def _report(self) -> Iterable[Block]:
        """Return the blocks of the full report, or of the brief one."""
        view = self._explained_view()
        if not self._wanted.brief:
            return full_report.blocks(view, self._files, self._wanted.trace)
        from plurality_veto_cli.report.count import brief

        if self._result.breakdown is not None:
            print_note("--brief leaves out the breakdown of --by. A certificate has it.")
        return brief.blocks(view)

    def _page(self) -> Iterable[str]:
        """Return the report as a web page."""
        from plurality_veto_cli.report.count.web_page import whole_page

        view = self._explained_view()
        print_cautions(view, self._files)
        certificate = os.path.basename(self._wanted.certificate or "result.json")
        return whole_page(view, self._wanted.trace, certificate)

    def _json(self) -> Iterable[str]:
        """Return the certificate."""
        print_cautions(view_of(self._result), self._files)
        return [self._result.to_json()]

    def _trace(self) -> Iterable[str]:
        """Return the first count's trace as CSV."""
        view = view_of(self._result, self._wanted.show_voters)
        print_cautions(view, self._files)
        if len(self._result.counts) > 1:
            self._closing_notes.append(
                "this is the first count's trace. The JSON and --trace full have the later ones."
            )
        return view.csv_lines()

    def _winners(self) -> Iterable[str]:
        """Return the names of the winners, or of those who take a seat, a line each."""
        result = self._result
        print_cautions(view_of(result), self._files)
        if not result.winners:
            self._closing_notes.append("no winner is drawn without --seed.")
        winners = result.elected if result.seating else result.winners
        return [escape(name) + "\n" for name in winners]
