"""One contest's audit: compare the readings with the records, and work out the risk."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from plurality_veto_cli.audit import hand_count, planning
from plurality_veto_cli.audit.draw import Draw
from plurality_veto_cli.audit.locations import Locations
from plurality_veto_cli.audit.methods import ContestTests
from plurality_veto_cli.audit.reconciliation import Reconciliation
from plurality_veto_cli.audit.risk import RiskTest
from plurality_veto_cli.audit.terms import AuditTerms
from plurality_veto_cli.audit.verified import ProvedContest
from plurality_veto_cli.documents.paper_marks import PaperRanking
from plurality_veto_cli.model.audit_record import CONFIRMED, CONTINUE, HAND_COUNT, PaperCount
from plurality_veto_cli.rules.places import striking
from plurality_veto_cli.text.numerals import Amount


@dataclass(frozen=True)
class ContestPlan:
    """All that is settled about a contest's audit before any paper is read."""

    contest: ProvedContest
    terms: AuditTerms
    reconciliation: Reconciliation
    cards: Sequence[int]
    """The number of the card that each of its ballots is on."""
    first_surplus_card: int
    locations: Locations
    seed: str
    lines_listed: int
    """How many lines the lists have for it, which says how much of the draw will be needed."""

    @cached_property
    def tests(self) -> ContestTests:
        return ContestTests(self.contest.margin, self.terms.method)

    @cached_property
    def rooms(self) -> list[Amount]:
        """How much error would change the outcome, less one wrong record for each surplus card."""
        return [room - self.reconciliation.surplus for room in self.tests.rooms]

    @cached_property
    def expected(self) -> int:
        """The size of the sample if no record is wrong."""
        closest = RiskTest(len(self.cards), min(self.rooms))
        if closest.has_failed:
            return len(self.cards)
        return closest.draws_to_reach(self.terms.risk_limit, {})

    @cached_property
    def draw(self) -> Draw:
        first, likely = self.first_surplus_card, 2 * (self.expected + self.lines_listed)
        return Draw(
            self.cards, range(first, first + self.reconciliation.surplus), self.seed, likely
        )

    @cached_property
    def why_set_aside(self) -> Sequence[str]:
        """For each ballot, why its record was set aside; or ""."""
        records = self.contest.records
        return records.by_ballot(records.reading.why_set_aside)


class ReadingsByDraw(NamedTuple):
    """One contest's readings, each under the number of its draw."""

    candidates: tuple[str, ...]
    """Those of the records and those written in. The rankings are of these."""
    by_draw: dict[int, PaperRanking]


class ComparedBallot(NamedTuple):
    """One paper beside its record."""

    card: int
    recorded: PaperRanking | None
    """None for surplus paper."""
    found: PaperRanking
    """With any write-ins."""
    costs: Sequence[Amount]
    """To each test, in wrong records. Empty unless the two differ."""


@dataclass(frozen=True)
class ContestAudit:
    """Where one contest's audit stands after the readings so far."""

    plan: ContestPlan
    outcome: str
    candidates_found: tuple[str, ...]
    """Those of the records and those written in."""
    read: Mapping[int, ComparedBallot]
    """By draw, in order."""
    risks: Sequence[float]
    """Before the first draw, and after each that was examined."""
    last_draw: int
    """All the draws up to this one must be read."""
    unexplained: int
    """Records with no paper, by the paper's numbers, beyond those read as missing."""
    paper_count: PaperCount | None
    """Once all the paper is read."""
    is_by_request: bool
    """Whether all the paper is wanted only because `--hand-count` asks for it."""

    @property
    def examined(self) -> int:
        return len(self.risks) - 1

    @cached_property
    def next(self) -> list[int]:
        """The draws still to be read."""
        return [n for n in range(self.examined + 1, self.last_draw + 1) if n not in self.read]

    def estimate_what_remains(self) -> int | None:
        """Return how many more it would take at the rate of errors so far; None if it has ended."""
        if self.outcome != CONTINUE:
            return None
        plan, last = self.plan, self.last_draw
        costs = {n: p.costs for n, p in self.read.items() if p.costs and n <= self.examined}
        if costs:
            likely = planning.project_sample_size(
                plan.draw.size, plan.rooms, costs, self.examined, plan.terms.risk_limit
            )
            last = max(last, likely)
        return last - self.examined


