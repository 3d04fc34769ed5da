"""What a ballot that differs from its record costs, under each method of audit.

A count is confirmed by one or more tests. A test's *room* is the error that it would take to change
the outcome, and a ballot's *cost* is how much of that room it uses. Both are in wrong records, as
`risk.py` takes them. The proofs are in docs/reference/proofs.md.
"""

from array import array
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise
from operator import sub
from typing import NamedTuple, Protocol

from plurality_veto_cli.analysis.margin import CountMargin, Margin
from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.documents.paper_marks import PaperRanking
from plurality_veto_cli.model.profile import Profile, Ranking, Tier
from plurality_veto_cli.options.audit import MISMATCH, OVERSTATEMENT
from plurality_veto_cli.rules.engine.ties import find_standing_last_choices, make_tie_rule
from plurality_veto_cli.rules.places import make_ranking_filter
from plurality_veto_cli.text.numerals import Amount


class AuditMethod(Protocol):
    """A way to weigh the ballots that differ, for one count."""

    rooms: Sequence[Amount]
    """For each test, how much error it would take to change the outcome."""

    def costs(self, ballot: int, recorded: Ranking, paper: PaperRanking) -> Sequence[Amount]:
        """Return the cost to each test of a ballot (from 0) whose paper differs from its record."""


def _paper_differs(profile: Profile, recorded: Ranking, paper: PaperRanking) -> bool:
    """Whether a paper differs from its record. A last choice means the same, marked or not."""

    def with_unranked_last(ranking: Ranking) -> Ranking:
        rest = profile.unranked(ranking)
        return (*ranking, rest) if ranking and rest else ranking

    if paper.is_missing or paper.has_write_in:
        return True
    if recorded == paper.ranking:
        return False
    return with_unranked_last(recorded) != with_unranked_last(paper.ranking)


class Mismatch:
    """The method in which any difference is a wholly wrong record. It has one test."""

    def __init__(self, margin: CountMargin) -> None:
        self.rooms: Sequence[Amount] = [margin.at_least]

    def costs(self, ballot: int, recorded: Ranking, paper: PaperRanking) -> Sequence[Amount]:
        """Return a cost of one wrong record, whatever the difference is."""
        return [1]


class _VetoAtMoment(NamedTuple):
    """What has become of one ballot's veto at a moment of the count."""

    moved: Amount
    """The part cast so far that the paper does not put where the record does."""
    to_come: Amount
    """The part that is still to be cast."""


