"""Turn NIST cast vote records into ballots, whether they came as JSON or as XML."""

import re
from collections.abc import Callable, Sequence
from sys import intern
from typing import Any

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.model.storage import Storage
from plurality_veto_cli.model.unread import Impact
from plurality_veto_cli.reading.ballots.marks import (
    INVALID,
    OVERVOTE,
    WRITE_IN,
    Mark,
    Pattern,
    RawBallots,
)
from plurality_veto_cli.reading.formats.nist import rounds
from plurality_veto_cli.reading.formats.nist.outline import BEFORE_ROUNDS, ReportOutline, ids_of
from plurality_veto_cli.reading.formats.nist.positions import (
    Indication,
    indications_in,
    selections_in,
    values_of,
)
from plurality_veto_cli.reading.sources import strict_json
from plurality_veto_cli.text.names import comparison_key

_LOCATION_FIELDS = ("BallotStyleUnitId", "CreatingDeviceId", "BatchId", "BatchSequenceId")
_ID_FIELDS = ("BallotAuditId", "UniqueId", "BallotPrePrintedId")
"""The first finds the paper. The second only counts the records of one device."""

_UNCLEAR = "had marks that the file gives as unclear or not allocable", Impact.NOTHING
_UNDECIDED = "had marks that need adjudication. Those not yet allocated are no votes", Impact.WEIGH
_CUMULATIVE = "had marks of several votes each, which are counted as one", Impact.WEIGH
_MAY_BE_A_ROUND = (
    "counted from a snapshot that may be a round of a runoff, with some candidates struck. Ask "
    "for a report of the marks as cast"
)

Remark = tuple[str, Impact]
"""What is said of records in which something was passed over, and what that could change."""
Interpretation = tuple[Pattern, list[Remark]]
"""A record's marks, and the remarks on them."""
FieldGetter = Callable[[str], Any]
"""From the name of one of a record's plain fields to its value."""


class NistContest:
    """The contest that a plan names, which takes in each record's votes in it."""

    def __init__(self, outline: ReportOutline, raw_ballots: RawBallots) -> None:
        self._raw_ballots = raw_ballots
        wanted, every = list(raw_ballots.plan.contest_id), list(outline.contests())
        election, contest = next(pair for pair in every if ids_of(*pair) == wanted)
        self.id = contest["@id"]
        self._is_ranked = contest.get("VoteVariation") == "rcv"
        is_id_shared = sum(other["@id"] == self.id for _, other in every) > 1
        self.election = election["@id"] if is_id_shared else None
        """Set only where another election has a contest with the same id."""
        if re.fullmatch(r"[1-9]\d{0,2}", str(contest.get("NumberElected"))):
            raw_ballots.seats = int(contest["NumberElected"])
        self.is_round_report = rounds.is_round_report(outline.report)
        self._selections = self._declare_selections(election, contest)
        units = outline.report.get("GpUnit", ())
        self._precincts = {unit["@id"]: unit.get("Name") or unit["@id"] for unit in units}

    def _declare_selections(self, election: Any, contest: Any) -> dict[str | None, str | Mark]:
        """Declare the candidates, and return what each contest selection's id stands for.

        That is a candidate, a ticket of several, or the mark for a word such as "undervote".
        """
        people = {person["@id"]: person.get("Name") for person in election.get("Candidate", ())}
        declared: dict[str, str | Mark] = {}
        selections: dict[str | None, str | Mark] = {}
        for selection in contest["ContestSelection"]:
            key, name = _identify(selection, people)
            if key not in declared:
                declared[key] = self._raw_ballots.mark_for_word(name) or self._raw_ballots.declare(
                    name
                )
            selections[selection["@id"]] = declared[key]
        return selections

    def choose_snapshot(self, snapshots: Sequence[Any], current_id: object) -> int:
        """Return the index of the snapshot with the voter's marks, and note any doubt about it."""
        current = next((i for i, each in enumerate(snapshots) if each["@id"] == current_id), None)
        if current is None:
            raise Fault(f"its current snapshot, {current_id!r}, is missing.")
        chosen = self._snapshot_as_cast(snapshots, current)
        if chosen.may_be_a_round:
            self._raw_ballots.pass_over(_MAY_BE_A_ROUND, Impact.WEIGH)
        elif chosen.snapshot != current and self._raw_ballots.plan.layout != BEFORE_ROUNDS:
            self._raw_ballots.events["{} read as cast, not as in a runoff's last round"] += 1
        statuses = [
            *values_of(snapshots[current], "Status"),
            *values_of(snapshots[chosen.snapshot], "Status"),
        ]
        if "needs-adjudication" in statuses:
            self._raw_ballots.pass_over("flagged as in need of adjudication", Impact.WEIGH)
        return chosen.snapshot

    def _snapshot_as_cast(self, snapshots: Sequence[Any], current: int) -> rounds.ChosenSnapshot:
        """Return the current snapshot, unless it is a round of somebody's runoff."""
        if rounds.is_named_as_round(snapshots[current]):
            return rounds.before_named_rounds(snapshots)
        if self.is_round_report and not any(map(rounds.is_named_as_round, snapshots)):
            return rounds.before_unnamed_rounds(snapshots, current, self.id)
        return rounds.ChosenSnapshot(current)

    def interpret(self, votes: Sequence[Any]) -> Interpretation:
        """Return the marks in a snapshot's entries for this contest, and the remarks on them."""
        marks = indications_in(votes, is_ranked=self._is_ranked)
        remarks = [_UNDECIDED for selection in selections_in(votes) if _is_undecided(selection)]
        ranks: dict[int, list[str | Mark]] = {}
        for mark in marks:
            remarks += _remarks_on(mark)
            if mark.counts:
                candidate = self._candidate_of(mark)
                ranks.setdefault(strict_json.require_rank(mark.rank), []).append(candidate)
        for rank, candidates in ranks.items():
            if candidates.count(WRITE_IN) > 1:  # two write-in lines, under one label
                ranks[rank] = [OVERVOTE]
        if spoilt := _spoilt_pattern(votes, marks, ranks):
            return spoilt, []
        return self._raw_ballots.by_rank(ranks), list(dict.fromkeys(remarks))

    def _candidate_of(self, mark: Indication) -> str | Mark:
        """Return whom a mark is for. A write-in with no selection id is declared when first met."""
        id_, raw_ballots = mark.selection.get("ContestSelectionId"), self._raw_ballots
        if id_ is None and "CVRWriteIn" in mark.position and None not in self._selections:
            is_declared = comparison_key(WRITE_IN) in raw_ballots.declared
            self._selections[None] = WRITE_IN if is_declared else raw_ballots.declare(WRITE_IN)
        if id_ not in self._selections:
            raise Fault(f"the selection {id_!r} is not in this contest.")
        return self._selections[id_]

    def leave_out(self, field: FieldGetter) -> None:
        """Note a record that does not have this contest and, for an audit, where it is stored."""
        self._raw_ballots.leave_out()
        if self._raw_ballots.keeps_locations:
            unit, device, batch, _ = map(field, _LOCATION_FIELDS)
            storage = Storage.of("", device, batch, self._precincts.get(unit, unit))
            self._raw_ballots.note_other_cards(storage)

    def add_ballot(self, interpretation: Interpretation, number: int, field: FieldGetter) -> None:
        """Add the ballot in the record with this number, with its id and any location wanted."""
        raw_ballots = self._raw_ballots
        pattern, remarks = interpretation
        id_field = next(filter(field, _ID_FIELDS), "")
        raw_ballots.add(pattern, number, voter=str(field(id_field)) if id_field else "")
        issuer = field("CreatingDeviceId") if id_field == "UniqueId" else ""
        raw_ballots.fields.setdefault("issuer", []).append(intern(str(issuer or "")))
        for what, impact in remarks:
            raw_ballots.pass_over(what, impact)
        if raw_ballots.wanted:
            unit, device, batch, position = map(field, _LOCATION_FIELDS)
            raw_ballots.locate(precinct=self._precincts.get(unit, unit), tabulator=device)
            raw_ballots.locate(batch=batch, position=position)


