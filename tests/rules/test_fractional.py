"""Fractional Veto, with any weights and scores."""

from collections import Counter
from fractions import Fraction

import pytest

from plurality_veto_cli import read, tabulate
from tests.support import reference
from tests.support.command import PAPER, SAMPLES, count, refused, trace, verified, write
from tests.support.elections import any_ties, elections

FRACTIONAL = ("--rule", "fractional")


def test_on_complete_ballots_it_is_plurality_veto_in_at_most_n_plus_m_steps():
    for election, rng in elections(7, 150, complete=True):
        file = election.file(counts=[rng.randint(1, 9) for _ in election.ballots])
        order = rng.choice([[], ["--order", "reverse"]])
        result = verified(file, *FRACTIONAL, *order)
        assert result["winners"] == count(file, *order)["winners"]
        assert result["guarantee"] == {"assumed_pairs": 0, "distortion_at_most": "3"}
        steps = int(trace(file, *FRACTIONAL, *order)[-1]["round"])
        assert steps <= len(election.ballots) + len(election.names)


def test_any_weights_and_scores_give_a_fractional_perfect_matching():
    for election, rng in elections(8, 200):
        weights = [rng.choice(["1", "2", "0.5", "1.25", "1/3"]) for _ in election.ballots]
        total = sum(Fraction(weights[number - 1]) for number in election.counted)
        flags, listed = any_ties(rng, election, weights)
        scores = reference.split_scores(election, weights, listed)
        if own_scores := rng.random() < 0.5:
            points = {name: rng.randint(name == "A", 3) for name in election.names}
            flags += ["--scores", ",".join(f"{name}={n}" for name, n in points.items())]
            scores = {name: total * n / sum(points.values()) for name, n in points.items()}
        result = verified(election.file(counts=weights), *FRACTIONAL, *flags)
        assert (result["guarantee"] is None) == own_scores
        assert result.get("tie", False) == (len(result["winners"]) > 1)

        given, taken = Counter(), Counter()
        for row, name, amount in result["matching"]:
            given[row] += Fraction(amount)
            taken[name] += Fraction(amount)
            for winner in result["winners"]:
                assert election.place(row, winner) <= election.place(row, name)
        assert given == {number: Fraction(weights[number - 1]) for number in election.counted}
        assert taken == Counter(scores)


@pytest.mark.parametrize(
    ("scores", "shares"),
    [("borda", {"A": "7/6", "B": "2/3", "C": "1/6"}), ("uniform", dict.fromkeys("ABC", "2/3"))],
)
def test_each_named_scoring_gives_the_shares_worked_out_by_hand(scores, shares):
    # Borda: A has 2 + 1.5, B has 0.5 + 1.5 and C has 0.5 + 0, of 6.
    file = write("v.yaml", "candidates: [A, B, C]\nballots:\n- A\n- A = B\n")
    taken = Counter()
    for _, name, amount in verified(file, *FRACTIONAL, "--scores", scores)["matching"]:
        taken[name] += Fraction(amount)
    assert {name: str(amount) for name, amount in taken.items()} == shares


def test_shareholdings_are_counted_as_exact_weights():
    result = verified(SAMPLES / "shareholders.csv", *FRACTIONAL)
    assert result["first_choices"] == {"Expand": "81/2", "Hold": 20, "Sell": "79/2"}
    assert result["matching"][:2] == [[1, "Sell", "79/2"], [1, "Hold", "1"]]
    assert result["winners"] == ["Hold"]


@pytest.mark.parametrize(
    ("scores", "words"),
    [
        ("c9=1", '"c9"'),
        ("c1=-1", '"-1" is not a score'),
        ("c1=0", "0"),
        ("c1=1,c1=2", "two scores"),
        ("median", "give plurality, uniform, borda"),
        ("c1=1/0", '"1/0" is not a score'),
    ],
)
def test_bad_scores_are_refused(scores, words):
    message = refused("tabulate", PAPER, *FRACTIONAL, "--scores", scores)
    assert "--scores" in message and words in message


def test_a_name_with_an_equals_sign_can_have_a_score():
    file = write("v.yaml", '- ["E=mc2", Ash]\n- [Ash, "E=mc2"]\n')
    assert verified(file, *FRACTIONAL, "--scores", "E=mc2=1")["winners"] == ["E=mc2"]


@pytest.mark.parametrize("rule", ["fractional", "simultaneous"])
def test_the_summed_matching_gives_out_every_weight_and_cancels_every_score(rule):
    for election, rng in elections(9, 40):
        weights = [rng.choice(["1", "2", "0.5", "1/3"]) for _ in election.ballots]
        result = tabulate(read(election.file(counts=weights)), rule)
        given, taken = Counter(), Counter()
        for (first, cancelled), amount in result.pairs.items():
            given[result.labels[first]] += amount
            taken[result.labels[cancelled]] += amount
        assert given == taken == Counter(reference.split_scores(election, weights, None))
