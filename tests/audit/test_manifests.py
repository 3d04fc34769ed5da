"""Manifests as offices keep them: by county, by workstation and by precinct."""

import json
from pathlib import Path

import pytest

from tests.support.audits import (
    audit_of,
    filled_in,
    list_of,
    readings,
    record_of,
    report_of,
    surplus_and_shortfall,
)
from tests.support.command import CASES, answer, attempt, count, refused, said, write
from tests.support.exports import card, dominion, folder, workbook, zipped
from tests.support.folders import AT_ONCE, published
from tests.support.one_contest_audit import ARLO, BY_MANIFEST, audited
from tests.support.real import REAL, needs_real
from tests.support.systems import as_csv, dominion_files, hart_sheets

MANIFESTS = CASES / "manifests"

BY_PRECINCT = [
    "Precinct,Number of Ballots\nNorth,4\nSouth,3\n",
    "Batch Name,Number of Ballots\nNorth,4\nSouth,3\n",
    "Precinct,Batch Name,Number of Ballots\nNorth,early,1\nSouth,late,3\nNorth,day,3\n",
]


def votes(*columns, rows):
    """Six ballots for each row of the other columns."""
    ballots = [["Ash", "Birch"]] * 5 + [["Birch", "Ash"]]
    return as_csv([[*columns, "Rank 1", "Rank 2"], *([*row, *b] for row in rows for b in ballots)])


def test_two_hart_workstations_batches_are_not_merged():
    found = count(MANIFESTS / "hart-two-stations.zip", *AT_ONCE, "--by", "batch")["breakdown"]
    assert {name: part["read"] for name, part in found.items()} == {"W1-1": 10, "W2-1": 10}


def test_zips_that_only_part_one_hart_batch_are_no_workstations():
    sheets = list(hart_sheets().items())
    halves = {f"{n}.zip": Path(zipped(dict(sheets[n::2]))).read_bytes() for n in (0, 1)}
    write("m.csv", "Tabulator,Batch Name,Number of Ballots\nScanner A,2,7\n")
    command = audit_of(zipped(halves), flags=["--contest", "Mayor"])
    assert surplus_and_shortfall(command) == (0, 0)


@pytest.mark.parametrize(
    ("columns", "cells", "expected"),
    [
        (["Tabulator CVR"], "0012{n:06}", {"tabulator": "0012", "position": "000003"}),
        (["Tabulator CVR"], "12{n:06}", {"tabulator": "0012", "position": "000003"}),
        (["Tabulator CVR", "Machine"], "0012{n:06},DS850", {"tabulator": "DS850"}),
        (["Tabulator CVR"], "9fa0c1d2e3b4{n:04x}", {"other_id": "9fa0c1d2e3b40003"}),
    ],
)
def test_ess_tabulator_cvr_reaches_the_list(columns, cells, expected):
    header = ",".join(["Cast Vote Record", *columns, "Batch,Mayor 1st Choice,Mayor 2nd Choice\n"])
    write("v.csv", header + "".join(f"{n},{cells.format(n=n)},B1,Ash,Birch\n" for n in range(1, 6)))
    write("m.csv", "Batch Name,Number of Ballots\nB1,5\n")
    assert expected.items() <= list_of(*audit_of("v.csv"), "--hand-count")[2].items()


def test_dominions_other_id_reaches_the_list():
    lines = (MANIFESTS / "dominion.csv").read_text().splitlines()
    lines[:4] = [",".join(["", line]) if n else line + "," for n, line in enumerate(lines[:3])] + [
        lines[3].replace("ImprintedId", "ImprintedId,UniqueVotingIdentifier")
    ]
    for n, cells in enumerate((line.split(",") for line in lines[4:]), 4):
        lines[n] = ",".join([*cells[:4], "", f"U-{cells[0]}", *cells[5:]])
    command = audit_of(
        write("v.csv", "\n".join(lines)), manifests=[MANIFESTS / "colorado-manifest.csv"]
    )
    assert all(row["other_id"] == f"U-{row['ballot']}" for row in list_of(*command))

    files = dominion_files()
    export = json.loads(files["CvrExport_1.json"])
    for session in export["Sessions"]:
        session["UniqueVotingIdentifier"] = f"U-{session['RecordId']}"
    files["CvrExport_1.json"] = json.dumps(export)
    command = audit_of(folder(files), manifests=[], flags=["--contest", "Mayor"])
    assert all(row["other_id"] == f"U-{row['position']}" for row in list_of(*command, "--paper", 6))


