"""The check of whether the order of the ballots could have changed the winner."""

import pytest

from plurality_veto_cli import limits
from tests.support.command import SAMPLES, count, run, said, write
from tests.support.real import MINNEAPOLIS, needs_real

SIMULTANEOUS = ("--rule", "simultaneous")
SORTED = SAMPLES / "order-matters.csv"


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
