"""`generate`: random elections under each model."""

import tracemalloc
from collections import Counter

import pytest

from tests.support.command import answer, refused, run, understood


def ballots(*flags):
    return Counter(run("generate", *flags).stdout.splitlines()[1:])


@pytest.mark.parametrize("model", ["impartial", "mallows", "spatial"])
def test_a_seed_fixes_the_election_in_every_format(model):
    flags = ["generate", "--model", model, "--ballots", 50, "--short", 0.5, "--seed"]
    assert run(*flags, "a").stdout == run(*flags, "a").stdout != run(*flags, "b").stdout
    for ending in ("csv", "blt", "yaml"):
        run(*flags, "a", "-o", f"v.{ending}")
        assert answer("inspect", f"v.{ending}")["inputs"][0]["format"] == ending.upper()
    assert understood("v.csv") == understood("v.blt") == understood("v.yaml")
    assert len(understood("v.csv")) == 50


def test_impartial_rankings_are_equally_likely():
    counts = ballots("-n", 6000, "-m", 3)
    assert list(counts.values()) == [pytest.approx(1000, abs=110)] * 6


def test_mallows_halves_the_chance_for_each_swapped_pair():
    counts = ballots("-n", 10_500, "-m", 3, "--model", "mallows", "--phi", 0.5)
    for ranking, swaps in {"c1,c2,c3": 0, "c2,c1,c3": 1, "c3,c1,c2": 2, "c3,c2,c1": 3}.items():
        assert counts[ranking] == pytest.approx(4000 / 2**swaps, abs=160)


def test_on_a_line_only_the_two_ends_come_last():
    counts = ballots("-n", 2000, "-m", 6, "--model", "spatial", "--dimensions", 1)
    assert len({ranking.split(",")[-1] for ranking in counts}) <= 2 < len(counts)


def test_the_share_of_short_ballots_is_the_one_asked_for():
    counts = ballots("-n", 4000, "--short", 0.25)
    short = sum(n for ranking, n in counts.items() if ranking.endswith(","))
    assert short == pytest.approx(1000, abs=100)


def test_memory_does_not_grow_with_the_ballots():
    peaks = []
    for size in (4_000, 4_000, 24_000):
        tracemalloc.start()
        run("generate", "-n", size, "-m", 10, "-o", "v.csv")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.2 * peaks[1]


def test_another_models_flag_is_refused():
    assert "--model mallows" in refused("generate", "--phi", 0.2)
