"""Real ballot files give their known counts. These need PLURALITY_VETO_BALLOTS."""

import re

import pytest

from tests.support.command import answer, check, count, run
from tests.support.real import MINNEAPOLIS, REAL, every_real_file, needs_real

pytestmark = needs_real


@every_real_file
def test_the_known_counts_are_found_and_survive_conversion(entry):
    given = [REAL / entry["file"], *entry["options"]]
    found = answer("inspect", *given)
    assert found["ballots"]["read"] == entry["ballots_read"]
    assert found["ballots"]["counted"] == entry["ballots_counted"]
    assert found["doubts"] == []
    assert found["tied_first"] == entry.get("tied_first", 0)
    # A party in brackets cannot be told from part of a name, so it stays.
    assert {
        name if name in entry["first_choices"] else re.sub(r" \(\w+\)$", "", name): votes
        for name, votes in found["first_choices"].items()
    } == entry["first_choices"]

    result = count(*given)
    assert given[0].is_dir() or result["inputs"][0]["sha256"] == entry["sha256"]
    assert check(result, given[0]).exit_code == 0
    for to in ("csv", "blt", "yaml"):
        run("convert", *given, "--to", to, "-o", "converted")
        again = count("converted")
        assert (again["winners"], again["matching"]) == (result["winners"], result["matching"])


@pytest.mark.parametrize(
    ("file", "flags", "published"),
    [
        (
            "csv-rank-columns/portland-or-2024-district1.csv",
            "--overvote skip" + "".join(f" --withdraw Write-in-{n}" for n in (120, 121, 122)),
            {"Candace Avalos": 8_297, "Loretta Smith": 5_586},
        ),
        (
            "ess-xlsx/minneapolis-2017-mayor.xlsx",
            "--overvote skip --max-skipped 1",
            {"Jacob Frey": 26_104},
        ),
    ],
)
def test_published_first_rounds_under_their_own_rules(file, flags, published):
    found = answer("inspect", REAL / file, *flags.split())["first_choices"]
    assert {name: found[name] for name in published} == published


def test_minneapolis_2013_under_its_own_rules():
    assert answer("inspect", MINNEAPOLIS, "--max-skipped", 1)["ballots"]["counted"] == 79_312
