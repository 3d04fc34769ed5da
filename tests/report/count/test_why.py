"""The sentences beside the winner, each claim held against the plain rules."""

import json
import random
import re
from fractions import Fraction
from itertools import permutations

import pytest

from tests.support import reference
from tests.support.command import PAPER, SAMPLES, answer, count, run, said, write
from tests.support.elections import RULES, Election, any_ties, elections
from tests.support.real import EXPORTS, REAL, needs_exports, needs_real

NUMBER = r"(\d+(?:,\d{3})*(?:\.\d+)?)"


def top(*args):
    """All that comes before the first section."""
    return " ".join(run("tabulate", *args).stdout.partition("\nFirst choices\n")[0].split())


def prefer(election, one, other):
    return sum(election.place(n, one) < election.place(n, other) for n in election.counted)


def beats_all(election):
    for name in election.names:
        others = [c for c in election.names if c != name]
        if all(prefer(election, name, c) > prefer(election, c, name) for c in others):
            return name
    return None


def plain_winners(election, rule, order, listed):
    if rule == "simultaneous":
        return reference.simultaneous(election, [1] * len(election.ballots), listed)[0]
    vetoed, _, _, standing = reference.vetoes(election, order, listed, rule == "serial")
    return standing if rule == "serial" else vetoed[-1:]


def as_the_last_rival_goes(election, rule, listed, winner):
    """The winner's points, and who stood with him until then."""
    if rule == "simultaneous":
        ones = [1] * len(election.ballots)
        durations = reference.simultaneous(election, ones, listed)[1]
        return durations[-1] * len(election.counted), None  # alone, he takes every veto
    standing = None
    for turns in range(len(election.counted) + 1):
        before = standing
        votes, standing = reference.vetoes(
            election, election.counted[:turns], listed, rule == "serial"
        )[2:]
        if standing == [winner]:
            # Under serial the rival goes out first, and that round's veto then falls on the winner.
            return len(votes[winner]) + (1 if rule == "serial" else 0), before


@pytest.mark.parametrize("rule", ["plurality-veto", "serial", "simultaneous"])
def test_every_claim_is_true_of_the_count(rule):
    seen = set()
    b_beats_all = Election(
        [*"ABCD"], [[[c] for c in ballot] for ballot in ("ABCD", "DBCA", "CBAD")]
    )
    at_random = elections(81, 300, voters=5 if rule != "simultaneous" else 9, least=2)
    for election, rng in [(b_beats_all, random.Random(0)), *at_random]:
        ties, listed = any_ties(rng, election)
        text = top(election.file(), "--rule", rule, *ties)
        winners = plain_winners(election, rule, election.counted, listed)
        began = re.search(rf"(\w) began with {NUMBER} first choices? to (\w)'s {NUMBER}", text)
        winner, ours, rival, theirs = began.groups()
        firsts = list(reference.supports(election, listed).values())
        scores = {name: firsts.count(name) for name in election.names}
        if rule == "simultaneous":
            scores = reference.split_scores(election, [1] * len(election.ballots), listed)
        assert winner in winners and (rival in winners) == (len(winners) > 1)
        assert [float(ours), float(theirs)] == pytest.approx(
            [scores[winner], scores[rival]], abs=0.051
        )
        if left := re.search(rf"had {NUMBER} left when the last rival, {rival}, went out", text):
            points, standing = as_the_last_rival_goes(election, rule, listed, winner)
            assert float(left[1]) == pytest.approx(points, abs=0.051)
            assert standing is None or rival in standing
            seen.add("left")
        duel = re.search(rf"(\d+) ballots? prefers? {winner} and (\d+) prefers? {rival}\.", text)
        assert [*map(int, duel.groups())] == [
            prefer(election, winner, rival),
            prefer(election, rival, winner),
        ]
        best = beats_all(election)
        named = re.findall(r"(\w) beats every other candidate head to head", text)
        assert named == ([best] if best and best not in winners else [])
        seen.update("best" for _ in named)
        if rule == "simultaneous":
            evenly = set(plain_winners(election, rule, None, None))
            assert ("Only the tie rule parted" in text) == bool(evenly - set(winners))
        else:
            orders = permutations(election.counted)
            others = {c for order in orders for c in plain_winners(election, rule, order, listed)}
            named = re.findall(
                r"from (\w), who wins in another order|[Ii]n another order, (\w) wins\.", text
            )
            assert {a or b for a, b in named} <= others - set(winners)
            assert bool(re.search("Only the order|order of the file (decides|could)", text)) == (
                others > set(winners)
            )
    assert seen == {"left", "best"}


