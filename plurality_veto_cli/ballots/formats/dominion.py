"""A Dominion JSON export: manifests, and CvrExport files that are read one at a time."""

import codecs
from collections.abc import Iterator
from io import BytesIO
from typing import Any

import msgspec
from msgspec import Raw, Struct

from plurality_veto_cli import progress
from plurality_veto_cli.ballots import json_stream, strict_json
from plurality_veto_cli.ballots.decoding import Text, announced
from plurality_veto_cli.ballots.json_shape import Shapes
from plurality_veto_cli.ballots.marks import INVALID, REDACTED, SUPERSEDED, Marked, Pattern
from plurality_veto_cli.ballots.source import Bundle, Source
from plurality_veto_cli.errors import Fault, InputError

WHAT = "a Dominion export"
EXPORTS = r"CvrExport[^/\\]*\.json"
_INVALID_CONTEST = 7
_HELD_WHOLE = 16_000_000


# Only the fields named here are decoded. Text in place of a list is a redaction.
class _Mark(Struct, frozen=True, gc=False):
    CandidateId: int | str
    Rank: int
    IsAmbiguous: bool


class _Contest(Struct, gc=False):
    Id: int | str
    Marks: Raw = Raw(b"null")
    OutstackConditionIds: Raw = Raw(b"[]")


class _Card(Struct, gc=False):
    Contests: list[_Contest] | str


class _Version(Struct, gc=False):
    IsCurrent: Any = True
    PrecinctPortionId: int | str | None = None
    Cards: list[_Card] | str | None = None
    Contests: list[_Contest] | str | None = None


class _Session(Struct, gc=False):
    TabulatorId: Any = None
    BatchId: Any = None
    RecordId: Any = None
    Original: _Version | str | None = None
    Modified: _Version | str | None = None


class _File(Struct):
    Sessions: list[_Session]


_file, _session = msgspec.json.Decoder(_File).decode, msgspec.json.Decoder(_Session).decode
_marks = msgspec.json.Decoder(tuple[_Mark, ...] | str).decode
_conditions = msgspec.json.Decoder(list[int | str] | str).decode


def _text(source: Source, encoding: str) -> Text:
    return Text(source, announced(source.rewound().read(4)) or encoding)


def manifest(export: Bundle, stem: str, encoding: str, needed: bool = True) -> Any:
    found = export.named(rf"{stem}Manifest\.json")
    if not found and not needed:
        return []
    if len(found) != 1:
        raise Fault(f"an export has one {stem}Manifest.json, and this has {len(found)}.")
    with export.member(found[0]) as source:
        return strict_json.load(_text(source, encoding))["List"]


def read(export: Bundle, marked: Marked) -> None:
    with strict_json.expecting(f"{marked.label}: the manifests", WHAT):
        reader = _Export(export, marked)
    for name in progress.track("Reading the export", export.named(EXPORTS)):
        with export.member(name) as source:
            reader.read_file(source)


