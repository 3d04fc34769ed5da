"""No checker calls an honest folder wrong, or one of its contests."""

import json
import os
import random
import shutil
from pathlib import Path

import pytest

import plurality_veto_cli as pv
from tests.support.browser import needs_chromium
from tests.support.check_page import findings_on_folders
from tests.support.command import SAMPLES, attempt, refused, run, said, write
from tests.support.folders import by_check_py, edit, published, published_meeting, text_of
from tests.support.forms import random_forms
from tests.support.sizes import tries


def test_verify_and_margin_pass_every_folder_and_each_of_its_contests():
    rules = set()
    for form in random_forms(random.Random(261), tries(120)):
        seed = ["--seed", form.seed] if form.uses_its_seed() else []
        roll = ["--roll", "roll.csv"] if form.has_a_roll() else []
        run("verify", "out")
        run("verify", "out", "v.csv", *roll, *seed, *form.election)
        for folder in Path("out").glob("*/"):
            if not folder.is_dir():
                continue
            pair = [folder / "result.json", folder / "ballots.csv"]
            rules.add(json.loads(pair[0].read_bytes())["rule"])
            own = ["--election", "out/election.yaml"] if form.election else []
            run("verify", *pair, *own, *seed, *roll)
            assert attempt("margin", *pair, *own).exit_code in (0, 2)
            shutil.copytree(folder, "saved", dirs_exist_ok=True)
            run("verify", "saved/result.json", "saved/ballots.csv", *own)
            run("verify", "saved/result.json", "saved/ballots.csv", *form.election)
    assert len(rules) == 8


def test_the_pages_link_to_the_checkers_just_where_they_can_tell():
    statuses = set()
    for form in random_forms(random.Random(262), tries(40)):
        each = []
        for line in filter(lambda line: line["folder"], form.summary["contests"]):
            folder = Path("out", line["folder"])
            each.append(by_check_py(folder / "ballots.csv", folder / "result.json")[0])
            assert each[-1] == (0 if "check.html" in text_of(f"{folder.name}/index.html") else 2)
        assert by_check_py("out")[0] == max(each)
        assert ("check.html" in text_of("index.html")) == (0 in each)
        statuses |= set(each)
    assert statuses == {0, 2}


@needs_chromium
def test_the_page_says_of_each_folder_what_the_script_says():
    expected = []
    for number, _ in enumerate(random_forms(random.Random(263), tries(30))):
        expected.append(by_check_py("out"))
        shutil.copytree("out", f"folders/{number}")
    found = findings_on_folders([f"folders/{number}" for number in range(len(expected))])
    for (status, lines), findings in zip(expected, found, strict=True):
        assert max(finding["status"] for finding in findings) == status != 1
        outcomes = [
            f"{f['title']}. {f['text']}" for f in findings if f["text"].startswith("Checked")
        ]
        assert outcomes == [line for line in lines if ". Checked: " in line]


CHAIR = ["out/1-chair/result.json", "out/1-chair/ballots.csv"]


@pytest.mark.parametrize("election", ["out/election.yaml", "e.yaml"])
def test_one_contest_is_checked_under_the_folders_election_file(election):
    published_meeting()
    report = said("verify", *CHAIR, "--election", election)
    assert report.startswith("Verified: Birch") and 'It is the contest "Chair"' in report
    assert "Not checked" in report
    assert said("margin", *CHAIR, "--election", election).startswith("At least 1 ballot")
    assert pv.verify(*CHAIR, election=election, roll="members.txt")


def test_one_contest_is_wrong_if_its_folder_or_the_announcement_says_otherwise():
    published_meeting()
    other = write("other.yaml", Path("e.yaml").read_text().replace("last", "first"))
    assert "--duplicates first was announced" in pv.verify(*CHAIR, election=other).problem
    assert attempt("margin", *CHAIR, "--election", other).exit_code == 1
    assert "--seed 7 was announced" in pv.verify(*CHAIR, seed="7").problem
    assert "not the roll" in pv.verify(*CHAIR, roll=write("r.txt", "ana@example.org\n")).problem
    edit("summary.json", '"Birch"', '"Ash"')
    assert "summary.json, winners" in pv.verify(*CHAIR).problem
    edit("1-chair/result.json", '"format": 1', '"format":  1')
    assert "result.json has been changed" in pv.verify(*CHAIR).problem


