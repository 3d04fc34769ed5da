"""`verify DIR` on folders that were changed, by a forger who makes the hashes agree."""

import json
import os
import shutil
from pathlib import Path

import pytest

import plurality_veto_cli as pv
from plurality_veto_cli.publish.editions import EDITION
from tests.support.command import ROOT, SAMPLES, attempt, count, refused, run, write
from tests.support.folders import (
    ANNOUNCED,
    AT_ONCE,
    WITH_THE_ORIGINALS,
    edit,
    edit_the_summary,
    everything,
    make_the_hashes_agree,
    make_the_pages_agree,
    published,
    published_meeting,
    text_of,
)
from tests.support.forgeries import forgeries

WEIGHTED = """\
rule: serial
order: random
seed: "4711"
sort-ballots: true
dead-heat: lot
roll: roll.csv
roll-weight: Shares
withdraw: Dale
"""
# For each field that may change and still verify, what must then be under "Not checked".
ADMITTED = {
    ".edition": "What the pages say",
    ".statement": "The statement on its pages",
    ".inputs[0].name": "was called",
}
CAST = "That the original files hold the ballots that were cast."


def weighted():
    """One contest with every field that a summary can have, and another that has no ballots."""
    write("roll.csv", "Email,Shares\n" + "".join(f"m{n}@example.org,{n}\n" for n in range(1, 5)))
    lines = ["Email,A 1st Choice,A 2nd Choice,B 1st Choice,B 2nd Choice"]
    ballots = ["Ash,Birch", "Dale,Ash", "Birch,overvote", "Birch,Ash"]
    lines += [
        f"m{n}@example.org,{ranks},undervote," for n, ranks in zip("1235", ballots, strict=True)
    ]
    write("responses.csv", "\n".join(lines) + "\n")
    write("e.yaml", WEIGHTED.replace("withdraw: Dale\n", ""))
    return published(*WITH_THE_ORIGINALS, "--statement", "Final")


def chosen():
    weighted()
    write("e.yaml", WEIGHTED + "contest: A\n")
    return published(*WITH_THE_ORIGINALS)


def verdict(*more):
    done = attempt("verify", "out", *more, "--format", "json")
    return done.exit_code, json.loads(done.stdout or "{}")


def problem(*more):
    status, found = verdict(*more)
    assert status == 1, found
    return found["problem"]


def put_back(files):
    for name, data in files.items():
        write(name, data)


@pytest.mark.parametrize("publish", [published_meeting, weighted, chosen])
def test_a_change_to_any_field_of_the_summary_is_refused_or_said_to_be_unchecked(publish):
    summary, honest = publish(), everything()
    assert verdict(*WITH_THE_ORIGINALS)[0] == 0
    for path, forged in forgeries(summary):
        put_back(honest | {"out/summary.json": json.dumps(forged).encode()})
        if not path.startswith(".files"):
            make_the_pages_agree()
        status, found = verdict(*WITH_THE_ORIGINALS)
        if path == ".statement-":  # publish writes just this folder when it is given no statement
            assert status == 0
        elif status == 0:
            assert ADMITTED[path.rstrip("-")] in " ".join(found["not_checked"]), path
        else:
            assert status == (2 if path == ".format" else 1), path


