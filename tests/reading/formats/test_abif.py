"""ABIF files."""

import pytest

from tests.support.command import answer, refused, understood, write


def test_metadata_and_quoted_names_are_read():
    text = '{"title": "Chair"}\n{"subtitle": "ballotcount: 9"}\n"A \\"1\\"":[Ash > Elm]\nB:Birch\n'
    file = write("v", text + '1:"A \\"1\\"">B>[C # 3] # note\n')
    assert answer("inspect", file)["title"] == "Chair"
    assert understood(file) == ["Ash > Elm>Birch>C # 3"]
    blanks = write("v", "{ballotcount: 3}\n{emptyballotcount: 2}\n1:A\n")
    assert understood(blanks) == ["A", "", ""]


@pytest.mark.parametrize(
    ("name", "text", "ballots"),
    [
        ("v.abif", "2*[A b]>C=D>E\n1:C/1, E/4\n1:\n", ["A b>C=D>E"] * 2 + ["E>C", ""]),
    ],
)
def test_counts_ties_scores_and_blank_ballots_are_read(name, text, ballots):
    assert understood(write(name, text)) == ballots


@pytest.mark.parametrize(
    ("name", "text", "line", "cause"),
    [
        ("v.abif", '{"ballotcount": 3}\n2:A>B\n', 1, "declares 3 ballots"),
        ("v.abif", "1:A>B\n1:A,B\n", 2, "no order"),
    ],
)
def test_a_fault_in_abif_is_named_with_its_line(name, text, line, cause):
    message = refused("tabulate", write(name, text))
    assert f"{name} line {line}: " in message
    assert cause in message
