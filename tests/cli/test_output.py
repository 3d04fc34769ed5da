"""Pipes, terminals, files and locales."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from plurality_veto_cli import __version__
from plurality_veto_cli.cli.program import COMMANDS
from tests.support.command import PAPER, PROGRAM, SAMPLES, count, refused, run, spawn, write
from tests.support.terminal import Terminal


def test_colour_only_on_a_terminal_that_wants_it():
    assert "\x1b[1;32mWinner: c1" in Terminal("tabulate", PAPER).end()[1]
    assert "\x1b" not in Terminal("tabulate", PAPER, NO_COLOR="1").end()[1]
    assert b"\x1b" not in spawn("tabulate", PAPER).stdout


def test_long_work_shows_progress_on_a_terminal():
    terminal = Terminal("winners", PAPER, "--samples", 10**9)
    terminal.until("Sampling orders")
    terminal.type("\x03")
    status, shown = terminal.end()
    assert status == 130
    assert "\x1b[?25h" in shown  # the cursor is back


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


def test_a_real_pipe():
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


def test_a_failed_command_leaves_every_file_as_it_was():
    write("report.txt", "kept")
    refused("tabulate", write("v.csv", "Rank 1\n"), "-o", "report.txt", "--certificate", "r.json")
    assert "already uses" in refused("convert", "v.csv", "--to", "blt", "-o", "./v.csv")
    assert {path.name: path.read_text() for path in Path().iterdir()} == {
        "report.txt": "kept",
        "v.csv": "Rank 1\n",
    }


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


def test_the_version():
    assert spawn("--version").stdout.decode() == f"plurality-veto, version {__version__}\n"


@pytest.mark.parametrize("command", COMMANDS)
def test_every_commands_help_has_an_example(command):
    assert f"plurality-veto {command}" in run(command, "--help").stdout.partition("Example:")[2]


def test_completion():
    for shell in ("bash", "zsh", "fish"):
        assert "_PLURALITY_VETO_COMPLETE" in run("completion", shell).stdout
    typed = {"COMP_WORDS": "plurality-veto tabulate --rule si", "COMP_CWORD": "3"}
    typed["_PLURALITY_VETO_COMPLETE"] = "bash_complete"
    assert spawn(env=os.environ | typed).stdout == b"plain,simultaneous\n"


def test_every_sample_is_bundled_described_and_counts():
    names = run("sample").stdout.split()
    assert run("sample", "meeting/members.txt").stdout.startswith("ana@example.org\n")
    assert sorted([*names, "README.md", "city", "meeting"]) == sorted(
        path.name for path in SAMPLES.iterdir()
    )
    for name in names:
        assert f"`{name}`" in (SAMPLES / "README.md").read_text("utf-8")
        printed = run("sample", name).stdout_bytes
        assert printed == (SAMPLES / name).read_bytes()
        assert count("-", "--rule", "simultaneous", stdin=printed)["winners"]
    assert 'Did you mean "ward.blt"' in refused("sample", "wart.blt")


def test_the_main_job_imports_no_library_that_it_does_not_need():
    command = [sys.executable, "-X", "importtime", *PROGRAM[1:], "tabulate", str(PAPER)]
    lines = subprocess.run(command, capture_output=True, check=True).stderr.decode().splitlines()
    imported = {line.rpartition("|")[2].strip() for line in lines}
    assert "click" in imported
    assert not imported & {"rich", "yaml", "jinja2", "numpy", "highspy", "python_calamine"}
