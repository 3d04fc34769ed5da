"""`--roll`: only the rows of those who are on the roll are counted."""

import json
from pathlib import Path

import pytest

import plurality_veto_cli as pv
from tests.support.command import answer, attempt, count, refused, run, said, understood, write
from tests.support.exports import workbook

FORM = (
    "ID,Completion time,Email,Rank 1,Rank 2\n"
    "1,2026-03-09 09:00,Ana@example.org,Ash,Birch\n"
    "2,2026-03-09 09:01,zed@example.org,Zed's friend,Ash\n"
    "3,2026-03-09 09:02,ben@example.org,Birch,Ash\n"
    "4,2026-03-09 09:03,zed@example.org,Ash,Birch\n"
    "5,2026-03-09 09:04,ana@example.org,Birch,\n"
)
MEMBERS = [
    ("2", "Ana", "ana@example.org"),
    ("4", "Ben", "BEN@example.org"),
    ("7", "Cai", "c@x.org"),
]
FLAGS = ["v.csv", "--roll", "roll", "--duplicates", "last"]


@pytest.fixture(autouse=True)
def files():
    write("v.csv", FORM)
    write("roll", "".join(f"{address}\n" for _, _, address in MEMBERS))


@pytest.mark.parametrize(
    "save",
    [
        lambda: None,
        lambda: write("roll", "Email\r\n" + "".join(f"{m[2]} \r\n\r\n" for m in MEMBERS * 2)),
        lambda: write("roll", "Members in 2026\n" + "".join(f"{n} <{a}>\n" for _, n, a in MEMBERS)),
        lambda: write(
            "roll", "Our club\nId;Name;E-mail\n" + "".join(";".join(m) + "\n" for m in MEMBERS)
        ),
        lambda: write("roll", "".join("\t".join(m) + "\n" for m in MEMBERS).encode("utf-16")),
        lambda: write(
            "roll", Path(workbook(Roll=[["No", "Name", "Contact"], *MEMBERS])).read_bytes()
        ),
    ],
)
def test_strangers_are_set_aside_before_duplicates(save):
    save()
    assert understood(*FLAGS) == ["", "", "Birch>Ash", "", "Birch"]
    result = count(*FLAGS)
    assert result["ballots"]["set_aside"] == {"duplicate": 1, "not on the roll": 2}
    assert list(result["first_choices"]) == ["Ash", "Birch"]
    assert result["options"]["roll"]["size"] == 3
    assert "Turnout 2 of the 3 on the roll (66.7%)" in said("tabulate", *FLAGS)


def test_a_roll_may_list_ids():
    file = write("ids.csv", "voter,Rank 1\nK1,Ash\nk2,Birch\n008,Ash\n,Ash\n")
    write("roll", "Member ID,Name\nk1,Ana\nK2,Ben\n7,Cai\n")
    assert understood(file, "--roll", "roll") == ["Ash", "Birch", "", ""]
    assert understood(file, "--roll", "roll", "--id-column", "none") == ["Ash", "Birch", "", ""]
    assert pv.read(file, roll="roll").counted == 2


def test_only_inspect_says_whose_rows_were_set_aside():
    for command in (["inspect"], ["tabulate"], ["tabulate", "--show-voters", "--format", "html"]):
        assert "@" not in run(*command, *FLAGS).output.replace("@media", "")
    assert "v.csv line 3 not on the roll zed@example.org" in said(
        "inspect", *FLAGS, "--show-voters"
    )
    found = answer("inspect", *FLAGS, "--show-voters")["voters_set_aside"]
    assert [row["reason"] for row in found] == ["duplicate", "not on the roll", "not on the roll"]


def test_verify_needs_the_same_roll():
    write("r.json", json.dumps(count(*FLAGS)))
    verify = ["verify", "r.json", "v.csv"]
    assert "--roll FILE" in refused(*verify)
    assert "--roll ROLL struck" in run(*verify, "--roll", "roll").stdout
    assert attempt(*verify, "--roll", write("other", "ben@example.org\n")).exit_code == 1
    Path("rules").mkdir()
    announced = ["--election", write("rules/e.yaml", "roll: ../roll\nduplicates: last\n")]
    assert run(*verify, *announced).stdout.startswith("Verified")
    write("rules/e.yaml", "duplicates: last\n")
    assert "not the one that was announced" in attempt(*verify, *announced, "--roll", "roll").stderr


@pytest.mark.parametrize(
    ("votes", "roll", "words"),
    [
        ("Rank 1\nAsh\n", "ana@example.org\n", "--roll has nothing to go by"),
        (FORM, "x@example.org\n", "nobody on this roll has a row"),
        (FORM, "Email\n", "this roll has nobody on it"),
        (FORM, "Ana,North\nBen,South\n", "roll line 1: this roll has several columns"),
    ],
)
def test_a_roll_that_cannot_be_used_is_refused(votes, roll, words):
    assert words in refused("tabulate", write("v.csv", votes), "--roll", write("roll", roll))
