"""Telling a header from a ballot, and finding the ranks in it."""

import pytest

from tests.support.command import refused, run, understood, write

ROWS = "Ash,Oak,Elm\nOak,Elm,Ash\nElm,Ash,Oak\n"
RANKINGS = ["Ash>Oak>Elm", "Oak>Elm>Ash", "Elm>Ash>Oak"]


def test_ballots_for_names_like_headers_are_not_taken_for_a_header():
    rows = "Ash,Oak\nOak,Ash\nChoice 1,Choice 2\nChoice 2,Ash\nAsh,Choice 1\n"
    assert len(understood(write("v.csv", rows))) == 5


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Rank 1,Rank 2,Rank 3", "Rank 1,Rank 2"),
        ("Rank 1,Rank 2", "Rank 1,Rank 2,Rank 3"),
        ("Rank 1,Rank 2", "First choice,Second choice"),
    ],
)
def test_the_header_of_a_joined_file_is_no_ballot(first, second):
    parts = f"{first}\nAsh,Oak\nOak,Ash\n", f"{second}\nElm,Ash\nAsh,Elm\n"
    error = refused("tabulate", write("v.csv", "".join(parts)))
    assert "v.csv line 4: " in error and "header" in error and "separate arguments" in error
    apart = write("a.csv", parts[0]), write("b.csv", parts[1])
    assert understood(*apart) == ["Ash>Oak", "Oak>Ash", "Elm>Ash", "Ash>Elm"]


def test_the_header_of_a_joined_file_with_ids_is_no_ballot():
    text = "id,Rank 1,Rank 2,Rank 3\n1,Ash,Oak,Elm\n2,Oak,Ash,Elm\nid,Rank 1,Rank 2\n3,Oak,Ash\n"
    assert "line 4: the header comes again" in refused("tabulate", write("v.csv", text))


def test_a_header_is_no_ballot_though_a_vote_is_for_one_of_its_titles():
    file = write("v.csv", "Rank 1,Rank 2\nRank 1,Ash\nAsh,Oak\nOak,Rank 1\n")
    assert "--header 1" in refused("tabulate", file)
    assert understood(file, "--header", "1") == ["Rank 1>Ash", "Ash>Oak", "Oak>Rank 1"]


def test_candidates_may_have_the_names_of_ranks():
    in_turn = "Choice 1,Choice 2\n"
    for rows in (
        in_turn + "Ash,Choice 2\nChoice 2,Choice 1\nAsh,Choice 1\n",
        in_turn * 9 + "Ash,Choice 1\n" * 9,
    ):
        assert understood(write("v.csv", rows))[0] == "Choice 1>Choice 2"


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
    "title", ["Council Place {seat} Choice {rank}", "{seat}st Choice Bank Rank {rank}"]
)
def test_a_number_in_a_contests_name_is_no_rank(title):
    header = [title.format(seat=seat, rank=rank) for seat in (1, 21) for rank in (1, 2, 3)]
    file = write("v.csv", ",".join(header) + "\nA,B,C,F,E,D\n")
    assert understood(file, "--contest", "21") == ["F>E>D"]
