"""Who wins Plurality Veto in other voter orders, and each candidate's chance in a random one."""

from collections.abc import Iterable, Sequence
from math import sqrt

from plurality_veto_cli import limits, progress
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.rules.engine.algorithm_1 import veto_in_turn
from plurality_veto_cli.rules.engine.order import arrange_by_turn
from plurality_veto_cli.rules.engine.standing import Standing
from plurality_veto_cli.rules.engine.ties import TieRule, VetoTieBreaker, pick_in_rotation
from plurality_veto_cli.rules.engine.vetoes import eliminate_those_at_zero


def _count_until_one_stands(
    profile: Profile, scores: Sequence[int], rankings: Iterable[int], settle: VetoTieBreaker
) -> int:
    """Return who is left standing when ballots with these ranking ids veto in turn."""
    standing = eliminate_those_at_zero(Standing(profile, profile.candidates, scores))
    if len(standing.candidates) > 1:
        veto_in_turn(rankings, standing, settle, until_one=True)
    return min(standing.candidates)


def find_winner_in_order(
    profile: Profile, ties: TieRule, scores: Sequence[int], order: Sequence[int]
) -> int:
    """Return who wins Plurality Veto from these scores, if the ballots go in this order."""
    return _count_until_one_stands(
        profile, scores, arrange_by_turn(profile.ballots, order), ties.make_tie_breaker(order)
    )


def default_samples(profile: Profile) -> int:
    """Return how many random orders to try: as many as take seconds, the same on any machine."""
    work = profile.counted + 2 * len(profile.rankings) + 50
    if (size := len(profile.candidates)) > limits.LARGE_FIELD:
        work += size * size // 10  # each time one goes out, the ties are worked out anew
    fewest = max(limits.FEWEST_SAMPLED_ORDERS, min(100, 4_000_000 // work // 10 * 10))
    return max(fewest, min(limits.MOST_SAMPLED_ORDERS, 2_000_000 // work // 50 * 50))


def margin_of_error(samples: int) -> float:
    """Return how far a sampled share can be from the true chance, 19 times in 20."""
    return 0.98 / sqrt(samples)


def count_sampled_wins(
    profile: Profile, ties: TieRule, scores: Sequence[int], samples: int, seed: str
) -> list[int]:
    """Return how many of `samples` random orders each candidate wins.

    Under `--ties lot`, the lots must already be drawn in `profile`, so that it has no ties.
    """
    import random

    rankings = [profile.ballots[ballot] for ballot in profile.counted_ballots]
    shuffler = random.Random(seed.encode(errors="replace"))
    settle = pick_in_rotation if ties.by_lot else ties.make_tie_breaker(())
    wins = [0] * len(scores)
    for _ in progress.track("Sampling orders", range(samples)):
        shuffler.shuffle(rankings)
        wins[_count_until_one_stands(profile, scores, rankings, settle)] += 1
    return wins
