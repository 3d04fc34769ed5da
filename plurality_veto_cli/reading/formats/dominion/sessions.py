"""The records in a Dominion export, which it calls sessions, and which version of each counts.

Only the fields named here are read, and each must have its type. Text in place of a list or an
object is a redaction.
"""

from typing import Any, NamedTuple

import msgspec
from msgspec import Raw, Struct

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.reading.formats.dominion.manifests import wrong_shape


class MarkEntry(Struct, frozen=True, gc=False):
    """One mark for a candidate at a rank."""

    CandidateId: int | str
    Rank: int
    IsAmbiguous: bool
    WriteinIndex: int | None = None


class ContestEntry(Struct, gc=False):
    """One contest on one card. Its lists are decoded only if that contest is counted."""

    Id: int | str
    Marks: Raw = Raw(b"null")
    OutstackConditionIds: Raw = Raw(b"[]")


class _Card(Struct, gc=False):
    """One sheet of paper."""

    Contests: list[ContestEntry] | str


class SessionVersion(Struct, gc=False):
    """A record as scanned, or as adjudicated. Some exports give `Contests` with no `Cards`."""

    IsCurrent: bool = True
    PrecinctPortionId: int | str | None = None
    Cards: list[_Card] | str | None = None
    Contests: list[ContestEntry] | str | None = None


class Session(Struct, gc=False):
    """One cast vote record, with its original version and any adjudicated one."""

    TabulatorId: int | str | None = None
    BatchId: int | str | None = None
    RecordId: int | str | None = None
    UniqueVotingIdentifier: Any = None
    Original: SessionVersion | str | None = None
    Modified: SessionVersion | str | None = None


class _ExportFile(Struct):
    """A whole CvrExport file."""

    Sessions: list[Session]


decode_export_file = msgspec.json.Decoder(_ExportFile).decode
decode_session = msgspec.json.Decoder(Session).decode
_decode_marks = msgspec.json.Decoder(tuple[MarkEntry, ...] | str).decode
_decode_conditions = msgspec.json.Decoder(list[int | str] | str).decode
_EMPTY_VERSION = SessionVersion()


class VersionInForce(NamedTuple):
    """A session with the version of it that is read."""

    session: Session
    version: SessionVersion | str
    is_current: bool
    """False if no version of the session is current, so that it cannot count."""
    entries: dict[str, list[ContestEntry]] | None
    """By contest id, one for each card that has it. None where the record is redacted."""


def choose_version(session: Session) -> VersionInForce:
    """Return a session's current version, the adjudicated one first; or else its earliest."""
    versions = [v for v in (session.Modified, session.Original) if v and v != _EMPTY_VERSION]
    if not versions:
        raise Fault("this record has neither an original nor an adjudicated version.")
    current = next((v for v in versions if isinstance(v, str) or v.IsCurrent), None)
    version = current or versions[-1]
    return VersionInForce(session, version, current is not None, _entries_by_contest(version))


def _entries_by_contest(version: SessionVersion | str) -> dict[str, list[ContestEntry]] | None:
    """Return the entries on a version's cards by contest id; None if any of it is redacted."""
    if isinstance(version, str) or isinstance(version.Cards, str):
        return None
    entries: dict[str, list[ContestEntry]] = {}
    for card in [version] if version.Cards is None else version.Cards:
        if card.Contests is None:
            raise Fault("this record has no cards and no contests.")
        if isinstance(card.Contests, str):
            return None
        for entry in card.Contests:
            entries.setdefault(str(entry.Id), []).append(entry)
    return entries


def marks_in(entry: ContestEntry) -> tuple[MarkEntry, ...] | None:
    """Return the marks in a contest's entry; None if they are redacted."""
    try:
        marks = _decode_marks(entry.Marks)
    except msgspec.DecodeError as error:
        raise wrong_shape(error, "Marks") from None
    return None if isinstance(marks, str) else marks


def conditions_in(entry: ContestEntry) -> list[int | str]:
    """Return the ids of the outstack conditions in a contest's entry; none if they are redacted."""
    try:
        conditions = _decode_conditions(entry.OutstackConditionIds)
    except msgspec.DecodeError as error:
        raise wrong_shape(error, "OutstackConditionIds") from None
    if not isinstance(conditions, str):
        return conditions
    if any(map(str.isdigit, conditions)):
        raise Fault("OutstackConditionIds has numbers as text, and not as a list.")
    return []
