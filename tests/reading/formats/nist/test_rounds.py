"""NIST reports that hold the rounds of a count, which must be read as cast."""

import json

import pytest

from tests.support.command import remarks, understood, verified, write
from tests.support.exports import nist, snapshot
from tests.support.nist import both_forms, selections


def ranking(names, id_="now", kind="modified", struck=(), adjudicated=()):
    """A snapshot that ranks `names` in order. Those who are `struck` are not allocable."""
    shot = snapshot(*((name, rank) for rank, name in enumerate(names.split(), 1)), id_=id_)
    for name, selection in zip(names.split(), selections(shot), strict=True):
        position = selection["SelectionPosition"][0]
        position["IsAllocable"] = "no" if name in struck else "yes"
        if name in adjudicated:
            position["Status"] = ["adjudicated"]
    return shot | {"Type": kind}


def report(form, *records, types=("aggregated", "rcv-round")):
    return write("v", form(json.dumps(json.loads(nist(*records)) | {"ReportType": types})))


SCANNED = ranking("Cedar Ash", "scan", "original")
CORRECTED = ranking("Cedar Birch", "fix", adjudicated="Birch")


@both_forms
@pytest.mark.parametrize(
    ("snapshots", "ballot", "is_doubted"),
    [
        ([SCANNED, ranking("Cedar Ash", struck="Cedar")], "Cedar>Ash", False),
        ([ranking("Ash", kind="interpreted"), SCANNED], "Cedar>Ash", False),
        ([SCANNED, CORRECTED, ranking("Birch", adjudicated="Birch")], "Cedar>Birch", False),
        ([SCANNED, ranking("Cedar Ash", struck="Cedar", adjudicated="Cedar")], "Ash", False),
        ([ranking("Cedar Ash", kind="original")], "Cedar>Ash", False),
        ([SCANNED, ranking("Cedar Birch", struck="Cedar", adjudicated="Birch")], "Birch", True),
        ([ranking("Cedar Ash", struck="Cedar")], "Ash", True),
    ],
    ids=["struck", "left out", "corrected first", "adjudicated", "as cast", "both", "no original"],
)
def test_a_report_of_a_round_is_counted_as_cast(form, snapshots, ballot, is_doubted):
    file = report(form, snapshots, [ranking("Ash Birch", kind="original")])
    assert understood(file) == [ballot, "Ash>Birch"]
    assert ("may be a round" in remarks(file)) == is_doubted
    verified(file)


@both_forms
def test_only_a_report_of_a_round_has_its_current_snapshot_passed_over(form):
    records = [SCANNED, ranking("Cedar Ash", struck="Cedar")], [ranking("Birch", kind="original")]
    assert "1 record read as cast" in remarks(report(form, *records))
    assert understood(report(form, *records, types=["adjudicated"])) == ["Ash", "Birch"]


@both_forms
def test_rounds_that_begin_late_in_a_report_are_passed_over_too(form):
    late = [SCANNED, ranking("Ash", "round-2", "interpreted")]
    text = json.loads(nist(*[[ranking("Birch Ash", kind="original")]] * 60, late))
    text["CVR"][-1]["CurrentSnapshotId"] = "round-2"
    assert understood(write("v", form(json.dumps(text))))[-1] == "Cedar>Ash"
