"""The risk: Stark's ALPHA test with a fixed bet, of "the errors on all the paper fill the room".

Errors are measured in wrong records. Under `mismatch` the room is K, and a ballot that differs
costs 1. Under `overstatement` there is a test for each rival: the room is half the slack, and a
ballot costs half its ω.
"""

from collections.abc import Mapping
from math import ceil

from plurality_veto_cli.text.numerals import Amount

BET_DIVISOR = 10
"""The bet: a wholly wrong record leaves one part in this many of the wealth."""


class RiskTest:
    """If the errors fill the room, `_wealth` is a supermartingale that starts at 1.

    So the chance that it ever reaches 1/α is at most α. The wealth is a float: it counts no vote.
    """

    def __init__(self, ballots: int, room: Amount) -> None:
        self._ballots, self.drawn = ballots, 0
        self._wealth = self._greatest = 1.0
        self._leave(room)

    def _leave(self, room: Amount) -> None:
        self._room, self._room_as_float = room, float(room)
        self._records_needed = ceil(room)

    @property
    def has_failed(self) -> bool:
        return self._records_needed <= 0

    @property
    def risk(self) -> float:
        if self._records_needed > self._ballots - self.drawn:
            return 0.0  # so many wrong records no longer fit among the rest
        return 1 / self._greatest

    def add(self, cost: Amount) -> None:
        p = self._room_as_float / (self._ballots - self.drawn)
        if cost == 1:
            self._wealth /= BET_DIVISOR
        elif p < 1:
            self._wealth *= (1 - p / BET_DIVISOR - float(cost) * (1 - 1 / BET_DIVISOR)) / (1 - p)
        self._greatest = max(self._greatest, self._wealth)
        self.drawn += 1
        if cost:
            self._leave(self._room - cost)

    def draws_to_reach(self, limit: float, costs: Mapping[int, Amount]) -> int:
        """Go on to the draw at which this test ends, if only these draws cost anything."""
        while self.risk > limit and not self.has_failed:
            self.add(costs.get(self.drawn + 1, 0))
        return self.drawn
