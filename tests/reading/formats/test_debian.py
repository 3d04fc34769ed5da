"""Debian's tally sheets."""

import pytest

from tests.support.command import refused, write
from tests.support.texts import TEXTS


@pytest.mark.parametrize("cut", ["V: 21", "V: 212", "V: 212 \t" + "ab" * 9])
def test_a_truncated_tally_sheet_is_refused_with_its_line(cut):
    text = TEXTS["debian.txt"].partition("V:")[0] + f"V: 123 \t{'ab' * 32}\n{cut}"
    assert "v.txt line 7: " in refused("tabulate", write("v.txt", text))
