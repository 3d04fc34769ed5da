"""Candidates whom the ballots cannot tell apart, as most write-ins are."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain

from plurality_veto_cli.model.profile import Profile, Ranking
from plurality_veto_cli.text.numerals import Amount

_PLACEHOLDER = -1
_WeightedRanking = tuple[Ranking, Amount]


def find_first_twins(profile: Profile) -> list[int]:
    """Return, for each candidate, the first who is his twin, or else himself.

    Two are twins if their ballots are the same, with one's name in place of the other's. To swap
    them then leaves the election as it was.
    """
    weighted = [pair for pair in zip(profile.rankings, profile.totals, strict=True) if pair[1]]
    first_twins = list(range(len(profile.candidates)))
    ballots_of: dict[int, list[_WeightedRanking]] = {
        candidate: [] for candidate in _who_may_have_a_twin(weighted, len(profile.candidates))
    }
    if not ballots_of:
        return first_twins
    for ranking, total in weighted:
        for candidate in chain.from_iterable(ranking):
            if candidate in ballots_of:
                ballots_of[candidate].append((_with_placeholder(ranking, candidate), total))

    first_with: dict[tuple[_WeightedRanking, ...], int] = {}
    for candidate, ballots in ballots_of.items():
        first_twins[candidate] = first_with.setdefault(tuple(sorted(ballots)), candidate)
    return first_twins


def _who_may_have_a_twin(weighted: Sequence[_WeightedRanking], candidates: int) -> list[int]:
    """Return the few candidates who are worth comparing, in order.

    Twins are on equally many rankings, and never on the same one.
    """
    times = Counter(c for ranking, _ in weighted for tier in ranking for c in tier)
    as_often = Counter(times[c] for c in range(candidates))
    return [
        c for c in range(candidates) if as_often[times[c]] > 1 and 2 * times[c] <= len(weighted)
    ]


def _with_placeholder(ranking: Ranking, candidate: int) -> Ranking:
    """Return a ranking with a placeholder, the same for all, in place of one candidate."""
    return tuple(
        tuple(sorted(_PLACEHOLDER if c == candidate else c for c in tier))
        if candidate in tier
        else tier
        for tier in ranking
    )
