import json

import pytest

from tests.support.command import ROOT, refused, verified

FOLDER = ROOT / "tests/cases"
CASES = json.loads((FOLDER / "expected.json").read_text("utf-8"))


@pytest.mark.parametrize("case", CASES, ids=[case["file"] for case in CASES])
def test_case(case):
    file = FOLDER / case["file"]
    if "refused_naming" in case:
        message = refused("tabulate", file, *case["options"])
        assert [word for word in case["refused_naming"] if word not in message] == []
        return
    result = verified(file, *case["options"])
    found = result | result["ballots"]
    for field in ("read", "counted", "first_choices", "winners", "matching"):
        assert found[field] == case[field]
