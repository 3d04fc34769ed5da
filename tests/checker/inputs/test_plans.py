"""The result records how each file was read, and that gives a forger nothing."""

import json
import random
import shlex

import pytest

from plurality_veto_cli import InputError, verify
from tests.support.command import attempt, check, count, run, write
from tests.support.forgeries import changed
from tests.support.systems import SYSTEMS
from tests.support.texts import JOINED, TEXTS

AS_JSON = json.dumps({"ballots": [["Ash", "Birch"], ["Birch"], ["Ash"]]})


@pytest.mark.parametrize("name", [*TEXTS, "json.yaml"])
def test_a_file_verifies_under_any_name_and_through_a_pipe(name):
    text = TEXTS.get(name, AS_JSON)
    run("tabulate", write(name, text), "--certificate", "r.json")
    for other in ("copy", "copy.csv", "copy.blt", "copy.json"):
        run("verify", "r.json", write(other, text))
    assert run("verify", "r.json", "-", stdin=text).stdout.startswith("Verified")


def reversed_ranks(result):
    return [plan | {"columns": plan["columns"][::-1]} for plan in result["reading"]]


def test_a_plan_that_gives_other_ballots_is_refused_though_the_count_follows_from_it():
    rows = "Ash,Birch,Cedar\nAsh,Birch,Cedar\nBirch,Ash,Cedar\n"
    honest = count(write("v.csv", "Rank 1,Rank 2,Rank 3\n" + rows))
    backwards = count(write("w.csv", "Rank 3,Rank 2,Rank 1\n" + rows))
    assert (honest["winners"], backwards["winners"]) == (["Ash"], ["Cedar"])
    done = check(
        backwards | {"inputs": honest["inputs"], "reading": reversed_ranks(honest)}, "v.csv"
    )
    assert done.exit_code == 1
    for part in ("the recorded plan gives other ballots", "Recorded: ", "Detected: "):
        assert part in done.stderr


def test_a_plan_that_differs_and_gives_the_same_ballots_passes_with_a_doubt():
    result = count(write("v.csv", TEXTS["ranks.csv"]))
    verdict = verify(result | {"reading": [result["reading"][0] | {"encoding": "cp1252"}]}, "v.csv")
    assert verdict
    assert "gives the same ballots" in verdict.doubts[0]


@pytest.mark.parametrize(
    ("change", "words"),
    [({"format": "blt"}, "cannot be followed"), ({"colour": "red"}, "reading: ")],
)
def test_a_plan_that_cannot_be_followed_is_refused(change, words):
    result = count(write("v.csv", TEXTS["ranks.csv"]))
    verdict = verify(result | {"reading": [result["reading"][0] | change]}, "v.csv")
    assert not verdict
    assert words in verdict.problem


def test_an_option_that_blinds_detection_opens_the_way_for_no_plan():
    honest = count(write("v.csv", "Ash,Birch\n1,2\n2,1\n1,2\n"))
    forged = count(write("w.csv", "Birch,Ash\n1,2\n2,1\n1,2\n"))
    forged |= {"inputs": honest["inputs"], "options": forged["options"] | {"header": 0}}
    assert "none under the recorded options" in verify(forged, "v.csv").problem


def test_where_detection_gives_no_plan_the_recorded_one_is_a_doubt():
    result = count(write("v.csv", "Best,Next\nAsh,Birch\nBirch,Ash\nAsh,Birch\n"), "--header", 1)
    del result["options"]["header"]
    verdict = verify(result, "v.csv")
    assert verdict.doubts[0].endswith("flags that say the same: --header 1")
    assert verdict.options["header"] == 1
    assert "--header 1" in verdict.effects[0]
    assert "--header 1" in verify(result, "v.csv", election=write("e", "order: file")).problem
    assert verify(result, "v.csv", election=write("e", "header: 1"))


def test_a_plan_that_says_more_than_flags_could_is_refused():
    honest = count(write("v.csv", "Best,Next\nAsh,Birch\nBirch,Ash\nAsh,Birch\n"), "--header", 1)
    swapped = count(write("w.csv", "Best,Next\nBirch,Ash\nAsh,Birch\nBirch,Ash\n"), "--header", 1)
    plan = honest["reading"][0] | {"spellings": {"Ash": "Birch", "Birch": "Ash"}}
    del swapped["options"]["header"]
    verdict = verify(swapped | {"inputs": honest["inputs"], "reading": [plan]}, "v.csv")
    assert "gives other ballots" in verdict.problem


@pytest.mark.parametrize("flags", ["--header 1", "--header 1 --columns 2,1"])
def test_where_detection_gives_no_plan_any_change_to_one_is_named_or_refused(flags):
    file = write("v.csv", "Best,Next,Who\nAsh,Birch,a\nBirch,Ash,b\nAsh,Birch,c\n")
    result = count(file, *flags.split(), "--id-column", "Who")
    result["options"] = {"order": "file", "ties": "share"}
    for forged in changed(result["reading"], ["Ash", "", "csv", "marks"]):
        verdict = verify(result | {"reading": forged}, file)
        if verdict:
            named = shlex.split(verdict.doubts[0].partition("same: ")[2])
            assert count(file, *named)["matching"] == result["matching"]


def test_a_result_with_no_plan_verifies():
    result = count(write("v.csv", TEXTS["google.csv"]))
    del result["reading"]
    verdict = verify(result, "v.csv")
    assert verdict
    assert not verdict.doubts


def test_a_result_with_no_plan_cannot_hide_a_doubt_that_stops_a_count():
    file = write("v.csv", JOINED)
    assert attempt("tabulate", file).exit_code == 2
    result = count(file, "--accept-reading")
    del result["reading"], result["options"]["accept_reading"]
    assert "today this count is refused" in verify(result, file).doubts[0]
    assert "--accept-reading" in verify(result, file, election=write("e", "order: file")).problem


@pytest.mark.parametrize("name", [*TEXTS, *SYSTEMS])
def test_no_change_to_a_plan_passes_in_silence_or_breaks_the_checker(name):
    files = SYSTEMS[name]() if name in SYSTEMS else [write(name, TEXTS[name])]
    result = count(*files, *["--contest", "mayor"] * (name in SYSTEMS))
    forgeries = list(changed(result["reading"], ["Ash", "", "csv", "marks", "\ud800"]))
    for forged in random.Random(name).sample(forgeries, min(40, len(forgeries))):
        try:
            verdict = verify(result | {"reading": forged}, *files)
        except InputError as error:
            pytest.fail(f"{forged}: {error}")
        assert verdict.problem or verdict.doubts, forged