def seated(election, rule, order, listed, places):
    """The winners of each count, until so many places are filled."""
    counts = []
    while election.counted and sum(map(len, counts)) < places:
        counts.append(
            plain_winners(election, rule, [n for n in order if n in election.counted], listed)
        )
        names = [name for name in election.names if name not in counts[-1]]
        ballots = [
            [[c for c in rank if c in names] for rank in ballot] for ballot in election.ballots
        ]
        election = Election(names, [[rank for rank in ballot if rank] for ballot in ballots])
    return counts


@pytest.mark.parametrize("places", [1, 2])
@pytest.mark.parametrize("rule", ["plurality-veto", "serial"])
def test_the_order_is_said_not_to_matter_only_if_every_order_ends_alike(rule, places):
    answers = set()
    for election, _ in elections(84, 120, voters=5, least=2):
        report = said("tabulate", election.file(), "--rule", rule, "--places", places)
        outcomes = {
            str(seated(election, rule, order, None, places))
            for order in permutations(election.counted)
        }
        answer_given = re.search(r"Can the voter order matter\? (\w+)", report)[1]
        assert answer_given == ("No" if len(outcomes) == 1 else "Yes"), election
        answers.add(answer_given)
    assert answers == {"No", "Yes"}


def test_a_committee_is_said_to_have_a_majority_only_if_its_voters_rank_it_so():
    seen = 0
    for election, _ in elections(85, 150, voters=4, least=3):
        flags = [election.file(), "--rule", "committee", "--seats", "2"]
        members = count(*flags)["winners"]
        others = [name for name in election.names if name not in members]
        stated = [
            max(election.place(n, c) for c in members) < min(election.place(n, c) for c in others)
            for n in election.counted
        ]
        has_a_majority = 2 * sum(stated) > len(stated)
        assert ("matter? No. A majority" in said("tabulate", *flags)) == has_a_majority
        for order in permutations(election.counted) if has_a_majority else ():
            assert reference.committee(election, 2, 2, order)[0] == members
            seen += 1
    assert seen


def test_a_tie_that_another_order_would_end_is_not_called_certain():
    file = write("v.yaml", "ballots: [[A, B, C], [B, A, C], [C, A, B]]")
    report = said("tabulate", file, "--rule", "serial")
    assert report.startswith("Tied winners: A and B")
    assert "The order of the file decided who ties: in another order, A wins alone." in report
    assert "Can the voter order matter? Yes: in another order, A wins alone." in report


@pytest.mark.parametrize("flags", ["--rule random-dictatorship", "--rule k-round --rounds 0"])
def test_a_count_with_no_vetoes_has_no_chart_and_speaks_of_none(flags):
    page = run("tabulate", PAPER, *flags.split(), "--format", "html").stdout.partition("<body>")[2]
    assert "Chances of winning" in page
    assert not re.search("<figure|<svg|chart", page)


@pytest.mark.parametrize("rule", ["fractional", "chain"])
def test_the_points_left_are_those_of_the_trace(rule):
    file = SAMPLES / "ward.blt"
    found = re.search(
        rf"and (\w+) had {NUMBER} left when the last rival, (\w+),", top(file, "--rule", rule)
    )
    winner, left, rival = found.groups()
    trace = [
        line.split(",")
        for line in run("tabulate", file, "--rule", rule, "--format", "csv").stdout.split()
    ]
    end = max(int(row[0]) for row in trace[1:] if row[2] == rival)
    last = [row[4] for row in trace[1:] if row[2] == winner and int(row[0]) <= end][-1]
    assert float(left.replace(",", "")) == pytest.approx(Fraction(last), abs=0.051)


@pytest.mark.parametrize(
    "flags", ["", "--order random --seed 1", "--rule fractional", "--rule chain"]
)
def test_a_dead_heat_is_called_one(flags):
    file = write("v.csv", "Rank 1\nAsh\nAsh\nBirch\nBirch\n")
    pattern = "This is a dead heat: .* parted (Ash from Birch|Birch from Ash)"
    assert re.search(pattern, top(file, *flags.split()))
    for form in ("winner", "json"):
        assert re.search(pattern, run("tabulate", file, *flags.split(), "--format", form).stderr)


