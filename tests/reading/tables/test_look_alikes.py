"""Tables that are nearly something else: each is read rightly, or the doubt is raised."""

import pytest

from tests.support.command import doubts, refused, understood, write


@pytest.mark.parametrize(
    ("text", "ballots"),
    [
        ("Rank 1,Rank 2,Vice chair\nA,B,A\nB,A,A\nA,B,B\n", ["A>B", "B>A", "A>B"]),
        ("Rank 1,Rank 2,Last choice\nA,B,C\nB,C,A\nC,A,B\n", ["A>B", "B>C", "C>A"]),
        ("n,Rank 1,Rank 2\n1,A,B\n2,B,A\n", ["A>B", "B>A"]),
        ("Nombre,Rank 1,Rank 2\nAna,A,B\nLuz,B,A\n", ["A>B", "B>A"]),
        ("M,N\n2,1\n1,2\n2,1\n", ["N>M", "M>N", "N>M"]),
        ("Ash,Oak\n1 (best),2 (worst)\n2 (worst),1 (best)\n", ["Ash>Oak", "Oak>Ash"]),
        ("Chair (1 = best) [Ash],Chair (1 = best) [Oak]\n1,2\n2,1\n", ["Ash>Oak", "Oak>Ash"]),
        ("Five Points,Oak Hill\n1,2\n2,1\n", ["Five Points>Oak Hill", "Oak Hill>Five Points"]),
        ("ranking\nA>B>C>D\nB>C>D\nC>D\n", ["A>B>C>D", "B>C>D", "C>D"]),
    ],
)
def test_an_honest_table_is_counted_with_no_flag(text, ballots):
    assert understood(write("v.csv", text)) == ballots
    assert doubts("v.csv") == []


def test_ranks_counted_from_zero_are_named_as_a_cause():
    file = write("v.csv", "Ash,Oak,Elm\n0,1,2\n2,0,1\n1,2,0\n")
    assert "do not say which end is best" in refused("tabulate", file)
