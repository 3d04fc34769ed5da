"""Places where a reader must follow its format's specification, or the program that defines it."""

import json
import zipfile

import pytest

from tests.support.command import count, doubts, refused, remarks, understood, verified, write
from tests.support.exports import as_xml, card, dominion, nist, snapshot, workbook, zipped
from tests.support.nist import both_forms, selections
from tests.support.systems import dominion_files, hart_sheets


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


@both_forms
@pytest.mark.parametrize(
    ("more", "is_unmarked"),
    [
        ({}, True),
        ({"Rank": 2, "TotalNumberVotes": 0}, True),
        ({"Rank": 2}, False),
        ({"TotalNumberVotes": 1}, False),
    ],
)
def test_an_option_with_no_position_is_unmarked(form, more, is_unmarked):
    shot = snapshot(("Ash", 1))
    selections(shot).append({"ContestSelectionId": "for-Birch", **more})
    file = write("v", form(nist([shot], [snapshot(("Birch", 1), ("Ash", 2))])))
    if is_unmarked:
        assert understood(file) == ["Ash", "Birch>Ash"]
        assert doubts(file) == []
    else:
        assert "record 1: the selection 'for-Birch' has a rank" in refused("tabulate", file)


@both_forms
@pytest.mark.parametrize("step", [1, -1])
def test_every_status_of_a_snapshot_is_read(form, step):
    flagged = snapshot(("Ash", 1)) | {"Status": ["other", "needs-adjudication"][::step]}
    file = write("v", form(nist([flagged], [snapshot(("Birch", 1))])))
    assert "1 record flagged as in need of adjudication" in remarks(file)


def test_an_xml_mark_that_says_two_things_is_refused():
    file = write("v", as_xml(nist([snapshot(("Ash", 1), IsAllocable=["yes", "no"])])))
    assert "IsAllocable is given twice" in refused("tabulate", file)


def test_a_condorcet_name_in_another_case_is_ignored_with_a_doubt():
    file = write("v.cvotes", "#/Candidates: Ash; Birch; Cedar\nAsh > Birch\nbirch > Cedar * 2\n")
    assert understood(file) == ["Ash>Birch", "Cedar", "Cedar"]
    assert doubts(file) == ["status"]
    assert 'respell "birch"' in remarks(file)


def test_a_condorcet_name_may_differ_in_spacing_or_unicode_form():
    file = write("v.cvotes", "#/Candidates: Zo\u00eb Ash; Oak\nZoe\u0308  Ash > Elm > Oak\nOak\n")
    assert understood(file) == ["Zo\u00eb Ash>Oak", "Oak"]
    assert doubts(file) == []


BLT_NAMES = '0\n"A"\n"B"\n"C"\n"Chair"\n'


@pytest.mark.parametrize(
    ("body", "ballots"),
    [
        ("2 1 2\n  3 0\n1 3\n  2 1 0\n", ["A>B>C", "A>B>C", "C>B>A"]),
        ("1 # a comment\n\t2\n\t1=3 0\n1 3 1 0\n", ["B", "C>A"]),
        ("1 1 2\n  0\n1 3\n  0\n", ["A>B", "C"]),
        ("-2\n  1 1\n    3 0\n  1 3 0\n", ["A>C", "C"]),
        ("(a) 1\n  1 2 0\n(b) 1 2\n  1 0\n", ["A>B", "B>A"]),
    ],
)
def test_a_blt_ballot_goes_on_in_indented_lines(body, ballots):
    file = write("v.blt", f"3 1\n{body}{BLT_NAMES}")
    assert understood(file) == ballots
    assert "going on in the indented line" in remarks(file)


@pytest.mark.parametrize(
    "body",
    [
        "1 3\n2 1 0\n",
        "  1 3\n  2 1 0\n",
        "1 3\n 2 1 0\n",
        "100 3\n  2 1 0\n",
        "1 3\n  2 1 0\n  1 2 0\n",
        "1 3\n  2 3 0\n",
        "1 3\n/* late */ 2 1 0\n",
        "1 3\n  2\n1 1 0\n",
    ],
    ids=["flush", "level", "slip", "aligned", "all indented", "repeat", "comment", "never closed"],
)
def test_a_blt_ballot_that_may_have_lost_its_0_is_refused(body):
    message = refused("tabulate", write("v.blt", f"3 1\n{body}{BLT_NAMES}"))
    assert "line 2: this ballot has no closing 0" in message


