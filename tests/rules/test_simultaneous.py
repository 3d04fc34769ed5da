"""Simultaneous Veto, against a plain count."""

from fractions import Fraction

import pytest

from tests.support import reference
from tests.support.command import run, said, verified, write
from tests.support.elections import Election, any_ties, elections

SIMULTANEOUS = ("--rule", "simultaneous")


def test_simultaneous_equals_a_plain_count():
    for election, rng in elections(17, 300, candidates=6):
        weights = [rng.choice(["1", "1", "3", "0.5", "2/7"]) for _ in election.ballots]
        ties, listed = any_ties(rng, election, weights)
        result = verified(election.file(counts=weights), *SIMULTANEOUS, *ties)
        durations = [Fraction(stage["duration"]) for stage in result["matching"]]
        found = result["winners"], durations, Fraction(result["guarantee"]["assumed_pairs"])
        assert found == reference.simultaneous(election, weights, listed)
        assert sum(durations) == 1


@pytest.mark.parametrize("scores", ["plurality", "borda", "uniform"])
def test_simultaneous_is_unchanged_by_shuffling(scores):
    for election, rng in elections(18, 60):
        shuffled = Election(election.names, rng.sample(election.ballots, len(election.ballots)))
        one, other = (
            verified(e.file(), *SIMULTANEOUS, "--scores", scores) for e in (election, shuffled)
        )
        assert one | {"inputs": 0} == other | {"inputs": 0}


def test_simultaneous_costs_no_more_for_a_trillion_ballots():
    file = write("v.csv", "count,Rank 1,Rank 2\n600000000000,Ash,Oak\n400000000000,Oak,Ash\n")
    result = verified(file, *SIMULTANEOUS)
    assert (result["winners"], result["ballots"]["counted"]) == (["Ash"], 10**12)


@pytest.mark.parametrize("rule", ["serial", "simultaneous"])
def test_a_tie_is_reported_as_a_tie(rule):
    file = write("v.csv", "Rank 1,Rank 2\nAsh,Oak\nOak,Ash\n")
    assert said("tabulate", file, "--rule", rule).startswith("Tied winners: Ash and Oak")
    assert run("tabulate", file, "--rule", rule, "--format", "winner").stdout == "Ash\nOak\n"
