"""NIST SP 1500-103 cast vote records: what they mean, whether they come as JSON or as XML."""

import re
from collections.abc import Iterator, Sequence
from sys import intern
from typing import Any, NamedTuple

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.model.storage import Storage
from plurality_veto_cli.model.unread import Impact, UnreadPart
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import (
    INVALID,
    OVERVOTE,
    WRITE_IN,
    Mark,
    Pattern,
    RawBallots,
)
from plurality_veto_cli.reading.detection import Detection, choose_contest, told_apart
from plurality_veto_cli.reading.formats.nist import rounds
from plurality_veto_cli.reading.formats.nist.positions import indications, listed, selections_in
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.sources import strict_json
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.text.names import comparison_key

WHAT = "a NIST cast vote record report"
BEFORE_ROUNDS = "before the rounds"
"""The layout of a report whose current snapshots are the last round of somebody's runoff."""
SAMPLED = 50
FIELDS = ("BallotStyleUnitId", "CreatingDeviceId", "BatchId", "BatchSequenceId")
IDS = ("BallotAuditId", "UniqueId", "BallotPrePrintedId")
"""The first finds the paper. The second only counts the records of one device."""

_UNCLEAR = "had marks that the file gives as unclear or not allocable", Impact.NOTHING
_UNDECIDED = "had marks that need adjudication. Those not yet allocated are no votes", Impact.WEIGH
_CUMULATIVE = "had marks of several votes each, which are counted as one", Impact.WEIGH
_MAY_BE_A_ROUND = (
    "counted from a snapshot that may be a round of a runoff, with some candidates struck. Ask "
    "for a report of the marks as cast"
)

Understood = tuple[Pattern, list[tuple[str, Impact]]]
"""A record's marks, and what is to be said about any that were passed over."""


class Outline(NamedTuple):
    """All of a report but its records, shaped as the JSON is; and the first few of those."""

    report: dict[str, Any]
    sample: list[Any]

    def contests(self) -> Iterator[tuple[Any, Any]]:
        return ((e, contest) for e in self.report["Election"] for contest in e["Contest"])


def plan_for(label: str, outline: Outline, options: ReadOptions) -> Detection:
    """Which contest, and which snapshots."""
    with strict_json.reporting_bad_shape(label, WHAT):
        every = list(outline.contests())
        contests = [pair for pair in every if pair[1].get("VoteVariation") == "rcv"] or every
        unranked = [c.get("Name") or c["@id"] for e, c in every if (e, c) not in contests]
        ids = [[str(e.get("@id", "")), str(contest["@id"])] for e, contest in contests]
        titles = [contest.get("Name") or contest["@id"] for _, contest in contests]
        titles = told_apart(titles, [e.get("Name") or e.get("@id", "") for e, _ in contests])
        titles = told_apart(titles, [contest for _, contest in ids])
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
    found = Detection(plan, contests=titles)
    if "test" in str(outline.report.get("OtherReportType", "")).lower().split(","):
        message = f"{label}: this report calls itself a test, so its records may be no ballots."
        found.unread.append(UnreadPart("OtherReportType", "it says test", Impact.WEIGH, message))
    if has_rounds:
        found.evidence.append("its snapshots are named as the rounds of a runoff")
        found.notes.append(f"{label}: the marks are read as cast, not as in a runoff's last round.")
    return found


