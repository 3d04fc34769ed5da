"""`publish`, and `verify` on what it writes."""

import json
import os
import random
from pathlib import Path

import pytest

import plurality_veto_cli as pv
from plurality_veto_cli.publish.doubts import PUBLIC_WORDING
from tests.support import reference
from tests.support.browser import needs_chromium
from tests.support.command import ROOT, SAMPLES, count, refused, run, write
from tests.support.elections import RULES, any_ties, elections
from tests.support.folders import AT_ONCE, everything, published, published_meeting
from tests.support.page_layout import measured
from tests.support.real import REAL, needs_real
from tests.support.sizes import tries
from tests.support.systems import SYSTEMS, as_csv


@pytest.mark.parametrize("rule", RULES)
def test_each_outcome_is_that_of_tabulate_on_the_originals(rule):
    for election, rng in elections(73, 24, least=3):
        flags = ["--rule", rule, *RULES[rule], *any_ties(rng, election)[0]]
        if rule == "k-round":
            flags += ["--order", "random"]
        elif rule not in ("simultaneous", "chain", "random-dictatorship"):
            flags += reference.any_order(rng, election.counted)[0] or ["--order", "file"]
        if "random" in flags and rng.random() < 0.5:
            flags.append("--sort-ballots")
        if rule in ("plurality-veto", "serial", "simultaneous"):
            flags += ["--places", rng.randint(1, 3)]
        file = election.file(counts=[rng.randint(1, 3) for _ in election.ballots])
        (line,), original = published(file, *flags)["contests"], count(file, *flags)
        result = json.loads(Path("out", line["folder"], "result.json").read_text("utf-8"))
        assert (line["winners"], line["ballots"]) == (original["winners"], original["ballots"])
        for key in ("winners", "matching", "guarantee", "elected", "later_counts"):
            assert result.get(key) == original.get(key)
        assert pv.verify("out") and pv.verify("out", file)


def test_nothing_in_the_folder_names_a_voter():
    rng, marker = random.Random(74), "8675309"
    for _ in range(tries(30)):
        about = {
            "voter": lambda n: f"id{marker}x{n % 7}",
            "Email": lambda n: f"m{marker}{n % 9}@example.org",
            "Timestamp": lambda n: f"2026-03-09 09:{n:02}:07.{marker}",
            "Comments": lambda n: f"said {marker} {n}",
            "Status": lambda n: "spoiled" if n == 3 else f"ok{marker}",
            "Shares held": lambda n: f"{marker}{n}",
        }
        columns = ["voter", *rng.sample(list(about)[1:], rng.randint(0, 5))]
        rows = [[*columns, "Rank 1", "Rank 2"]]
        rows += [[*(about[c](n) for c in columns), *rng.sample("ABC", 2)] for n in range(12)]
        flags = rng.choice([AT_ONCE, ["--order", "file"], ["--order", "random", "--sort-ballots"]])
        flags = [*flags, *rng.choice([[], ["--duplicates", "last"], ["--by", "voter"]])]
        if rng.random() < 0.5:
            flags += ["--roll", write("roll.txt", "".join(row[0] + "\n" for row in rows[:6]))]
        Path(f"folder{marker}").mkdir(exist_ok=True)
        published(write(f"folder{marker}/v.csv", as_csv(rows)), *flags)
        assert [name for name, data in everything().items() if marker.encode() in data] == []


def test_every_kind_of_doubt_has_words_that_are_safe_to_publish():
    table = (ROOT / "docs/reference/input-and-output.md").read_text("utf-8")
    assert all(f"`{kind}`" in table for kind in PUBLIC_WORDING)
    (line,) = published(SAMPLES / "club.csv", *AT_ONCE)["contests"]
    assert line["doubts"] == [PUBLIC_WORDING["duplicates"]]
    assert all(line["doubts"][0] in Path(p).read_text("utf-8") for p in Path().rglob("index.html"))


def test_the_order_of_arrival_is_hidden_or_warned_of():
    rows = (SAMPLES / "order-matters.csv").read_text().splitlines(keepends=True)
    files = [write("a.csv", "".join(rows)), write("b.csv", "".join(rows[:1] + rows[:0:-1]))]
    seen = [published(f, *AT_ONCE) and everything()["out/1-election/ballots.csv"] for f in files]
    assert seen[0] == seen[1]
    assert "keep their order" in run("publish", "a.csv", "--order", "file", "-o", "kept").stderr
    message = refused("publish", "a.csv", "-o", "new")
    assert "--rule simultaneous" in message and "--order random" in message


@pytest.mark.parametrize("system", SYSTEMS)
def test_every_system_publishes_all_its_contests(system):
    files = SYSTEMS[system]()
    assert len(published(*files, *AT_ONCE)["contests"]) == 2
    assert pv.verify("out", *files)


