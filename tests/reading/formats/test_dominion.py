"""Dominion's JSON exports, as a folder or a zip."""

import hashlib
import json

import pytest

from tests.support.command import count, refused, run, understood, verified, write
from tests.support.exports import card, dominion, folder, zipped
from tests.support.systems import dominion_files

EXPORT = dominion(
    CvrExport_10=[{"Original": card(("Cedar", 1))}],
    CvrExport_9=[
        {"Original": card(("Birch", 2), ("Ash", 1))},
        {"Original": card(("Ash", 1), current=False), "Modified": card(("Birch", 1))},
        {"Original": card(contest=2)},
        {"Original": card(("Ash", 1, True), ("Cedar", 1), ("Ash", 2), ("Birch", 2))},
        {"Original": card(("Ash", 1), conditions=[7])},
    ],
)


@pytest.mark.parametrize("packed", [folder, zipped])
def test_an_export_is_read_in_order_and_as_adjudicated(packed):
    export = packed(EXPORT)
    assert understood(export) == ["Ash>Birch", "Birch", "Cedar", "", "Cedar"]
    assert verified(export)["ballots"]["set_aside"] == {"invalid contest": 1}
    notes = run("inspect", export).stderr
    assert "1 record without this contest left out" in notes
    assert "1 record read as adjudicated" in notes


def test_a_folders_hash_is_that_of_its_sha256sum_listing():
    lines = [f"{hashlib.sha256(EXPORT[n].encode()).hexdigest()}  {n}\n" for n in sorted(EXPORT)]
    listing = hashlib.sha256("".join(lines).encode()).hexdigest()
    assert verified(folder(EXPORT))["inputs"] == [{"name": "export", "sha256": listing}]


def test_one_export_file_in_a_zips_subfolder():
    members = dominion(CvrExport=[{"Original": card(("Cedar", 1))}])
    assert understood(zipped({f"cvr/{name}": text for name, text in members.items()})) == ["Cedar"]


def test_parts_of_an_export_are_refused():
    assert "whole folder" in refused("tabulate", write("v.json", EXPORT["CvrExport_9.json"]))
    lacking = {name: text for name, text in EXPORT.items() if "Candidate" not in name}
    assert "CandidateManifest" in refused("tabulate", folder(lacking))
    cut = EXPORT | {"CvrExport_9.json": EXPORT["CvrExport_9.json"][:300]}
    assert "CvrExport_9.json line" in refused("tabulate", zipped(cut))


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


def test_one_dominion_record_does_not_block_the_export():
    redacted = card(("Ash", 1))
    redacted["Cards"][0]["Contests"][0]["Marks"] = "*** REDACTED ***"
    sessions = [redacted, card(("Ash", 1), current=False), *[card(("Birch", 1))] * 2]
    result = count(folder(dominion(CvrExport=[{"Original": s} for s in sessions])))
    assert result["ballots"]["set_aside"] == {"no current version": 1, "redacted": 1}


@pytest.mark.parametrize(
    ("listed", "ballots"), [({1: "Writein"}, ["", "Birch"]), ({7: "Other"}, ["Ash", "Birch"])]
)
def test_outstack_condition_7_voids_a_contest_unless_the_manifest_redefines_it(listed, ballots):
    cards = [card(("Ash", 1), conditions=[7]), card(("Birch", 1))]
    files = dominion(CvrExport=[{"Original": c} for c in cards])
    conditions = [{"Id": id_, "Description": name} for id_, name in listed.items()]
    files["OutstackConditionManifest.json"] = json.dumps({"List": conditions})
    assert understood(folder(files)) == ballots


def test_stray_and_missing_files_of_an_export_are_reported():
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
