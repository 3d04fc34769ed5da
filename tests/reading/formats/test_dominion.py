"""Dominion and NIST JSON."""

import hashlib

import pytest

from tests.support.command import refused, run, understood, verified, write
from tests.support.exports import card, dominion, folder, nist, snapshot, zipped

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
def test_a_dominion_export(packed):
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


def test_nist_records():
    file = write(
        "v.json",
        nist(
            [snapshot(("Birch", 2), ("Ash", 1))],
            [snapshot(("Ash", 1), id_="before"), snapshot(("Cedar", 1))],
            [snapshot(("Ash", 1), contest="clerk")],
            [snapshot(("Ash", 1), ("Birch", 1), IsAllocable="no", Status=["invalidated-rules"])],
            [snapshot(("Ash", 1), IsAllocable="no", Status=["adjudicated"])],
        ),
    )
    assert understood(file) == ["Ash>Birch", "Cedar", "", ""]
    assert understood(file, "--overvote", "equal")[2:] == ["Ash=Birch", ""]
    assert "1 record without this contest" in run("inspect", file).stderr


def test_a_nist_selection_from_no_contest_is_refused():
    assert "record 1" in refused("tabulate", write("v.json", nist([snapshot(("Elm", 1))])))
