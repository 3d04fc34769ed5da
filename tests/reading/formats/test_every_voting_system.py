"""One invented election, as each voting system exports it, whole or damaged."""

import json
from pathlib import Path

import pytest

from tests.support.command import check, refused, run, understood, write
from tests.support.systems import CLEANED, MAYOR, SYSTEMS

every_system = pytest.mark.parametrize("system", SYSTEMS)


@every_system
def test_overvotes_skips_write_ins_blanks_and_a_second_contest_are_read_alike(system):
    files = SYSTEMS[system]()
    message = refused("tabulate", *files)
    assert all(part in message for part in ("--contest", "Mayor of Elmton", "Town Clerk"))
    assert understood(*files, *MAYOR) == CLEANED
    assert understood(*files, *MAYOR, "--overvote", "skip")[1] == "Birch>Write-in"
    assert understood(*files, *MAYOR, "--max-skipped", 0)[2] == ""
    assert understood(*files, "--contest", "clerk town") == ["Pine>Oak"] * 7
    done = run("tabulate", *files, *MAYOR, "--format", "json")
    assert "1 record without this contest left out" in done.stderr
    assert "Warning" not in done.stderr
    assert check(json.loads(done.stdout), *files).exit_code == 0


@pytest.mark.parametrize("system", ["Clear Ballot", "Dominion CSV", "NIST JSON", "NIST XML"])
def test_a_truncated_export_is_refused_with_its_line(system):
    (file,) = SYSTEMS[system]()
    message = refused("tabulate", write(file, Path(file).read_bytes()[:-50]), *MAYOR)
    assert f"{file} line " in message
    assert "cut short" in message


@every_system
def test_the_same_file_given_twice_is_refused(system):
    files = SYSTEMS[system]()
    assert "is the same as" in refused("tabulate", *files, files[0], *MAYOR)
