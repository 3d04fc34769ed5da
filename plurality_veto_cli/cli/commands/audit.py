"""The `audit` command, which runs or continues a risk-limiting audit."""

from collections.abc import Iterable
from typing import Any

import click

from plurality_veto_cli.audit.steps import FinishedAudit, run_audit
from plurality_veto_cli.cli import audit_inputs, flags
from plurality_veto_cli.cli.output import open_destination, print_command, print_note, print_remarks
from plurality_veto_cli.documents.audit_list import holds_readings
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.audit_record import CONFIRMED, CONTINUE, HAND_COUNT
from plurality_veto_cli.options.audit import AUDIT_OPTIONS
from plurality_veto_cli.report.answer import Answer
from plurality_veto_cli.report.audit import next_steps, outcomes, report
from plurality_veto_cli.report.audit.answer import (
    make_next_commands,
    notes_beside_the_list,
    record_as_json,
    record_as_page,
)
from plurality_veto_cli.report.audit.next_steps import AuditCommandParts
from plurality_veto_cli.report.blocks import Command

_EXIT_STATUS = {CONFIRMED: 0, HAND_COUNT: 1, CONTINUE: 3}


@click.command()
@flags.result
@flags.files
@flags.for_options(*AUDIT_OPTIONS, among=AUDIT_OPTIONS)
@flags.format_and_output("csv", "html")
def audit(
    result: str, files: flags.Files, output_format: str, output: str | None, **flag_values: Any
) -> None:
    """A risk-limiting audit against the paper ballots.

    It audits every contest of a published folder, or one result. The FILEs are the original ballot
    files. It lists the paper to pull (--format csv), and takes the list back filled in. It exits 0
    if all is confirmed, 3 if more must be read, and 1 if a contest must be counted by hand, or
    cannot be confirmed.

    \b
    Example:
      plurality-veto audit results export.zip --seed 90210 --manifest boxes.csv
    """
    options = audit_inputs.make_options(flag_values)
    options.check()
    with open_destination(output, *audit_inputs.list_input_files(result, files, options)) as out:
        if output and holds_readings(output):
            raise InputError(
                f"{output}: this list has readings in it, so it is left as it is. Give it back "
                "with --readings, and write to another file."
            )
        election = audit_inputs.verify_or_exit(result, files, options, keep_locations=True)
        finished = run_audit(election, options)
        print_remarks(finished.remarks.notes, finished.remarks.doubts)
        answer = _make_answer(finished, make_next_commands(result, files, options))
        try:
            out.show(answer, output_format)
        except BrokenPipeError:  # a reader who stops early must not turn the status into 0
            if finished.record.outcome == CONFIRMED:
                raise
    if status := _EXIT_STATUS[finished.record.outcome]:
        raise SystemExit(status)


def _make_answer(finished: FinishedAudit, commands: AuditCommandParts) -> Answer:
    """Return the audit's record as a report, as JSON, as a list of paper to pull and as a page."""
    record = finished.record

    def as_json() -> Iterable[str]:
        for text in record.notes:
            print_note(text)
        return record_as_json(record)

    def as_list() -> Iterable[str]:
        print_note(outcomes.headline(record) + ".", prefix="")
        for note in notes_beside_the_list(record, commands):
            if isinstance(note, Command):
                print_command(note.words)
            else:
                print_note(note)
        return next_steps.as_csv(record)

    return Answer(
        blocks=lambda: report.report_audit(record, commands),
        json=as_json,
        csv=as_list,
        page=lambda: record_as_page(record, commands, finished.risks),
    )
