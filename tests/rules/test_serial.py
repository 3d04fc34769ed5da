"""The serial rule, against a plain count."""

from tests.support import reference
from tests.support.command import verified
from tests.support.elections import any_ties, elections


def test_serial_equals_a_plain_count():
    for election, rng in elections(16, 250):
        ties, listed = any_ties(rng, election)
        flags, order = reference.any_order(rng, election.counted)
        result = verified(election.file(), "--rule", "serial", *ties, *flags)
        _, matching, _, standing = reference.vetoes(election, order, listed, serial=True)
        assert (result["winners"], result["matching"]) == (standing, matching)
        assert result.get("tie", False) == (len(standing) > 1)
