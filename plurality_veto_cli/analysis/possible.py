"""Who can win under some voter order: those with a first choice and a perfect matching.

Both proofs are in docs/questions.md. Sets of candidates are the bits of an integer.
"""

from collections import defaultdict, deque
from collections.abc import Iterator
from typing import NamedTuple

from plurality_veto_cli.profile import SET_ASIDE, Profile, Ranking
from plurality_veto_cli.rules.ties import Ties, last_choices
from plurality_veto_cli.rules.vetoes import first_choices


class Blocked(NamedTuple):
    """`ballots` rank all of `by` above the candidate; with their first choices, that is over n."""

    by: list[int]
    ballots: int
    first_choices: int


Matching = list[dict[int, int]]
"""For each candidate: how many ballots of each kind cancel his votes."""


def _members(bits: int) -> Iterator[int]:
    while bits:
        yield (bits & -bits).bit_length() - 1
        bits &= bits - 1


def _with_lots_drawn(profile: Profile, ties: Ties) -> Profile:
    """Each ballot with the strict ranking that its own list gives it."""
    single = [(c,) for c in range(len(profile.candidates))]
    ids: dict[Ranking, int] = {(): SET_ASIDE}
    rows = []
    for ballot, held in enumerate(profile.ballots):
        strict = tuple(single[tier[0]] for tier in ties.settled(profile.rankings[held], ballot))
        rows.append(ids.setdefault(strict, len(ids)))
    return Profile(profile.candidates, list(ids), rows, reading=profile.reading)


class Possible:
    def __init__(self, profile: Profile, ties: Ties) -> None:
        self.scores = first_choices(profile, ties)[1]
        if ties.by_lot:
            profile = _with_lots_drawn(profile, ties)
        self.profile = profile
        self._scored = sum(1 << c for c, score in enumerate(self.scores) if score)
        self._rankings = {
            index: ties.settled(profile.rankings[index]) if ties.place else profile.rankings[index]
            for index, total in enumerate(profile.totals)
            if total
        }
        self._totals = [total.numerator for total in profile.totals]
        self._bits = {
            tier: sum(1 << c for c in tier) for r in self._rankings.values() for tier in r
        }

    def _kinds(self, candidate: int) -> dict[int, list[int]]:
        """Rankings, by the set of those whom they may cancel: all but those above the candidate."""
        kinds: dict[int, list[int]] = defaultdict(list)
        bits = self._bits
        for index, ranking in self._rankings.items():
            above = 0
            for tier in ranking:
                if candidate in tier:
                    break
                above |= bits[tier]
            kinds[self._scored & ~above].append(index)
        return kinds

    def blocked(self, candidate: int) -> Blocked | None:
        """None if the candidate's domination graph has a perfect matching."""
        sizes = self._sizes(self._kinds(candidate))
        found = self._match(sizes)
        return self._smallest(found, sizes) if isinstance(found, int) else None

    def _sizes(self, kinds: dict[int, list[int]]) -> dict[int, int]:
        return {kind: sum(map(self._totals.__getitem__, kinds[kind])) for kind in kinds}

    def _match(self, sizes: dict[int, int]) -> Matching | int:
        """By augmenting paths: a perfect matching, or else the rivals of a minimum cut."""
        spare, open_ = list(self.scores), self._scored
        matched: Matching = [{} for _ in spare]
        for kind in sorted(sizes, key=int.bit_count):
            left = sizes[kind]
            while left:
                came_from: dict[int, tuple[int, int]] = {}
                reached, queue = kind, deque(_members(0 if kind & open_ else kind))
                while queue and not reached & open_:
                    full = queue.popleft()
                    for other in matched[full]:
                        if further := other & ~reached:
                            reached |= further
                            queue += _members(further)
                            came_from.update(dict.fromkeys(_members(further), (full, other)))
                if not reached & open_:
                    return self._scored & ~reached
                end = max(_members(reached & open_), key=spare.__getitem__)
                moves, at = [], end
                while at in came_from:
                    moves.append((*came_from[at], at))
                    at = came_from[at][0]
                amount = min(left, spare[end], *(matched[old][other] for old, other, _ in moves))
                for old, other, new in moves:
                    _add(matched[old], other, -amount)
                    _add(matched[new], other, amount)
                _add(matched[at], kind, amount)
                left, spare[end] = left - amount, spare[end] - amount
                open_ ^= 0 if spare[end] else 1 << end
        return matched

    def _smallest(self, rivals: int, sizes: dict[int, int]) -> Blocked:
        """One rival if one will do; otherwise the cut, less any rival that it can spare."""

        def coalition(bits: int) -> Blocked:
            by = list(_members(bits))
            ballots = sum(size for kind, size in sizes.items() if not kind & bits)
            return Blocked(by, ballots, sum(self.scores[c] for c in by))

        def blocks(bits: int) -> bool:
            return sum(coalition(bits)[1:]) > self.profile.counted

        strongest = sorted(_members(self._scored), key=lambda c: -self.scores[c])
        for rival in strongest[:3]:
            if blocks(1 << rival):
                return coalition(1 << rival)
        for rival in reversed(strongest):
            if rivals >> rival & 1 and blocks(rivals ^ 1 << rival):
                rivals ^= 1 << rival
        return coalition(rivals)

    def witness(self, winner: int) -> Iterator[tuple[int, int]]:
        """An order that elects a possible winner, as each ballot and whom it vetoes.

        Follow pointers from a candidate, through a ballot matched to him, to that ballot's last
        standing choice. They close a cycle; its ballots trade partners along it and go next.
        """
        waiting: dict[int, deque[int]] = defaultdict(deque)
        for ballot in self.profile.counted_ballots:
            waiting[self.profile.ballots[ballot]].append(ballot)
        matched = self._by_ranking(winner)
        scores, size = list(self.scores), len(self.scores)
        standing = set(_members(self._scored))
        while len(standing) > 1:
            path: dict[int, tuple[int, int]] = {}
            at = next(c for c in standing if c != winner)
            while at not in path:
                ranking = next(reversed(matched[at]))
                last = last_choices(self._rankings[ranking], standing, size)
                path[at] = ranking, at if at in last else last[0]
                at = path[at][1]
            cycle = list(path.items())[list(path).index(at) :]
            amount = min(matched[partner][ranking] for partner, (ranking, _) in cycle)
            for partner, (ranking, vetoed) in cycle:
                _add(matched[partner], ranking, -amount)
                yield from ((waiting[ranking].popleft(), vetoed) for _ in range(amount))
                scores[vetoed] -= amount
                if not scores[vetoed]:
                    standing.remove(vetoed)
        yield from ((ballot, winner) for ballots in waiting.values() for ballot in ballots)

    def _by_ranking(self, winner: int) -> Matching:
        kinds = self._kinds(winner)
        by_kind = self._match(self._sizes(kinds))
        assert not isinstance(by_kind, int)
        left = list(self._totals)
        matched: Matching = [{} for _ in by_kind]
        for candidate, amounts in enumerate(by_kind):
            for kind, amount in amounts.items():
                while amount:
                    ranking = kinds[kind][-1]
                    matched[candidate][ranking] = part = min(amount, left[ranking])
                    amount, left[ranking] = amount - part, left[ranking] - part
                    if not left[ranking]:
                        kinds[kind].pop()
        return matched


def _add(amounts: dict[int, int], key: int, amount: int) -> None:
    amounts[key] = amounts.get(key, 0) + amount
    if not amounts[key]:
        del amounts[key]
