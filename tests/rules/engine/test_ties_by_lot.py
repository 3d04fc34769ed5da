"""`--ties lot`, against the plain rules with a list of its own for each ballot."""

from hashlib import sha256
from itertools import permutations

import pytest

from tests.support import reference
from tests.support.command import PAPER, answer, check, count, refused, run, said, verified, write
from tests.support.elections import elections

SEED = "é%7"
LOT = ["--ties", "lot", "--seed", SEED]


@pytest.mark.parametrize("rule", ["plurality-veto", "serial"])
def test_it_equals_a_plain_count_and_one_seed_serves_the_order_too(rule):
    for election, _ in elections(41, 120):
        order = sorted(election.counted, key=lambda n: sha256(f"{SEED},{n}".encode()).digest())
        lots = reference.Lots(election, SEED)
        vetoed, matching, _, standing = reference.vetoes(election, order, lots, rule == "serial")
        result = verified(election.file(), "--rule", rule, "--order", "random", *LOT)
        assert (result["winners"], result["matching"]) == (standing or vetoed[-1:], matching)


def test_a_committee_with_lots_equals_a_plain_count():
    for election, rng in elections(42, 120, least=3):
        seats = rng.randint(1, 3)
        lots, q = reference.Lots(election, SEED), rng.randint(seats // 2 + 1, seats)
        result = verified(election.file(), "--rule", "committee", "--seats", seats, "--q", q, *LOT)
        right = reference.committee(election, seats, q, election.counted, lots)
        assert (result["winners"], result["matching"]) == right


def test_a_chain_and_a_lottery_with_lots_equal_a_plain_count():
    for election, _ in elections(43, 60):
        lots, file = reference.Lots(election, SEED), election.file()
        half = election.counted[: len(election.counted) // 2]
        result = verified(file, "--rule", "k-round", "--rounds", "50%", *LOT)
        assert result["matching"] == reference.vetoes(election, half, lots)[1]

        own, matching = (
            reference.supports(election, lots),
            verified(file, "--rule", "chain", *LOT)["matching"],
        )
        voter, *left = election.counted
        while left:
            tied = reference.last_choices(election, voter, {own[number] for number in left})
            vetoed = max(tied, key=lots.of(voter).index)
            assert matching[voter - 1] == next(number for number in left if own[number] == vetoed)
            left.remove(voter := matching[voter - 1])


def test_winners_equals_trying_every_order_and_compare_agrees():
    for election, _ in elections(44, 80, voters=5, least=2):
        lots, file = reference.Lots(election, SEED), election.file()
        right = {reference.vetoes(election, o, lots)[0][-1] for o in permutations(election.counted)}
        found = answer("winners", file, "--samples", 5, *LOT)
        assert found["possible"] == sorted(right)
        assert {name for name, share in found["chances"].items() if share} <= right
        for name in right:
            run("winners", file, "--witness", name, "-o", "order.csv", *LOT)
            assert verified(file, "--order-file", "order.csv", *LOT)["winners"] == [name]
        compared = answer("compare", file, *LOT)["winners"]
        assert compared["plurality-veto"] == count(file, *LOT)["winners"]


def test_another_seed_does_not_verify():
    file = write("v.csv", "count,Rank 1\n9,Ash\n8,Birch\n8,Cedar\n")
    result = verified(file, *LOT)
    assert check(result | {"options": result["options"] | {"seed": "2"}}, file).exit_code == 1


def test_a_periodic_file_cannot_steer_the_ties():
    file = write("v.csv", "Rank 1\n" + "Ash\nBirch\nCedar\nAsh\n" * 200)
    vetoes = run("tabulate", file, *LOT, "--format", "csv").stdout.splitlines()[1:301]
    by_ash = [line.split(",")[2] for line in vetoes[::4]]
    assert 25 < by_ash.count("Birch") < 50


def test_with_no_seed_one_is_made_shown_and_recorded():
    report = said("tabulate", PAPER, "--ties", "lot", "--certificate", "r.json")
    assert answer("verify", "r.json", PAPER)["options"]["seed"] in report


@pytest.mark.parametrize("rule", ["fractional", "simultaneous"])
def test_rules_that_split_weights_draw_no_lots(rule):
    assert "--ties lot" in refused("tabulate", PAPER, "--rule", rule, *LOT)