@pytest.mark.parametrize("publish", [published_meeting, weighted])
def test_a_change_to_any_file_of_the_folder_is_refused_or_said_to_be_unchecked(publish):
    listed, honest = publish()["files"], everything()
    for name in listed:
        data = honest[f"out/{name}"]
        for forged in (
            data + b"\n",
            data.replace(b"1", b"2", 1),
            data[: len(data) // 2],
            b"",
            None,
        ):
            if forged == data:
                continue
            put_back(honest)
            os.remove(f"out/{name}") if forged is None else write(f"out/{name}", forged)
            if name.endswith("ballots.csv") and forged is not None:
                result = name.replace("ballots.csv", "result.json")
                make_the_hashes_agree()
                edit(result, listed[name], json.loads(text_of("summary.json"))["files"][name])
            make_the_hashes_agree()
            status, found = verdict(*WITH_THE_ORIGINALS)
            is_admitted = name == "election.yaml" and "not the same text" in str(
                found["not_checked"]
            )
            assert status == 1 or is_admitted, (name, forged)


def test_a_summary_that_is_only_laid_out_otherwise_is_the_same():
    published_meeting()
    write("out/summary.json", json.dumps(json.loads(text_of("summary.json")), sort_keys=True))
    make_the_pages_agree()
    assert pv.verify("out") and verdict(*WITH_THE_ORIGINALS)[1]["not_checked"] == [CAST]


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("index.html", "Birch", "Ash", "index.html is not what publish writes"),
        ("1-chair/index.html", "Birch", "Ash", "1-chair/index.html is not what publish writes"),
        ("check.py", "raise WrongResult", "print", "check.py is not what publish writes"),
        ("check.html", "throw new WrongResult", "alert", "check.html is not what publish writes"),
        ("summary.json", '"Birch"', '"Ash"', "Chair: summary.json, winners"),
        ("summary.json", '"counted": 14', '"counted": 15', "ballots.counted"),
        ("summary.json", '"1-chair",', '"../out",', "it does not list ../out/result.json"),
        ("summary.json", '"check.py"', '"../e.yaml"', "is no file of a folder"),
        ("summary.json", f'"edition": {EDITION}', '"edition": 0', "there is no edition 0"),
        ("summary.json", '"Vice Chair",\n      "folder"', '"CHAIR", "folder"', "comes twice"),
        ("election.yaml", "places: 3", "places: 2", "--places 2 was announced"),
        ("election.yaml", "last", "first", "--duplicates first was announced"),
        ("election.yaml", "roll: members.txt", "", "roll is not the one"),
        ("election.yaml", "  - Chair\n  - Vice Chair", "  - Vice Chair\n  - Chair", "in the order"),
        ("election.yaml", "  - Vice Chair\n", "", "not in the election file|not announced"),
        ("election.yaml", "  - {contest: Board, places: 3}\n", "", "not in the election file"),
        ("election.yaml", "title:", "encoding: cp1250\ntitle:", "--encoding is not the election"),
        ("election.yaml", "title:", "hide-inputs: true\ntitle:", "were to be hidden"),
        ("election.yaml", "title:", "statement: Final\ntitle:", 'not the announced "Final"'),
        ("1-chair/result.json", '["Birch"]', '["Ash"]', "Chair: winners"),
        ("1-chair/ballots.csv", "\n1,1,", "\n1,2,", "sha256"),
    ],
)
def test_these_forgeries_are_found_without_the_originals(name, old, new, words):
    published_meeting()
    edit(name, old, new)
    make_the_hashes_agree()
    assert any(part in problem() for part in words.split("|")), problem()


def test_a_file_that_is_changed_or_missing_is_named():
    published_meeting()
    edit("index.html", "\n", "\r\n")
    assert "index.html has been changed" in problem() and "with LF line ends" in problem()
    shutil.rmtree("out/1-chair")
    assert "1-chair/result.json is missing" in problem()


def in_every_contest(**fields):
    return lambda summary: [line.update(fields) for line in summary["contests"]]


