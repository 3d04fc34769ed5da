"""Where a table's layout is a guess, a note shows how a line was read."""

import re

import pytest

from tests.support.command import answer, run, understood, write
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
