"""Read NIST cast vote records from XML, a record at a time."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain, islice
from operator import attrgetter
from typing import Any
from xml.etree.ElementTree import Element

from plurality_veto_cli.errors import Fault, InputError
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.formats.nist.outline import (
    FORMAT_IN_WORDS,
    RECORDS_SAMPLED,
    ReportOutline,
)
from plurality_veto_cli.reading.formats.nist.records import Interpretation, NistContest
from plurality_veto_cli.reading.sources import xml_stream
from plurality_veto_cli.reading.sources.files import Source
from plurality_veto_cli.reading.sources.strict_json import reporting_bad_shape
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
_END_BYTES = 4_000_000
"""So much of each end of a file is searched for the definitions."""
_MOST_REMEMBERED = 20_000
_TAG, _TEXT = attrgetter("tag"), attrgetter("text")


def _as_json(elements: Iterable[Element], id_: str | None = None) -> dict[str, Any]:
    """Return some elements as the object that the standard's JSON has in their place."""
    fields: dict[str, Any] = {} if id_ is None else {"@id": id_}
    for element in elements:
        tag, text = local_name(element.tag), (element.text or "").strip()
        value = _json_value(element, tag, text)
        if tag in _LISTS:
            fields.setdefault(tag, []).append(value)
        elif tag == "CandidateIds":
            fields.setdefault(tag, []).extend(text.split())
        elif fields.setdefault(tag, value) != value and tag in _GIVEN_ONCE:
            raise Fault(f"{tag} is given twice in one element.")
    return fields


def _json_value(element: Element, tag: str, text: str) -> object:
    """Return an element as JSON has it: an object, a number, a boolean or its text."""
    if len(element) or "ObjectId" in element.attrib:
        return _as_json(element, element.get("ObjectId"))
    if tag in _NUMBERS and text.isdecimal() and len(text) < 20:
        return int(text)
    if tag == "IsWriteIn":
        return text in ("true", "1")
    return text


def read_outline(source: Source) -> ReportOutline:
    """Return a report's definitions and first records. They are read once for each file."""

    def parse() -> ReportOutline:
        children = xml_stream.stream_children(xml_stream.read_pieces(source), source.label)
        first = islice(children, RECORDS_SAMPLED)
        sample = [_as_json(child) for child in first if local_name(child.tag) == "CVR"]
        return ReportOutline(_read_definitions(source), sample)

    return source.memo.get_or_compute("outline", parse)


def _read_definitions(source: Source) -> dict[str, Any]:
    """Return all of a report but its records.

    The standard has the records in one run, so the file's two ends should hold all else. Trying
    those first saves parsing the whole file twice, which is most of the time that a count takes.
    """

    def parse(data: Iterable[bytes]) -> dict[str, Any]:
        children = xml_stream.stream_children(data, source.label)
        return _as_json(child for child in children if local_name(child.tag) != "CVR")

    head = source.rewound().read(_END_BYTES)
    source.stream.seek(max(0, source.size - _END_BYTES))
    tail = source.stream.read()
    if first_record := re.search(rb"<((?:\w+:)?CVR)[\s>]", head):
        before_the_records = head[: first_record.start()]
        _, closing_tag, after_the_records = tail.rpartition(b"</%s>" % first_record[1])
        if closing_tag:
            with suppress(InputError):
                definitions = parse([before_the_records, after_the_records])
                if "Election" in definitions:
                    return definitions
    return parse(xml_stream.read_pieces(source))


def read_records(source: Source, contests: Sequence[RawBallots]) -> None:
    """Add each record of a report to each contest's `RawBallots`."""
    with reporting_bad_shape(source.label, FORMAT_IN_WORDS):
        outline = read_outline(source)
        readers = [_XmlContestReader(NistContest(outline, raw_ballots)) for raw_ballots in contests]
    for raw_ballots in contests:
        raw_ballots.begin(f"{source.label} record")
    number = elections = 0
    for child in xml_stream.stream_children(xml_stream.read_pieces(source), source.label):
        namespace, brace, tag = child.tag.rpartition("}")
        if tag == "Election":
            elections += 1
        elif tag == "CVR":
            number += 1
            try:
                for reader in readers:
                    reader.add_record(child, namespace + brace, number)
            except (Fault, LookupError, TypeError, AttributeError):
                # Entered only now, so that a sound record does not pay for it.
                with reporting_bad_shape(f"{source.label} record {number}", FORMAT_IN_WORDS):
                    raise
    if elections != len(outline.report["Election"]):
        raise Fault("an Election stands among the records. The standard has them all after.")


def _snapshot_without_votes(snapshot: Element, namespace: str) -> dict[str, Any]:
    """Return a snapshot's id, its type and every status, without the cost of reading its votes."""
    statuses = [(status.text or "").strip() for status in snapshot.findall(namespace + "Status")]
    return {
        "@id": snapshot.get("ObjectId"),
        "Type": (snapshot.findtext(namespace + "Type") or "").strip(),
        "Status": list(filter(None, statuses)),
    }


class _XmlContestReader:
    """A reader of one contest from CVR elements, which remembers the votes that it has seen."""

    def __init__(self, contest: NistContest) -> None:
        self._contest = contest
        self._interpretations: dict[tuple[object, ...], Interpretation] = {}

    def add_record(self, record: Element, namespace: str, number: int) -> None:
        """Add a record's ballot to the contest, or note that the record does not have it."""
        contest = self._contest

        def field(name: str, parent: Element = record) -> str:
            return (parent.findtext(namespace + name) or "").strip()

        snapshots, current = record.findall(namespace + "CVRSnapshot"), field("CurrentSnapshotId")
        if contest.is_round_report:  # only their marks tell the snapshots apart
            as_json = [_as_json(snapshot, snapshot.get("ObjectId")) for snapshot in snapshots]
        else:
            as_json = [_snapshot_without_votes(snapshot, namespace) for snapshot in snapshots]
        chosen = snapshots[contest.choose_snapshot(as_json, current)]
        entries = chosen.findall(namespace + "CVRContest")
        votes = [vote for vote in entries if field("ContestId", vote) == contest.id]
        if not votes or (contest.election and field("ElectionId") != contest.election):
            contest.leave_out(field)
            return
        # Equal votes are made of equal elements, and are interpreted only once.
        elements = list(chain.from_iterable(map(Element.iter, votes)))
        key = (*map(_TAG, elements), *map(_TEXT, elements), *map(len, elements))
        interpretation = self._interpretations.get(key)
        if interpretation is None:
            if len(self._interpretations) > _MOST_REMEMBERED:
                self._interpretations.clear()
            interpretation = contest.interpret(list(map(_as_json, votes)))
            self._interpretations[key] = interpretation
        contest.add_ballot(interpretation, number, field)
