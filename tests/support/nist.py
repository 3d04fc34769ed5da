"""Helpers for the tests of NIST's cast vote records."""

import pytest

from tests.support.exports import as_xml

both_forms = pytest.mark.parametrize("form", [str, as_xml])


def selections(shot):
    return shot["CVRContest"][0]["CVRContestSelection"]
