"""PrefLib files whose headers disagree with their ballots."""

import pytest

from tests.support.command import refused, write
from tests.support.texts import TEXTS


@pytest.mark.parametrize(
    ("name", "text", "line", "cause"),
    [
        ("v.soi", TEXTS["v.soi"].removesuffix("1: 2\n"), 2, "declares 4 voters but holds 3"),
        ("v.soi", TEXTS["v.soi"].replace("TIVES: 3", "TIVES: 4"), 1, "declares 4 candidates"),
        ("v.toc", TEXTS["legacy.toc"].replace("4,4,3", "4,4,2"), 5, "2 different orders"),
    ],
)
def test_a_fault_in_preflib_is_named_with_its_line(name, text, line, cause):
    message = refused("tabulate", write(name, text))
    assert f"{name} line {line}: " in message
    assert cause in message
