"""Matching the names on ballots to each other and to the roster."""

from tests.support.command import count, refused, run, write


def test_spellings_of_one_name_are_merged_with_a_note():
    file = write("v.csv", "Rank 1\nZoë  Ash\nZoe\u0308 Ash\nZOË ASH\n")
    assert count(file)["first_choices"] == {"Zoë Ash": 3}
    assert '"ZOË ASH" read as "Zoë Ash"' in run("tabulate", file).stderr


def test_a_name_that_is_not_on_the_roster_is_refused_with_an_alias_to_add():
    file = write("votes.csv", "Rank 1\nAsh\nBrich\nBrich\n")
    assert refused("tabulate", file, "--candidates", "Ash,Birch") == (
        'Error: votes.csv line 3: "Brich" is not a candidate (2 ballots). Did you mean "Birch"? '
        "Add --alias 'Brich=Birch'. "
        "That gives 3 ballots, for Ash and Birch; the first is Ash.\n"
    )
    result = count(file, "--candidates", 'Ash,Birch,"Oak, Jr."', "--alias", "Brich=Birch")
    assert result["first_choices"] == {"Ash": 1, "Birch": 2, "Oak, Jr.": 0}
