"""Several contests: picking one, reading them together, and the election file."""

import json

import pytest

from plurality_veto_cli.reading.formats import dispatch
from tests.support.command import (
    CASES,
    SAMPLES,
    advice,
    answer,
    attempt,
    check,
    count,
    refused,
    run,
    understood,
    write,
)
from tests.support.systems import MAYOR, SYSTEMS

FORM = SAMPLES / "meeting/responses.csv"
RULES = """\
rule: simultaneous
duplicates: last
none-of-the-above: Re-open nominations
contests:
  - Chair
  - contest: Vice Chair
    rule: serial
    duplicates:
  - {contest: Board, places: 3}
"""


@pytest.mark.parametrize("system", SYSTEMS)
def test_one_pass_gives_what_each_contest_gives_alone(system, monkeypatch):
    files, passes, one_pass = SYSTEMS[system](), [], dispatch._one_pass
    monkeypatch.setattr(dispatch, "_one_pass", lambda *args: passes.append(one_pass(*args)))
    together = answer("inspect", *files)["contests"]
    assert (len(together), len(passes)) == (2, len(files))
    for found in together:
        assert found == {"contest": found["contest"]} | answer(
            "inspect", *files, "--contest", found["contest"]
        )


@pytest.mark.parametrize("system", [*SYSTEMS, "form"])
def test_the_draft_lists_every_contest_and_gives_the_same_count(system):
    files = [FORM] if system == "form" else SYSTEMS[system]()
    run("inspect", *files, "--format", "election", "-o", "e.yaml")
    for found in answer("inspect", *files)["contests"]:
        flags = [*files, "--contest", found["contest"]]
        drafted = count(*flags, "--election", "e.yaml", "--certificate", "r.json")
        assert drafted["matching"] == count(*flags)["matching"]
        assert run("verify", "r.json", *files, "--election", "e.yaml").stdout.startswith("Verified")


def test_a_fault_in_one_contest_does_not_hide_the_others():
    rows = "A [x],A [y],B [p],B [q]\n" + "1,2,2,1\n" * 3000 + "1,2,oops,1\n"
    done = attempt("inspect", write("v.csv", rows), "--format", "json")
    first, second = json.loads(done.stdout)["contests"]
    assert (done.exit_code, first["ballots"]["read"]) == (2, 3001)
    assert "v.csv line 3002" in second["error"] and done.stderr.startswith("Error: B: v.csv")


def test_a_whole_name_picks_its_contest():
    assert "Ash" in count(FORM, "--contest", "chair")["first_choices"]
    chair = write("a.csv", "Chair [Ash],Chair [Birch],Chair [RON]\n1,2,3\n")
    vice = write("b.csv", "Vice Chair [Dale],Vice Chair [RON]\n1,2\n")
    assert count(chair, vice, "--contest", "Chair")["ballots"]["read"] == 1
    assert [c["contest"] for c in answer("inspect", chair, vice)["contests"]] == [
        "Chair",
        "Vice Chair",
    ]
    both = write(
        "c.csv", "Chair [Ash],Chair [Birch],Vice Chair [Ash],Vice Chair [Birch]\n1,2,2,1\n"
    )
    late = write("d.csv", "Vice Chair [Ash],Vice Chair [Birch]\n2,1\n")
    assert count(both, late, "--contest", "Chair")["first_choices"] == {"Ash": 1, "Birch": 0}


def test_an_entrys_keys_stand_over_the_files():
    announced = [FORM, "--election", write("e.yaml", RULES)]
    chair, vice, board = (count(*announced, "--contest", c) for c in ("Chair", "vice", "board"))
    assert [r["rule"] for r in (chair, vice, board)] == ["simultaneous", "serial", "simultaneous"]
    assert [r["ballots"]["counted"] for r in (chair, vice, board)] == [15, 16, 15]
    assert len(board["elected"]) == 3
    assert 'Choose one with --contest TEXT: "Chair"' in refused("tabulate", *announced)
    assert "contradicts" in refused("tabulate", *announced, "--contest", "Board", "--places", "2")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--contest", "Board", "--places", "2"], "--places 3 was announced"),
        (
            ["--contest", "Chair", "--none-of-the-above", "Birch"],
            "'Re-open nominations' was announced",
        ),
        (["--contest", "Vice Chair"], "--rule serial was announced"),
    ],
)
def test_verify_holds_a_result_against_its_own_entry(flags, words):
    usual = ["--rule", "simultaneous", "--duplicates", "last", "--certificate", "r.json"]
    run("tabulate", FORM, *usual, *flags)
    done = attempt("verify", "r.json", FORM, "--election", write("e.yaml", RULES))
    assert done.exit_code == 1 and words in done.stderr


def test_none_of_the_above_holds_only_where_it_stands():
    rules = write("e.yaml", "none-of-the-above: RON\n")
    flags = [SAMPLES / "paper.csv", "--election", rules]
    assert 'has no "RON"' in run("tabulate", *flags, "--certificate", "r.json").stderr
    assert run("verify", "r.json", *flags).stdout.startswith("Verified: c1")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("contests: Chair\n", "line 1: contests is a list"),
        ("contests:\n  - places: 2\n", "line 2: each of the contests needs its name"),
        ("contests:\n  - Chair\n  - chair\n", 'line 3: the contest "chair" is listed twice'),
        ("contests:\n  - contest: Chair\n    seets: 2\n", 'line 3: "seets" is not a key'),
        ("contest: Chair\ncontests: [Board]\n", "give contest or contests"),
    ],
)
def test_a_bad_list_of_contests_is_refused(text, words):
    assert words in refused("inspect", FORM, "--election", write("e.yaml", text))


def test_each_contest_that_is_offered_can_be_counted():
    file = CASES / "contests/contest-loop.csv"
    assert '"Choice_1" or "Party Id"' in refused("tabulate", file)
    assert count(file, "--contest", "Choice_1")["first_choices"] == {
        "Ash": 2,
        "Birch": 1,
        "Cedar": 1,
    }
    assert answer("inspect", file, "--contest", "Party Id")["candidates"] == [
        "Blue",
        "Green",
        "Red",
    ]
    both = write("v.csv", file.read_text() + "8,Oak,Elm,Red,Blue\n")
    assert advice(refused("tabulate", both, "--contest", "7")) == []
    assert len(understood(both, "--contest", "7", "--columns", "2,3")) == 4


def test_one_of_several_files_may_lack_the_contest():
    other = write("w.csv", "Clerk Rank 1,Clerk Rank 2\nOak,Pine\n")
    mayor = write("v.csv", "Mayor Rank 1,Mayor Rank 2\nAsh,Birch\n")
    assert understood(other, mayor, *MAYOR) == ["Ash>Birch"]
    assert "w.csv has no such contest" in run("inspect", other, mayor, *MAYOR).stderr
    assert check(count(other, mayor, *MAYOR), other, mayor).exit_code == 0
    assert "with other candidates" in refused("tabulate", other, mayor)


def test_rows_of_several_contests_are_never_counted_together():
    file = write("v.csv", "Contest,Rank 1\n" + "Chair,A\n" * 9000 + "Clerk,B\n")
    assert '--contest TEXT: "Chair" or "Clerk"' in refused("tabulate", file)