def _identify(selection: Any, people: dict[Any, Any]) -> tuple[str, str]:
    """Return a key for whom a contest selection stands for, and the name to show.

    `people` has the candidates' names by id. Selections with equal keys are one candidate.
    """
    ids, is_write_in = selection.get("CandidateIds", ()), selection.get("IsWriteIn")
    nameless = [id_ for id_ in ids if not people.get(id_)]
    if nameless and not is_write_in:
        raise Fault(f"the candidate id {nameless[0]!r} has no name.")
    if ids and not nameless:
        return " ".join(ids), " / ".join(people[id_] for id_ in ids)
    label = WRITE_IN if is_write_in else selection["Selection"]
    return label, label


def _is_undecided(selection: Any) -> bool:
    """Whether a selection needs adjudication, and has no marked position yet."""
    needs_adjudication = "needs-adjudication" in values_of(selection, "Status")
    return needs_adjudication and not selection.get("SelectionPosition")


def _remarks_on(mark: Indication) -> list[Remark]:
    """Return what must be said of one mark. Refuse one that could count but has no rank."""
    if mark.rank is None and mark.position.get("IsAllocable") != "no":
        raise Fault("a mark in it has no rank, so this is not a ranked contest.")
    remarks = [_UNDECIDED] if "needs-adjudication" in mark.statuses else []
    if not mark.counts:
        remarks.append(_UNCLEAR)
    elif mark.position.get("NumberVotes", 1) not in (0, 1):
        remarks.append(_CUMULATIVE)
    return remarks


def _spoilt_pattern(
    votes: Sequence[Any], marks: list[Indication], ranks: dict[int, list[str | Mark]]
) -> Pattern | None:
    """Return the pattern of a ballot whose status spoils it in a way that its marks do not show."""
    statuses = {status for vote in votes for status in values_of(vote, "Status")}
    is_overvoted = "overvoted" in statuses or any(vote.get("Overvotes") for vote in votes)
    if is_overvoted:
        return None if marks else (OVERVOTE,)
    if "invalidated-rules" in statuses and all(len(names) == 1 for names in ranks.values()):
        return (INVALID,)
    return None