class PlannedContest:
    """The planned contest, and how a record's votes in it become a pattern."""

    def __init__(self, outline: Outline, marked: RawBallots) -> None:
        self._marked = marked
        wanted, every = list(marked.plan.contest_id), list(outline.contests())
        election, contest = next(
            (e, c) for e, c in every if [str(e.get("@id", "")), str(c["@id"])] == wanted
        )
        self.id, self._ranked = contest["@id"], contest.get("VoteVariation") == "rcv"
        shared = sum(other["@id"] == self.id for _, other in every) > 1
        self.election = election["@id"] if shared else None
        """Set only where another election has a contest with the same id."""
        if re.fullmatch(r"[1-9]\d{0,2}", str(contest.get("NumberElected"))):
            marked.seats = int(contest["NumberElected"])
        self.is_round_report = rounds.is_round_report(outline.report)
        self._selections = self._named(election, contest)
        units = outline.report.get("GpUnit", ())
        self._places = {unit["@id"]: unit.get("Name") or unit["@id"] for unit in units}

    def _named(self, election: Any, contest: Any) -> dict[str | None, str | Mark]:
        """From a contest selection's id to its candidate, or to the several on one ticket."""
        people = {person["@id"]: person.get("Name") for person in election.get("Candidate", ())}
        declared: dict[str, str | Mark] = {}
        selections: dict[str | None, str | Mark] = {}
        for selection in contest["ContestSelection"]:
            ids, write_in = selection.get("CandidateIds", ()), selection.get("IsWriteIn")
            nameless = [id_ for id_ in ids if not people.get(id_)]
            if nameless and not write_in:
                raise Fault(f"the candidate id {nameless[0]!r} has no name.")
            name = "" if nameless else " / ".join(map(people.__getitem__, ids))
            who = " ".join(ids) if name else WRITE_IN if write_in else selection["Selection"]
            if who not in declared:
                declared[who] = self._marked.word(name or who) or self._marked.declare(name or who)
            selections[selection["@id"]] = declared[who]
        return selections

    def snapshot(self, snapshots: Sequence[Any], current: object) -> int:
        """Which of a record's snapshots has the voter's marks."""
        found = next((i for i, s in enumerate(snapshots) if s["@id"] == current), None)
        if found is None:
            raise Fault(f"its current snapshot, {current!r}, is missing.")
        chosen = self._as_cast(snapshots, found)
        if chosen.may_be_a_round:
            self._marked.pass_over(_MAY_BE_A_ROUND, Impact.WEIGH)
        elif chosen.snapshot != found and self._marked.plan.layout != BEFORE_ROUNDS:
            self._marked.events["{} read as cast, not as in a runoff's last round"] += 1
        status = [
            *listed(snapshots[found], "Status"),
            *listed(snapshots[chosen.snapshot], "Status"),
        ]
        if "needs-adjudication" in status:
            self._marked.pass_over("flagged as in need of adjudication", Impact.WEIGH)
        return chosen.snapshot

    def _as_cast(self, snapshots: Sequence[Any], current: int) -> rounds.AsCast:
        """Return the current snapshot, unless it is a round of somebody's runoff."""
        if rounds.is_named_as_round(snapshots[current]):
            return rounds.before_named_rounds(snapshots)
        if self.is_round_report and not any(map(rounds.is_named_as_round, snapshots)):
            return rounds.before_unnamed_rounds(snapshots, current, self.id)
        return rounds.AsCast(current)

    def pattern(self, votes: Sequence[Any]) -> Understood:
        """From a snapshot's entries for the contest."""
        marks = indications(votes, self._ranked)
        ranks: dict[int, list[str | Mark]] = {}
        remarks = [
            _UNDECIDED
            for selection in selections_in(votes)
            if "needs-adjudication" in listed(selection, "Status")
            and not selection.get("SelectionPosition")
        ]
        for mark in marks:
            if mark.rank is None and mark.position.get("IsAllocable") != "no":
                raise Fault("a mark in it has no rank, so this is not a ranked contest.")
            if "needs-adjudication" in mark.status:
                remarks.append(_UNDECIDED)
            if not mark.counts:
                remarks.append(_UNCLEAR)
                continue
            if mark.position.get("NumberVotes", 1) not in (0, 1):
                remarks.append(_CUMULATIVE)
            candidate = self._for(mark.selection, mark.position)
            ranks.setdefault(strict_json.require_rank(mark.rank), []).append(candidate)
        for rank, named in ranks.items():
            if named.count(WRITE_IN) > 1:  # two write-in lines, under one label
                ranks[rank] = [OVERVOTE]
        status = {status for vote in votes for status in listed(vote, "Status")}
        overvoted = "overvoted" in status or any(vote.get("Overvotes") for vote in votes)
        if overvoted and not marks:
            return (OVERVOTE,), []
        if "invalidated-rules" in status and not (
            overvoted or max(map(len, [[], *ranks.values()])) > 1
        ):
            return (INVALID,), []
        return self._marked.by_rank(ranks), list(dict.fromkeys(remarks))

    def _for(self, selection: Any, position: Any) -> str | Mark:
        id_, marked = selection.get("ContestSelectionId"), self._marked
        if id_ is None and "CVRWriteIn" in position and None not in self._selections:
            is_declared = comparison_key(WRITE_IN) in marked.declared
            self._selections[None] = WRITE_IN if is_declared else marked.declare(WRITE_IN)
        if id_ not in self._selections:
            raise Fault(f"the selection {id_!r} is not in this contest.")
        return self._selections[id_]

    def leave_out(self, field: Any) -> None:
        """A record without the contest."""
        self._marked.leave_out()
        if self._marked.keeps_locations:
            unit, device, batch, _ = map(field, FIELDS)
            self._marked.note_other_cards(
                Storage.of("", device, batch, self._places.get(unit, unit))
            )

    def add(self, found: Understood, number: int, field: Any) -> None:
        """`field` gives a record's plain values by their names."""
        marked, (pattern, remarks) = self._marked, found
        kind = next(filter(field, IDS), "")
        marked.add(pattern, number, voter=str(field(kind)) if kind else "")
        issuer = field("CreatingDeviceId") if kind == "UniqueId" else ""
        marked.fields.setdefault("issuer", []).append(intern(str(issuer or "")))
        for what, could in remarks:
            marked.pass_over(what, could)
        if marked.wanted:
            unit, device, batch, position = map(field, FIELDS)
            marked.locate(precinct=self._places.get(unit, unit), tabulator=device)
            marked.locate(batch=batch, position=position)
