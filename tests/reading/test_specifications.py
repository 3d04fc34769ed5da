"""Points on which a format's specification, or its reference reader, decides."""

import json
import zipfile
from pathlib import Path

import pytest

from tests.support.command import CASES, answer, count, refused, run, understood, write
from tests.support.exports import as_xml, card, dominion, folder, nist, snapshot, workbook, zipped
from tests.support.nist import both_forms

ESS = ["Cast Vote Record", "Precinct", "Mayor Choice 1", "Mayor Choice 2", "Bond"]


def test_ess_leaves_the_cells_of_a_contest_that_was_not_on_the_ballot_empty():
    rows = [[1, "P", "Ash", "undervote", "Yes"], [2, "P", None, None, "No"]]
    rows.append([3, "P", "undervote", "undervote", "No"])
    assert understood(workbook(A=[ESS, *rows])) == ["Ash", ""]
    assert understood(workbook(A=[ESS, [1, "P", "Ash", "Oak"], rows[1]])) == ["Ash>Oak", ""]


@pytest.mark.parametrize(
    "title", ["Council Place {seat} Choice {rank}", "{seat}st Choice Bank Rank {rank}"]
)
def test_a_number_in_a_contests_name_is_no_rank(title):
    header = [title.format(seat=seat, rank=rank) for seat in (1, 21) for rank in (1, 2, 3)]
    file = write("v.csv", ",".join(header) + "\nA,B,C,F,E,D\n")
    assert understood(file, "--contest", "21") == ["F>E>D"]


def test_pictures_are_write_ins_or_else_owned_up_to():
    file = CASES / "ess/ess-write-in-image.xlsx"
    assert understood(file) == ["Write-in>Ash", "Write-in>Ash", "Birch"]
    assert understood(file, "--pictures", "empty") == ["Ash", "Ash", "Birch"]
    with zipfile.ZipFile(file) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    row = '<row r="{0}"><c r="A{0}"><v>{0}</v></c><c r="D{0}" t="s"><v>8</v></c></row>'
    rows = "".join(map(row.format, range(5, 40))).encode() + b"</sheetData>"
    sheet, drawing = "xl/worksheets/sheet1.xml", "xl/drawings/drawing1.xml"
    parts[sheet] = parts[sheet].replace(b"</sheetData>", rows)
    assert count(zipped(parts, "v.xlsx"))["first_choices"]["Write-in"] == 2
    parts[drawing] = parts[drawing].replace(b"<xdr:col>3<", b"<xdr:col>1<", 1)
    assert "1 picture passed over" in run("inspect", zipped(parts, "v.xlsx")).stderr
    assert count("v.xlsx", "--pictures", "write-in")["first_choices"]["Write-in"] == 1


@pytest.mark.parametrize(
    ("cell", "cause"), [("#DIV/0!", "#DIV/0!"), ("=B3", "no saved value"), ("#N/A", None)]
)
@pytest.mark.parametrize("header", [["Rank 1", "Rank 2"], ["Ash", "Oak"]])
def test_what_the_library_shows_as_empty(cell, cause, header):
    first, second = ("Ash", "Oak") if "Rank 1" in header else (1, 2)
    rows = [[first, second, "#REF!"], [first, second], [first, cell], [second, first]]
    file = workbook(A=[[None], [None, *header, "Comment"], *([None, *row] for row in rows)])
    if cause:
        message = refused("tabulate", file)
        assert "row 5: " in message
        assert cause in message
    else:
        assert understood(file) == ["Ash>Oak", "Ash>Oak", "Ash", "Oak>Ash"]


def test_merged_cells():
    rows = [
        ["Results"],
        ["id", "rank", "choice"],
        ["a", 1, "Ash"],
        [None, 2, "Oak"],
        ["b", 1, "Oak"],
    ]

    def merging(*ranges):
        return workbook(A=rows, change=lambda sheet: list(map(sheet.merge_cells, ranges)))

    assert understood(merging("A1:C1", "A3:A4")) == ["Ash>Oak", "Oak"]
    assert "row 4: this cell is merged" in refused("tabulate", merging("A3:A4", "C3:C4"))


