"""In a format that can write a tie, equal ranks are ties and no overvote."""

import pytest

from tests.support.command import remarks, understood, write

BLT_NAMES = '0\n"A"\n"B"\n"C"\n"Chair"\n'


@pytest.mark.parametrize(
    ("name", "text", "line"),
    [
        ("v.blt", f"3 1\n1 1 0\n1 2=3 1 0\n{BLT_NAMES}", 3),
        ("v.abif", "1:A\n1:B=C>A\n", 2),
        ("v.cvotes", "#/Candidates: A; B; C\nA\nB = C > A\n", 3),
        ("v.yaml", "- [A]\n- [[B, C], A]\n", 2),
        ("v.csv", "ranking\nA\nB = C > A\n", 3),
    ],
)
def test_overvote_says_that_it_leaves_written_ties_alone(name, text, line):
    file = write(name, text)
    assert understood(file, "--overvote", "skip") == ["A", "B=C>A"]
    assert f"line {line}: --overvote has no effect" in remarks(file, "--overvote", "skip")
    assert "--overvote" not in remarks(file) + remarks(file, "--overvote", "equal")


def test_overvote_has_no_note_without_a_written_tie():
    file = write("v.blt", f"3 1\n1 1 0\n1 2 3 0\n{BLT_NAMES}")
    assert "--overvote" not in remarks(file, "--overvote", "skip")


@pytest.mark.parametrize(
    ("text", "ballots"),
    [
        (
            "A,B,C\n1,1,No opinion\nNo opinion,No opinion,No opinion\n3,No opinion,1\n",
            ["A=B", "", "C>A"],
        ),
        ("A,B,C,D\n1,1,4,4\n4,1,4,2\n4,4,1,4\n1,2,3,4\n", ["A=B", "B>D", "C", "A>B>C>D"]),
        (
            "#/Candidates: A;B;C\n/EMPTY/ * 2\nA = B ^3\nX > C > A # X does not stand\n",
            ["", "", "A=B", "C>A"],
        ),
        ("#/Weight Allowed: true\nt || A > B ^2 * 2\n", ["A>B"] * 4),
        ("A > B * 2\nB > A\n", ["A>B", "A>B", "B>A"]),
        (
            "Option 1->: A\nOption 2->: B\nOption 3->: C\nV: 11- x\nV: --- y\nV: A-9 z\n",
            ["A=B", "", "C>A"],
        ),
    ],
)
def test_formats_in_which_equal_ranks_are_ties(text, ballots):
    assert understood(write("v", text)) == ballots
