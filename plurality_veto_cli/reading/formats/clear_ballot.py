"""Clear Ballot's export as one zip or folder. Of its five CSV files, only one holds ballots."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.model.unread import UnreadPart, doubt_unread_votes
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.detection import Detection
from plurality_veto_cli.reading.formats import delimited, exports
from plurality_veto_cli.reading.formats.protocol import BundleFormat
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

_LISTS_OF_NAMES = r"(.*\.)?(choices|contests|parties|precincts)\.csv"


class ClearBallotFormat(BundleFormat):
    """A Clear Ballot export, whose .cvr.csv file is read as any other CSV table is."""

    def recognise(self, export: Bundle) -> str:
        """Know it by having a .cvr.csv file."""
        return "it has a .cvr.csv file" if export.named(CLEAR_BALLOT_FILE) else ""

    def make_plan(self, export: Bundle, options: ReadOptions) -> Detection:
        """Plan the table of cast vote records, and account for the export's other files."""
        notes: list[str] = []
        text = as_text(_open_records_file(export), options.encoding, notes)
        detection = delimited.FORMAT.make_plan(text, options)
        detection.plan = replace(detection.plan, encoding=text.encoding)
        detection.notes = notes + detection.notes
        detection.unread += _list_other_files(export)
        return detection

    def read_contests(self, export: Bundle, contests: Sequence[RawBallots]) -> None:
        """Read the table of cast vote records into every contest."""
        text = Text(_open_records_file(export), contests[0].plan.encoding)
        delimited.FORMAT.read_contests(text, contests)

    def find_table(self, export: Bundle, options: ReadOptions) -> delimited.Delimited:
        """Return the cast vote records."""
        text = as_text(_open_records_file(export), options.encoding)
        return delimited.FORMAT.find_table(text, options)


def _open_records_file(export: Bundle) -> Source:
    """Return a copy of the file of cast vote records, which can be gone through many times."""
    names = export.named(CLEAR_BALLOT_FILE)
    if len(names) != 1:
        raise Fault(
            f"a Clear Ballot export has one .cvr.csv file, and this has {len(names)}. Give the "
            "files of cast vote records by their own names."
        )

    def copy() -> Source:
        with export.member(names[0]) as member:
            chunks = read_chunks(member.rewound())
            temporary = copy_to_temporary_file(member.label, member.name, chunks)
            return export.opened.enter_context(temporary)

    return export.memo.get_or_compute("records", copy)


def _list_other_files(export: Bundle) -> Iterator[UnreadPart]:
    """Yield as unread parts any further tables of records, the lists of names, and the rest."""
    with_records = export.named(CLEAR_BALLOT_FILE)
    for name in sorted({*export.names, *export.hidden}.difference(with_records)):
        if b"Choice_" in export.start_of(name):
            with_records.append(name)
            otherwise = "Remove it if it is a copy. Otherwise give it as one more file."
            yield doubt_unread_votes(export.label, name, "it holds cast vote records", otherwise)
    if lists := [name for name in export.named(_LISTS_OF_NAMES) if name not in with_records]:
        yield UnreadPart(listing(lists), "lists of names, which the headers repeat")
    yield from exports.list_unread_files(export, [*with_records, *lists])


FORMAT = ClearBallotFormat()
