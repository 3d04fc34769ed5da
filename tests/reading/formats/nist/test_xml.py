"""What is particular to the XML form of NIST's cast vote records."""

import pytest

from tests.support.command import CASES, refused, understood, write
from tests.support.exports import as_xml, nist, snapshot


def test_an_xml_mark_that_says_two_things_is_refused():
    file = write("v", as_xml(nist([snapshot(("Ash", 1), IsAllocable=["yes", "no"])])))
    assert "IsAllocable is given twice" in refused("tabulate", file)


@pytest.mark.parametrize(
    "name", ["irv-round-snapshots", "contest-invalidated", "overvote-candidate"]
)
def test_nist_xml_means_what_its_json_does(name):
    file = CASES / f"nist/nist-{name}.json"
    text = as_xml(file.read_text("utf-8").replace('"@type"', '"Kind"'))
    assert understood(write("v.xml", text)) == understood(file)
