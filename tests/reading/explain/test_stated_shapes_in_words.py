"""How a drafted election file and `verify` spell out the flags that state a table."""

from pathlib import Path

import pytest

from tests.support.command import answer, check, count, run, understood, write

TWO_TABLES = "Chair\nRank 1,Rank 2\nAsh,Oak\nOak,Ash\nAsh,\n\nClerk\nElm,Yew,Fir\n2,1,3\n1,2,\n"


@pytest.mark.parametrize(
    ("text", "flags", "keys"),
    [
        (TWO_TABLES, "--rows 9-", ["rows:", "header: 8", "columns:", "best: lowest"]),
        ("Ash Oak\n1 2\n2 1\n", "--delimiter space --best highest", ["delimiter: space"]),
        ("T,Q [Ash],Q [Oak]\nx,A,B\nx,B,A\n", "--rank-labels A,B", ["rank-labels:", "columns:"]),
    ],
)
def test_the_drafted_election_file_states_the_reading_in_full(text, flags, keys):
    file = write("v.csv", text)
    run("inspect", file, *flags.split(), "--format", "election", "-o", "e.yaml")
    assert [key for key in ["layout:", *keys] if key not in Path("e.yaml").read_text()] == []
    assert understood(file, "--election", "e.yaml") == understood(file, *flags.split())
    assert answer("inspect", file, "--election", "e.yaml")["guessed"] is False


def test_verify_says_what_the_flags_did():
    file = write("v.csv", "Ash,Oak\n1,2\n2,1\n1,2\n")
    said = " ".join(check(count(file, "--rows", "2-3"), file).stdout.split())
    assert "--rows 2-3 changed or dropped 1 ballot" in said
