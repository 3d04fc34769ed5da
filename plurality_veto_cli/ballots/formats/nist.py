"""NIST SP 1500-103 cast vote records: what they mean, whether they come as JSON or as XML."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from plurality_veto_cli.ballots import strict_json
from plurality_veto_cli.ballots.marks import INVALID, OVERVOTE, WRITE_IN, Mark, Marked, Pattern
from plurality_veto_cli.errors import Fault
from plurality_veto_cli.names import key

WHAT = "a NIST cast vote record report"
BEFORE_ROUNDS = "before the rounds"
"""The layout of a report whose current snapshots are the last round of somebody's runoff."""
SAMPLED = 50
FIELDS = ("BallotStyleUnitId", "CreatingDeviceId", "BatchId", "BatchSequenceId")
IDS = ("UniqueId", "BallotAuditId", "BallotPrePrintedId")


class Outline(NamedTuple):
    """All of a report but its records, shaped as the JSON is; and the first few of those."""

    report: dict[str, Any]
    sample: list[Any]

    def contests(self) -> Iterator[tuple[Any, Any]]:
        return ((e, contest) for e in self.report["Election"] for contest in e["Contest"])


def is_round(snapshot: Any) -> bool:
    """RCTab adds a snapshot for each round, in which only the choice then counted is allocable."""
    named = re.search(r"(?i)round\W?\d+$", str(snapshot["@id"]))
    return snapshot.get("Type") == "interpreted" and bool(named)


class Contest:
    """The planned contest, and how a record's votes in it become a pattern."""

    def __init__(self, outline: Outline, marked: Marked) -> None:
        self._marked = marked
        wanted, every = list(marked.plan.contest_id), list(outline.contests())
        election, contest = next(
            (e, c) for e, c in every if [str(e.get("@id", "")), str(c["@id"])] == wanted
        )
        self.id, self._ranked = contest["@id"], contest.get("VoteVariation") == "rcv"
        shared = sum(other["@id"] == self.id for _, other in every) > 1
        self.election = election["@id"] if shared else None
        """Set only where another election has a contest with the same id."""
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
        if self._marked.plan.layout == BEFORE_ROUNDS and is_round(snapshots[found]):
            earlier = [i for i, snapshot in enumerate(snapshots) if not is_round(snapshot)]
            if not earlier:
                raise Fault("it has only the rounds of a runoff, and not the marks as cast.")
            return max(earlier, key=lambda i: (snapshots[i].get("Type") != "original", i))
        return found

    def pattern(self, votes: Sequence[Any]) -> tuple[Pattern, bool]:
        """The marks in a snapshot's entries for the contest, and whether any was passed over."""
        marks = [
            (selection, position, self._rank(selection, position))
            for vote in votes
            for selection in vote.get("CVRContestSelection", ())
            for position in selection["SelectionPosition"]
            if position.get("HasIndication") != "no"
        ]
        shared = [rank for _, position, rank in marks if position.get("IsAllocable") == "no"]
        ranks: dict[int, list[str | Mark]] = {}
        for selection, position, rank in marks:
            if _counts(selection, position, overvoted=shared.count(rank) > 1):
                ranks.setdefault(strict_json.rank(rank), []).append(self._for(selection, position))
        status = {status for vote in votes for status in vote.get("Status", ())}
        overvoted = "overvoted" in status or any(vote.get("Overvotes") for vote in votes)
        if overvoted and not marks:
            return (OVERVOTE,), False
        if "invalidated-rules" in status and not (
            overvoted or max(map(len, [[], *ranks.values()])) > 1
        ):
            return (INVALID,), False
        return self._marked.by_rank(ranks), sum(map(len, ranks.values())) < len(marks)

    def _rank(self, selection: Any, position: Any) -> object:
        """In a ranked contest, a position with no rank is the column that was marked."""
        rank = position.get("Rank", selection.get("Rank"))
        rank = position.get("Position") if rank is None and self._ranked else rank
        if rank is None and position.get("IsAllocable") != "no":
            raise Fault("a mark in it has no rank, so this is not a ranked contest.")
        return rank

    def _for(self, selection: Any, position: Any) -> str | Mark:
        id_, marked = selection.get("ContestSelectionId"), self._marked
        if id_ is None and "CVRWriteIn" in position and None not in self._selections:
            listed = key(WRITE_IN) in marked.declared
            self._selections[None] = WRITE_IN if listed else marked.declare(WRITE_IN)
        if id_ not in self._selections:
            raise Fault(f"the selection {id_!r} is not in this contest.")
        return self._selections[id_]

    def add(self, found: tuple[Pattern, bool], number: int, field: Any) -> None:
        """`field` gives a record's plain values by their names."""
        marked = self._marked
        marked.add(found[0], number, voter=str(next(filter(None, map(field, IDS)), "")))
        if found[1]:
            marked.events["{} had marks that the file gives as unclear or not allocable"] += 1
        if marked.wanted:
            unit, device, batch, position = map(field, FIELDS)
            marked.locate(precinct=self._places.get(unit, unit), tabulator=device)
            marked.locate(batch=batch, position=position)


def _counts(selection: Any, position: Any, overvoted: bool) -> bool:
    """A mark that only the machine's own rules refused is for the flags to judge."""
    allocable, unclear = position.get("IsAllocable"), position.get("HasIndication") == "unknown"
    status = [*position.get("Status", ()), *selection.get("Status", ())]
    if allocable == "no":
        by_rules = overvoted or "invalidated-rules" in status
        return by_rules and "adjudicated" not in status and not unclear
    return bool(allocable == "yes" or not unclear)
