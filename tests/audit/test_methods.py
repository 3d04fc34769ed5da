"""What the two audit methods, mismatch and overstatement, charge for the same paper."""

import pytest

from tests.support.command import answer, run, write
from tests.support.one_contest_audit import AUDIT, DRAW, audited, filled, paper, saved


def test_with_whole_errors_and_an_even_slack_the_methods_give_the_same_risk(counted_at_once):
    file = write("two.csv", "count,Rank 1\n120,Ash\n80,Birch\n")
    run("tabulate", file, "--rule", "simultaneous", "--certificate", "r.json")
    assert answer("margin", "r.json", file)["proofs"]["Birch"]["slack"] == "40"
    rows = [["ballot", "ranking"], *([b, "Ash" if b <= 120 else "Birch"] for b in DRAW[:30])]
    rows[4][1] = "missing"
    next(row for row in rows[8:] if row[1] == "Ash")[1] = "Birch"
    command = ["audit", "r.json", file, *AUDIT[3:], *saved(rows)]
    strict, weighed = (
        audited("--method", m, command=command) for m in ("mismatch", "overstatement")
    )
    assert len(strict["differing"]) == 2
    assert weighed["risk"] == pytest.approx(strict["risk"]) != 1
    assert weighed["next"] == strict["next"]


def test_a_slip_far_down_a_ballot_costs_little(counted_at_once):
    slipped = filled(read=lambda ballot: paper(ballot).replace("Ash > Birch", "Ash > Cedar"))
    assert audited(*saved(slipped))["outcome"] == "continue"
    assert audited(*saved(slipped), "--method", "overstatement")["outcome"] == "confirmed"
