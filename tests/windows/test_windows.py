"""What differs on Windows. `.ci/run` runs these under Wine, with the stored files."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from plurality_veto_cli.cli.program import COMMANDS
from tests.support import systems
from tests.support.command import (
    PAPER,
    PROGRAM,
    ROOT,
    SAMPLES,
    count,
    refused,
    run,
    shell,
    spawn,
    write,
)
from tests.support.exports import folder
from tests.windows import every_command

on_windows = pytest.mark.skipif(os.name != "nt", reason="needs a Windows Python")
LIVE = ["live", "--candidates", "Ash,Birch", "--voters", "X,Y,Z"]
AWKWARD = [
    "a$$b%%c",
    "%PATH%",
    "$HOME",
    "~",
    "*",
    "two words",
    'say "hi"',
    "it's",
    "a&b^c|d",
    "é\\",
]


def printed(*args):
    done = spawn(*args, "--format", "json", input=b"")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_the_comparison_with_linux_runs_every_command():
    assert {line.split()[0] for line in every_command.LINES.values()} == set(COMMANDS)


@on_windows
@pytest.mark.skipif("PLURALITY_VETO_LINUX_RUN" not in os.environ, reason="needs another's run")
def test_every_command_writes_the_same_bytes_as_on_linux():
    here = every_command.run_all("run")
    there = every_command.written(os.environ["PLURALITY_VETO_LINUX_RUN"])
    assert sorted(here) == sorted(there)
    assert "site/index.html" in here
    for name in here:
        assert here[name] == there[name], name


@on_windows
@pytest.mark.parametrize("seed", AWKWARD)
def test_a_seed_arrives_as_it_was_typed(seed):
    write("some-file", "")
    assert (
        printed("tabulate", PAPER, "--order", "random", "--seed", seed)["options"]["seed"] == seed
    )


@on_windows
def test_wildcards_are_expanded_only_where_they_name_no_file():
    for extra, name in enumerate(["votes[1].csv", "votes1.csv", "b[2].csv", "a[2].csv"]):
        write(name, "Rank 1,Rank 2\nBirch,Ash\n" + "Ash,Birch\n" * (2 + extra))

    def read(*files):
        return [file["name"] for file in printed("tabulate", *files)["inputs"]]

    assert read("votes[1].csv") == ["votes[1].csv"]
    assert read("votes1.csv", "?[2].csv") == ["votes1.csv", "a[2].csv", "b[2].csv"]
    assert "none*.csv: cannot be opened" in refused("tabulate", "none*.csv")
    run("tabulate", "a[2].csv", "b[2].csv", "--certificate", "r.json")
    assert run("verify", "r.json", "*2].csv").stdout.startswith("Verified")


@pytest.mark.parametrize("seed", AWKWARD)
def test_a_printed_command_works_in_this_systems_shell(seed):
    ballots = write("the town's & more.csv", (SAMPLES / "town.csv").read_bytes())
    run("tabulate", ballots, "--rule", "simultaneous", "--certificate", "r.json")
    audit = ["audit", "r.json", ballots, "--seed", seed, "--paper", 200]
    report = spawn(*audit, input=b"").stdout.decode().replace(" \\\n", " ")
    (line,) = re.findall(r"(?m)^ *plurality-veto (audit .* -o list-1.csv)$", report)
    done = shell(line)
    assert done.returncode == 3, done.stderr
    assert Path("list-1.csv").read_bytes() == spawn(*audit, "--format", "csv", input=b"").stdout


@on_windows
def test_names_that_differ_only_in_case_are_one_file():
    write("votes.csv", PAPER.read_bytes())
    export = folder(systems.dominion_files())
    before = {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}
    for args in (
        ["tabulate", "votes.csv", "-o", "Result.json", "--certificate", "result.JSON"],
        ["tabulate", "votes.csv", "-o", "VOTES.CSV"],
        ["tabulate", export, "--contest", "mayor", "-o", f"{str(export).upper()}/CvrExport_9.json"],
        [*LIVE, "--journal", "new.jsonl", "-o", "NEW.jsonl"],
    ):
        assert "already uses that file" in refused(*args)
    assert {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()} == before


@on_windows
@pytest.mark.parametrize("busy", ["report.txt", "r.json"])
def test_an_output_that_is_open_in_another_program(busy):
    files = [write("report.txt", "kept"), write("r.json", "kept")]
    with open(busy):
        done = spawn("tabulate", PAPER, "-o", files[0], "--certificate", files[1], input=b"")
    message = done.stderr.decode()
    assert done.returncode == 2
    assert f"Error: {busy}: cannot be written" in message
    assert "open in another program" in message
    assert ".part" not in message
    assert {path.name: path.read_text() for path in Path().iterdir()} == dict.fromkeys(
        files, "kept"
    )


@on_windows
def test_it_ends_quietly_when_the_reader_stops():
    file = write("v.csv", "count,Rank 1\n30000,Ash\n10000,Oak\n")
    command = [*PROGRAM, "tabulate", file, "--format", "csv", "--certificate", "r.json"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, **pipes) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
    assert json.loads(Path("r.json").read_bytes()) == count(file)


@on_windows
def test_the_commands_in_the_readme_run_on_this_system():
    # Wine 8 lacks the function behind the default way to copy.
    shutil.copytree(SAMPLES, "sample_ballots", copy_function=shutil.copyfile)
    block = re.search(r"(?s)```bat\n(.*?)```", (ROOT / "README.md").read_text("utf-8"))[1]
    _, *lines = block.splitlines()  # the first installs the program
    done = [shell(line.removeprefix("python -m plurality_veto_cli ")) for line in lines]
    assert [each.stdout.splitlines()[0] for each in done] == ["Winner: c1", "Verified: c1"]


@on_windows
def test_the_published_checker_runs_on_this_system():
    run("publish", SAMPLES / "town.csv", "--rule", "simultaneous", "-o", "site")
    (contest,) = Path("site").glob("1-*")
    command = [sys.executable, "site/check.py", contest / "ballots.csv", contest / "result.json"]
    for arguments in (command, [*command[:2], "site"]):
        done = subprocess.run(arguments, capture_output=True, input=b"")
        assert done.returncode == 0 and b"Not used" not in done.stdout, done.stdout + done.stderr
    assert "no part of" not in run("verify", "site", SAMPLES / "town.csv").stdout
