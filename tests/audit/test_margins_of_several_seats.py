"""The margin of every count that has one, against exhaustive search by the plain rules."""

import json
import random
from collections import Counter
from functools import cache
from itertools import combinations, permutations, product

import pytest

from plurality_veto_cli.analysis.margin import prove_margin
from plurality_veto_cli.audit.methods import ContestTests
from plurality_veto_cli.checker.verify import check
from plurality_veto_cli.documents.paper_marks import PaperRanking
from tests.support import reference
from tests.support.audits import carried_out, record_of, report_of
from tests.support.command import answer, attempt, count, refused, run, said, write
from tests.support.elections import Election
from tests.support.folders import AT_ONCE
from tests.support.sizes import tries

NAMES, LISTED = "ABC", "BCA"
# A ballot is a tuple of ranks, and a rank is a text of names.
COMPLETE = list(permutations(NAMES))
EVERY_BALLOT = [(), ("ABC",), *COMPLETE, *((c,) for c in NAMES)]
EVERY_BALLOT += [(a + b, c) for a, b, c in COMPLETE if a < b]
# The rule, the tie rule, and whether the ballots are sorted.
WAYS = [("simultaneous", ties, False) for ties in ("share", "order", "fewest")]
WAYS += [("simultaneous", "share", True)]
WAYS += product(["plurality-veto"], ["share", "order", "fewest", "lot"], [False, True])


def flags_for(rule, ties, is_sorted, seats, nobody):
    flags = ["--rule", rule, "--places", seats, *["--sort-ballots"] * is_sorted]
    flags += ["--tie-order", ",".join(LISTED)] if ties == "order" else ["--ties", ties]
    flags += ["--order", "random", "--seed", "7"] if rule == "plurality-veto" else []
    return flags + (["--none-of-the-above", nobody] if nobody else [])


def as_election(ballots, names=NAMES):
    return Election(list(names), [list(map(list, ballot)) for ballot in ballots])


def struck(ballot, names):
    ranks = [rank for rank in ("".join(c for c in rank if c in names) for rank in ballot) if rank]
    ends_in_a_tie_of_the_rest = len(ranks) > 1 and len(ranks[-1]) > 1
    return tuple(ranks[:-1] if ends_in_a_tie_of_the_rest else ranks)


@cache
def winners_of_one_count(ballots, names, rule, ties):
    election, firsts = as_election(ballots, names), Counter(b[0] for b in ballots if b)
    listed = {
        "order": [c for c in LISTED if c in names],
        "fewest": sorted(names, key=lambda c: -firsts[c]),
        "lot": reference.Lots(election, "7"),
    }.get(ties)
    if rule == "simultaneous":
        return reference.simultaneous(election, [1] * len(ballots), listed)[0]
    turns = sorted(election.counted, key=lambda number: reference.lot("7", number))
    return reference.vetoes(election, turns, listed)[0][-1:]


def places(ballots, rule, ties, is_sorted, seats, nobody):
    """The winners of each count. Those elected, and their order, follow from these."""
    if is_sorted or rule == "simultaneous":
        ballots = sorted(ballots, key=lambda ballot: (not ballot, ballot))
    found, names = [], NAMES
    while any(ballots) and sum(map(len, found)) < seats and [nobody] not in found:
        found.append(winners_of_one_count(tuple(ballots), names, rule, ties))
        names = "".join(c for c in names if c not in found[-1])
        ballots = [struck(ballot, names) for ballot in ballots]
    return found


def lopsided(rng):
    """Most ballots agree on the whole ranking, so that the margin is often over 1."""
    usual, others = rng.choice(COMPLETE), rng.choice([COMPLETE, EVERY_BALLOT])
    return [usual if rng.random() < 0.6 else rng.choice(others) for _ in range(rng.randint(6, 9))]


def changes(ballots, size):
    for changed in combinations(range(len(ballots)), size):
        for others in product(EVERY_BALLOT, repeat=size):
            new = dict(zip(changed, others, strict=True))
            yield [new.get(at, ballot) for at, ballot in enumerate(ballots)]


