"""Hart's XML sheets, as RCTab's "CVR Files" describes them."""

import pytest

from tests.support import systems
from tests.support.command import count, doubts, refused, remarks, run, write
from tests.support.exports import folder, zipped
from tests.support.systems import MAYOR, hart_sheets


def test_an_invalid_vote_is_set_aside_and_an_unranked_contest_is_refused():
    def sheet(flag):
        return (
            "<Cvr><Contests><Contest><Name>Chair</Name><Options><Option><Name>Ash</Name>"
            f"<Value>10</Value></Option></Options>{flag}</Contest><Contest><Name>Budget</Name>"
            "<Options><Option><Name>Yes</Name><Value>1</Value></Option></Options></Contest>"
            "</Contests></Cvr>"
        )

    export = folder({"1.xml": sheet(""), "2.xml": sheet("<InvalidVote/>")})
    assert count(export)["ballots"]["set_aside"] == {"invalid contest": 1}
    assert '"Budget" is not ranked' in refused("tabulate", export, "--contest", "budget")


@pytest.mark.parametrize(
    ("name", "code", "is_provisional"),
    [
        ("p_1.xml", "", True),
        ("late/p_1.xml", "", True),
        ("1_1.xml", "<ProvisionalCode>P7</ProvisionalCode>", True),
        ("1_1.xml", "<ProvisionalCode />", False),
        ("p_north/1_1.xml", "", False),
        ("e_1.xml", "", False),
    ],
)
def test_a_provisional_hart_ballot_is_counted_with_a_doubt(name, code, is_provisional):
    sheets = hart_sheets()
    sheets[name] = sheets.pop("1_1.xml").replace("<CvrGuid>", code + "<CvrGuid>")
    export = [zipped(sheets), "--contest", "Mayor"]
    assert count(*export)["first_choices"]["Ash"] == 2
    assert ("status" in doubts(*export)) == is_provisional
    assert ("1 record counted though provisional" in remarks(*export)) == is_provisional


def test_each_fault_of_a_sheet_is_named():
    sheets = systems.hart_sheets()
    first = sheets["1_1.xml"]
    for name, text, cause in [
        ("1_1 copy.xml", first, "the same record as"),
        ("1_1.xml", first[:-30], "1_1.xml line 7: this is not valid XML"),
        ("1_1.xml", first.replace("<Name>Birch</Name>", ""), '"id-Birch" has no name'),
        ("1_1.xml", first.replace("<Name>Ash<", "<Name>Elm<"), "on another sheet"),
        ("1_1.xml", first.replace(">010<", ">020<"), "not a 1 or a 0"),
        ("notes.xml", "<notes><a/></notes>", "no sheet of a Hart export"),
    ]:
        assert cause in refused("tabulate", zipped(sheets | {name: text}), *MAYOR)
    assert "whole folder" in refused("tabulate", write("1_1.xml", first))
    extra = {"1_1.xml.sig.xml": "<Signature/>", "scan.png": ""}
    assert "not read: scan.png." in run("inspect", folder(sheets | extra), *MAYOR).stderr
