"""The `verify` command, which checks a result or a published folder."""

import os

import click

from plurality_veto_cli.checker.verify import ObserverInputs
from plurality_veto_cli.cli import flags
from plurality_veto_cli.cli.files.folders import list_published_files
from plurality_veto_cli.cli.output import open_destination, print_note, print_verifying_notes
from plurality_veto_cli.publish.checking.any_result import check_result
from plurality_veto_cli.report import verdict as report
from plurality_veto_cli.report.answer import Answer


@click.command()
@flags.result
@flags.file_arguments(required=False)
@flags.election
@flags.text("--seed", "TEXT", "The seed that was drawn in public.")
@flags.path("--roll", "The roll, if the count had one.")
@flags.format_and_output()
def verify(
    result: str,
    files: flags.Files,
    election: str | None,
    seed: str | None,
    roll: str | None,
    output_format: str,
    output: str | None,
) -> None:
    """Check a result against the ballots, or a published folder.

    It proves each count with none of the code that counted. It exits 0 if all is verified, 1 if
    the result is wrong or was not counted as announced, and 2 if it cannot be checked. A folder
    is also built again, and compared byte for byte. It needs no FILE; with the originals, it is
    built from them.

    \b
    Example:
      plurality-veto verify result.json votes.csv --election rules.yaml \\
        --seed 4711
    """
    observer = ObserverInputs(election, seed, roll)
    published_files = list_published_files(result, files)
    with open_destination(output, result, election, roll, *files, *published_files) as out:
        if os.path.isdir(result):
            from plurality_veto_cli.publish.checking.folder import ANOTHER_EDITION, check_folder

            verdict = check_folder(result, files, observer).verdict
            blocks = report.build_folder_report(
                vars(verdict), are_pages_checked=ANOTHER_EDITION not in verdict.not_checked
            )
        else:
            checked = check_result(result, files, observer)
            verdict = checked.verdict
            inputs = checked.profile.reading.inputs if checked.profile else []
            blocks = report.build_result_report(vars(verdict), inputs, election)
        print_verifying_notes(verdict.notes, verdict.doubts)
        try:
            out.show(Answer.of(vars(verdict), lambda: blocks), output_format)
        except BrokenPipeError:  # a reader who stops early must not turn the status into 0
            if verdict:
                raise
    if not verdict:
        print_note(str(verdict.problem), prefix="Not verified: ")
        raise SystemExit(1)
