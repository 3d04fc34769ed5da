"""The risk limit, by seeded simulation and by adding up every possible sample."""

import random
from itertools import combinations
from math import comb

import pytest

from plurality_veto_cli.audit import risk
from tests.support.sizes import tries


def confirms(ballots, margin, limit, differing):
    test = risk.RiskTest(ballots, margin)
    test.draws_to_reach(limit, dict.fromkeys(differing, 1))
    return not test.has_failed


@pytest.mark.parametrize(("ballots", "margin"), [(200, 5), (500, 40), (1_000, 300)])
@pytest.mark.parametrize("limit", [0.05, 0.2])
def test_with_just_enough_records_wrong_it_confirms_within_the_limit(ballots, margin, limit):
    rng, runs = random.Random(ballots), tries(2_000)
    wrong = (set(rng.sample(range(1, ballots + 1), margin)) for _ in range(runs))
    share = sum(confirms(ballots, margin, limit, draws) for draws in wrong) / runs
    assert limit / 3 < share <= limit + 3 * (limit / runs) ** 0.5


@pytest.mark.parametrize("limit", [0.01, 0.05, 0.1, 0.5])
def test_the_exact_chance_is_within_the_limit(limit):
    for ballots, margin in [(30, 1), (40, 2), (24, 3), (16, 5), (12, 11)]:
        for wrong in (margin, margin + 1):
            every = combinations(range(1, ballots + 1), wrong)
            confirmed = sum(confirms(ballots, margin, limit, draws) for draws in every)
            assert confirmed / comb(ballots, wrong) <= limit


@pytest.mark.parametrize(("ballots", "margin"), [(4_853, 108), (80_000, 4_520), (10**6, 1_000)])
def test_with_none_wrong_the_sample_is_about_3_point_3_n_over_k(ballots, margin):
    sample = risk.RiskTest(ballots, margin).draws_to_reach(0.05, {})
    assert sample == pytest.approx(3.3 * ballots / margin, rel=0.04)


def test_the_risk_is_that_worked_out_by_hand():
    test = risk.RiskTest(100, 20)
    test.add(0)
    assert test.risk == pytest.approx(0.8 / 0.98)
    test.add(1)
    assert test.risk == pytest.approx(0.8 / 0.98)
    wealth = 0.98 / 0.8 / 10
    for drawn in range(2, 22):
        test.add(0)
        wealth *= (1 - 1.9 / (100 - drawn)) / (1 - 19 / (100 - drawn))
    assert test.risk == pytest.approx(1 / wealth)
