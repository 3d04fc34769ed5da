"""When an audit calls for a hand count, and how one ends."""

import pytest

from tests.support.command import run
from tests.support.one_contest_audit import AUDIT, DRAW, audited, filled, flat, paper, saved


def test_a_hand_count_is_called_as_soon_as_it_is_certain(counted_at_once):
    margin = audited()["margin"]
    beyond_a_gap = [[n, ballot, "missing"] for n, ballot in enumerate(DRAW[: margin + 1], 1)][1:]
    found = audited(*saved([["draw", "ballot", "ranking"], *beyond_a_gap]))
    assert (found["outcome"], len(found["next"])) == ("hand count", 200 - margin)


@pytest.mark.parametrize("flags", ["--rule simultaneous", "--order random --ties lot --seed 1"])
def test_a_hand_count_ends_in_an_answer(counted_at_once, flags):
    run("tabulate", "v.csv", *flags.split(), "--certificate", "r.json")
    surplus = ["--paper", 400]
    assert [int(row[1]) for row in filled(*surplus)[201:]] == list(range(201, 401))
    for extra, outcome, winner in [("blank", "confirmed", "Ash"), ("Birch", "hand count", "Birch")]:
        rows = filled(*surplus, read=lambda b, extra=extra: paper(b) if b <= 200 else extra)
        found = audited(*surplus, *saved(rows))
        assert (found["outcome"], found["paper_winners"], found["next"]) == (outcome, [winner], [])
    assert flat(*AUDIT, *surplus, *saved(rows)).startswith("Overturned: the paper elects Birch")


def test_a_round_that_would_be_most_of_the_paper_is_called_that(counted_at_once):
    margin = audited()["margin"]
    rows = [[n, b, "missing" if n < margin else paper(b)] for n, b in enumerate(DRAW[:90], 1)]
    assert "most of the paper" in flat(*AUDIT, *saved([["draw", "ballot", "ranking"], *rows]))
