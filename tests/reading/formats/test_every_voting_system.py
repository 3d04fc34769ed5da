"""What voting systems and large projects publish."""

import csv
import gzip
import json
import tracemalloc
from pathlib import Path

import pytest

import plurality_veto_cli as pv
from plurality_veto_cli.reading.formats import dominion as dominion_reader
from tests.support import systems
from tests.support.command import (
    SAMPLES,
    answer,
    check,
    count,
    refused,
    run,
    said,
    understood,
    write,
)
from tests.support.exports import as_xml, card, dominion, folder, nist, snapshot, workbook, zipped
from tests.support.real import EXPORTS, every_export, needs_exports
from tests.support.systems import CLEANED, MAYOR, SYSTEMS
from tests.support.texts import BALLOTS, TEXTS

every_system = pytest.mark.parametrize("system", SYSTEMS)


@every_system
def test_overvotes_skips_write_ins_blanks_and_a_second_contest(system):
    files = SYSTEMS[system]()
    message = refused("tabulate", *files)
    assert all(part in message for part in ("--contest", "Mayor of Elmton", "Town Clerk"))
    assert understood(*files, *MAYOR) == CLEANED
    assert understood(*files, *MAYOR, "--overvote", "skip")[1] == "Birch>Write-in"
    assert understood(*files, *MAYOR, "--max-skipped", 0)[2] == ""
    assert understood(*files, "--contest", "clerk town") == ["Pine>Oak"] * 7
    done = run("tabulate", *files, *MAYOR, "--format", "json")
    assert "1 record without this contest left out" in done.stderr
    assert "Warning" not in done.stderr
    assert check(json.loads(done.stdout), *files).exit_code == 0


@needs_exports
@every_export
def test_real_exports(entry):
    files = [EXPORTS / name for name in entry["files"]]
    found = answer("inspect", *files, *entry["options"])
    assert {name: n for name, n in found["first_choices"].items() if n} == entry["first_choices"]
    assert found["ballots"]["counted"] == entry["ballots_counted"]
    assert (found["tied_first"], found["doubts"]) == (entry["tied_first"], [])
    result = count(*files, *entry["options"])
    assert check(result, *files).exit_code == 0
    run("convert", *files, *entry["options"], "--to", "csv", "-o", "converted")
    again = count("converted")
    assert (again["winners"], again["matching"]) == (result["winners"], result["matching"])


@pytest.mark.parametrize("name", ["ranks.csv", "v.blt", "v.yaml"])
def test_a_gzipped_file_is_the_file_that_it_holds(name):
    packed = gzip.compress(TEXTS[name].encode())
    assert understood(write("v.gz", packed)) == BALLOTS
    assert count("-", stdin=packed)["ballots"]["read"] == 4
    assert "v.gz: this archive cannot be read" in refused("tabulate", write("v.gz", packed[:-9]))


def test_packed_exports():
    assert understood(zipped(systems.hart_sheets()), *MAYOR) == CLEANED
    book = Path(workbook(Votes=[["Rank 1"], ["Ash"]])).read_bytes()
    assert understood(zipped({"votes/v.xlsx": book})) == ["Ash"]
    assert understood(write("v.gz", gzip.compress(book))) == ["Ash"]


@pytest.mark.parametrize("system", ["Clear Ballot", "Dominion CSV", "NIST JSON", "NIST XML"])
def test_a_truncated_export_is_refused_with_its_line(system):
    (file,) = SYSTEMS[system]()
    message = refused("tabulate", write(file, Path(file).read_bytes()[:-50]), *MAYOR)
    assert f"{file} line " in message
    assert "cut short" in message


@pytest.mark.parametrize("cut", ["V: 21", "V: 212", "V: 212 \t" + "ab" * 9])
def test_a_truncated_tally_sheet(cut):
    text = TEXTS["debian.txt"].partition("V:")[0] + f"V: 123 \t{'ab' * 32}\n{cut}"
    assert "v.txt line 7: " in refused("tabulate", write("v.txt", text))


@every_system
def test_the_same_file_twice(system):
    files = SYSTEMS[system]()
    assert "is the same as" in refused("tabulate", *files, files[0], *MAYOR)


def test_hart_sheets_that_are_wrong():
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


def test_one_of_several_files_may_lack_the_contest():
    other = write("w.csv", "Clerk Rank 1,Clerk Rank 2\nOak,Pine\n")
    mayor = write("v.csv", "Mayor Rank 1,Mayor Rank 2\nAsh,Birch\n")
    assert understood(other, mayor, *MAYOR) == ["Ash>Birch"]
    assert "w.csv has no such contest" in run("inspect", other, mayor, *MAYOR).stderr
    assert check(count(other, mayor, *MAYOR), other, mayor).exit_code == 0
    assert "with other candidates" in refused("tabulate", other, mayor)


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
def test_xml_nesting(depth, status):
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


