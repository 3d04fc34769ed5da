"""Small awkward files, each with its right result or the refusal that it must get."""

import json

import pytest

from tests.support.command import ROOT, attempt, check

CASES = [
    (ROOT / "tests" / folder, case)
    for folder in ("cases", "misreads")
    for case in json.loads((ROOT / "tests" / folder / "expected.json").read_text("utf-8"))
]


@pytest.mark.parametrize(("folder", "case"), CASES, ids=[case["file"] for _, case in CASES])
def test_case(folder, case):
    files = [folder / name for name in [case["file"], *case.get("with", [])]]
    done = attempt("tabulate", *files, *case["options"], "--format", "json")
    for command in ("tabulate", "inspect"):
        shown = attempt(command, *files, *case["options"]).output + done.output
        assert [text for text in case.get("never_prints", []) if text in shown] == []
    refusal = {"xlsx-merged.xlsx": ["merged"], "dominion-stray-copy.zip": ["Copy"]}
    if (words := case.get("refused_naming", refusal.get(case["file"]))) is not None:
        assert (done.exit_code, done.stdout) == (2, "")
        assert [word for word in words if word not in done.stderr] == []
        return
    assert done.exit_code == 0, done.stderr
    assert ("Warning" in done.stderr) == ("warned_naming" in case)
    assert [word for word in case.get("warned_naming", []) if word not in done.stderr] == []
    result = json.loads(done.stdout)
    assert check(result, *files).exit_code == 0
    found = result | result["ballots"]
    for field in case.keys() & {"read", "counted", "first_choices", "winners", "matching"}:
        assert found[field] == case[field]
