"""The committee rule, against a plain count and the paper's bound."""

import random
from fractions import Fraction
from itertools import combinations
from math import dist

import pytest

from tests.support import reference
from tests.support.command import PAPER, SAMPLES, count, refused, run, said, verified, write
from tests.support.elections import Election, any_ties, elections

COMMITTEE = ("--rule", "committee", "--seats")


def test_it_equals_a_plain_count():
    for election, rng in elections(11, 300, candidates=6):
        seats = rng.randint(1, len(election.names))
        q, (ties, listed) = rng.randint(seats // 2 + 1, seats), any_ties(rng, election)
        flags, order = reference.any_order(rng, election.counted)
        result = verified(election.file(), *COMMITTEE, seats, "--q", q, *ties, *flags)
        expected = reference.committee(election, seats, q, order, listed)
        assert (result["winners"], result["matching"]) == expected


def test_one_seat_is_plurality_veto():
    for election, rng in elections(12, 150):
        flags = [election.file(), *any_ties(rng, election)[0]]
        one_seat, plain = count(*flags, *COMMITTEE, 1), count(*flags)
        for field in ("winners", "matching", "guarantee"):
            assert one_seat[field] == plain[field]


def q_cost(members, q, voters, places):
    return sum(sorted(dist(voter, places[c]) for c in members)[q - 1] for voter in voters)


@pytest.mark.parametrize("short", [False, True])
def test_in_the_plane_the_q_cost_is_within_the_bound_of_the_best_committee(short):
    rng, names = random.Random(13), list("ABCDEF")
    for _ in range(150):
        places = {name: (rng.random(), rng.random()) for name in names}
        voters = [(rng.random(), rng.random()) for _ in range(rng.randint(1, 9))]
        ballots = [sorted(names, key=lambda c, v=v: dist(v, places[c])) for v in voters]
        ballots = [[[c] for c in b[: rng.randint(1, 6) if short else 6]] for b in ballots]
        seats = rng.randint(1, 4)
        q = rng.randint(seats // 2 + 1, seats)
        result = count(Election(names, ballots).file(), *COMMITTEE, seats, "--q", q)
        bound = result["guarantee"]["distortion_at_most"]
        assert short or bound == "3"
        if bound is not None:
            best = min(q_cost(members, q, voters, places) for members in combinations(names, seats))
            assert q_cost(result["winners"], q, voters, places) <= Fraction(bound) * best


def test_q_up_to_half_is_refused_with_the_papers_reason():
    assert "no rule has constant distortion" in refused("tabulate", PAPER, *COMMITTEE, 2, "--q", 1)


@pytest.mark.parametrize("flags", ["", "--seats 0", "--seats 5", "--seats 2 --q 3"])
def test_impossible_sizes_are_refused(flags):
    assert "--" in refused("tabulate", PAPER, "--rule", "committee", *flags.split())


def test_it_says_that_it_is_not_proportional():
    assert "central committee. It is not proportional" in said("tabulate", PAPER, *COMMITTEE, 2)


def test_a_files_seats_size_the_committee_and_other_rules_note_them():
    file = write("v.blt", '3 2\n2 1 2 0\n1 3 2 0\n0\n"A"\n"B"\n"C"\n"Ward"\n')
    warning = "The file names 2 seats, and this count elects one"
    assert warning in said("tabulate", file)
    assert warning in run("tabulate", file, "--format", "winner").stderr
    assert count(file, "--rule", "committee")["winners"] == ["A", "B"]


def test_only_a_committee_of_one_has_the_bound_for_peers():
    flags = [SAMPLES / "peers.csv", "--peers", "--rule", "committee", "--seats"]
    bounds = [verified(*flags, seats)["guarantee"]["distortion_at_most"] for seats in (1, 2)]
    assert bounds == ["2", "3"]
