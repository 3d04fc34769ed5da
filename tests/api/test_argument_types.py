"""An argument of the wrong type raises an InputError that names it."""

import pytest

import plurality_veto_cli as pv
from tests.support.command import PAPER, count


@pytest.mark.parametrize(
    "wrong",
    [
        *({"seats": "2"}, {"q": 1.5}, {"order": 3}, {"ties": 1}, {"tie_order": "c1,c2"}),
        *({"scores": [1]}, {"rounds": 0.5}, {"flow": 1}, {"start": []}, {"seed": [1]}, {"rule": 1}),
    ],
    ids=str,
)
def test_a_value_of_the_wrong_type_is_named(wrong):
    with pytest.raises(pv.InputError, match=f"^{next(iter(wrong))} cannot be"):
        pv.tabulate(pv.read(PAPER), **wrong)


def test_an_argument_of_the_wrong_type_is_named_in_reading_and_checking():
    for name, call in {
        "max_rank": lambda: pv.read(PAPER, max_rank="2"),
        "withdraw": lambda: pv.read(PAPER, withdraw="c1"),
        "files": lambda: pv.read([PAPER]),
        "profile": lambda: pv.tabulate(PAPER),
        "result": lambda: pv.verify(3, PAPER),
        "election": lambda: pv.verify(count(PAPER), PAPER, election={}),
    }.items():
        with pytest.raises(pv.InputError, match=f"^{name} cannot be"):
            call()
