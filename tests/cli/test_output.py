"""Output is the same bytes in any locale, through a pipe, and in a certificate."""

import os
import subprocess
from pathlib import Path

import pytest

from tests.support.command import PAPER, PROGRAM, SAMPLES, run, spawn, write


def test_utf_8_in_any_locale():
    file = write("v.csv", "Rank 1\nZoë\n山田\n山田\n")
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    flags = ["--withdraw", "山田", "--order", "random", "--seed", "é"]
    done = spawn("tabulate", file, *flags, env=os.environ | ascii_only)
    assert done.stdout.decode() == run("tabulate", file, *flags).stdout
    assert done.stdout.startswith("Winner: Zoë".encode())


@pytest.mark.parametrize("flags", ["--trace full", "--format csv"])
def test_it_ends_quietly_under_head_and_still_saves_the_certificate(flags):
    file = write("v.csv", "count,Rank 1\n30000,Ash\n10000,Oak\n")
    command = [*PROGRAM, "tabulate", file, *flags.split(), "--certificate", "r.json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
    assert run("verify", "r.json", file).stdout.startswith("Verified")


def test_ballots_can_come_through_a_real_pipe():
    sample = spawn("sample", "paper").stdout
    assert spawn("tabulate", "-", "--format", "winner", input=sample).stdout == b"c1\n"


def test_the_same_input_gives_the_same_bytes():
    count = [
        "tabulate",
        SAMPLES / "ward.blt",
        "--rule",
        "committee",
        "--seats",
        3,
        "--format",
        "json",
    ]
    one, other = (spawn(*count, env=os.environ | {"PYTHONHASHSEED": n}).stdout for n in "12")
    assert one == other != b""


def test_the_certificate_is_the_json_result():
    run("tabulate", PAPER, "--certificate", "r.json", "-o", "report.txt")
    assert Path("r.json").read_text() == run("tabulate", PAPER, "--format", "json").stdout
    assert Path("report.txt").read_text("utf-8") == run("tabulate", PAPER).stdout