def test_each_card_of_a_dominion_record_has_its_own_number():
    files = dominion_files()
    export = json.loads(files["CvrExport_1.json"])
    for session in export["Sessions"]:
        contests = session["Original"]["Cards"][0]["Contests"]
        session["Original"]["Cards"] = [{"Contests": contests[:-1]}, {"Contests": contests[-1:]}]
    published(folder(files | {"CvrExport_1.json": json.dumps(export)}), *AT_ONCE)
    write("m.csv", "Batch Name,Number of Ballots\n2,14\n")
    rows = list_of("audit", "out", "export", "--seed", "1", "--manifest", "m.csv", "--hand-count")
    clerks = [int(row["card"]) for row in rows if row["contest"] == "Town Clerk"]
    assert (clerks, len(rows)) == ([2, 4, 6, 8, 10, 12, 14], 13)


def test_a_county_is_part_of_a_batchs_name():
    write("v.csv", votes("County", "Batch", rows=[["Kent", 1], ["Essex", 1]]))
    write("kent.csv", "County,Batch Name,Number of Ballots\nKent,1,7\n")
    write("essex.csv", "County,Batch Name,Number of Ballots\nEssex,1,5\n")
    command = audit_of("v.csv", manifests=["kent.csv", "essex.csv"])
    assert surplus_and_shortfall(command) == (1, 1)
    assert [manifest["name"] for manifest in record_of(*command)["manifests"]] == [
        "kent.csv",
        "essex.csv",
    ]
    counties = [row["county"] for row in list_of(*command, "--hand-count")]
    assert counties == ["Essex"] * 6 + ["Kent"] * 7

    assert 'of county "Essex", and no line here lists it' in refused(*command[:-2])
    assert "listed twice, first at kent.csv line 2" in refused(*command, "--manifest", "kent.csv")
    write("m.csv", "Batch Name,Number of Ballots\n1,12\n")
    assert "a batch of several counties. Add a column headed County" in refused(*audit_of("v.csv"))


@pytest.mark.parametrize(
    ("part", "one", "other"), [("County", "Kent", "West Kent"), ("Tabulator", "W1", "W10")]
)
def test_a_files_name_tells_apart_batches_that_nothing_else_does(part, one, other):
    records = votes("Batch", rows=[[1]])
    write("m.csv", f"{part},Batch Name,Number of Ballots\n{one},1,7\n{other},1,6\n")
    files = [write(f"CVR_{one}.csv", records), write(f"{other} 2026.csv", records + "1,Ash,\n")]
    command = audit_of(*files)
    assert surplus_and_shortfall(command) == (1, 1)
    rows = list_of(*command, "--hand-count")
    assert {(row["file"], row[part.lower()]) for row in rows if row["file"]} == {
        (files[0], one),
        (files[1], other),
    }
    unnamed = audit_of(write("a.csv", records), write("b.csv", records + "1,Ash,\n"))
    assert f"do not say which {part.lower()} they are from" in refused(*unnamed)


@pytest.mark.parametrize(
    "rows",
    [
        "A,6\nB,6\nGrand Total,12\n",
        "A,6\nSubtotal,6\nB,6\nSubtotal,6\nTOTALS:,12\n",
    ],
)
def test_totals_are_no_batches(rows):
    write("v.csv", votes("Batch", rows=["A", "B"]))
    write("m.csv", "Batch Name,Number of Ballots\n" + rows)
    assert surplus_and_shortfall(audit_of("v.csv")) == (0, 0)


def test_a_total_that_is_not_the_sum_is_refused():
    write("v.csv", votes("Batch", rows=["A", "B"]))
    write("m.csv", "Container,Batch Name,Number of Ballots\nBin,A,6\nBin,B,6\nBin total,,612\n")
    message = refused(*audit_of("v.csv"))
    assert "m.csv line 4: this total is 612, and the rows above it add up to 12" in message


def test_five_columns_are_read_by_position_only_where_no_header_says_otherwise():
    write("v.csv", votes("Tabulator", "Batch", rows=[[1, "A"], [2, "A"]]))
    write("m.csv", "Place,Device,Lot,Quantity,Where\nKent,1,A,7,Bin 1\nKent,2,A,6,lost\n")
    command = audit_of("v.csv")
    assert surplus_and_shortfall(command) == (1, 0)
    assert "read by position" in attempt(*command).stderr
    assert "seems to mark some batches as not counted" in record_of(*command)["doubts"][0]
    write("m.csv", "Place,Batch,Device,Quantity,Where\nKent,A,1,6,Bin 1\n")
    assert "this is not a manifest" in refused(*command)