@both_forms
def test_a_nist_overvote_needs_no_status(form):
    over = snapshot(("Ash", 1), ("Birch", 1), IsAllocable="no")
    later = snapshot(("Cedar", 2))["CVRContest"][0]["CVRContestSelection"]
    over["CVRContest"][0]["CVRContestSelection"] += later
    invalid = json.loads(json.dumps(over))
    invalid["CVRContest"][0]["Status"] = ["invalidated-rules"]
    unlisted = {"@id": "now", "CVRContest": [{"ContestId": "mayor", "Overvotes": 1}]}
    file = write("v", form(nist([over], [invalid], [unlisted], [snapshot(("Ash", 1))])))
    assert count(file)["ballots"]["set_aside"] == {"overvote": 3}
    assert understood(file, "--overvote", "skip") == ["Cedar", "Cedar", "", "Ash"]


@both_forms
def test_two_nist_elections_may_give_their_contests_one_name(form):
    report = json.loads(nist([snapshot(("Ash", 1))], [snapshot(("Birch", 1))]))
    report["Election"] = [report["Election"][0] | {"@id": id_} for id_ in ("north", "south")]
    for record, id_ in zip(report["CVR"], ("north", "south"), strict=True):
        record["ElectionId"] = id_
    file = write("v", form(json.dumps(report)))
    assert '"Mayor (north)" or "Mayor (south)"' in refused("tabulate", file)
    assert understood(file, "--contest", "south") == ["Birch"]


@both_forms
def test_a_position_is_a_rank_only_in_a_ranked_contest(form):
    record = [snapshot(("Ash", 2), ("Birch", 1))]
    ranked, other = (nist(record, VoteVariation=kind) for kind in ("rcv", "n-of-m"))
    assert understood(write("v", form(ranked.replace('"Rank"', '"Position"')))) == ["Birch>Ash"]
    assert "no rank" in refused("tabulate", write("v", form(other.replace('"Rank"', '"Position"'))))


@pytest.mark.parametrize(
    "name", ["irv-round-snapshots", "contest-invalidated", "overvote-candidate"]
)
def test_nist_xml_means_what_its_json_does(name):
    file = CASES / f"nist/nist-{name}.json"
    text = as_xml(file.read_text("utf-8").replace('"@type"', '"Kind"'))
    assert understood(write("v.xml", text)) == understood(file)


def test_one_dominion_record_does_not_block_the_export():
    redacted = card(("Ash", 1))
    redacted["Cards"][0]["Contests"][0]["Marks"] = "*** REDACTED ***"
    sessions = [redacted, card(("Ash", 1), current=False), *[card(("Birch", 1))] * 2]
    result = count(folder(dominion(CvrExport=[{"Original": s} for s in sessions])))
    assert result["ballots"]["set_aside"] == {"no current version": 1, "redacted": 1}


@pytest.mark.parametrize(
    ("listed", "ballots"), [({1: "Writein"}, ["", "Birch"]), ({7: "Other"}, ["Ash", "Birch"])]
)
def test_outstack_condition_7(listed, ballots):
    cards = [card(("Ash", 1), conditions=[7]), card(("Birch", 1))]
    files = dominion(CvrExport=[{"Original": c} for c in cards])
    conditions = [{"Id": id_, "Description": name} for id_, name in listed.items()]
    files["OutstackConditionManifest.json"] = json.dumps({"List": conditions})
    assert understood(folder(files)) == ballots


