"""Exports of many files, with subfolders and zips inside them."""

from pathlib import Path

import pytest

from tests.support.command import check, count, run, verified
from tests.support.exports import zipped
from tests.support.late_files import PACKINGS, as_folder, one_more


def test_a_folders_hash_covers_what_is_read_in_its_subfolders_and_zips():
    files, name, text = one_more("Hart")
    for more in ({f"late/{name}": text}, PACKINGS["zip"](name, text)):
        result = verified(as_folder(files | more), "--contest", "mayor")
        changed = {f"late/{name}": text + "\n"} if len(more) and f"late/{name}" in more else {}
        assert "sha256" in check(result, as_folder(files | changed)).stderr


@pytest.mark.parametrize("system", ["Hart", "Dominion"])
def test_a_zip_that_was_unpacked_in_place_is_a_copy(system):
    files = one_more(system)[0]
    alone = count(as_folder(files), "--contest", "mayor")
    beside = as_folder(
        files | {"export.zip": Path(zipped(files)).read_bytes(), "doc/a.xml": "<a/>"}
    )
    assert count(beside, "--contest", "mayor") == alone
    assert (
        "export.zip, whose files lie unpacked"
        in run("inspect", beside, "--contest", "mayor").stderr
    )
