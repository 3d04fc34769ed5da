"""What the checks for fractional and simultaneous share: weights, scores, and the bound."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import lcm

from plurality_veto_cli.numerals import Amount, exact, for_json
from plurality_veto_cli.verify import matching
from plurality_veto_cli.verify.claims import Fields, require
from plurality_veto_cli.verify.election import Election


def ranking_weights(election: Election) -> dict[int, Amount]:
    return {ranking: weight for ranking, weight in enumerate(election.profile.totals) if weight}


def supported(election: Election, ranking: int) -> tuple[int, ...]:
    """Those among whom a ranking's support is split."""
    tied = election.profile.rankings[ranking][0]
    return (min(tied, key=election.tie_list),) if election.tie_list else tied


def spread(election: Election, weights: Mapping[tuple[int, ...], Amount]) -> list[Fraction]:
    """What each candidate gets, when each weight is split evenly among its candidates."""
    unit = lcm(*map(len, weights))
    totals: list[Amount] = [0] * len(election.names)
    for candidates, weight in weights.items():
        share = weight * (unit // len(candidates))
        for candidate in candidates:
            totals[candidate] += share
    return [Fraction(total, unit) for total in totals]


def starting_scores(election: Election, claims: Fields) -> list[Fraction]:
    """The recorded starting scores, once the first choices are checked."""
    require(election.tie_rule != "lot", "options.ties: this rule draws no lots.")
    weights, m = ranking_weights(election), len(election.names)
    by_first: dict[tuple[int, ...], Amount] = defaultdict(int)
    for ranking, weight in weights.items():
        by_first[supported(election, ranking)] += weight
    points: Sequence[Amount] = spread(election, by_first)
    claims.expect("first_choices", dict(zip(election.names, map(for_json, points), strict=True)))

    kind = election.options.take("scores", object)
    if kind == "uniform" or (kind == "borda" and m == 1):
        points = [1] * m
    elif kind == "borda":  # doubled: 2 for each candidate below, and 1 for each other one tied
        points = doubled = [0 * points[0]] * m
        for ranking, weight in weights.items():
            places = election.places(ranking)
            ordered, sizes = sorted(places), Counter(places)
            worth = {p: 2 * (m - ordered.index(p)) - size - 1 for p, size in sizes.items()}
            doubled[:] = [t + weight * worth[p] for t, p in zip(doubled, places, strict=True)]
    elif kind != "plurality":
        given = [kind.get(name) for name in election.names] if isinstance(kind, dict) else [None]
        number = r"[0-9]{1,200}(/[1-9][0-9]{0,200})?"
        numbers = all(isinstance(text, str) and re.fullmatch(number, text) for text in given)
        require(numbers, "options.scores: these are not scores.")
        points = [Fraction(str(text)) for text in given]
        election.options.expect(
            "scores", dict(zip(election.names, map(exact, points), strict=True))
        )
        require(any(points), "options.scores: they are all 0.")
    scale = Fraction(election.profile.weight, sum(points))
    return [point * scale for point in points]


def claims_bound(election: Election, claims: Fields, assumed: Amount) -> None:
    """A bound is proved only from plurality scores."""
    profile, bound = election.profile, None
    if election.options.take("scores", object) == "plurality":
        bound = matching.guarantee(assumed, profile.weight, profile.peers)
    claims.expect("guarantee", bound)
