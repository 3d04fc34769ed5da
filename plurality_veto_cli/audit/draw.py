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

    def __init__(self, cards: Sequence[int], surplus: range, seed: str, likely_draws: int) -> None:
        """Take ascending `cards`. Only the `likely_draws` are worked out, until more are needed."""
        self.cards, self.surplus, self._likely_draws = cards, surplus, likely_draws
        self.size = len(cards)
        self.size_with_surplus = len(cards) + len(surplus)
        self._prefix = seed.encode(errors="surrogateescape") + b",audit,"
        self._drawn: list[int] = []
        """The first cards in the order, as far as it has been worked out."""
        self._draw_by_card: dict[int, int] = {}

    def card(self, draw: int) -> int:
        """Return the number of the card that a draw gives."""
        if draw > self.size:
            return self.surplus[draw - self.size - 1]
        self.work_out_up_to(draw)
        return self._drawn[draw - 1]

    def work_out_up_to(self, draw: int) -> None:
        """Work out the order at least as far as a draw. Each extension hashes every card."""
        if min(draw, self.size) <= len(self._drawn):
            return
        prefix, wanted = self._prefix, max(self._likely_draws, 2 * draw)
        with progress.watch("Drawing the sample"):
            self._drawn = nsmallest(
                wanted, self.cards, key=lambda card: sha256(b"%s%d" % (prefix, card)).digest()
            )
        self._draw_by_card = {}

    def gives(self, draw: int, card: int) -> bool:
        """Whether there is such a draw, and it gives this card."""
        return draw <= self.size_with_surplus and self.card(draw) == card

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
            self.work_out_up_to(last)
            if not self._draw_by_card:
                self._draw_by_card = {drawn: draw for draw, drawn in enumerate(self._drawn, 1)}
            if card in self._draw_by_card:
                break
        return self._draw_by_card[card]
