"""The check for a committee. A collection of committees is held as the bits of an integer."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import compress, count
from operator import or_, xor

from plurality_veto_cli.verify import matching
from plurality_veto_cli.verify.claims import Fields
from plurality_veto_cli.verify.election import Election
from plurality_veto_cli.verify.replay import Replay

Members = tuple[int, ...]
_DIGITS = bytes.maketrans(b"01", b"\0\1")


class _Replay(Replay):
    def __init__(self, election: Election, sets: list[Members], own: list[int], q: int) -> None:
        labels = [" + ".join(election.names[c] for c in members) for members in sets]
        super().__init__(election, labels, own)
        self._sets, self._q, self._bits = sets, q, (1 << len(sets)) - 1
        self._with = [0] * len(election.names)
        for index, members in enumerate(sets):
            for member in members:
                self._with[member] |= 1 << index
        self._listed: dict[int, list[int]] = {}

    def out(self, candidates: Iterable[int], round_: int) -> None:
        for candidate in candidates:
            super().out([candidate], round_)
            self._bits ^= 1 << candidate
            self._listed.clear()

    def last(self, ranking: int) -> Sequence[int]:
        return self._worst(self.election.profile.rankings[ranking], self._bits)

    def vetoable(self, ranking: int, tied: Sequence[int]) -> Sequence[int]:
        if not self.election.tie_list:
            return tied
        strict = [(c,) for c in _in_order(self.election, ranking)]
        return self._worst(
            strict, self._worst_bits(self.election.profile.rankings[ranking], self._bits)
        )

    def _worst(self, tiers: Sequence[Members], among: int) -> list[int]:
        bits = self._worst_bits(tiers, among)
        if bits.bit_count() == 1:
            return [bits.bit_length() - 1]
        if bits not in self._listed:
            digits = bin(bits)[:1:-1].encode().translate(_DIGITS)
            self._listed[bits] = list(compress(count(), digits))
        return self._listed[bits]

    def _worst_bits(self, tiers: Sequence[Members], among: int) -> int:
        """A committee's j-th favourite is worst where it is last to have j members ranked."""
        seats = len(self._sets[0])
        for j in (self._q, *range(seats, 0, -1)):
            exactly = [among] + [0] * (j - 1)  # by the number of members met so far, below j
            for tier in tiers:
                for member in tier:
                    joins = [group & self._with[member] for group in exactly]
                    exactly = [*map(or_, map(xor, exactly, joins), [0, *joins])]
                if not any(exactly):
                    break
                among = sum(exactly)
            if among.bit_count() == 1:
                break
        return among


def _in_order(election: Election, ranking: int) -> list[int]:
    """All the candidates from best to worst; among equals, by the tie list or else by name."""
    return sorted(election.tie_list or election.everyone, key=election.places(ranking).__getitem__)


def _top_set(election: Election, ballot: int, seats: int) -> Members:
    ranking = election.profile.ballots[ballot]
    places, ordered = election.places(ranking), _in_order(election, ranking)
    edge = places[ordered[seats - 1]]
    sure = [c for c in ordered[:seats] if places[c] < edge]
    tied = ordered[len(sure) : len(sure) + places.count(edge)]
    shift = 0 if election.tie_list else ballot % len(tied)
    return tuple(sorted(sure + (tied[shift:] + tied[:shift])[: seats - len(sure)]))


def committee(election: Election, claims: Fields) -> None:
    profile, options, m = election.profile, election.options, len(election.names)
    seats, q = options.take("seats", int), options.take("q", int)
    if not seats / 2 < q <= seats <= m:
        raise options.wrong("q", f"q = {q} with {seats} seats is not allowed")
    firsts = Counter(election.supports())
    claims.expect("first_choices", {name: firsts[c] for c, name in enumerate(election.names)})

    counted = profile.counted_ballots
    top_sets = {ballot: _top_set(election, ballot, seats) for ballot in counted}
    sets = sorted(set(top_sets.values()))
    index = {members: i for i, members in enumerate(sets)}
    own = [index[top_sets[b]] if b in top_sets else -1 for b in range(profile.read)]
    replay = _Replay(election, sets, own, q)
    replay.run(election.order(counted, len(counted)))
    winner = replay.last_cancelled
    claims.expect("winners", [election.names[c] for c in sets[winner]])

    def qth(ranking: int, members: Members) -> int:
        return sorted(map(election.places(ranking).__getitem__, members))[q - 1]

    @cache
    def ranked(ranking: int) -> int:
        """How many candidates have a known place."""
        unranked = election.places(ranking).count(m)
        return m if unranked == 1 or seats == m else m - unranked

    def fault(ranking: int, partner: tuple[int, bool]) -> str | None:
        if qth(ranking, sets[partner[0]]) < qth(ranking, sets[winner]):
            return f"but it prefers {replay.labels[partner[0]]} to the committee"
        return None

    claimed = claims.take("matching", list)
    matching.check_perfect(claimed, profile.ballots, len(counted))
    kinds = [(own[b], ranked(ranking) < q) for b, ranking in enumerate(profile.ballots)]
    pairs = matching.check_pairs(claimed, profile.ballots, kinds, fault)
    assumed = sum(
        number
        for (ranking, (cancelled, brief)), number in pairs.items()
        if brief or (cancelled != winner and ranked(ranking) < m == qth(ranking, sets[winner]))
    )
    claims.expect(
        "guarantee", matching.guarantee(assumed, len(counted), profile.peers and seats == 1)
    )
    claims.expect("matching", replay.matching)
    claims.expect("eliminations", replay.eliminations)