def test_the_originals_are_not_taken_for_a_contests_ballots():
    published_meeting("--hide-inputs")
    assert "Give verify the folder" in refused("verify", "out/summary.json", "responses.csv")
    assert "with the whole folder" in refused("verify", CHAIR[0], "responses.csv")
    assert not pv.verify(CHAIR[0], "out/3-board/ballots.csv")


def test_two_files_without_their_folder_are_checked_as_far_as_they_can_be():
    published_meeting()
    shutil.copytree("out/3-board", "saved")
    pair = ["saved/result.json", "saved/ballots.csv"]
    found = pv.verify(*pair, election="e.yaml")
    assert found and "as the election file says of Board." in found.checks[-1]
    assert "--duplicates and --roll of the election file cannot be checked" in found.doubts[0]
    other = write("other.yaml", Path("e.yaml").read_text().replace("3", "2"))
    assert "--places 2 was announced" in pv.verify(*pair, election=other).problem
    assert "summary.json" in refused(
        "verify", *pair, "--election", "e.yaml", "--roll", "members.txt"
    )


@pytest.mark.parametrize("hidden", [[], ["--hide-inputs"]])
def test_contests_may_have_rolls_of_their_own(hidden):
    write(
        "v.csv", "voter,Chair [Ash],Chair [Oak],Clerk [Elm],Clerk [Fir]\nana,1,2,1,2\nben,1,2,1,2\n"
    )
    os.mkdir("all"), os.mkdir("few")
    write("all/m.txt", "ana\nben\ncai\n"), write("few/m.txt", "ana\n")
    entries = "[{contest: Chair, roll: all/m.txt}, {contest: Clerk, roll: few/m.txt}]"
    rules = write("e.yaml", f"rule: simultaneous\ncontests: {entries}\n")
    published("v.csv", "--election", rules, *hidden)
    for roll in (None, "all/m.txt", "few/m.txt"):
        assert pv.verify("out", "v.csv", election=rules, roll=roll) and pv.verify("out", roll=roll)
    assert "not the roll of any contest" in pv.verify("out", roll=write("x.txt", "zed\n")).problem


def test_the_verdict_says_once_what_all_the_contests_share():
    published_meeting()
    report = run("verify", "out", "responses.csv").stdout
    assert [report.count(text) for text in ("simultaneous", "16 voters", "struck 1")] == [1, 1, 2]
    headings = [line for line in report.splitlines()[1:] if line[:1].isupper()]
    assert headings == [
        "Checked",
        "Not checked",
        "Options relied on, in every contest",
        "Options relied on: Board",
    ]


def test_the_originals_may_be_given_in_any_order_unless_they_are_hidden():
    files = [write(f"{name}.csv", f"Rank 1,Rank 2\n{name},Oak\n") for name in ("Ash", "Elm")]
    flags = ["--order", "file", "--candidates", "Ash,Elm,Oak"]
    published(*files, *flags)
    assert pv.verify("out", *files[::-1])
    published(*files, *flags, "--hide-inputs")
    assert pv.verify("out", *files)
    assert "in the order in which they are given" in pv.verify("out", *files[::-1]).problem


def test_a_made_seed_serves_every_lottery_and_draws_no_winner():
    flags = ["--rule", "k-round", "--rounds", "3", "--order", "random", "-o", "out"]
    done = run("publish", SAMPLES / "meeting/responses.csv", *flags)
    seeds = {contest["options"]["seed"] for contest in pv.verify("out").contests}
    assert len(seeds) == 1 and f"--seed {seeds.pop()}" in done.stderr
    assert done.stdout.count("still to be drawn") == 3


def test_an_election_file_may_come_through_a_pipe(monkeypatch):
    published_meeting()
    rules = Path("e.yaml").read_text()
    monkeypatch.chdir("out")
    assert "Not checked" in (report := run("verify", ".", "--election", "-", stdin=rules).stdout)
    assert "your own copy" not in report
