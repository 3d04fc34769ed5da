"""Seeded random elections. A ballot is a list of ranks, and a rank a list of names."""

import json
import random
from collections import Counter
from fractions import Fraction
from itertools import repeat
from typing import NamedTuple

from tests.support.command import write
from tests.support.sizes import tries

RULES = {
    "plurality-veto": [],
    "fractional": [],
    "k-round": ["--rounds", "50%", "--seed", "7"],
    "random-dictatorship": ["--seed", "7"],
    "committee": ["--seats", "3"],
    "chain": [],
    "serial": [],
    "simultaneous": [],
}


class Election(NamedTuple):
    names: list
    ballots: list

    @property
    def counted(self):
        return [number for number, ballot in enumerate(self.ballots, 1) if ballot]

    def place(self, number, name):
        """Lower is better, and all the unranked are equal."""
        ballot = self.ballots[number - 1]
        return next((i for i, rank in enumerate(ballot) if name in rank), len(self.names))

    def file(self, name="votes.yaml", counts=None):
        ballots = self.ballots
        if counts:
            ballots = [{"ranking": b, "count": n} for b, n in zip(ballots, counts, strict=True)]
        return write(name, json.dumps({"candidates": self.names, "ballots": ballots}))


def random_ballot(rng, names, complete):
    ranks = [[name] for name in rng.sample(names, len(names))]
    if complete:
        return ranks
    if rng.random() < 0.5:
        del ranks[rng.randint(1, len(ranks)) :]
    while len(ranks) > 1 and rng.random() < 0.25:
        at = rng.randrange(len(ranks) - 1)
        ranks[at : at + 2] = [sorted(ranks[at] + ranks[at + 1])]
    if len(ranks) > 1 and len(ranks[-1]) > 1 and sum(map(len, ranks)) == len(names):
        ranks.pop()  # which means the same
    return ranks


def elections(seed, how_many, *, voters=9, candidates=5, least=1, complete=False):
    """Yields each election with the generator, for the test's own random choices."""
    rng = random.Random(seed)
    for _ in range(tries(how_many)):
        names = list("ABCDEFGH"[: rng.randint(least, candidates)])
        ballots = [random_ballot(rng, names, complete) for _ in range(rng.randint(1, voters))]
        if not complete and rng.random() < 0.25:
            ballots.insert(rng.randint(0, len(ballots)), [])
        yield Election(names, ballots), rng


def any_ties(rng, election, weights=None):
    """Flags for a tie rule, and its list of the candidates (None for share)."""
    kind = rng.randrange(4)
    if kind == 0:
        listed = rng.sample(election.names, len(election.names))
        return ["--tie-order", ",".join(listed)], listed
    if kind == 1:
        firsts = Counter()
        for ballot, weight in zip(election.ballots, weights or repeat(1), strict=False):
            firsts[tuple(ballot[0] if ballot else ())] += Fraction(weight)
        return ["--ties", "fewest"], sorted(election.names, key=lambda c: -firsts[(c,)])
    return [], None