class _Export:
    def __init__(self, export: Bundle, marked: Marked) -> None:
        self._marked, self._shapes, encoding = marked, Shapes(), marked.plan.encoding
        contests = (contest["Id"] for contest in manifest(export, "Contest", encoding))
        self._contest = next(id_ for id_ in contests if [str(id_)] == [*marked.plan.contest_id])
        self._candidates = {
            candidate["Id"]: marked.declare(candidate["Description"])
            for candidate in manifest(export, "Candidate", encoding)
            if candidate["ContestId"] == self._contest
        }
        # Condition 7 is InvalidContest even where it is not listed, unless it is listed as another.
        listed = manifest(export, "OutstackCondition", encoding, needed=False)
        conditions = {_INVALID_CONTEST: "InvalidContest"} | {
            c["Id"]: c["Description"] for c in listed
        }
        self._invalid = {id_ for id_, name in conditions.items() if name == "InvalidContest"}
        self._patterns: dict[tuple[_Mark, ...], tuple[Pattern, bool]] = {}
        self._precincts: dict[Any, str] = {}
        if marked.wanted:
            whole = {p["Id"]: p for p in manifest(export, "Precinct", encoding, needed=False)}
            for part in manifest(export, "PrecinctPortion", encoding, needed=False):
                self._precincts[part["Id"]] = whole.get(part.get("PrecinctId"), part)["Description"]

    def read_file(self, source: Source) -> None:
        self._marked.begin(f"{source.label} record")
        number = 0
        try:
            for number, session in enumerate(self._sessions(source), 1):
                self._read_session(session, number)
        except Fault as fault:
            raise fault.at(f"{source.label} record {number}") from None
        except msgspec.DecodeError as error:
            raise InputError(
                f"{source.label} near record {number or 1}: this is not shaped like {WHAT} "
                f"({error})."
            ) from None

    def _sessions(self, source: Source) -> Iterator[_Session]:
        text = _text(source, self._marked.plan.encoding)
        if source.size <= _HELD_WHOLE and text.encoding == "utf-8":
            data = source.rewound().read().removeprefix(codecs.BOM_UTF8)
            text = Text(Source(source.label, source.name, BytesIO(data)), "utf-8")
            try:
                if self._shapes.prove_sound(data):
                    return iter(_file(data).Sessions)
            except (msgspec.DecodeError, UnicodeError):
                pass  # the careful way will say where
        found = json_stream.members(text, "Sessions")
        return (_session(member.text) for member in found if member.key == "Sessions")

    def _read_session(self, session: _Session, number: int) -> None:
        marked = self._marked
        versions = [v for v in (session.Modified, session.Original) if v and v != _NOTHING]
        if not versions:
            raise Fault("this record has neither an original nor an adjudicated version.")
        current = next((v for v in versions if isinstance(v, str) or v.IsCurrent is True), None)
        version = current or versions[-1]
        patterns = self._in_contest(version)
        if not patterns:
            marked.leave_out()
        elif current is session.Modified and current:
            marked.events["{} read as adjudicated"] += 1
        tabulator, batch, record = session.TabulatorId, session.BatchId, session.RecordId
        # Redacted exports put a letter in place of every record's number.
        known = type(record) is int
        for pattern in patterns:
            voter = f"{tabulator}-{batch}-{record}" if known else ""
            marked.add(pattern if current else (SUPERSEDED,), number, voter=voter)
            if marked.wanted:
                portion = getattr(version, "PrecinctPortionId", None)
                marked.locate(tabulator=tabulator, batch=batch, position=record if known else None)
                marked.locate(precinct=self._precincts.get(portion, portion))

    def _in_contest(self, version: _Version | str) -> list[Pattern]:
        """A pattern for each card that has the contest."""
        if isinstance(version, str) or isinstance(version.Cards, str):
            return [(REDACTED,)]
        found, wanted = [], self._contest
        for card in [version] if version.Cards is None else version.Cards:
            if card.Contests is None:
                raise Fault("this record has no cards and no contests.")
            if isinstance(card.Contests, str):
                return [(REDACTED,)]
            found += [contest for contest in card.Contests if contest.Id == wanted]
        return list(map(self._pattern, found))

    def _pattern(self, contest: _Contest) -> Pattern:
        if not self._invalid.isdisjoint(_conditions(contest.OutstackConditionIds)):
            return (INVALID,)
        marks = _marks(contest.Marks)
        if isinstance(marks, str):
            return (REDACTED,)
        if marks not in self._patterns:
            # IsVote is the machine's own view of overvotes and the like, which the flags decide.
            clear = [mark for mark in marks if not mark.IsAmbiguous]
            ranks: dict[int, list[str]] = {}
            for mark in clear:
                if mark.CandidateId not in self._candidates:
                    raise Fault(f"candidate {mark.CandidateId} is not in this contest's manifest.")
                name = self._candidates[mark.CandidateId]
                ranks.setdefault(strict_json.rank(mark.Rank), []).append(name)
            self._patterns[marks] = self._marked.by_rank(ranks), len(clear) < len(marks)
        pattern, ambiguous = self._patterns[marks]
        if ambiguous:
            self._marked.events["{} had ambiguous marks, which are not votes"] += 1
        return pattern


_NOTHING = _Version()
