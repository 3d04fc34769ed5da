"""A Dominion JSON export: manifests, and CvrExport files that are read one at a time."""

import re
from collections import Counter
from collections.abc import Mapping
from functools import partial
from io import BytesIO
from typing import Any

from plurality_veto_cli import progress
from plurality_veto_cli.ballots import strict_json
from plurality_veto_cli.ballots.decoding import Text
from plurality_veto_cli.ballots.marks import INVALID, Marked, Pattern
from plurality_veto_cli.ballots.source import Folder, Opener, Source
from plurality_veto_cli.errors import Fault
from plurality_veto_cli.numerals import plural

_WHAT = "a Dominion export"
_INVALID_CONTEST = 7
_NOTES = {
    "absent": "{} without this contest left out",
    "adjudicated": "{} read as adjudicated",
    "ambiguous": "{} had ambiguous marks, which are not votes",
}


def read(export: Source | Folder, marked: Marked) -> None:
    if isinstance(export, Folder):
        _Export(export.members, marked).read()
        return
    with export.archive() as archive:
        paths = [path for path in archive.namelist() if not path.startswith("__MACOSX")]
        _Export({path: partial(archive.open, path) for path in paths}, marked).read()


class _Export:
    def __init__(self, members: Mapping[str, Opener], marked: Marked) -> None:
        self._members, self._marked = members, marked
        self._candidates: dict[Any, str] = {}
        self._seen: Counter[str] = Counter()

    def read(self) -> None:
        marked, exports = self._marked, self._named(r"CvrExport[^/\\]*")
        if not exports:
            raise Fault(
                "a folder or zip should be a Dominion export, but this has no CvrExport JSON "
                "file. Give other ballot files by their own names."
            )
        with strict_json.expecting(f"{marked.label}: the manifests", _WHAT):
            contests = self._manifest("ContestManifest")
            ranked = [contest for contest in contests if contest.get("NumOfRanks")] or contests
            self._contest = ranked[marked.choose_contest([c["Description"] for c in ranked])]["Id"]
            for candidate in self._manifest("CandidateManifest"):
                if candidate["ContestId"] == self._contest:
                    self._candidates[candidate["Id"]] = marked.declare(candidate["Description"])
            self._invalid: int | None = _INVALID_CONTEST
            if self._named("OutstackConditionManifest"):
                conditions = self._manifest("OutstackConditionManifest")
                ids = {condition["Description"]: condition["Id"] for condition in conditions}
                self._invalid = ids.get("InvalidContest")
        for name in progress.track("Reading the export", exports):
            self._read_file(name)
        marked.read_as["layout"] = plural(len(exports), "export file")
        for kind, note in _NOTES.items():
            if self._seen[kind]:
                records = plural(self._seen[kind], "record")
                marked.notes.append(f"{marked.label}: {note.format(records)}.")

    def _named(self, stem: str) -> list[str]:
        """Members by name, with CvrExport_9 before CvrExport_10."""
        found = [name for name in self._members if re.search(rf"(?i)(^|[/\\]){stem}\.json$", name)]
        return sorted(found, key=lambda name: re.sub(r"\d+", lambda n: n[0].zfill(20), name))

    def _load(self, name: str) -> Any:
        with self._members[name]() as stream:
            source = Source(f"{self._marked.label}: {name}", name, BytesIO(stream.read()))
        text = Text(source, self._marked.options.encoding)
        self._marked.notes += text.notes
        return strict_json.load(text)

    def _manifest(self, stem: str) -> Any:
        found = self._named(stem)
        if len(found) != 1:
            raise Fault(f"an export has one {stem}.json, and this has {len(found)}.")
        return self._load(found[0])["List"]

    def _read_file(self, name: str) -> None:
        place = f"{self._marked.label}: {name}"
        with strict_json.expecting(place, _WHAT):
            sessions = list(self._load(name)["Sessions"])
        self._marked.begin(f"{place} record")
        for number, session in enumerate(sessions, 1):
            with strict_json.expecting(f"{place} record {number}", _WHAT):
                self._read_session(session, number)

    def _read_session(self, session: Any, number: int) -> None:
        versions = [version for version in ("Modified", "Original") if session.get(version)]
        current = next((v for v in versions if session[v].get("IsCurrent", True) is True), None)
        if current is None:
            raise Fault("neither the original nor an adjudicated version is marked as current.")
        record = session[current]
        contests = [
            contest
            for card in record.get("Cards", [record])
            for contest in card["Contests"]
            if contest["Id"] == self._contest
        ]
        self._seen["adjudicated"] += bool(contests) and current == "Modified"
        self._seen["absent"] += not contests
        parts = [session.get(part) for part in ("TabulatorId", "BatchId", "RecordId")]
        # Redacted exports put a letter in place of every record's number.
        voter = "-".join(map(str, parts)) if type(parts[-1]) is int else ""
        for contest in contests:
            self._marked.add(self._marks(contest), number, voter=voter)

    def _marks(self, contest: Any) -> Pattern:
        if self._invalid in contest.get("OutstackConditionIds", ()):
            return (INVALID,)
        if isinstance(contest["Marks"], str):
            raise Fault("this record's marks are redacted, so the export cannot be counted.")
        # IsVote is the machine's own view of overvotes and the like, which the flags decide here.
        clear = [mark for mark in contest["Marks"] if not mark["IsAmbiguous"]]
        self._seen["ambiguous"] += len(clear) < len(contest["Marks"])
        ranks: dict[int, list[str]] = {}
        for mark in clear:
            if mark["CandidateId"] not in self._candidates:
                raise Fault(f"candidate {mark['CandidateId']} is not in this contest's manifest.")
            name = self._candidates[mark["CandidateId"]]
            ranks.setdefault(strict_json.rank(mark["Rank"]), []).append(name)
        return self._marked.by_rank(ranks)
