"""A profile serves `verify` in place of the files, and lets no more pass than they would."""

import pytest

import plurality_veto_cli as pv
from tests.support.command import PAPER, SAMPLES, count, write
from tests.support.elections import RULES
from tests.support.folders import published_meeting
from tests.support.forgeries import forgeries

SPOILED = SAMPLES / "spoiled.csv"


@pytest.mark.parametrize("rule", RULES)
def test_it_finds_what_the_files_find_in_a_result_and_in_each_forgery(rule):
    result = count(SPOILED, "--rule", rule, *RULES[rule], "--overvote", "skip")
    profile = pv.read(SPOILED, overvote="skip")
    with_it, with_the_file = pv.verify(result, profile), pv.verify(result, SPOILED)
    assert with_it and vars(with_it) | {"checks": 0} == vars(with_the_file) | {"checks": 0}
    forged = dict(forgeries(result))
    passed = [field for field in forged if is_verified(forged[field], profile)]
    assert ".inputs[0].name" in passed  # which is only a label
    assert [field for field in passed if not is_verified(forged[field], SPOILED)] == []


def is_verified(result, ballots):
    try:
        return pv.verify(result, ballots).verified
    except pv.InputError:
        return False


def test_other_ballots_or_other_options_are_named():
    result = pv.tabulate(pv.read(SPOILED, overvote="skip"))
    assert "inputs[0].sha256" in pv.verify(result, pv.read(PAPER)).problem
    assert (
        "inputs, their number"
        in pv.verify(result, pv.read(PAPER, SPOILED, accept_reading=True)).problem
    )
    assert pv.verify(result, pv.read(SPOILED)).problem == (
        'options.overvote: the result has "skip", and this profile has nothing.'
    )
    assert "another plan" in pv.verify(result.to_dict() | {"reading": [{}]}, result.profile).problem


def test_changing_a_certificate_does_not_change_the_profile_that_it_is_held_against():
    profile = pv.read(SPOILED, withdraw=["Dale"])
    for change in (lambda r: r["options"]["withdraw"], lambda r: r["reading"][0]["no_mark"]):
        forged = pv.tabulate(profile).to_dict()
        change(forged).append("Ash")
        assert not pv.verify(forged, profile)


def test_an_election_file_and_a_seed_are_held_against_it():
    profile = pv.read(PAPER)
    result = pv.tabulate(profile, order="random", seed=4711)
    assert pv.verify(result, profile, election=write("e.yaml", "order: random\n"), seed=4711)
    assert not pv.verify(result, profile, seed=1)
    assert not pv.verify(result, profile, election=write("e.yaml", "order: random\nmax-rank: 2\n"))
    with pytest.raises(pv.InputError, match="differ in --header, and only the files"):
        pv.verify(result, profile, election=write("e.yaml", "order: random\nheader: 1\n"))


def test_it_brings_its_roll_and_any_other_must_be_the_same():
    file, roll = (
        write("v.csv", "id,Rank 1\nKim,Ash\nLee,Oak\nSam,Ash\n"),
        write("r.txt", "Kim\nSam\n"),
    )
    profile = pv.read(file, roll=roll)
    result = pv.tabulate(profile)
    assert pv.verify(result, profile) and pv.verify(result, profile, roll=roll)
    assert "not the roll" in pv.verify(result, profile, roll=write("o.txt", "Kim\nLee\n")).problem
    assert "options.roll" in pv.verify(result, pv.read(file)).problem
    without = pv.read(file)
    assert "with no roll" in pv.verify(pv.tabulate(without), without, roll=roll).problem


def test_a_published_contest_is_checked_with_its_folder_but_a_folder_needs_files():
    published_meeting()
    profile = pv.read("out/1-chair/ballots.csv")
    assert "summary.json" in " ".join(pv.verify("out/1-chair/result.json", profile).checks)
    for function in (pv.verify, pv.margin):
        with pytest.raises(pv.InputError, match="Give the files, or nothing"):
            function("out", profile)
    with pytest.raises(pv.InputError, match="give it alone"):
        pv.verify("out/1-chair/result.json", profile, profile)
