"""`winners`: who can win in some voter order, against brute force."""

from functools import cache
from itertools import permutations

import pytest

from tests.support import reference
from tests.support.command import PAPER, SAMPLES, answer, refused, run, said, verified, write
from tests.support.elections import any_ties, elections
from tests.support.real import FALKIRK, MINNEAPOLIS, needs_real


def by_trying_every_order(election, listed):
    """Under share, every way of settling the tied vetoes is tried too."""

    @cache
    def winners(waiting, points):
        if len(points) == 1:
            return frozenset(points)
        found = set()
        for number in waiting:
            tied = reference.last_choices(election, number, set(points))
            for vetoed in [max(tied, key=listed.index)] if listed else tied:
                found |= winners(waiting - {number}, points.replace(vetoed, "", 1))
        return frozenset(found)

    points = "".join(sorted(reference.supports(election, listed).values()))
    return sorted(winners(frozenset(election.counted), points))


@pytest.mark.parametrize("seed", [21, 22, 23])
def test_it_equals_brute_force_and_its_proofs_hold(seed):
    for election, rng in elections(seed, 130, voters=6, least=2):
        file, (ties, listed) = election.file(), any_ties(rng, election)
        found, own = (
            answer("winners", file, "--samples", 5, *ties),
            reference.supports(election, listed),
        )
        assert found["possible"] == by_trying_every_order(election, listed)
        assert {name for name, share in found["chances"].items() if share} <= {*found["possible"]}

        def above(number, one, other, election=election, listed=listed):
            places = [(election.place(number, c), listed and listed.index(c)) for c in (one, other)]
            return places[0] != places[1] and places[0] < places[1]

        assert found["matching_winners"] == [
            name
            for name in election.names
            if any(
                not any(above(n, c, name) for n, c in zip(own, cancelled, strict=True))
                for cancelled in set(permutations(own.values()))
            )
        ]
        assert sorted([*found["blocked"], *found["matching_winners"]]) == election.names
        for name, proof in found["blocked"].items():
            ballots = sum(all(above(n, rival, name) for rival in proof["by"]) for n in own)
            assert ballots == proof["ballots"]
            assert ballots + sum(first in proof["by"] for first in own.values()) > len(own)
        for name in found["possible"]:
            run("winners", file, "--witness", name, "-o", "order.csv", *ties)
            assert verified(file, "--order-file", "order.csv", *ties)["winners"] == [name]


def test_those_who_need_the_ties_are_the_possible_winners_whom_no_order_elects():
    seen = 0
    for election, rng in elections(25, 200, voters=6, least=3):
        ties, listed = any_ties(rng, election)
        found = answer("winners", election.file(), "--samples", 1, *ties)
        orders = permutations(election.counted)
        by_order = {reference.vetoes(election, order, listed)[0][-1] for order in orders}
        assert found["needs_ties"] == [name for name in found["possible"] if name not in by_order]
        assert found["may_need_ties"] == []
        seen += len(found["needs_ties"])
    assert seen


def test_the_headline_and_the_table_say_who_needs_the_ties():
    report = run("winners", write("v.csv", "Rank 1\nB\nC\nB\nA\n")).stdout.splitlines()
    assert report[0].endswith("; A would need the ties to fall his way")
    assert [line.split()[0] for line in report if line.endswith("needs the ties too")] == ["A"]
    assert "ties" not in said("winners", PAPER).partition("PluralityMatching")[0]


def test_where_not_every_order_can_be_tried_the_need_is_only_possible(monkeypatch):
    monkeypatch.setattr("plurality_veto_cli.analysis.shared_ties._MOST_WORK", 0)
    file = write("v.csv", "Rank 1\nB\nC\nB\nA\n")
    found = answer("winners", file)
    assert (found["needs_ties"], found["may_need_ties"]) == ([], ["A"])
    assert "A may need the ties to fall his way" in said("winners", file)


@needs_real
def test_one_whom_the_files_own_order_elects_does_not_need_the_ties():
    found = answer("winners", MINNEAPOLIS, "--samples", 2)
    assert found["chances"]["MARK ANDREW"] == 0
    assert "MARK ANDREW" not in found["may_need_ties"] + found["needs_ties"]


def test_the_chances_are_near_those_over_all_orders():
    for election, _ in elections(24, 12, voters=5, least=3):
        won = [reference.vetoes(election, order)[0][-1] for order in permutations(election.counted)]
        found = answer("winners", election.file(), "--samples", 1500)
        for name, share in found["chances"].items():
            assert share == pytest.approx(
                won.count(name) / len(won), abs=2 * found["margin_of_error"]
            )


def test_the_reason_is_a_sentence_that_anyone_can_recount():
    file = SAMPLES / "order-matters.csv"
    reason = (
        "7 ballots rank Cedar above Ash, and Cedar has 4 first choices: together more than the 9 "
        "ballots."
    )
    report = said("winners", file, "--samples", 400)
    assert reason in report
    assert "400 sampled orders" in report
    assert "±4.9%" in report
    assert reason in refused("winners", file, "--witness", "Ash")


@needs_real
def test_every_witness_elects_its_candidate_in_a_real_ward():
    possible = answer("winners", FALKIRK, "--samples", 1)["possible"]
    assert "Niall COLEMAN" in possible
    for name in possible:
        run("winners", FALKIRK, "--witness", name, "-o", "order.csv")
        assert verified(FALKIRK, "--order-file", "order.csv")["winners"] == [name]
