"""Clear Ballot's export as one zip or folder. Of its five CSV files, only one holds ballots."""

from collections.abc import Sequence
from dataclasses import replace

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.model.unread import UnreadPart, holding_votes
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.detection import Detection
from plurality_veto_cli.reading.formats import delimited, exports
from plurality_veto_cli.reading.sources.encoding import as_text
from plurality_veto_cli.reading.sources.files import (
    CLEAR_BALLOT_FILE,
    Bundle,
    Source,
    copy_to_temporary_file,
    read_chunks,
)
from plurality_veto_cli.reading.sources.text import Text
from plurality_veto_cli.text.names import listing

_LISTS = r"(.*\.)?(choices|contests|parties|precincts)\.csv"


def recognise(export: Bundle) -> str:
    return "it has a .cvr.csv file" if export.named(CLEAR_BALLOT_FILE) else ""


def _records_file(export: Bundle) -> Source:
    """Return a copy of the file of cast vote records, which can be gone through many times."""
    found = export.named(CLEAR_BALLOT_FILE)
    if len(found) != 1:
        raise Fault(
            f"a Clear Ballot export has one .cvr.csv file, and this has {len(found)}. Give the "
            "files of cast vote records by their own names."
        )

    def copy() -> Source:
        with export.member(found[0]) as member:
            spool = copy_to_temporary_file(member.label, member.name, read_chunks(member.rewound()))
            return export.opened.enter_context(spool)

    return export.memo.of("records", copy)


def find_table(export: Bundle, options: ReadOptions) -> delimited.Delimited:
    """Return the cast vote records."""
    return delimited.FORMAT.find_table(as_text(_records_file(export), options.encoding), options)


def make_plan(export: Bundle, options: ReadOptions) -> Detection:
    notes: list[str] = []
    text = as_text(_records_file(export), options.encoding, notes)
    found = delimited.FORMAT.make_plan(text, options)
    found.plan = replace(found.plan, encoding=text.encoding)
    found.notes[:0] = notes
    known = export.named(CLEAR_BALLOT_FILE)
    for name in sorted({*export.names, *export.hidden}.difference(known)):
        if b"Choice_" in export.start_of(name):
            known.append(name)
            otherwise = "Remove it if it is a copy. Otherwise give it as one more file."
            reason = "it holds cast vote records"
            found.unread.append(holding_votes(export.label, name, reason, otherwise))
    if lists := [name for name in export.named(_LISTS) if name not in known]:
        found.unread.append(UnreadPart(listing(lists), "lists of names, which the headers repeat"))
    found.unread += exports.list_unread_files(export, [*known, *lists])
    return found


def read_contests(export: Bundle, contests: Sequence[RawBallots]) -> None:
    delimited.FORMAT.read_contests(Text(_records_file(export), contests[0].plan.encoding), contests)
