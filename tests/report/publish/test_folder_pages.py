"""What a folder's pages tell a voter, and a candidate who lost."""

import html
import json
import random
import re
from pathlib import Path

import pytest

import plurality_veto_cli as pv
from tests.support.browser import Chromium, needs_chromium
from tests.support.command import said, write
from tests.support.elections import elections
from tests.support.folders import ANNOUNCED, AT_ONCE, published, published_meeting, text_of
from tests.support.forms import random_forms
from tests.support.page_layout import measured
from tests.support.real import EXPORTS, MINNEAPOLIS, needs_exports, needs_real
from tests.support.sizes import tries


def pages():
    return [path.read_text("utf-8") for path in sorted(Path("out").rglob("index.html"))]


def only_contest():
    (path,) = Path("out").glob("*/index.html")
    return path.read_text("utf-8")


def words(page):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", page.partition("<body>")[2])).split())


def tables(page, first_title):
    """The rows of each table that has this first title, its titles among them."""
    found = []
    for table in re.findall("(?s)<table.*?</table>", page):
        rows = [re.findall("<t[hd][^>]*>(.*?)</t[hd]>", row) for row in table.split("<tr>")[1:]]
        if rows[0][0] == first_title and rows[0][1] in ("Outcome", "start"):
            found.append([list(map(html.unescape, row)) for row in rows])
    return found


def ballots_file(*rankings):
    return write("v.yaml", json.dumps({"ballots": [" > ".join(text.split()) for text in rankings]}))


def test_each_candidate_finds_when_she_went_out_and_who_ranked_her_last():
    for election, _ in elections(265, 25, least=2):
        published(election.file(), "--order", "file")
        result = json.loads(next(Path("out").glob("*/result.json")).read_bytes())
        out_in = {entry["candidate"]: entry["round"] for entry in result["eliminations"]}
        ((_, *rows),) = tables(only_contest(), "Candidate")
        assert [out_in[row[0]] for row in rows] == sorted(out_in.values(), reverse=True)
        last = []
        for number in election.counted:
            places = {name: election.place(number, name) for name in election.names}
            last.append([name for name in places if places[name] == max(places.values())])
        for name, outcome, _, alone, with_others in rows:
            when = f"out at round {out_in[name]}" if out_in[name] else "out at the start"
            assert outcome == ("wins" if name in result["winners"] else when)
            assert int(alone) == last.count([name])
            assert int(with_others) == sum(name in tied for tied in last) - int(alone)


def test_every_count_has_its_chart_and_its_order_of_going_out():
    published_meeting()
    page = text_of("3-board/index.html")
    assert page.count('<figure class="scores">') == 2
    assert tables(page, "Candidate")[1][1:3] == [
        ["Elm", "wins", "9 (+9)", "0", "1"],
        ["Fir", "out at 55.6%", "5 (+3)", "0", "1"],
    ]
    assert "First choices for them pass on to each ballot's next choice" in words(page)
    assert words(page).count("(1 duplicate, 1 not on the roll)") == 2 and "blank" not in page


@needs_exports
def test_all_seven_of_kubernetess_losers_learn_of_the_last_seat():
    (line,) = published(EXPORTS / "kubernetes-2023.csv", *AT_ONCE, "--places", "4")["contests"]
    counts = tables(only_contest(), "Candidate")
    assert len(counts) == only_contest().count('<figure class="scores">') == 4
    losers = [row for row in counts[-1][1:] if row[0] not in line["elected"]]
    assert len(losers) == 7 and all(row[1].startswith("out at") for row in losers)


def test_nobody_who_is_elected_is_said_not_to_have_won():
    file = ballots_file(*["Ash Birch Cedar"] * 3, *["Cedar Birch Ash"] * 2, *["Dale Birch Ash"] * 2)
    assert "Birch beats every other" in said("tabulate", file) and "did not win" in said(
        "tabulate", file
    )
    flags = [file, "--order", "file", "--places", "2"]
    assert published(*flags)["contests"][0]["elected"] == ["Ash", "Birch"]
    for text in (words(only_contest()), said("tabulate", *flags)):
        assert "did not win" not in text and "and wins count 2." in text


def test_no_page_gives_command_line_advice():
    advice = r"--[a-z]|plurality-veto [a-z]+ |\bcommand\b|python "
    for _ in random_forms(random.Random(266), tries(30)):
        assert [found for page in pages() for found in re.findall(advice, words(page))] == []
    file = write("v.blt", '2 2\n60 1 2 0\n50 2 1 0\n0\n"Write-in"\n"Ash"\n"T"\n')
    for flags in (AT_ONCE, ["--order", "file"], ["--rule", "random-dictatorship"]):
        published(file, *flags)
        assert not re.search(advice, " ".join(map(words, pages())))
    assert not re.search(advice, words(text_of("check.html").partition("<script>")[0]))


