"""`inspect` draws a table, whether or not it can be read, and shows nothing about a voter."""

import pytest

from tests.support.command import PAPER, attempt, write
from tests.support.exports import workbook

FORM = (
    "Sent to Kim Secret\n"
    "When,Mail,id,Comment,count,{}\n"
    "3/9/2026 9:00,kim@example.org,kim.s,my secret,2,Ash,Oak\n"
    "3/9/2026 9:05,lee@example.org,lee.t,Ward,1,Oak,Ash\n"
)


def drawn(*given):
    done = attempt("inspect", *given)
    assert max(map(len, done.stdout.splitlines())) <= 80
    return done.exit_code, [" ".join(line.split()) for line in done.stdout.splitlines()]


def test_lines_and_columns_are_numbered_and_have_their_roles():
    status, lines = drawn(write("v.csv", "Vote\nid,Rank 2,Note,Rank 1\nkim,Ash,late,Oak\n"))
    start = lines.index("The first lines of v.csv")
    assert (status, lines[start + 1 : start + 6]) == (
        0,
        [
            "column 1 2 3 4",
            "role voter rank 2 not read rank 1",
            "line 1 not read Vote",
            "line 2 header id Rank 2 Note Rank 1",
            "line 3 read *** Ash *** Oak",
        ],
    )


@pytest.mark.parametrize(("ranks", "status"), [("Rank 1,Rank 2", 0), ("Best,Next", 2)])
def test_unread_text_is_masked_unless_asked_for(ranks, status):
    file = write("v.csv", FORM.format(ranks))
    found, lines = drawn(file)
    text = "\n".join(lines)
    assert (found, "Ash Oak" in text, "--show-voters" in text) == (status, True, True)
    private = ["Secret", "kim@", "kim.s", "secret", "9:05", "Ward"]
    assert [word for word in private if word in text] == []
    shown = "\n".join(drawn(file, "--show-voters")[1])
    assert [word for word in private if word not in shown] == []


def test_a_refused_table_is_drawn_in_text_alone():
    file = workbook(Votes=[["Ash", "Oak"], [1, 2], [2, "x"]])
    status, lines = drawn(file)
    assert (status, "row 3 read 2 ***" in lines) == (2, True)
    assert attempt("inspect", file, "--format", "json").stdout == ""


def test_a_plan_that_leads_to_a_refusal_unmasks_nothing():
    file = write("v.csv", "Rank 1,Rank 2\nKim Secret,Ash,Oak\nLee Secret,Oak,Ash\n")
    status, lines = drawn(file)
    assert (status, "line 2 read *** Ash Oak" in lines) == (2, True)


def test_the_widest_row_is_not_shown_as_a_header_if_it_has_ranks():
    file = write("v.csv", "Member,Ash,Oak\nKim,1,2,,paid late\nLee,2,1\n")
    assert {"line 1 header Member Ash Oak", "line 2 read *** 1 2 ***"} <= set(drawn(file)[1])


def test_a_row_that_is_moved_back_is_drawn_as_it_is_read():
    header = "User ID,User display name,Timestamp,Chair (Ash),Chair (Oak),Comment"
    _, lines = drawn(write("v.csv", f"{header}\na,A,x,1,2,\nb,B,x,,my secret\n"))
    assert {"line 3 read *** *** ***", "line 3 read ***"} <= set(lines)
    assert "secret" not in "".join(lines)


def test_a_wide_table_is_drawn_in_bands():
    names = [f"Candidate number {n}" for n in range(1, 31)]
    ranks = ",".join(map(str, range(1, 31)))
    _, lines = drawn(write("v.csv", f"{','.join(names)}\n{ranks}\n"))
    numbered = [n for line in lines if line.startswith("column ") for n in line.split()[1:]]
    assert numbered == list(map(str, range(1, 25)))
    assert "Not drawn: 6 more columns." in lines


def test_a_file_that_is_no_table_is_not_drawn():
    assert "The first lines of paper.csv" in drawn(PAPER)[1]
    assert "The first lines" not in attempt("inspect", write("v.yaml", "- [Ash, Oak]\n")).stdout
    assert attempt("inspect", write("v.blt", "2 1\n1 9 0\n0\nA\nB\nT\n")).stdout == ""
