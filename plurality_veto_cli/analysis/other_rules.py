"""Well-known rules, for comparison. Each gives its winners in name order."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from operator import gt, lt

from plurality_veto_cli.model.profile import Profile, Tier
from plurality_veto_cli.rules.engine import scores
from plurality_veto_cli.text.numerals import Amount


def _highest_scorers(points: Sequence[Amount]) -> list[int]:
    """Return the candidates who have the most points."""
    most = max(points)
    return [candidate for candidate, point in enumerate(points) if point == most]


def _share_among_tied(profile: Profile, weights: dict[Tier, Amount]) -> list[Amount]:
    """Return each candidate's points, with each tier's weight shared evenly among its members."""
    points: list[Amount] = [0] * len(profile.candidates)
    for tier, weight in weights.items():
        for candidate in tier:
            points[candidate] += Fraction(weight, len(tier)) if len(tier) > 1 else weight
    return points


def plurality(profile: Profile) -> list[int]:
    """Return those with the most first choices. A tie for first shares its ballot."""
    return _highest_scorers(_share_among_tied(profile, dict(profile.first_ranks)))


def borda(profile: Profile) -> list[int]:
    """Return those with the highest Borda score."""
    return _highest_scorers(scores.compute_borda_scores(profile))


def instant_runoff(profile: Profile) -> tuple[list[int], bool]:
    """Return instant runoff's winner, and whether a tie for fewest votes was broken by name.

    Such a tie does not count if the tied together have fewer votes than anyone else.
    """
    standing = set(range(len(profile.candidates)))
    piles: dict[Tier, list[int]] = defaultdict(list)
    weights: dict[Tier, Amount] = defaultdict(int)
    moving = [index for index, total in enumerate(profile.totals) if total]
    is_tie_broken = False
    while len(standing) > 1:
        for index in moving:
            tiers = (tuple(filter(standing.__contains__, t)) for t in profile.rankings[index])
            if top := next(filter(None, tiers), None):
                piles[top].append(index)
                weights[top] += profile.totals[index]
        votes = _share_among_tied(profile, weights)
        out = min(standing, key=lambda c: (votes[c], -c))
        is_tie_broken |= _has_a_tie_that_matters([votes[c] for c in standing])
        standing.remove(out)
        moving = []
        for tier in [tier for tier in piles if out in tier]:
            moving += piles.pop(tier)
            del weights[tier]
    return list(standing), is_tie_broken


def _has_a_tie_that_matters(votes: list[Amount]) -> bool:
    """Whether several tie for the fewest votes, and together have as many as any next candidate."""
    fewest = min(votes)
    tied = votes.count(fewest)
    next_fewest = min((total for total in votes if total > fewest), default=0)
    return tied > 1 and tied * fewest >= next_fewest


def pairwise(profile: Profile) -> list[list[Amount]]:
    """Return the table in which [a][b] is the weight of the ballots that put a above b."""
    m = len(profile.candidates)
    ranked: list[Amount] = [0] * m
    # a is above b on every ballot that ranks a, except those that rank b at least as high.
    not_above: list[list[Amount]] = [[0] * m for _ in range(m)]
    for ranking, weight in zip(profile.rankings, profile.totals, strict=True):
        seen: list[int] = []
        for tier in ranking:
            seen += tier
            for a in tier:
                ranked[a] += weight
                row = not_above[a]
                for b in seen:
                    row[b] += weight
    return [[ranked[a] - weight for weight in not_above[a]] for a in range(m)]


def wins_and_losses(above: list[list[Amount]]) -> list[tuple[int, int]]:
    """Return how many others each candidate beats and loses to, from the `pairwise` table."""
    below = zip(*above, strict=True)
    return [
        (sum(map(gt, votes_for, votes_against)), sum(map(lt, votes_for, votes_against)))
        for votes_for, votes_against in zip(above, below, strict=True)
    ]


def copeland(records: list[tuple[int, int]]) -> list[int]:
    """Return those whose head-to-head wins most outnumber their losses."""
    return _highest_scorers([wins - losses for wins, losses in records])


def condorcet(records: list[tuple[int, int]]) -> list[int]:
    """Return a list of the one who beats every other head to head; or []."""
    return [c for c, (wins, _) in enumerate(records) if wins == len(records) - 1]
