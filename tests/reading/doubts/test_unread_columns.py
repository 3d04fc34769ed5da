"""Doubts about an unread column that could hold marks, weights or statuses."""

import pytest

from tests.support.command import doubts, refused, run, write
from tests.support.random_ballots import saved


def test_marks_and_statuses_below_the_sample_are_seen():
    rows = "1,2,,ok\n2,1,,ok\n" * 600
    assert '"Ward" is not read' in refused("tabulate", write("v", f"A,B,Ward,Status\n{rows},,1,ok"))
    assert doubts(write("v", f"A,B,Ward,Status\n{rows}1,2,,Rejected late")) == ["status"]


@pytest.mark.parametrize(
    ("header", "cells", "kinds"),
    [
        ("Voting power", "1 1 40", ["status"]),
        ("Holding (%)", "2.5 10% 7", ["status"]),
        ("Spoiled", "no no yes", ["status"]),
        ("Remark", "ok ok void", ["status"]),
        ("Eligible", "1 1 0", ["status"]),
        ("Valid", "True True True", []),
        ("Precinct", "4 4 7", []),
        ("Membership", "40172 51833 40090", []),
        ("Nr", "7 8 9", []),
        ("Accept the budget this year?", "Accept Reject Accept", []),
    ],
)
def test_a_column_that_could_weigh_or_void_ballots_is_a_doubt(header, cells, kinds):
    rows = [[cell, "Ash", "Oak"] for cell in cells.split()]
    assert doubts(saved([[header, "Rank 1", "Rank 2"], *rows])) == kinds


def test_a_rating_on_a_form_is_no_doubt():
    text = "Timestamp,Rank 1,Rank 2,How was the venue?\n3/9/2026 9:00,A,B,4\n3/9/2026 9:01,B,A,2\n"
    assert doubts(write("v.csv", text)) == []


def test_rows_that_a_status_column_strikes_out_get_a_note():
    file = write("v.csv", "Status,Rank 1\nok,Ash\nSpoiled,Oak\n")
    assert "not to be counted" in run("tabulate", file).stderr
