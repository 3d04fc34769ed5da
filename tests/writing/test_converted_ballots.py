import json

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from plurality_veto_cli.text import names
from tests.support.command import SAMPLES, count, refused, run, understood, write
from tests.support.elections import elections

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


@pytest.mark.parametrize(
    ("ballots", "flags", "words"),
    [
        ("[[Ash, Oak]]", "--to csv", "pref_voting"),
        ("[[[Ash, Oak], Elm]]", "--to blt", "equal ranks, written as 2=3"),
        ("[{ranking: [Ash, Oak], count: 2.5}]", "--to blt", "weights are not whole"),
        ("""[['"Red" Ash', Oak]]""", "--to blt", "will not undo the escapes"),
        ("[[Ash, Oak], [Oak]]", "--to preflib -o v.soc", "for these ballots is .soi"),
    ],
)
def test_what_other_programs_may_not_read_is_noted(ballots, flags, words):
    assert words in run("convert", write("v.yaml", ballots), *flags.split()).stderr


@pytest.mark.parametrize("flags", ["--to blt", "--to yaml", "--to preflib -o v.soi"])
def test_nothing_is_noted_of_other_programs_if_they_can_read_it(flags):
    file = write("v.yaml", "[[Ash, Oak, Elm], {ranking: [Oak], count: 2}, [Elm, [Ash, Oak]], []]")
    assert "ther programs" not in run("convert", file, *flags.split()).stderr
