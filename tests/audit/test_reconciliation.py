"""Paper without a record, and records without paper, count against the result."""

import pytest

from tests.support.command import attempt, refused, run, write
from tests.support.one_contest_audit import (
    ARLO,
    AUDIT,
    BY_MANIFEST,
    audited,
    by_manifest,
    filled,
    saved,
)
from tests.support.systems import SYSTEMS


@pytest.mark.parametrize("method", ["mismatch", "overstatement"])
def test_a_shortfall_of_paper_counts_against_the_result(counted_at_once, method):
    flags, margin = ["--method", method], audited()["margin"]
    readings = saved(filled(*flags))
    assert audited(*flags, *readings)["outcome"] == "confirmed"
    for paper_count in (0, 200 - margin):
        assert audited(*flags, *readings, "--paper", paper_count)["outcome"] == "hand count"
    everything = saved(filled(*flags, "--paper", 0))
    assert audited(*flags, *everything, "--paper", 0)["outcome"] == "hand count"


def test_one_batchs_surplus_never_cancels_anothers_shortfall(counted_at_once):
    rows = [ARLO[0], ["", "B0", 53], ["", "B1", 48], ["", "B2", 51], ["", "B3", 48]]
    found = by_manifest(rows)
    assert (found["surplus"], found["shortfall"]) == (4, 4)
    assert found["margin"] == audited()["margin"] - 4
    both = by_manifest(rows, "--paper", 207)
    assert (both["surplus"], both["shortfall"]) == (7, 4)


@pytest.mark.parametrize(("system", "where"), [("Dominion CSV", "4,2"), ("Clear Ballot", ",ED-1")])
def test_a_manifest_counts_cards_without_the_contest_too(counted_at_once, system, where):
    files = SYSTEMS[system]()
    run("tabulate", *files, "--contest", "mayor", "--certificate", "r.json")
    write("m.csv", f"Tabulator,Batch Name,Number of Ballots\n{where},7\n")
    found = audited(command=["audit", "r.json", *files, *BY_MANIFEST[3:]])
    assert (found["read"], found["surplus"], found["shortfall"]) == (6, 0, 0)


def test_a_count_of_the_paper_or_a_manifest_is_needed(counted_at_once):
    assert "--paper COUNT or --manifest FILE" in refused(*AUDIT[:5])
    write("m.csv", "Box,Size\n1,200\n")
    assert "m.csv line 1: this is not a manifest" in refused(*BY_MANIFEST)


def test_paper_with_no_record_lowers_the_margin(counted):
    margin = audited()["margin"]
    assert audited("--paper", 205)["margin"] == margin - 5
    assert audited("--paper", 199)["margin"] == margin
    assert "outnumber the paper ballots by 1." in attempt(*AUDIT, "--paper", 199).stdout
    assert audited("--paper", 200 + margin)["outcome"] == "hand count"
    assert "too small for a sample to save work" in attempt(*AUDIT, "--paper", 199 + margin).stdout
