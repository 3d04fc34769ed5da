"""Each candidate's chance of winning Plurality Veto under a random voter order, by sampling."""

import random
from collections.abc import Sequence
from math import sqrt

from plurality_veto_cli import progress
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.rules.standing import Standing
from plurality_veto_cli.rules.ties import Ties
from plurality_veto_cli.rules.vetoes import first_choices, run


def default_samples(profile: Profile) -> int:
    """As many as keep a council ward to a few seconds, and the same on every machine."""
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
    for _ in progress.track("Sampling orders", range(samples)):
        shuffler.shuffle(order)
        count = Standing(profile, profile.candidates, scores)
        run(count, order, ties.settle())
        won[count.vetoed[-1]] += 1
    return won
