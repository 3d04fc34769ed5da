"""Where a doubt is shown, and the flags that settle it."""

import json

from tests.support.command import answer, attempt, check, count, doubts, refused, write
from tests.support.texts import JOINED, TIES


def test_a_roster_settles_doubts_about_names_and_accept_reading_the_rest():
    joined, ties = write("v.csv", JOINED), write("w.csv", TIES)
    assert "--candidates" in refused("tabulate", joined)
    assert doubts(joined, "--candidates", "A,B,C,A/B,B/C") == []
    assert "--accept-reading" in refused("tabulate", ties, "--candidates", "A,B,C,D")
    result = count(ties, "--accept-reading")
    assert result["options"]["accept_reading"] is True
    assert "lose marks to an overvote" in " ".join(check(result, ties).stdout.split())
    del result["options"]["accept_reading"]
    assert check(result, ties).exit_code == 1


def test_a_doubt_stands_beside_the_winner_everywhere():
    file, words = (
        write("v.csv", "Rank 1,Rank 2\nAsh,Oak\nAsh,\nNone,\n"),
        "is counted as a candidate",
    )
    assert words in " ".join(attempt("tabulate", file).stdout.splitlines()[:6])
    assert words in attempt("tabulate", file, "--format", "html").stdout.partition("<h2>")[0]
    assert words in attempt("tabulate", file, "--format", "winner").stderr
    assert words in " ".join(attempt("inspect", file).stdout.splitlines()[:6])
    assert words in " ".join(check(count(file), file).stdout.splitlines()[:6])


def test_inspect_shows_the_plan_its_evidence_and_a_doubt_that_stops_the_count():
    found = answer("inspect", write("v.csv", "id,Rank 1\na,Ash\n"))
    assert found["reading"] == count("v.csv")["reading"]
    assert "the headers name ranks" in found["inputs"][0]["evidence"][0]
    done = attempt("inspect", write("v.csv", TIES), "--format", "json")
    assert done.exit_code == 2
    assert json.loads(done.stdout)["doubts"][0]["stops"] is True
    assert "rank numbers" in attempt("inspect", "v.csv").stdout
