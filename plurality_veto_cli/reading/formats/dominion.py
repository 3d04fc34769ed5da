"""A Dominion JSON export: manifests, and CvrExport files that are read one at a time."""

import codecs
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from io import BytesIO
from itertools import combinations
from typing import Any, NamedTuple, TypeVar

import msgspec
from msgspec import Raw, Struct

from plurality_veto_cli import progress
from plurality_veto_cli.errors import Fault, InputError
from plurality_veto_cli.model.storage import Storage
from plurality_veto_cli.model.unread import Impact, UnreadPart
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import (
    INVALID,
    OVERVOTE,
    REDACTED,
    SUPERSEDED,
    Mark,
    Pattern,
    RawBallots,
)
from plurality_veto_cli.reading.detection import Detection, choose_contest, told_apart
from plurality_veto_cli.reading.formats import exports
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.sources import json_stream, strict_json
from plurality_veto_cli.reading.sources.encoding import as_text
from plurality_veto_cli.reading.sources.files import Bundle, Source
from plurality_veto_cli.reading.sources.json_shape import ShapeProver
from plurality_veto_cli.reading.sources.text import Text, encoding_of_bom

WHAT = "a Dominion export"
EXPORTS = r"CvrExport[^/\\]*\.json"
_ABOUT = r"([^/\\]*Manifest|Configuration)\.json"
_FILTERS = {
    "Tabulator": "tabulator",
    "ResultContainer": "batch",
    "PrecinctPortion": "precinct portion",
    "BallotType": "ballot type",
}
_INVALID_CONTEST = "7"
_HELD_WHOLE = 16_000_000


def recognise(export: Bundle) -> str:
    parts = export.named(EXPORTS)
    if parts or export.named(r"ContestManifest\.json"):
        return f"it has Dominion's manifests, and {len(parts):,} CvrExport JSON files"
    return ""


def make_plan(export: Bundle, options: ReadOptions) -> Detection:
    """Which contest, once the files are found to be one export."""
    parts = export.named(EXPORTS)
    if not parts:
        raise Fault("a Dominion export has CvrExport JSON files, and this has none.")
    notes: list[str] = []
    encodings = set()
    for name in export.named(r"(Contest|Candidate|Precinct\w*)Manifest\.json"):
        with export.member(name) as source:
            encodings.add(as_text(source, options.encoding, notes).encoding)
    encoding = min(encodings - {"utf-8"}, default="utf-8")
    contests = manifest(export, "Contest", _ListedContest, encoding)
    ranked = [contest for contest in contests if contest.NumOfRanks] or contests
    ids = [str(contest.Id) for contest in ranked]
    titles = told_apart([contest.Description for contest in ranked], ids)
    unranked = [contest.Description for contest in contests if contest not in ranked]
    with strict_json.reporting_bad_shape(f"{export.label}: the manifests", WHAT):
        chosen = choose_contest(export.label, titles, options.contest, unranked)
    export.memo.of("copies", lambda: _refuse_copies(export, parts))
    plan = Plan(encoding=encoding, contest=titles[chosen], contest_id=[ids[chosen]])
    found = Detection(plan, notes=notes + _gaps(export.label, parts), contests=titles)
    found.unread += exports.list_unread_files(export, [*parts, *export.named(_ABOUT)])
    found.unread += _filtered_out(export)
    return found


def _filtered_out(export: Bundle) -> Iterator[UnreadPart]:
    """Configuration.json says whether the export was made for only a part of the election."""
    for name in export.named(r"Configuration\.json"):
        with export.member(name) as source, strict_json.reporting_bad_shape(source.label, WHAT):
            settings = strict_json.load(as_text(source))
            for setting, unit in _FILTERS.items():
                is_on = settings.get(f"Include{setting}Filter")
                if is_on not in (None, True, False):
                    raise Fault(f"Include{setting}Filter is neither true nor false.")
                if is_on or settings.get(f"{setting}Filter"):
                    message = (
                        f"{source.label}: this export was made for a chosen {unit}, so it may "
                        "not hold all the ballots. Give the whole election's, or all its parts."
                    )
                    yield UnreadPart(f"every other {unit}", "not exported", Impact.WEIGH, message)