@pytest.mark.parametrize(("rule", "ties", "is_sorted"), WAYS)
@pytest.mark.parametrize("seats", [1, 2])
def test_no_change_below_the_margin_alters_who_is_elected(rule, ties, is_sorted, seats):
    rng, searched = random.Random(f"{rule} {ties} {is_sorted} {seats}"), Counter()
    while searched[2] < tries(6) or searched[3] < tries(1):
        ballots, nobody = lopsided(rng), rng.choice([None, None, "B"])
        way, file = (rule, ties, is_sorted, seats, nobody), as_election(ballots).file()
        result = count(file, *flags_for(*way), "--certificate", "r.json")
        assert result["places"] == places(ballots, *way)
        done = attempt("margin", "r.json", file, "--format", "json")
        if done.exit_code:
            assert "tied" in done.stderr or "a seat is empty" in done.stderr
            continue
        found = json.loads(done.stdout)
        least = found["at_least"]
        assert least == min(one["at_least"] for one in found["counts"]) <= found["at_most"]

        run("margin", "r.json", file, "--witness", "-o", "changed.csv")
        then = count("changed.csv", *flags_for(*way))
        assert then["elected"] == found["elected_then"]
        assert then["elected"] != result["elected"] or then["undecided"]

        searched[least] += 1
        if least == 2 or (least == 3 and searched[3] <= tries(1)):
            for changed in changes(ballots, least - 1):
                assert places(changed, *way) == result["places"], (ballots, changed)


@pytest.mark.parametrize(("rule", "ties"), [("simultaneous", "share"), ("plurality-veto", "lot")])
def test_the_places_stand_while_every_tests_costs_are_below_its_room(rule, ties):
    def as_indices(ballot):
        return tuple(tuple(map(NAMES.index, rank)) for rank in ballot)

    rng, way, tried = random.Random(rule), (rule, ties, False, 2, None), 0
    while tried < tries(3_000):
        ballots = lopsided(rng)
        result = count(as_election(ballots).file(), *flags_for(*way))
        if list(map(len, result["places"])) != [1, 1]:
            continue
        tests = ContestTests(prove_margin(check(result, ["votes.yaml"])), "overstatement")
        for paper in changes(ballots, 2):
            costs = [
                tests.costs(at, as_indices(ballots[at]), PaperRanking(as_indices(paper[at])))
                for at in range(len(paper))
            ]
            totals = [sum(c[test] for c in costs if c) for test in range(len(tests.rooms))]
            if all(total < room for total, room in zip(totals, tests.rooms, strict=True)):
                assert places(paper, *way) == result["places"], (ballots, paper)
                tried += 1


VOTES = "count,Rank 1,Rank 2\n55,Ash,Birch\n45,Ash,Cedar\n10,Birch,Ash\n"


def two_seats(votes=VOTES, *flags):
    return count(write("v.csv", votes), *AT_ONCE, "--places", 2, *flags, "--certificate", "r.json")


def test_the_report_says_which_count_sets_the_margin():
    assert two_seats()["elected"] == ["Ash", "Birch"]
    found = answer("margin", "r.json", "v.csv")
    # Birch leads Cedar by 65 to 45 once Ash is struck, and with two candidates the bound is exact.
    assert (found["at_least"], found["margin_set_by"], found["winner"]) == (10, 2, "Birch")
    assert found["elected_then"] == ["Ash"] and found["winners_then"] == ["Birch", "Cedar"]
    assert "count 2 sets it" in said("margin", "r.json", "v.csv")


@pytest.mark.parametrize(
    ("votes", "flags", "words"),
    [
        (
            "count,Rank 1,Rank 2\n5,Ash,Birch\n5,Ash,Cedar\n",
            [],
            "Birch and Cedar are tied in count 2",
        ),
        ("count,Rank 1,Rank 2\n5,Ash,Birch\n", [], "only one candidate in count 2"),
        ("count,Rank 1\n5,Ash\n", ["--candidates", "Ash,Birch,Cedar"], "empty for want of marks"),
    ],
)
def test_what_has_no_margin_is_refused(votes, flags, words):
    two_seats(votes, *flags)
    assert words in refused("margin", "r.json", "v.csv")


@pytest.mark.parametrize("method", ["mismatch", "overstatement"])
def test_paper_that_differs_only_in_the_second_seat_overturns_the_result(method):
    two_seats()
    audit = ["audit", "r.json", "v.csv", "--seed", "1", "--paper", 110, "--method", method]

    def paper(cedars_from):
        return lambda row: (
            "Birch > Ash"
            if int(row["ballot"]) > 100
            else f"Ash > {'Cedar' if int(row['ballot']) >= cedars_from else 'Birch'}"
        )

    command, rounds = carried_out(audit, paper(cedars_from=56))
    assert report_of(*command).startswith("Confirmed: the paper elects Ash and Birch")
    assert rounds == 1
    command, _ = carried_out(audit, paper(cedars_from=30))
    assert record_of(*command)["paper_winners"] == ["Ash", "Cedar"]
    assert report_of(*command).startswith("Overturned: the paper elects Ash and Cedar")