@pytest.mark.parametrize(
    "body", ["1 3\n  2 1\n", "1 3\n2 1\n  ", "  1 3 0\n    2 1 0\n", "1 3 0\n  2 1 0\n  "]
)
def test_an_indent_alone_joins_no_blt_ballots(body):
    file = write("v.blt", f"3 1\n{body}{BLT_NAMES}")
    assert understood(file) == ["C", "A", "A"]
    assert "indented" not in remarks(file)


@pytest.mark.parametrize(
    ("name", "text", "line"),
    [
        ("v.blt", f"3 1\n1 1 0\n1 2=3 1 0\n{BLT_NAMES}", 3),
        ("v.abif", "1:A\n1:B=C>A\n", 2),
        ("v.cvotes", "#/Candidates: A; B; C\nA\nB = C > A\n", 3),
        ("v.yaml", "- [A]\n- [[B, C], A]\n", 2),
        ("v.csv", "ranking\nA\nB = C > A\n", 3),
    ],
)
def test_overvote_says_that_it_leaves_written_ties_alone(name, text, line):
    file = write(name, text)
    assert understood(file, "--overvote", "skip") == ["A", "B=C>A"]
    assert f"line {line}: --overvote has no effect" in remarks(file, "--overvote", "skip")
    assert "--overvote" not in remarks(file) + remarks(file, "--overvote", "equal")


def test_overvote_has_no_note_without_a_written_tie():
    file = write("v.blt", f"3 1\n1 1 0\n1 2 3 0\n{BLT_NAMES}")
    assert "--overvote" not in remarks(file, "--overvote", "skip")


@pytest.mark.parametrize("value", [{"Id": 1}, [1], 1.5])
@pytest.mark.parametrize(
    ("file", "field"),
    [
        *(("ContestManifest", field) for field in ("List", "Id", "Description", "NumOfRanks")),
        *(("CandidateManifest", field) for field in ("Id", "ContestId", "Description")),
        *(("PrecinctPortionManifest", field) for field in ("Id", "Description")),
        *(("CvrExport_1", field) for field in ("BatchId", "RecordId", "Id", "Marks", "Rank")),
    ],
)
def test_a_dominion_field_of_the_wrong_type_is_refused_by_its_file(file, field, value):
    def with_the_value(entry):
        return entry | {field: value} if field in entry else entry

    files, name = dominion_files(), f"{file}.json"
    files[name] = json.dumps(json.loads(files[name], object_hook=with_the_value))
    message = refused("tabulate", zipped(files), "--contest", "Mayor", "--by", "precinct")
    assert name in message


def test_is_current_is_true_or_false():
    export = zipped(dominion(CvrExport=[{"Original": card(("Ash", 1), current="true")}]))
    message = refused("tabulate", export)
    assert "CvrExport.json record 1" in message
    assert "IsCurrent" in message


@pytest.mark.parametrize("file", ["ContestManifest", "CandidateManifest", "CvrExport"])
def test_a_dominion_id_in_quotes_is_the_same_id(file):
    def in_quotes(entry):
        numbers = entry.keys() & {"Id", "ContestId", "CandidateId", "NumOfRanks"}
        return entry | {field: str(entry[field]) for field in numbers}

    cards = [card(("Ash", 1)), card(("Birch", 1)), card(("Ash", 1), conditions=["7"])]
    files, name = dominion(CvrExport=[{"Original": each} for each in cards]), f"{file}.json"
    files[name] = json.dumps(json.loads(files[name], object_hook=in_quotes))
    assert understood(zipped(files)) == ["Ash", "Birch", ""]


def test_an_escaped_carriage_return_does_not_split_a_candidate():
    rows = [["Rank 1", "Rank 2"], ["Ash RETURN", "Oak"], ["Ash", "Oak"], ["Oak", "Ash"]]
    with zipfile.ZipFile(workbook(A=rows)) as book:
        parts = {name: book.read(name).replace(b" RETURN", b"_x000D_") for name in book.namelist()}
    assert any(b"Ash_x000D_" in part for part in parts.values())
    assert count(zipped(parts, "v.xlsx"))["first_choices"] == {"Ash": 2, "Oak": 1}