def with_options(**options):
    return lambda summary: [line["options"].update(options) for line in summary["contests"]]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (in_every_contest(turnout=200), "200 cannot have voted, with 4 on the roll"),
        (in_every_contest(turnout=None), "turnout: no original"),
        (lambda s: s["contests"][0].pop("turnout_weight"), "turnout_weight"),
        (in_every_contest(turnout="all"), "not shaped like a summary"),
        (in_every_contest(turnout_weight={"voted": 11, "roll": 10}), "turnout_weight"),
        (in_every_contest(turnout_weight={"voted": "all", "roll": 10}), "turnout_weight"),
        (in_every_contest(turnout_weight={"voted": 1}), "turnout_weight"),
        (in_every_contest(marks_discarded=99), "marks_discarded"),
        (in_every_contest(seats_in_file=-1), "seats_in_file"),
        (in_every_contest(withdrawn=["Ash"]), "withdrawn"),
        (in_every_contest(doubts=["Ash cheated."]), "doubts"),
        (in_every_contest(folder=None), "no counted contest"),
        (lambda s: s["contests"][0]["ballots"]["set_aside"].update(lost=5), "set_aside"),
        (lambda s: s["contests"][0]["options"].pop("roll"), "names a column of the roll"),
        (in_every_contest(options={}), "turnout: no original"),
        (lambda s: s["contests"][1].update(elected=["Ash"]), "B: summary.json, elected"),
        (with_options(roll="members"), "options.roll"),
        (with_options(roll={"size": 0, "sha256": "0" * 64}), "options.roll"),
        (with_options(roll={"size": 4}), "options.roll"),
        (with_options(by="Email"), "options.by"),
        (with_options(peers=True), "options.peers"),
        (with_options(colour="red"), '"colour" is unknown'),
        (lambda s: s["inputs"][0].update(sha256="Vote for Ash"), "inputs"),
        (lambda s: s.update(contests_left_out=-1), "contests_left_out"),
        (lambda s: s.update(program_url="javascript:alert(1)"), "program_url"),
    ],
)
def test_what_cannot_be_built_without_the_originals_must_be_possible(change, words):
    weighted()
    edit_the_summary(change)
    make_the_pages_agree()
    assert words in problem()


def test_deleting_the_doubts_is_noticed():
    club = SAMPLES / "club.csv"
    assert published(club, *AT_ONCE)["contests"][0]["doubts"]
    edit_the_summary(in_every_contest(doubts=[]))
    assert "index.html is not what publish writes" in problem()
    make_the_pages_agree()
    assert "the doubts" in verdict()[1]["not_checked"][0]
    assert "summary.json, doubts" in problem(club)


def published_by_a_forger(announced):
    """Publish under other rules, and then take the election file out."""
    published_meeting(announced=announced)
    os.remove("out/election.yaml")
    make_the_hashes_agree()
    edit_the_summary(lambda summary: summary.update(contests_left_out=0))
    make_the_pages_agree()


@pytest.mark.parametrize(
    ("kept", "words"),
    [("[Chair, Vice Chair]", "does not have just those"), ("[Chair]", "contests_left_out")],
)
def test_removing_a_contest_is_noticed(kept, words):
    published_by_a_forger(f"rule: simultaneous\ncontests: {kept}\n")
    edit("summary.json", ', "contests_left_out": 0', "")
    assert "their contests" in verdict()[1]["not_checked"][0]
    assert words in problem("responses.csv")
    assert "was announced, and is not here" in problem("--election", write("real.yaml", ANNOUNCED))


def test_a_contest_that_was_left_out_on_purpose_is_no_secret():
    published(SAMPLES / "meeting/responses.csv", *AT_ONCE, "--contest", "Chair")
    assert "also hold 2 other contests" in text_of("index.html")
    doubts = pv.verify("out", SAMPLES / "meeting/responses.csv").doubts
    assert 'also have "Vice Chair" and "Board"' in doubts[0]
    rules = write("e.yaml", "rule: simultaneous\ncontest: Board\n")
    assert 'only "Board" was announced' in problem("--election", rules)


def test_a_name_that_the_files_at_hand_do_not_bear_out_is_not_checked():
    published(SAMPLES / "meeting/responses.csv", *AT_ONCE, "--contest", "Vice")
    rules = write("e.yaml", "rule: simultaneous\ncontest: Chair\n")
    assert '"Chair" is "Vice Chair"' in " ".join(pv.verify("out", election=rules).not_checked)
    assert "give other ballots" in problem(SAMPLES / "meeting/responses.csv", "--election", rules)
    published(SAMPLES / "paper.csv", *AT_ONCE, "--contest", "Treasurer")
    assert "The originals name none" in pv.verify("out", SAMPLES / "paper.csv").not_checked[0]


