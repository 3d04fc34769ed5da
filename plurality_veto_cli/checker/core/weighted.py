"""What the checks for fractional and simultaneous share: weights, scores, and the bound."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import lcm

from plurality_veto_cli.checker.core import matching
from plurality_veto_cli.checker.core.claims import ClaimedFields, require
from plurality_veto_cli.checker.core.election import Election
from plurality_veto_cli.text.numerals import Amount, amount_for_json, format_exact


def first_choices_of(election: Election, ranking: int) -> tuple[int, ...]:
    """Return those among whom a ranking's support is split."""
    tied = election.ballots.rankings[ranking][0]
    return (min(tied, key=election.tie_list),) if election.tie_list else tied


def spread_evenly(election: Election, weights: Mapping[tuple[int, ...], Amount]) -> list[Fraction]:
    """Return what each candidate gets, when each weight is split evenly among its candidates."""
    unit = lcm(*map(len, weights))
    totals: list[Amount] = [0] * len(election.names)
    for candidates, weight in weights.items():
        share = weight * (unit // len(candidates))
        for candidate in candidates:
            totals[candidate] += share
    return [Fraction(total, unit) for total in totals]


def check_starting_scores(election: Election, claims: ClaimedFields) -> list[Fraction]:
    """Check the first choices, and return the starting scores, scaled to the total weight."""
    require(election.tie_rule != "lot", "options.ties: this rule draws no lots.")
    weights, m = election.ballots.totals, len(election.names)
    by_first: dict[tuple[int, ...], Amount] = defaultdict(int)
    for ranking, weight in weights.items():
        by_first[first_choices_of(election, ranking)] += weight
    points: Sequence[Amount] = spread_evenly(election, by_first)
    claims.expect(
        "first_choices", dict(zip(election.names, map(amount_for_json, points), strict=True))
    )

    kind = election.options.take("scores", object)
    if kind == "uniform" or (kind == "borda" and m == 1):
        points = [1] * m
    elif kind == "borda":
        points = _doubled_borda(election)
    elif kind != "plurality":
        given = [kind.get(name) for name in election.names] if isinstance(kind, dict) else [None]
        number = r"[0-9]{1,200}(/[1-9][0-9]{0,200})?"
        numbers = all(isinstance(text, str) and re.fullmatch(number, text) for text in given)
        require(numbers, "options.scores: these are not scores.")
        points = [Fraction(str(text)) for text in given]
        election.options.expect(
            "scores", dict(zip(election.names, map(format_exact, points), strict=True))
        )
        require(any(points), "options.scores: they are all 0.")
    scale = Fraction(election.ballots.weight, sum(points))
    return [point * scale for point in points]


def _doubled_borda(election: Election) -> list[Amount]:
    """Return twice each candidate's Borda score.

    A ballot gives a candidate 2 for each one below him, and 1 for each other one tied.
    """
    points: list[Amount] = [0] * len(election.names)
    for ranking, weight in election.ballots.totals.items():
        places = election.places(ranking)
        worst_first, sizes = sorted(places, reverse=True), Counter(places)
        worth = {place: 2 * worst_first.index(place) + size - 1 for place, size in sizes.items()}
        for candidate, place in enumerate(places):
            points[candidate] += weight * worth[place]
    return points


def check_bound(election: Election, claims: ClaimedFields, assumed: Amount) -> None:
    """Check the claimed bound on distortion. There is one only from plurality scores."""
    ballots, bound = election.ballots, None
    if election.options.take("scores", object) == "plurality":
        bound = matching.guarantee_as_json(assumed, ballots.weight, peers=election.peers)
    claims.expect("guarantee", bound)
