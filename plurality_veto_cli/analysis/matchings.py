"""The largest matching of ballots to first choices, by augmenting paths.

Candidates are *slots* here, and a set of them is the bits of an integer. A ballot's *kind* is the
set whose votes it may cancel. Low slots are filled first, so they should be the hardest to fill.
"""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence

from plurality_veto_cli.model.profile import as_bits


def from_bits(bits: int) -> Iterator[int]:
    """Yield the members of a set that is held as the bits of an integer, in ascending order."""
    while bits:
        lowest_bit = bits & -bits
        yield lowest_bit.bit_length() - 1
        bits ^= lowest_bit


def add_amount(amounts: dict[int, int], key: int, amount: int) -> None:
    """Add an amount, which may be negative, at a key. A key that reaches 0 is removed."""
    amounts[key] = amounts.get(key, 0) + amount
    if not amounts[key]:
        del amounts[key]


class Matching:
    """Ballots matched to the first-choice votes that they cancel. It starts empty."""

    def __init__(self, scores: Sequence[int]) -> None:
        self.matched: list[dict[int, int]] = [{} for _ in scores]
        """For each slot: how many ballots of each kind cancel its votes."""
        self._spare = list(scores)
        self._with_spare_votes = as_bits(slot for slot, score in enumerate(scores) if score)

    def fill(self, sizes: Mapping[int, int]) -> int | None:
        """Match so many ballots of each kind, and return None.

        If some ballot cannot be matched, return the slots that it could reach, which are all full.
        """
        for kind in sorted(sizes, key=int.bit_count):
            left = sizes[kind]
            while left:
                reached, came_from = self._find_path(kind)
                if not reached & self._with_spare_votes:
                    return reached
                end = next(from_bits(reached & self._with_spare_votes))
                left -= self._augment(kind, left, end, came_from)
        return None

    def _find_path(self, kind: int) -> tuple[int, dict[int, tuple[int, int]]]:
        """Search from a kind for a slot with a spare vote, by moving ballots on from full ones.

        Return the slots reached, and for each the full slot and the kind of ballot that led to it.
        """
        came_from: dict[int, tuple[int, int]] = {}
        reached, queue = kind, deque([kind])
        while queue and not reached & self._with_spare_votes:
            for full in from_bits(queue.popleft()):
                for other in self.matched[full]:
                    if further := other & ~reached:
                        reached |= further
                        queue.append(further)
                        came_from.update(dict.fromkeys(from_bits(further), (full, other)))
                if reached & self._with_spare_votes:
                    break
        return reached, came_from

    def _augment(
        self, kind: int, most: int, end: int, came_from: dict[int, tuple[int, int]]
    ) -> int:
        """Match up to `most` ballots of a kind along the path to `end`, and return how many."""
        moves, slot = [], end
        while slot in came_from:
            moves.append((*came_from[slot], slot))
            slot = came_from[slot][0]
        amount = min(most, self._spare[end], *(self.matched[old][other] for old, other, _ in moves))
        for old, other, new in moves:
            add_amount(self.matched[old], other, -amount)
            add_amount(self.matched[new], other, amount)
        add_amount(self.matched[slot], kind, amount)
        self._spare[end] -= amount
        if not self._spare[end]:
            self._with_spare_votes &= ~(1 << end)
        return amount
