import csv
import io
from pathlib import Path

import pytest

from plurality_veto_cli import limits
from plurality_veto_cli.reading.tables import body
from tests.support.command import answer, count, refused, run, understood, verified, write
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
def test_any_separator_quoting_or_padding(name):
    for delimiter in ",;\t":
        assert understood(saved(rows(name), delimiter=delimiter)) == BALLOTS
    assert understood(saved(rows(name), quoting=csv.QUOTE_ALL)) == BALLOTS
    assert understood(saved([[f" {cell} " for cell in row] for row in rows(name)])) == BALLOTS
    assert understood(saved([*([*row, "", ""] for row in rows(name)), [""] * 4])) == BALLOTS


@pytest.mark.parametrize("name", HEADED)
def test_title_rows_and_letter_case(name):
    assert understood(saved([["Annual election"], [], ["Closed 9 March"], *rows(name)])) == BALLOTS
    shouted = write("v.csv", TEXTS[name].upper().replace("IMPORTID", "ImportId"))
    assert understood(shouted) == [ballot.upper() for ballot in BALLOTS]


@pytest.mark.parametrize("name", TABLES)
def test_any_layout_in_a_workbook(name):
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
def test_as_typed(text, flags, ballots):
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


def test_a_long_file_is_read_alike_once_its_rows_are_no_longer_merged(monkeypatch):
    run("generate", "-n", 6000, "-m", 9, "--short", 0.05, "-o", "v.csv")
    lines = Path("v.csv").read_text().splitlines()
    lines[500::700] = ["undervote"] * len(lines[500::700])
    file = write("v.csv", "\n".join(lines + lines[1:3] * 2000))
    expected = [line.strip(",").replace(",", ">") for line in lines[1:] + lines[1:3] * 2000]
    merged = count(file)
    monkeypatch.setattr(body, "_REMEMBERED", 50)
    monkeypatch.setattr(limits, "MERGED_RANKINGS", 50)
    assert understood(file) == [ballot.replace("undervote", "") for ballot in expected]
    assert verified(file) == merged


def test_a_fault_far_down_a_long_file_has_its_line():
    file = write("v.csv", "Rank 1,Rank 2\n" + "Ash,Oak\n" * 50_000 + "Ash,Oak,Elm\n")
    assert "line 50002: " in refused("tabulate", file)


@pytest.mark.parametrize("cell", ["None", "Nil", "# checked", "Exported 2026-03-09", "Page 1 of 2"])
def test_a_cell_that_may_be_no_name_gets_a_warning(cell):
    file = write("v.csv", f"Rank 1,Rank 2\nAsh,Oak\n{cell}\n")
    assert f'"{cell}" is counted as a candidate' in run("tabulate", file).stderr
    assert "counted as" not in run("tabulate", file, "--candidates", f"Ash,Oak,{cell}").stderr
    assert understood(file, "--unranked", cell) == ["Ash>Oak", ""]


def test_rows_of_several_contests_are_never_counted_together():
    file = write("v.csv", "Contest,Rank 1\n" + "Chair,A\n" * 9000 + "Clerk,B\n")
    assert '--contest TEXT: "Chair" or "Clerk"' in refused("tabulate", file)


def test_a_code_page_that_cannot_be_told_needs_its_flag():
    file = write("v.csv", "Rank 1,Rank 2\nДуб,Ясень\n".encode("cp1251"))
    assert "line 2" in refused("tabulate", file)
    assert "--encoding" in refused("tabulate", file)
    assert understood(file, "--encoding", "cp1251") == ["Дуб>Ясень"]


def test_a_voter_id_that_occurs_twice_gets_a_warning():
    done = run("tabulate", write("v.csv", "voter,Rank 1\nkim,A\nlee,B\nkim,A\n"))
    assert "line 4: a voter id occurs twice, first at v.csv line 2" in done.stderr
    assert 'The id is "kim".' in done.stderr


def test_an_ess_workbook():
    header = ["Cast Vote Record", "Precinct", "Ballot Style"]
    header += [f"Mayor {nth} Choice ({n})" for n, nth in enumerate(("1st", "2nd"), 41)]
    table = [header, [1, "P1", 5, "Ash", "overvote"], [2, "P1", 5, "undervote", "Oak"]]
    assert understood(workbook(Marked=table)) == ["Ash", "Oak"]


def test_a_workbook_with_two_sheets_of_ballots():
    file = workbook(Chair=[["Rank 1"], ["Ash"]], Clerk=[["Rank 1"], ["Oak"]])
    assert "--sheet" in refused("tabulate", file)
    assert understood(file, "--sheet", "clerk") == ["Oak"]
    assert answer("inspect", file, "--sheet", "clerk")["inputs"][0]["sheet"] == "Clerk"
