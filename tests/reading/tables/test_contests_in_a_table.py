"""Finding a table's contests, and telling an unopposed office from a candidate."""

import json

from plurality_veto_cli.reading.tables.detect import search
from tests.support.command import CASES, answer, count, doubts, run, understood, write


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


def test_an_unopposed_office_stands_in_a_row_of_questions():
    file = write("v.csv", ",Chair,Chair,Clerk\nVoter,Ash,Oak,Elm\nk,1,2,1\nl,2,1,1\n")
    assert understood(file, "--contest", "Chair") == ["Ash>Oak", "Oak>Ash"]
    assert understood(file, "--contest", "Clerk") == ["Elm", "Elm"]


def test_parties_over_the_candidates_of_one_ranking_are_no_contests():
    file = write("v.csv", ",Red,Red,Blue,Blue\nVoter,Ash,Oak,Elm,Fir\nk,1,3,2,4\nl,3,,1,2\n")
    assert (understood(file), doubts(file)) == (["Ash>Elm>Oak>Fir", "Elm>Fir>Ash"], [])


def test_a_table_is_searched_once_for_all_its_contests(monkeypatch):
    searches, find = [], search.find_contests
    monkeypatch.setattr(search, "find_contests", lambda *given: searches.append(1) or find(*given))
    titles = [f"Office {n} [{name}]" for n in range(10) for name in ("Ash", "Oak")]
    file = write("v.csv", ",".join(titles) + "\n" + ",".join("12" * 10) + "\n")
    assert len(json.loads(run("inspect", file, "--format", "json").stdout)["contests"]) == 10
    assert len(searches) == 1
