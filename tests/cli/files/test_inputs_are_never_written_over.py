"""Output never takes the place of input."""

import os
from pathlib import Path

import pytest

from tests.support import systems
from tests.support.command import PAPER, answer, refused, run, shell, write
from tests.support.exports import folder


@pytest.mark.parametrize(
    "line",
    [
        "tabulate - -o v.csv < v.csv",
        "tabulate - --certificate v.csv < v.csv",
        "tabulate /dev/stdin -o v.csv < v.csv",
        "tabulate v.csv >> v.csv",
        "tabulate v.csv -o hard.csv",
        "tabulate v.csv -o soft.csv",
        "convert - --to blt -o v.csv < v.csv",
        "inspect v.csv --election e.yaml -o e.yaml",
        "verify - v.csv -o r.json < r.json",
        "margin r.json - --witness -o v.csv < v.csv",
    ],
)
def test_no_input_is_written_over(line):
    os.link(write("v.csv", PAPER.read_bytes()), "hard.csv")
    os.symlink("v.csv", "soft.csv")
    run(
        "tabulate", "v.csv", "--election", write("e.yaml", "order: file"), "--certificate", "r.json"
    )
    before = {path: path.read_bytes() for path in Path().iterdir()}
    done = shell(line)
    assert done.returncode == 2
    assert "already uses that file" in done.stderr
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize("files", [systems.dominion_files, systems.hart_sheets])
def test_output_may_lie_in_an_exports_folder_but_never_as_one_of_its_files(files):
    export = Path(folder(files()))
    count = ["tabulate", export, "--contest", "mayor"]
    for member in sorted(export.iterdir()):
        assert "already uses that file" in refused(*count, "-o", member)
    new = {".json": "CvrExport_2.json", ".xml": "new.xml"}[member.suffix]
    assert "already uses that file" in refused(*count, "-o", export / new)
    before = answer(*count)
    run(*count, "--certificate", export / "result.json", "-o", export / "report.txt")
    assert answer(*count) == before
    assert run("verify", export / "result.json", export).stdout.startswith("Verified")


@pytest.mark.parametrize(
    "ending", ["/dev/stdout >>", "/dev/fd/1 >>", "/dev/stderr 2>>", "/dev/fd/3 3>>", "log.txt >>"]
)
def test_a_log_is_added_to(ending):
    write("log.txt", "Monday\n")
    assert shell(f"tabulate {PAPER} --format winner -o {ending} log.txt").returncode == 0
    lines = Path("log.txt").read_text().splitlines()
    assert [line for line in lines if not line.startswith("Note: ")] == ["Monday", "c1"]
