"""Ballot files and exports inside gzip and zip archives."""

import gzip
from pathlib import Path

import pytest

from tests.support import systems
from tests.support.command import count, refused, understood, write
from tests.support.exports import workbook, zipped
from tests.support.systems import CLEANED, MAYOR
from tests.support.texts import BALLOTS, TEXTS


@pytest.mark.parametrize("name", ["ranks.csv", "v.blt", "v.yaml"])
def test_a_gzipped_file_is_the_file_that_it_holds(name):
    packed = gzip.compress(TEXTS[name].encode())
    assert understood(write("v.gz", packed)) == BALLOTS
    assert count("-", stdin=packed)["ballots"]["read"] == 4
    assert "v.gz: this archive cannot be read" in refused("tabulate", write("v.gz", packed[:-9]))


def test_an_export_or_a_workbook_may_be_in_an_archive():
    assert understood(zipped(systems.hart_sheets()), *MAYOR) == CLEANED
    book = Path(workbook(Votes=[["Rank 1"], ["Ash"]])).read_bytes()
    assert understood(zipped({"votes/v.xlsx": book})) == ["Ash"]
    assert understood(write("v.gz", gzip.compress(book))) == ["Ash"]
