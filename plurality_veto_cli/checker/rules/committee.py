"""The check for a committee: the rounds as ever, with the voters' top sets for candidates."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import compress, count

from plurality_veto_cli.checker.core import matching
from plurality_veto_cli.checker.core.claims import ClaimedFields, require
from plurality_veto_cli.checker.core.election import Election, ListPlace
from plurality_veto_cli.checker.core.rounds import Contenders, check_rounds
from plurality_veto_cli.checker.core.whole_votes import check_first_choices
from plurality_veto_cli.checker.rules.protocol import RuleCheck

Members = tuple[int, ...]
_DIGITS = bytes.maketrans(b"01", b"\0\1")


def check(election: Election, claims: ClaimedFields) -> None:
    """Check that the matching proves the committee, and is the one that the rounds give."""
    ballots, options, m = election.ballots, election.options, len(election.names)
    seats, q = options.take("seats", int), options.take("q", int)
    require(q <= seats < 2 * q and seats <= m, "options.q: this q is not allowed for these seats.")
    check_first_choices(election, claims)
    counted, held = ballots.counted_ballots, ballots.ranking_of
    contenders = _TopSets(
        election, {ballot: _top_set(election, ballot, seats) for ballot in counted}, q
    )
    members = tuple(matching.claimed_winners(election, claims))
    require(members in contenders.sets, "winners: the result has a set that is no voter's top set.")

    def qth(ranking: int, of: Members) -> int:
        return _dislike(list(map(election.places(ranking).__getitem__, of)), q)[0]

    def objection(ranking: int, cancelled: int) -> str | None:
        if qth(ranking, contenders.sets[cancelled]) < qth(ranking, members):
            return f"prefers {contenders.labels[cancelled]} to the committee"
        return None

    @cache
    def says_enough(ranking: int, of: Members) -> bool:
        """Whether a ballot shows which member is its q-th favourite."""
        all_known = seats == m or election.places(ranking).count(m) == 1
        return all_known or qth(ranking, of) < m

    pairs = matching.check_is_perfect(claims, held, len(counted))
    matching.check_pairs(pairs, held, contenders.supports, objection)
    assumed = 0
    for ballot in counted:
        partner = pairs[ballot] - 1
        its_set = contenders.sets[contenders.supports[partner]]
        stated = its_set == members or says_enough(held[ballot], members)
        if not (stated and says_enough(held[partner], its_set)):
            assumed += 1
    claims.expect(
        "guarantee",
        matching.guarantee_as_json(assumed, len(counted), peers=election.peers and seats == 1),
    )

    vetoed = check_rounds(contenders, election.order(counted, len(counted)), pairs)
    claims.expect("winners", [election.names[c] for c in contenders.sets[vetoed[-1]]])
    matching.check_eliminations(claims, contenders.labels, contenders.out)


def _dislike(places: Sequence[int], q: int) -> list[int]:
    """Return a key that sorts sets, by their members' places, from best to worst for a voter.

    She compares sets by her q-th favourite member, then by her worst, and so on.
    """
    ordered = sorted(places)
    return [ordered[q - 1], *reversed(ordered)]


def _best_first(election: Election, ranking: int, listed: ListPlace | None) -> list[int]:
    """Return all the candidates from best to worst; among equals, by the list or else by name."""
    return sorted(sorted(election.everyone, key=listed), key=election.places(ranking).__getitem__)


def _top_set(election: Election, ballot: int, seats: int) -> Members:
    """Return a ballot's best candidates, as many as there are seats, with any tie settled."""
    ranking, listed = election.ballots.ranking_of[ballot], election.list_of(ballot)
    places, ordered = election.places(ranking), _best_first(election, ranking, listed)
    edge = places[ordered[seats - 1]]
    sure = [c for c in ordered[:seats] if places[c] < edge]
    tied = ordered[len(sure) : len(sure) + places.count(edge)]
    shift = 0 if listed else ballot % len(tied)
    return tuple(sorted(sure + (tied[shift:] + tied[:shift])[: seats - len(sure)]))


class _TopSets(Contenders):
    """The voters' top sets, as those who can be vetoed.

    There may be thousands of sets, so a collection of them is the bits of an integer.
    """

    def __init__(self, election: Election, top_sets: dict[int, Members], q: int) -> None:
        self.sets, self._q = sorted(set(top_sets.values())), q
        number = {members: index for index, members in enumerate(self.sets)}
        own = [number[top_sets[b]] if b in top_sets else -1 for b in range(election.ballots.read)]
        labels = [" + ".join(election.names[c] for c in members) for members in self.sets]
        super().__init__(election, labels, own)
        self._standing = (1 << len(self.sets)) - 1
        self._with = [0] * len(election.names)
        for index, members in enumerate(self.sets):
            for member in members:
                self._with[member] |= 1 << index

    def remove(self, candidates: Iterable[int], round_: int) -> None:
        """Record that these sets go out in this round."""
        for candidate in candidates:
            super().remove([candidate], round_)
            self._standing ^= 1 << candidate

    def _last(self, ranking: int) -> Sequence[int]:
        """Return the standing sets that a ranking likes least."""
        return _indices_of_bits(
            self._worst(self.election.ballots.rankings[ranking], self._standing)
        )

    def latest(self, ranking: int, tied: Sequence[int], listed: ListPlace) -> int:
        """Return the standing set that a ranking likes least, once a list settles its ties."""
        among = self._worst(self.election.ballots.rankings[ranking], self._standing)
        strict = [(c,) for c in _best_first(self.election, ranking, listed)]
        return self._worst(strict, among).bit_length() - 1

    def _worst(self, tiers: Sequence[Members], among: int) -> int:
        """Return those of the sets `among` which a ranking likes least, as bits."""
        groups: dict[tuple[int, ...], int] = {(): among}
        for place, tier in enumerate(tiers):
            for candidate in tier:
                for places, sets in list(groups.items()):
                    if holding := sets & self._with[candidate]:
                        groups[places] ^= holding
                        groups[(*places, place)] = groups.get((*places, place), 0) | holding
            # A set that has its q-th favourite already is better than one that has not.
            lacking = {
                places: sets for places, sets in groups.items() if sets and len(places) < self._q
            }
            groups = lacking or {places: sets for places, sets in groups.items() if sets}
        unranked = [len(tiers)] * len(self.sets[0])
        return groups[max(groups, key=lambda p: _dislike([*p, *unranked[len(p) :]], self._q))]


@lru_cache(maxsize=64)
def _indices_of_bits(bits: int) -> list[int]:
    """Return the positions of the bits that are set, lowest first."""
    if bits.bit_count() == 1:
        return [bits.bit_length() - 1]
    return list(compress(count(), bin(bits)[:1:-1].encode().translate(_DIGITS)))


CHECK: RuleCheck = check
