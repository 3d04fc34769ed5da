"""Tables that are nearly something else: each is read rightly, or the doubt is raised."""

from itertools import combinations

import pytest

from tests.support.command import advice, answer, doubts, refused, run, understood, verified, write

ROWS = "Ash,Oak,Elm\nOak,Elm,Ash\nElm,Ash,Oak\n"
RANKINGS = ["Ash>Oak>Elm", "Oak>Elm>Ash", "Elm>Ash>Oak"]
TICKED = [names for size in (2, 3) for names in combinations(["Ash", "Elm", "Oak", "Yew"], size)]


@pytest.mark.parametrize(
    ("header", "note"),
    [
        ("Top choice,Second choice,Third choice", '"Top choice" is read as rank 1'),
        ("First choice,Secnd choice,Third choice", '"Secnd choice" is read as rank 2'),
    ],
)
def test_a_column_in_a_gap_of_the_ranks_is_that_rank(header, note):
    file = write("v.csv", f"{header}\n{ROWS}")
    assert understood(file) == RANKINGS
    assert note in run("tabulate", file).stderr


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


@pytest.mark.parametrize(
    "form", ['["{}", "{}", "{}"]', "['{}', '{}', '{}']", "{{{},{},{}}}", "{}\n{}\n{}"]
)
def test_a_cell_may_hold_a_list(form):
    cells = [form.format(*ranking.split(">")).replace('"', '""') for ranking in RANKINGS]
    file = write("v.csv", "id,ranking\n" + "".join(f'v{n},"{c}"\n' for n, c in enumerate(cells)))
    assert understood(file) == RANKINGS
    assert verified(file)["winners"] == ["Oak"]


def test_a_list_within_a_list_is_refused():
    file = write("v.csv", 'id,ranking\na,"[A,B]"\nb,"[[A,B],C]"\n')
    assert "line 3" in refused("tabulate", file)


def test_ticked_boxes_are_no_ranking():
    lists = "id,Your choices\n" + "".join(f"v{n},{';'.join(t)}\n" for n, t in enumerate(TICKED * 3))
    assert "boxes that were ticked" in refused("tabulate", write("v.csv", lists))
    columns = "Rank 1,Rank 2,Rank 3\n" + "".join(",".join([*t, ""][:3]) + "\n" for t in TICKED)
    assert doubts(write("w.csv", columns)) == ["one order"]
    assert doubts(write("v.csv", lists + "w,Yew;Ash\n")) == []


def test_a_name_with_a_party_and_without_is_doubted():
    rows = "DEM Ann Ash,Bo Oak\nBo Oak,Ann Ash\nAnn Ash,Cy Elm\nCy Elm,DEM Ann Ash\n" * 10
    file = write("v.csv", "Rank 1,Rank 2\n" + rows)
    assert [doubt["kind"] for doubt in answer("inspect", file)["doubts"]] == ["coded"]
    assert doubts(file, "--alias", "DEM Ann Ash=Ann Ash") == []
    assert doubts(write("v.csv", "Rank 1,Rank 2\n" + rows + "Ann Ash,DEM Ann Ash\n")) == []


def test_names_with_their_places_are_not_so_many_candidates():
    rows = "1. Ash,2. Oak\n1. Oak,2. Ash\n1. Elm,2. Ash\n1. Ash,2. Elm\n"
    (flags,) = advice(refused("tabulate", write("v.csv", "Rank 1,Rank 2\n" + rows)))
    ballots = [ballot.replace("1. ", "") for ballot in understood("v.csv", *flags)]
    assert ballots == ["Ash>Oak", "Oak>Ash", "Elm>Ash", "Ash>Elm"]


def test_rows_that_a_status_column_strikes_out_get_a_note():
    file = write("v.csv", "Status,Rank 1\nok,Ash\nSpoiled,Oak\n")
    assert "not to be counted" in run("tabulate", file).stderr


def test_ranks_counted_from_zero_are_named_as_a_cause():
    file = write("v.csv", "Ash,Oak,Elm\n0,1,2\n2,0,1\n1,2,0\n")
    assert "do not say which end is best" in refused("tabulate", file)
