"""XML and JSON are read as streams: in little memory, to a limited depth, with no DTD."""

import tracemalloc

import pytest

import plurality_veto_cli as pv
from plurality_veto_cli.reading.formats.dominion import reader as dominion_reader
from tests.support import systems
from tests.support.command import refused, understood, write
from tests.support.exports import as_xml, card, dominion, folder, nist, snapshot, zipped


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_dtd_is_refused(encoding):
    doctype = '?>\n<!DOCTYPE r [<!ENTITY who "Birch">]>'
    text = as_xml(systems.nist_report()).replace("?>", doctype).replace(">Ash<", ">&who;<")
    assert "line 2: this XML declares a DTD" in refused(
        "tabulate", write("v.xml", text.encode(encoding))
    )
    sheets = {name: text.replace("?>", doctype) for name, text in systems.hart_sheets().items()}
    assert "declares a DTD" in refused("tabulate", zipped(sheets))


@pytest.mark.parametrize(("depth", "status"), [(18, 0), (19, 2), (100_000, 2)])
def test_xml_nested_past_the_limit_is_refused(depth, status):
    text = as_xml(nist([snapshot(("Ash", 1))])).replace(
        "<CVR>", "<CVR>" + "<a>" * depth + "</a>" * depth
    )
    if status:
        assert "limit of 20 deep" in refused("tabulate", write("v.xml", text))
    else:
        assert understood(write("v.xml", text)) == ["Ash"]


@pytest.mark.parametrize("form", ["xml", "json", "dominion"])
def test_memory_follows_the_ballots_and_not_the_file(form, monkeypatch):
    padding = {"Notes": "x" * 20_000}
    report = nist(*[[snapshot(("Ash", 1)) | padding]] * 2_000)
    monkeypatch.setattr(dominion_reader, "_HELD_WHOLE", 1_000_000)
    file = write("v", as_xml(report) if form == "xml" else report)
    if form == "dominion":
        file = folder(dominion(CvrExport=[{"Original": card(("Ash", 1))} | padding] * 2_000))
    tracemalloc.start()
    read, peak = pv.read(file).read, tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert read == 2_000
    assert peak < len(report) / 2