def test_strays_and_gaps_in_a_dominion_export():
    one, two = ([{"BatchId": n, "Original": card(("Ash", 1))}] for n in (1, 2))
    assert "the same as" in refused("tabulate", zipped(dominion(CvrExport_1=one, CvrExport_2=one)))
    assert "late.json is not read, but it holds" in refused(
        "tabulate", zipped(dominion(CvrExport_1=one, late=two))
    )
    gap = run("inspect", zipped(dominion(CvrExport_1=one, CvrExport_3=two))).stderr
    assert "no CvrExport_2.json" in gap


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"Rank": 1', '"Rank": 2, "Rank": 1', '"Rank" is given twice'),
        ('"Rank": 1', '"Rank": 2, "R\\u0061nk": 1', '"Rank" is given twice'),
        ('"Cards"', '"x": {"y": 1}, "x": 2, "Cards"', '"x" is given twice'),
        ('"Cards"', '"x": ' + "[" * 17 + "]" * 17 + ', "Cards"', "20 deep"),
        ('"Rank": 1', '"Rank": 0', "is not a rank"),
        ('"Rank": 1', '"Rank": "first"', "not shaped like"),
        ('"Cards"', '"x1": "{", "x2": ' + "[" * 16 + "]" * 16 + ', "Cards"', None),
    ],
)
def test_dominion_json_is_read_strictly(old, new, cause):
    files = dominion(CvrExport=[{"Original": card(("Ash", 1))}])
    export = zipped(files | {"CvrExport.json": files["CvrExport.json"].replace(old, new)})
    if cause:
        assert cause in refused("tabulate", export)
    else:
        assert understood(export) == ["Ash"]


def test_abif_metadata_and_quoting():
    text = '{"title": "Chair"}\n{"subtitle": "ballotcount: 9"}\n"A \\"1\\"":[Ash > Elm]\nB:Birch\n'
    file = write("v", text + '1:"A \\"1\\"">B>[C # 3] # note\n')
    assert answer("inspect", file)["title"] == "Chair"
    assert understood(file) == ["Ash > Elm>Birch>C # 3"]
    blanks = write("v", "{ballotcount: 3}\n{emptyballotcount: 2}\n1:A\n")
    assert understood(blanks) == ["A", "", ""]


@pytest.mark.parametrize(
    ("names", "flags", "expected"),
    [
        ('"A" "B"\n"C"\n"T"\n"Source"', [], "ABC"),
        ('"A" "Team"\n"B"\n"C"\n"T"', ["--blt-names", "lines"], "ABC"),
        ('"A" "Green Party"\n"B"\n"C"\n"T"', [], "ABC"),
        (
            "".join(f'"# ALTERNATIVE NAME {n}: {c}"\n' for n, c in enumerate("ABC", 1)) + "T",
            [],
            "ABC",
        ),
    ],
)
def test_blt_names(names, flags, expected):
    assert (
        "".join(count(write("v", f"3 1\n1 1 0\n0\n{names}\n"), *flags)["first_choices"]) == expected
    )


def test_a_blt_on_one_line_with_a_withdrawal():
    assert understood(write("v", '3 1 -2 2 2 1 0 1 0 1 3 0 0 "A" "B" "C" "T"')) == [
        "A",
        "A",
        "",
        "C",
    ]


def test_json_has_its_own_null_and_escapes():
    text = json.dumps({"title": None, "ballots": [["null", None, "𠮷"], [None], ["\\ud842"]]})
    assert understood("-", stdin=text) == ["null>𠮷", "", "\\ud842"]


def test_convert_writes_blt_that_other_programs_read():
    file = write("v.csv", 'count,Rank 1,Rank 2\n0,Ash,Oak\n2,"Al ""Bud""",Ash\n')
    text = run("convert", file, "--to", "blt").stdout
    assert text == '3 1\n2 1 2 0\n0\n"Al \\u0022Bud\\u0022"\n"Ash"\n"Oak"\n"Election"\n'
    assert understood(write("v.blt", text)) == understood(file)


def test_convert_writes_every_header_line_of_preflib():
    run("convert", write("v.csv", "Rank 1\nAsh\n"), "--to", "preflib", "-o", "v.soc")
    lines = Path("v.soc").read_text().splitlines()
    assert [line[2:].partition(":")[0] for line in lines[:12]] == [
        *("FILE NAME", "TITLE", "DESCRIPTION", "DATA TYPE", "MODIFICATION TYPE", "RELATES TO"),
        *("RELATED FILES", "PUBLICATION DATE", "MODIFICATION DATE", "NUMBER ALTERNATIVES"),
        *("NUMBER VOTERS", "NUMBER UNIQUE ORDERS"),
    ]
    assert lines[0] == "# FILE NAME: v.soc"
