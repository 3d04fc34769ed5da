"""Turn the sessions of a Dominion export into the ballots of one contest."""

from itertools import combinations

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.model.storage import Storage
from plurality_veto_cli.reading.ballots.marks import (
    INVALID,
    OVERVOTE,
    REDACTED,
    SUPERSEDED,
    Mark,
    Pattern,
    RawBallots,
)
from plurality_veto_cli.reading.formats.dominion.manifests import (
    ListedCandidate,
    ListedContest,
    read_manifest,
    read_optional_manifest,
)
from plurality_veto_cli.reading.formats.dominion.sessions import (
    ContestEntry,
    MarkEntry,
    SessionVersion,
    VersionInForce,
    conditions_in,
    marks_in,
)
from plurality_veto_cli.reading.sources import strict_json
from plurality_veto_cli.reading.sources.files import Bundle

_INVALID_CONTEST_ID = "7"


class DominionContestReader:
    """A reader of one contest's marks. Ids are compared as text, so that 7 and "7" are the same."""

    def __init__(self, export: Bundle, raw_ballots: RawBallots) -> None:
        self.raw_ballots = raw_ballots
        plan = raw_ballots.plan
        contests = read_manifest(export, "Contest", ListedContest, plan.encoding)
        contest = next(each for each in contests if [str(each.Id)] == list(plan.contest_id))
        self._contest_id = str(contest.Id)
        if contest.VoteFor is not None:
            raw_ballots.seats = max(1, contest.VoteFor)
        self._candidates = self._declare_candidates(export)
        self._invalid_ids = _ids_for_invalid_contest(export, plan.encoding)
        self._precincts = _precincts_by_portion(export, plan.encoding) if raw_ballots.wanted else {}
        self._patterns: dict[tuple[MarkEntry, ...], tuple[Pattern, bool]] = {}
        """For each set of marks met so far: its pattern, and whether any mark was ambiguous."""

    def _declare_candidates(self, export: Bundle) -> dict[str, str]:
        """Declare this contest's candidates, and return their names by id."""
        names, encoding = {}, self.raw_ballots.plan.encoding
        for candidate in read_manifest(export, "Candidate", ListedCandidate, encoding):
            if str(candidate.ContestId) == self._contest_id:
                if not candidate.Description:
                    raise Fault(f"candidate {candidate.Id} has no name in CandidateManifest.json.")
                names[str(candidate.Id)] = self.raw_ballots.declare(candidate.Description)
        return names

    def add_record(self, record: VersionInForce, number: int) -> None:
        """Add a ballot for each of a record's cards that has this contest, and note the others."""
        raw_ballots = self.raw_ballots
        session, version, is_current, entries = record
        patterns: list[Pattern] = [(REDACTED,)]
        if entries is not None:
            patterns = [self._read_pattern(entry) for entry in entries.get(self._contest_id, ())]
        if not patterns:
            raw_ballots.leave_out()
        elif is_current and version is session.Modified:
            raw_ballots.events["{} read as adjudicated"] += 1
        if not raw_ballots.keeps_locations:
            self._add_ballots(patterns, record, number)
            return
        storage = Storage.of("", session.TabulatorId, session.BatchId, self._precinct_of(version))
        cards_before, cards_after = self._count_other_cards(version, len(patterns))
        raw_ballots.note_other_cards(storage, cards_before)
        self._add_ballots(patterns, record, number)
        if cards_after:
            raw_ballots.note_other_cards(storage, cards_after)

    def _add_ballots(self, patterns: list[Pattern], record: VersionInForce, number: int) -> None:
        """Add a ballot for each pattern, with the record's id and any location that is wanted."""
        raw_ballots, session = self.raw_ballots, record.session
        tabulator, batch, position = session.TabulatorId, session.BatchId, session.RecordId
        # Redacted exports put a letter in place of every record's number.
        is_numbered = type(position) is int
        for pattern in patterns:
            voter = f"{tabulator}-{batch}-{position}" if is_numbered else ""
            raw_ballots.add(pattern if record.is_current else (SUPERSEDED,), number, voter=voter)
            if raw_ballots.wanted:
                raw_ballots.locate(
                    tabulator=tabulator,
                    batch=batch,
                    position=position if is_numbered else None,
                    precinct=self._precinct_of(record.version),
                    other_id=session.UniqueVotingIdentifier if is_numbered else None,
                )

    def _precinct_of(self, version: SessionVersion | str) -> object:
        """Return the name of a record's precinct, or its portion's id if no manifest names it."""
        portion = None if isinstance(version, str) else version.PrecinctPortionId
        return self._precincts.get(str(portion), portion)

    def _count_other_cards(self, version: SessionVersion | str, ballots: int) -> tuple[int, int]:
        """Return how many of a record's cards without this contest come before it, and after.

        `ballots` is the number of its cards that do have the contest.
        """
        cards = getattr(version, "Cards", None)
        cards = cards if isinstance(cards, list) else [version]
        others = max(0, len(cards) - ballots)
        for before, card in enumerate(cards[:others] if ballots else ()):
            if any(str(getattr(entry, "Id", "")) == self._contest_id for entry in card.Contests):
                return before, others - before
        return others, 0

    def _read_pattern(self, entry: ContestEntry) -> Pattern:
        """Return the pattern of one card's entry, and note any marks in it that are ambiguous."""
        if not self._invalid_ids.isdisjoint(map(str, conditions_in(entry))):
            return (INVALID,)
        marks = marks_in(entry)
        if marks is None:
            return (REDACTED,)
        if marks not in self._patterns:
            # IsVote is the machine's own view of overvotes and the like, which our options decide.
            clear = [mark for mark in marks if not mark.IsAmbiguous]
            self._patterns[marks] = self._arrange_by_rank(clear), len(clear) < len(marks)
        pattern, has_ambiguous = self._patterns[marks]
        if has_ambiguous:
            self.raw_ballots.pass_over("had ambiguous marks, which are not votes")
        return pattern

    def _arrange_by_rank(self, marks: list[MarkEntry]) -> Pattern:
        """Return the pattern that some marks make, and refuse one for an unlisted candidate."""
        ranks: dict[int, list[str | Mark]] = {}
        for mark in marks:
            name = self._candidates.get(str(mark.CandidateId))
            if name is None:
                raise Fault(f"candidate {mark.CandidateId} is not in this contest's manifest.")
            ranks.setdefault(strict_json.require_rank(mark.Rank), []).append(name)
        write_ins = [mark for mark in marks if mark.WriteinIndex is not None]
        for one, other in combinations(write_ins, 2):
            if (one.CandidateId, one.Rank) == (other.CandidateId, other.Rank) and one != other:
                ranks[one.Rank].append(OVERVOTE)  # two write-in lines, under one label
        return self.raw_ballots.by_rank(ranks)


def _ids_for_invalid_contest(export: Bundle, encoding: str) -> set[str]:
    """Return the ids of the outstack condition InvalidContest.

    It is 7 even where it is not listed, unless 7 is listed as another condition.
    """
    listed = read_optional_manifest(export, "OutstackCondition", encoding)
    names = {_INVALID_CONTEST_ID: "InvalidContest"} | {
        str(condition.Id): condition.Description for condition in listed
    }
    return {id_ for id_, name in names.items() if name == "InvalidContest"}


def _precincts_by_portion(export: Bundle, encoding: str) -> dict[str, object]:
    """Return the name of each precinct portion's precinct, or else its own, by the portion's id."""
    precincts = read_optional_manifest(export, "Precinct", encoding)
    portions = read_optional_manifest(export, "PrecinctPortion", encoding)
    by_id = {str(precinct.Id): precinct for precinct in precincts}
    return {
        str(portion.Id): by_id.get(str(portion.PrecinctId), portion).Description
        for portion in portions
    }
