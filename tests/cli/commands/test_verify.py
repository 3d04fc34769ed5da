"""`verify`: the files that it takes, what it shows, and its exit status."""

import json

import pytest

from tests.support.command import PAPER, SAMPLES, answer, check, count, refused, run, said, write


def test_it_shows_the_options_that_it_relied_on():
    file = SAMPLES / "spoiled.csv"
    flags = "--withdraw Dale --alias Cedar=Elm --order random --seed 4711 --certificate r.json"
    run("tabulate", file, *flags.split())
    report = said("verify", "r.json", file)
    assert report.startswith("Verified: ")
    for shown in ("seed 4711", 'withdraw ["Dale"]', 'alias {"Cedar": "Elm"}'):
        assert shown in report
    assert answer("verify", "r.json", file)["options"]["seed"] == "4711"


def test_a_changed_ballot_file_fails_by_its_hash():
    done = check(count(PAPER), write("paper.csv", PAPER.read_text() + "\n"))
    assert done.exit_code == 1
    assert done.stdout.startswith("NOT VERIFIED")
    assert "inputs[0].sha256" in done.stderr


def test_a_renamed_file_verifies_and_the_name_is_pointed_out():
    done = check(count(PAPER), write("copy.csv", PAPER.read_bytes()))
    assert done.exit_code == 0
    assert 'which the result calls "paper.csv"' in done.stdout


def test_several_files_must_come_in_the_recorded_order():
    files = [PAPER, SAMPLES / "paper.blt"]
    result = count(*files)
    assert result["ballots"]["read"] == 8
    assert [check(result, *given).exit_code for given in (files, files[::-1], files[:1])] == [
        0,
        1,
        1,
    ]


@pytest.mark.parametrize("text", ["", "[]", "{}", '{"format": 1', '{"format": 1, "format": 1}'])
def test_what_cannot_be_checked_exits_2(text):
    assert "r.json" in refused("verify", write("r.json", text), PAPER)


def test_a_missing_ballot_file_exits_2():
    assert "gone.csv" in refused("verify", write("r.json", json.dumps(count(PAPER))), "gone.csv")
