"""The lotteries: k-round Plurality Veto and random dictatorship."""

from fractions import Fraction
from hashlib import sha256

import pytest

from tests.support import reference
from tests.support.command import PAPER, count, refused, verified
from tests.support.elections import any_ties, elections

K_ROUND = ("--rule", "k-round", "--rounds")


def test_one_round_on_the_papers_example_gives_its_chances():
    result = verified(PAPER, *K_ROUND, "1")
    assert result["probabilities"] == {"c1": "2/3", "c2": "1/3", "c3": "0", "c4": "0"}
    assert (result["winners"], result["matching"]) == ([], [4, None, None, None])


def test_the_chances_and_the_draw_equal_a_plain_count():
    for election, rng in elections(9, 150):
        n = len(election.counted)
        k, (ties, listed) = rng.randrange(n), any_ties(rng, election)
        result = verified(election.file(), *K_ROUND, k, "--seed", "dice", *ties)
        _, matching, votes, _ = reference.vetoes(election, election.counted[:k], listed)
        tickets = [name for name in election.names for _ in votes[name]]
        assert result["matching"] == matching
        assert result["probabilities"] == {c: str(Fraction(len(votes[c]), n - k)) for c in votes}
        assert result["winners"] == [tickets[int(sha256(b"dice,draw").hexdigest(), 16) % (n - k)]]


def test_all_rounds_but_one_give_the_plurality_veto_winner():
    for election, _ in elections(10, 100):
        file = election.file()
        (winner,) = count(file)["winners"]
        assert count(file, *K_ROUND, len(election.counted) - 1)["probabilities"][winner] == "1"


def test_random_dictatorship_has_the_sharper_bound():
    result = verified(PAPER, "--rule", "random-dictatorship")
    assert result["probabilities"] == {"c1": "1/2", "c2": "1/4", "c3": "0", "c4": "1/4"}
    assert result["guarantee"]["distortion_at_most"] == "5/2"


def test_a_seed_that_the_user_did_not_give_draws_nobody():
    assert verified(PAPER, *K_ROUND, "1", "--order", "random")["winners"] == []


def test_a_share_is_rounded_down():
    assert count(PAPER, *K_ROUND, "74%")["options"]["rounds"] == 2


@pytest.mark.parametrize("rounds", ["4", "-1", "100%", "half", "1.5"])
def test_rounds_out_of_range_are_refused(rounds):
    assert "give 0 to 3" in refused("tabulate", PAPER, *K_ROUND, rounds)
