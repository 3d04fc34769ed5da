"""The lemma behind --method overstatement, against every paper that a tiny election could have."""

import random
from fractions import Fraction
from itertools import combinations, product

import pytest

from plurality_veto_cli.analysis.margin import prove_margin
from plurality_veto_cli.audit import planning
from plurality_veto_cli.audit.methods import Overstatement
from plurality_veto_cli.audit.risk import RiskTest
from plurality_veto_cli.checker.verify import check
from plurality_veto_cli.documents.paper_marks import PaperRanking
from tests.support.command import SAMPLES, answer, count, refused, run, said
from tests.support.elections import Election
from tests.support.margins import COUNTS, EVERY_BALLOT, LISTED, NAMES, lopsided, winners
from tests.support.sizes import tries

ALLOWED = [(rule, ties, complete) for rule, ties, complete, start_only in COUNTS if not start_only]
MISSING = PaperRanking((), "missing")


def as_said(ballot):
    return PaperRanking(tuple(tuple(map(NAMES.index, rank)) for rank in ballot))


def margin_of(election, rule, ties, reverse=False):
    """None where the winners are tied."""
    flags = ["--tie-order", ",".join(LISTED)] if ties == "order" else ["--ties", ties]
    flags += ["--rule", rule]
    if ties == "lot":
        flags += ["--seed", "7"]
    if reverse:
        flags += ["--order", "reverse"]
    result = count(election.file(), *flags)
    return None if result.get("tie") else prove_margin(check(result, ["votes.yaml"])).counts[0]


def papers_of(election, bound, most_changed):
    """Each paper that differs on up to so many ballots, with its Σω against each rival."""
    method, profile, choices = Overstatement(bound), bound.profile, []
    for ballot, held in enumerate(profile.ballots):
        readings = [*((paper, as_said(paper)) for paper in EVERY_BALLOT), ([], MISSING)]
        choices.append([(p, method.omegas(ballot, profile.rankings[held], s)) for p, s in readings])
        assert all(-1 <= omega <= 2 for _, omegas in choices[-1] for omega in omegas)
    for places in combinations(range(len(choices)), most_changed):
        for changed in product(*(choices[place] for place in places)):
            ballots = list(election.ballots)
            for place, (paper, _) in zip(places, changed, strict=True):
                ballots[place] = paper
            yield ballots, [sum(column) for column in zip(*(o for _, o in changed), strict=True)]


def search(election, rule, ties, reverse, most_changed):
    """How many papers leave some rival short of his slack. He must lose on each."""
    bound, tried = margin_of(election, rule, ties, reverse), 0
    if bound is None:
        return 0
    for ballots, sums in papers_of(election, bound, most_changed):
        rooms = {
            NAMES[rival]: proof.slack - total
            for (rival, proof), total in zip(bound.proofs.items(), sums, strict=True)
        }
        # Surplus paper lowers every slack by 2. It is tried beside one changed ballot or none.
        papers = [(ballots, 0)]
        if sum(a != b for a, b in zip(ballots, election.ballots, strict=True)) <= 1:
            papers += [([*ballots, extra], 2) for extra in EVERY_BALLOT]
        for paper, lowered in papers:
            beaten = {rival for rival, room in rooms.items() if room > lowered}
            if beaten and any(paper):
                order = list(range(1, len(paper) + 1))[:: -1 if reverse else 1]
                assert beaten.isdisjoint(winners(paper, rule, ties, order)), (election, paper)
                tried += 1
    return tried


@pytest.mark.parametrize(("rule", "ties", "complete"), ALLOWED)
def test_no_rival_wins_or_ties_while_the_overstatements_are_below_his_slack(rule, ties, complete):
    rng, tried = random.Random(f"{rule} {ties}"), 0
    for _ in range(tries(3)):
        larger = lopsided(rng, complete)
        reverse = rule == "plurality-veto" and rng.random() < 0.5
        tried += search(larger, rule, ties, reverse, most_changed=2)
        tiny = Election(NAMES, [ballot for ballot in larger.ballots if ballot][:3])
        tried += search(tiny, rule, ties, reverse, most_changed=3)
    assert tried > 100 * tries(3)


