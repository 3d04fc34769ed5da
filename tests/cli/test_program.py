"""The program as a whole: bad usage, its version, and what it imports."""

import subprocess
import sys

import pytest

from plurality_veto_cli import __version__
from tests.support.command import PAPER, PROGRAM, refused, spawn


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["gone.csv"], "gone.csv: cannot be opened"),
        (["."], "Dominion export"),
        (["-", "-"], "only once"),
        (["-"], "standard input line 1: this file is empty"),
        ([PAPER, "-o", "no/folder/x"], "no/folder/x: cannot be written"),
        ([PAPER, "--rule", "irv"], "--rule"),
        ([PAPER, "--encoding", "klingon"], "--encoding"),
    ],
)
def test_bad_usage_exits_2(args, message):
    assert message in refused("tabulate", *args, stdin="")


def test_the_version_flag_prints_the_packages_version():
    assert spawn("--version").stdout.decode() == f"plurality-veto, version {__version__}\n"


def test_the_main_job_imports_no_library_that_it_does_not_need():
    command = [sys.executable, "-X", "importtime", *PROGRAM[1:], "tabulate", str(PAPER)]
    lines = subprocess.run(command, capture_output=True, check=True).stderr.decode().splitlines()
    imported = {line.rpartition("|")[2].strip() for line in lines}
    assert "click" in imported
    assert not imported & {"rich", "yaml", "jinja2", "numpy", "highspy", "python_calamine"}
