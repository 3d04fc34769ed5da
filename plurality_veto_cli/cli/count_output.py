"""Writing a count's result in the chosen format, with its certificate beside it."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from plurality_veto_cli import counting, progress
from plurality_veto_cli.cli import flags
from plurality_veto_cli.cli.output import Destination, open_destinations, print_command, print_note
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.result import Result, certificate_pieces
from plurality_veto_cli.report.answer import Answer
from plurality_veto_cli.report.blocks import Block, Command, Paragraph
from plurality_veto_cli.report.count import full_report, order
from plurality_veto_cli.report.count.views.lookup import view_of
from plurality_veto_cli.report.count.views.view import DEFAULT_TRACE, MOST_TURNS_SHOWN, View
from plurality_veto_cli.report.render.formats import DEFAULT_FORMAT
from plurality_veto_cli.text.names import escape

output_flags = flags.combine(
    flags.output_format("csv", "winner", "html"),
    flags.switch("--brief", "Only the outcome and the first choices, on one screen."),
    flags.choice(
        "--trace",
        (DEFAULT_TRACE, "full", "summary"),
        f"Default: full up to {MOST_TURNS_SHOWN} ballots.",
        default=DEFAULT_TRACE,
    ),
    flags.output,
    flags.path("--certificate", "Save the JSON result too, for verify."),
)


class OutputOptions(NamedTuple):
    """How a result is to be written: the values of `output_flags`, and of `--show-voters`."""

    output_format: str
    brief: bool
    trace: str
    output: str | None
    certificate: str | None
    show_voters: bool = False

    def check(self) -> None:
        """Refuse a certificate on standard output, and flags that `--brief` has no use for."""
        if self.certificate == "-":
            raise InputError("--certificate needs a file. For standard output, use --format json.")
        is_plain_text = self.output_format == DEFAULT_FORMAT and self.trace == DEFAULT_TRACE
        if self.brief and (self.show_voters or not is_plain_text):
            raise InputError(
                "--brief is a text report with no trace: --format, --trace and --show-voters do "
                "not apply. For the JSON beside it, add --certificate FILE."
            )


@contextmanager
def open_result_writer(
    options: OutputOptions, *files_in_use: str | None
) -> Iterator[Callable[[Result, Sequence[str]], None]]:
    """Open the output and any certificate, and yield a function that writes a result to them.

    That function takes the result, and the paths of its ballot files for any advice.
    """
    options.check()
    paths = [options.output, options.certificate] if options.certificate else [options.output]
    with open_destinations(paths, files_in_use) as (out, *certificates):

        def write_result(result: Result, files: Sequence[str]) -> None:
            with progress.watch("Writing the result"):
                for certificate in certificates:
                    certificate.write(certificate_pieces(result))
                _CountOutput(result, files, options).write(out)

        yield write_result


def print_cautions(view: View[Any], files: Sequence[str], prefix: str = "") -> None:
    """Print as notes, each after `prefix`, the cautions that a text report has by the winner."""
    for block in (*full_report.list_cautions(view), *order.suggest_remedies(view.result, files)):
        if isinstance(block, Paragraph):
            print_note(prefix + block.with_advice)
        elif isinstance(block, Command):
            print_command(block.words)


class _CountOutput:
    """One result in each format, with the notes that go on standard error beside it."""

    def __init__(self, result: Result, files: Sequence[str], options: OutputOptions) -> None:
        self._result, self._files, self._options = result, files, options
        self._closing_notes: list[str] = []

    def write(self, out: Destination) -> None:
        """Write the result in the chosen format, and then any notes about that format."""
        answer = Answer(
            blocks=self._report_blocks,
            json=self._certificate_json,
            csv=self._trace_csv,
            page=self._web_page,
            winners=self._winner_lines,
        )
        out.show(answer, self._options.output_format)
        for text in self._closing_notes:
            print_note(text)

    def _explained_view(self) -> View[Any]:
        """Return the view of the result, with all that only a report needs worked out."""
        return view_of(
            counting.with_explanations(self._result), show_voters=self._options.show_voters
        )

    def _report_blocks(self) -> Iterable[Block]:
        """Return the blocks of the full report, or of the brief one."""
        view = self._explained_view()
        if not self._options.brief:
            return full_report.build_report(view, self._files, self._options.trace)
        from plurality_veto_cli.report.count import brief

        if self._result.breakdown is not None:
            print_note("--brief leaves out the breakdown of --by. A certificate has it.")
        return brief.build_report(view)

    def _web_page(self) -> Iterable[str]:
        """Print the cautions, and return the report as a web page."""
        from plurality_veto_cli.report.count.web_page import render_page

        view = self._explained_view()
        print_cautions(view, self._files)
        certificate = os.path.basename(self._options.certificate or "result.json")
        return render_page(view, self._options.trace, certificate)

    def _certificate_json(self) -> Iterable[str]:
        """Print the cautions, and return the result as JSON."""
        print_cautions(view_of(self._result), self._files)
        return certificate_pieces(self._result)

    def _trace_csv(self) -> Iterable[str]:
        """Print the cautions, and return the first count's trace as CSV."""
        view = view_of(self._result, show_voters=self._options.show_voters)
        print_cautions(view, self._files)
        if len(self._result.counts) > 1:
            self._closing_notes.append(
                "this is the first count's trace. The JSON and --trace full have the later ones."
            )
        return view.csv_lines()

    def _winner_lines(self) -> Iterable[str]:
        """Print the cautions, and return a line for each winner, or each who takes a seat."""
        result = self._result
        print_cautions(view_of(result), self._files)
        if not result.winners:
            self._closing_notes.append("no winner is drawn without --seed.")
        winners = result.elected if result.seating else result.winners
        return [escape(name) + "\n" for name in winners]
