"""The HTML report, as headless Chromium lays it out."""

import json
import re

import pytest

from tests.support.browser import needs_chromium
from tests.support.command import PAPER, SAMPLES, run, write
from tests.support.elections import RULES, elections
from tests.support.page_layout import measured
from tests.support.real import MINNEAPOLIS, needs_real


def page(*args):
    return run("tabulate", *args, "--format", "html").stdout


@needs_chromium
@pytest.mark.parametrize("file", [PAPER, SAMPLES / "ward.blt"], ids=["small", "large"])
def test_the_page_of_every_rule_fits_a_phone(file):
    counts = [[file, "--rule", rule, *flags] for rule, flags in RULES.items()]
    for count, layout in zip(counts, measured([page(*count) for count in counts]), strict=True):
        assert layout["headline"] == run("tabulate", *count).stdout.splitlines()[0]
        assert len(layout["figures"]) == {"random-dictatorship": 0, "committee": 1}.get(count[2], 2)


@needs_chromium
def test_markup_and_wide_names_stay_text_and_fit():
    names = ["<b>Ash</b>", "W" * 60, "山田" * 20]
    ballots = [{"ranking": names[n:] + names[:n], "voter": names[n]} for n in range(3)]
    pages = [page(write("v.yaml", json.dumps({"ballots": ballots * n}))) for n in (1, 30)]
    assert [layout["bold"] for layout in measured(pages)] == [0, 0]


@needs_real
@needs_chromium
def test_the_page_of_minneapolis_is_under_a_megabyte_and_fits_a_phone():
    text = page(MINNEAPOLIS)
    assert len(text.encode()) < 1_000_000
    assert measured([text])[0]["headline"] == "Winner: MARK ANDREW"


def test_the_page_is_whole_in_itself():
    text = page(PAPER, "--certificate", "chair.json")
    assert not re.search(r"<script|<link|src=|href=|url\(|@import", text)
    assert "a773d6df99c41180e7a5f1c1d2882893dd4cc38fd002259e5ab1df860cf119df" in text
    assert "plurality-veto verify chair.json paper.csv" in text
    assert (text.count('<path class="pair'), text.count('<path class="out')) == (4, 2)


@pytest.mark.parametrize("rule", RULES)
def test_any_election_gets_a_page_and_a_report(rule):
    for election, _ in elections(34, 15, voters=4, least=3):
        flags = [election.file(), "--rule", rule, *RULES[rule]]
        headline = run("tabulate", *flags, "--trace", "summary").stdout.splitlines()[0]
        assert f"<h1>{headline}</h1>" in page(*flags)
