"""The margin, against exhaustive search by the plain rules."""

import json
import random
from collections import Counter
from itertools import combinations, product

import pytest

from tests.support.command import (
    PAPER,
    SAMPLES,
    answer,
    attempt,
    count,
    refused,
    run,
    said,
    understood,
    write,
)
from tests.support.margins import COUNTS, EVERY_BALLOT, LISTED, lopsided, winners
from tests.support.real import FALKIRK, MINNEAPOLIS, REAL, needs_real
from tests.support.sizes import tries


def changes(ballots, size):
    for places in combinations(range(len(ballots)), size):
        for others in product(EVERY_BALLOT, repeat=size):
            changed = dict(zip(places, others, strict=True))
            yield [changed.get(at, ballot) for at, ballot in enumerate(ballots)]


@pytest.mark.parametrize(("rule", "ties", "complete", "start_only"), COUNTS)
def test_no_smaller_change_exists_and_the_witness_changes_the_winner(
    rule, ties, complete, start_only
):
    rng, searched = random.Random(f"{rule} {ties} {complete}"), Counter()
    while searched[2] < tries(15) or searched[3] < tries(2):
        election = lopsided(rng, complete)
        flags = ["--tie-order", ",".join(LISTED)] if ties == "order" else ["--ties", ties]
        flags += ["--rule", rule, *["--seed", "7"] * (ties == "lot")]
        order = list(range(1, len(election.ballots) + 1))
        if rule == "plurality-veto" and rng.random() < 0.5:
            flags, order = [*flags, "--order", "reverse"], order[::-1]
        result = count(election.file(), *flags, "--certificate", "r.json")
        if result.get("tie"):
            continue
        found = answer("margin", "r.json", "votes.yaml")
        least = found["at_least"]
        assert least <= found["at_most"]
        assert found["start_only"] <= start_only

        run("margin", "r.json", "votes.yaml", "--witness", "-o", "changed.csv")
        pairs = zip(understood("votes.yaml"), understood("changed.csv"), strict=True)
        assert sum(before != after for before, after in pairs) == found["at_most"]
        then = count("changed.csv", *flags)["winners"]
        assert then == found["winners_then"] != result["winners"]
        assert found["rival"] in then

        searched[least] += 1
        if least == 2 or (least == 3 and searched[3] <= tries(2)):
            for ballots in changes(election.ballots, least - 1):
                assert winners(ballots, rule, ties, order) == result["winners"], ballots


def test_with_two_candidates_it_is_exact():
    for lead in range(1, 12):
        file = write("v.csv", f"count,Rank 1\n{10 + lead},Ash\n10,Birch\n")
        run("tabulate", file, "--rule", "simultaneous", "--certificate", "r.json")
        found = answer("margin", "r.json", file)
        assert found["at_least"] == found["at_most"] == (lead + 1) // 2


def test_an_order_files_named_vetoes_leave_only_the_start():
    file = write("v.csv", "count,Rank 1\n9,Ash\n2,Birch\n2,Cedar\n")
    lots = ["--ties", "lot", "--seed", "1"]
    run("tabulate", file, *lots, "--format", "csv", "-o", "trace.csv")
    run("tabulate", file, *lots, "--order-file", "trace.csv", "--certificate", "r.json")
    found = answer("margin", "r.json", file)
    assert (found["start_only"], found["at_least"]) == (True, 3)
    assert found["proofs"]["Birch"] == {"moment": 0, "slack": "5", "score": "9"}


def test_the_text_explains_a_poor_bound_and_names_the_cure():
    ward = SAMPLES / "ward.blt"
    run("tabulate", ward, "--certificate", "r.json")
    report = said("margin", "r.json", ward)
    assert report.startswith("This count's options leave no useful margin A count with --rule")
    assert "--rule simultaneous, or with --ties lot, has a real one" in report


@pytest.mark.parametrize(
    ("file", "flags", "words"),
    [
        ("paper.csv", "--rule serial", "not serial"),
        ("paper.csv", "--rule committee --seats 2", "not committee"),
        ("paper.csv", "--rule simultaneous --scores borda", "the scores are the first choices"),
        ("shareholders.csv", "--rule simultaneous", "is not whole"),
        ("Rank 1\nAsh\nBirch\n", "--rule simultaneous", "Ash and Birch are tied"),
        ("Rank 1\nAsh\nAsh\n", "", "only one candidate"),
    ],
)
def test_what_has_no_margin_is_refused(file, flags, words):
    file = write("v.csv", file) if "\n" in file else SAMPLES / file
    run("tabulate", file, *flags.split(), "--certificate", "r.json")
    assert words in refused("margin", "r.json", file)
    assert words in refused("audit", "r.json", file, "--seed", "1", "--paper", "4")


@pytest.mark.parametrize("command", ["margin", "audit --seed 1 --paper 4"])
def test_the_result_is_verified_first(command):
    write("r.json", json.dumps(count(PAPER) | {"winners": ["c2"]}))
    done = attempt(*command.split(), "r.json", PAPER)
    assert (done.exit_code, done.stdout) == (1, "")
    assert done.stderr.startswith("Not verified: winners")


@needs_real
@pytest.mark.parametrize(
    ("file", "least"),
    [(FALKIRK, 81), (REAL / "blt/aberdeen-2017-torry.blt", 6), (MINNEAPOLIS, 4_520)],
    ids=range(3),
)
def test_the_bound_is_close_on_real_elections(file, least):
    run("tabulate", file, "--rule", "simultaneous", "--certificate", "r.json")
    found = answer("margin", "r.json", file)
    assert found["at_least"] == least >= 0.75 * found["at_most"]