@pytest.mark.parametrize(
    ("flags", "says"),
    [
        ("--order file", "Birch (the voter order decided a seat: see below)"),
        ("--order file", "Only the order of the file parted Birch from Ash"),
        ("--rule simultaneous --dead-heat lot --seed 4151623", 'Lots from the seed "4151623"'),
        ("--rule simultaneous --dead-heat lot --seed 4151623", "a tie that was settled by lot"),
        ("--rule random-dictatorship --seed 1", ", drawn by lot"),
        ("--rule random-dictatorship", "the lottery is still to be drawn"),
        ("--rule simultaneous", "Withdrawn Cedar"),
    ],
)
def test_the_front_page_says_what_else_decided_a_seat_and_who_withdrew(flags, says):
    published(
        ballots_file("Birch Ash Cedar", "Ash Birch Cedar"), *flags.split(), "--withdraw", "Cedar"
    )
    assert says in words(text_of("index.html"))


def test_the_front_page_names_the_contests_that_the_checker_cannot_check():
    published_meeting(announced=ANNOUNCED.replace("- Chair", "- {contest: Chair, rule: chain}"))
    assert "It cannot check Chair." in words(text_of("index.html"))


def test_each_page_has_the_statement_and_its_links_at_the_top_and_folds_its_hashes():
    published_meeting("--statement", "Final <result>,\n14 November")
    for page in pages():
        assert words(page).startswith("Final <result>, 14 November")
        on_screen = re.sub('(?s)<details>.*?</details>|<div class="only-print">.*', "", page)
        assert re.search("[0-9a-f]{64}", page) and not re.search("[0-9a-f]{64}", on_screen)
    top = text_of("1-chair/index.html").partition("<h1>")[0]
    assert re.findall('href="(.*?)"', top) == ["../index.html", "../check.html"]
    assert "Final <result>, 14 November" in pv.verify("out").not_checked[-1]


def lines_of(page):
    return re.findall(r'<polyline class="line k[1-9][^"]*" points="([^"]*)"', page)


def test_the_winner_has_no_cross_and_equal_lines_are_both_seen():
    published(ballots_file(*["A B C"] * 4, "B C A", "C B A"), "--order", "file")
    assert sorted(re.findall(r"<title>(\w) goes out", only_contest())) == ["B", "C"]
    published(ballots_file("A B C", "B C A", "C A B"), *AT_ONCE)
    assert len(set(lines_of(only_contest()))) == 3 and "goes out</title>" not in only_contest()


@pytest.mark.parametrize("flags", [AT_ONCE, ["--order", "file"]])
def test_long_names_stay_distinct(flags):
    names = [f"Raise_the_yearly_dues_by_{share}_per_cent" for share in (10, 20, 30)]
    published(ballots_file(*(" ".join(names[n:] + names[:n]) for n in (0, 0, 1, 2))), *flags)
    for figure in re.findall("(?s)<figure.*?</figure>", only_contest()):
        labels = set(re.findall(r"(\(\d\)) Raise[^<]*…</text>", figure))
        assert labels == {"(1)", "(2)", "(3)"}
    assert all(re.search(rf"\(\d\) {name}", only_contest()) for name in names)


@needs_real
def test_minneapoliss_table_covers_the_stretch_that_decides():
    published(MINNEAPOLIS, *AT_ONCE)
    ((titles, winner, runner_up, *_),) = tables(only_contest(), "Points at")
    assert titles[1:] == ["start", "42.3%", "53.3%", "70.0%", "80.6%"]
    assert (winner[-1], runner_up[-1]) == ("15,385", "out")


@needs_chromium
def test_the_pages_fit_a_phone():
    every = []
    for _ in random_forms(random.Random(267), 12):
        every += pages()
    assert [layout["bold"] for layout in measured(every)] == [0] * len(every)


@needs_chromium
def test_the_pages_follow_the_readers_scheme_and_print_as_a_certificate(tmp_path):
    published_meeting()
    browser = Chromium(tmp_path / "profile")

    def seen(name, medium, scheme):
        features = [{"name": "prefers-color-scheme", "value": scheme}]
        browser.send("Emulation.setEmulatedMedia", media=medium, features=features)
        browser.open(Path("out", name).resolve().as_uri())
        paper = browser.evaluate("getComputedStyle(document.body).backgroundColor")
        return paper == "rgb(255, 255, 255)", browser.evaluate("document.body.innerText")

    try:
        for name in ("index.html", "1-chair/index.html", "check.html"):
            ways = [("screen", "light"), ("screen", "dark"), ("print", "dark")]
            assert [seen(name, *way)[0] for way in ways] == [True, False, True]
        screen, paper = (seen("index.html", medium, "light")[1] for medium in ("screen", "print"))
    finally:
        browser.close()
    assert paper.count("Signature") == 2 and "Hazel, Oak and Elm" in paper
    assert "Signature" not in screen and "checker" not in paper
