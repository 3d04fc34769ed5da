"""The groups that several seats leave short, against their definition and in real wards."""

import json
import re
from fractions import Fraction
from itertools import combinations

import pytest

import plurality_veto_cli as pv
from plurality_veto_cli.analysis.groups_left_short import find_groups_left_short
from tests.support.command import count, run, said, write
from tests.support.elections import elections
from tests.support.folders import AT_ONCE, published, text_of
from tests.support.real import REAL, needs_real

SENTENCE = (
    r"(\d+) voters? \((\d+)%\) put (.*?) above everyone else\. In proportion they would have (\d) "
    r"of the (\d) seats, and they have (\w+)\."
)


def by_the_definition(election, weights, elected, seats):
    """From each set that is left short to the weight that has it above everyone else."""
    quota = Fraction(sum(weights[number - 1] for number in election.counted), seats + 1)
    found = {}
    for size in range(1, len(election.names)):
        for group in combinations(election.names, size):
            others = [name for name in election.names if name not in group]
            weight = sum(
                weights[number - 1]
                for number in election.counted
                if all(
                    election.place(number, a) < election.place(number, b)
                    for a in group
                    for b in others
                )
            )
            won = len(set(group) & set(elected))
            if won < size and weight > (won + 1) * quota:
                found[group] = weight
    return found


@pytest.mark.parametrize("rule", ["plurality-veto", "serial", "simultaneous", "committee"])
def test_they_are_those_of_the_definition(rule):
    seen = 0
    for election, rng in elections(92, 150, voters=5, candidates=6, least=4):
        seats, weights = rng.randint(2, 3), [rng.randint(1, 9) for _ in election.ballots]
        options = {"seats" if rule == "committee" else "places": seats}
        file = election.file(counts=weights)
        result = pv.tabulate(pv.read(file), rule, **options)
        if len(result.elected) < seats:
            continue
        expected = by_the_definition(election, weights, result.elected, seats)
        assert {
            group.favourites: group.weight for group in find_groups_left_short(result)
        } == expected

        report = said("tabulate", file, "--rule", rule, f"--{next(iter(options))}", seats)
        sentences = re.findall(SENTENCE, report)
        assert bool(sentences) == bool(expected)
        for voters, share, names, due, of, won in sentences:
            group, everyone = tuple(re.findall("[A-F]", names)), result.profile.counted
            assert (int(voters), int(of)) == (expected[group], seats)
            assert abs(int(share) - 100 * int(voters) / everyone) <= 0.5
            quotas = [k for k in range(len(group) + 1) if int(voters) * (seats + 1) > k * everyone]
            assert int(due) == max(quotas)
            assert won == str(len(set(group) & set(result.elected)) or "none")
            seen += 1
    assert seen


def poll(*groups):
    ballots = [{"ranking": ranking.split(), "count": size} for size, ranking in groups]
    return write("v.yaml", json.dumps({"ballots": ballots}))


def two_slates():
    return poll((63, "Ash Birch Cedar"), (20, "Pine Oak"), (17, "Oak Pine"))


def test_it_is_in_the_report_and_on_the_pages_and_not_in_the_certificate():
    sentence = (
        "37 voters (37%) put Oak and Pine above everyone else. In proportion they would have 1 of "
        "the 3 seats, and they have none."
    )
    flags = [two_slates(), *AT_ONCE, "--places", "3"]
    for more in ([], ["--brief"], ["--format", "html"]):
        assert sentence in said("tabulate", *flags, *more)
    assert not re.search("short|group|proportion", json.dumps(count(*flags)))
    (contest,) = published(*flags)["contests"]
    assert sentence in text_of("index.html") and sentence in text_of(
        f"{contest['folder']}/index.html"
    )
    run("verify", "out")


def test_exactly_a_quota_is_due_nothing():
    flags = [*AT_ONCE, "--places", "3"]
    assert "In proportion" not in said(
        "tabulate", poll((75, "Ash Birch Cedar"), (25, "Oak")), *flags
    )
    assert "In proportion" in said("tabulate", poll((74, "Ash Birch Cedar"), (26, "Oak")), *flags)


def test_none_of_the_above_is_due_no_seat_and_nor_is_anyone_below_it():
    file = poll((63, "Ash Birch Cedar"), (37, "Nobody Oak"))
    flags = [*AT_ONCE, "--places", "3", "--none-of-the-above", "Nobody"]
    assert "In proportion" not in said("tabulate", file, *flags)


def test_an_unfinished_tie_is_taken_to_go_the_groups_way():
    flags = [poll((2, "Ash"), (2, "Birch"), (2, "Cedar")), *AT_ONCE, "--places", "2"]
    assert count(*flags)["undecided"] and "In proportion" not in said("tabulate", *flags)


def test_weights_are_not_called_voters():
    report = said("tabulate", poll((6.5, "Ash Birch"), (3.5, "Oak")), *AT_ONCE, "--places", "2")
    assert "Voters with a weight of 3.5 (35%) put Oak above everyone else." in report


@needs_real
def test_of_107_real_wards_places_leave_a_group_short_in_11_and_committees_in_26():
    wards = [pv.read(file) for file in sorted((REAL.parent / "wards").glob("*.csv"))]
    by_places = (pv.tabulate(ward, "simultaneous", places=ward.reading.seats) for ward in wards)
    committees = (pv.tabulate(ward, "committee", seats=ward.reading.seats) for ward in wards)
    short = [
        sum(bool(find_groups_left_short(result)) for result in each)
        for each in (by_places, committees)
    ]
    assert (len(wards), *short) == (107, 11, 26)
