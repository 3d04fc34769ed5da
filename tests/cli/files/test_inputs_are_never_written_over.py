"""Output never takes the place of input, and a live vote is never other than its journal."""

import os
from pathlib import Path

import pytest

from tests.support import systems
from tests.support.command import PAPER, answer, attempt, refused, run, shell, write
from tests.support.exports import folder
from tests.support.live import ANSWERS, JOURNAL, LIVE
from tests.support.terminal import Terminal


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
def test_an_exports_folder(files):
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


@pytest.mark.parametrize("at", range(6))
@pytest.mark.parametrize("bad", ["Brich", "", "4"])
def test_a_bad_piped_answer_stops_the_vote_and_the_mended_input_elects_the_right_one(at, bad):
    right, lines = answer(*LIVE, stdin=ANSWERS), ANSWERS.split()
    JOURNAL.unlink()
    message = refused(*LIVE, stdin="\n".join([*lines[:at], bad, *lines[at:]]))
    assert f"standard input line {at + 1}" in message
    assert JOURNAL.read_text().count("\n") == 1 + at
    assert answer(*LIVE, stdin=ANSWERS) == right


def test_a_resumed_pipe_that_could_mean_two_things_is_refused():
    attempt(*LIVE, stdin="Ash\n")
    before = JOURNAL.read_bytes()
    assert "--piped rest or --piped all" in refused(*LIVE, stdin="Ash\nBirch\n")
    assert "has Ash from X" in refused(*LIVE, stdin="Birch\n" * 6)
    assert JOURNAL.read_bytes() == before
    for how, lines in [("all", 3), ("rest", 4)]:
        JOURNAL.write_bytes(before)
        assert "not finished" in refused(*LIVE, "--piped", how, stdin="Ash\nAsh\n")
        assert JOURNAL.read_text().count("\n") == lines


def test_answers_to_spare_are_refused():
    assert "more answers follow" in refused(*LIVE, stdin="Ash\n" * 7)


@pytest.mark.parametrize("how", ["moved", "replaced", "deleted"])
def test_a_journal_that_goes_during_a_vote_leaves_no_unproved_winner(how):
    terminal = Terminal(*LIVE, "--certificate", "r.json")
    terminal.answer("X, your favourite? ", "Ash")
    terminal.until("Y, your favourite? ")
    JOURNAL.unlink() if how == "deleted" else JOURNAL.rename("moved.jsonl")
    if how == "replaced":
        JOURNAL.write_text("other\n")
    terminal.type("Birch\nAsh\nBirch\nAsh\nAsh\n")
    status, shown = terminal.end()
    assert status == 2
    assert "Put the journal back" in shown
    assert "Winner" not in shown
    assert not Path("r.json").exists()
