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
    """One test, which takes the cost of each ballot as it is drawn, and gives the risk so far.

    If the errors fill the room, `_wealth` is a supermartingale that starts at 1. So the chance that
    it ever reaches 1/α is at most α. The wealth is a float: it counts no vote.
    """

    def __init__(self, ballots: int, room: Amount) -> None:
        self._ballots, self.drawn = ballots, 0
        self._wealth = self._greatest_wealth = 1.0
        self._set_room(room)

    def _set_room(self, room: Amount) -> None:
        """Record the room that is left, and how many wrong records it would take to fill it."""
        self._room, self._room_as_float = room, float(room)
        self._records_needed = ceil(room)

    @property
    def has_failed(self) -> bool:
        """Whether the errors found so far fill the room."""
        return self._records_needed <= 0

    @property
    def risk(self) -> float:
        """The least risk limit that the draws so far meet."""
        if self._records_needed > self._ballots - self.drawn:
            return 0.0  # so many wrong records no longer fit among the rest
        return 1 / self._greatest_wealth

    def add(self, cost: Amount) -> None:
        """Take in the next ballot drawn. Its cost is 0 if it agrees with its record."""
        p = self._room_as_float / (self._ballots - self.drawn)
        if cost == 1:
            self._wealth /= BET_DIVISOR
        elif p < 1:
            self._wealth *= (1 - p / BET_DIVISOR - float(cost) * (1 - 1 / BET_DIVISOR)) / (1 - p)
        self._greatest_wealth = max(self._greatest_wealth, self._wealth)
        self.drawn += 1
        if cost:
            self._set_room(self._room - cost)

    def draws_to_reach(self, limit: float, costs: Mapping[int, Amount]) -> int:
        """Add draws until the test meets the limit or fails, and return how many it has then had.

        `costs` is by draw. Any other draw is taken to agree with its record.
        """
        while self.risk > limit and not self.has_failed:
            self.add(costs.get(self.drawn + 1, 0))
        return self.drawn