def _refuse_copies(export: Bundle, parts: list[str]) -> None:
    """Record ids may be redacted, so a copy cannot always be told by them."""
    by_size: dict[int, list[str]] = {}
    for name in parts:
        copy = re.fullmatch(r"(?i)(.*?)[ _-]*(\(\d+\)|copy.*|kopie.*|copie.*)(\.json)", name)
        if copy and copy[1] + copy[3] in parts:
            raise Fault(f"{name} looks like a copy of {copy[1]}{copy[3]}. Remove one of them.")
        with export.member(name) as source:
            by_size.setdefault(source.size, []).append(name)
    for names in by_size.values():
        seen: dict[str, str] = {}
        if len(names) == 1:
            continue
        for name in names:
            with export.member(name) as source:
                other = seen.setdefault(source.sha256, name)
                if other != name and b'"BatchId"' in source.rewound().read(10_000):
                    raise Fault(f"{name} is the same as {other}. Remove one of them.")


def _gaps(label: str, parts: list[str]) -> list[str]:
    found = (re.search(r"(?i)CvrExport_(\d{1,9})\.json$", name) for name in parts)
    numbers = {int(number[1]) for number in found if number}
    missing = min({number + 1 for number in numbers} - numbers, default=0)
    if missing < max(numbers, default=0):
        return [f"{label}: there is no CvrExport_{missing}.json, though later numbers follow."]
    return []


# The entries of the manifests. Only the fields named here are read, and each must have its type.
class _ListedContest(Struct):
    Id: int | str
    Description: str
    NumOfRanks: int | None = None
    VoteFor: int | None = None


class _ListedCandidate(Struct):
    Id: int | str
    ContestId: int | str
    Description: str | None = None


class _ListedName(Struct):
    """A precinct, a portion of one, or an outstack condition."""

    Id: int | str
    Description: int | str | None
    PrecinctId: int | str | None = None


_Entry = TypeVar("_Entry", _ListedContest, _ListedCandidate, _ListedName)


# The records, likewise. Text in place of a list is a redaction.
class _MarkEntry(Struct, frozen=True, gc=False):
    CandidateId: int | str
    Rank: int
    IsAmbiguous: bool
    WriteinIndex: int | None = None


class _ContestEntry(Struct, gc=False):
    Id: int | str
    Marks: Raw = Raw(b"null")
    OutstackConditionIds: Raw = Raw(b"[]")


class _Card(Struct, gc=False):
    Contests: list[_ContestEntry] | str


class _Version(Struct, gc=False):
    IsCurrent: bool = True
    PrecinctPortionId: int | str | None = None
    Cards: list[_Card] | str | None = None
    Contests: list[_ContestEntry] | str | None = None


class _Session(Struct, gc=False):
    TabulatorId: int | str | None = None
    BatchId: int | str | None = None
    RecordId: int | str | None = None
    UniqueVotingIdentifier: Any = None
    Original: _Version | str | None = None
    Modified: _Version | str | None = None


class _File(Struct):
    Sessions: list[_Session]


_file, _session = msgspec.json.Decoder(_File).decode, msgspec.json.Decoder(_Session).decode
_marks = msgspec.json.Decoder(tuple[_MarkEntry, ...] | str).decode
_conditions = msgspec.json.Decoder(list[int | str] | str).decode


def _text(source: Source, encoding: str) -> Text:
    return Text(source, encoding_of_bom(source.rewound().read(4)) or encoding)


def manifest(
    export: Bundle, stem: str, kind: type[_Entry], encoding: str, needed: bool = True
) -> list[_Entry]:
    """Return the entries of one manifest, such as "Contest", or name the one that is misshapen."""
    found = export.named(rf"{stem}Manifest\.json")
    if not found and not needed:
        return []
    if len(set(map(export.hash_of, found))) != 1:  # each part of an export may bring a copy
        raise Fault(f"an export has one {stem}Manifest.json, and this has {len(found)}.")

    def parse() -> list[_Entry]:
        with export.member(found[0]) as source:
            content = strict_json.load(_text(source, encoding))
        if not isinstance(content, dict) or not isinstance(content.get("List"), list):
            raise InputError(f'{source.label}: a manifest has a "List" of entries. This has none.')
        entries = []
        for number, entry in enumerate(content["List"], 1):
            try:
                entries.append(msgspec.convert(entry, kind, strict=False))  # "3" may be 3
            except (msgspec.ValidationError, UnicodeError) as error:
                raise _misshapen(error).at(f"{source.label} entry {number}") from None
        return entries

    return export.memo.of(f"{stem} in {encoding}", parse)


