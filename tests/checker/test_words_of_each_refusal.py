"""A forgery for each check, with the words in which that check alone refuses it."""

import pytest

from tests.support.command import PAPER, count, write
from tests.support.forgeries import problem

SHORT = "count,Rank 1,Rank 2\n1,Ash,\n1,,\n1,Birch,Ash\n2,Cedar,\n1,Ash,Birch\n"

FRACTIONAL = [[1, "c4", "1"], [2, "c2", "1"], [3, "c1", "1"], [4, "c1", "1"]]


def listed(*order, **more):
    return {"options": {"order": "listed", "order_list": list(order), **more}}


@pytest.mark.parametrize(
    ("flags", "forged", "words"),
    [
        ("", {"format": "1"}, 'format: the result has "1"'),
        ("", {"rule": "borda"}, 'there is no rule "borda"'),
        ("", {"rule": 7}, "rule: 7 cannot stand here"),
        ("", {"inputs": []}, "the result is for 0 files, not 1"),
        ("", {"reading": []}, "it needs a plan for each input"),
        ("", {"stamp": 1}, "stamp: this count has no such field"),
        ("", {"options": {"seats": 1}}, "options.seats: this count has no such field"),
        ("", {"options": {"withdraw": ["c9"]}}, "the ballots cannot be counted as recorded"),
        ("", {"options": {"ties": "coin"}}, 'there is no tie rule "coin"'),
        ("", {"options": {"order": "best"}}, 'there is no order "best"'),
        ("", {"options": {"ties": "order", "tie_order": ["c1"] * 4}}, "every candidate once"),
        (
            "--tie-order c1,c2,c3,c4",
            {"options": {"tie_order": ["c1", "c2", "c3", "c4", "c5"]}},
            "every candidate once",
        ),
        ("", {"options": {"order": "random", "seed": "\ud800"}}, "seed: this is not text"),
        ("", listed(1, 2, 3), "it must hold 4 counted ballots, once each"),
        ("", listed(1, 2, 3, 3), "it must hold 4 counted ballots, once each"),
        ("", listed(1, 2, 3, 4, vetoes=[None]), "a name or null for each turn"),
        ("", listed(1, 2, 3, 4, vetoes=[4, None, None, None]), "a name or null for each turn"),
        ("", listed(1, 2, 3, 4, vetoes=["c9", None, None, None]), '"c9" is not a candidate'),
        (
            "",
            # The matching is the one that this veto gives, and it proves the winner.
            listed(1, 2, 3, 4, vetoes=["c2", "c4", None, None]) | {"matching": [3, 4, 1, 2]},
            "c2 is not a last choice of ballot 1",
        ),
        ("", {"matching": [4, 3, 1, 2, None]}, "it has 5 entries, not 4"),
        ("", {"matching": [4, 3, 1, 5]}, "ballot 4: 5 is no counted ballot"),
        ("", {"matching": [4, 3, 1, 0]}, "ballot 4: 0 is no counted ballot"),
        ("", {"matching": [4, 3, True, 2]}, "ballot 3: true is no counted ballot"),
        ("", {"matching": [4, 3, 1, 1]}, "ballot 4: ballot 1 is cancelled twice"),
        ("", {"matching": [4, 3, 1, None]}, "it has 3 pairs, and there should be 4"),
        ("", {"matching": [1, 2, 3, 4]}, "paired with 3, but it ranks c2 above c1"),
        ("", {"matching": [4, 3, 2, 1]}, "the earliest vote left for c1 is ballot 1"),
        ("", {"matching": [3, 4, 1, 2]}, "a vote for c2, but in round 1 it must veto c4"),
        ("", {"winners": ["Oak"]}, "which names no candidate"),
        ("", {"winners": ["c1", "c1"]}, 'the ballots give ["c1"]'),
        ("--rule chain", {"options": {"start": 5}}, "start: this is not a counted ballot"),
        ("--rule chain", {"matching": [4, 3, 2, 1], "winners": ["c1"]}, "misses some ballots"),
        ("--rule k-round --rounds 1", {"options": {"rounds": 4}}, "from 0 to below the ballots"),
        ("--rule k-round --rounds 1", {"options": {"rounds": -1}}, "from 0 to below the ballots"),
        (
            "--rule k-round --rounds 1",
            {"matching": [None, 3, None, None]},
            "ballot 1: it has a turn",
        ),
        ("--rule k-round --rounds 1", {"matching": [4, 3, None, None]}, "there should be 1"),
        ("--rule k-round --rounds 1", {"matching": [1, None, None, None]}, "ranks c1 above c4"),
        ("--rule k-round --rounds 1", {"matching": [3, None, None, None]}, "it ranks c2 above c4"),
        ("--rule k-round --rounds 1 --seed 1", {"options": {"draw": 1}}, "options.draw: the"),
        ("--rule k-round --rounds 1 --flow c1", {"options": {"flow": "x"}}, "not a candidate"),
        ("--rule committee --seats 2", {"options": {"q": 1}}, "this q is not allowed"),
        ("--rule committee --seats 2", {"options": {"q": 3}}, "this q is not allowed"),
        ("--rule committee --seats 2", {"options": {"seats": 5, "q": 3}}, "q is not allowed"),
        ("--rule committee --seats 2", {"winners": ["c1"]}, "no voter's top set"),
        ("--rule committee --seats 2", {"matching": [1, 2, 3, 4]}, "to the committee"),
        ("--rule simultaneous", {"options": {"ties": "lot", "seed": "1"}}, "draws no lots"),
        ("--rule simultaneous", {"options": {"scores": "fair"}}, "these are not scores"),
        (
            "--rule simultaneous --scores c1=1",
            {"options": {"scores": {"c1": "2/2", "c2": "0", "c3": "0", "c4": "0"}}},
            'options.scores.c1: the result has "2/2"',
        ),
        (
            "--rule simultaneous --scores c1=1",
            {"options": {"scores": dict.fromkeys(["c1", "c2", "c3", "c4"], "0")}},
            "they are all 0",
        ),
        *(
            (
                "--rule fractional",
                {"matching": [first, *FRACTIONAL[1:]]},
                "matching[0]: this is not",
            )
            for first in (
                [0, "c4", "1"],
                [5, "c4", "1"],
                [1, "c9", "1"],
                [1, "c4", "2/2"],
                [1, 1, 1],
            )
        ),
        (
            "--rule fractional",
            {"matching": [[2, "c4", "1"], *FRACTIONAL[1:]]},
            "do not add up to its weight",
        ),
        (
            "--rule fractional",
            {"matching": [[1, "c3", "1"], *FRACTIONAL[1:]]},
            "do not add up to his score",
        ),
        (
            "--rule fractional",
            {"matching": [[1, "c2", "1"], [2, "c4", "1"], *FRACTIONAL[2:]]},
            "row 1 must take equal amounts from c4",
        ),
        (
            "--rule fractional",
            {"matching": [[1, "c4", "1/2"], [1, "c4", "1/2"], *FRACTIONAL[1:]]},
            "a step ends only when a weight or a score is spent",
        ),
        (
            "--rule fractional",
            listed(1, 2, 3, 4, vetoes=["c2", "c4", None, None])
            | {"matching": [[1, "c2", "1"], [2, "c4", "1"], *FRACTIONAL[2:]]},
            "c2 is not a last choice of ballot 1",
        ),
    ],
)
def test_each_false_claim_about_the_papers_example_is_refused_in_its_own_words(
    flags, forged, words
):
    assert words in problem(count(PAPER, *flags.split()), PAPER, forged)


@pytest.mark.parametrize(
    ("forged", "words"),
    [
        ({"matching": [4, 3, 5, 1, 6, None]}, "ballot 2: it is set aside, so it cancels nothing"),
        ({"matching": [2, None, 4, 1, 3, 5]}, "ballot 1: 2 is no counted ballot"),
        (listed(1, 2, 3, 4, 5), "it must hold 5 counted ballots"),
        ({"options": {"withdraw": ["Ash", "Birch", "Cedar"]}}, "cannot be counted as recorded"),
    ],
)
def test_each_false_claim_about_short_and_blank_ballots_is_refused_in_its_own_words(forged, words):
    assert words in problem(count(write("v.csv", SHORT)), "v.csv", forged)


def test_discarded_marks_cannot_be_played_down():
    result = count(write("v.csv", "Rank 1,Rank 2\nAsh,Ash\nAsh,Birch\nBirch,Ash\n"))
    assert "marks_discarded: the result has 0" in problem(result, "v.csv", {"marks_discarded": 0})
