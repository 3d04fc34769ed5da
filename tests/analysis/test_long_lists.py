"""Hundreds of write-ins: the short cuts that rule them out change no answer."""

import itertools
import random

import highspy
import pytest

from plurality_veto_cli.cli.commands import distortion as distortion_command
from tests.support import appendix
from tests.support.command import PAPER, answer, refused, run, said, write
from tests.support.elections import Election, random_ballot
from tests.support.sizes import tries

LEADERS = ["Oak", "Pine", "Rowan", "Spruce"]


def with_write_ins(ballots, write_ins):
    """Each write-in is the first choice of one ballot, which goes on to rank two leaders."""
    rng = random.Random(1)
    rows = [rng.sample(LEADERS, 4) for _ in range(ballots - write_ins)]
    rows += [[f"Bea {n} of {n * 7919}", *rng.sample(LEADERS, 2), ""] for n in range(write_ins)]
    rng.shuffle(rows)
    lines = ["Rank 1,Rank 2,Rank 3,Rank 4", *map(",".join, rows)]
    return write("v.csv", "\n".join(lines) + "\n"), rows


def test_every_write_in_is_ruled_out_with_numbers_that_can_be_recounted():
    file, rows = with_write_ins(1500, 200)
    found = answer("winners", file, "--samples", 5)
    assert set(found["possible"]) <= set(LEADERS)
    assert len(found["blocked"]) + len(found["possible"]) == 204
    for name, reason in found["blocked"].items():
        above = [row[: row.index(name)] if name in row else row for row in rows]
        assert reason["ballots"] == sum(set(reason["by"]) <= set(row) for row in above)
        assert reason["ballots"] + sum(row[0] in reason["by"] for row in rows) > len(rows)
    assert len(run("winners", file, "--samples", 5).stdout.splitlines()) < 100


def test_the_distortion_of_900_write_ins():
    file, _ = with_write_ins(10_000, 900)
    found = answer("distortion", file)
    assert (len(found["distortion"]), found["unsolved"]) == (904, {})
    assert sorted(sorted(found["distortion"], key=found["distortion"].get)[:4]) == LEADERS


def test_twins_have_the_distortion_that_the_appendix_gives_them():
    rng = random.Random(21)
    for _ in range(tries(45)):
        leaders, twins = list("ABC"[: rng.randint(2, 3)]), list("WXYZ"[: rng.randint(2, 4)])
        ballots = [random_ballot(rng, leaders, True) for _ in range(rng.randint(1, 3))]
        shared = random_ballot(rng, leaders, False)
        place = rng.randint(0, len(shared))
        ballots += [[*shared[:place], [twin], *shared[place:]] for twin in twins]
        election = Election(leaders + twins, ballots)
        for name, figure in answer("distortion", election.file())["distortion"].items():
            exact = appendix.distortion(election, {name: 1})
            assert figure == (None if exact is None else pytest.approx(exact, abs=1e-6))


def test_the_only_flag_measures_just_those_named():
    everyone = answer("distortion", PAPER)["distortion"]
    some = answer("distortion", PAPER, "--only", "c4", "--only", "C2")["distortion"]
    assert some == {name: everyone[name] for name in ("c2", "c4")}
    assert "--only" in refused("distortion", PAPER, "--only", "Nobody")


def test_on_a_large_field_the_leaders_come_first_with_an_estimate(monkeypatch):
    monkeypatch.setattr(distortion_command._InterimFigures, "_SECONDS_BEFORE_ANY", 0)
    file, _ = with_write_ins(600, 60)
    notes = " ".join(run("distortion", file).stderr.split())
    first_four = notes[: notes.index("That is 4 of 64; at this rate, ")]
    assert all(f"{name}: " in first_four for name in LEADERS)
    assert "min to go. For fewer, use --only NAME" in notes


def test_on_a_large_field_compare_keeps_the_distortion_for_its_json():
    file, _ = with_write_ins(600, 60)
    found = answer("compare", file)
    assert set(found["distortion"]) == set().union(*found["winners"].values())
    assert "distortion" not in answer("compare", file, "--no-distortion")
    report = said("compare", file)
    assert "--only" in report
    assert not any(f"{figure:.3f}" in report for figure in found["distortion"].values())


def fail_with(monkeypatch, status, times):
    """The solver reports this status the first so many times that it is asked."""
    truth, asked = highspy.Highs.getModelStatus, itertools.count()
    monkeypatch.setattr(
        highspy.Highs, "getModelStatus", lambda self: status if next(asked) < times else truth(self)
    )


FAILURES = [name for name in highspy.HighsModelStatus.__members__ if name != "kOptimal"]


@pytest.mark.parametrize("name", FAILURES)
def test_each_status_of_the_solver_is_tried_again_and_then_reported(monkeypatch, name):
    status, right = getattr(highspy.HighsModelStatus, name), answer("distortion", PAPER)
    with monkeypatch.context() as patch:
        fail_with(patch, status, times=2)
        assert answer("distortion", PAPER)["distortion"] == right["distortion"]
    with monkeypatch.context() as patch:
        fail_with(patch, status, times=6)
        found = answer("distortion", PAPER)
        assert found["unsolved"] == {"c1": name}
        assert found["distortion"] | {"c1": right["distortion"]["c1"]} == right["distortion"]
    fail_with(monkeypatch, status, times=10**9)
    assert f"it ends in {name}" in refused("distortion", PAPER, "--only", "c1")
    assert answer("compare", PAPER)["unsolved"]["c1"] == name
    assert "c1" in said("compare", PAPER)
