"""check.html as a member uses it: in Chromium and in Firefox, from disk and served on loopback."""

import json
import os
import shutil
from pathlib import Path

import pytest

from tests.support.browser import (
    Chromium,
    Firefox,
    needs_chromium,
    needs_firefox,
    served,
    wait_until,
)
from tests.support.command import SAMPLES, count, run, write
from tests.support.folders import (
    AT_ONCE,
    edit,
    edit_the_summary,
    make_the_hashes_agree,
    published,
    published_meeting,
    text_of,
)

GREEN, RED, AMBER = "right", "wrong", "unknown"
BALLOTS, RESULT = "out/1-chair/ballots.csv", "out/1-chair/result.json"
OUTCOMES = [
    "Chair Checked: Birch is elected.",
    "Vice Chair Checked: Re-open nominations won, so nobody is elected.",
    "Board Checked: Hazel, Oak, Elm are elected.",
]


@pytest.fixture(
    scope="module",
    params=[
        pytest.param(Chromium, marks=needs_chromium),
        pytest.param(Firefox, marks=needs_firefox),
    ],
)
def browser(request, tmp_path_factory):
    started = request.param(tmp_path_factory.mktemp("profile"))
    yield started
    started.close()


class Member:
    """Each action returns the colour of the answer, and its words."""

    def __init__(self, browser, address):
        self.browser = browser
        browser.open(address)
        if address.startswith("http") and "/out/" in address:
            wait_until(self.sees_the_button)
        self._get("choose", "open = true")

    def _get(self, id_, what):
        return self.browser.evaluate(f"document.getElementById('{id_}').{what}")

    def sees_the_button(self):
        return self._get("check-all", "offsetHeight") > 0

    def answer_to(self, action):
        self._get("answer", "className = ''")
        action()
        wait_until(lambda: self._get("answer", "className") in (GREEN, RED, AMBER))
        return self._get("answer", "className"), " ".join(self._get("answer", "innerText").split())

    def presses_the_button(self):
        return self.answer_to(lambda: self._get("check-all", "click()"))

    def chooses(self, *paths):
        field = "folder" if os.path.isdir(paths[0]) else "files"
        return self.answer_to(lambda: self.browser.choose(field, paths))


@pytest.fixture(params=["from disk", "served"])
def member(request, browser):
    """With somebody else's copy of the page, which has no summary beside it."""
    published_meeting()
    shutil.copy("out/check.html", "copy.html")
    with served(".") as (address, _):
        is_served = request.param == "served"
        yield Member(
            browser, address + "copy.html" if is_served else Path("copy.html").resolve().as_uri()
        )


@pytest.fixture
def site(browser):
    """A member on the served folder's own page, and the paths that the server was asked for."""
    published_meeting()
    with served(".") as (address, asked):
        yield Member(browser, address + "out/check.html"), asked


def assert_answer(found, colour, *texts):
    assert found[0] == colour and all(text in found[1] for text in texts), found


def saved(name, data):
    Path("saved").mkdir(exist_ok=True)
    return write(f"saved/{name}", data)


def test_one_button_checks_every_contest_and_reads_only_that_folder(site):
    member, asked = site
    assert_answer(member.presses_the_button(), GREEN, *OUTCOMES)
    listed = ["summary.json", *json.loads(text_of("summary.json"))["files"]]
    assert set(asked) - {"/favicon.ico"} == {f"/out/{name}" for name in listed}
    for folder in ("..", "../elsewhere", "/elsewhere", "%2e%2e", "1-chair/../..", "?"):

        def lead_away(summary, folder=folder):
            summary["contests"][0]["folder"] = folder
            summary["files"] |= {f"{folder}/{name}": "" for name in ("ballots.csv", "result.json")}

        edit_the_summary(lead_away)
        assert_answer(member.presses_the_button(), RED, "no file of a published folder")
    assert set(asked) - {"/favicon.ico"} == {f"/out/{name}" for name in listed}


def forge_the_result():
    edit("1-chair/result.json", '["Birch"]', '["Ash"]')
    make_the_hashes_agree()


def drop_a_contest():
    edit_the_summary(lambda summary: summary["contests"].pop(0))


DAMAGE = [
    (forge_the_result, RED, "wrong about who won. Counted again, that is Birch."),
    (lambda: edit("1-chair/ballots.csv", "\n1,1,", "\n1,2,"), RED, "ballots.csv has been changed"),
    (lambda: edit("summary.json", '"Birch"', '"Ash"'), RED, "the summary is wrong about who won"),
    (drop_a_contest, RED, "a contest that the summary leaves out"),
    (lambda: shutil.copy("out/3-board/ballots.csv", BALLOTS), RED, "is really 3-board/ballots.csv"),
    (lambda: edit("1-chair/ballots.csv", "\n", "\r\n"), AMBER, "its line ends or encoding"),
    (lambda: write(RESULT, ""), AMBER, "result.json is an empty file"),
    (lambda: os.remove(RESULT), AMBER, "result.json is missing"),
]


