"""The examples in the docs, run as written."""

import doctest
import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from plurality_veto_cli.ballots import FORMATS
from tests.support import reference
from tests.support.command import ROOT, SAMPLES, answer, count, run, understood, write
from tests.support.elections import any_ties, elections
from tests.support.exports import folder
from tests.support.real import FALKIRK, needs_real

PAGES = {page.name: page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
FENCED = r"(?ms)^```%s ?([^\n]*)\n(.*?)^```$"


def blocks(page, kind):
    """The fenced blocks of a kind, each with the rest of its opening line."""
    return re.findall(FENCED % kind, PAGES[page].read_text("utf-8"))


((_, CHECKER),) = blocks("checker.md", "python")


@pytest.fixture
def clone(monkeypatch):
    shutil.copytree(SAMPLES, "sample_ballots")
    monkeypatch.setenv("PATH", os.path.dirname(sys.executable), prepend=os.pathsep)


@pytest.mark.skipif(not shutil.which("sha256sum"), reason="the examples need a GNU shell")
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")])
def test_shell_examples(page, clone):
    for kind, name, text in re.findall(FENCED % r"(\w+)", PAGES[page].read_text("utf-8")):
        if kind == "console":
            follow(text)
        elif "." in name:
            write(name, text)


def follow(examples):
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


@pytest.mark.parametrize(("format_", "text"), blocks("layouts.md", "text"))
def test_format_examples(format_, text):
    if format_ in ("Dominion", "Hart"):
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
            assert anchor in [
                re.sub("[`.,]", "", heading).lower().replace(" ", "-") for heading in headings
            ]


def checked(result):
    """Whether the checker in the docs passes a result, with no package in reach."""
    write("result.json", json.dumps(result))
    command = [sys.executable, "-I", "-S", write("check.py", CHECKER), "cleaned.csv", "result.json"]
    done = subprocess.run(command, capture_output=True)
    assert (done.stdout + done.stderr).startswith(b"WRONG" if done.returncode else b"Checked")
    return done.returncode == 0


def test_the_checker_passes_true_results():
    for election, rng in elections(37, 40):
        run("convert", election.file(), "--to", "csv", "-o", "cleaned.csv")
        flags = [*any_ties(rng, election)[0], *reference.any_order(rng, election.counted)[0]]
        assert checked(count(election.file(), *flags))


def test_the_checker_knows_lots():
    for election, _ in elections(38, 20):
        run("convert", election.file(), "--to", "csv", "-o", "cleaned.csv")
        assert checked(count(election.file(), "--order", "random", "--ties", "lot", "--seed", "7"))
    run("convert", SAMPLES / "ward.blt", "--to", "csv", "-o", "cleaned.csv")
    result = count(SAMPLES / "ward.blt", "--ties", "lot", "--seed", "7")
    assert checked(result)
    assert not checked(result | {"options": result["options"] | {"seed": "8"}})


def test_every_kind_of_doubt_and_every_format_is_listed():
    page, code = PAGES["formats.md"].read_text("utf-8"), ROOT / "plurality_veto_cli/reading/doubts"
    sources = "".join(file.read_text("utf-8") for file in code.glob("*.py"))
    kinds = set(re.findall(r'Sign\(\s*"([^"]+)"', sources))
    table = page.partition("## Doubts")[2].partition("## Refusals")[0]
    rows = re.findall(r"(?m)^\| (`.*?`) \|", table)
    assert kinds == set(re.findall("`(.*?)`", "".join(rows)))
    assert all(re.search(f"`(--from )?{name}`", page) for name in FORMATS)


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
