"""Who can win under some voter order: those with a first choice and a perfect matching.

Both proofs are in docs/reference/proofs.md. Slots and kinds are as in `matchings.py`.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from plurality_veto_cli.analysis.matchings import Matching, add_amount, from_bits
from plurality_veto_cli.model.profile import SET_ASIDE, Profile, Ranking, as_bits
from plurality_veto_cli.rules.engine.ties import TieRule, find_standing_last_choices
from plurality_veto_cli.rules.engine.vetoes import assign_first_choices

_STRONGEST_TRIED = 3
"""So many of the most chosen rivals are tried alone against a candidate, before any matching."""
_COALITIONS_REMEMBERED = 8
"""So many coalitions that blocked other candidates are tried too."""


class BlockingCoalition(NamedTuple):
    """The proof that a candidate wins in no order.

    So many `ballots` rank all the rivals `by` above him. With those rivals' first choices, that is
    more than all the ballots.
    """

    by: list[int]
    ballots: int
    first_choices: int


def _with_lots_drawn(profile: Profile, ties: TieRule) -> Profile:
    """Return the profile in which each ballot has the strict ranking that its own lots give it."""
    single = [(c,) for c in range(len(profile.candidates))]  # shared by all, to save memory
    ids: dict[Ranking, int] = {(): SET_ASIDE}
    rows = []
    for ballot, ranking in enumerate(profile.ballots):
        strict = tuple(
            single[tier[0]] for tier in ties.break_all_ties(profile.rankings[ranking], ballot)
        )
        rows.append(ids.setdefault(strict, len(ids)))
    return Profile(profile.candidates, list(ids), rows, reading=profile.reading)


class PossibleWinners:
    """Tells of any candidate whether some voter order elects him, and shows why or why not."""

    def __init__(self, profile: Profile, ties: TieRule) -> None:
        self.scores = assign_first_choices(profile, ties)[1]
        """Each candidate's first choices."""
        if ties.by_lot:
            profile = _with_lots_drawn(profile, ties)
        self.profile = profile
        """The ballots, with any lots drawn."""
        self._rankings = {
            index: ties.break_all_ties(profile.rankings[index])
            if ties.common_list
            else profile.rankings[index]
            for index, total in enumerate(profile.totals)
            if total
        }
        self._totals = [total.numerator for total in profile.totals]
        # The most chosen come first: few ballots may cancel their votes.
        self._candidate_in_slot = sorted(range(len(self.scores)), key=lambda c: -self.scores[c])
        self._slot_scores = [self.scores[c] for c in self._candidate_in_slot]
        slot_of = {c: slot for slot, c in enumerate(self._candidate_in_slot)}
        self._slots_with_votes = as_bits(
            slot for slot, score in enumerate(self._slot_scores) if score
        )
        tiers = set(chain.from_iterable(self._rankings.values()))
        self._slots_of_tier = {tier: as_bits(slot_of[c] for c in tier) for tier in tiers}
        self._coalitions: deque[int] = deque(maxlen=_COALITIONS_REMEMBERED)

    @cached_property
    def _places(self) -> list[list[tuple[int, int]]]:
        """For each candidate, the rankings that have him, each with his rank in it."""
        places: list[list[tuple[int, int]]] = [[] for _ in self.scores]
        for index, ranking in self._rankings.items():
            for rank, tier in enumerate(ranking):
                for candidate in tier:
                    places[candidate].append((index, rank))
        return places

    def _kind(self, ranks_above: Ranking) -> int:
        """Return the slots whose votes a ballot may cancel: all but those that it ranks above."""
        return self._slots_with_votes & ~sum(map(self._slots_of_tier.__getitem__, ranks_above))

    @cached_property
    def _kinds_if_unranked(self) -> dict[int, int]:
        """Each ranking's kind, for a candidate whom it leaves out."""
        return {index: self._kind(ranking) for index, ranking in self._rankings.items()}

    @cached_property
    def _ballots_by_kind_if_unranked(self) -> Counter[int]:
        """How many ballots are of each kind, for a candidate whom none of them ranks."""
        ballots_by_kind = Counter[int]()
        for index, kind in self._kinds_if_unranked.items():
            ballots_by_kind[kind] += self._totals[index]
        return ballots_by_kind

    @cached_property
    def _everyone_has_a_matching(self) -> bool:
        """Whether even one whom no ballot ranks has a matching. To be ranked can only help."""
        return Matching(self._slot_scores).fill(self._ballots_by_kind_if_unranked) is None

    def _ballots_by_kind(self, candidate: int) -> dict[int, int]:
        """Return how many ballots are of each kind, for this candidate."""
        ballots_by_kind = dict(self._ballots_by_kind_if_unranked)
        for index, rank in self._places[candidate]:
            add_amount(ballots_by_kind, self._kinds_if_unranked[index], -self._totals[index])
            add_amount(
                ballots_by_kind, self._kind(self._rankings[index][:rank]), self._totals[index]
            )
        return ballots_by_kind

    def find_blocking_coalition(self, candidate: int) -> BlockingCoalition | None:
        """Return a coalition that blocks a candidate; or None if he has a perfect matching."""
        if self._everyone_has_a_matching:
            return None
        ballots_by_kind = self._ballots_by_kind(candidate)
        lone_rivals = [1 << slot for slot in range(_STRONGEST_TRIED)]
        for rivals in (*lone_rivals, *self._coalitions):
            if rivals & self._slots_with_votes and (
                coalition := self._as_coalition(rivals, ballots_by_kind)
            ):
                return coalition
        reached = Matching(self._slot_scores).fill(ballots_by_kind)
        if reached is None:
            return None
        self._coalitions.appendleft(
            self._without_spare_rivals(self._slots_with_votes & ~reached, ballots_by_kind)
        )
        return self._as_coalition(self._coalitions[0], ballots_by_kind)

    def _as_coalition(
        self, rivals: int, ballots_by_kind: dict[int, int]
    ) -> BlockingCoalition | None:
        """Return the proof that the rivals in these slots block the candidate; or None."""
        ballots = sum([size for kind, size in ballots_by_kind.items() if not kind & rivals])
        firsts = sum(self._slot_scores[slot] for slot in from_bits(rivals))
        if ballots + firsts <= self.profile.counted:
            return None
        return BlockingCoalition(
            sorted(self._candidate_in_slot[slot] for slot in from_bits(rivals)), ballots, firsts
        )

    def _without_spare_rivals(self, rivals: int, ballots_by_kind: dict[int, int]) -> int:
        """Return the slots of a blocking coalition, less any rival that it can spare."""
        for slot in reversed(list(from_bits(rivals))):
            fewer = rivals & ~(1 << slot)
            if self._as_coalition(fewer, ballots_by_kind):
                rivals = fewer
        return rivals

    def witness(self, winner: int) -> Iterator[tuple[int, int]]:
        """Yield an order that elects a possible winner, as each ballot and whom it vetoes.

        Follow pointers from a candidate, through a ballot matched to him, to that ballot's last
        standing choice. They close a cycle; its ballots trade partners along it and go next.
        """
        waiting: dict[int, deque[int]] = defaultdict(deque)
        for ballot in self.profile.counted_ballots:
            waiting[self.profile.ballots[ballot]].append(ballot)
        matched = self._match_rankings(winner)
        scores = list(self.scores)
        standing = {c for c, score in enumerate(scores) if score}
        while len(standing) > 1:
            cycle = self._find_cycle(matched, standing, winner)
            amount = min(matched[partner][ranking] for partner, ranking, _ in cycle)
            for partner, ranking, vetoed in cycle:
                add_amount(matched[partner], ranking, -amount)
                yield from ((waiting[ranking].popleft(), vetoed) for _ in range(amount))
                scores[vetoed] -= amount
                if not scores[vetoed]:
                    standing.remove(vetoed)
        yield from ((ballot, winner) for ballots in waiting.values() for ballot in ballots)

    def _find_cycle(
        self, matched: list[dict[int, int]], standing: set[int], winner: int
    ) -> list[tuple[int, int, int]]:
        """Return a cycle of steps, each a candidate, a ranking matched to him, and whom it vetoes.

        That is the ranking's last standing choice, with whom the next step starts.
        """
        steps: dict[int, tuple[int, int, int]] = {}
        candidate = next(c for c in standing if c != winner)
        while candidate not in steps:
            ranking = next(reversed(matched[candidate]))
            last = find_standing_last_choices(self._rankings[ranking], standing, len(self.scores))
            vetoed = candidate if candidate in last else last[0]
            steps[candidate] = candidate, ranking, vetoed
            candidate = vetoed
        start_of_cycle = list(steps).index(candidate)
        return list(steps.values())[start_of_cycle:]

    def _match_rankings(self, winner: int) -> list[dict[int, int]]:
        """Return the winner's perfect matching: by candidate, how many of each ranking he gets."""
        kind_of = dict(self._kinds_if_unranked)
        for index, rank in self._places[winner]:
            kind_of[index] = self._kind(self._rankings[index][:rank])
        of_kind: dict[int, list[int]] = defaultdict(list)
        for index, kind in kind_of.items():
            of_kind[kind].append(index)
        by_kind, left = Matching(self._slot_scores), list(self._totals)
        failed = by_kind.fill(self._ballots_by_kind(winner))
        assert failed is None
        matched: list[dict[int, int]] = [{} for _ in self.scores]
        for candidate, amounts in zip(self._candidate_in_slot, by_kind.matched, strict=True):
            for kind, amount in amounts.items():
                while amount:
                    ranking = of_kind[kind][-1]
                    part = min(amount, left[ranking])
                    matched[candidate][ranking] = part
                    amount -= part
                    left[ranking] -= part
                    if not left[ranking]:
                        of_kind[kind].pop()
        return matched
