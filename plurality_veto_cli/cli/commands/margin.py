"""The `margin` command, which finds how many ballots could change the winner."""

from typing import Any

import click

from plurality_veto_cli.audit import margins
from plurality_veto_cli.cli import audit_inputs, flags
from plurality_veto_cli.cli.output import open_destination
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.margin_record import ContestMargin
from plurality_veto_cli.options.audit import AUDIT_OPTIONS, OF_MARGIN
from plurality_veto_cli.report import margin as report
from plurality_veto_cli.report.answer import Answer
from plurality_veto_cli.report.render.formats import DEFAULT_FORMAT
from plurality_veto_cli.writing.converted_ballots import WRITERS, BallotsToWrite


@click.command()
@flags.result
@flags.file_arguments(required=False)
@flags.for_options(*OF_MARGIN, among=AUDIT_OPTIONS)
@flags.switch("--witness", "Print the ballots with the change made, as CSV, and nothing else.")
@flags.format_and_output()
def margin(
    result: str,
    files: flags.Files,
    witness: bool,
    output_format: str,
    output: str | None,
    **flag_values: Any,
) -> None:
    """How many ballots would have to differ to change the winner.

    It verifies a result, or every contest of a published folder, which needs no FILE. Then it
    proves a lower bound, searches for a change that does it, and says how much paper an audit
    would take.

    \b
    Example:
      plurality-veto margin result.json votes.csv
    """
    if witness and output_format != DEFAULT_FORMAT:
        raise InputError("--witness prints ballots: --format does not apply.")
    options = audit_inputs.make_options(flag_values)
    with open_destination(output, *audit_inputs.list_input_files(result, files, options)) as out:
        election = audit_inputs.verify_or_exit(result, files, options)
        if witness:
            out.write(WRITERS["csv"](BallotsToWrite.of(margins.find_witness(election))))
            return
        all_margins = margins.find_margins(election)
        first, *others = all_margins.contests
        blocks = report.report_folder(all_margins)
        if isinstance(first, ContestMargin) and not others:
            blocks = report.report_contest(first, election.proved[0].margin.profile)
        out.show(Answer.of(margins.as_json(all_margins, election), lambda: blocks), output_format)
