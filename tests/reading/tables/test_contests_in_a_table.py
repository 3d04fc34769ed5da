"""The quirks of the systems that export tables, and the contests that a form may hold."""

import json
from pathlib import Path
from zipfile import ZipFile

import pytest

from plurality_veto_cli.reading.tables import search
from tests.support.command import (
    CASES,
    advice,
    answer,
    check,
    count,
    doubts,
    refused,
    run,
    understood,
    verified,
    write,
)

NEXTCLOUD = "User ID,User display name,Timestamp,Chair (Ash),Chair (Oak),Clerk (Elm),Clerk (Fir)\n"


@pytest.mark.parametrize(
    ("cells", "chair", "clerk", "kinds"),
    [
        (",2,1,", "", "Fir>Elm", []),
        ("2,1,,", "Oak>Ash", "", []),
        (",,,", "", "", []),
        (",1,2,1", "Oak", "Fir>Elm", []),
        (",,1,2", "", "Elm>Fir", []),
        (",1,,", "Oak", "", ["status"]),
    ],
)
def test_nextclouds_answers_go_back_under_their_question(cells, chair, clerk, kinds):
    file = write("v.csv", f"{NEXTCLOUD}a,A,x,1,2,1,2\nb,B,x,{cells}\n")
    assert understood(file, "--contest", "Chair") == ["Ash>Oak", chair]
    assert understood(file, "--contest", "Clerk") == ["Elm>Fir", clerk]
    assert doubts(file, "--contest", "Chair") == kinds


@pytest.mark.parametrize(
    ("text", "ballots"),
    [
        ("Ash,Oak,Elm,#\n1,1,2,2\n2,,1,5\n", ["Ash=Oak>Elm"] * 2 + ["Elm>Ash"] * 5),
        ("0,1,2,#\n2,1,3,3\n1,2,,1\n", ["1>0>2"] * 3 + ["0>1"]),
        ("Ash,Oak,#\n" + "".join(f"1,2,{n}\n" for n in range(1, 10)), ["Ash>Oak"] * 9),
        ("#,Ash,Oak\n1,1,2\n2,2,1\n3,1,2\n", ["Ash>Oak", "Oak>Ash", "Ash>Oak"]),
    ],
)
def test_a_column_headed_with_a_number_sign(text, ballots):
    assert understood(write("v.csv", text)) == ballots


@pytest.mark.parametrize(
    "text",
    [
        "Ash,Oak,#\n1,2,2\n2,1,1\n",
        "#,Rank 1\n60,Ash\n25,Oak\n15,Ash\n",
        "Ash,Oak,#\n1,2,35\n2,1,146\n1,2,8\n",  # pref_voting would have merged two of these
    ],
)
def test_one_that_may_be_a_count_is_asked_about(text):
    offers = advice(refused("tabulate", write("v.csv", text)))
    assert [offer[0] for offer in offers] == ["--count-column"] * 2


def test_clear_ballots_folder_is_hashed_and_accounted_for():
    ZipFile(CASES / "clear-ballot/clear-ballot-set.cvr.zip").extractall("export")
    result, records = verified("export"), Path("export/Town.cvr.csv")
    write("export/late.csv", records.read_text())
    assert "late.csv is not read, but it holds cast vote records" in refused("tabulate", "export")
    Path("export/late.csv").replace("export/Town.parties.csv")
    assert "Town.parties.csv is not read, but it holds" in refused("tabulate", "export")
    Path("export/Town.parties.csv").unlink()
    write(records, records.read_text().replace("ED-01", "ED-02"))
    assert "sha256" in check(result, "export").stderr


def test_an_unopposed_office_is_published():
    file = CASES / "contests/unopposed-office.csv"
    summary = answer("publish", file, "--rule", "simultaneous", "-o", "out")
    assert {c["contest"]: c["winners"] for c in summary["contests"]} == {
        "Chair": ["Ash"],
        "Treasurer": ["Dale"],
    }
    run("verify", "out", file)


def test_a_candidate_with_a_party_in_brackets_is_no_office():
    file = write("v.csv", "Ash [Green],Oak,Elm\n1,2,3\n1,3,2\n")
    assert count(file)["winners"] == ["Ash [Green]"]


def test_a_candidate_whom_all_put_first_is_no_office():
    file = write("v.csv", "Ash - Red,Oak - Blue,Elm - Blue\n1,2,\n1,3,2\n")
    assert understood(file) == ["Ash - Red>Oak - Blue", "Ash - Red>Elm - Blue>Oak - Blue"]


def test_a_forms_line_for_write_ins_does_not_make_it_civs():
    rows = "1,2,1,3\n2,1,2,3\n2,3,1,2\n1,1,3,2\n"
    file = write("v.csv", "How was it?,Chair (Ash),Chair (Oak),Chair (Write-in)\n" + rows)
    assert "If that is no candidate, add --columns 2,3,4" in refused("tabulate", file)


def test_an_unopposed_office_stands_in_a_row_of_questions():
    file = write("v.csv", ",Chair,Chair,Clerk\nVoter,Ash,Oak,Elm\nk,1,2,1\nl,2,1,1\n")
    assert understood(file, "--contest", "Chair") == ["Ash>Oak", "Oak>Ash"]
    assert understood(file, "--contest", "Clerk") == ["Elm", "Elm"]


def test_parties_over_the_candidates_of_one_ranking_are_no_contests():
    file = write("v.csv", ",Red,Red,Blue,Blue\nVoter,Ash,Oak,Elm,Fir\nk,1,3,2,4\nl,3,,1,2\n")
    assert (understood(file), doubts(file)) == (["Ash>Elm>Oak>Fir", "Elm>Fir>Ash"], [])


def test_times_and_brackets_alone_do_not_make_a_table_nextclouds():
    leading = "Kim,kim@example.org,2026-03-09T10:01:00+01:00"
    header = "Name,Email,Submitted,Pie (hot),Pie (cold),Soup"
    file = write("v.csv", f"{header}\n{leading},3,2,1\n")
    assert understood(file) == ["Soup>Pie (cold)>Pie (hot)"]


def test_a_table_is_searched_once_for_all_its_contests(monkeypatch):
    searches, find = [], search.find_contests
    monkeypatch.setattr(search, "find_contests", lambda *given: searches.append(1) or find(*given))
    titles = [f"Office {n} [{name}]" for n in range(10) for name in ("Ash", "Oak")]
    file = write("v.csv", ",".join(titles) + "\n" + ",".join("12" * 10) + "\n")
    assert len(json.loads(run("inspect", file, "--format", "json").stdout)["contests"]) == 10
    assert len(searches) == 1
