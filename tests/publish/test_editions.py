"""Each edition of the pages is fixed for good, and folders of the others still verify."""

import random
import shutil
from hashlib import sha256
from pathlib import Path

import pytest

import plurality_veto_cli as pv
from plurality_veto_cli.publish import editions
from plurality_veto_cli.publish.doubts import EVERY_PUBLIC_DOUBT
from tests.support.command import ROOT, SAMPLES, refused, run, write
from tests.support.elections import RULES
from tests.support.folders import (
    AT_ONCE,
    edit,
    edit_the_summary,
    everything,
    make_the_hashes_agree,
    published,
    published_meeting,
    text_of,
)
from tests.support.forms import random_forms

# Add a line for each new edition, and never change one: folders of it are in other people's hands.
FINGERPRINTS = {
    2: "053a80b1fed8ffadb939eea6a51aa7e1c1551f3cf533e27a0999dd84053656a8",
    3: "20bee435077cbc925b2c08e728ca4016cedc5c9f5a1c09adb30563b3b96634ff",
}
FIRST = ROOT / "tests/stored/format-1-with-contests"


def many_folders():
    """Publish folders that between them have nearly every sentence and drawing."""
    yield published_meeting("--statement", "Final")
    for rule, flags in RULES.items():
        order = (
            [] if rule in ("simultaneous", "chain", "random-dictatorship") else ["--order", "file"]
        )
        for file in ("ward.blt", "order-matters.csv"):
            yield published(SAMPLES / file, "--rule", rule, *flags, *order)
    yield published(SAMPLES / "peers.csv", "--peers", "--order", "reverse")
    yield published(SAMPLES / "shareholders.csv", *AT_ONCE)
    yield published(SAMPLES / "club.csv", *AT_ONCE)
    yield from random_forms(random.Random(264), 60)


def test_the_pages_do_not_change_while_their_edition_stays(monkeypatch):
    monkeypatch.setattr(editions, "program_url", lambda: "https://example.org/")
    digest = sha256(repr(sorted(EVERY_PUBLIC_DOUBT)).encode())
    for _ in many_folders():
        digest.update(b"".join(everything().values()))
    assert digest.hexdigest() == FINGERPRINTS[editions.EDITION], (
        "What publish writes has changed. Raise EDITION, list the last edition's checkers beside "
        "it, and add this fingerprint."
    )
    assert set(editions.EARLIER_CHECKERS) == set(range(1, editions.EDITION))


@pytest.fixture
def first_edition():
    shutil.copytree(FIRST, ".", dirs_exist_ok=True)
    shutil.move("published", "out")


def test_pages_of_the_first_edition_are_not_checked_and_never_wrong(first_edition):
    edit("index.html", "Birch", "Ash")
    make_the_hashes_agree()
    assert run("verify", "out").stdout.startswith("Verified: 3 contests, but not the pages\n")
    assert "What the pages say" in " ".join(pv.verify("out").not_checked)


def test_its_checkers_and_the_fields_that_it_has_are_checked(first_edition):
    edit("summary.json", '"turnout": 14', '"turnout": 13')
    assert "turnout: the folder has 13" in pv.verify("out", "responses.csv").problem
    edit("check.py", "raise WrongResult", "print")
    make_the_hashes_agree()
    assert "check.py is not the checker of its edition" in pv.verify("out").problem


@pytest.mark.parametrize("edition", [1, editions.EDITION + 1])
def test_no_edition_may_leave_out_the_lots(edition):
    published(write("v.csv", "Rank 1\nAsh\nOak\n"), *AT_ONCE, "--dead-heat", "lot", "--seed", "7")
    edit_the_summary(lambda summary: summary.update(edition=edition))
    edit_the_summary(lambda summary: summary["contests"][0].pop("drawn"))
    assert "summary.json, drawn" in pv.verify("out").problem


def as_the_first_edition():
    for name in ("check.py", "check.html"):
        shutil.copy(FIRST / "published" / name, "out")
    edit_the_summary(lambda summary: summary.pop("edition"))
    make_the_hashes_agree()


def test_a_contest_with_no_ballots_gives_cover_to_no_page():
    header = "A 1st Choice,A 2nd Choice,B 1st Choice,B 2nd Choice\n"
    summary = published(write("v.csv", header + "Ash,Oak,undervote,\n" * 3), *AT_ONCE)
    assert summary["contests"][1]["folder"] is None
    Path("out/None").mkdir()
    write("out/None/index.html", "Oak wins")
    edit_the_summary(lambda summary: summary["files"].update({"None/index.html": ""}))
    as_the_first_edition()
    assert "None/index.html: no part of what publish wrote" in pv.verify("out").not_checked[-1]


def test_a_doubt_that_only_this_release_finds_is_printed():
    (line,) = published(SAMPLES / "club.csv", *AT_ONCE)["contests"]
    edit_the_summary(lambda summary: summary["contests"][0].update(doubts=[]))
    as_the_first_edition()
    found = pv.verify("out", SAMPLES / "club.csv")
    assert found and found.doubts == [f"{line['contest']}: {line['doubts'][0]}"]


def test_a_later_edition_is_checked_as_far_as_this_release_can():
    published_meeting()
    edit("check.py", "import sys", "import sys  # new")
    write("out/chart.svg", "<svg/>")
    edit_the_summary(lambda summary: summary.update(edition=editions.EDITION + 1, colour="red"))
    edit_the_summary(lambda summary: summary["files"].update({"chart.svg": ""}))
    make_the_hashes_agree()
    unknown = " ".join(pv.verify("out", "responses.csv").not_checked)
    assert all(words in unknown for words in ("What the pages say", "check.py and", "chart.svg"))
    edit_the_summary(lambda summary: summary["contests"][2].update(withdrawn=["Yew"]))
    assert "summary.json, withdrawn" in pv.verify("out", "responses.csv").problem
    edit("summary.json", '"Birch"', '"Ash"')
    assert "summary.json, winners" in pv.verify("out").problem
    edit("summary.json", '"duplicates"', '"triplicates"')
    assert "A newer release is needed" in refused("verify", "out")


@pytest.mark.parametrize("name", ["groups", "nextcloud-german"])
def test_a_first_edition_verifies_though_its_table_is_now_read_otherwise(name):
    folder = ROOT / f"tests/stored/format-1-folders-of-tables/{name}"
    found = pv.verify(folder, ROOT / f"tests/stored/format-1-with-tables/{name}.csv")
    assert found, found.problem
    assert ("would ask" if name == "groups" else "question in each") in str(
        found.doubts + found.notes
    )


def test_the_pages_say_where_the_program_can_be_had_if_its_package_does(monkeypatch, tmp_path):
    published_meeting()
    assert "Get it from" not in text_of("index.html")
    (tmp_path / "fork/plurality_veto-9.dist-info").mkdir(parents=True)
    metadata = "Name: plurality-veto\nVersion: 9\nProject-URL: Homepage, https://example.org/pv\n"
    write("fork/plurality_veto-9.dist-info/METADATA", metadata)
    with monkeypatch.context() as installed:
        installed.syspath_prepend(tmp_path / "fork")
        published_meeting()
        assert '<a href="https://example.org/pv">' in text_of("index.html")
        assert "example.org" not in str(pv.verify("out").not_checked)
    assert "can be had from https://example.org/pv" in pv.verify("out").not_checked[-1]
