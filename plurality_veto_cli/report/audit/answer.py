"""An audit's record in each form that `audit` can print, and the notes that go beside a list."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count

import msgspec

from plurality_veto_cli.model.audit_record import AuditRecord
from plurality_veto_cli.options.audit import AuditOptions
from plurality_veto_cli.report.answer import json_lines
from plurality_veto_cli.report.audit import next_steps, outcomes, report
from plurality_veto_cli.report.audit.cautions import all_cautions
from plurality_veto_cli.report.audit.next_steps import AuditCommandParts
from plurality_veto_cli.report.blocks import Command
from plurality_veto_cli.text import shell


def make_next_commands(
    result: str, files: Sequence[str], options: AuditOptions
) -> AuditCommandParts:
    """Return this audit's command as it was typed, and an unused name for its next list."""
    words = ["plurality-veto audit", *map(shell.quote, [result, *files]), *options.as_flags()]
    list_names = (f"list-{number}.csv" for number in count(len(options.readings) + 1))
    return AuditCommandParts(
        words, next(name for name in list_names if name not in options.readings)
    )


def record_as_json(record: AuditRecord) -> Iterable[str]:
    """Return the record as JSON; or only its one contest's part, unless cards are audited."""
    whole = record if record.unit == "card" else record.contests[0]
    return json_lines(msgspec.to_builtins(whole))


def record_as_page(
    record: AuditRecord, commands: AuditCommandParts, risks: Mapping[str, Sequence[float]]
) -> Iterable[str]:
    """Return the report as a web page, which also shows the risk after each draw."""
    from plurality_veto_cli.report.render.html import render

    title = f"{report.title_of(record)}. {outcomes.headline(record)}"
    return render(title, report.report_audit(record, commands, risks))


def notes_beside_the_list(
    record: AuditRecord, commands: AuditCommandParts
) -> Iterator[str | Command]:
    """Give the report's cautions and advice, for which a list of paper to pull has no room."""
    for paragraph in outcomes.explain_unaudited(record.unaudited):
        yield paragraph.text
    yield from all_cautions(record)
    if "place" in record.columns:
        yield next_steps.PLACE_IN_WORDS
    for block in next_steps.offer_hand_count(record, commands):
        yield block if isinstance(block, Command) else block.text
