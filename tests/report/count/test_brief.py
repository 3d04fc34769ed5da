"""`--brief`: one screen, with nothing left out that bears on who is elected."""

import json
from pathlib import Path

import pytest

from tests.support.command import PAPER, SAMPLES, answer, count, refused, run, said, write
from tests.support.elections import RULES, Election, elections
from tests.support.real import MINNEAPOLIS, needs_real

WARD = SAMPLES / "ward.blt"


def brief(*args):
    report = run("tabulate", *args, "--brief").stdout.splitlines()
    assert len(report) < 24 and max(map(len, report)) <= 80, report
    return report


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("file", [PAPER, WARD], ids=["small", "large"])
def test_it_is_the_opening_of_the_report_and_the_first_choices(file, rule):
    flags = [file, "--rule", rule, *RULES[rule]]
    short, whole = brief(*flags), run("tabulate", *flags).stdout.splitlines()
    assert short[:3] == whole[:3]
    assert "First choices" in short
    assert not {"Vetoes", "Ballots", "What this proves"}.intersection(short)


def test_it_fits_with_several_seats_and_names_all_who_are_elected():
    for election, rng in elections(91, 60, voters=12, candidates=8, least=4):
        rule = rng.choice(["plurality-veto", "serial", "simultaneous"])
        flags = [election.file(), "--rule", rule, "--places", rng.randint(2, 6)]
        assert all(name in brief(*flags)[0][5:] for name in count(*flags)["elected"])


def test_it_fits_for_a_committee_of_long_names():
    for election, rng in elections(99, 60, voters=14, candidates=8, least=7):
        long = {name: f"{name}lexandra Montgomery-{name * 5}" for name in election.names}
        ballots = [
            [[long[name] for name in rank] for rank in ballot] for ballot in election.ballots
        ]
        file = Election(list(long.values()), ballots).file()
        brief(file, "--rule", "committee", "--seats", rng.randint(3, 5))


@needs_real
@pytest.mark.parametrize("flags", ["", "--places 3", "--rule simultaneous --places 5"])
def test_the_brief_of_minneapolis_sums_up_minor_candidates_and_names_the_remedy(flags):
    report = " ".join(brief(MINNEAPOLIS, *flags.split()))
    assert "BETSY HODGES" in report and "others" in report
    assert ("The remedy is --rule simultaneous" in report) == (not flags)


def test_no_doubt_is_left_out_and_if_they_overflow_the_outcome_comes_again():
    names = ["Alderwood", "Birchwood", "Cedarwood", "Hazelwood", "Maplewood"]
    rows = [f"Kim,{name},{name.replace('wood', 'wod')}x\n" for name in names]
    rows += [f"Lee,{name.replace('wood', 'wod')},Total\n" for name in names]
    file = write("v.csv", "id,Rank 1,Rank 2\n" + "".join(rows))
    doubts = [doubt["text"] for doubt in answer("inspect", file)["doubts"]]
    report = run("tabulate", file, "--brief").stdout.splitlines()
    assert len(doubts) > 5 and all(doubt in said("tabulate", file, "--brief") for doubt in doubts)
    assert len(report) > 23 and report[-1] == report[0]


@pytest.mark.parametrize("flags", ["--format json", "--trace full", "--show-voters"])
def test_a_flag_that_it_would_switch_off_is_refused(flags):
    assert "--brief" in refused("tabulate", PAPER, "--brief", *flags.split())


def test_the_certificate_is_whole_and_has_the_breakdown_that_it_leaves_out():
    flags = [SAMPLES / "town.csv", "--by", "precinct"]
    done = run("tabulate", *flags, "--brief", "--certificate", "r.json")
    assert "--brief leaves out the breakdown" in done.stderr
    assert json.loads(Path("r.json").read_text("utf-8")) == count(*flags)
