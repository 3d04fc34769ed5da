"""`publish` leaves nothing out in silence."""

import pytest

import plurality_veto_cli as pv
from tests.support.command import SAMPLES, answer, refused, run, write
from tests.support.folders import AT_ONCE
from tests.support.systems import as_csv

NOBODY = ["--none-of-the-above", "Re-open nominations"]


def meeting(clerk="Dale", *more):
    header = ["Timestamp", "Email Address", "Chair [Ash]", "Chair [Re-open nominations]"]
    header += [f"Clerk [{clerk}]", "Clerk [Elm]", *more]
    answers = ["Yes"] * len(more)
    rows = [[f"3/9/2026 9:0{n}", f"m{n}@example.org", 1, 2, 1, 2, *answers] for n in range(3)]
    return write("v.csv", as_csv([header, *rows]))


@pytest.mark.parametrize(
    ("file", "flags"),
    [
        ("order-matters.csv", "--order file"),
        ("paper.csv", "--order reverse"),
        ("paper.csv", "--rule simultaneous --tie-order c1,c2,c3,c4"),
        ("committee.yaml", "--rule simultaneous --places 2"),
        ("club.csv", "--order random --seed 1 --dead-heat lot --alias Yew=Ash"),
    ],
)
def test_it_gives_every_note_that_tabulate_would(file, flags):
    arguments = [SAMPLES / file, *flags.split()]
    notes = run("tabulate", *arguments, "--format", "json").stderr.splitlines()
    assert notes and set(notes) <= set(run("publish", *arguments, "-o", "out").stderr.splitlines())


def test_it_names_each_question_that_it_did_not_count():
    file = meeting("Dale", "Motion 1: change the club's name", "Approve the accounts? Yes or no")
    (note,) = run("publish", file, *AT_ONCE, "-o", "out").stderr.splitlines()
    assert note.endswith(
        '"Motion 1: change the club\'s name" and "Approve the accounts? Yes or no".'
    )
    only = ["--election", write("e.yaml", "contests: [Chair]\n")]
    assert 'not asked for: "Clerk"' in run("publish", file, *AT_ONCE, *only, "-o", "chair").stderr
    assert run("publish", meeting(), *AT_ONCE, "-o", "plain").stderr == ""


def test_it_notes_a_person_who_is_elected_twice():
    assert (
        "Ash is elected in Chair and Clerk"
        in run("publish", meeting("Ash"), *AT_ONCE, "-o", "out").stderr
    )


@pytest.mark.parametrize(
    "spelling", ["Reopen nominations", "RE‑OPEN NOMINATIONS.", "Re open Nominations"]
)
def test_none_of_the_above_takes_no_seat_however_it_is_spelt(spelling):
    rules = ["--election", write("e.yaml", f"rule: simultaneous\nnone-of-the-above: {NOBODY[1]}\n")]
    chair, clerk = answer("publish", meeting(spelling), *rules, "-o", "out")["contests"]
    assert (chair["elected"], clerk["winners"], clerk["elected"]) == (["Ash"], [spelling], [])
    assert pv.verify("out", "v.csv")


@pytest.mark.parametrize("words", ["Re-open nomination", "RON", "None of these"])
def test_a_winner_who_may_be_none_of_the_above_is_asked_about(words):
    message = refused("publish", meeting(words), *AT_ONCE, *NOBODY, "-o", "out")
    assert f'Clerk: "{words}" would take a seat' in message
    for value, elected in ((words, []), ("", [words])):
        entry = f"contests:\n  - Chair\n  - contest: Clerk\n    none-of-the-above: {value}\n"
        rules = write("e.yaml", f"rule: simultaneous\nnone-of-the-above: {NOBODY[1]}\n{entry}")
        found = answer("publish", "v.csv", "--election", rules, "-o", f"out{len(value)}")
        assert found["contests"][1]["elected"] == elected


def test_a_contest_without_none_of_the_above_is_named():
    notes = run("publish", meeting("Ron"), *AT_ONCE, *NOBODY, "-o", "out").stderr
    assert notes == 'Note: Clerk: --none-of-the-above: this contest has no "Re-open nominations".\n'
