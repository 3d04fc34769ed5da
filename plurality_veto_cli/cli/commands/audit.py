from collections.abc import Iterable
from itertools import count
from typing import Any

import click
import msgspec

from plurality_veto_cli.audit.steps import FinishedAudit, run_audit
from plurality_veto_cli.cli import audit_inputs, flags
from plurality_veto_cli.cli.output import open_destination, print_note, print_remarks
from plurality_veto_cli.documents.audit_list import holds_readings
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.audit_record import CONFIRMED, CONTINUE, HAND_COUNT, AuditRecord
from plurality_veto_cli.options.audit import AUDIT_OPTIONS, AuditOptions
from plurality_veto_cli.report.answer import Answer, json_lines
from plurality_veto_cli.report.audit import next_steps, outcomes, report
from plurality_veto_cli.report.audit.cautions import all_cautions
from plurality_veto_cli.report.audit.next_steps import Commands
from plurality_veto_cli.report.blocks import Command
from plurality_veto_cli.text import shell

_STATUS = {CONFIRMED: 0, HAND_COUNT: 1, CONTINUE: 3}


@click.command()
@flags.result
@flags.files
@flags.for_options(*AUDIT_OPTIONS, among=AUDIT_OPTIONS)
@flags.format_and_output("csv", "html")
def audit(
    result: str, files: flags.Files, output_format: str, output: str | None, **given: Any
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
    options = audit_inputs.make_options(given)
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
        try:
            out.show(_answer(finished, _commands(result, files, options)), output_format)
        except BrokenPipeError:  # a reader who stops early must not turn the status into 0
            if finished.record.outcome == CONFIRMED:
                raise
    if status := _STATUS[finished.record.outcome]:
        raise SystemExit(status)


def _commands(result: str, files: flags.Files, options: AuditOptions) -> Commands:
    same = ["plurality-veto audit", *map(shell.word, [result, *files]), *options.as_flags()]
    lists_to_come = (f"list-{number}.csv" for number in count(len(options.readings) + 1))
    return Commands(same, next(name for name in lists_to_come if name not in options.readings))


def _answer(finished: FinishedAudit, commands: Commands) -> Answer:
    """Return the audit's record as a report, as JSON, as a list of paper to pull and as a page."""
    record = finished.record

    def as_json() -> Iterable[str]:
        for text in record.notes:
            print_note(text)
        whole = record if record.unit == "card" else record.contests[0]
        return json_lines(msgspec.to_builtins(whole))

    def as_list() -> Iterable[str]:
        _tell_what_the_report_would(record, commands)
        return next_steps.as_csv(record)

    def as_page() -> Iterable[str]:
        from plurality_veto_cli.report.render.html import render

        title = f"{report.title_of(record)}. {outcomes.headline(record)}"
        return render(title, report.blocks(record, commands, finished.risks))

    return Answer(lambda: report.blocks(record, commands, None), as_json, as_list, as_page)


def _tell_what_the_report_would(record: AuditRecord, commands: Commands) -> None:
    """Put the outcome and the cautions on standard error, beside a list."""
    print_note(outcomes.headline(record) + ".", prefix="")
    for paragraph in outcomes.not_audited(record.unaudited):
        print_note(paragraph.text)
    for caution in all_cautions(record):
        print_note(caution)
    if "place" in record.columns:
        print_note(next_steps.PLACE_IN_WORDS)
    for block in next_steps.listing_all_the_paper(record, commands):
        if isinstance(block, Command):
            print_note(" ".join(block.words), prefix="  ")
        else:
            print_note(block.text)
