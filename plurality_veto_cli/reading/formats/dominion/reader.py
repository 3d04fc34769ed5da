"""A Dominion JSON export: manifests, and CvrExport files that are read one at a time."""

import codecs
from collections.abc import Iterator, Sequence
from contextlib import suppress
from io import BytesIO

import msgspec

from plurality_veto_cli import progress
from plurality_veto_cli.errors import Fault
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.detection import Detection, choose_contest, make_titles_distinct
from plurality_veto_cli.reading.formats import exports
from plurality_veto_cli.reading.formats.dominion.completeness import (
    list_filtered_out,
    note_missing_file,
    refuse_copies,
)
from plurality_veto_cli.reading.formats.dominion.contest import DominionContestReader
from plurality_veto_cli.reading.formats.dominion.manifests import (
    FORMAT_IN_WORDS,
    ListedContest,
    decode_member,
    read_manifest,
    wrong_shape,
)
from plurality_veto_cli.reading.formats.dominion.sessions import (
    Session,
    choose_version,
    decode_export_file,
    decode_session,
)
from plurality_veto_cli.reading.formats.protocol import BundleFormat
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.sources import json_stream, strict_json
from plurality_veto_cli.reading.sources.encoding import as_text
from plurality_veto_cli.reading.sources.files import Bundle, Source
from plurality_veto_cli.reading.sources.json_shape import ShapeProver
from plurality_veto_cli.reading.sources.text import Text

_RECORD_FILE = r"CvrExport[^/\\]*\.json"
_DESCRIPTIVE_FILE = r"([^/\\]*Manifest|Configuration)\.json"
_HELD_WHOLE = 16_000_000
"""A file of up to so many bytes is decoded in one piece, and a larger one a record at a time."""


class DominionFormat(BundleFormat):
    """The JSON export of Dominion's Democracy Suite."""

    def recognise(self, export: Bundle) -> str:
        """Know it by its CvrExport files, or by its manifest of contests."""
        record_files = export.named(_RECORD_FILE)
        if record_files or export.named(r"ContestManifest\.json"):
            return f"it has Dominion's manifests, and {len(record_files):,} CvrExport JSON files"
        return ""

    def make_plan(self, export: Bundle, options: ReadOptions) -> Detection:
        """Choose the encoding and the contest, and check that the files are one whole export."""
        record_files = export.named(_RECORD_FILE)
        if not record_files:
            raise Fault("a Dominion export has CvrExport JSON files, and this has none.")
        notes: list[str] = []
        encoding = _detect_encoding(export, options, notes)
        contests = read_manifest(export, "Contest", ListedContest, encoding)
        ranked = [contest for contest in contests if contest.NumOfRanks] or contests
        ids = [str(contest.Id) for contest in ranked]
        titles = make_titles_distinct([contest.Description for contest in ranked], ids)
        unranked = [contest.Description for contest in contests if contest not in ranked]
        with strict_json.reporting_bad_shape(f"{export.label}: the manifests", FORMAT_IN_WORDS):
            chosen = choose_contest(export.label, titles, options.contest, unranked)
        export.memo.get_or_compute("copies", lambda: refuse_copies(export, record_files))
        notes += note_missing_file(export.label, record_files)
        plan = Plan(encoding=encoding, contest=titles[chosen], contest_id=[ids[chosen]])
        detection = Detection(plan, notes=notes, contests=titles)
        used = [*record_files, *export.named(_DESCRIPTIVE_FILE)]
        detection.unread += exports.list_unread_files(export, used)
        detection.unread += list_filtered_out(export)
        return detection

    def read_contests(self, export: Bundle, contests: Sequence[RawBallots]) -> None:
        """Read each CvrExport file in turn, into every contest."""
        with strict_json.reporting_bad_shape(f"{export.label}: the manifests", FORMAT_IN_WORDS):
            readers = [DominionContestReader(export, raw_ballots) for raw_ballots in contests]
        prover, encoding = ShapeProver(), contests[0].plan.encoding
        for name in progress.track("Reading the export", export.named(_RECORD_FILE)):
            with export.member(name) as source:
                _add_sessions(source.label, _read_sessions(source, encoding, prover), readers)


def _detect_encoding(export: Bundle, options: ReadOptions, notes: list[str]) -> str:
    """Return the encoding of the manifests that hold names: UTF-8, unless one is in another."""
    encodings = set()
    for name in export.named(r"(Contest|Candidate|Precinct\w*)Manifest\.json"):
        with export.member(name) as source:
            encodings.add(as_text(source, options.encoding, notes).encoding)
    return min(encodings - {"utf-8"}, default="utf-8")


def _read_sessions(source: Source, encoding: str, prover: ShapeProver) -> Iterator[Session]:
    """Yield the records in one CvrExport file.

    A small file that is proved sound is decoded at once; `json_shape.py` says what that saves. Any
    other goes through the strict parser, which can also say where a fault is.
    """
    text = decode_member(source, encoding)
    if source.size <= _HELD_WHOLE and text.encoding == "utf-8":
        data = source.rewound().read().removeprefix(codecs.BOM_UTF8)
        text = Text(Source(source.label, source.name, BytesIO(data)), "utf-8")
        decoded = None
        with suppress(msgspec.DecodeError, UnicodeError):
            decoded = decode_export_file(data) if prover.prove_sound(data) else None
        if decoded is not None:
            yield from decoded.Sessions
            return
    for member in json_stream.stream_members(text, "Sessions"):
        if member.key == "Sessions":
            yield decode_session(member.text)


def _add_sessions(
    label: str, sessions: Iterator[Session], readers: Sequence[DominionContestReader]
) -> None:
    """Add one file's records to every contest, and give any fault the number of its record."""
    for reader in readers:
        reader.raw_ballots.begin(f"{label} record")
    number = 1  # of the record that is being decoded or read
    try:
        for session in sessions:
            record = choose_version(session)
            for reader in readers:
                reader.add_record(record, number)
            number += 1
    except Fault as fault:
        raise fault.at(f"{label} record {number}") from None
    except (msgspec.DecodeError, UnicodeError) as error:
        raise wrong_shape(error).at(f"{label} record {number}") from None


FORMAT = DominionFormat()
