"""The risk: Stark's ALPHA test with a fixed bet, of "at least K records are wrong"."""

from collections.abc import Container


class Test:
    """If K or more records are wrong, `_wealth` is a supermartingale that starts at 1.

    So the chance that it ever reaches 1/α is at most α. These are floats: they count no vote.
    """

    def __init__(self, ballots: int, margin: int) -> None:
        self._ballots, self._margin = ballots, margin
        self.drawn = self._differing = 0
        self._wealth = self._greatest = 1.0

    @property
    def has_failed(self) -> bool:
        return self._differing >= self._margin

    @property
    def risk(self) -> float:
        if self._margin - self._differing > self._ballots - self.drawn:
            return 0.0  # so many wrong records no longer fit among the rest
        return 1 / self._greatest

    def add(self, differs: bool) -> None:
        p = (self._margin - self._differing) / (self._ballots - self.drawn)
        if differs:
            self._wealth /= 10
        elif p < 1:
            self._wealth *= (1 - p / 10) / (1 - p)
        self._greatest = max(self._greatest, self._wealth)
        self.drawn, self._differing = self.drawn + 1, self._differing + differs

    def draws_to_reach(self, limit: float, differing: Container[int]) -> int:
        """Go on to the draw at which the audit ends, if only these draws differ."""
        while self.risk > limit and not self.has_failed:
            self.add(self.drawn + 1 in differing)
        return self.drawn
