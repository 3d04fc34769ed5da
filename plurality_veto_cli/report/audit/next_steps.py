"""While paper is still to be read: the list, and the commands that carry the audit on."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from plurality_veto_cli.model.audit_record import AuditRecord
from plurality_veto_cli.report.blocks import Block, Command, Heading, Paragraph, Table
from plurality_veto_cli.text import shell
from plurality_veto_cli.text.names import full_listing, to_csv_cell

_MOST_LISTED = 20
"""A list with more rows is shown only in part."""
_MOST_COLUMNS = 6
_NOT_SHOWN = ("drawn_for", "note", "ranking")
_LEAST_NEEDED = ("other_id", "id", "precinct", "file", "container", "county")
"""The columns to leave out of a table that is too wide, in that order."""
PLACE_IN_WORDS = (
    "Under place is where each card lies in its file's precinct or batch: count from the top, "
    "in the order of the file, and count the cards without the contest too."
)


class AuditCommandParts(NamedTuple):
    """The parts of the commands that the report tells its reader to run next."""

    same: Sequence[str]
    """The words of this audit's command, quoted for a shell."""
    new_list: str
    """A file name that none of its lists has."""

    @property
    def saving_the_list(self) -> str:
        """The flags that write the list of paper to pull to a new file."""
        return f"--format csv -o {self.new_list}"


def as_csv(record: AuditRecord) -> Iterator[str]:
    """Yield the lines of the list: what to pull, and never what was recorded."""
    yield ",".join(record.columns) + "\n"
    for line in record.list:
        yield ",".join(to_csv_cell(str(line.get(name, ""))) for name in record.columns) + "\n"


def offer_hand_count(
    record: AuditRecord, commands: AuditCommandParts
) -> Iterator[Paragraph | Command]:
    """Yield the command for a hand count of each contest that is better counted than sampled."""
    titles = [
        contest.contest
        for contest in record.audited
        if contest.will_take_most and len(contest.readings) + len(contest.next) < contest.read
    ]
    if not titles:
        return
    if len(record.audited) == 1:
        yield Paragraph("To list all the paper instead:")
        yield Command([*commands.same, "--hand-count", commands.saving_the_list])
        return
    flags = [f"--hand-count {shell.quote(title)}" for title in titles]
    yield Paragraph(f"To list all the paper of {full_listing(titles)} instead:")
    yield Command([*commands.same, *flags, commands.saving_the_list])


def report_next_steps(record: AuditRecord, commands: AuditCommandParts) -> Iterator[Block]:
    """Yield the steps that carry the audit on, and the start of the list of paper to pull."""
    yield Heading("What to do")
    yield Paragraph(f"1. Save the list of {record.unit}s to pull:")
    yield Command([*commands.same, commands.saving_the_list])
    yield from offer_hand_count(record, commands)
    yield Paragraph(
        "2. Pull each one, and write what it says under ranking: Ash > Birch = Cedar, with "
        "overvote or - at a rank; or blank, invalid or missing. Part of a name will do. Put "
        "write-in before a name that no record has."
        + (f" {PLACE_IN_WORDS}" if "place" in record.columns else "")
    )
    yield Paragraph("3. Give the list back:")
    yield Command([*commands.same, f"--readings {commands.new_list}"])

    yield Heading(f"{record.unit.capitalize()}s to pull")
    columns = _columns_shown(record.columns)
    lines = record.list if len(record.list) <= _MOST_LISTED else record.list[: _MOST_LISTED // 2]
    titles = [name.replace("_", " ").capitalize() for name in columns]
    kinds = "".join("n" if name in ("draw", "ballot", "card") else "t" for name in columns)
    yield Table(titles, kinds, [[str(line[name]) for name in columns] for line in lines])
    if len(lines) < len(record.list):
        yield Paragraph(f"The list has these rows and {len(record.list) - len(lines):,} more.")


def _columns_shown(columns: Sequence[str]) -> list[str]:
    """Return as many of the list's columns as fit a terminal."""
    shown = [name for name in columns if name not in _NOT_SHOWN]
    spare = [name for name in _LEAST_NEEDED if name in shown]
    left_out = spare[: max(0, len(shown) - _MOST_COLUMNS)]
    return [name for name in shown if name not in left_out]
