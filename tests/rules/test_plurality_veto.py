"""Plurality Veto, against the paper's example and a plain count."""

from fractions import Fraction

import pytest

from tests.support import reference
from tests.support.command import PAPER, SAMPLES, count, refused, run, trace, verified, write
from tests.support.elections import RULES, Election, any_ties, elections, random_ballot
from tests.support.real import FALKIRK, MINNEAPOLIS, needs_real


@pytest.mark.parametrize("name", ["paper.csv", "paper.blt", "paper.yaml"])
def test_the_papers_example_from_a_file_and_a_pipe(name):
    file = SAMPLES / name
    assert [row["vetoes"] for row in trace(file)] == ["c4", "c2", "c1", "c1"]
    for result in (verified(file), count("-", stdin=file.read_bytes())):
        del result["inputs"], result["reading"]
        assert result == {
            "format": 1,
            "rule": "plurality-veto",
            "options": {"order": "file", "ties": "share"},
            "ballots": {"read": 4, "counted": 4, "set_aside": {}},
            "first_choices": {"c1": 2, "c2": 1, "c3": 0, "c4": 1},
            "eliminations": [
                {"candidate": "c3", "round": 0},
                {"candidate": "c4", "round": 1},
                {"candidate": "c2", "round": 2},
                {"candidate": "c1", "round": 4},
            ],
            "winners": ["c1"],
            "matching": [4, 3, 1, 2],
            "guarantee": {"assumed_pairs": 0, "distortion_at_most": "3"},
        }


def test_it_equals_a_plain_count_and_its_matching_is_valid():
    for election, rng in elections(1, 300):
        ties, listed = any_ties(rng, election)
        flags, order = reference.any_order(rng, election.counted)
        result = verified(election.file(), *ties, *flags)
        vetoed, matching, _, _ = reference.vetoes(election, order, listed)
        assert (result["winners"], result["matching"]) == (vetoed[-1:], matching)

        own, winner, assumed = reference.supports(election, listed), vetoed[-1], 0
        assert sorted(filter(None, matching)) == election.counted
        for number in election.counted:
            cancelled = own[matching[number - 1]]
            assert election.place(number, winner) <= election.place(number, cancelled)
            assumed += winner != cancelled and election.place(number, winner) == len(election.names)
        bound = 3 + Fraction(4 * assumed, len(order) - assumed)
        assert result["guarantee"] == {"assumed_pairs": assumed, "distortion_at_most": str(bound)}


@pytest.mark.parametrize("rule", ["plurality-veto", "serial", "k-round", "committee"])
def test_long_runs_of_complete_ballots_are_counted_as_single_ones(rule):
    for (names, few), rng in elections(3, 12, least=3, complete=True):
        ballots = [ballot for ballot in few for _ in range(rng.choice([200, 201, 202, 450]))]
        if rng.random() < 0.5:
            rng.shuffle(ballots)
        election = Election(names, [*ballots, []])
        result = verified(election.file(), "--rule", rule, *RULES[rule])
        if rule in ("plurality-veto", "serial"):
            plain = reference.vetoes(election, election.counted, serial=rule == "serial")
            assert result["matching"] == plain[1]


@pytest.mark.parametrize("rule", ["plurality-veto", "serial", "fractional"])
def test_the_first_choice_of_a_majority_always_wins(rule):
    for (names, ballots), rng in elections(2, 80, least=2):
        leader = rng.choice(names)
        rest = [name for name in names if name != leader]
        ballots += [[[leader], *random_ballot(rng, rest, False)] for _ in range(len(ballots) + 1)]
        rng.shuffle(ballots)
        election = Election(names, ballots)
        ties, _ = any_ties(rng, election)
        assert count(election.file(), "--rule", rule, *ties)["winners"] == [leader]


@pytest.mark.parametrize(
    "flags",
    [
        "",
        "--order random --seed 3",
        "--rule serial --order reverse",
        "--rule chain",
        "--rule k-round --rounds 50%",
        "--rule committee --seats 2",
        "--rule simultaneous",
    ],
)
def test_merged_and_unmerged_rows_agree(flags):
    for election, rng in elections(3, 40, least=2):
        counts = [rng.randint(1, 3) for _ in election.ballots]
        apart = [b for b, n in zip(election.ballots, counts, strict=True) for _ in range(n)]
        merged = count(election.file(counts=counts), *flags.split())
        unmerged = count(Election(election.names, apart).file(), *flags.split())
        assert merged | {"inputs": 0} == unmerged | {"inputs": 0}


def test_the_order_of_the_roster_does_not_matter():
    for election, rng in elections(4, 40):
        listed = Election(rng.sample(election.names, len(election.names)), election.ballots)
        assert count(election.file()) | {"inputs": 0} == count(listed.file()) | {"inputs": 0}


def test_the_order_can_decide():
    file = SAMPLES / "order-matters.csv"
    assert count(file)["winners"] == ["Cedar"]
    assert count(file, "--order", "reverse")["winners"] == ["Birch"]


def test_a_seed_is_made_shown_and_recorded():
    done = run("tabulate", PAPER, "--order", "random", "--format", "json")
    seed = done.stderr.splitlines()[0].split()[-1]
    again = run("tabulate", PAPER, "--order", "random", "--seed", seed, "--format", "json")
    assert done.stdout == again.stdout


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--tie-order c1,c2,c3", '"c4" is missing'),
        ("--tie-order c1,c2,c3,c4,c1", '"c1" comes twice'),
        ("--tie-order c1,c2,c3,c4 --ties fewest", "not both"),
        ("--seed 1", "Add --order random"),
        ("--rounds 1", "--rounds does not apply"),
        ("--scores borda", "--scores does not apply"),
        ("--seats 2", "--seats does not apply"),
        ("--rule serial --q 2", "--q does not apply"),
        ("--rule fractional --flow c1", "--flow does not apply"),
        ("--rule k-round --rounds 1 --start 1", "--start does not apply"),
        ("--rule simultaneous --order file", "does not apply"),
        ("--rule chain --order reverse", "does not apply"),
        ("--rule random-dictatorship --rounds 1", "--rounds does not apply"),
    ],
)
def test_flags_that_cannot_apply_are_refused(flags, message):
    assert message in refused("tabulate", PAPER, *flags.split())


def test_a_weight_that_is_not_whole_needs_a_rule_that_takes_it():
    message = refused("tabulate", write("v.csv", "weight,Rank 1\n1,Ash\n0.5,Birch\n"))
    assert "v.csv line 3" in message
    assert "--rule fractional" in message


@needs_real
@pytest.mark.parametrize(
    ("file", "flags", "winner", "assumed"),
    [
        (FALKIRK, "", "Niall COLEMAN", 501),
        (MINNEAPOLIS, "", "MARK ANDREW", 21_106),
        (MINNEAPOLIS, "--order random --seed 4711", "BETSY HODGES", 13_485),
    ],
)
def test_real_elections_have_their_known_winners(file, flags, winner, assumed):
    result = verified(file, *flags.split())
    assert (result["winners"], result["guarantee"]["assumed_pairs"]) == ([winner], assumed)
