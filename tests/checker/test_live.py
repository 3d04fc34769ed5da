"""The checker refuses each false claim about a live vote."""

import hashlib
import json
from pathlib import Path

import pytest

from plurality_veto_cli import verify
from tests.support.command import answer, write
from tests.support.forgeries import problem

LIVE = ["live", "--candidates", "Ash,Birch,Cedar", "--voters", "X,Y,Z", "--journal", "j"]


@pytest.mark.parametrize(
    "forged",
    [
        {"rule": "serial"},
        {"options": {"live": False}},
        {"options": {"order": "reverse"}},
        {"ballots": {"read": 4, "counted": 3, "set_aside": {}}},
        {"first_choices": {"Ash": 1, "Birch": 2, "Cedar": 0}},
        {"winners": ["Birch"]},
        {"matching": [2, 3, 1]},
        {"eliminations": []},
        {"guarantee": {"assumed_pairs": 0, "distortion_at_most": "2"}},
        {"bits": {"X": 1, "Y": 1, "Z": 1}},
    ],
)
def test_each_false_claim_of_a_live_vote_is_refused(forged):
    result = answer(*LIVE, stdin="Ash\nBirch\nAsh\nBirch\nAsh\nAsh\n")
    found = problem(result, "j", forged)
    assert found.startswith(next(iter(forged)))
    assert ": the result has " in found


def test_a_live_votes_seed_is_the_journals():
    result = answer(*LIVE, "--order", "random", "--seed", "1", stdin="Ash\n" * 6)
    assert 'options.seed: the result has "2"' in problem(result, "j", {"options": {"seed": "2"}})


def test_a_live_vote_has_one_journal():
    result = answer(*LIVE, stdin="Ash\n" * 6)
    twice = result | {"inputs": result["inputs"] * 2}
    assert "one journal" in verify(twice, "j", write("k", Path("j").read_bytes())).problem


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([0, 1, 2, 3, 4, 5], "does not hold a first choice and then a veto from every voter"),
        ([0, 2, 1, 3, 4, 5, 6], "a first choice out of turn"),
        ([0, 1, 2, 3, 5, 4, 6], "a veto out of turn"),
        ([0, 1, 2, 3, 4, 5, {"voter": "Z", "veto": "Birch"}], "Z vetoes Birch, who is out"),
    ],
)
def test_a_forged_journal_is_refused_though_its_hash_agrees(lines, words):
    result = answer(*LIVE, stdin="Ash\nBirch\nAsh\nBirch\nAsh\nAsh\n")
    kept = Path("j").read_text().splitlines()
    text = "".join((kept[n] if isinstance(n, int) else json.dumps(n)) + "\n" for n in lines)
    inputs = [{"name": write("j", text), "sha256": hashlib.sha256(text.encode()).hexdigest()}]
    assert words in problem(result, "j", {"inputs": inputs})
