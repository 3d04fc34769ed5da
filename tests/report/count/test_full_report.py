"""The full text report of a count, and its CSV trace."""

import re

import pytest

from tests.support.command import PAPER, SAMPLES, run, said, trace, write
from tests.support.elections import RULES
from tests.support.real import MINNEAPOLIS, needs_real
from tests.support.terminal import Terminal

WARD = SAMPLES / "ward.blt"


def lines(*args):
    return run(*args).stdout.splitlines()


def test_a_small_report_shows_every_round_and_pair_in_order():
    report = said("tabulate", PAPER)
    parts = [
        "Winner: c1",
        "c1 began with 2 first choices",
        "c1 2 50.0% ████",
        "Out before round 1, with no first choices: c3.",
        "1 1 c4 2 1 0 c4 is out 2 2 c2 2 0 0 c2 is out 3 3 c1 1 0 0 4 4 c1 0 0 0 c1 is the last",
        "1 4 c4 ranks c1 above c4 2 3 c2 ranks c1 above c2 3 1 c1 cancels a vote for the winner",
        "Distortion is at most 3.",
        "Can the voter order matter? Yes: in another order, c2 wins.",
        "File paper.csv SHA-256 a773d6df",
        "4 read = 4 counted + 0 set aside",
        "Mind the warning at the top. Winner: c1",
    ]
    places = [report.index(part) for part in parts]
    assert places == sorted(places)


def test_short_ballots_never_get_a_bare_3():
    report = said("tabulate", write("v.csv", "Rank 1\nAsh\nBirch\nCedar\n"))
    assert "tie of 2 settled" in report
    assert "2 3 Cedar assumed: ranks neither Ash nor Cedar" in report
    assert "33% of the proof rests on candidates whom voters left unranked" in report
    assert "Distortion is at most 5." in report


@pytest.mark.parametrize("rule", RULES)
def test_a_large_report_is_short_unless_the_full_trace_is_asked_for(rule):
    count = ["tabulate", WARD, "--rule", rule, *RULES[rule]]
    summary, full = lines(*count), lines(*count, "--trace", "full")
    assert len(summary) < 100
    assert max(map(len, summary + full)) <= 80
    if rule not in ("simultaneous", "random-dictatorship"):
        assert len(full) > len(trace(*count[1:])) * 2


@pytest.mark.parametrize("command", ["tabulate", "tabulate --trace full", "inspect", "winners"])
def test_36_long_names_fit_80_columns(command):
    names = [f"Candidate Number {n} of the Exceedingly Long-Winded Party" for n in range(36)]
    rows = [f"{names[n]},{names[n * 7 % 36]}\n" for n in range(36)] * 2
    report = lines(*command.split(), write("v.csv", "Rank 1,Rank 2\n" + "".join(rows)))
    assert max(map(len, report)) <= 80


@needs_real
def test_minneapolis_fits_80_columns_and_sums_up():
    report = lines("tabulate", MINNEAPOLIS)
    assert max(len(line) for line in report if str(MINNEAPOLIS) not in line) <= 80
    assert len(report) <= 80
    first_screen = "\n".join(report[:24])
    for part in (
        "Winner: MARK ANDREW",
        "order of the file decides",
        "743 were set aside",
        "29 others",
    ):
        assert part in first_screen
    last_screen = "\n".join(report[-23:])
    for part in ("--rule simultaneous", "80,101 read = 79,358", "Winner: MARK ANDREW"):
        assert part in last_screen


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("file", [PAPER, WARD], ids=["small", "large"])
def test_a_report_ends_as_it_starts_and_has_the_hash_after_the_proof(file, rule):
    report = lines("tabulate", file, "--rule", rule, *RULES[rule])
    assert report[-1] == report[0]
    sections = [report.index(title) for title in ("First choices", "What this proves", "Ballots")]
    assert sections == sorted(sections)
    assert not any("SHA-256  " in line for line in report[: sections[-1]])


def test_the_end_points_to_the_warnings_only_if_there_are_some():
    assert "Mind" not in said("tabulate", write("v.csv", "Rank 1\nAsh\nAsh\nBirch\n"))
    file = write("v.csv", "id,Rank 1\nKim,Ash\nKim,Birch\n")
    assert lines("tabulate", file)[-2] == "Mind the 2 warnings at the top."


def test_minor_candidates_share_a_row_but_never_the_winner():
    rows = [f"{50 - n},Name {n},Last\n" for n in range(20)]
    file = write("v.csv", "count,Rank 1,Rank 2\n" + "".join(rows) + "1,Last,\n")
    report = said("tabulate", file, "--rule", "simultaneous")
    assert report.startswith("Winner: Last")
    assert re.search(r"Name 5 45 \S+ \S+ Last 1 0.1% \S+ 14 others 525 ", report)
    assert "--trace full" in report
    for more in (["--trace", "full"], ["--format", "html"]):
        assert "14 others" not in said("tabulate", file, *more)


def test_a_doubt_is_said_once_on_a_screen_and_also_reaches_standard_error_in_a_pipe():
    file = write("v.csv", "id,Rank 1\nKim,Ash\nKim,Ash\nLee,Birch\n")
    assert Terminal("tabulate", file).end()[1].count("--duplicates") == 1
    done = run("tabulate", file)
    assert "--duplicates" in done.stdout
    assert "--duplicates" in done.stderr


def test_an_id_that_is_a_number_is_not_mistaken_for_a_ballot_number():
    report = said("tabulate", write("v.csv", "id,Rank 1\n0,Ash\n2,Ash\nKim,Ash\n"), "--show-voters")
    assert "1 1 (id 0) Ash 2 2 2 Ash 1 3 3 (Kim) Ash 0" in report


def test_the_csv_trace_has_a_row_for_each_round():
    assert lines("tabulate", PAPER, "--format", "csv") == [
        "round,ballot,vetoes,cancels,score_left,tied",
        *("1,1,c4,4,0,1", "2,2,c2,3,0,1", "3,3,c1,1,1,1", "4,4,c1,2,0,1"),
    ]