@pytest.mark.parametrize("manifest", BY_PRECINCT)
def test_records_with_no_batch_are_held_against_a_manifest_by_precinct(manifest):
    rows = [
        "North,Ash",
        "South,Ash",
        "North,",
        "North,Ash",
        "South,Birch",
        "South,Ash",
        "North,Ash",
    ]
    ballots = [f"S1,{row},{'' if row == 'North,' else 'undervote'}\n" for row in rows]
    write("v.csv", "Ballot Style,Precinct,Mayor 1st Choice,Mayor 2nd Choice\n" + "".join(ballots))
    write("m.csv", manifest)
    command = [*audit_of("v.csv"), "--hand-count"]
    assert surplus_and_shortfall(command) == (0, 0)
    listed = list_of(*command)
    # The second card of North does not have the contest, and still lies in the pile.
    places = [f"{row['precinct']} {row['place']}" for row in listed]
    assert places == ["North 1", "North 3", "North 4", "South 1", "South 2", "South 3"]
    assert "count from the top" in report_of(*command)
    moved = filled_in([listed[0] | {"place": "2"}], lambda row: "Ash")
    assert "the place of ballot 1" in refused(*command, *readings(moved))


def test_a_manifest_by_precinct_does_not_serve_for_records_in_batches():
    write("v.csv", votes("Batch", "Precinct", rows=[["A", "North"]]))
    write("m.csv", "Precinct,Number of Ballots\nNorth,6\n")
    assert "List the cards in each batch" in refused(*audit_of("v.csv"))
    write("v.csv", votes(rows=[[]]))
    assert "do not say which batch or precinct" in refused(*audit_of("v.csv"))


@needs_real
def test_minneapolis_is_pulled_by_precinct():
    file = REAL / "ess-xlsx/minneapolis-2017-mayor.xlsx"
    precincts = count(file, *AT_ONCE, "--by", "precinct")["breakdown"]
    sizes = {name: part["read"] for name, part in precincts.items()}
    write("m.csv", as_csv([["Precinct", "Number of Ballots"], *sizes.items()]))
    rows = list_of(*audit_of(file))
    assert len(rows) == 140
    assert all(1 <= int(row["place"]) <= sizes[row["precinct"]] for row in rows)


def test_a_voided_record_has_a_note_that_shows_no_marks():
    cards = [card(("Ash", 1))] * 9 + [card(("Birch", 1), conditions=[7])] * 2
    export = folder(dominion(CvrExport_1=[{"Original": one} for one in cards]))
    command = [*audit_of(export, manifests=[]), "--paper", 11]
    assert answer("margin", "r.json", export)["voided"] == 2
    for report in (said("margin", "r.json", export), report_of(*command)):
        assert "2 records are void" in report
    notes = {int(row["ballot"]): row["note"] for row in list_of(*command, "--hand-count")}
    assert [ballot for ballot in sorted(notes) if notes[ballot]] == [10, 11]
    assert (
        notes[10]
        == "Voided (invalid contest). Write invalid only if the office's own papers agree."
    )


@pytest.mark.parametrize(
    "save",
    [
        lambda rows: write(
            "m.csv", as_csv([["Élection"], [], *rows], delimiter=";").encode("cp1252")
        ),
        lambda rows: write("m.csv", as_csv(rows, delimiter="\t").encode("utf-16")),
        lambda rows: write("m.csv", as_csv([*rows, ["Total", "", 200]])),
        lambda rows: write(
            "m.csv", as_csv([["StorageLocation", "BatchID", "NumBallots"], *rows[1:]])
        ),
        lambda rows: write("m.csv", Path(workbook(Manifest=rows)).read_bytes()),
    ],
)
def test_a_manifest_is_read_as_spreadsheets_save_it(counted_at_once, save):
    save(ARLO)
    found = audited(command=BY_MANIFEST)
    assert [(b["container"], b["cards"]) for b in found["batches"]] == [
        (r[0], 50) for r in ARLO[1:]
    ]


def test_every_fault_of_a_manifest_is_listed_at_once(counted_at_once):
    write("m.csv", as_csv([*ARLO[:3], ["", "B2", "fifty"], ["", "B1", 50], ["", "B7", 50]]))
    lines = refused(*BY_MANIFEST).splitlines()
    assert len(lines) == 4
    for line, words in zip(
        lines,
        [
            ("m.csv line 4", '"fifty"'),
            ("m.csv line 5", "listed twice, first at m.csv line 3"),
            ("m.csv line 6", '"B7" is in no record'),
            ("m.csv", '"B3", and no line here lists it'),
        ],
        strict=True,
    ):
        assert all(word in line for word in words), line