@pytest.mark.parametrize(("damage", "colour", "words"), DAMAGE)
def test_a_damaged_folder_is_reported_whether_served_or_chosen(site, damage, colour, words):
    member, _ = site
    damage()
    assert_answer(member.presses_the_button(), colour, words, *OUTCOMES[1:])
    from_disk = Member(member.browser, Path("out/check.html").resolve().as_uri())
    assert_answer(from_disk.chooses("out"), colour, words, *OUTCOMES[1:])


def test_a_changed_page_may_be_the_web_hosts_doing(site):
    member, _ = site
    edit("index.html", "Birch", "Ash")
    assert_answer(member.presses_the_button(), AMBER, "index.html has been changed")
    assert_answer(member.chooses("out"), RED, "index.html has been changed")


def test_beside_its_summary_the_page_names_the_contests_of_loose_files(site):
    member, _ = site
    assert_answer(member.chooses(BALLOTS, RESULT), GREEN, "Chair: ballots.csv and result.json")
    found = member.chooses("out/3-board/ballots.csv", RESULT)
    assert_answer(found, AMBER, "the ballots of Board, and the result of another contest, Chair")


def test_a_chosen_folder_is_checked_and_its_unused_files_are_named(member):
    assert not member.sees_the_button()
    assert_answer(member.chooses("out"), GREEN, *OUTCOMES)
    write("out/.DS_Store", "litter")
    assert_answer(member.chooses("out"), GREEN, "Hidden files Not used")
    write("out/csv.py", "print('Checked')")
    assert_answer(member.chooses("out"), AMBER, "out/csv.py Not used", *OUTCOMES)


def test_a_result_and_its_ballots_may_be_chosen_together_or_in_turn(member):
    assert_answer(member.chooses(BALLOTS, RESULT), GREEN, "Checked: Birch is elected.")
    assert_answer(member.chooses("out/2-vice-chair/result.json"), AMBER, "Now choose ballots.csv")
    found = member.chooses("out/2-vice-chair/ballots.csv")
    assert_answer(found, GREEN, "Re-open nominations won, so nobody is elected.")


def test_an_empty_or_foreign_file_is_named_and_replaces_nothing(member):
    member.chooses(BALLOTS)
    for data, words in (("", "this file is empty"), ("<html>404", "neither a contest's ballots")):
        found = member.chooses(saved("result.json", data))
        assert_answer(found, AMBER, f"result.json Not used: {words}" if not data else words)
        assert "Now choose result.json" in found[1]
    assert_answer(member.chooses(RESULT), GREEN, "Birch is elected")


def test_a_third_file_is_not_passed_over(member):
    found = member.chooses(BALLOTS, RESULT, "responses.csv")
    assert_answer(found, AMBER, "Birch is elected", "responses.csv Not used")
    board = [f"out/3-board/{name}" for name in ("ballots.csv", "result.json")]
    assert_answer(member.chooses(BALLOTS, *board, RESULT), GREEN, "Birch is", "Elm are elected")
    found = member.chooses("out/summary.json", BALLOTS, RESULT)
    assert_answer(found, AMBER, OUTCOMES[0], "3-board/ballots.csv is missing")


def test_a_mix_up_and_changed_line_ends_are_told_from_changed_ballots(member):
    text = Path(BALLOTS).read_text("utf-8")
    for ballots, colour, words in (
        (
            text_of("3-board/ballots.csv"),
            AMBER,
            "other candidates, so they belong to another contest",
        ),
        ("\ufeff" + text.replace("\n", "\r\n"), AMBER, "has the right text, but its line ends"),
        (
            text.replace("\n1,1,", "\n1,2,"),
            RED,
            "not the ballots that this result was counted from",
        ),
    ):
        assert_answer(member.chooses(saved("ballots.csv", ballots), RESULT), colour, words)
    forge_the_result()
    assert_answer(member.chooses(BALLOTS, RESULT), RED, "wrong about who won")


def test_a_result_for_other_files_is_not_green(member):
    ballots = saved(
        "ballots.csv", run("convert", SAMPLES / "paper.csv", "--to", "csv").stdout_bytes
    )
    result = saved("result.json", json.dumps(count(SAMPLES / "paper.csv")))
    assert_answer(member.chooses(ballots, result), AMBER, "c1 is elected", "for other files")


def test_names_stay_text(member):
    file = write("v.yaml", json.dumps({"title": "<i>", "ballots": [["<b>Ash</b>", "Birch"]] * 3}))
    published(file, *AT_ONCE)
    assert_answer(member.chooses("out"), GREEN, "<i> Checked: <b>Ash</b> is elected.")


def test_files_can_be_dropped(member):
    files = json.dumps(
        [[os.path.basename(path), Path(path).read_text()] for path in (BALLOTS, RESULT)]
    )
    drop = f"""(files => {{
        const dataTransfer = new DataTransfer();
        for (const [name, text] of files) dataTransfer.items.add(new File([text], name));
        document.dispatchEvent(new DragEvent("drop", {{ dataTransfer, cancelable: true }}));
    }})({files})"""
    assert_answer(member.answer_to(lambda: member.browser.evaluate(drop)), GREEN, "Birch is")
