"""`tabulate --by`: the count broken down by precinct, batch or any column."""

from collections import Counter
from fractions import Fraction

import pytest

from tests.support.command import PAPER, check, count, refused, run, said, verified, write
from tests.support.elections import RULES
from tests.support.real import MAINE, needs_exports
from tests.support.systems import SYSTEMS

VOTES = (
    "Ward,Method,count,Ash,Birch,Cedar\nEast,post,2,1,2,3\nWest,post,1,,,\nWest,booth,3,1,1,2\n"
    "East,booth,1,3,2,1\n,post,1,2,1,\n"
)
FLAGS = ["--overvote", "equal", "--by", "ward"]


def assert_adds_up(result):
    parts, firsts = result["breakdown"].values(), Counter()
    for part in parts:
        firsts.update({name: Fraction(n) for name, n in part["first_choices"].items()})
    assert firsts == {name: Fraction(n) for name, n in result["first_choices"].items()}
    for figure in ("read", "counted"):
        assert sum(part[figure] for part in parts) == result["ballots"][figure]


def swapped(result, one, other):
    parts = result["breakdown"]
    return result | {"breakdown": parts | {one: parts[other], other: parts[one]}}


@pytest.mark.parametrize("system", SYSTEMS)
def test_every_systems_export_is_broken_down_by_precinct(system):
    files = SYSTEMS[system]()
    result = count(*files, "--contest", "mayor", "--by", "precinct")
    found = {
        place: (part["read"], part["counted"], +Counter(part["first_choices"]))
        for place, part in result["breakdown"].items()
    }
    assert found == {
        "North": (2, 2, {"Ash": 1, "Birch": 1}),
        "South": (4, 3, {"Ash": 1, "Cedar, Jr.": 1, "Write-in": 1}),
    }
    assert check(result, *files).exit_code == 0
    assert "breakdown.North" in check(swapped(result, "North", "South"), *files).stderr
    assert '"precinct"' in refused("tabulate", *files, "--contest", "mayor", "--by", "colour")


@pytest.mark.parametrize("ties", [[], ["--tie-order", "Birch,Ash,Cedar"]])
@pytest.mark.parametrize("rule", RULES)
def test_any_column_adds_up_under_every_rule(rule, ties):
    result = verified(write("v.csv", VOTES), *FLAGS, "--rule", rule, *RULES[rule], *ties)
    assert_adds_up(result)
    assert (result["breakdown"]["West"]["read"], result["breakdown"]["West"]["counted"]) == (4, 3)
    assert check(swapped(result, "East", "West"), "v.csv").exit_code == 1


@pytest.mark.parametrize("rule", ["fractional", "simultaneous"])
def test_a_row_with_a_broken_weight_is_one_ballot(rule):
    file = write("v.csv", "Ward,weight,Ash,Birch\nEast,2.5,1,2\nEast,2.5,1,2\nWest,1,2,1\n")
    east = verified(file, "--by", "ward", "--rule", rule)["breakdown"]["East"]
    assert east == {"read": 2, "counted": 2, "first_choices": {"Ash": 5, "Birch": 0}}


def test_it_changes_nothing_else():
    file = write("v.csv", VOTES)
    assert count(file, *FLAGS)["matching"] == count(file, *FLAGS[:2])["matching"]
    assert "breakdown" not in count(file, *FLAGS[:2])


def test_the_reports_have_the_table():
    file = write("v.csv", VOTES)
    report = said("tabulate", file, *FLAGS)
    assert "(none) 1 1 0 1 0 East 3 3 2 0 1 West 4 3 1 2 0 Total 8 7 3 3 1" in report
    assert "By ward" in run("tabulate", file, *FLAGS, "--format", "html").stdout


def test_a_file_that_lacks_the_field_says_what_it_has():
    assert '"Method" and "Ward"' in refused("tabulate", write("v.csv", VOTES), "--by", "batch")
    assert "It has only the rankings." in refused("tabulate", PAPER, "--by", "precinct")


@needs_exports
def test_maines_export_is_broken_down_by_precinct():
    result = count(*MAINE, "--by", "precinct")
    assert len(result["breakdown"]) > 2
    assert_adds_up(result)
    assert check(result, *MAINE).exit_code == 0
    assert check(swapped(result, *list(result["breakdown"])[:2]), *MAINE).exit_code == 1


def test_a_group_that_shows_how_someone_voted_is_warned_of():
    mixed = "North,Ash\nNorth,Oak\n" * 3
    for rows, is_warned in (
        ("", False),
        ("South,Ash\nSouth,Oak\n", True),
        ("South,Ash\n" * 6, True),
    ):
        file = write("v.csv", f"Town,Rank 1\n{mixed}North,Ash\n{rows}")
        notes = run("tabulate", file, "--by", "Town").stderr
        assert ('Warning: --by can show how someone voted in "South"' in notes) == is_warned
        assert "North" not in notes


def test_batches_of_different_tabulators_stay_apart():
    text = "Tabulator,Batch,Rank 1\n1,1,A\n2,1,B\n2,2,B\n"
    assert list(verified(write("v.csv", text), "--by", "batch")["breakdown"]) == [
        "1-1",
        "2-1",
        "2-2",
    ]
