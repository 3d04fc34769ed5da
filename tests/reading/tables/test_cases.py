"""Small tables and systems' exports, each with its right result, or the refusal or the warning."""

import json
from pathlib import Path

import pytest

from tests.support.command import ROOT, attempt, check
from tests.support.offers import assert_each_offer_gives_what_it_shows

HERE = Path(__file__).parent
CASES = [
    (HERE / folder, case)
    for folder in ("cases", "system-cases")
    for case in json.loads((HERE / folder / "expected.json").read_text("utf-8"))
]


@pytest.mark.parametrize(("folder", "case"), CASES, ids=[case["file"] for _, case in CASES])
def test_case(folder, case):
    file = folder / case["file"]
    done = attempt("tabulate", file, *case["options"], "--format", "json")
    assert done.exit_code == (2 if "refused_naming" in case else 0), done.stderr
    named = case.get("refused_naming") or case.get("warned_naming") or case.get("noted_naming", [])
    assert [words for words in named if words not in done.stderr] == []
    if done.exit_code:
        return
    assert ("Warning" in done.stderr) == ("warned_naming" in case)
    result = json.loads(done.stdout)
    found = result | result["ballots"] | {"candidates": len(result["first_choices"])}
    fields = case.keys() & {"counted", "first_choices", "winners", "candidates"}
    assert {field: found[field] for field in fields} == {field: case[field] for field in fields}
    assert check(result, file).exit_code == 0


def test_every_offer_in_a_refusal_of_any_case_gives_what_it_shows():
    folders = [folder for folder, _ in CASES]
    folders += [ROOT / "tests" / name for name in ("cases", "misreads", "more-misreads")]
    files = [file for folder in dict.fromkeys(folders) for file in sorted(folder.iterdir())]
    files = [file for file in files if file.name != "README.md"]
    refused = [file for file in files if attempt("tabulate", file).exit_code == 2]
    assert sum(map(assert_each_offer_gives_what_it_shows, refused)) > 30