def audit_contest(plan: ContestPlan, readings: ReadingsByDraw, by_hand: bool) -> ContestAudit:
    """Return where a contest stands after its readings. `by_hand` asks for all the paper."""
    read = _compare_with_records(plan, readings)
    missing = sum(1 for paper in read.values() if paper.found.is_missing)
    unexplained = max(0, plan.reconciliation.shortfall - missing)
    outcome, risks, last_draw = _test_sample(plan, read, unexplained)
    paper_count, is_by_request = None, False
    if len(read) == plan.draw.in_all:
        margin = plan.contest.margin
        papers = [(paper.recorded, paper.found) for paper in sorted(read.values(), key=_card)]
        paper_count = hand_count.count_the_paper(margin, readings.candidates, papers, unexplained)
        is_the_same = paper_count.places == [[winner] for winner in margin.winners]
        # Readings of so much more paper than the office holds prove nothing.
        is_proved = paper_count.is_decisive and unexplained < margin.at_least
        outcome = CONFIRMED if is_the_same and is_proved else HAND_COUNT
    elif by_hand and outcome != HAND_COUNT:
        outcome, last_draw, is_by_request = HAND_COUNT, plan.draw.in_all, True
    return ContestAudit(
        plan,
        outcome,
        readings.candidates,
        read,
        risks,
        last_draw,
        unexplained,
        paper_count,
        is_by_request,
    )


def _card(paper: ComparedBallot) -> int:
    return paper.card


def _compare_with_records(plan: ContestPlan, readings: ReadingsByDraw) -> dict[int, ComparedBallot]:
    """Set each paper beside its record, and find what any difference costs."""
    records, read = plan.contest.records, {}
    without_write_ins = striking(readings.candidates, records.candidates)
    write_ins = {c for c, name in enumerate(readings.candidates) if name not in records.candidates}
    for draw, found in sorted(readings.by_draw.items()):
        card = plan.draw.card(draw)
        ballot = plan.draw.ballot_on(card)
        if ballot is None:
            read[draw] = ComparedBallot(card, None, found, ())
            continue
        recorded = PaperRanking(
            records.rankings[records.ballots[ballot]], plan.why_set_aside[ballot]
        )
        paper = found
        if write_ins:
            has_one = any(map(write_ins.intersection, found.ranking))
            paper = PaperRanking(without_write_ins(found.ranking), found.why_empty, has_one)
        read[draw] = ComparedBallot(
            card, recorded, found, plan.tests.costs(ballot, recorded.ranking, paper)
        )
    return read


def _test_sample(
    plan: ContestPlan, read: Mapping[int, ComparedBallot], unexplained: int
) -> tuple[str, list[float], int]:
    """Return the sample's outcome, its risk after each draw, and the last draw that it needs.

    Only the unbroken run of draws from the first can lower the risk.
    """
    tests, limit = [RiskTest(plan.draw.size, room) for room in plan.rooms], plan.terms.risk_limit
    differing = {draw: paper.costs for draw, paper in read.items() if paper.costs}
    costs = [{draw: each[t] for draw, each in differing.items()} for t in range(len(tests))]

    risks = [max(test.risk for test in tests)]
    for draw in range(1, plan.draw.size + 1):
        if draw not in read or any(test.has_failed for test in tests):
            break
        for test, cost in zip(tests, costs, strict=True):
            test.add(cost.get(draw, 0))
        risks.append(max(test.risk for test in tests))

    # What is known to be wrong counts at once, even beyond a gap or before it is drawn.
    known = [sum(cost.values()) + unexplained for cost in costs]
    is_filled = any(wrong >= room for wrong, room in zip(known, plan.rooms, strict=True))
    if is_filled or any(test.has_failed for test in tests):
        return HAND_COUNT, risks, plan.draw.in_all
    if risks[-1] <= limit:
        return CONFIRMED, risks, 0
    ends = (test.draws_to_reach(limit, cost) for test, cost in zip(tests, costs, strict=True))
    return CONTINUE, risks, max(ends)
