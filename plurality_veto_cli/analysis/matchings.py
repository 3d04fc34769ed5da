"""The largest matching of ballots to first choices, by augmenting paths.

Candidates are *slots* here, and a set of them is the bits of an integer. A ballot's *kind* is the
set whose votes it may cancel. Low slots are filled first, so they should be the hardest to fill.
"""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence

from plurality_veto_cli.model.profile import as_bits


def from_bits(bits: int) -> Iterator[int]:
    while bits:
        yield (bits & -bits).bit_length() - 1
        bits &= bits - 1


def add_amount(amounts: dict[int, int], key: int, amount: int) -> None:
    amounts[key] = amounts.get(key, 0) + amount
    if not amounts[key]:
        del amounts[key]


class Matching:
    def __init__(self, scores: Sequence[int]) -> None:
        self.matched: list[dict[int, int]] = [{} for _ in scores]
        """For each slot: how many ballots of each kind cancel its votes."""
        self._spare = list(scores)
        self._open = as_bits(slot for slot, score in enumerate(scores) if score)

    def fill(self, sizes: Mapping[int, int]) -> int | None:
        """Match so many ballots of each kind. If that fails, the slots that some could reach."""
        for kind in sorted(sizes, key=int.bit_count):
            left = sizes[kind]
            while left:
                reached, came_from = self._search(kind)
                if not reached & self._open:
                    return reached
                left -= self._move(kind, left, next(from_bits(reached & self._open)), came_from)
        return None

    def _search(self, kind: int) -> tuple[int, dict[int, tuple[int, int]]]:
        """Until a slot with a vote to spare is reached, by moving ballots on from full ones."""
        came_from: dict[int, tuple[int, int]] = {}
        reached, queue = kind, deque([kind])
        while queue and not reached & self._open:
            for full in from_bits(queue.popleft()):
                for other in self.matched[full]:
                    if further := other & ~reached:
                        reached |= further
                        queue.append(further)
                        came_from.update(dict.fromkeys(from_bits(further), (full, other)))
                if reached & self._open:
                    break
        return reached, came_from

    def _move(self, kind: int, most: int, end: int, came_from: dict[int, tuple[int, int]]) -> int:
        moves, at = [], end
        while at in came_from:
            moves.append((*came_from[at], at))
            at = came_from[at][0]
        amount = min(most, self._spare[end], *(self.matched[old][other] for old, other, _ in moves))
        for old, other, new in moves:
            add_amount(self.matched[old], other, -amount)
            add_amount(self.matched[new], other, amount)
        add_amount(self.matched[at], kind, amount)
        self._spare[end] -= amount
        if not self._spare[end]:
            self._open &= ~(1 << end)
        return amount
