"""The doubt about a reading whose outcome is unlike an election."""

import pytest

from tests.support.command import attempt, doubts, write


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
