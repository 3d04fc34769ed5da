"""New York City's workbooks, whose candidate ids are named in a second table."""

from tests.support import systems
from tests.support.command import refused, understood, write
from tests.support.exports import as_xml, workbook
from tests.support.systems import MAYOR


def test_candidate_ids_need_names():
    ballots, _ = systems.new_york()
    assert "table of their names" in refused("tabulate", ballots, *MAYOR)
    names = workbook("n.xlsx", A=[["CandidacyID", "DefaultBallotName"], [254001, "Ash"]])
    assert 'v.xlsx sheet "Sheet1" row 2: the table of names has no candidate id 254002' in refused(
        "tabulate", names, ballots, *MAYOR
    )
    assert "Give the ballots' file too" in refused("tabulate", names)
    nameless = as_xml(systems.nist_report().replace('"Name": "Birch"', '"Code": "7"'))
    assert "'Bir' has no name" in refused("tabulate", write("v.xml", nameless), *MAYOR)


def test_two_ids_with_one_name_stay_two():
    names = write("n.csv", "CandidacyID,DefaultBallotName\n11,Ash\n12,Ash\n")
    assert understood(write("v.csv", "Rank 1,Rank 2\n12,Ash (11)\n"), names) == ["Ash (2)>Ash"]
