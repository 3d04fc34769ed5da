"""How much paper an audit will take, by seeded simulation.

A *slip* is a wrong ballot: it has one wrong mark, at a rank chosen at random. An audit that ends in
a hand count reads every ballot.
"""

import random
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, cycle
from math import ceil, floor, inf, lgamma, log

from plurality_veto_cli.analysis.margin import CountMargin, Margin
from plurality_veto_cli.audit.methods import ContestTests
from plurality_veto_cli.audit.risk import BET_DIVISOR, RiskTest
from plurality_veto_cli.documents.paper_marks import PaperRanking
from plurality_veto_cli.model.profile import Profile, Ranking
from plurality_veto_cli.options.audit import USUAL_RISK_LIMIT
from plurality_veto_cli.text.numerals import Amount

SHARES_WRONG = (0, 0.005, 0.01)
_RUNS, _SLIPS = 200, 100
"""Simulated audits, and the wrong ballots that they choose among: enough to plan by, and quick."""
_MOST_RIVALS = 3
"""Only so many rivals are followed. One who is further behind hardly ever decides the sample."""

Slip = tuple[int, Sequence[float]]
"""The draw that finds a wrong ballot, and what that costs each test."""


def estimate_sample_sizes(
    margin: Margin,
    method: str,
    limit: float = USUAL_RISK_LIMIT,
    runs: int = _RUNS,
    slips: int = _SLIPS,
) -> dict[float, int]:
    """Return the mean number of ballots read, for each share of them that is wrong."""
    counts = list(map(_with_the_closest_rivals, margin.counts))
    tests = ContestTests(replace(margin, counts=counts), method)
    size, rooms, rng = margin.profile.read, list(map(float, tests.rooms)), random.Random(0)
    if min(rooms) <= 0:
        return dict.fromkeys(SHARES_WRONG, size)
    pool = [_cost_of_a_slip(margin.profile, tests, rng) for _ in range(slips)]
    samples = {}
    for share in SHARES_WRONG:
        if share:
            read = (
                simulate_sample_size(size, rooms, _generate_slips(share, pool, rng), limit)
                for _ in range(runs)
            )
            samples[share] = round(sum(read) / runs)
        else:
            samples[share] = RiskTest(size, min(tests.rooms)).draws_to_reach(limit, {})
    return samples


def project_sample_size(
    size: int,
    rooms: Sequence[Amount],
    costs: Mapping[int, Sequence[Amount]],
    examined: int,
    limit: float,
) -> int:
    """Return the whole sample if the errors seen so far come again, evenly spaced at their rate.

    `costs` has the draws that differed among those `examined`. It is not empty.
    """
    seen = [(draw, list(map(float, costs[draw]))) for draw in sorted(costs)]
    gap = examined / len(seen)
    to_come = (
        (examined + ceil((number + 0.5) * gap), cost)
        for number, (_, cost) in enumerate(cycle(seen))
    )
    return simulate_sample_size(size, list(map(float, rooms)), chain(seen, to_come), limit)


def _with_the_closest_rivals(margin: CountMargin) -> CountMargin:
    """Return a count's margin with only the proofs that have the least slack."""
    closest = sorted(margin.proofs.items(), key=lambda item: item[1].slack)[:_MOST_RIVALS]
    return replace(margin, proofs=dict(closest))


def _with_one_wrong_mark(ranking: Ranking, candidates: int, rng: random.Random) -> Ranking:
    """Return a ranking with another candidate at one rank, chosen at random.

    If that repeats a name, the higher of the two holds.
    """
    rank = rng.randrange(len(ranking) or 1)
    right = ranking[rank][0] if ranking else None
    wrong = rng.choice([c for c in range(candidates) if c != right])
    tiers, seen = [], set[int]()
    for tier in (*ranking[:rank], (wrong,), *ranking[rank + 1 :]):
        if new := tuple(c for c in tier if c not in seen):
            tiers.append(new)
            seen.update(new)
    return tuple(tiers)


def _cost_of_a_slip(profile: Profile, tests: ContestTests, rng: random.Random) -> list[float]:
    """Return what a random ballot costs each test, if its paper has one wrong mark."""
    ballot = rng.randrange(profile.read)
    recorded = profile.rankings[profile.ballots[ballot]]
    paper = PaperRanking(_with_one_wrong_mark(recorded, len(profile.candidates), rng))
    return list(map(float, tests.costs(ballot, recorded, paper) or [0] * len(tests.rooms)))


def _generate_slips(
    share: float, pool: Sequence[Sequence[float]], rng: random.Random
) -> Iterator[Slip]:
    """Yield slips without end, each with costs from the `pool`, if this share of draws is wrong.

    Each draw is wrong with the same chance, so the gaps between them are geometric.
    """
    draw = 0
    while True:
        draw += 1 + int(log(1 - rng.random()) / log(1 - share))
        yield draw, rng.choice(pool)


def simulate_sample_size(
    size: int, rooms: Sequence[float], slips: Iterator[Slip], limit: float = USUAL_RISK_LIMIT
) -> int:
    """Return how many of `size` ballots an audit reads, if it meets these slips.

    This is what `RiskTest` gives, but a whole run of agreeing ballots is taken at once. Draw by
    draw, audits that end in hand counts would keep `margin` busy for minutes.
    """
    log_goal, rooms_left, drawn, last_needed = -log(limit), list(rooms), 0, 0
    log_wealth = dict.fromkeys(range(len(rooms)), 0.0)  # for each test still open
    for draw, costs in slips:
        agreeing, unread = min(draw - 1, size) - drawn, size - drawn
        for test in list(log_wealth):
            gain = _log_gain(rooms_left[test], unread, agreeing)
            if log_wealth[test] + gain >= log_goal:
                gain_needed = log_goal - log_wealth.pop(test)
                needed = _draws_needed(rooms_left[test], unread, agreeing, gain_needed)
                last_needed = max(last_needed, drawn + needed)
            else:
                p = rooms_left[test] / (unread - agreeing)
                factor = 1 / BET_DIVISOR + (1 - 1 / BET_DIVISOR) * (1 - costs[test]) / max(
                    1 - p, 1e-12
                )
                log_wealth[test] += gain + log(factor)
        if not log_wealth:
            return last_needed
        drawn = draw
        rooms_left = [room - cost for room, cost in zip(rooms_left, costs, strict=True)]
        if min(rooms_left) <= 0:
            break
    return size


def _log_gain(room: float, unread: int, agreeing: int) -> float:
    """Return the logarithm of what a run of agreeing ballots multiplies a test's wealth by.

    That is the product of (m − room/10) / (m − room), as m falls from `unread`.
    """
    rest = unread - agreeing
    if room > rest:
        return inf  # the risk is 0

    def log_product(less: float) -> float:
        return lgamma(unread + 1 - less) - lgamma(rest + 1 - less)

    return log_product(room / BET_DIVISOR) - log_product(room)


def _draws_needed(room: float, unread: int, most: int, gain: float) -> int:
    """Return the fewest agreeing ballots, up to `most`, that add `gain` to a test's log wealth."""
    most = min(most, floor(unread - room) + 1)
    return bisect_left(
        range(most + 1), gain, key=lambda agreeing: _log_gain(room, unread, agreeing)
    )
