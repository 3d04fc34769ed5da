"""Who wins Plurality Veto in other voter orders, and each candidate's chance in a random one."""

import random
from collections.abc import Sequence
from contextlib import suppress
from math import sqrt

from plurality_veto_cli import progress
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.rules.standing import Standing
from plurality_veto_cli.rules.ties import Ties
from plurality_veto_cli.rules.vetoes import first_choices, run


class _Decided(Exception):
    pass


class _UntilOneIsLeft(Standing):
    def eliminate(self, candidate: int, round_: int) -> None:
        super().eliminate(candidate, round_)
        if len(self.candidates) == 1:
            raise _Decided


def winner_in(profile: Profile, ties: Ties, scores: Sequence[int], order: Sequence[int]) -> int:
    standing = _UntilOneIsLeft(profile, profile.candidates, scores)
    with suppress(_Decided):
        run(standing, order, ties.settle(order))
    return min(standing.candidates, default=0)


def default_samples(profile: Profile) -> int:
    """As many as keep a count of any size to seconds, and the same on every machine."""
    samples = 2_000_000 // (profile.counted + 2 * len(profile.rankings) + 50)
    return max(100, min(10_000, samples // 50 * 50))


def margin(samples: int) -> float:
    """No share is further than this from the true chance, 19 times in 20."""
    return 0.98 / sqrt(samples)


def wins(profile: Profile, ties: Ties, samples: int, seed: str) -> Sequence[int]:
    """How many of the sampled orders each candidate wins."""
    scores = first_choices(profile, ties)[1]
    order, shuffler = list(profile.counted_ballots), random.Random(seed.encode(errors="replace"))
    won = [0] * len(scores)
    ties.remember_lots()
    for _ in progress.track("Sampling orders", range(samples)):
        shuffler.shuffle(order)
        won[winner_in(profile, ties, scores, order)] += 1
    return won
