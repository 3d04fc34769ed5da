"""BLT ballots that go on over several lines, as droop reads them."""

import pytest

from tests.support.command import refused, remarks, understood, write

BLT_NAMES = '0\n"A"\n"B"\n"C"\n"Chair"\n'


@pytest.mark.parametrize(
    ("body", "ballots"),
    [
        ("2 1 2\n  3 0\n1 3\n  2 1 0\n", ["A>B>C", "A>B>C", "C>B>A"]),
        ("1 # a comment\n\t2\n\t1=3 0\n1 3 1 0\n", ["B", "C>A"]),
        ("1 1 2\n  0\n1 3\n  0\n", ["A>B", "C"]),
        ("-2\n  1 1\n    3 0\n  1 3 0\n", ["A>C", "C"]),
        ("(a) 1\n  1 2 0\n(b) 1 2\n  1 0\n", ["A>B", "B>A"]),
    ],
)
def test_a_blt_ballot_goes_on_in_indented_lines(body, ballots):
    file = write("v.blt", f"3 1\n{body}{BLT_NAMES}")
    assert understood(file) == ballots
    assert "going on in the indented line" in remarks(file)


@pytest.mark.parametrize(
    "body",
    [
        "1 3\n2 1 0\n",
        "  1 3\n  2 1 0\n",
        "1 3\n 2 1 0\n",
        "100 3\n  2 1 0\n",
        "1 3\n  2 1 0\n  1 2 0\n",
        "1 3\n  2 3 0\n",
        "1 3\n/* late */ 2 1 0\n",
        "1 3\n  2\n1 1 0\n",
    ],
    ids=["flush", "level", "slip", "aligned", "all indented", "repeat", "comment", "never closed"],
)
def test_a_blt_ballot_that_may_have_lost_its_0_is_refused(body):
    message = refused("tabulate", write("v.blt", f"3 1\n{body}{BLT_NAMES}"))
    assert "line 2: this ballot has no closing 0" in message


@pytest.mark.parametrize(
    "body", ["1 3\n  2 1\n", "1 3\n2 1\n  ", "  1 3 0\n    2 1 0\n", "1 3 0\n  2 1 0\n  "]
)
def test_an_indent_alone_joins_no_blt_ballots(body):
    file = write("v.blt", f"3 1\n{body}{BLT_NAMES}")
    assert understood(file) == ["C", "A", "A"]
    assert "indented" not in remarks(file)
