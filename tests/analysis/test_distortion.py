"""The exact worst-case distortion, against the linear program of the paper's appendix."""

import random
import sys
from fractions import Fraction

import pytest

from tests.support import appendix
from tests.support.command import PAPER, answer, count, refused, said, write
from tests.support.elections import RULES, Election, any_ties, elections, random_ballot
from tests.support.sizes import tries


def near(figure):
    return None if figure is None else pytest.approx(figure, abs=1e-6)


@pytest.mark.parametrize("seed", [25, 26, 27])
def test_it_equals_the_linear_program_of_the_appendix(seed):
    unbounded = 0
    for election, rng in elections(seed, 80, voters=5, candidates=4, least=2):
        k = rng.randrange(len(election.counted))
        found = answer("distortion", election.file(), "--rule", "k-round", "--rounds", k)
        for name, figure in found["distortion"].items():
            assert figure == near(appendix.distortion(election, {name: 1}))
            unbounded += figure is None
        lottery = {name: Fraction(p) for name, p in found["probabilities"].items()}
        assert found["lottery"] == near(appendix.distortion(election, lottery))
    assert unbounded >= tries(11)


def assert_within_the_bounds(file, flags):
    figures = answer("distortion", file, *flags[0])["distortion"]
    for rule in RULES.keys() - {"committee"}:
        ruled = [file, "--rule", rule, *RULES[rule], *flags[0], *flags[1]]
        result = count(*ruled)
        exact = [figures[name] for name in result["winners"]]
        if "probabilities" in result:
            exact = [answer("distortion", *ruled)["lottery"]]
        if (bound := result["guarantee"]["distortion_at_most"]) is not None:
            assert max(exact) <= Fraction(bound) + 1e-6, rule
    return figures


@pytest.mark.parametrize("seed", [28, 29])
def test_it_never_exceeds_the_bound_that_tabulate_prints(seed):
    for election, rng in elections(seed, 75, least=2):
        assert_within_the_bounds(election.file(), ([], any_ties(rng, election)[0]))


def test_among_peers_each_voter_stands_at_her_own_point():
    rng = random.Random(30)
    for _ in range(tries(40)):
        names, complete = list("ABCDE"[: rng.randint(2, 5)]), rng.random() < 0.5
        others = {me: [c for c in names if c != me] for me in names}
        ballots = [[[me], *random_ballot(rng, others[me], complete)] for me in names]
        for ballot in ballots:
            if len(ballot[-1]) > 1 and sum(map(len, ballot)) == len(names):
                ballot.pop()
        election = Election(names, ballots)
        for name, figure in assert_within_the_bounds(election.file(), (["--peers"], [])).items():
            assert figure == near(appendix.distortion(election, {name: 1}, peers=True))


def test_it_names_the_rival_and_explains_the_number():
    report = said("distortion", write("v.csv", "count,Rank 1,Rank 2\n3,Ash,Oak\n1,Oak,Ash\n"))
    # With p voters against and q for, the worst case of two candidates is 1 + 2p/q.
    assert "Ash 1.667 Oak Oak 7.000 Ash" in report
    assert "total distance" in report


def test_without_the_extra_it_names_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    assert "pip install '.[distortion]'" in refused("distortion", PAPER)
    assert "distortion" not in answer("compare", PAPER)
    assert answer("winners", PAPER, "--samples", 1)["possible"] == ["c1", "c2", "c4"]


def test_a_lotterys_flags_need_a_lottery():
    assert "--rule k-round" in refused("distortion", PAPER, "--rounds", 1)
