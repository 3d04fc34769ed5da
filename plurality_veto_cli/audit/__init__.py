"""A risk-limiting audit: which ballots to pull, and what their readings show. No state is kept."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from plurality_veto_cli import names
from plurality_veto_cli.analysis.margin import Margin
from plurality_veto_cli.audit import hand_count, placing
from plurality_veto_cli.audit.draw import Draw
from plurality_veto_cli.audit.methods import METHODS, differs
from plurality_veto_cli.audit.risk import RiskTest
from plurality_veto_cli.audit.stock import Stock
from plurality_veto_cli.documents.audit_list import PaperReading
from plurality_veto_cli.documents.paper_marks import Said
from plurality_veto_cli.errors import Problems
from plurality_veto_cli.numerals import Amount

CONFIRMED, CONTINUE, HAND_COUNT = "confirmed", "continue", "hand count"
_NO_VOTE_WHATEVER_IT_SAYS = ("duplicate", "not on the roll")


class Terms(NamedTuple):
    seed: str
    method: str
    limit: float


class Compared(NamedTuple):
    """One paper beside its record. Draws and ballots are numbered from 1."""

    draw: int
    ballot: int
    recorded: Said | None
    """None for surplus paper."""
    found: Said
    costs: Sequence[Amount] = ()
    """To each test, in wrong records. Empty unless the two differ."""


@dataclass
class Audit:
    outcome: str
    margin: int
    """The proved margin, less one for each paper ballot that has no record."""
    expected: int
    """The size of the sample if no record is wrong."""
    draw: Draw
    read: dict[int, Compared]
    """By draw."""
    risks: list[float] = field(default_factory=list)
    """Before the first draw, and after each that was examined."""
    last_draw: int = 0
    """All the draws up to this one must be read."""
    paper_winners: list[int] | None = None
    """Once all the paper is read."""
    unexplained: int = 0
    """Records with no paper, by the paper's numbers, beyond those read as missing."""

    @property
    def examined(self) -> int:
        return len(self.risks) - 1

    @cached_property
    def next(self) -> list[int]:
        """The draws still to be read."""
        return [n for n in range(self.examined + 1, self.last_draw + 1) if n not in self.read]


def run(
    bound: Margin,
    options: Mapping[str, Any],
    stock: Stock,
    terms: Terms,
    readings: Sequence[PaperReading],
    found_by: Mapping[str, Sequence[str]],
    problems: Problems,
) -> Audit:
    """`options` are the result's. `problems` are those so far, which are raised with any more."""
    size, method = bound.profile.read, METHODS[terms.method](bound)
    rooms = [room - stock.surplus for room in method.rooms]
    closest = RiskTest(size, min(rooms))
    expected = size if closest.has_failed else closest.draws_to_reach(terms.limit, {})
    draw = Draw(size, stock.surplus, terms.seed, likely=2 * (expected + len(readings)))
    placed = placing.by_draw(readings, draw, found_by, problems)
    problems[:] = names.in_number_order(problems)
    problems.raise_any()

    read, recorded = {}, _AsRecorded(bound)
    for number, reading in sorted(placed.items()):
        assert reading.said
        record, costs = recorded.of(reading.ballot), list[Amount]()
        if record and differs(bound.profile, record.ranking, reading.said):
            costs += method.costs(reading.ballot - 1, record.ranking, reading.said)
        read[number] = Compared(number, reading.ballot, record, reading.said, costs)

    audit = Audit(CONTINUE, max(0, bound.at_least - stock.surplus), expected, draw, read)
    missing = sum(1 for paper in read.values() if paper.found.is_missing)
    audit.unexplained = max(0, stock.shortfall - missing)
    _sample(audit, rooms, terms.limit)
    if len(read) == draw.in_all:
        _count_by_hand(audit, bound, options)
    elif audit.outcome != HAND_COUNT:
        # A line with no draw's number must still be one that some list has held.
        reach = max(expected + len(readings), audit.last_draw)
        unlisted = (r for r in readings if not r.draw and (draw.number_of(r.ballot) or 0) > reach)
        Problems(map(placing.not_on_the_list, unlisted)).raise_any()
    return audit


class _AsRecorded:
    def __init__(self, bound: Margin) -> None:
        self._profile = profile = bound.profile
        self._why = profile.by_ballot(profile.reading.why_set_aside)

    def of(self, ballot: int) -> Said | None:
        profile = self._profile
        if ballot > profile.read:
            return None
        return Said(profile.rankings[profile.ballots[ballot - 1]], self._why[ballot - 1])


def _sample(audit: Audit, rooms: Sequence[Amount], limit: float) -> None:
    """Only the unbroken run of draws from the first can lower the risk."""
    tests = [RiskTest(audit.draw.size, room) for room in rooms]
    differing = [paper for paper in audit.read.values() if paper.costs]
    costs = [{paper.draw: paper.costs[t] for paper in differing} for t in range(len(tests))]

    audit.risks.append(max(test.risk for test in tests))
    for number in range(1, audit.draw.size + 1):
        if number not in audit.read or any(test.has_failed for test in tests):
            break
        for test, cost in zip(tests, costs, strict=True):
            test.add(cost.get(number, 0))
        audit.risks.append(max(test.risk for test in tests))

    # What is known to be wrong counts at once, even beyond a gap or before it is drawn.
    known = [sum(cost.values()) + audit.unexplained for cost in costs]
    is_filled = any(wrong >= room for wrong, room in zip(known, rooms, strict=True))
    if is_filled or any(test.has_failed for test in tests):
        audit.outcome, audit.last_draw = HAND_COUNT, audit.draw.in_all
    elif audit.risks[-1] <= limit:
        audit.outcome = CONFIRMED
    else:
        ends = (test.draws_to_reach(limit, cost) for test, cost in zip(tests, costs, strict=True))
        audit.last_draw = max(ends)


def _count_by_hand(audit: Audit, bound: Margin, options: Mapping[str, Any]) -> None:
    papers = []
    for paper in sorted(audit.read.values(), key=lambda paper: paper.ballot):
        is_no_vote = paper.recorded and paper.recorded.why_empty in _NO_VOTE_WHATEVER_IT_SAYS
        papers.append(() if is_no_vote else paper.found.ranking)
    audit.paper_winners = hand_count.winners(bound, options, papers)
    # Readings of more paper than the office holds prove nothing.
    is_confirmed = audit.paper_winners == [bound.winner] and audit.unexplained < bound.at_least
    audit.outcome = CONFIRMED if is_confirmed else HAND_COUNT
