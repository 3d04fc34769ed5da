"""NIST cast vote records in JSON, a record at a time."""

from plurality_veto_cli.ballots import json_stream, strict_json
from plurality_veto_cli.ballots.decoding import Text
from plurality_veto_cli.ballots.formats.nist import SAMPLED, WHAT, Contest, Outline
from plurality_veto_cli.ballots.marks import Marked


def outline(text: Text) -> Outline:
    """The definitions may come after the records, so this takes a pass of its own."""
    if "outline" not in text.source.memo:
        found = Outline({}, [])
        for key, value, _ in json_stream.members(text, "CVR"):
            if key != "CVR":
                found.report[key] = value
            elif len(found.sample) < SAMPLED:
                found.sample.append(value)
        text.source.memo["outline"] = found
    kept: Outline = text.source.memo["outline"]
    return kept


def read(text: Text, marked: Marked) -> None:
    with strict_json.expecting(text.label, WHAT):
        contest = Contest(outline(text), marked)
    marked.begin(f"{text.label} record")
    records = (member.value for member in json_stream.members(text, "CVR") if member.key == "CVR")
    for number, record in enumerate(records, 1):
        with strict_json.expecting(f"{text.label} record {number}", WHAT):
            snapshots = record["CVRSnapshot"]
            snapshot = snapshots[contest.snapshot(snapshots, record["CurrentSnapshotId"])]
            votes = [v for v in snapshot.get("CVRContest", ()) if v["ContestId"] == contest.id]
            if votes and (not contest.election or record["ElectionId"] == contest.election):
                contest.add(contest.pattern(votes), number, record.get)
            else:
                marked.leave_out()