def test_a_tie_rule_that_decides_is_named():
    file = write("v.yaml", "ballots: [Ash = Birch]")
    assert "The tie rule may be all that parted Ash from Birch" in top(file)
    flags = ["--rule", "simultaneous", "--tie-order", "Birch,Ash"]
    assert "Only the tie rule parted Birch from Ash" in top(file, *flags)


def test_a_committees_order_check_is_that_of_the_seeds_1_to_30():
    seen = 0
    for election, _ in elections(82, 30, least=4):
        flags = [election.file(), "--rule", "committee", "--seats", "2"]
        elected, text = count(*flags)["winners"], top(*flags)
        orders = [
            sorted(election.counted, key=lambda n, s=s: reference.lot(s, n)) for s in range(1, 31)
        ]
        sitting = [
            name for order in orders for name in reference.committee(election, 2, 2, order)[0]
        ]
        named = {name: int(times) for name, times in re.findall(r"(\w) in (?:only )?(\d+)", text)}
        assert named == {
            name: sitting.count(name)
            for name in election.names
            if sitting.count(name) != (30 if name in elected else 0)
        }
        seen += len(named)
    assert seen


@pytest.mark.parametrize("rule", RULES)
def test_no_report_has_a_fraction_and_every_one_explains(rule):
    for file in (PAPER, SAMPLES / "committee.yaml", SAMPLES / "ward.blt"):
        report = said("tabulate", file, "--rule", rule, *RULES[rule], "--certificate", "r.json")
        assert "Head to head, " in report
        assert not re.search(
            r"\d/\d|≈", report + said("verify", "r.json", file).replace(str(file), "")
        )


def test_markup_in_the_sentences_stays_text():
    ballots = [["<b>A</b>", "\x1b[31mB"], ["\x1b[31mB", "<b>A</b>"]]
    file = write("v.yaml", json.dumps({"ballots": ballots}))
    assert "\x1b" not in run("tabulate", file).output
    page = run("tabulate", file, "--format", "html").stdout
    assert "<b>" not in page
    assert "&lt;b&gt;A&lt;/b&gt; began with" in page


def test_a_costly_head_to_head_is_left_to_compare(monkeypatch):
    monkeypatch.setattr("plurality_veto_cli.limits.ORDER_CHECK_RANKINGS", 2)
    assert "the head-to-head count is left to compare" in top(PAPER)


def test_the_page_has_the_outcome_and_its_chart_first_and_hashes_last():
    page = run("tabulate", SAMPLES / "ward.blt", "--format", "html").stdout.partition("<body>")[2]
    parts = [
        "<h1>",
        "Head to head",
        '<figure class="scores">',
        "<h2>Ballots",
        "Check it yourself",
        "SHA-256",
    ]
    assert [page.index(part) for part in parts] == sorted(page.index(part) for part in parts)
    for flags in ([], ["--rule", "committee", "--seats", "3"]):
        page = run("tabulate", SAMPLES / "ward.blt", *flags, "--format", "html").stdout
        charts = "".join(re.findall(r"(?s)<figure.*?</figure>", page))
        assert ">Alder</text>" in charts and not re.search(r"\(\d\)| \+ ", charts)


def test_compare_gives_every_head_to_head():
    for election, _ in elections(83, 30, least=2):
        pairwise = answer("compare", election.file())["pairwise"]
        for one, other in permutations(election.names, 2):
            assert pairwise[one][other] == prefer(election, one, other)
    assert "(1) c1 - 2 2 3" in said("compare", PAPER)


@needs_real
def test_burlingtons_head_to_head_has_the_published_figures():
    text = top(REAL / "preflib/burlington-2009.toi", "--rule", "simultaneous")
    assert "4,067 ballots prefer Andy Montroll and 3,477 prefer Bob Kiss." in text


@needs_exports
def test_the_report_of_kubernetes_says_whom_other_orders_would_seat():
    text = top(EXPORTS / "kubernetes-2023.csv", "--rule", "committee", "--seats", "5")
    assert "Of 30 random orders, these would take a seat: justaugustus in 25," in text
