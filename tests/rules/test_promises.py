"""What docs/guides/choosing-a-rule.md and docs/reference/proofs.md say of the rules.

A ballot is a string, best first.
"""

import json
import random
import re
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, permutations
from math import dist

import pytest

import plurality_veto_cli as pv
from tests.support.command import ROOT, answer, count, write
from tests.support.real import FOLDER, REAL, needs_real
from tests.support.sizes import tries

RULES = ["plurality-veto", "serial", "simultaneous"]
EXAMPLES = json.loads((REAL.parent / "properties.json").read_text("utf-8")) if FOLDER else {}


def winners(ballots, rule, names=None, **options):
    names = tuple(sorted(names or set("".join(ballots))))
    rankings = [(), *(tuple((names.index(c),) for c in ballot) for ballot in ballots)]
    profile = pv.Profile(names, rankings, range(1, len(rankings)))
    return "".join(pv.tabulate(profile, rule, **options).winners)


def by_the_command(ballots, rule, names):
    file = write("v.yaml", json.dumps({"candidates": [*names], "ballots": [[*b] for b in ballots]}))
    return "".join(count(file, "--rule", rule)["winners"])


def chances(ballots, names):
    won = Counter(winners(order, "plurality-veto", names) for order in permutations(ballots))
    return {name: str(Fraction(times, won.total())) for name, times in won.items()}


def profiles(seed, how_many, voters=7):
    rng = random.Random(seed)
    for _ in range(tries(how_many)):
        names = "ABCDE"[: rng.randint(2, 5)]
        kinds = ["".join(rng.sample(names, len(names))) for _ in range(rng.randint(2, 6))]
        yield names, [rng.choice(kinds) for _ in range(rng.randint(1, voters))], rng


@needs_real
@pytest.mark.parametrize("example", EXAMPLES.get("axioms", []), ids=lambda e: e["axiom"])
def test_each_counterexample_has_its_stated_result(example):
    if "result" not in example:  # equal first ranks, under a random order and lots
        profile = pv.read(write("v.yaml", json.dumps({"ballots": example["ballots"]})))
        counts = (pv.tabulate(profile, order="random", ties="lot", seed=n) for n in range(1000))
        assert sum(result.winners == ("B",) for result in counts) == pytest.approx(250, abs=40)
        return
    for ballots, result in (("ballots", "result"), ("changed_ballots", "changed_result")):
        if ballots in example:
            names = {*example["candidates"], *"".join(example[ballots])}
            if example["rule"] == "random-order":
                assert chances(example[ballots], names) == example[result]
            else:
                assert by_the_command(example[ballots], example["rule"], names) == example[result]
    for kind, sign in (("condorcet_winner", 1), ("condorcet_loser", -1)):
        if name := example.get(kind):
            for other in set(example["candidates"]) - {name}:
                lead = sum(1 if b.index(name) < b.index(other) else -1 for b in example["ballots"])
                assert sign * lead > 0


def test_the_examples_in_the_docs_have_their_stated_results():
    page = (ROOT / "docs/guides/choosing-a-rule.md").read_text("utf-8")
    examples = re.findall(
        r"`([A-E ]+)` (?:elects|ties) ((?:[A-E](?:, | and )?)+)\b(?: under `(\S+)`)?", page
    )
    assert len(examples) >= 12
    for ballots, elected, rule in examples:
        names = set(ballots.replace(" ", ""))
        found = by_the_command(ballots.split(), rule or "simultaneous", names)
        assert found == re.sub("and|[, ]", "", elected), ballots


def test_the_possible_winners_need_not_be_convex():
    at = {"A": (22, 1), "B": (37, 6), "C": (12, 14), "D": (20, 0)}
    at |= {"E": (27, 17), "F": (28, 17), "G": (25, 11), "H": (1, 39)}
    ballots = [sorted(at, key=lambda c, voter=voter: dist(at[voter], at[c])) for voter in at]
    found = answer("winners", write("v.yaml", json.dumps({"ballots": ballots})))
    assert found["possible"] == [*"BCDEFG"]
    assert sum(all(b.index(c) < b.index("A") for c in "EFG") for b in ballots) == 6
    (x, y), corners = at["A"], [at[c] for c in "BCDB"]
    for (x1, y1), (x2, y2) in pairwise(corners):
        assert (x2 - x1) * (y - y1) - (y2 - y1) * (x - x1) > 0  # on the inner side of each edge
    if EXAMPLES:
        typed = list(map("".join, ballots))
        assert typed == EXAMPLES["convexity"]["ballots"]
        won = Counter(sincere(order, Counter("ABCDEFGH")) for order in permutations(typed))
        assert won == EXAMPLES["convexity"]["orders_won_of_40320"]