def test_overstatements_worked_by_hand():
    """C goes out at time 1/5. A then has 4 points, and 4/5 of one veto can still reach him."""
    ballots = [[["A"], ["B"], ["C"]]] * 4 + [[["B"], ["A"], ["C"]], [["C"], ["A"], ["B"]], []]
    bound = margin_of(Election(NAMES, ballots), "simultaneous", "share")
    method, record = Overstatement(bound), ((0,), (1,), (2,))
    assert {(proof.moment, proof.slack) for proof in bound.proofs.values()} == {
        (1, Fraction(16, 5))
    }
    for paper, against_b_and_c in [
        ([["A"], ["C"], ["B"]], [Fraction(1, 5), Fraction(1, 5)]),
        ([["B"], ["A"], ["C"]], [Fraction(9, 5), 1]),
        ([["C"], ["B"], ["A"]], [2, 2]),
        ([["B"]], [Fraction(19, 10), Fraction(3, 2)]),
        ([["A", "B"]], [Fraction(9, 10), Fraction(1, 2)]),
        ([], [1, 1]),
    ]:
        assert method.omegas(0, record, as_said(paper)) == against_b_and_c
    assert method.omegas(0, record, MISSING) == [2, 2]
    assert method.omegas(6, (), as_said([["A"]])) == [1, 1]


@pytest.mark.parametrize("flags", ["", "--ties fewest", "--rule simultaneous --ties fewest"])
def test_it_is_refused_where_only_the_start_can_serve(flags):
    ward = SAMPLES / "ward.blt"
    run("tabulate", ward, *flags.split(), "--certificate", "r.json")
    audit = ["audit", "r.json", ward, "--seed", "1", "--paper", "3000"]
    assert "Use --method mismatch" in refused(*audit, "--method", "overstatement")


def test_the_risk_is_that_of_the_formula_in_the_docs():
    rng, size, slack = random.Random(3), 400, Fraction(75)
    test, wealth, greatest, total = RiskTest(size, slack / 2), 1, 1, 0
    for drawn in range(60):
        omega = rng.choice([0] * 20 + [-1, Fraction(1, 3), 1, 2])
        x, mean = 1 - Fraction(omega, 2), (size - slack / 2 - total) / (size - drawn)
        wealth *= Fraction(1, 10) + 9 * x / (10 * mean)
        greatest, total = max(greatest, wealth), total + x
        test.add(Fraction(omega, 2))
        assert test.risk == pytest.approx(float(1 / greatest))


@pytest.mark.parametrize("rule", ["simultaneous", "plurality-veto"])
def test_a_false_winner_is_confirmed_within_the_limit(rule):
    """The paper is changed a ballot at a time, and only until somebody else wins on it."""
    rng, ties = random.Random(5), "share" if rule == "simultaneous" else "lot"
    kinds = [[["A"], ["B"]], [["A"]], [["A"], ["C"]], [["B"], ["A"]], [["B"]], [["C"], ["A"]]]
    election = Election(NAMES, [rng.choice(kinds) for _ in range(120)])
    bound, paper = margin_of(election, rule, ties), list(election.ballots)
    while winners(paper, rule, ties, range(1, 121)) == ["A"]:
        paper[rng.randrange(120)] = rng.choice([[["B"]], [["B"], ["C"]], [["B"], ["A"]]])
    method, profile = Overstatement(bound), bound.profile
    costs = [
        method.costs(ballot, profile.rankings[held], as_said(paper[ballot]))
        for ballot, held in enumerate(profile.ballots)
    ]
    runs, limit, confirmed = tries(600), 0.2, 0
    for _ in range(runs):
        rng.shuffle(costs)
        tests = [RiskTest(120, room) for room in method.rooms]
        for index, test in enumerate(tests):
            test.draws_to_reach(limit, {draw: cost[index] for draw, cost in enumerate(costs, 1)})
        confirmed += not any(test.has_failed for test in tests)
    assert 0 < confirmed / runs <= limit


def test_planning_gives_the_sample_that_the_audit_would_take():
    rng = random.Random(8)
    for _ in range(tries(300)):
        size, room = rng.randint(50, 600), rng.choice([3, 7.5, 20, 40.25])
        draws = sorted(rng.sample(range(1, size + 1), rng.randint(0, 12)))
        costs = {draw: rng.choice([1, 0.5, 0.25, 0, -0.5]) for draw in draws}
        test = RiskTest(size, Fraction(room))
        drawn = test.draws_to_reach(0.05, {draw: Fraction(c) for draw, c in costs.items()})
        slips = iter([*((draw, [cost]) for draw, cost in costs.items()), (size + 1, [0])])
        assert planning.simulate_sample_size(size, [room], slips) == (
            size if test.has_failed else drawn
        )


def test_margin_plans_the_audit():
    ward = SAMPLES / "ward.blt"
    run("tabulate", ward, "--rule", "simultaneous", "--certificate", "r.json")
    samples = answer("margin", "r.json", ward)["samples"]
    strict, weighed = (list(samples[method].values()) for method in ("mismatch", "overstatement"))
    assert list(samples["mismatch"]) == ["0%", "0.5%", "1%"]
    assert strict == sorted(strict) and weighed[2] < strict[2]
    assert f"overstatement {weighed[0]} {weighed[1]} {weighed[2]}" in said("margin", "r.json", ward)
