"""The examples in the docs, run as written."""

import doctest
import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.support import reference
from tests.support.command import ROOT, SAMPLES, answer, count, run, understood, write
from tests.support.elections import any_ties, elections
from tests.support.exports import folder
from tests.support.real import FALKIRK, needs_real

PAGES = {page.name: page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


def blocks(page, kind):
    """The fenced blocks of a kind, each with the rest of its opening line."""
    return re.findall(rf"(?ms)^```{kind} ?([^\n]*)\n(.*?)^```$", PAGES[page].read_text("utf-8"))


((_, CHECKER),) = blocks("certificate.md", "python")


@pytest.fixture
def clone(monkeypatch):
    shutil.copytree(SAMPLES, "sample_ballots")
    write("check.py", CHECKER)
    monkeypatch.setenv("PATH", os.path.dirname(sys.executable), prepend=os.pathsep)


@pytest.mark.skipif(not shutil.which("sha256sum"), reason="the examples need a GNU shell")
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")])
def test_shell_examples(page, clone):
    examples = "".join(block for _, block in blocks(page, "console"))
    for example in re.split(r"(?m)^\$ ", examples)[1:]:
        command, shown = re.fullmatch(r"(?s)(.*?[^\\|])\n(.*)", example).groups()
        done = subprocess.run(["bash", "-o", "pipefail", "-c", command], capture_output=True)
        assert done.returncode == 0, done.stderr
        pattern = ".*".join(map(re.escape, re.split(r"(?m)^\.\.\.\n", shown)))
        assert re.fullmatch(pattern, done.stdout.decode(), re.DOTALL), (
            command,
            done.stdout.decode(),
        )


def test_python_examples(clone):
    outcome = doctest.testfile(str(PAGES["python.md"]), module_relative=False, encoding="utf-8")
    assert outcome.failed == 0 < outcome.attempted


@pytest.mark.parametrize(("format_", "text"), blocks("formats.md", "text"))
def test_format_examples(format_, text):
    if format_ == "Dominion":
        file = folder(dict(line.split(maxsplit=1) for line in text.splitlines()))
    else:
        file = write("ballots", text)
    assert understood(file) == ["Ash>Birch", "Birch"]
    assert answer("inspect", file)["inputs"][0]["format"].startswith(format_)


@pytest.mark.parametrize("page", PAGES)
def test_links(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", PAGES[page].read_text("utf-8")):
        target = PAGES[page].parent / path if path else PAGES[page]
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def checked(result):
    """Whether the checker in the docs passes a result, with no package in reach."""
    write("result.json", json.dumps(result))
    command = [sys.executable, "-I", "-S", write("check.py", CHECKER), "cleaned.csv", "result.json"]
    done = subprocess.run(command, capture_output=True)
    assert (done.stdout + done.stderr).startswith(b"WRONG" if done.returncode else b"Checked")
    return done.returncode == 0


def test_the_checker_is_short_and_passes_true_results():
    assert len(CHECKER.splitlines()) <= 40
    for election, rng in elections(37, 40):
        run("convert", election.file(), "--to", "csv", "-o", "cleaned.csv")
        flags = [*any_ties(rng, election)[0], *reference.any_order(rng, election.counted)[0]]
        assert checked(count(election.file(), *flags))


def test_the_checker_reads_escaped_names_and_listed_orders():
    file = write("v.yaml", json.dumps({"ballots": [["=1+2"], ["\x1bOak"], ["count"]]}))
    run("convert", file, "--to", "csv", "-o", "cleaned.csv")
    for name in ("=1+2", "\x1bOak", "count"):
        run("winners", file, "--witness", name, "-o", "order.csv")
        assert checked(count(file, "--order-file", "order.csv"))


@pytest.mark.parametrize("file", [SAMPLES / "ward.blt", pytest.param(FALKIRK, marks=needs_real)])
def test_the_checker_refuses_forged_results(file):
    run("convert", file, "--to", "csv", "-o", "cleaned.csv")
    result = count(file)
    assert checked(result)
    loser = next(name for name in result["first_choices"] if name not in result["winners"])
    for forged in (
        {"winners": [loser]},
        {"matching": result["matching"][::-1]},
        {"matching": [result["matching"][1], *result["matching"][1:]]},
        {"first_choices": result["first_choices"] | {loser: 0}},
        {"ballots": result["ballots"] | {"counted": 1}},
        {"guarantee": {"assumed_pairs": 0, "distortion_at_most": "3"}},
        {"options": {"order": "reverse", "ties": "share"}},
    ):
        assert not checked(result | forged)
