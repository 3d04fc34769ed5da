"""The examples in the docs, run as written."""

import doctest
import os
import re
import shutil
import subprocess
import sys

import pytest

from plurality_veto_cli.catalogue import FORMATS
from tests.support.command import ROOT, SAMPLES, answer, understood, write
from tests.support.exports import folder

PAGES = {page.name: page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]}
FENCED = r"(?ms)^```%s ?([^\n]*)\n(.*?)^```$"


def blocks(page, kind):
    """The fenced blocks of a kind, each with the rest of its opening line."""
    return re.findall(FENCED % kind, PAGES[page].read_text("utf-8"))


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
        assert b"Warning" not in done.stderr or "Doubt" in shown, (command, done.stderr)
        assert re.fullmatch(pattern, done.stdout.decode(), re.DOTALL), (
            command,
            done.stdout.decode(),
        )


def test_python_examples(clone):
    outcome = doctest.testfile(
        str(PAGES["using-python.md"]), module_relative=False, encoding="utf-8"
    )
    assert outcome.failed == 0 < outcome.attempted


@pytest.mark.parametrize(("format_", "text"), blocks("ballot-formats.md", "text"))
def test_format_examples(format_, text):
    format_, *flags = format_.split()
    if format_ in ("Dominion", "Hart"):
        file = folder(dict(line.split(maxsplit=1) for line in text.splitlines()))
    else:
        file = write("ballots", text)
    assert understood(file, *flags) == ["Ash>Birch", "Birch"]
    assert answer("inspect", file, *flags)["inputs"][0]["format"].startswith(format_)


@pytest.mark.parametrize("page", PAGES)
def test_links(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", PAGES[page].read_text("utf-8")):
        target = PAGES[page].parent / path if path else PAGES[page]
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [
                re.sub("[`.,:']", "", heading).lower().replace(" ", "-") for heading in headings
            ]


def test_every_kind_of_doubt_and_every_format_is_listed():
    page, code = (
        PAGES["reading-ballots.md"].read_text("utf-8"),
        ROOT / "plurality_veto_cli/reading/doubts",
    )
    sources = "".join(file.read_text("utf-8") for file in code.glob("*.py"))
    kinds = set(re.findall(r'Sign\(\s*"([^"]+)"', sources))
    table = page.partition("## Doubts")[2].partition("## Refusals")[0]
    rows = re.findall(r"(?m)^\| (`.*?`) \|", table)
    assert kinds == set(re.findall("`(.*?)`", "".join(rows)))
    assert all(re.search(f"`(--from )?{name}`", page) for name in FORMATS)
