"""`--peers`: elections in which the voters are the candidates."""

import random

import pytest

from tests.support.command import SAMPLES, answer, count, refused, said, verified, write
from tests.support.elections import RULES, Election

PEERS = SAMPLES / "peers.csv"


def test_two_or_more_peers_have_at_least_two_possible_winners():
    rng = random.Random(15)
    for _ in range(100):
        names = list("ABCDEF"[: rng.randint(2, 6)])
        ballots = [sorted(names, key=lambda c, me=me: (c != me, rng.random())) for me in names]
        file = Election(names, [[[c] for c in ballot] for ballot in ballots]).file()
        assert len(answer("winners", file, "--peers", "--samples", 1)["possible"]) >= 2


@pytest.mark.parametrize("rule", RULES)
def test_peers_work_with_every_rule(rule):
    result = verified(PEERS, "--peers", "--rule", rule, *RULES[rule])
    assert result["guarantee"]["distortion_at_most"] == ("3" if rule == "committee" else "2")


def test_the_trace_speaks_in_their_names():
    report = said("tabulate", PEERS, "--peers", "--rule", "chain", "--start", "Elm")
    assert "a chain from ballot 5 (Elm)" in report
    assert "1 5 (Elm) Alder" in report


def test_a_member_who_leaves_herself_out_is_put_first():
    file = write("v.csv", "voter,Rank 1,Rank 2\nAsh,Oak,Elm\nOak,Ash,Elm\nElm,Oak,Ash\n")
    assert count(file, "--peers")["first_choices"] == {"Ash": 1, "Elm": 1, "Oak": 1}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Ash,Oak,Ash\nOak,Oak,Ash\n", "line 2: with --peers each voter ranks herself first"),
        ("Ash,Ash,Oak\nAsh,Ash,Oak\n", "line 3: with --peers each member has one ballot"),
        ("Ash,Ash,Oak\n", 'no ballot from "Oak"'),
    ],
)
def test_ballots_that_are_not_of_peers_are_refused(rows, message):
    assert message in refused("tabulate", write("v.csv", "voter,Rank 1,Rank 2\n" + rows), "--peers")