def test_it_is_written_whole_or_not_at_all():
    published_meeting()
    before = everything(".")
    assert "is there already" in refused("publish", "responses.csv", *AT_ONCE, "-o", "out")
    rules = "contests:\n  - {contest: Chair, withdraw: Oak}\n  - Board\n  - Treasurer\n"
    failing = ["responses.csv", *AT_ONCE, "--election", "-", "-o", "new"]
    errors = [
        line for line in refused("publish", *failing, stdin=rules).splitlines() if "Error" in line
    ]
    assert [line.split(":")[1] for line in errors] == [" Chair", " Treasurer"]
    assert everything(".") == before and len(os.listdir()) == 4


def test_a_contest_with_no_ballots_is_an_error_only_if_it_is_named():
    file = write("v.csv", "A 1st Choice,A 2nd Choice,B 1st Choice,B 2nd Choice\nx,y,undervote,\n")
    counted, empty = published(file, *AT_ONCE)["contests"]
    assert (counted["winners"], empty["folder"], empty["winners"]) == (["x"], None, [])
    assert pv.verify("out", file)
    rules = ["--election", write("e.yaml", "contests: [A, B]\n")]
    assert "Error: B: " in refused("publish", file, *AT_ONCE, *rules, "-o", "new")


NAMED = ["../x", "CON", "Chair", "chair.", "<b>é</b>", "山田"]


def awkward():
    header = [f"{contest} [{name}]" for contest in NAMED for name in ("<b>Ash</b>", "W" * 60)]
    return published(write("v.csv", as_csv([header, [1, 2] * len(NAMED)])), *AT_ONCE)


def test_a_contests_name_never_decides_where_a_file_is_written():
    folders = [line["folder"] for line in awkward()["contests"]]
    assert folders == ["1-x", "2-con", "3-chair", "4-chair", "5-b-e-b", "6-contest"]
    assert sorted(os.listdir()) == ["out", "v.csv"]
    assert pv.verify("out", "v.csv")


@needs_chromium
def test_the_pages_keep_names_as_text_and_fit_a_phone():
    awkward()
    pages = [path.read_text("utf-8") for path in Path("out").rglob("index.html")]
    assert [layout["bold"] for layout in measured(pages)] == [0] * 7


def test_one_seed_serves_every_contest_that_needs_one():
    rules = "order: random\ncontests:\n  - Chair\n  - Board\n"
    rules += "  - {contest: Vice Chair, rule: simultaneous, order: }\n"
    published(
        SAMPLES / "meeting/responses.csv", "--election", write("e.yaml", rules), "--seed", "7"
    )
    assert 'the seed "7" was drawn in public' in pv.verify("out").not_checked[-1]
    assert pv.verify("out", seed="7") and not pv.verify("out", seed="8")


def test_publishing_only_one_of_the_announced_contests_is_warned_of():
    published_meeting()
    flags = ["responses.csv", "--election", "e.yaml", "--contest", "Board", "-o", "board"]
    assert "announces other contests too" in run("publish", *flags).stderr


def test_a_contest_whose_candidates_withdrew_says_so():
    file = write("v.csv", "A 1st Choice,A 2nd Choice,B 1st Choice,B 2nd Choice\ny,x,x,\n")
    assert (
        "In B, x withdrew" in run("publish", file, *AT_ONCE, "--withdraw", "x", "-o", "out").stdout
    )


def test_a_flag_that_was_not_announced_is_warned_of():
    flags = [SAMPLES / "club.csv", "--election", write("e.yaml", "rule: simultaneous\n")]
    assert (
        "does not announce --withdraw"
        in run("publish", *flags, "--withdraw", "Ash", "-o", "out").stderr
    )
    assert "--withdraw Ash" in pv.verify("out").problem


@pytest.mark.parametrize(("columns", "changes_ballots"), [("1,2", False), ("2,1", True)])
def test_an_unannounced_reading_flag_is_warned_of_only_if_it_changes_ballots(
    columns, changes_ballots
):
    file = write("v.csv", "Rank 1,Rank 2\nAsh,Birch\nAsh,Birch\nBirch,Ash\n")
    flags = ["--election", write("e.yaml", "rule: simultaneous\n"), "--columns", columns]
    warnings = run("publish", file, *flags, "-o", "out").stderr
    assert ("does not announce --columns" in warnings) == changes_ballots
    assert pv.verify("out", file).verified != changes_ballots


@needs_real
def test_alaskas_52_contests_are_published_and_verify():
    export = REAL / "dominion/alaska-2024-partial"
    contests = published(export, *AT_ONCE)["contests"]
    assert len(contests) == 52
    assert contests[1]["winners"] == ["Begich, Nick"] and contests[1]["ballots"]["counted"] == 116
    assert pv.verify("out") and pv.verify("out", export)
