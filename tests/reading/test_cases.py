"""Small awkward files, each with its right result or the refusal that it must get."""

import json

import pytest

from tests.support.command import ROOT, attempt, check

CASES = [
    (ROOT / "tests" / folder, case)
    for folder in ("cases", "misreads", "more-misreads")
    for case in json.loads((ROOT / "tests" / folder / "expected.json").read_text("utf-8"))
]


# Where a case allows a refusal or a warning in place of the count, these say which is given.
REFUSED = {
    "two-elections.blt": ["line 8", "looks like a ballot"],
    "roster-then-numbers.csv": ["--layout numbered"],
    "voter-per-column.csv": ["--layout voter-columns"],
    "civs-proportional.csv": ["which end is best"],
    "civs-gaps.csv": ["--overvote equal"],
    "contest-loop.csv": ["--contest"],
    "nextcloud-two-questions.csv": ["Chair", "Clerk", "--contest"],
    "rank-name-pairs.json": ["pairs of a rank and a name"],
    "letter-strings.csv": [],
}
GUESSED_OVERVOTES = {"overvote-stop.csv"}
WARNED = {"voting-power.csv", "roster-line.csv", "stray-token.csv"}


@pytest.mark.parametrize(("folder", "case"), CASES, ids=[case["file"] for _, case in CASES])
def test_case(folder, case):
    files = [folder / name for name in [case["file"], *case.get("with", [])]]
    done = attempt("tabulate", *files, *case["options"], "--format", "json")
    for command in ("tabulate", "inspect"):
        shown = attempt(command, *files, *case["options"]).output + done.output
        assert [text for text in case.get("never_prints", []) if text in shown] == []
    refusal = {"xlsx-merged.xlsx": ["merged"], "dominion-stray-copy.zip": ["Copy"]} | REFUSED
    said = done.stderr.lower()
    if (case["options"] and "--layout" in case["options"]) or case["file"] not in refusal:
        words = case.get("refused_naming")
    else:
        words = refusal[case["file"]]
    if words is not None:
        assert (done.exit_code, done.stdout) == (2, "")
        assert [word for word in words if word not in done.stderr] == []
        return
    assert done.exit_code == 0, done.stderr
    assert [word for word in case.get("warned_naming", []) if word.lower() not in said] == []
    result = json.loads(done.stdout)
    assert check(result, *files).exit_code == 0
    found = result | result["ballots"]
    fields = case.keys() & {"read", "counted", "first_choices", "winners", "matching"}
    if case["file"] in WARNED and not case["options"]:
        assert [word for word in case["or_warned"] if word not in said] == []
        return
    assert {field: found[field] for field in fields} == {field: case[field] for field in fields}
    if "first_choice_counts" in case:
        assert sorted(result["first_choices"].values()) == case["first_choice_counts"]
    may_warn = "warned_naming" in case or "or_warned" in case or case["file"] in GUESSED_OVERVOTES
    assert may_warn or "Warning" not in done.stderr
