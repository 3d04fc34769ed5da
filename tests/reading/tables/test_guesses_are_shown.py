"""The third and fourth rules: a guess is shown, and the outcome must look like an election."""

import re

import pytest

from tests.support.command import answer, attempt, doubts, refused, run, understood, write
from tests.support.texts import TEXTS

GUESSED = {"bare.csv", "grid.csv"}


@pytest.mark.parametrize("name", TEXTS)
def test_only_a_file_that_does_not_say_what_it_is_gets_the_note(name):
    file = write(name, TEXTS[name])
    assert answer("inspect", file)["guessed"] == (name in GUESSED)
    assert ("does not say what it is" in run("tabulate", file).stderr) == (name in GUESSED)


@pytest.mark.parametrize(
    ("text", "read_back"),
    [
        ("Ash,Birch,Cedar\n1,2,3\n2,3,1\n", 'line 3, "2,3,1", as Cedar > Ash > Birch.'),
        ("Ash,Oak\nOak,Ash\n", 'line 1, "Ash,Oak", as Ash > Oak.'),
        ("id,ranking\n1,ash oak\n2,oak ash\n", 'line 2, "ash oak", as ash > oak.'),
    ],
)
def test_a_line_is_read_back_and_the_flag_that_it_names_ends_the_note(text, read_back):
    file = write("v.csv", text)
    note = run("tabulate", file).stderr
    assert read_back in note
    flags = re.search(r"right, (.*) ends this note", note)[1].split()
    assert run("tabulate", file, *flags).stderr == ""
    assert understood(file, *flags) == understood(file)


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


def test_nor_is_it_with_a_column_of_ids():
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


def test_the_layouts_that_a_flag_chooses():
    numbered = write("n.csv", "count,Ash,Oak,Elm\n2,3,1\n1,2=3,1,\n1,NA\n")
    assert understood(numbered, "--layout", "numbered") == ["Elm>Ash", "Elm>Ash", "Elm=Oak>Ash", ""]
    text = "Option,Party,a@x.org,b@x.org,Lee,Total\nAsh,Red,2,,,2\nOak,Blue,1,1st,,2\n"
    turned = write("t.csv", text)
    assert understood(turned, "--layout", "voter-columns") == ["Oak>Ash", "Oak", ""]
    shown = run("tabulate", turned, "--layout", "voter-columns", "--format", "json").output
    assert "x.org" not in shown


@pytest.mark.parametrize(
    ("guessed", "flags", "kind"),
    [
        ("Ash\n1\n1\n", "--layout candidate-columns", "one candidate"),
        ("id,Ash,Oak\na,1,2\nb,,\nc,,\nd,,\n", "--layout candidate-columns", "lost"),
        ("Ash,Oak\nOak,Ash\n?!\n?!\n", "--header 0", "letterless"),
        ("ABC\nACB\nBAC\nBCA\nCAB\nABC\n", "--header 0", "no second choice"),
    ],
)
def test_an_outcome_unlike_an_election_stops_a_guess_and_is_otherwise_a_doubt(guessed, flags, kind):
    file = write("v.csv", guessed)
    assert attempt("tabulate", file).exit_code == 2
    assert kind in doubts(file, *flags.split())


def test_a_table_that_cannot_be_read_is_told_of_the_flags():
    for text in ("Best,Next\nAsh,Oak\nOak,Ash\n", "Ash,Oak\nx,\n,x\n", "1,2\n2,1\n"):
        assert "--header, --columns and --layout" in refused("tabulate", write("v.csv", text))


@pytest.mark.parametrize("word", ["NA", "No Rank", "*", "NULL"])
def test_the_usual_words_for_no_mark_need_no_flag(word):
    for text in (f"Rank 1,Rank 2\nAsh,{word}\nOak,Ash\n", f"Ash,Oak\n1,{word}\n2,1\n"):
        assert understood(write("v.csv", text)) == ["Ash", "Oak>Ash"]
        assert doubts("v.csv") == []


def test_na_is_a_name():
    assert understood(write("v.csv", "Rank 1,Rank 2\nAsh,Na\nNa,Ash\n")) == ["Ash>Na", "Na>Ash"]
