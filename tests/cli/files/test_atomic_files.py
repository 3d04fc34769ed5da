"""A command writes all of its output files whole, or changes none."""

import os
from pathlib import Path

import pytest

from tests.support.command import PAPER, refused, shell, write
from tests.support.signals import files_here, waiting_for_input


@pytest.mark.parametrize("ending", ["-o /dev/full", ">/dev/full", ">&-"])
def test_where_the_report_fails_the_certificate_is_as_it_was(ending):
    write("r.json", "kept")
    assert shell(f"tabulate {PAPER} --certificate r.json {ending}").returncode == 2
    assert (files_here(), Path("r.json").read_text()) == (["r.json"], "kept")


@pytest.mark.parametrize("blocked", ["report.txt", "r.json"])
@pytest.mark.parametrize("was_there", [True, False])
def test_where_one_file_cannot_take_its_place_neither_does(blocked, was_there):
    other = "r.json" if blocked == "report.txt" else "report.txt"
    if was_there:
        write(other, "kept")
    flags = ["-o", "report.txt", "--certificate", "r.json"]
    process = waiting_for_input("tabulate", "-", *flags, drafts=2)
    os.mkdir(blocked)
    said = process.communicate(PAPER.read_bytes())[1].decode()
    assert (process.returncode, said) == (
        2,
        f"Error: {blocked}: cannot be written: Is a directory.\n",
    )
    assert files_here() == sorted([blocked, other] if was_there else [blocked])
    assert not was_there or Path(other).read_text() == "kept"


@pytest.mark.parametrize(("blocked", "other"), [("report.txt", "r.json"), ("r.json", "report.txt")])
def test_a_file_that_is_put_back_from_a_copy_stays_private(monkeypatch, blocked, other):
    replace = os.replace

    def refuse(*_):
        raise PermissionError(1, "Operation not permitted")

    def replace_unless_blocked(source, target):
        return refuse() if Path(target).name == blocked else replace(source, target)

    monkeypatch.setattr(os, "link", refuse)
    monkeypatch.setattr(os, "replace", replace_unless_blocked)
    os.chmod(write(other, "kept"), 0o600)
    assert blocked in refused("tabulate", PAPER, "-o", "report.txt", "--certificate", "r.json")
    assert (Path(other).read_text(), os.stat(other).st_mode & 0o777) == ("kept", 0o600)


def test_two_outputs_cannot_be_one_file():
    assert "already uses" in refused("tabulate", PAPER, "-o", "x", "--certificate", "./x")
    assert files_here() == []


def test_a_failed_command_leaves_every_file_as_it_was():
    write("report.txt", "kept")
    refused("tabulate", write("v.csv", "Rank 1\n"), "-o", "report.txt", "--certificate", "r.json")
    assert "already uses" in refused("convert", "v.csv", "--to", "blt", "-o", "./v.csv")
    assert {path.name: path.read_text() for path in Path().iterdir()} == {
        "report.txt": "kept",
        "v.csv": "Rank 1\n",
    }