def _misshapen(error: Exception, field: str = "") -> Fault:
    """Return the fault for a value of the wrong type. The decoder's words say where and which."""
    within = f"in {field}: " if field else ""
    return Fault(f"this is not shaped like {WHAT} ({within}{error}).")


def read_contests(export: Bundle, contests: Sequence[RawBallots]) -> None:
    with strict_json.reporting_bad_shape(f"{export.label}: the manifests", WHAT):
        readers = [_ContestMarks(export, marked) for marked in contests]
    shapes, encoding = ShapeProver(), contests[0].plan.encoding
    for name in progress.track("Reading the export", export.named(EXPORTS)):
        with export.member(name) as source:
            _read_file(source, _sessions(source, encoding, shapes), readers)


def _sessions(source: Source, encoding: str, shapes: ShapeProver) -> Iterator[_Session]:
    text = _text(source, encoding)
    if source.size <= _HELD_WHOLE and text.encoding == "utf-8":
        data = source.rewound().read().removeprefix(codecs.BOM_UTF8)
        text = Text(Source(source.label, source.name, BytesIO(data)), "utf-8")
        whole = None
        with suppress(msgspec.DecodeError, UnicodeError):  # the careful way will say where
            whole = _file(data) if shapes.prove_sound(data) else None
        if whole is not None:
            yield from whole.Sessions
            return
    for member in json_stream.stream_members(text, "Sessions"):
        if member.key == "Sessions":
            yield _session(member.text)


def _read_file(
    source: Source, sessions: Iterator[_Session], readers: Sequence["_ContestMarks"]
) -> None:
    for reader in readers:
        reader.marked.begin(f"{source.label} record")
    number = 1  # of the record that is being decoded or read
    try:
        for session in sessions:
            record = _in_force(session)
            for reader in readers:
                reader.add(record, number)
            number += 1
    except Fault as fault:
        raise fault.at(f"{source.label} record {number}") from None
    except (msgspec.DecodeError, UnicodeError) as error:
        raise _misshapen(error).at(f"{source.label} record {number}") from None


class _Record(NamedTuple):
    session: _Session
    version: _Version | str
    is_current: bool
    entries: dict[str, list[_ContestEntry]] | None
    """By contest id, one for each card that has it. None where the record is redacted."""


def _in_force(session: _Session) -> _Record:
    versions = [v for v in (session.Modified, session.Original) if v and v != _NOTHING]
    if not versions:
        raise Fault("this record has neither an original nor an adjudicated version.")
    current = next((v for v in versions if isinstance(v, str) or v.IsCurrent), None)
    version = current or versions[-1]
    return _Record(session, version, current is not None, _entries(version))


def _entries(version: _Version | str) -> dict[str, list[_ContestEntry]] | None:
    if isinstance(version, str) or isinstance(version.Cards, str):
        return None
    entries: dict[str, list[_ContestEntry]] = {}
    for card in [version] if version.Cards is None else version.Cards:
        if card.Contests is None:
            raise Fault("this record has no cards and no contests.")
        if isinstance(card.Contests, str):
            return None
        for entry in card.Contests:
            entries.setdefault(str(entry.Id), []).append(entry)
    return entries


