"""NIST cast vote records in XML, a record at a time."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain, islice
from operator import attrgetter
from typing import Any
from xml.etree.ElementTree import Element

from plurality_veto_cli.errors import Fault, InputError
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.formats.nist.records import (
    SAMPLED,
    WHAT,
    Outline,
    PlannedContest,
    Understood,
)
from plurality_veto_cli.reading.sources import strict_json, xml_stream
from plurality_veto_cli.reading.sources.files import Source
from plurality_veto_cli.reading.sources.xml_stream import local_name

_LISTS = {
    *("Election", "Candidate", "Contest", "ContestSelection", "GpUnit", "CVRSnapshot"),
    *("CVRContest", "CVRContestSelection", "SelectionPosition", "Status", "ReportType"),
    "Annotation",
}
"""The elements that are read, and that the standard lets repeat."""
_NUMBERS = {"Rank", "Position", "Overvotes", "NumberVotes", "TotalNumberVotes"}
_GIVEN_ONCE = {*_NUMBERS, "ContestId", "ContestSelectionId", "HasIndication", "IsAllocable"}
"""Those that decide a vote. Two that differ would leave it open which is meant."""
_EDGE = 4_000_000
_REMEMBERED = 20_000


def _as_json(parts: Iterable[Element], id_: str | None = None) -> dict[str, Any]:
    """Elements as the standard's JSON has them."""
    found: dict[str, Any] = {} if id_ is None else {"@id": id_}
    for part in parts:
        tag, text = local_name(part.tag), (part.text or "").strip()
        value: Any = text
        if len(part) or "ObjectId" in part.attrib:
            value = _as_json(part, part.get("ObjectId"))
        elif tag in _NUMBERS and text.isdecimal() and len(text) < 20:
            value = int(text)
        elif tag == "IsWriteIn":
            value = text in ("true", "1")
        if tag in _LISTS or tag == "CandidateIds":
            found.setdefault(tag, []).extend([value] if tag in _LISTS else text.split())
        elif found.setdefault(tag, value) != value and tag in _GIVEN_ONCE:
            raise Fault(f"{tag} is given twice in one element.")
    return found


def outline(source: Source) -> Outline:
    def parse() -> Outline:
        first = islice(
            xml_stream.stream_children(xml_stream.read_pieces(source), source.label), SAMPLED
        )
        sample = [_as_json(part) for part in first if local_name(part.tag) == "CVR"]
        return Outline(_definitions(source), sample)

    return source.memo.of("outline", parse)


def _definitions(source: Source) -> dict[str, Any]:
    """The standard has the records in one run, so the file's two ends should hold all else."""

    def parsed(data: Iterable[bytes]) -> dict[str, Any]:
        parts = xml_stream.stream_children(data, source.label)
        return _as_json(part for part in parts if local_name(part.tag) != "CVR")

    head = source.rewound().read(_EDGE)
    source.stream.seek(max(0, source.size - _EDGE))
    tail = source.stream.read()
    if first := re.search(rb"<((?:\w+:)?CVR)[\s>]", head):
        _, closed, rest = tail.rpartition(b"</%s>" % first[1])
        with suppress(InputError):
            if closed and "Election" in (found := parsed([head[: first.start()], rest])):
                return found
    return parsed(xml_stream.read_pieces(source))


def read(source: Source, contests: Sequence[RawBallots]) -> None:
    with strict_json.reporting_bad_shape(source.label, WHAT):
        defined = outline(source)
        readers = [_XmlReader(PlannedContest(defined, marked)) for marked in contests]
    for marked in contests:
        marked.begin(f"{source.label} record")
    number = elections = 0
    for part in xml_stream.stream_children(xml_stream.read_pieces(source), source.label):
        space, _, tag = part.tag.rpartition("}")
        if tag == "Election":
            elections += 1
        elif tag == "CVR":
            number += 1
            try:
                for reader in readers:
                    reader.add(part, space and space + "}", number)
            except (Fault, LookupError, TypeError, AttributeError):
                with strict_json.reporting_bad_shape(f"{source.label} record {number}", WHAT):
                    raise
    if elections != len(defined.report["Election"]):
        raise Fault("an Election stands among the records. The standard has them all after.")


def _head(snapshot: Element, space: str) -> dict[str, Any]:
    """Return a snapshot's id, its type and every status, without the cost of reading its votes."""
    statuses = [(status.text or "").strip() for status in snapshot.findall(space + "Status")]
    return {
        "@id": snapshot.get("ObjectId"),
        "Type": (snapshot.findtext(space + "Type") or "").strip(),
        "Status": list(filter(None, statuses)),
    }


class _XmlReader:
    def __init__(self, contest: PlannedContest) -> None:
        self._contest = contest
        self._known: dict[tuple[object, ...], Understood] = {}

    def add(self, record: Element, space: str, number: int) -> None:
        contest = self._contest

        def field(name: str, of: Element = record) -> str:
            return (of.findtext(space + name) or "").strip()

        snapshots, current = record.findall(space + "CVRSnapshot"), field("CurrentSnapshotId")
        if contest.is_round_report:  # only their marks tell the snapshots apart
            heads = [_as_json(snapshot, snapshot.get("ObjectId")) for snapshot in snapshots]
        else:
            heads = [_head(snapshot, space) for snapshot in snapshots]
        entries = snapshots[contest.snapshot(heads, current)].findall(space + "CVRContest")
        votes = [vote for vote in entries if field("ContestId", vote) == contest.id]
        if not votes or (contest.election and field("ElectionId") != contest.election):
            contest.leave_out(field)
            return
        # Equal votes are made of equal elements, and need to be understood only once.
        parts = list(chain.from_iterable(map(Element.iter, votes)))
        said = (*map(_TAG, parts), *map(_TEXT, parts), *map(len, parts))
        found = self._known.get(said)
        if found is None:
            if len(self._known) > _REMEMBERED:
                self._known.clear()
            found = self._known[said] = contest.pattern(list(map(_as_json, votes)))
        contest.add(found, number, field)


_TAG, _TEXT = attrgetter("tag"), attrgetter("text")
