"""Small files of rolls, repeated submissions and times, each with its right result."""

import json
from pathlib import Path

import pytest

from tests.support.command import check, run

FOLDER = Path(__file__).parent / "cases"
CASES = json.loads((FOLDER / "expected.json").read_text("utf-8"))


@pytest.mark.parametrize("case", CASES, ids=[case["file"] for case in CASES])
def test_case(case):
    files = [FOLDER / name for name in [case["file"], *case.get("with", [])]]
    flags = [FOLDER / flag[1:] if flag.startswith("@") else flag for flag in case["options"]]
    done = run("tabulate", *files, *flags, "--format", "json")
    warnings = "".join(line for line in done.stderr.splitlines() if line.startswith("Warning"))
    assert bool(warnings) == ("warned_naming" in case)
    assert [word for word in case.get("warned_naming", []) if word not in warnings] == []
    result = json.loads(done.stdout)
    found = result | result["ballots"]
    fields = case.keys() & {"counted", "first_choices"}
    assert {field: found[field] for field in fields} == {field: case[field] for field in fields}
    roll = flags[:2] if "--roll" in flags else []
    assert check(result, *files, *roll).exit_code == 0
