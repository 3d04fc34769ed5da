"""Which possible winners need more than an order: tied vetoes that also fall their way.

Under `--ties share` the round's number settles a tied veto. `PossibleWinners` lets such vetoes fall
in any way, so it can list a candidate whom no order elects by itself.
"""

from collections.abc import Iterator, Sequence
from math import inf
from typing import NamedTuple

from plurality_veto_cli.analysis.chances import find_winner_in_order
from plurality_veto_cli.model.profile import Profile, Ranking
from plurality_veto_cli.rules.engine.ties import (
    TieRule,
    find_standing_last_choices,
    pick_in_rotation,
)

_MOST_WORK = 2_000_000
"""About so many numbers may be copied in the search of all orders, before it is given up."""
_MOST_FAVOURED = 5
"""Where that is too little, so many leading candidates get an order of their own."""

_Position = tuple[tuple[int, ...], tuple[int, ...]]
"""How many ballots of each ranking have not had their turn, and each candidate's points."""


class NeedForTies(NamedTuple):
    """The possible winners for whom no order alone was found."""

    certain: list[int]
    """Those whom no order elects: every one was tried."""
    possible: list[int]
    """Those whom no order tried elects, where there were too many to try them all."""


def find_who_needs_ties(
    profile: Profile, ties: TieRule, scores: Sequence[int], never_won: Sequence[int]
) -> NeedForTies:
    """Return those who have `never_won` a sampled order, and whom no further order elects."""
    if not (never_won and profile.has_ties) or not ties.is_shared:
        return NeedForTies([], [])
    elected = _winners_of_all_orders(profile, scores)
    if elected is not None:
        return NeedForTies([c for c in never_won if c not in elected], [])
    leaders = sorted(never_won, key=lambda c: -scores[c])[:_MOST_FAVOURED]
    elected = {
        find_winner_in_order(profile, ties, scores, order)
        for order in _some_orders(profile, leaders)
    }
    return NeedForTies([], [c for c in never_won if c not in elected])


def _some_orders(profile: Profile, favoured: Sequence[int]) -> Iterator[Sequence[int]]:
    """Yield the file's order, its reverse, and one with each favoured one's supporters first."""
    ballots = profile.counted_ballots
    yield from (ballots, ballots[::-1])
    for candidate in favoured:
        ranks = [_rank_of(candidate, ranking) for ranking in profile.rankings]
        rank_on_ballot = list(map(ranks.__getitem__, profile.ballots))
        yield sorted(ballots, key=rank_on_ballot.__getitem__)


def _rank_of(candidate: int, ranking: Ranking) -> float:
    """Return a candidate's rank from 0; or infinity, if he is unranked."""
    return next((rank for rank, tier in enumerate(ranking) if candidate in tier), inf)


def _winners_of_all_orders(profile: Profile, scores: Sequence[int]) -> set[int] | None:
    """Return all whom some order elects under `--ties share`; or None if that is too much work.

    Orders that reach the same position go on alike, so each position is followed only once.
    """
    in_use = [(r, int(n)) for r, n in zip(profile.rankings, profile.totals, strict=True) if n]
    positions: set[_Position] = {(tuple(ballots for _, ballots in in_use), tuple(scores))}
    winners: set[int] = set()
    work, work_of_a_position = 0, len(in_use) * (len(in_use) + len(scores) + 10)
    for turn in range(profile.counted):
        work += len(positions) * work_of_a_position
        if work > _MOST_WORK:
            return None
        following: set[_Position] = set()
        for waiting, points in positions:
            standing = {candidate for candidate, left in enumerate(points) if left}
            if len(standing) == 1:
                winners |= standing
                continue
            for index, (ranking, _) in enumerate(in_use):
                if waiting[index]:
                    tied = find_standing_last_choices(ranking, standing, len(scores))
                    vetoed = pick_in_rotation(tied, turn)
                    following.add((_one_less(waiting, index), _one_less(points, vetoed)))
        positions = following
    return winners


def _one_less(numbers: tuple[int, ...], index: int) -> tuple[int, ...]:
    """Return the same numbers, with 1 taken from the one at `index`."""
    return (*numbers[:index], numbers[index] - 1, *numbers[index + 1 :])