@pytest.mark.parametrize("rule", RULES)
def test_a_set_that_a_majority_ranks_above_the_rest_holds_every_winner(rule):
    """With one member that is the majority criterion, and with all but one the majority loser."""
    for names, ballots, _ in profiles(91, 600):
        found = set(winners(ballots, rule))
        for size in range(1, len(names)):
            for leading in map(set, combinations(names, size)):
                if 2 * sum(set(ballot[:size]) == leading for ballot in ballots) > len(ballots):
                    assert found <= leading


@pytest.mark.parametrize("rule", RULES)
def test_raising_a_winner_never_harms_him(rule):
    for _, ballots, _ in profiles(92, 240):
        before = winners(ballots, rule)
        for winner in before:
            for voter, ballot in enumerate(ballots):
                if at := ballot.index(winner):
                    raised = ballot[: at - 1] + winner + ballot[at - 1] + ballot[at + 1 :]
                    after = winners([*ballots[:voter], raised, *ballots[voter + 1 :]], rule)
                    assert winner in after and (len(before) > 1 or after == winner)


def test_with_lots_raising_a_winner_never_harms_him_on_short_ballots():
    for names, ballots, rng in profiles(93, 600):
        short = [ballot[: rng.randint(1, len(ballot))] for ballot in ballots]
        lots = {"names": names, "ties": "lot", "seed": "1"}
        winner, voter = winners(short, "plurality-veto", **lots), rng.randrange(len(short))
        others = short[voter].replace(winner, "")
        at = rng.randint(0, (short[voter] + winner).index(winner))
        short[voter] = others[:at] + winner + others[at:]
        assert winners(short, "plurality-veto", **lots) == winner


@pytest.mark.parametrize("rule", RULES)
def test_a_clone_changes_nothing(rule):
    for names, ballots, rng in profiles(94, 600):
        name = rng.choice(names)
        cloned = [b.replace(name, rng.choice([name + "Z", "Z" + name])) for b in ballots]
        assert set(winners(cloned, rule).replace("Z", name)) == set(winners(ballots, rule))


@pytest.mark.parametrize("rule", RULES)
def test_no_sole_winner_wins_alone_with_every_ballot_turned_round(rule):
    for _, ballots, _ in profiles(95, 1500):
        found = winners(ballots, rule)
        assert len(found) > 1 or winners([b[::-1] for b in ballots], rule) != found


def test_reversal_symmetry_needs_the_same_voter_order_in_both_counts():
    turned_round = winners(["BA", "AB"], "plurality-veto", order="reverse")
    assert winners(["AB", "BA"], "plurality-veto") == turned_round == "A"


@pytest.mark.parametrize("rule", RULES)
def test_a_sole_winner_has_a_first_choice_so_no_rival_is_preferred_by_all(rule):
    for _, ballots, _ in profiles(96, 600):
        found = winners(ballots, rule)
        assert len(found) > 1 or any(ballot[0] == found for ballot in ballots)


def sincere(order, points):
    for ballot in order:
        vetoed = next(name for name in reversed(ballot) if points[name])
        points[vetoed] -= 1
    return vetoed


@cache
def in_equilibrium(ballots, points):
    """By backward induction. Each letter of `points` is one."""
    if len(points) == 1:
        return points
    outcomes = (in_equilibrium(ballots[1:], points.replace(name, "", 1)) for name in set(points))
    return min(outcomes, key=ballots[0].index)


def test_strategic_vetoes_elect_the_sincere_winner_of_another_order():
    for _, ballots, _ in profiles(97, 1500):
        points = "".join(sorted(ballot[0] for ballot in ballots))
        order = [*range(len(ballots) - 1, 0, -1), len(ballots)]
        assert in_equilibrium(tuple(ballots), points) == winners(
            ballots, "plurality-veto", order=order
        )
