"""What a ballot that differs from its record costs, under each method.

The proofs are in docs/reference/proofs.md.

Rooms and costs are in wrong records, as `risk.py` takes them, with one of each for each test.
"""

from array import array
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise
from operator import sub
from typing import Protocol

from plurality_veto_cli.analysis.margin import CountMargin, Margin
from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.documents.paper_marks import PaperRanking
from plurality_veto_cli.model.profile import Profile, Ranking, Tier
from plurality_veto_cli.options.audit import MISMATCH, OVERSTATEMENT
from plurality_veto_cli.rules.engine.ties import last_choices, make_tie_rule
from plurality_veto_cli.rules.places import striking
from plurality_veto_cli.text.numerals import Amount


class AuditMethod(Protocol):
    """A way to weigh the ballots that differ, for one count."""

    rooms: Sequence[Amount]
    """How much error it would take to change the outcome."""

    def costs(self, ballot: int, recorded: Ranking, paper: PaperRanking) -> Sequence[Amount]:
        """For a ballot, numbered from 0, whose paper differs from its record."""


def _paper_differs(profile: Profile, recorded: Ranking, paper: PaperRanking) -> bool:
    """Whether a paper differs from its record. A last choice means the same, marked or not."""

    def whole(ranking: Ranking) -> Ranking:
        rest = profile.unranked(ranking)
        return (*ranking, rest) if ranking and rest else ranking

    if paper.is_missing or paper.has_write_in:
        return True
    return recorded != paper.ranking and whole(recorded) != whole(paper.ranking)


class Mismatch:
    """Any difference is a wholly wrong record."""

    def __init__(self, margin: CountMargin) -> None:
        self.rooms: Sequence[Amount] = [margin.at_least]

    def costs(self, ballot: int, recorded: Ranking, paper: PaperRanking) -> Sequence[Amount]:
        return [1]


class Overstatement:
    """A ballot is charged only ω, which is what it can take from the slack against each rival."""

    def __init__(self, margin: CountMargin) -> None:
        assert not margin.start_only
        self._margin, self._ties = margin, make_tie_rule(margin.profile, margin.tie_rule)
        self._size = len(margin.profile.candidates)
        self.rooms: Sequence[Amount] = [Fraction(p.slack, 2) for p in margin.proofs.values()]
        # Under plurality-veto, a count by round number or by first choices comes here only if no
        # record has a tie. A paper may have one all the same, and is charged the worst of it.
        self._at_once = RULES[margin.rule].vetoes_at_once
        self._ties_are_fixed = self._at_once or self._ties.recorded["ties"] in ("order", "lot")

    def costs(self, ballot: int, recorded: Ranking, paper: PaperRanking) -> Sequence[Amount]:
        return [Fraction(omega, 2) for omega in self.omegas(ballot, recorded, paper)]

    def omegas(self, ballot: int, recorded: Ranking, paper: PaperRanking) -> list[Amount]:
        """For each rival, in the order of the proofs."""
        proofs = self._margin.proofs
        if paper.is_missing or paper.has_write_in:
            return [2] * len(proofs)
        if not recorded:
            return [1 if paper.ranking else 0] * len(proofs)
        found = paper.ranking
        if self._ties_are_fixed:
            recorded, found = (self._ties.settled(ranking, ballot) for ranking in (recorded, found))
        lost_first = self._moved(recorded[0], found[0]) if found else 1
        vetoes = self._vetoes_by_stage if self._at_once else self._veto_in_turn
        by_moment = vetoes(ballot, recorded, found)
        omegas = []
        for rival, proof in proofs.items():
            strayed, to_come = by_moment[proof.moment]
            more_reach = self._reach(found, rival) - self._reach(recorded, rival)
            omegas.append(lost_first + strayed + to_come * more_reach)
        return omegas

    def _moved(self, recorded: Tier, found: Tier) -> Amount:
        """The part of one vote or veto that the paper does not put where the record does."""
        if recorded == found:
            return 0
        if not self._at_once:
            return 1
        return 1 - Fraction(len({*recorded} & {*found}), max(len(recorded), len(found)))

    def _strayed(self, recorded: Ranking, found: Ranking, standing: set[int]) -> Amount:
        """The same for the veto, cast among those who stand in the recorded count."""
        if not found:
            return 0
        return self._moved(*(last_choices(r, standing, self._size) for r in (recorded, found)))

    def _vetoes_by_stage(
        self, ballot: int, recorded: Ranking, found: Ranking
    ) -> dict[int, tuple[Amount, Amount]]:
        """For each moment, how much of the veto has strayed, and how much is still to come."""
        strayed: Amount = 0
        by_moment = {0: (strayed, self._to_come[0])}
        last = max(proof.moment for proof in self._margin.proofs.values())
        for moment, (standing, duration) in enumerate(self._margin.stages[:last], 1):
            if share := self._strayed(recorded, found, standing):
                strayed += duration * share
            by_moment[moment] = strayed, self._to_come[moment]
        return by_moment

    @cached_property
    def _to_come(self) -> list[Amount]:
        return list(accumulate((duration for _, duration in self._margin.stages), sub, initial=1))

    def _veto_in_turn(
        self, ballot: int, recorded: Ranking, found: Ranking
    ) -> dict[int, tuple[Amount, Amount]]:
        round_ = self._rounds[ballot]
        standing = {c for c, out in self._margin.out_in_round.items() if out >= round_}
        strayed = self._strayed(recorded, found, standing)
        moments = (proof.moment for proof in self._margin.proofs.values())
        return {moment: (strayed, 0) if round_ <= moment else (0, 1) for moment in moments}

    @cached_property
    def _rounds(self) -> Sequence[int]:
        """In which each ballot has its turn."""
        rounds = array("I", [0]) * self._margin.profile.read
        for round_, ballot in enumerate(self._margin.order, 1):
            rounds[ballot] = round_
        return rounds

    def _reach(self, ranking: Ranking, rival: int) -> Amount:
        """The most of a veto that can fall on the winner while the rival stands."""
        winner = self._margin.winner
        for tier in ranking:
            if (winner in tier) != (rival in tier):
                return 1 if rival in tier else 0
            if winner in tier:
                break
        if not ranking:
            return 0
        return Fraction(1, 2) if self._at_once else 1  # they are tied


METHODS: dict[str, type[Mismatch | Overstatement]] = {
    MISMATCH: Mismatch,
    OVERSTATEMENT: Overstatement,
}


class ContestTests:
    """The tests of all a contest's counts, one count after another.

    Each count compares the record and the paper as it saw them, with the earlier winners struck.
    """

    def __init__(self, margin: Margin, method: str) -> None:
        self._counts = [(count.profile, METHODS[method](count)) for count in margin.counts]
        self._strikes = [
            striking(earlier.profile.candidates, later.profile.candidates)
            for earlier, later in pairwise(margin.counts)
        ]
        self.rooms = [room for _, tests in self._counts for room in tests.rooms]

    def costs(self, ballot: int, recorded: Ranking, paper: PaperRanking) -> list[Amount]:
        """Return what a ballot, numbered from 0, costs each test; or [] if its paper agrees."""
        if recorded == paper.ranking and not (paper.is_missing or paper.has_write_in):
            return []
        costs, is_different = list[Amount](), False
        for index, (profile, tests) in enumerate(self._counts):
            if index:
                strike = self._strikes[index - 1]
                recorded, paper = strike(recorded), paper._replace(ranking=strike(paper.ranking))
            if _paper_differs(profile, recorded, paper):
                costs += tests.costs(ballot, recorded, paper)
                is_different = True
            else:
                costs += [0] * len(tests.rooms)
        return costs if is_different else []
