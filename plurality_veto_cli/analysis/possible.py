"""Who can win under some voter order: those with a first choice and a perfect matching.

Both proofs are in docs/reference/proofs.md. Sets of candidates are bits, as in `matchings.py`.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from plurality_veto_cli.analysis.matchings import Matching, add_amount, from_bits
from plurality_veto_cli.model.profile import SET_ASIDE, Profile, Ranking, as_bits
from plurality_veto_cli.rules.engine.ties import TieRule, last_choices
from plurality_veto_cli.rules.engine.vetoes import first_choices

_STRONGEST, _REMEMBERED = 3, 8
"""So many lone rivals are tried against a candidate, and so many sets that blocked others."""


class BlockingCoalition(NamedTuple):
    """`ballots` rank all of `by` above the candidate; with their first choices, that is over n."""

    by: list[int]
    ballots: int
    first_choices: int


def _with_lots_drawn(profile: Profile, ties: TieRule) -> Profile:
    """Each ballot with the strict ranking that its own list gives it."""
    single = [(c,) for c in range(len(profile.candidates))]
    ids: dict[Ranking, int] = {(): SET_ASIDE}
    rows = []
    for ballot, held in enumerate(profile.ballots):
        strict = tuple(single[tier[0]] for tier in ties.settled(profile.rankings[held], ballot))
        rows.append(ids.setdefault(strict, len(ids)))
    return Profile(profile.candidates, list(ids), rows, reading=profile.reading)


class PossibleWinners:
    def __init__(self, profile: Profile, ties: TieRule) -> None:
        self.scores = first_choices(profile, ties)[1]
        if ties.by_lot:
            profile = _with_lots_drawn(profile, ties)
        self.profile = profile
        self._rankings = {
            index: ties.settled(profile.rankings[index])
            if ties.common_list
            else profile.rankings[index]
            for index, total in enumerate(profile.totals)
            if total
        }
        self._totals = [total.numerator for total in profile.totals]
        # The most chosen come first: few ballots may cancel their votes.
        self._in_slot = sorted(range(len(self.scores)), key=lambda c: -self.scores[c])
        self._slot_scores = [self.scores[c] for c in self._in_slot]
        slot_of = {c: slot for slot, c in enumerate(self._in_slot)}
        self._scored = as_bits(slot for slot, score in enumerate(self._slot_scores) if score)
        tiers = set(chain.from_iterable(self._rankings.values()))
        self._bits = {tier: as_bits(slot_of[c] for c in tier) for tier in tiers}
        self._coalitions: deque[int] = deque(maxlen=_REMEMBERED)

    @cached_property
    def _places(self) -> list[list[tuple[int, int]]]:
        """For each candidate: the rankings that have him, and at which rank."""
        places: list[list[tuple[int, int]]] = [[] for _ in self.scores]
        for index, ranking in self._rankings.items():
            for rank, tier in enumerate(ranking):
                for candidate in tier:
                    places[candidate].append((index, rank))
        return places

    def _kind(self, ranks_above: Ranking) -> int:
        """A ballot may cancel a vote for anyone but those above the candidate."""
        return self._scored & ~sum(map(self._bits.__getitem__, ranks_above))

    @cached_property
    def _if_unranked(self) -> dict[int, int]:
        """Each ranking's kind, for a candidate whom it leaves out."""
        return {index: self._kind(ranking) for index, ranking in self._rankings.items()}

    @cached_property
    def _sizes_if_unranked(self) -> Counter[int]:
        sizes = Counter[int]()
        for index, kind in self._if_unranked.items():
            sizes[kind] += self._totals[index]
        return sizes

    @cached_property
    def _anyone_is_matched(self) -> bool:
        """Whether even one whom no ballot ranks has a matching. To be ranked can only help."""
        return Matching(self._slot_scores).fill(self._sizes_if_unranked) is None

    def _sizes(self, candidate: int) -> dict[int, int]:
        """How many ballots are of each kind."""
        sizes = dict(self._sizes_if_unranked)
        for index, rank in self._places[candidate]:
            add_amount(sizes, self._if_unranked[index], -self._totals[index])
            add_amount(sizes, self._kind(self._rankings[index][:rank]), self._totals[index])
        return sizes

    def blocked(self, candidate: int) -> BlockingCoalition | None:
        """None if the candidate's domination graph has a perfect matching."""
        if self._anyone_is_matched:
            return None
        sizes = self._sizes(candidate)
        for rivals in (*(1 << slot for slot in range(_STRONGEST)), *self._coalitions):
            if rivals & self._scored and (found := self._as_coalition(rivals, sizes)):
                return found
        reached = Matching(self._slot_scores).fill(sizes)
        if reached is None:
            return None
        self._coalitions.appendleft(self._fewest(self._scored & ~reached, sizes))
        return self._as_coalition(self._coalitions[0], sizes)

    def _as_coalition(self, rivals: int, sizes: dict[int, int]) -> BlockingCoalition | None:
        """None unless these rivals block the candidate."""
        ballots = sum([size for kind, size in sizes.items() if not kind & rivals])
        firsts = sum(self._slot_scores[slot] for slot in from_bits(rivals))
        if ballots + firsts <= self.profile.counted:
            return None
        return BlockingCoalition(
            sorted(self._in_slot[slot] for slot in from_bits(rivals)), ballots, firsts
        )

    def _fewest(self, rivals: int, sizes: dict[int, int]) -> int:
        """A minimum cut, less any rival that it can spare."""
        for slot in reversed(list(from_bits(rivals))):
            fewer = rivals & ~(1 << slot)
            if self._as_coalition(fewer, sizes):
                rivals = fewer
        return rivals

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
        standing = {c for c, score in enumerate(scores) if score}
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
                add_amount(matched[partner], ranking, -amount)
                yield from ((waiting[ranking].popleft(), vetoed) for _ in range(amount))
                scores[vetoed] -= amount
                if not scores[vetoed]:
                    standing.remove(vetoed)
        yield from ((ballot, winner) for ballots in waiting.values() for ballot in ballots)

    def _by_ranking(self, winner: int) -> list[dict[int, int]]:
        """For each candidate: how many ballots of each ranking cancel his votes."""
        kind_of = dict(self._if_unranked)
        for index, rank in self._places[winner]:
            kind_of[index] = self._kind(self._rankings[index][:rank])
        of_kind: dict[int, list[int]] = defaultdict(list)
        for index, kind in kind_of.items():
            of_kind[kind].append(index)
        by_kind, left = Matching(self._slot_scores), list(self._totals)
        failed = by_kind.fill(self._sizes(winner))
        assert failed is None
        matched: list[dict[int, int]] = [{} for _ in self.scores]
        for candidate, amounts in zip(self._in_slot, by_kind.matched, strict=True):
            for kind, amount in amounts.items():
                while amount:
                    ranking = of_kind[kind][-1]
                    matched[candidate][ranking] = part = min(amount, left[ranking])
                    amount, left[ranking] = amount - part, left[ranking] - part
                    if not left[ranking]:
                        of_kind[kind].pop()
        return matched