class _ContestMarks:
    """Reads one contest's marks. Ids are compared as text, so that 7 and "7" are the same."""

    def __init__(self, export: Bundle, marked: RawBallots) -> None:
        self.marked, encoding = marked, marked.plan.encoding
        contests = manifest(export, "Contest", _ListedContest, encoding)
        contest = next(c for c in contests if [str(c.Id)] == [*marked.plan.contest_id])
        self._contest = str(contest.Id)
        if contest.VoteFor is not None:
            marked.seats = max(1, contest.VoteFor)
        self._candidates: dict[str, str] = {}
        for candidate in manifest(export, "Candidate", _ListedCandidate, encoding):
            if str(candidate.ContestId) == self._contest:
                if not candidate.Description:
                    raise Fault(f"candidate {candidate.Id} has no name in CandidateManifest.json.")
                self._candidates[str(candidate.Id)] = marked.declare(candidate.Description)
        # Condition 7 is InvalidContest even where it is not listed, unless it is listed as another.
        listed = manifest(export, "OutstackCondition", _ListedName, encoding, needed=False)
        conditions = {_INVALID_CONTEST: "InvalidContest"} | {
            str(condition.Id): condition.Description for condition in listed
        }
        self._invalid = {id_ for id_, name in conditions.items() if name == "InvalidContest"}
        self._patterns: dict[tuple[_MarkEntry, ...], tuple[Pattern, bool]] = {}
        self._precincts: dict[str, object] = {}
        if marked.wanted:
            precincts = manifest(export, "Precinct", _ListedName, encoding, needed=False)
            whole = {str(precinct.Id): precinct for precinct in precincts}
            for part in manifest(export, "PrecinctPortion", _ListedName, encoding, needed=False):
                self._precincts[str(part.Id)] = whole.get(str(part.PrecinctId), part).Description

    def add(self, found: _Record, number: int) -> None:
        marked, (session, version, current, entries) = self.marked, found
        patterns: list[Pattern] = [(REDACTED,)]
        if entries is not None:
            patterns = [self._pattern(entry) for entry in entries.get(self._contest, ())]
        if not patterns:
            marked.leave_out()
        elif current and version is session.Modified:
            marked.events["{} read as adjudicated"] += 1
        tabulator, batch, record = session.TabulatorId, session.BatchId, session.RecordId
        cards_before, cards_after = 0, 0
        if marked.keeps_locations:
            storage = Storage.of("", tabulator, batch, self._precinct(version))
            cards_before, cards_after = self._other_cards(version, len(patterns))
            marked.note_other_cards(storage, cards_before)
        # Redacted exports put a letter in place of every record's number.
        known = type(record) is int
        for pattern in patterns:
            voter = f"{tabulator}-{batch}-{record}" if known else ""
            marked.add(pattern if current else (SUPERSEDED,), number, voter=voter)
            if marked.wanted:
                marked.locate(tabulator=tabulator, batch=batch, position=record if known else None)
                marked.locate(precinct=self._precinct(version))
                marked.locate(other_id=session.UniqueVotingIdentifier if known else None)
        if cards_after:
            marked.note_other_cards(storage, cards_after)

    def _precinct(self, version: _Version | str) -> object:
        portion = getattr(version, "PrecinctPortionId", None)
        return self._precincts.get(str(portion), portion)

    def _other_cards(self, version: _Version | str, own: int) -> tuple[int, int]:
        """Return how many of a record's cards come before this contest's `own`, and after them."""
        cards = getattr(version, "Cards", None)
        cards = cards if isinstance(cards, list) else [version]
        others = max(0, len(cards) - own)
        for before, card in enumerate(cards[:others] if own else ()):
            if any(str(getattr(entry, "Id", "")) == self._contest for entry in card.Contests):
                return before, others - before
        return others, 0

    def _is_invalid(self, contest: _ContestEntry) -> bool:
        """Whether the contest has the outstack condition InvalidContest."""
        try:
            conditions = _conditions(contest.OutstackConditionIds)
        except msgspec.DecodeError as error:
            raise _misshapen(error, "OutstackConditionIds") from None
        if isinstance(conditions, str):
            if any(map(str.isdigit, conditions)):
                raise Fault("OutstackConditionIds has numbers as text, and not as a list.")
            return False  # a redaction
        return not self._invalid.isdisjoint(map(str, conditions))

    def _pattern(self, contest: _ContestEntry) -> Pattern:
        if self._is_invalid(contest):
            return (INVALID,)
        try:
            marks = _marks(contest.Marks)
        except msgspec.DecodeError as error:
            raise _misshapen(error, "Marks") from None
        if isinstance(marks, str):
            return (REDACTED,)
        if marks not in self._patterns:
            # IsVote is the machine's own view of overvotes and the like, which the flags decide.
            clear = [mark for mark in marks if not mark.IsAmbiguous]
            ranks: dict[int, list[str | Mark]] = {}
            for mark in clear:
                name = self._candidates.get(str(mark.CandidateId))
                if name is None:
                    raise Fault(f"candidate {mark.CandidateId} is not in this contest's manifest.")
                ranks.setdefault(strict_json.require_rank(mark.Rank), []).append(name)
            for one, other in combinations([m for m in clear if m.WriteinIndex is not None], 2):
                if (one.CandidateId, one.Rank) == (other.CandidateId, other.Rank) and one != other:
                    ranks[one.Rank].append(OVERVOTE)  # two write-in lines, under one label
            self._patterns[marks] = self.marked.by_rank(ranks), len(clear) < len(marks)
        pattern, ambiguous = self._patterns[marks]
        if ambiguous:
            self.marked.pass_over("had ambiguous marks, which are not votes")
        return pattern


_NOTHING = _Version()
