"""The manual: its examples run as written, its links hold, and its lists are complete."""

import doctest
import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.support import commands_page
from tests.support.command import PAPER, ROOT, SAMPLES, answer, refused, run, understood, write
from tests.support.exports import folder

MANUAL = sorted(ROOT.glob("docs/*/*.md"))
PAGES = {page.name: page for page in [ROOT / "README.md", ROOT / "docs/code.md", *MANUAL]}
PAGES["benchmarks"] = ROOT / "benchmarks/README.md"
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


def anchor_of(heading):
    """Return a heading as GitHub writes it in a link."""
    return re.sub("[`.,:']", "", heading).lower().replace(" ", "-")


def listed_under(page, heading):
    """Return the words in backticks in the table under a heading."""
    section = PAGES[page].read_text("utf-8").partition(f"# {heading}\n")[2].partition("\n#")[0]
    return re.findall("`(.*?)`", "".join(re.findall(r"(?m)^\|.*", section)))


@pytest.mark.parametrize("page", PAGES)
def test_links(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", PAGES[page].read_text("utf-8")):
        target = PAGES[page].parent / path if path else PAGES[page]
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in list(map(anchor_of, headings)), path


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_a_page_is_named_for_its_title_and_listed_in_the_readme(page):
    title = re.search(r"(?m)^# (.*)", page.read_text("utf-8"))[1]
    assert page.stem == anchor_of(title)
    assert f"[{title}]({page.relative_to(ROOT).as_posix()})" in PAGES["README.md"].read_text(
        "utf-8"
    )


def test_python_examples_stand_only_on_pages_that_are_run():
    run_by_the_benchmark = "working-with-other-tools.md"
    pages = {page for page in PAGES if blocks(page, "pycon")}
    assert pages == {"using-python.md", run_by_the_benchmark}


def test_the_commands_page_is_current():
    is_current = commands_page.PAGE.read_text("utf-8") == commands_page.commands_page()
    assert is_current, "docs/reference/commands.md is out of date. Run: make docs"


def test_the_commands_page_has_every_flag():
    on_the_page = set(re.findall(r"-[\w-]+", commands_page.PAGE.read_text("utf-8")))
    for command in commands_page.all_commands().values():
        flags = {flag for param in command.params for flag in param.opts if flag.startswith("-")}
        assert flags <= on_the_page


def test_the_election_file_page_has_every_key():
    # `publish` declares every option that an election file can give, and three of its own.
    flags = {
        flag for param in commands_page.all_commands()["publish"].params for flag in param.opts
    }
    declared = {flag[2:] for flag in flags if flag.startswith("--")}
    declared -= {"election", "format", "output"}
    keys = listed_under("election-file.md", "Keys")
    assert sorted(keys) == sorted(declared | {"title", "contests", "audit"})
    run("inspect", PAPER, "--election", write("all.yaml", "".join(f"{key}:\n" for key in keys)))


def test_an_entry_of_the_election_file_takes_all_keys_but_four():
    not_in_an_entry = {"title", "contests", "statement", "hide-inputs"}
    inspect = ["inspect", SAMPLES / "club.csv", "--election"]
    entry = "contests:\n  - contest: Chair\n"
    others = set(listed_under("election-file.md", "Keys")) - not_in_an_entry - {"contest"}
    run(*inspect, write("all.yaml", entry + "".join(f"    {key}:\n" for key in sorted(others))))
    for key in not_in_an_entry:
        assert key in refused(*inspect, write("one.yaml", f"{entry}    {key}:\n"))


def test_every_kind_of_doubt_is_listed():
    files = (ROOT / "plurality_veto_cli").rglob("*.py")
    source = "".join(file.read_text("utf-8") for file in files)
    kinds = set(re.findall(r'(?:Sign|Doubt)\(\s*(?:kind=)?"([^"]+)"', source))
    assert kinds == set(listed_under("input-and-output.md", "Doubts in JSON"))


def test_every_path_in_the_map_of_the_code_exists():
    paths = re.findall(r"`([\w/]+(?:/|\.py))`", (ROOT / "docs/code.md").read_text("utf-8"))
    named = [path.removesuffix("NAME.py") for path in paths]
    folders = ROOT, ROOT / "plurality_veto_cli"
    assert named
    assert [path for path in named if not any((top / path).exists() for top in folders)] == []
