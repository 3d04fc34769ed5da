"""`verify` refuses a result whose options no count could have had, though its count is right."""

from dataclasses import replace

import pytest

import plurality_veto_cli as pv
from tests.support.command import PAPER, check, count, write

BALLOTS = "Voter,Rank 1,Rank 2\nkim,Ash,Birch\nlee,Ash,Birch\nmo,Birch,Ash\n"


def problem(result, *arguments):
    verdict = check(result, *arguments)
    assert verdict.exit_code == 1, verdict.output
    return verdict.stderr


@pytest.mark.parametrize(
    ("flags", "name", "forged"),
    [
        (["--rule", "chain", "--dead-heat", "report"], "places", 1),
        (["--places", "1"], "dead_heat", "toss"),
        (["--places", "1"], "none_of_the_above", "Nobody"),
    ],
)
def test_an_option_about_seats_must_be_one_that_the_count_allows(flags, name, forged):
    result = count(PAPER, *flags)
    result["options"][name] = forged
    assert f"options.{name}: this cannot be" in problem(result, PAPER)


def test_sorted_ballots_cannot_have_been_counted_in_their_own_order():
    file = write("one.csv", "Rank 1,Rank 2\nAsh,Birch\nAsh,Birch\n")
    result = count(file)
    result["options"]["sort_ballots"] = True
    assert "sorted ballots need a random order" in problem(result, file)


def test_a_roll_cannot_be_brought_to_a_count_that_had_none():
    file, roll = write("votes.csv", BALLOTS), write("roll.txt", "kim\nlee\nmo\n")
    assert "counted with no roll" in problem(count(file), file, "--roll", roll)


def test_the_roll_must_have_the_recorded_size():
    file, roll = write("votes.csv", BALLOTS), write("roll.txt", "kim\nlee\nmo\n")
    result = count(file, "--roll", roll)
    result["options"]["roll"]["size"] = 4
    assert "options.roll.size" in problem(result, file, "--roll", roll)


def test_the_election_file_must_have_the_results_contest():
    rules = write("rules.yaml", "contests:\n  - contest: Chair\n  - contest: Treasurer\n")
    assert "has no such contest" in problem(count(PAPER), PAPER, "--election", rules)


def test_a_reader_cannot_say_that_it_set_aside_a_ballot_which_counts():
    profile = pv.read(PAPER)
    result = pv.tabulate(profile).to_dict()
    result["ballots"]["set_aside"] = {"blank": 1}
    misreported = replace(profile, reading=replace(profile.reading, set_aside={"blank": 1}))
    assert "not accounted for" in pv.verify(result, misreported).problem
