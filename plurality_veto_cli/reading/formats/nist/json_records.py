"""Read NIST cast vote records from JSON, a record at a time."""

from collections.abc import Sequence
from typing import Any

from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.formats.nist.outline import (
    FORMAT_IN_WORDS,
    RECORDS_SAMPLED,
    ReportOutline,
)
from plurality_veto_cli.reading.formats.nist.records import NistContest
from plurality_veto_cli.reading.sources.json_stream import stream_members
from plurality_veto_cli.reading.sources.strict_json import reporting_bad_shape
from plurality_veto_cli.reading.sources.text import Text


def read_outline(text: Text) -> ReportOutline:
    """Return a report's definitions and first records. They are read once for each file.

    The definitions may come after the records, so this takes a pass of its own.
    """

    def parse() -> ReportOutline:
        outline = ReportOutline({}, [])
        for key, value, _ in stream_members(text, "CVR"):
            if key != "CVR":
                outline.report[key] = value
            elif len(outline.sample) < RECORDS_SAMPLED:
                outline.sample.append(value)
        return outline

    return text.source.memo.get_or_compute("outline", parse)


def read_records(text: Text, contests: Sequence[RawBallots]) -> None:
    """Add each record of a report to each contest's `RawBallots`."""
    with reporting_bad_shape(text.label, FORMAT_IN_WORDS):
        outline = read_outline(text)
        nist_contests = [NistContest(outline, raw_ballots) for raw_ballots in contests]
    for raw_ballots in contests:
        raw_ballots.begin(f"{text.label} record")
    records = (member.value for member in stream_members(text, "CVR") if member.key == "CVR")
    for number, record in enumerate(records, 1):
        with reporting_bad_shape(f"{text.label} record {number}", FORMAT_IN_WORDS):
            for contest in nist_contests:
                _add_record(record, number, contest)


def _add_record(record: Any, number: int, contest: NistContest) -> None:
    """Add a record's ballot to a contest, or note that the record does not have that contest."""
    snapshots = record["CVRSnapshot"]
    snapshot = snapshots[contest.choose_snapshot(snapshots, record["CurrentSnapshotId"])]
    votes = [vote for vote in snapshot.get("CVRContest", ()) if vote["ContestId"] == contest.id]
    if votes and (not contest.election or record["ElectionId"] == contest.election):
        contest.add_ballot(contest.interpret(votes), number, record.get)
    else:
        contest.leave_out(record.get)
