"""`convert` writes files that give the same ballots here and in other programs."""

import json
from pathlib import Path

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from plurality_veto_cli.text import names
from tests.support.command import SAMPLES, count, refused, run, understood, write
from tests.support.elections import elections
from tests.support.texts import TEXTS

AWKWARD = [
    *(
        "<b>Ash</b>",
        "[red]Oak",
        "=1+2",
        "'=1",
        "-",
        "@home",
        "007",
        "No",
        "~",
        "0",
        "1st",
        "Rank 1",
    ),
    *('Al "Bud"', '"', "Ash, Jr.", "a;b", "A > B", "A = B", "A|B", "# one", "/* x", "a: b", "{}"),
    *(
        "overvote",
        "count",
        "voter",
        "Total",
        "Chair [A]",
        "x - y",
        "é",
        "山田",
        "\x1b[2J",
        "a\\u001b",
    ),
]
NAMES = st.lists(
    st.one_of(st.sampled_from(AWKWARD), st.text(max_size=6)).map(names.tidy).filter(bool),
    min_size=1,
    max_size=5,
    unique_by=names.comparison_key,
)


def counted(file, *flags):
    result = count(file, *flags)
    return [result[field] for field in ("first_choices", "winners", "matching")]


def assert_round_trips(file, *flags):
    original = counted(file, *flags)
    for to in ("csv", "blt", "yaml"):
        run("convert", file, "--to", to, "-o", "converted")
        assert counted("converted", *flags) == original, to


@given(NAMES, st.integers(0, 999))
@example(AWKWARD[:5], 0)
def test_awkward_names_come_back_as_they_were(chosen, seed):
    ((election, _),) = elections(seed, 1, least=len(chosen), candidates=len(chosen))
    name = dict(zip(election.names, map(names.escape, chosen), strict=True))
    ballots = [[[name[c] for c in rank] for rank in ballot] for ballot in election.ballots]
    text = json.dumps({"candidates": [*name.values()], "ballots": ballots}, ensure_ascii=False)
    file = write("v.yaml", text)
    assert set(count(file)["first_choices"]) == set(chosen)
    assert_round_trips(file)


@pytest.mark.parametrize("name", AWKWARD)
def test_each_awkward_name_alone_and_as_a_voter_id(name):
    ballot = {"ranking": [names.escape(name)], "voter": names.escape(name)}
    assert_round_trips(write("v.yaml", json.dumps({"ballots": [ballot]})))


def test_formats_agree_on_random_elections_with_counts_and_weights():
    for election, rng in elections(32, 60):
        counts = [rng.randint(1, 3) for _ in election.ballots]
        assert_round_trips(election.file(counts=counts), "--order", "random", "--seed", "1")
        weights = [rng.choice(["1.125", "1/3", "2", "1000.5"]) for _ in election.ballots]
        assert_round_trips(election.file(counts=weights), "--rule", "fractional")


def test_the_csv_shows_the_numbers_that_the_trace_uses():
    file = write("v.yaml", "- {ranking: A > B, count: 2}\n- []\n- {ranking: B = A, voter: Kim}\n")
    assert run("convert", file, "--to", "csv").stdout == (
        "first_ballot,voter,count,A,B\n1,,2,1,2\n3,,1,,\n4,Kim,1,1=,1=\n"
    )


def test_preflib_keeps_the_rankings_and_says_what_it_loses():
    for election, _ in elections(33, 40):
        done = run("convert", election.file(), "--to", "preflib", "-o", "v.toi")
        assert "cannot keep ballot numbers" in done.stderr
        assert sorted(understood("v.toi")) == sorted(filter(None, understood(election.file())))
    assert "whole counts" in refused("convert", SAMPLES / "shareholders.csv", "--to", "preflib")


def test_a_converted_file_is_read_back_with_nothing_to_say():
    run("convert", write("v.blt", TEXTS["v.blt"]), "--to", "csv", "-o", "c.csv")
    assert run("inspect", "c.csv").stderr == ""


def test_convert_writes_blt_that_other_programs_read():
    file = write("v.csv", 'count,Rank 1,Rank 2\n0,Ash,Oak\n2,"Al ""Bud""",Ash\n')
    text = run("convert", file, "--to", "blt").stdout
    assert text == '3 1\n2 1 2 0\n0\n"Al \\u0022Bud\\u0022"\n"Ash"\n"Oak"\n"Election"\n'
    assert understood(write("v.blt", text)) == understood(file)


def test_convert_writes_every_header_line_of_preflib():
    run("convert", write("v.csv", "Rank 1\nAsh\n"), "--to", "preflib", "-o", "v.soc")
    lines = Path("v.soc").read_text().splitlines()
    assert [line[2:].partition(":")[0] for line in lines[:12]] == [
        *("FILE NAME", "TITLE", "DESCRIPTION", "DATA TYPE", "MODIFICATION TYPE", "RELATES TO"),
        *("RELATED FILES", "PUBLICATION DATE", "MODIFICATION DATE", "NUMBER ALTERNATIVES"),
        *("NUMBER VOTERS", "NUMBER UNIQUE ORDERS"),
    ]
    assert lines[0] == "# FILE NAME: v.soc"


def test_a_converted_form_holds_only_the_rankings():
    converted = run("convert", SAMPLES / "club.csv", "--id-column", "none", "--to", "csv").stdout
    assert converted.startswith("first_ballot,count,Ash,Birch,Cedar\n") and "@" not in converted
