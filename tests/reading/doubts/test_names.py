"""Doubts about names that may be one candidate twice, or no candidate at all."""

import pytest

from tests.support.command import advice, answer, count, doubts, refused, run, understood, write


def test_names_that_look_alike_get_a_warning():
    done = run("tabulate", write("v.csv", "Rank 1\nBirch\nBirch\nBrich\nWrite-in 1\nWrite-in 2\n"))
    assert "--alias 'Brich=Birch'" in done.stderr
    assert "Write-in" not in done.stderr


@pytest.mark.parametrize(
    "dirty", ["Ash.", "Ásh", "<b>Ash</b>&nbsp;", "\x1b[32mAsh\x1b[0m", "Ash\0"]
)
def test_the_suggested_alias_joins_a_decorated_name(dirty):
    file = write("v.csv", f"Rank 1,Rank 2\nAsh,\nAsh,\n{dirty},\n")
    alias = run("tabulate", file).stderr.split("'")[1]
    assert count(file, "--alias", alias)["first_choices"] == {"Ash": 3}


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


@pytest.mark.parametrize("cell", ["None", "Nil", "# checked", "Exported 2026-03-09", "Page 1 of 2"])
def test_a_cell_that_may_be_no_name_gets_a_warning(cell):
    file = write("v.csv", f"Rank 1,Rank 2\nAsh,Oak\n{cell}\n")
    assert f'"{cell}" is counted as a candidate' in run("tabulate", file).stderr
    assert "counted as" not in run("tabulate", file, "--candidates", f"Ash,Oak,{cell}").stderr
    assert understood(file, "--unranked", cell) == ["Ash>Oak", ""]
