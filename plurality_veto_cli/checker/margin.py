"""The check of a margin's proofs, on a result that has been verified.

The proofs are in docs/reference/proofs.md.
"""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from functools import cache, cached_property
from itertools import accumulate, compress
from math import ceil
from typing import Any

from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.checker.core.claims import expect, require
from plurality_veto_cli.checker.core.election import Election
from plurality_veto_cli.text.numerals import Amount, format_exact, parse_exact


def check(
    election: Election,
    result: Mapping[str, Any],
    proofs: Mapping[str, Any],
    *,
    are_ballots_sorted: bool = False,
) -> int:
    """Return the least number of ballots that these proofs show would have to differ.

    `election` and `result` are those of one count, which may be a later one of several.
    """
    (winner,) = map(election.names.index, result["winners"])
    rivals = [c for c in election.everyone if c != winner]
    expect("proofs", list(proofs), [election.names[rival] for rival in rivals])
    position = _WinnersPosition(election, result, winner, are_ballots_sorted=are_ballots_sorted)
    slacks = []
    for rival in rivals:
        name = election.names[rival]
        moment = proofs[name]["moment"]
        require(0 <= moment <= position.last, f"proofs.{name}: this moment is not allowed.")
        slacks.append(position.score(moment) - position.reach(moment, rival))
        expect(f"proofs.{name}.slack", proofs[name]["slack"], format_exact(slacks[-1]))
    return max(1, ceil(min(slacks) / Fraction(2)))


class _WinnersPosition:
    """The winner's score at each moment of a count, and the vetoes that could still reach it."""

    def __init__(
        self,
        election: Election,
        result: Mapping[str, Any],
        winner: int,
        *,
        are_ballots_sorted: bool,
    ) -> None:
        self._election, self._result, self._winner = election, result, winner
        self._at_once = RULES[result["rule"]].vetoes_at_once
        # Later moments need every ballot's preferences to be fixed before the count.
        fixed = election.tie_rule in ("order", "lot") and not any(election.vetoes)
        if self._at_once:
            self._preferences_are_fixed = election.tie_rule != "fewest"
        elif are_ballots_sorted:  # a changed ballot moves the others to new turns
            self._preferences_are_fixed = False
        else:
            self._preferences_are_fixed = fixed or not election.ballots.has_ties
        self.last = len(election.stages or election.turns) if self._preferences_are_fixed else 0
        self._to_come = cache(self._rankings_to_come)

    def score(self, moment: int) -> Amount:
        """Return the winner's score after so many rounds or stages."""
        election, winner = self._election, self._winner
        if not self._preferences_are_fixed:
            return election.ballots.outright[winner]
        start = parse_exact(str(self._result["first_choices"][election.names[winner]]))
        if self._at_once:
            return start - self._worn[moment]
        return start - self._vetoed[:moment].count(winner)

    @cached_property
    def _worn(self) -> list[Fraction]:
        """What the winner has lost by the end of each stage."""
        lost = (s.duration * s.rates[self._winner] / s.unit for s in self._election.stages)
        return list(accumulate(lost, initial=Fraction()))

    @cached_property
    def _time(self) -> list[Fraction]:
        """The time at which each stage ends, after a 0 for the start."""
        return list(accumulate((s.duration for s in self._election.stages), initial=Fraction()))

    @cached_property
    def _vetoed(self) -> list[int]:
        """The candidate who is vetoed in each round."""
        matching, supports = self._result["matching"], self._election.supports
        return [supports[matching[ballot] - 1] for ballot in self._election.turns]

    @cached_property
    def _rankings(self) -> list[int]:
        """The ranking of the ballot that vetoes in each round."""
        return list(map(self._election.ballots.ranking_of.__getitem__, self._election.turns))

    def reach(self, moment: int, rival: int) -> Amount:
        """Return the most that later vetoes can take from the winner while this rival stands."""
        election, winner = self._election, self._winner
        below: Amount = 0
        tied: dict[int, Amount] = {}
        for ranking, weight in self._to_come(0 if self._at_once else moment).items():
            places = election.places(ranking)
            if places[winner] > places[rival]:
                below += weight
            elif places[winner] == places[rival]:
                tied[ranking] = weight
        reach = below + self._reach_of_ties(tied, moment, rival)
        return reach * (1 - self._time[moment]) if self._at_once else reach

    def _reach_of_ties(self, tied: Mapping[int, Amount], moment: int, rival: int) -> Amount:
        """Return the part of `reach` that comes from rankings which tie winner and rival."""
        election, winner = self._election, self._winner
        if not self._preferences_are_fixed:
            return sum(tied.values())
        if election.tie_list:
            is_later = election.tie_list(winner) > election.tie_list(rival)
            return sum(tied.values()) if is_later else 0
        if self._at_once or not tied:
            return Fraction(sum(tied.values()), 2)
        has_tie = map(tied.__contains__, self._rankings[moment:])
        lots = map(election.list_of, compress(election.turns[moment:], has_tie))
        return sum(lot(winner) > lot(rival) for lot in lots if lot)

    def _rankings_to_come(self, moment: int) -> Mapping[int, Amount]:
        """Return the weight of each ranking among the ballots that veto after this moment."""
        if not moment:
            return self._election.ballots.totals
        return Counter(self._rankings[moment:])
