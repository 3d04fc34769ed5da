"""One contest's audit: compare the readings with the records, and work out the risk."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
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
from plurality_veto_cli.rules.places import make_ranking_filter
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
        """The tests of the contest's counts, under its method."""
        return ContestTests(self.contest.margin, self.terms.method)

    @cached_property
    def rooms(self) -> list[Amount]:
        """For each test, the error that would change the outcome, less 1 for each surplus card."""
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
        """The order in which the contest's cards are pulled."""
        first = self.first_surplus_card
        surplus = range(first, first + self.reconciliation.surplus)
        return Draw(
            self.cards, surplus, self.seed, likely_draws=2 * (self.expected + self.lines_listed)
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
        """How many draws the risk rests on: those read in an unbroken run from the first."""
        return len(self.risks) - 1

    @property
    def risk(self) -> float:
        """The risk after the last draw examined; or 0, once a count of all the paper confirms."""
        return 0.0 if self.paper_count and self.outcome == CONFIRMED else self.risks[-1]

    @cached_property
    def next(self) -> list[int]:
        """The draws still to be read."""
        return [n for n in range(self.examined + 1, self.last_draw + 1) if n not in self.read]

    def estimate_what_remains(self) -> int | None:
        """Return how many more draws it would take at the rate of errors so far; None if ended."""
        if self.outcome != CONTINUE:
            return None
        plan, last = self.plan, self.last_draw
        costs = {
            draw: ballot.costs
            for draw, ballot in self.read.items()
            if ballot.costs and draw <= self.examined
        }
        if costs:
            likely = planning.project_sample_size(
                plan.draw.size, plan.rooms, costs, self.examined, plan.terms.risk_limit
            )
            last = max(last, likely)
        return last - self.examined


def audit_contest(plan: ContestPlan, readings: ReadingsByDraw, *, by_hand: bool) -> ContestAudit:
    """Return where a contest stands after its readings. `by_hand` asks for all the paper."""
    read = _compare_with_records(plan, readings)
    missing = sum(1 for ballot in read.values() if ballot.found.is_missing)
    unexplained = max(0, plan.reconciliation.shortfall - missing)
    outcome, risks, last_draw = _test_sample(plan, read, unexplained)
    paper_count, is_by_request = None, False
    if len(read) == plan.draw.size_with_surplus:
        margin = plan.contest.margin
        in_card_order = sorted(read.values(), key=attrgetter("card"))
        papers = [(ballot.recorded, ballot.found) for ballot in in_card_order]
        paper_count = hand_count.count_the_paper(margin, readings.candidates, papers, unexplained)
        has_same_winners = paper_count.places == [[winner] for winner in margin.winners]
        # Readings of so much more paper than the office holds prove nothing.
        is_proved = paper_count.is_decisive and unexplained < margin.at_least
        outcome = CONFIRMED if has_same_winners and is_proved else HAND_COUNT
    elif by_hand and outcome != HAND_COUNT:
        outcome, last_draw, is_by_request = HAND_COUNT, plan.draw.size_with_surplus, True
    return ContestAudit(
        plan=plan,
        outcome=outcome,
        candidates_found=readings.candidates,
        read=read,
        risks=risks,
        last_draw=last_draw,
        unexplained=unexplained,
        paper_count=paper_count,
        is_by_request=is_by_request,
    )


def _compare_with_records(plan: ContestPlan, readings: ReadingsByDraw) -> dict[int, ComparedBallot]:
    """Return, by draw, each paper beside its record, with what any difference costs."""
    records, read = plan.contest.records, {}
    without_write_ins = make_ranking_filter(readings.candidates, records.candidates)
    write_ins = {c for c, name in enumerate(readings.candidates) if name not in records.candidates}
    for draw, found in sorted(readings.by_draw.items()):
        card = plan.draw.card(draw)
        ballot = plan.draw.ballot_on(card)
        if ballot is None:
            read[draw] = ComparedBallot(card, recorded=None, found=found, costs=())
            continue
        recorded = PaperRanking(
            records.rankings[records.ballots[ballot]], plan.why_set_aside[ballot]
        )
        paper = found
        if write_ins:
            has_write_in = any(map(write_ins.intersection, found.ranking))
            paper = PaperRanking(without_write_ins(found.ranking), found.why_empty, has_write_in)
        costs = plan.tests.costs(ballot, recorded.ranking, paper)
        read[draw] = ComparedBallot(card, recorded, found, costs)
    return read


def _test_sample(
    plan: ContestPlan, read: Mapping[int, ComparedBallot], unexplained: int
) -> tuple[str, list[float], int]:
    """Return the sample's outcome, its risk after each draw, and the last draw that it needs."""
    limit = plan.terms.risk_limit
    tests = [RiskTest(plan.draw.size, room) for room in plan.rooms]
    costs_by_test = [
        {draw: ballot.costs[index] for draw, ballot in read.items() if ballot.costs}
        for index in range(len(tests))
    ]
    risks = _add_draws_in_order(tests, costs_by_test, read, plan.draw.size)

    # What is known to be wrong counts at once, even beyond a gap or before it is drawn.
    for test, costs, room in zip(tests, costs_by_test, plan.rooms, strict=True):
        if test.has_failed or sum(costs.values()) + unexplained >= room:
            return HAND_COUNT, risks, plan.draw.size_with_surplus
    if risks[-1] <= limit:
        return CONFIRMED, risks, 0
    pairs = zip(tests, costs_by_test, strict=True)
    return CONTINUE, risks, max(test.draws_to_reach(limit, costs) for test, costs in pairs)


def _add_draws_in_order(
    tests: Sequence[RiskTest],
    costs_by_test: Sequence[Mapping[int, Amount]],
    read: Container[int],
    most: int,
) -> list[float]:
    """Give the tests each draw until one is unread or a test fails, and return the risks so far.

    They are the greatest risk of any test, before the first draw and after each. Only the unbroken
    run of draws from the first can lower it.
    """
    risks = [max(test.risk for test in tests)]
    for draw in range(1, most + 1):
        if draw not in read or any(test.has_failed for test in tests):
            break
        for test, costs in zip(tests, costs_by_test, strict=True):
            test.add(costs.get(draw, 0))
        risks.append(max(test.risk for test in tests))
    return risks
