"""The small files of tests/cases, each held against its entry in an `expected.json`."""

import json

import pytest

from tests.support.audits import audit_of, record_of, surplus_and_shortfall
from tests.support.command import CASES, attempt, check
from tests.support.folders import AT_ONCE, published
from tests.support.offers import assert_each_offer_gives_what_it_shows

GIVEN = {"file", "with", "roll", "options", "about"}
RESULT = {"read", "counted", "candidates", "first_choices", "winners", "matching"}
MESSAGES = {"refused_naming", "warned_naming", "noted_naming", "never_prints"}
AUDITED = CASES / "manifests"
COUNTED = sorted(folder for folder in CASES.iterdir() if folder.is_dir() and folder != AUDITED)


def cases_in(*folders):
    return [
        pytest.param(folder, case, id=f"{folder.name}/{case['file']}")
        for folder in folders
        for case in json.loads((folder / "expected.json").read_text("utf-8"))
    ]


def missing(words, text):
    return [word for word in words if word not in text]


def lines_that_start(start, text):
    return "\n".join(line for line in text.splitlines() if line.startswith(start))


@pytest.mark.parametrize(("folder", "case"), cases_in(*COUNTED))
def test_a_count_has_its_expected_outcome(folder, case):
    assert case.keys() <= GIVEN | RESULT | MESSAGES
    files = [folder / name for name in [case["file"], *case.get("with", [])]]
    roll = ["--roll", folder / case["roll"]] if "roll" in case else []
    given = [*files, *roll, *case["options"]]
    done = attempt("tabulate", *given, "--format", "json")

    printed = done.output + attempt("tabulate", *given).output + attempt("inspect", *given).output
    assert [words for words in case.get("never_prints", []) if words in printed] == []

    if "refused_naming" in case:
        assert not case.keys() & RESULT, "a refusal has no result"
        assert (done.exit_code, done.stdout) == (2, "")
        assert missing(case["refused_naming"], done.stderr) == []
        return

    assert done.exit_code == 0, done.stderr
    assert ("Warning" in done.stderr) == ("warned_naming" in case), done.stderr
    assert missing(case.get("warned_naming", []), lines_that_start("Warning", done.stderr)) == []
    assert missing(case.get("noted_naming", []), lines_that_start("Note", done.stderr)) == []

    result = json.loads(done.stdout)
    found = result | result["ballots"] | {"candidates": len(result["first_choices"])}
    fields = case.keys() & RESULT
    assert {field: found[field] for field in fields} == {field: case[field] for field in fields}
    assert check(result, *files, *roll).exit_code == 0


@pytest.mark.parametrize(("folder", "case"), cases_in(AUDITED))
@pytest.mark.parametrize("is_published", [False, True])
def test_an_audit_lists_where_the_paper_is(folder, case, is_published):
    file = folder / case["file"]
    command = audit_of(file, manifests=[folder / case["manifest"]])
    if is_published:
        published(file, *AT_ONCE)
        command[1] = "out"
    assert (record_of(*command)["outcome"], *surplus_and_shortfall(command)) == ("continue", 0, 0)
    assert missing(case["lists"], attempt(*command, "--format", "csv").stdout) == []


def test_every_offer_in_a_refusal_of_any_case_gives_what_it_shows():
    files = {file for folder in COUNTED for file in folder.iterdir()}
    ballot_files = files - set(CASES.glob("rolls/*-members.*"))
    refused = [file for file in sorted(ballot_files) if attempt("tabulate", file).exit_code == 2]
    assert sum(map(assert_each_offer_gives_what_it_shows, refused)) > 30
