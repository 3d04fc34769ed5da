"""Tables in each layout, however they are typed or saved."""

import csv
import io

import pytest

from tests.support.command import refused, run, understood, write
from tests.support.exports import workbook
from tests.support.texts import BALLOTS, TEXTS

TABLES = [
    name for name in TEXTS if name.endswith(".csv") and name not in ("scottish.csv", "votekit.csv")
]
HEADED = [name for name in TABLES if name != "bare.csv"]


def rows(name):
    return list(csv.reader(io.StringIO(TEXTS[name])))


def saved(table, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(table)
    return write("v.csv", text.getvalue())


@pytest.mark.parametrize("name", TABLES)
def test_any_separator_quoting_or_padding_reads_the_same(name):
    for delimiter in ",;\t":
        assert understood(saved(rows(name), delimiter=delimiter)) == BALLOTS
    assert understood(saved(rows(name), quoting=csv.QUOTE_ALL)) == BALLOTS
    assert understood(saved([[f" {cell} " for cell in row] for row in rows(name)])) == BALLOTS
    assert understood(saved([*([*row, "", ""] for row in rows(name)), [""] * 4])) == BALLOTS


@pytest.mark.parametrize("name", HEADED)
def test_title_rows_and_letter_case_change_no_ballot(name):
    assert understood(saved([["Annual election"], [], ["Closed 9 March"], *rows(name)])) == BALLOTS
    shouted = write("v.csv", TEXTS[name].upper().replace("IMPORTID", "ImportId"))
    assert understood(shouted) == [ballot.upper() for ballot in BALLOTS]


@pytest.mark.parametrize("name", TABLES)
def test_any_layout_reads_the_same_in_a_workbook(name):
    table = [[int(c) if c.isdigit() else c or None for c in row] for row in rows(name)]
    assert understood(workbook(Votes=table)) == BALLOTS


@pytest.mark.parametrize(
    ("text", "flags", "ballots"),
    [
        ("Rank 3,Rank 1,Rank 2\nC,A,B\n", "", ["A>B>C"]),
        ("Precinct,2nd Choice,Notes,1st Choice\nP-1,B,late,A\n", "", ["A>B"]),
        ("First choice,Second choice\nA,B\n", "", ["A>B"]),
        ("choice_10,choice_2,choice_1\nC,B,A\n", "", ["A>B>C"]),
        ("Ash,Oak,Elm\n1.0,2nd,Third choice\n", "", ["Ash>Oak>Elm"]),
        (
            'T,Q [Ash],Q [Oak]\nx,2,1\nx,"1st choice, 3rd choice",2nd choice\n',
            "",
            ["Oak>Ash", "Ash>Oak"],
        ),
        (",K,L,M\nx,1,1,2\ny,2,2,1\n", "--layout candidate-columns", ["", "M"]),
        ("id,Ash(1),Oak(1),Ash(2),Oak(2)\n1,1,0,0,1\n2,0,1,1,0\n", "", ["Ash>Oak", "Oak>Ash"]),
        ("Ash;Oak\n2,0;1,0\n", "", ["Oak>Ash"]),
        ("sep=;\nRank 1;Rank 2\nA;B\n", "", ["A>B"]),
        ("Rank 1,Rank 2\n007,No\n", "", ["007>No"]),
        ('Rank 1,Rank 2,Comment\nA,B,"two\nlines"\nB,A,\n', "", ["A>B", "B>A"]),
        ("weight;Rank 1\n1,5;A\n2;B\n", "", ["1.5*A", "B", "B"]),
        ("weight;Rank 1\n1.000,5;A\n", "", ["1000.5*A"]),
        ('count,Rank 1\n"1,002",A\n', "", ["A"] * 1002),
        ("count;Rank 1\n1.002;A\n", "--decimal comma", ["A"] * 1002),
        ("count,Rank 1\n0,A\n1,B\n", "", ["B"]),
        ("who,top,next\nkim,A,B\n", "--columns top,next", ["A>B"]),
        ("x,y,z\n2,A,B\n", "--columns 3,2 --count-column 1 --header 1", ["B>A", "B>A"]),
        ("Ash,Oak\n1,none\n", "--unranked none", ["Ash"]),
        ("T,Chair [A],Chair [B],Clerk [C],Clerk [D]\nx,1,2,2,1\n", "--contest clerk", ["D>C"]),
        ("Contest Id,Rank 1\n7,A\n8,B\n7,C\n", "--contest 7", ["A", "C"]),
        ("id,office,rank,choice\na,Chair,1,A\na,Clerk,1,B\n", "--contest clerk", ["B"]),
        ("1,2,3\n3,1,2\n", "--layout rank-columns --header 0", ["1>2>3", "3>1>2"]),
    ],
)
def test_a_table_is_read_as_people_type_it(text, flags, ballots):
    assert understood(write("v.csv", text), *flags.split()) == ballots


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("count;Rank 1\n1.002;A\n", 2, "--decimal"),
        ("count,Rank 1\n1,A\n-1,B\n", 3, "not a count"),
        ("count,Rank 1\n1,A\n,B\n", 3, "count is missing"),
        ("count,weight,Rank 1\n1,2,A\n", 1, "--count-column"),
        ("Rank 1,Rank 2\nA,B\nA,B,C\n", 3, "3 cells"),
        ('Rank 1,Rank 2\nA,B\n"A,B\nB,A\n', 3, "quotation mark"),
        ("Rank 1,Rank 2\nA,B\nRank 1,Rank 2\nB,A\n", 3, "header comes again"),
        ("Rank 1,Rank 1\nA,B\n", 1, "same rank"),
        ("Rank 1\nA\n#REF!\n", 3, "spreadsheet error"),
        ("Ash,Oak\n1,2\n2,x\n", 3, "--unranked"),
        ("Ash,Ash\n1,2\n", 1, "two columns"),
        ("id,Ash,Oak\na,1,2\nb,2,1\nTotal,3,3\n", 4, "totals"),
        ("Ash,Oak,Shoe size\n1,2,41\n2,1,38\n", 1, "--columns"),
        ("1,2,3\n3,1,2\n", 1, "--layout"),
        (",Kim,Lee,Max\nAsh,1,2,3\nOak,2,1,1\nElm,3,3,2\n", 1, "--layout voter-columns"),
        ("Rank,Kim,Lee\n1,Ash,Oak\n2,Oak,Ash\n", 1, "Turn the table"),
        ("id,Ash,Oak,Elm\n1,1,0,1\n2,0,1,1\n", 1, "only 0 and 1"),
        ("top,next\nA,B\nB,A\n", 1, "--header"),
        ("7,A,B\n5,B,A\n2,A,B\n", 1, "--count-column"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_refused(text, place, cause):
    message = refused("tabulate", write("v.csv", text))
    assert f"v.csv line {place}: " in message
    assert cause in message


def test_a_rank_may_be_in_scientific_notation():
    assert understood(write("v.csv", "Ash,Oak\n1E+00,2E+00\n2.00E+00,1.0E+0\n")) == [
        "Ash>Oak",
        "Oak>Ash",
    ]


def test_the_numbered_and_voter_columns_layouts_are_read_on_request():
    numbered = write("n.csv", "count,Ash,Oak,Elm\n2,3,1\n1,2=3,1,\n1,NA\n")
    assert understood(numbered, "--layout", "numbered") == ["Elm>Ash", "Elm>Ash", "Elm=Oak>Ash", ""]
    text = "Option,Party,a@x.org,b@x.org,Lee,Total\nAsh,Red,2,,,2\nOak,Blue,1,1st,,2\n"
    turned = write("t.csv", text)
    assert understood(turned, "--layout", "voter-columns") == ["Oak>Ash", "Oak", ""]
    shown = run("tabulate", turned, "--layout", "voter-columns", "--format", "json").output
    assert "x.org" not in shown
