"""What a NIST report defines apart from its records, and the plan that is made from that."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from plurality_veto_cli.model.unread import Impact, UnreadPart
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.detection import Detection, choose_contest, make_titles_distinct
from plurality_veto_cli.reading.formats.nist import rounds
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.sources.strict_json import reporting_bad_shape
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.text.names import comparison_key

FORMAT_IN_WORDS = "a NIST cast vote record report"
BEFORE_ROUNDS = "before the rounds"
"""The layout of a report whose current snapshots are the last round of somebody's runoff."""
RECORDS_SAMPLED = 50


class ReportOutline(NamedTuple):
    """All of a report but its records, shaped as the JSON is; and the first few of those."""

    report: dict[str, Any]
    sample: list[Any]

    def contests(self) -> Iterator[tuple[Any, Any]]:
        """Yield each contest's definition, after that of its election."""
        for election in self.report["Election"]:
            for contest in election["Contest"]:
                yield election, contest


def ids_of(election: Any, contest: Any) -> list[str]:
    """Return the ids of an election and its contest, by which a plan names that contest."""
    return [str(election.get("@id", "")), str(contest["@id"])]


def plan_report(label: str, outline: ReportOutline, options: ReadOptions) -> Detection:
    """Return the plan for a report: which contest, and whether to pass over a runoff's rounds."""
    with reporting_bad_shape(label, FORMAT_IN_WORDS):
        every = list(outline.contests())
        ranked = [pair for pair in every if pair[1].get("VoteVariation") == "rcv"] or every
        unranked = [_title_of(pair[1]) for pair in every if pair not in ranked]
        ids = [ids_of(election, contest) for election, contest in ranked]
        titles = _distinct_titles(ranked)
        chosen = choose_contest(label, titles, options.contest, unranked)
        sampled = (snapshot for record in outline.sample for snapshot in record["CVRSnapshot"])
        has_rounds = any(map(rounds.is_named_as_round, sampled))
    roster = set(map(comparison_key, options.candidates))
    plan = Plan(
        layout=BEFORE_ROUNDS if has_rounds else "",
        contest=titles[chosen],
        contest_id=ids[chosen],
        no_mark=sorted({"undervote", "skipped"} - roster),
        overvote=sorted(words.OVERVOTE - roster),
    )
    detection = Detection(plan, contests=titles)
    if "test" in str(outline.report.get("OtherReportType", "")).lower().split(","):
        message = f"{label}: this report calls itself a test, so its records may be no ballots."
        part = UnreadPart("OtherReportType", "it says test", Impact.WEIGH, message)
        detection.unread.append(part)
    if has_rounds:
        detection.evidence.append("its snapshots are named as the rounds of a runoff")
        note = f"{label}: the marks are read as cast, not as in a runoff's last round."
        detection.notes.append(note)
    return detection


def _title_of(contest: Any) -> Any:
    """Return a contest's name, or its id if it has none."""
    return contest.get("Name") or contest["@id"]


def _distinct_titles(contests: list[tuple[Any, Any]]) -> list[str]:
    """Return the contests' titles. Equal ones get their election after them, and then their id."""
    titles = [_title_of(contest) for _, contest in contests]
    elections = [election.get("Name") or election.get("@id", "") for election, _ in contests]
    ids = [str(contest["@id"]) for _, contest in contests]
    return make_titles_distinct(make_titles_distinct(titles, elections), ids)
