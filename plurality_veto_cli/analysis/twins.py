"""Candidates whom the ballots cannot tell apart, as most write-ins are."""

from collections import Counter
from fractions import Fraction

from plurality_veto_cli.model.profile import Profile, Ranking

_PLACEHOLDER = -1


def find_first_twins(profile: Profile) -> list[int]:
    """For each candidate, the first who is his twin, or else himself.

    Two are twins if their ballots are the same, with one's name in place of the other's. To swap
    them then leaves the election as it was.
    """
    held = [pair for pair in zip(profile.rankings, profile.totals, strict=True) if pair[1]]
    everyone = range(len(profile.candidates))
    # Twins are on equally many rankings, and never on the same one. That leaves few to compare.
    times = Counter(c for ranking, _ in held for tier in ranking for c in tier)
    as_often = Counter(times[c] for c in everyone)
    ballots: dict[int, list[tuple[Ranking, Fraction | int]]] = {
        c: [] for c in everyone if as_often[times[c]] > 1 and 2 * times[c] <= len(held)
    }
    for ranking, total in held if ballots else ():
        for candidate in (c for tier in ranking for c in tier if c in ballots):
            ballots[candidate].append((_with_placeholder(ranking, candidate), total))

    first: dict[object, int] = {}
    return [first.setdefault(tuple(sorted(ballots[c])), c) if c in ballots else c for c in everyone]


def _with_placeholder(ranking: Ranking, candidate: int) -> Ranking:
    return tuple(
        tuple(sorted(_PLACEHOLDER if c == candidate else c for c in tier))
        if candidate in tier
        else tier
        for tier in ranking
    )
