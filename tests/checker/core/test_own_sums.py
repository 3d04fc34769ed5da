"""With any figure that `Profile` derives made wrong, the checker still refuses a false result."""

from functools import cached_property

import pytest

import plurality_veto_cli as pv
from plurality_veto_cli.model.profile import Profile
from tests.support.command import write

BALLOTS = "count,Ash,Birch,Cedar\n5,1,2,\n3,3,1,2\n2,,,\n4,,2,1\n1,1=,1=,2\n"
COUNTS = [
    {"rule": "plurality-veto"},
    {"rule": "plurality-veto", "ties": "fewest"},
    {"rule": "serial"},
    {"rule": "chain"},
    {"rule": "fractional"},
    {"rule": "simultaneous"},
    {"rule": "committee", "seats": 2},
    {"rule": "k-round", "rounds": 4, "seed": "1"},
]
NO_FIGURES = {"notes", "peers", "ballot_voters", "_files"}
DERIVED = sorted(
    name
    for name, member in vars(Profile).items()
    if isinstance(member, property | cached_property) and name not in NO_FIGURES
)


def corrupted(value):
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return value + 1
    if isinstance(value, dict):
        return dict(zip(value, reversed(value.values()), strict=True))
    first, *rest = value
    return [first, *rest[1:], rest[0]] if first == 0 else [*rest, first]


def corrupt(monkeypatch, figure):
    member = vars(Profile)[figure]
    right = member.fget if isinstance(member, property) else member.func
    monkeypatch.setattr(Profile, figure, property(lambda profile: corrupted(right(profile))))


@pytest.mark.parametrize("figure", DERIVED)
def test_a_broken_figure_neither_passes_a_false_result_nor_fails_a_true_one(figure, monkeypatch):
    file = write("votes.csv", BALLOTS)
    honest = [pv.tabulate(pv.read(file), **options).to_dict() for options in COUNTS]
    corrupt(monkeypatch, figure)
    for options, right in zip(COUNTS, honest, strict=True):
        assert pv.verify(right, file)
        loser = next(name for name in right["first_choices"] if name not in right["winners"])
        assert not pv.verify(right | {"winners": sorted([loser, *right["winners"][1:]])}, file)
        try:
            counted = pv.tabulate(pv.read(file), **options).to_dict()
        except (ValueError, LookupError, ArithmeticError, AssertionError):
            continue  # the count itself broke down
        assert bool(pv.verify(counted, file)) == (counted == right)


def test_broken_totals_do_elect_a_loser(monkeypatch):
    """So the test above has a false winner to refuse, which the count itself made."""
    file = write("votes.csv", "count,Ash,Birch\n5,1,2\n3,2,1\n")
    right = pv.tabulate(pv.read(file), "simultaneous").winners
    corrupt(monkeypatch, "totals")
    wrong = pv.tabulate(pv.read(file), "simultaneous")
    assert wrong.winners != right
    assert not pv.verify(wrong.to_dict(), file)
