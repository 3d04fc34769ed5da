"""The order in which one contest's cards are pulled."""

from bisect import bisect_left
from collections.abc import Sequence
from hashlib import sha256
from heapq import nsmallest

from plurality_veto_cli import progress


class Draw:
    """The cards that have a contest, by ascending SHA-256 of "SEED,audit,NUMBER".

    Every contest follows that one order, so a card that is drawn early serves all that are on it.
    Paper with no record comes last, and only a hand count reaches it. Draws are numbered from 1.
    """

    def __init__(self, cards: Sequence[int], surplus: range, seed: str, likely: int) -> None:
        """`cards` ascend. Only the `likely` first draws are worked out, until more are needed."""
        self.cards, self.surplus, self._likely = cards, surplus, likely
        self.size, self.in_all = len(cards), len(cards) + len(surplus)
        self._text = seed.encode(errors="surrogateescape").replace(b"%", b"%%") + b",audit,%d"
        self._first: list[int] = []
        self._draws: dict[int, int] = {}

    def card(self, draw: int) -> int:
        """Return the number of the card that a draw gives."""
        if draw > self.size:
            return self.surplus[draw - self.size - 1]
        if draw > len(self._first):
            text, wanted = self._text, max(self._likely, 2 * draw)
            with progress.watch("Drawing the sample"):
                self._first = nsmallest(wanted, self.cards, key=lambda n: sha256(text % n).digest())
            self._draws = {}
        return self._first[draw - 1]

    def ballot_on(self, card: int) -> int | None:
        """Return the index of the contest's ballot on a card; or None if no record has one."""
        index = bisect_left(self.cards, card)
        return index if index < self.size and self.cards[index] == card else None

    def draw_of(self, card: int) -> int | None:
        """Return the draw that gives a card; or None if the card does not have the contest."""
        if card in self.surplus:
            return self.size + 1 + self.surplus.index(card)
        if self.ballot_on(card) is None:
            return None
        for last in (1, self.size):  # the likely draws, and then all of them
            self.card(last)
            if not self._draws:
                self._draws = {drawn: draw for draw, drawn in enumerate(self._first, 1)}
            if card in self._draws:
                break
        return self._draws[card]