def test_swapping_winners_through_the_columns_is_noticed():
    header = "Chair [Ash],Chair [Birch],Clerk [Ash],Clerk [Birch]\n"
    swapped = header.replace("Chair", "X").replace("Clerk", "Chair").replace("X", "Clerk")
    write("v.csv", header + "1,2,2,1\n" * 3)
    inputs = published("v.csv", *AT_ONCE)["inputs"]
    published(write("swapped.csv", swapped + "1,2,2,1\n" * 3), *AT_ONCE)

    def swap(summary):
        summary["inputs"] = inputs
        for line, columns in zip(summary["contests"], (["1", "2"], ["3", "4"]), strict=True):
            line["options"]["columns"] = columns

    edit_the_summary(swap)
    make_the_pages_agree()
    assert "the contests differ in --columns" in problem()
    assert not pv.verify("out", "v.csv")


def test_columns_that_were_not_announced_are_noticed():
    write("v.csv", "Rank 1,Rank 2\nAsh,Birch\nAsh,Birch\nBirch,Ash\n")
    rules = ["--election", write("e.yaml", "rule: simultaneous\n")]
    published("v.csv", *rules, "--columns", "2,1")
    assert "the originals give other ballots" in problem("v.csv")
    published("v.csv", *rules, "--columns", "1,2")
    assert "with the summary's --columns" in pv.verify("out", "v.csv").not_checked[0]


def test_only_the_originals_show_that_the_ballots_were_changed():
    inputs, text = published_meeting()["inputs"], Path("responses.csv").read_text()
    lines = text.splitlines(keepends=True)
    lines[1] = ",".join(lines[1].split(",")[:2] + lines[4].split(",")[2:])
    published(write("forged.csv", "".join(lines)), "--election", "e.yaml")
    edit_the_summary(lambda summary: summary.update(inputs=inputs))
    make_the_pages_agree()
    assert pv.verify("out")
    assert "its ballots are not those of the originals" in problem("responses.csv")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("x,y,z,\n", "B: it is listed with no ballots, and the originals have some"),
        ("x,w,undervote,\n", 'ballots.csv has "x", and the originals have "w"'),
        (None, "the originals cannot be read as the summary says"),
    ],
)
def test_originals_that_hold_something_else_are_noticed(rows, words):
    header = "A 1st Choice,A 2nd Choice,B 1st Choice,B 2nd Choice\n"
    rules = ["--hide-inputs", *AT_ONCE, *([] if rows else ["--contest", "A"])]
    published(write("v.csv", header + "x,y,undervote,\n"), *rules)
    assert words in problem(write("other.csv", header + rows if rows else ""))


def test_a_result_may_not_clean_the_published_ballots_once_more():
    published_meeting()
    flags = ["out/1-chair/ballots.csv", *AT_ONCE, "--withdraw", "Birch"]
    write("out/1-chair/result.json", json.dumps(count(*flags)))
    assert "options.withdraw: no published result has this" in problem()


def test_a_live_vote_may_not_take_the_place_of_a_contest():
    published_meeting()
    stored = ROOT / "tests/stored/format-1"
    shutil.copy(stored / "vote.jsonl", "out/1-chair/ballots.csv")
    shutil.copy(stored / "live.json", "out/1-chair/result.json")
    assert "a live vote is never published" in problem()


def test_ballots_that_should_be_sorted_and_are_not_are_noticed():
    file = write("v.csv", "Rank 1,Rank 2\nBirch,Ash\nAsh,Birch\nBirch,Ash\n")
    published(file, "--order", "random", "--seed", "1")
    edit_the_summary(with_options(sort_ballots=True))
    assert "should be sorted" in problem()
    published(write("v.csv", "Rank 1,Rank 2\nAsh,Birch\nBirch,Ash\n"), "--order", "file")
    edit_the_summary(with_options(sort_ballots=True))
    assert "no fair order" in problem()


