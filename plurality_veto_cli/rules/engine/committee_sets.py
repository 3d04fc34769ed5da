"""How a voter compares committees. A collection of committees is the bits of one integer."""

from collections.abc import Iterator, Sequence
from typing import Any

from plurality_veto_cli.model.profile import Ranking, Tier


class TiedCommittees(Sequence[int]):
    """The committees that a ranking cannot tell apart, as a sequence that is never laid out."""

    def __init__(self, bits: int, ranking: Ranking) -> None:
        self.bits, self.ranking = bits, ranking
        self._length = bits.bit_count()

    def __len__(self) -> int:
        return self._length

    def __contains__(self, committee: object) -> bool:
        return isinstance(committee, int) and bool(self.bits >> committee & 1)

    def __iter__(self) -> Iterator[int]:
        return map(self.__getitem__, range(self._length))

    def __getitem__(self, index: Any) -> Any:
        bits, offset, width = self.bits, 0, self.bits.bit_length()
        while width > 1:  # keep the half that holds the wanted bit
            width = (width + 1) // 2
            low = bits & ((1 << width) - 1)
            if index < (below := low.bit_count()):
                bits = low
            else:
                bits, offset, index = bits >> width, offset + width, index - below
        return offset


class CommitteeComparer:
    """Ranks committees as a voter does: by the member whom she likes q-th best."""

    def __init__(self, committees: Sequence[Tier], candidates: int, q: int) -> None:
        self._seats = len(committees[0])
        self._criteria = [q, *range(self._seats, 0, -1)]
        # Written out as binary digits: to set the bits one by one would take quadratic time.
        digits = [bytearray(b"0") * len(committees) for _ in range(candidates)]
        for index, committee in enumerate(committees):
            for member in committee:
                digits[member][-1 - index] = ord("1")
        self._committees_with = [int(row, 2) for row in digits]

    def find_least_liked(self, ranking: Ranking, among: int) -> int:
        """Return, as bits, the committees that a ranking likes least `among` some.

        Those have the worst q-th favourite member. Ties go to the worst K-th favourite, then the
        worst (K − 1)-th, and so on.
        """
        # reached[t][j]: the committees with at least j members in the ranking's first t ranks.
        at_least = [among] + [0] * self._seats
        reached = [at_least]
        for tier in ranking:
            at_least = at_least.copy()
            for member in tier:
                holding = self._committees_with[member]
                for j in range(self._seats, 0, -1):
                    at_least[j] |= at_least[j - 1] & holding
            reached.append(at_least)
        for j in self._criteria:
            for at_least in reversed(reached):
                if with_too_few := among ^ (among & at_least[j]):
                    among = with_too_few
                    break
        return among
