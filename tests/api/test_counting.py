"""Reading and counting from Python: the public names, their results and their errors."""

import re
from collections import Counter
from pathlib import Path

import numpy
import pytest

import plurality_veto_cli as pv
from tests.support import reference
from tests.support.command import PAPER, SAMPLES, count, write
from tests.support.elections import elections


def test_the_package_exports_exactly_its_public_names():
    classes = ["InputError", "Profile", "Result", "Turn", "Verdict"]
    functions = ["read", "tabulate", "verify"]
    functions += ["from_rankings", "winners", "compare", "distortion", "margin"]
    assert pv.__all__ == [*classes, *sorted(functions)]
    assert all(callable(getattr(pv, name)) for name in pv.__all__)


def test_it_gives_what_the_command_gives():
    file = SAMPLES / "spoiled.csv"
    profile = pv.read(file, overvote="skip", withdraw=["Dale"])
    result = pv.tabulate(profile, "serial", order="random", seed=1, ties="fewest")
    flags = "--overvote skip --withdraw Dale --rule serial --order random --seed 1 --ties fewest"
    assert result.to_dict() == count(file, *flags.split())
    assert pv.verify(write("r.json", result.to_json()), file)
    assert (profile.read, profile.counted, profile.ranking(4)) == (12, 11, [["Ash"], ["Birch"]])


def test_a_caller_can_choose_each_next_voter():
    for election, rng in elections(36, 60):
        order, file = [], election.file()

        def choose(turn, election=election, order=order, rng=rng):
            votes = reference.vetoes(election, order)[2]
            assert turn.round == len(order) + 1
            assert turn.scores == {name: len(left) for name, left in votes.items() if left}
            assert set(turn.waiting) == set(election.counted) - set(order)
            order.append(rng.choice(sorted(turn.waiting)))
            return order[-1]

        result = pv.tabulate(pv.read(file), order=choose)
        assert result.matching == reference.vetoes(election, order)[1]
        assert pv.verify(result.to_dict(), file)


@pytest.mark.parametrize(
    "options",
    [
        {"order": lambda turn: 1},
        {"order": [1, 2, 3]},
        {"order": "sideways"},
        {"rule": "irv"},
        {"rounds": 1},
        {"ties": "coin"},
        {"tie_order": "c1,c2,c3,c4"},
    ],
)
def test_bad_options_raise_input_error(options):
    with pytest.raises(pv.InputError):
        pv.tabulate(pv.read(PAPER), **options)


def test_an_order_may_be_of_numpys_integers():
    profile = pv.read(PAPER)
    for order in (numpy.array([4, 3, 2, 1]), lambda turn: numpy.max(list(turn.waiting))):
        assert pv.tabulate(profile, order=order).to_dict()["options"]["order_list"] == [4, 3, 2, 1]


def test_json_text_is_not_taken_for_a_path():
    result = pv.tabulate(pv.read(PAPER))
    with pytest.raises(pv.InputError, match="cannot be JSON text"):
        pv.verify(result.to_json(), PAPER)


def test_bad_files_raise_input_error():
    with pytest.raises(pv.InputError, match="cannot be opened"):
        pv.read("gone.csv")
    with pytest.raises(pv.InputError, match="overvote"):
        pv.read(PAPER, overvote="first")


def test_no_two_classes_share_a_name():
    sources = Path(pv.__file__).parent.rglob("*.py")
    found = Counter(
        name.lstrip("_")
        for source in sources
        for name in re.findall(r"(?m)^class (\w+)", source.read_text("utf-8"))
    )
    assert [name for name, times in found.items() if times > 1] == []


def test_a_profile_and_a_result_print_as_a_line():
    profile = pv.from_rankings([[f"Tree {n}", "Ash"] for n in range(900)], accept_reading=True)
    assert repr(profile) == (
        "<Profile: 900 ballots; 901 candidates: Ash, Tree 0, Tree 1, Tree 10 and 897 others; "
        "1 doubt in .notes>"
    )
    assert repr(pv.tabulate(profile)).endswith("; 1 doubt in the profile's .notes>")
    assert "\x1b" not in repr(pv.from_rankings([["\x1b[2J"]]))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"rule": "serial"}, "serial on 4 ballots ties c1, c2 and c4>"),
        ({"rule": "serial", "dead_heat": "lot", "seed": 1}, " by lot>"),
        ({"rule": "random-dictatorship"}, "draws no winner without a seed>"),
        ({"rule": "random-dictatorship", "seed": 1}, " by lot>"),
        ({"none_of_the_above": "c1"}, "elects nobody>"),
    ],
)
def test_a_printed_result_never_takes_a_tie_or_a_lottery_for_a_win(options, words):
    assert repr(pv.tabulate(pv.read(PAPER), **options)).endswith(words)
