"""Seeded test elections, a ballot at a time."""

import random
from bisect import bisect
from collections.abc import Callable, Iterator
from itertools import accumulate
from math import dist

from plurality_veto_cli.model.profile import Ranking

BallotMaker = Callable[[], list[int]]


def candidate_names(size: int) -> list[str]:
    """c1, c2, ..., padded so that name order is number order."""
    return [f"c{number:0{len(str(size))}}" for number in range(1, size + 1)]


def impartial(rng: random.Random, size: int) -> BallotMaker:
    """Every ranking is equally likely."""
    return lambda: sorted(range(size), key=lambda _: rng.random())


def mallows(rng: random.Random, size: int, phi: float) -> BallotMaker:
    """Each pair that is the other way round from c1 > c2 > ... multiplies the chance by phi."""
    passed = list(accumulate(phi**places for places in range(size)))

    def ballot() -> list[int]:
        ranking: list[int] = []
        for candidate in range(size):
            jumps = bisect(passed, rng.random() * passed[candidate], hi=candidate)
            ranking.insert(candidate - jumps, candidate)
        return ranking

    return ballot


def spatial(rng: random.Random, size: int, dimensions: int) -> BallotMaker:
    """Voters and candidates are uniform points in a cube, and voters rank by distance."""

    def point() -> list[float]:
        return [rng.random() for _ in range(dimensions)]

    places = [point() for _ in range(size)]

    def ballot() -> list[int]:
        voter = point()
        return sorted(range(size), key=[dist(voter, place) for place in places].__getitem__)

    return ballot


def rankings(
    rng: random.Random, model: BallotMaker, ballots: int, short: float
) -> Iterator[Ranking]:
    """With chance `short`, a ballot stops after a uniform number of its 1 to m − 1 top ranks."""
    for _ in range(ballots):
        ranking = model()
        if short and rng.random() < short:
            del ranking[1 + int(rng.random() * (len(ranking) - 1)) :]
        yield tuple(zip(ranking, strict=True))