def test_a_roll_or_a_seed_that_the_folder_did_not_use_is_noticed():
    file = write("v.csv", "voter,Rank 1,Rank 2\nana,Ash,Birch\nben,Ash,Birch\n")
    published(file, *AT_ONCE)
    for originals in ([], [file]):
        assert "with no roll" in problem(*originals, "--roll", write("roll.txt", "ana\nben\n"))
        assert "with no seed" in problem(*originals, "--seed", "7")


def test_a_contest_with_no_ballots_gives_cover_to_no_seed():
    header = "A 1st Choice,A 2nd Choice,B 1st Choice,B 2nd Choice\n"
    file = write("v.csv", header + "Ash,Oak,undervote,\n" * 3)
    run("publish", file, "--order", "random", "--seed", "7", "-o", "seeded")
    counted, empty = published(file, *AT_ONCE)["contests"]
    assert empty["folder"] is None
    shutil.copytree(Path("seeded", counted["folder"]), "out/None")
    edit_the_summary(lambda summary: summary["files"].update({"None/result.json": ""}))
    pair = [f"out/{counted['folder']}/{name}" for name in ("result.json", "ballots.csv")]
    assert "--seed 7 was announced" in pv.verify(*pair, seed="7").problem


def test_the_roll_is_held_against_the_folder_without_the_originals():
    weighted()
    assert "roll.csv agrees" in " ".join(pv.verify("out", roll="roll.csv").checks)
    assert "is not the roll that was used" in problem("--roll", write("r.txt", "m1@example.org\n"))
    edit_the_summary(in_every_contest(turnout_weight={"voted": 6, "roll": 7}))
    make_the_pages_agree()
    assert pv.verify("out") and "the roll gives 10" in problem("--roll", "roll.csv")


def test_a_roll_that_is_planted_in_the_folder_is_named_and_never_used():
    published_meeting()
    os.rename("members.txt", "out/members.txt")
    assert "members.txt: no part of what publish wrote" in pv.verify("out").not_checked[-1]
    assert "is the real roll" in pv.verify("out", roll="out/members.txt").not_checked[-1]
    shutil.copy("responses.csv", "out")
    for more in (
        ["responses.csv"],
        ["out/responses.csv"],
        ["responses.csv", "--election", "out/election.yaml"],
    ):
        assert "Give it with --roll" in refused("verify", "out", *more)


def test_what_the_summary_does_not_list_is_named():
    published_meeting()
    shutil.copytree("out/1-chair", "out/4-treasurer")
    write("out/1-chair/winner.html", "Ash")
    write("out/csv.py", "")
    listed = " ".join(run("verify", "out").stdout.partition("Not checked")[2].split())
    assert "1-chair/winner.html, 4-treasurer/ and csv.py: no part" in listed
    edit_the_summary(lambda summary: summary["files"].update({"csv.py": ""}))
    make_the_hashes_agree()
    assert "it lists csv.py, which publish does not write" in problem()


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("Annual meeting", "Special meeting", "its title is not the announced"),
        ("title:", "audit: {risk-limit: 1%}\ntitle:", "does not have the announced audit"),
        ("rule: simultaneous", "rule: serial", "--rule serial was announced"),
        ("  - Vice Chair\n", "", "not announced"),
    ],
)
def test_the_observers_election_file_is_held_against_the_folder(old, new, words):
    published_meeting()
    assert words in problem("--election", write("real.yaml", ANNOUNCED.replace(old, new)))


def test_an_announced_order_file_is_checked_with_the_originals():
    file = write("v.csv", "voter,Rank 1,Rank 2\nana,Ash,Birch\nben,Birch,Ash\n")
    rules = ["--election", write("e.yaml", "order-file: order.csv\n")]
    write("order.csv", "voter\nben\nana\n")
    published(file, *rules)
    assert "announced order file" in " ".join(verdict(*rules)[1]["not_checked"])
    assert verdict(file, *rules)[1]["not_checked"] == [CAST]
    write("order.csv", "voter\nana\nben\n")
    assert "not the order file's" in problem(file, *rules)
    published(file, "--order", "file")
    assert "not the order file's" in problem(*rules)
