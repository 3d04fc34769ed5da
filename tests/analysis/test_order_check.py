"""serial, simultaneous, and the order check that uses the second."""

from fractions import Fraction

import pytest

from plurality_veto_cli import limits
from tests.support import reference
from tests.support.command import SAMPLES, count, run, said, verified, write
from tests.support.elections import Election, any_ties, elections
from tests.support.real import MINNEAPOLIS, needs_real

SIMULTANEOUS = ("--rule", "simultaneous")
SORTED = SAMPLES / "order-matters.csv"


def test_serial_equals_a_plain_count():
    for election, rng in elections(16, 250):
        ties, listed = any_ties(rng, election)
        flags, order = reference.any_order(rng, election.counted)
        result = verified(election.file(), "--rule", "serial", *ties, *flags)
        _, matching, _, standing = reference.vetoes(election, order, listed, serial=True)
        assert (result["winners"], result["matching"]) == (standing, matching)
        assert result.get("tie", False) == (len(standing) > 1)


def test_simultaneous_equals_a_plain_count():
    for election, rng in elections(17, 300, candidates=6):
        weights = [rng.choice(["1", "1", "3", "0.5", "2/7"]) for _ in election.ballots]
        ties, listed = any_ties(rng, election, weights)
        result = verified(election.file(counts=weights), *SIMULTANEOUS, *ties)
        durations = [Fraction(stage["duration"]) for stage in result["matching"]]
        found = result["winners"], durations, Fraction(result["guarantee"]["assumed_pairs"])
        assert found == reference.simultaneous(election, weights, listed)
        assert sum(durations) == 1


@pytest.mark.parametrize("scores", ["plurality", "borda", "uniform"])
def test_simultaneous_is_unchanged_by_shuffling(scores):
    for election, rng in elections(18, 60):
        shuffled = Election(election.names, rng.sample(election.ballots, len(election.ballots)))
        one, other = (
            verified(e.file(), *SIMULTANEOUS, "--scores", scores) for e in (election, shuffled)
        )
        assert one | {"inputs": 0} == other | {"inputs": 0}


def test_simultaneous_costs_no_more_for_a_trillion_ballots():
    file = write("v.csv", "count,Rank 1,Rank 2\n600000000000,Ash,Oak\n400000000000,Oak,Ash\n")
    result = verified(file, *SIMULTANEOUS)
    assert (result["winners"], result["ballots"]["counted"]) == (["Ash"], 10**12)


@pytest.mark.parametrize("rule", ["serial", "simultaneous"])
def test_a_tie_is_reported_as_a_tie(rule):
    file = write("v.csv", "Rank 1,Rank 2\nAsh,Oak\nOak,Ash\n")
    assert said("tabulate", file, "--rule", rule).startswith("Tied winners: Ash and Oak")
    assert run("tabulate", file, "--rule", rule, "--format", "winner").stdout == "Ash\nOak\n"


def test_the_order_check_stands_beside_the_winner():
    report = said("tabulate", SORTED).partition("Ballots")[0]
    assert "Simultaneous Veto, which needs no order, elects Birch, not Cedar" in report
    assert "--order random --seed" in report
    assert "--rule simultaneous" in report


@pytest.mark.parametrize("format_", ["json", "csv", "winner", "html"])
def test_other_formats_have_the_order_check_on_standard_error(format_):
    warning = run("tabulate", SORTED, "--format", format_).stderr
    assert "elects Birch, not Cedar" in warning
    assert warning.count("plurality-veto tabulate") == 2


@pytest.mark.parametrize("flags", ["--rule chain", "--order random --seed 1"])
def test_the_order_check_is_quiet_where_a_large_election_agrees(flags):
    ward = SORTED.with_name("ward.blt")
    assert run("tabulate", ward, "--format", "winner", *flags.split()).stderr == ""


def test_a_majority_needs_no_order_check():
    file = write("v.csv", "count,Rank 1\n3,Ash\n2,Oak\n")
    assert "No. Ash is the first choice of a majority" in said("tabulate", file)


def test_the_order_check_says_when_it_is_skipped(monkeypatch):
    assert limits.ORDER_CHECK_RANKINGS == 200_000
    monkeypatch.setattr(limits, "ORDER_CHECK_RANKINGS", 3)
    assert "skipped" not in said("tabulate", SORTED)
    monkeypatch.setattr(limits, "ORDER_CHECK_RANKINGS", 2)
    assert "The order check was skipped" in said("tabulate", SORTED)


def test_the_order_check_is_skipped_for_long_short_ballots_among_very_many_candidates():
    run("generate", "-n", 200, "-m", 1000, "--short", 1, "-o", "v.csv")
    assert "The order check was skipped, as there are" in said("tabulate", "v.csv")


@needs_real
def test_minneapolis_is_decided_by_its_sorting():
    assert "elects BETSY HODGES, not MARK ANDREW" in said("tabulate", MINNEAPOLIS)
    assert count(MINNEAPOLIS, *SIMULTANEOUS)["winners"] == ["BETSY HODGES"]


def test_the_report_names_the_tie_rule_where_no_order_is_to_blame():
    report = said("tabulate", write("v.yaml", "ballots: [B = C, A > C, B = C]"))
    assert "The tie rule decides this result: B wins in every order" in report
    assert "order of the file" not in report
