"""What users stored with a release opens whole in every later one."""

import json

import pytest

from plurality_veto_cli.publish.editions import EDITION
from tests.support.command import ROOT, answer, attempt, count, run, understood, write

STORED = ROOT / "tests/stored/format-1"
PLANNED = ROOT / "tests/stored/format-1-with-plans"
CONTESTS = ROOT / "tests/stored/format-1-with-contests"
AUDITS = ROOT / "tests/stored/format-1-audits"
BALLOTS = STORED / "spoiled.csv"


def stored(name):
    return json.loads((STORED / name).read_text("utf-8"))


@pytest.mark.parametrize("result", sorted(STORED.parent.glob("*/*.json")), ids=lambda p: p.stem)
def test_results_verify(result):
    ballots = result.parent / json.loads(result.read_text("utf-8"))["inputs"][0]["name"]
    assert run("verify", result, ballots).stdout.startswith("Verified")


def test_an_election_file_and_an_audit_give_the_same_answers():
    files = [PLANNED / "lots.json", PLANNED / "town.csv", "--election", PLANNED / "rules.yaml"]
    assert answer("verify", *files, "--seed", "4711")["doubts"] == []
    flags = ["--seed", "90210", "--paper", "200", "--readings", PLANNED / "list-1.csv"]
    audit = answer("audit", *files, *flags)
    assert (audit["outcome"], audit["margin"], audit["examined"]) == ("confirmed", 33, 18)


def test_a_published_folder_verifies_alone_and_against_its_originals():
    originals = [CONTESTS / "responses.csv", "--election", CONTESTS / "meeting.yaml"]
    for more in ([], originals):
        found = answer("verify", CONTESTS / "published", *more)
        assert found["verified"]
        elected = [contest["elected"] for contest in found["contests"]]
        assert elected == [["Birch"], [], ["Hazel", "Oak", "Elm"]]


def test_an_audit_with_a_manifest_gives_the_same_answer():
    files = [CONTESTS / "town.json", CONTESTS / "town.csv", "--election", CONTESTS / "rules.yaml"]
    flags = ["--seed", "90210", "--manifest", CONTESTS / "manifest.csv"]
    flags += ["--readings", CONTESTS / "list-1.csv", "--readings", CONTESTS / "list-2.csv"]
    audit = answer("audit", *files, *flags)
    assert (audit["outcome"], audit["method"], audit["examined"]) == (
        "confirmed",
        "overstatement",
        21,
    )


def with_only_the_keys_of(stored, today):
    if isinstance(stored, dict):
        return {key: with_only_the_keys_of(stored[key], today[key]) for key in stored}
    if isinstance(stored, list) and len(stored) == len(today):
        return list(map(with_only_the_keys_of, stored, today))
    return today


@pytest.mark.parametrize("line", (AUDITS / "commands.txt").read_text().splitlines())
def test_an_audit_gives_the_same_json_apart_from_added_keys(line, monkeypatch):
    name, *arguments = line.split()
    monkeypatch.chdir(AUDITS.parent)
    then = json.loads((AUDITS / "answers" / f"{name}.json").read_text("utf-8"))
    now = json.loads(attempt("audit", *arguments, "--format", "json").stdout)
    assert now.pop("risk") == pytest.approx(then.pop("risk"), rel=1e-12)
    assert with_only_the_keys_of(then, now) == then


def test_an_order_file_gives_the_same_count():
    result = count(BALLOTS, "--order-file", STORED / "order.csv")
    assert result["matching"] == stored("plurality-veto.json")["matching"]


def test_converted_ballots_are_the_same_ballots():
    for ending in ("csv", "blt", "yaml"):
        assert understood(STORED / f"converted.{ending}") == understood(BALLOTS)
    assert sorted(understood(STORED / "converted.soi")) == sorted(filter(None, understood(BALLOTS)))
    assert understood(PLANNED / "quotes.blt") == ['"Red" Oak>Ash', "Ash"]


def test_an_unfinished_journal_resumes():
    lines = (STORED / "vote.jsonl").read_bytes().splitlines(keepends=True)
    flags = ["--candidates", "Ash,Birch,Oak", "--voters", "X,Y,Z"]
    flags += ["--journal", write("vote.jsonl", b"".join(lines[:-2]))]
    assert answer("live", *flags, stdin="Ash\nAsh\n")["matching"] == stored("live.json")["matching"]


def test_a_folder_with_a_replaced_write_in_and_a_misspelt_choice_verifies():
    folder = ROOT / "tests/stored/format-1-with-write-ins"
    found = answer("verify", folder / "published", folder / "responses.csv")
    assert [contest["elected"] for contest in found["contests"]] == [["Ash"], ["Dale"]]
    assert "only a replaced response named" in found["notes"][0]


def test_a_folder_with_weights_and_lots_verifies():
    folder = ROOT / "tests/stored/format-1-with-weights"
    found = answer("verify", folder / "published", folder / "responses.csv", "--seed", "4711")
    assert (found["contests"][0]["drawn"], found["doubts"]) == (["Birch", "Ash"], [])


def test_a_folder_without_its_unopposed_office_verifies_and_is_told_so():
    folder = ROOT / "tests/stored/format-1-with-tables"
    found = answer("verify", folder / "published", folder / "offices.csv")
    assert found["verified"]
    assert '"Treasurer", which this folder has not' in " ".join(found["doubts"])


@pytest.mark.parametrize("edition", [2, 3])
def test_a_folder_of_each_later_edition_verifies(edition):
    folder = ROOT / f"tests/stored/format-1-edition-{edition}/published"
    for more in ([], [CONTESTS / "responses.csv"]):
        found = answer("verify", folder, *more)
        elected = [contest["elected"] for contest in found["contests"]]
        assert elected == [["Birch"], [], ["Hazel", "Oak", "Elm"]]
        assert ("every byte" in found["checks"][-1]) == (edition == EDITION)