class Overstatement:
    """The method that charges a ballot only what it can take from the slack against each rival.

    That amount is the ballot's overstatement, ω. There is a test for each rival.
    """

    def __init__(self, margin: CountMargin) -> None:
        assert not margin.start_only
        self._margin, self._ties = margin, make_tie_rule(margin.profile, margin.tie_rule)
        self._candidate_count = len(margin.profile.candidates)
        self.rooms: Sequence[Amount] = [Fraction(p.slack, 2) for p in margin.proofs.values()]
        # Under plurality-veto, a count by round number or by first choices comes here only if no
        # record has a tie. A paper may have one all the same, and is charged the worst of it.
        self._vetoes_at_once = RULES[margin.rule].vetoes_at_once
        has_lists = self._ties.recorded["ties"] in ("order", "lot")
        self._ties_are_fixed = self._vetoes_at_once or has_lists

    def costs(self, ballot: int, recorded: Ranking, paper: PaperRanking) -> Sequence[Amount]:
        """Return half the ballot's ω against each rival, since a wholly wrong record has ω = 2."""
        return [Fraction(omega, 2) for omega in self.omegas(ballot, recorded, paper)]

    def omegas(self, ballot: int, recorded: Ranking, paper: PaperRanking) -> list[Amount]:
        """Return a ballot's overstatement ω against each rival, in the order of the proofs."""
        proofs = self._margin.proofs
        if paper.is_missing or paper.has_write_in:
            return [2] * len(proofs)
        if not recorded:
            return [1 if paper.ranking else 0] * len(proofs)
        found = paper.ranking
        if self._ties_are_fixed:
            recorded, found = (
                self._ties.break_all_ties(ranking, ballot) for ranking in (recorded, found)
            )
        lost_first = self._share_moved(recorded[0], found[0]) if found else 1
        if self._vetoes_at_once:
            veto_at = self._veto_by_stages(recorded, found)
        else:
            veto_at = self._veto_in_turn(ballot, recorded, found)
        omegas = []
        for rival, proof in proofs.items():
            veto = veto_at[proof.moment]
            more_reach = self._reach(found, rival) - self._reach(recorded, rival)
            omegas.append(lost_first + veto.moved + veto.to_come * more_reach)
        return omegas

    def _share_moved(self, recorded: Tier, found: Tier) -> Amount:
        """Return the part of one vote or veto that the paper does not put where the record does."""
        if recorded == found:
            return 0
        if not self._vetoes_at_once:
            return 1
        return 1 - Fraction(len({*recorded} & {*found}), max(len(recorded), len(found)))

    def _share_of_veto_moved(self, recorded: Ranking, found: Ranking, standing: set[int]) -> Amount:
        """Return the part of a veto among those `standing` that the paper puts elsewhere."""
        if not found:
            return 0
        recorded_last = find_standing_last_choices(recorded, standing, self._candidate_count)
        found_last = find_standing_last_choices(found, standing, self._candidate_count)
        return self._share_moved(recorded_last, found_last)

    def _veto_by_stages(self, recorded: Ranking, found: Ranking) -> dict[int, _VetoAtMoment]:
        """Follow a veto that is cast bit by bit through the stages, to each proof's moment."""
        moved: Amount = 0
        veto_at = {0: _VetoAtMoment(moved, self._time_left[0])}
        last = max(proof.moment for proof in self._margin.proofs.values())
        for moment, (standing, duration) in enumerate(self._margin.stages[:last], 1):
            if share := self._share_of_veto_moved(recorded, found, standing):
                moved += duration * share
            veto_at[moment] = _VetoAtMoment(moved, self._time_left[moment])
        return veto_at

    @cached_property
    def _time_left(self) -> list[Amount]:
        """The part of each veto still to come at the start, and at the end of each stage."""
        return list(accumulate((duration for _, duration in self._margin.stages), sub, initial=1))

    def _veto_in_turn(
        self, ballot: int, recorded: Ranking, found: Ranking
    ) -> dict[int, _VetoAtMoment]:
        """Follow a veto that is cast whole in the ballot's round, to each proof's moment."""
        round_ = self._round_of_each_ballot[ballot]
        standing = {c for c, out in self._margin.out_in_round.items() if out >= round_}
        before = _VetoAtMoment(moved=0, to_come=1)
        after = _VetoAtMoment(self._share_of_veto_moved(recorded, found, standing), to_come=0)
        moments = (proof.moment for proof in self._margin.proofs.values())
        return {moment: after if round_ <= moment else before for moment in moments}

    @cached_property
    def _round_of_each_ballot(self) -> Sequence[int]:
        """The round in which each ballot has its turn; 0 for one that is set aside."""
        rounds = array("I", [0]) * self._margin.profile.read
        for round_, ballot in enumerate(self._margin.order, 1):
            rounds[ballot] = round_
        return rounds

    def _reach(self, ranking: Ranking, rival: int) -> Amount:
        """Return the most of a ballot's veto that can fall on the winner while the rival stands."""
        winner = self._margin.winner
        for tier in ranking:
            if (winner in tier) != (rival in tier):
                return 1 if rival in tier else 0
            if winner in tier:
                break
        if not ranking:
            return 0
        return Fraction(1, 2) if self._vetoes_at_once else 1  # they are tied


METHODS: dict[str, Callable[[CountMargin], AuditMethod]] = {
    MISMATCH: Mismatch,
    OVERSTATEMENT: Overstatement,
}


class ContestTests:
    """The tests of all a contest's counts, one count after another.

    Each count compares the record and the paper as it saw them, with the earlier winners struck.
    """

    def __init__(self, margin: Margin, method: str) -> None:
        self._counts = [(count.profile, METHODS[method](count)) for count in margin.counts]
        self._strike_winner_of = [
            make_ranking_filter(earlier.profile.candidates, later.profile.candidates)
            for earlier, later in pairwise(margin.counts)
        ]
        self.rooms = [room for _, count_tests in self._counts for room in count_tests.rooms]

    def costs(self, ballot: int, recorded: Ranking, paper: PaperRanking) -> list[Amount]:
        """Return what a ballot, numbered from 0, costs each test; or [] if its paper agrees."""
        if recorded == paper.ranking and not (paper.is_missing or paper.has_write_in):
            return []
        costs, is_different = list[Amount](), False
        for index, (profile, count_tests) in enumerate(self._counts):
            if index:
                strike = self._strike_winner_of[index - 1]
                recorded, paper = strike(recorded), paper._replace(ranking=strike(paper.ranking))
            if _paper_differs(profile, recorded, paper):
                costs += count_tests.costs(ballot, recorded, paper)
                is_different = True
            else:
                costs += [0] * len(count_tests.rooms)
        return costs if is_different else []
