"""Turning marks into a ranking: overvotes, skipped ranks, repeats and ballots set aside."""

import random

import pytest

from tests.support.command import SAMPLES, answer, count, refused, said, understood, write

HEADER = "Rank 1,Rank 2,Rank 3,Rank 4\n"


@pytest.mark.parametrize(
    ("marks", "flags", "ranking"),
    [
        ("A,overvote,B,", "", "A"),
        ("A,overvote,B,", "--overvote skip", "A>B"),
        ("A,overvote,B,", "--overvote equal", "A>B"),
        ("A,,,B", "", "A>B"),
        ("A,,,B", "--max-skipped 2", "A>B"),
        ("A,,,B", "--max-skipped 1", "A"),
        (",A,,B", "--max-skipped 1", "A>B"),
        (",A,,B", "--max-skipped 0", ""),
        ("A,B,A,C", "", "A>B>C"),
        ("A,B,A,C", "--repeat stop", "A>B"),
        ("A,B,C,", "--withdraw b --max-skipped 0", "A>C"),
        ("A,X,C,", "--alias X=B", "A>B>C"),
        ("A,X,C,", "--alias X=A", "A>C"),
        ("undervote,,,", "", ""),
    ],
)
def test_marks_are_read_from_left_to_right(marks, flags, ranking):
    file = write("v.csv", f"{HEADER}{marks}\nA,B,C,D\n")
    assert understood(file, *flags.split())[0] == ranking


@pytest.mark.parametrize(
    ("rule", "ranking"), [("stop", "A"), ("skip", "A>D"), ("equal", "A>B=C>D")]
)
def test_two_marks_at_one_rank_follow_the_overvote_flag(rule, ranking):
    assert understood(write("v.csv", "A,B,C,D\n1,2,2,3\n"), "--overvote", rule) == [ranking]


def test_a_tie_of_all_the_rest_is_no_ranking_but_a_tie_of_all_is_counted():
    assert understood(write("v.yaml", "- A > B = C\n- A = B = C\n")) == ["A", "A=B=C"]


def test_every_ballot_set_aside_has_one_reason():
    rows = "A,B,,\nundervote,,,\novervote,A,,\n,,A,\nW,,,\nW,overvote,,\n"
    result = count(write("v.csv", HEADER + rows), "--withdraw", "W", "--max-skipped", 1)
    aside = {"blank": 1, "overvote": 2, "skipped ranks": 1, "withdrawn": 1}
    assert result["ballots"] == {"read": 6, "counted": 1, "set_aside": aside}


def test_discarded_marks_are_owned_up_to_beside_the_bound():
    proved = said("tabulate", SAMPLES / "spoiled.csv").partition("What this proves")[2]
    assert "2 counted ballots lost some marks" in proved


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--withdraw Elm", '"Elm" is not a candidate'),
        ("--alias Ash", "OLD=NEW"),
        ("--alias Ash=Oak --alias Oak=Ash", "circle"),
        ("--withdraw Ash --withdraw Oak", "nothing to count"),
    ],
)
def test_flags_that_make_no_sense_are_refused(flags, message):
    assert message in refused("tabulate", write("v.csv", "Rank 1\nAsh\nOak\n"), *flags.split())


def test_inspect_finds_each_kind_of_irregular_mark():
    file = write("v.csv", (SAMPLES / "spoiled.csv").read_bytes())
    found = answer("inspect", file)
    assert found["irregular"] == {
        "blank": {"ballots": 1, "first": "v.csv line 4"},
        "overvote": {"ballots": 2, "first": "v.csv line 5"},
        "skipped rank": {"ballots": 1, "first": "v.csv line 7"},
        "repeated candidate": {"ballots": 1, "first": "v.csv line 8"},
    }
    assert found["lengths"] == {"1": 4, "2": 4, "3": 2}
    report = said("inspect", file)
    for shown in ("a column per rank", "Voter id", "utf-8", "1 1 Ash > Birch > Cedar"):
        assert shown in report


@pytest.mark.parametrize("size", [2, 8, 9, 20, 256, 257])
def test_one_repeat_among_many_complete_ballots_is_found(size):
    rng, names = random.Random(size), [f"n{n:03}" for n in range(size)]
    rows = [rng.sample(names, size) for _ in range(30)]
    header = [f"Rank {rank + 1}" for rank in range(size)]
    for name in (names[0], names[size // 2], names[-1]):
        row = [name, *(other for other in names if other != name)]
        marked = [*rows, [*row[:-1], name]]
        file = write("v.csv", "".join(",".join(cells) + "\n" for cells in [header, *marked]))
        assert understood(file) == [">".join(cells) for cells in [*rows, row[:-1]]]
