"""Seeded test elections, a ballot at a time."""

import random
from bisect import bisect
from collections.abc import Callable, Iterator
from itertools import accumulate
from math import dist

from plurality_veto_cli.model.profile import Ranking

BallotMaker = Callable[[], list[int]]
"""Returns a new random complete ranking each time, best first."""


def candidate_names(size: int) -> list[str]:
    """Return the names c1, c2 and so on, padded so that name order is number order."""
    return [f"c{number:0{len(str(size))}}" for number in range(1, size + 1)]


def impartial(rng: random.Random, size: int) -> BallotMaker:
    """Return a maker of ballots on which every ranking is equally likely."""
    return lambda: sorted(range(size), key=lambda _: rng.random())


def mallows(rng: random.Random, size: int, phi: float) -> BallotMaker:
    """Return a maker of ballots that scatter round c1 > c2 > ..., by Mallows's model.

    Each pair that is the other way round multiplies a ranking's chance by phi.
    """
    cumulative_weights = list(accumulate(phi**places for places in range(size)))

    def ballot() -> list[int]:
        ranking: list[int] = []
        for candidate in range(size):
            drawn = rng.random() * cumulative_weights[candidate]
            jumps = bisect(cumulative_weights, drawn, hi=candidate)
            ranking.insert(candidate - jumps, candidate)
        return ranking

    return ballot


def spatial(rng: random.Random, size: int, dimensions: int) -> BallotMaker:
    """Return a maker of ballots that rank by distance, with all at random points in a cube."""

    def point() -> list[float]:
        return [rng.random() for _ in range(dimensions)]

    places = [point() for _ in range(size)]

    def ballot() -> list[int]:
        voter = point()
        distances = [dist(voter, place) for place in places]
        return sorted(range(size), key=distances.__getitem__)

    return ballot


def generate_rankings(
    rng: random.Random, make_ballot: BallotMaker, ballots: int, short: float
) -> Iterator[Ranking]:
    """Yield so many random rankings, each of which is cut short with the chance `short`.

    A short one keeps from 1 to m − 1 of its top ranks, each number being equally likely.
    """
    for _ in range(ballots):
        ranking = make_ballot()
        if short and rng.random() < short:
            del ranking[1 + int(rng.random() * (len(ranking) - 1)) :]
        yield tuple([(candidate,) for candidate in ranking])
