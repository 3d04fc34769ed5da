"""The ids and places by which the paper of a record is found."""

import pytest

from tests.support.command import CASES, attempt, refused, run, write
from tests.support.one_contest_audit import AUDIT, VOTES, filled
from tests.support.systems import SYSTEMS


def test_two_records_may_not_point_to_one_paper():
    run("tabulate", write("v.csv", VOTES.replace("P-7,", "P-3,")), "--certificate", "r.json")
    assert 'ballots 4 and 8 have the same id "P-3"' in refused(*AUDIT)


def test_with_no_ids_the_paper_must_be_in_order():
    run("tabulate", write("v.csv", "count,Rank 1\n150,Ash\n50,Birch\n"), "--certificate", "r.json")
    assert "paper must be in the files' order" in " ".join(attempt(*AUDIT).stdout.split())


@pytest.mark.parametrize(
    ("system", "fields"),
    [
        ("Clear Ballot", {"id", "tabulator", "batch", "position", "precinct"}),
        ("Dominion CSV", {"id", "tabulator", "batch", "position", "precinct"}),
        ("Dominion JSON", {"tabulator", "batch", "position", "precinct"}),
        ("ES&S", {"id", "precinct"}),
        ("New York City", {"id", "precinct"}),
        ("Hart", {"id", "batch", "position", "precinct"}),
        ("NIST JSON", {"id", "precinct"}),
        ("NIST XML", {"id", "precinct"}),
    ],
)
def test_each_system_says_where_the_paper_is(system, fields):
    files = SYSTEMS[system]()
    run("tabulate", *files, "--contest", "mayor", "--certificate", "r.json")
    header, *rows = filled(command=["audit", "r.json", *files, "--seed", "1", "--paper", "6"])
    assert fields <= set(header)
    assert all(all(row) for row in rows)


def test_the_audit_finds_a_nist_record_by_its_audit_id():
    file = CASES / "nist/nist-ids-per-device.json"
    run("tabulate", file, "--certificate", "r.json")
    listed = attempt("audit", "r.json", file, "--seed", "1", "--paper", 6, "--format", "csv")
    assert "d2-3" in listed.stdout