def test_ticks_that_are_redacted_or_no_ticks():
    (file,) = systems.dominion_csv()
    text = Path(file).read_text()
    result = count(write(file, text.replace("North,1,0", "North,*,*")), *MAYOR)
    assert result["ballots"]["set_aside"] == {"blank": 1, "redacted": 1}
    assert understood(write(file, text.replace("North,1,", "North,1 (97%),")), *MAYOR) == CLEANED
    assert 'line 5: "7" is no tick' in refused(
        "tabulate", write(file, text.replace("North,1", "North,7")), *MAYOR
    )
    plain = "id,Choice_1_1:Bond:Vote For 1:Yes:,Choice_2_1:Bond:Vote For 1:No:\n1,1,0\n2,0,1\n"
    assert "no contest here has ranks" in refused("tabulate", write(file, plain))


@pytest.mark.parametrize(
    ("text", "ballots"),
    [
        (
            "A,B,C\n1,1,No opinion\nNo opinion,No opinion,No opinion\n3,No opinion,1\n",
            ["A=B", "", "C>A"],
        ),
        ("A,B,C,D\n1,1,4,4\n4,1,4,2\n4,4,1,4\n1,2,3,4\n", ["A=B", "B>D", "C", "A>B>C>D"]),
        (
            "#/Candidates: A;B;C\n/EMPTY/ * 2\nA = B ^3\nX > C > A # X does not stand\n",
            ["", "", "A=B", "C>A"],
        ),
        ("#/Weight Allowed: true\nt || A > B ^2 * 2\n", ["A>B"] * 4),
        ("A > B * 2\nB > A\n", ["A>B", "A>B", "B>A"]),
        (
            "Option 1->: A\nOption 2->: B\nOption 3->: C\nV: 11- x\nV: --- y\nV: A-9 z\n",
            ["A=B", "", "C>A"],
        ),
    ],
)
def test_formats_in_which_equal_ranks_are_ties(text, ballots):
    assert understood(write("v", text)) == ballots


def test_what_the_condorcet_format_passes_over_is_noted():
    notes = run("inspect", write("v", "#/Candidates: A;B\nA ^3\nX > B * 2\n")).stderr
    assert "1 record had a weight, passed over" in notes
    assert (
        '2 marks passed over, as the format requires, for names not under #/Candidates: "X"'
        in notes
    )
    for line in ("A < B", "A * 8 ^7", "A > /EMPTY/", "A > > B", "#/Weight Allowed: true"):
        assert "v line 3: " in refused("tabulate", write("v", f"#/Candidates: A;B\nA\n{line}\n"))


def test_inspect_gives_each_columns_role_or_why_it_is_not_read():
    shown = said("inspect", SAMPLES / "town.csv")
    assert "Batch BatchId" in shown and 'column "No": another contest' in shown


@pytest.mark.parametrize(
    "kept", [slice(None, None, -1), slice(1, None), slice(3, None)], ids=["reversed", "1", "3"]
)
def test_dominions_csv_with_its_columns_moved_or_taken_out(kept):
    title, *rows = csv.reader((SAMPLES / "town.csv").read_text().splitlines())
    with open("town.csv", "w", newline="") as file:
        csv.writer(file).writerows([title, *(row[kept] for row in rows)])
    assert understood("town.csv") == understood(SAMPLES / "town.csv")


def test_a_table_under_three_title_lines_is_not_dominions():
    text = "Town clerk\nCast vote records\nPage (1)\nRank 1,Rank 2,BatchId\nAsh,Birch,1\nBirch,,1\n"
    assert understood(write("town.csv", text)) == ["Ash>Birch", "Birch"]


def test_a_converted_form_holds_only_the_rankings():
    converted = run("convert", SAMPLES / "club.csv", "--id-column", "none", "--to", "csv").stdout
    assert converted.startswith("first_ballot,count,Ash,Birch,Cedar\n") and "@" not in converted


@pytest.mark.parametrize("bad", range(4))
def test_a_bad_workbook_among_several_is_named(bad):
    books = [
        workbook(f"{n}.xlsx", A=[["Rank 1", "Rank 2"], *[["Ash", "Birch"]] * (n + 1)])
        for n in range(4)
    ]
    assert count(*books)["ballots"]["read"] == 10
    zipped({"xl/workbook.xml": "<", "other": ""}, books[bad])
    assert f"{bad}.xlsx: this workbook cannot be read" in refused("tabulate", *books)
