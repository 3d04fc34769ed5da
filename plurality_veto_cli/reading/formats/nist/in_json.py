"""NIST cast vote records in JSON, a record at a time."""

from collections.abc import Sequence
from typing import Any

from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.detection import Detection
from plurality_veto_cli.reading.formats.nist.records import (
    SAMPLED,
    WHAT,
    Outline,
    PlannedContest,
    plan_for,
)
from plurality_veto_cli.reading.sources import json_stream, strict_json
from plurality_veto_cli.reading.sources.text import Text, has_match

_MARKER = r'"CVR" *:|"CVR\.\w+"'


def recognise(text: Text) -> str:
    if text.starts_with(r"\s*\{") and (
        has_match(text.head, _MARKER) or has_match(text.tail, _MARKER)
    ):
        return "it has the standard's CVR key"
    return ""


def make_plan(text: Text, options: ReadOptions) -> Detection:
    return plan_for(text.label, text.source.memo.of("outline", lambda: _outline(text)), options)


def _outline(text: Text) -> Outline:
    """The definitions may come after the records, so this takes a pass of its own."""
    found = Outline({}, [])
    for key, value, _ in json_stream.stream_members(text, "CVR"):
        if key != "CVR":
            found.report[key] = value
        elif len(found.sample) < SAMPLED:
            found.sample.append(value)
    return found


def read_contests(text: Text, contests: Sequence[RawBallots]) -> None:
    with strict_json.reporting_bad_shape(text.label, WHAT):
        outline = text.source.memo.of("outline", lambda: _outline(text))
        planned = [PlannedContest(outline, marked) for marked in contests]
    for marked in contests:
        marked.begin(f"{text.label} record")
    records = (
        member.value for member in json_stream.stream_members(text, "CVR") if member.key == "CVR"
    )
    for number, record in enumerate(records, 1):
        with strict_json.reporting_bad_shape(f"{text.label} record {number}", WHAT):
            for contest in planned:
                _add(record, number, contest)


def _add(record: Any, number: int, contest: PlannedContest) -> None:
    snapshots = record["CVRSnapshot"]
    snapshot = snapshots[contest.snapshot(snapshots, record["CurrentSnapshotId"])]
    votes = [vote for vote in snapshot.get("CVRContest", ()) if vote["ContestId"] == contest.id]
    if votes and (not contest.election or record["ElectionId"] == contest.election):
        contest.add(contest.pattern(votes), number, record.get)
    else:
        contest.leave_out(record.get)
