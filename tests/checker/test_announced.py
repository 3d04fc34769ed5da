"""The election file, and `verify --election --seed`."""

import json

import pytest

from tests.support.command import (
    PAPER,
    SAMPLES,
    answer,
    attempt,
    count,
    refused,
    run,
    said,
    understood,
    write,
)
from tests.support.real import EXPORTS, every_export, needs_exports
from tests.support.systems import SYSTEMS
from tests.support.texts import TEXTS

SPOILED = SAMPLES / "spoiled.csv"
RULES = "order: random\nties: lot\novervote: skip\nwithdraw: [Dale]\nalias: {Cedar: Elm}\n"
FLAGS = "--order random --ties lot --overvote skip --withdraw Dale --alias Cedar=Elm --seed 4711"


def held_against(rules, flags, *more, file=SPOILED):
    run("tabulate", file, *flags.split(), "--certificate", "r.json")
    return attempt("verify", "r.json", file, "--election", write("e.yaml", rules), *more)


def test_an_election_file_gives_the_same_result_as_its_flags():
    announced = count(SPOILED, "--election", write("e.yaml", RULES), "--seed", "4711")
    assert announced == count(SPOILED, *FLAGS.split())
    assert announced == count(SPOILED, "--election", "e.yaml", *FLAGS.split())
    done = held_against(RULES, FLAGS, "--seed", "4711")
    assert done.exit_code == 0
    assert "It was counted as the election file says." in done.stdout
    assert "Doubt" not in done.stdout


@pytest.mark.parametrize(
    "command", ["inspect", "winners", "compare", "distortion", "convert --to csv"]
)
def test_every_command_that_reads_ballots_takes_it(command):
    file = write("e.yaml", "rule: plurality-veto\norder: reverse\nalias: [Cedar=Elm]\n")
    assert "Elm" in run(*command.split(), SPOILED, "--election", file).stdout


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ("order: file\novervotes: skip\n", ["e.yaml line 2", '"overvotes"', "overvote"]),
        ("order: best\n", ["e.yaml line 1", "file, reverse or random"]),
        ("order: file\norder: reverse\n", ["e.yaml line 2", "twice"]),
        ("max-rank: three\n", ["e.yaml line 1", "whole number"]),
        ("peers: maybe\n", ["e.yaml line 1", "true or false"]),
        ("contest: [A, B]\n", ["e.yaml line 1", "text should be here"]),
        ("format: json\n", ["e.yaml line 1", '"format"']),
        ("- order\n", ["e.yaml line 1", "order: random"]),
    ],
)
def test_a_bad_file_is_refused_with_its_line(rules, words):
    message = refused("tabulate", PAPER, "--election", write("e.yaml", rules))
    assert all(word in message for word in words), message


@pytest.mark.parametrize(
    "flag", ["--order file", "--overvote stop", "--withdraw Ash", "--alias Cedar=Oak", "--seed 2"]
)
def test_a_flag_cannot_contradict_it(flag):
    file = write("e.yaml", RULES + "seed: 1\n")
    message = refused("tabulate", SPOILED, "--election", file, *flag.split())
    assert f"{flag} contradicts" in message.replace("'", "")


def test_its_values_are_text_as_typed():
    file = write("v.csv", "Rank 1,Rank 2\nNo,007\n007,No\nNo,007\n")
    rules = write("e.yaml", "candidates: [No, 007]\norder: random\nseed: 0010\n")
    result = count(file, "--election", rules)
    assert (result["options"]["seed"], result["winners"]) == ("0010", ["No"])


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (FLAGS.replace("4711", "4712"), "has --seed 4712, where --seed 4711 was announced"),
        (FLAGS.replace("4711", "4711\u200b"), "4711\\u200b"),
        (FLAGS.replace("--overvote skip", ""), "has --overvote stop, where --overvote skip was"),
        (FLAGS.replace("--withdraw Dale", ""), "has no --withdraw, where --withdraw Dale was"),
        (FLAGS.replace("--ties lot", ""), "has --ties share, where --ties lot was"),
        (FLAGS.replace("--order random", ""), "has --order file, where --order random was"),
        (FLAGS + " --unranked Ash", "has --unranked Ash, where no --unranked was"),
        (FLAGS + " --max-rank 2", "has --max-rank 2, where no --max-rank was"),
        (FLAGS + " --withdraw Birch", "--withdraw Birch"),
        (FLAGS + " --alias Ash=Birch", "--alias 'Ash=Birch'"),
        (FLAGS + " --rule serial", "has --rule serial, where --rule plurality-veto was"),
        (FLAGS + " --columns 3,2", "has --columns 3,2, where no --columns was"),
    ],
)
def test_another_seed_or_an_option_left_out_or_added_is_named(flags, words):
    done = held_against(RULES, flags, "--seed", "4711")
    assert done.exit_code == 1
    assert words in done.stderr


@pytest.mark.parametrize(
    ("rules", "flags", "other"),
    [
        ("rule: committee\nseats: 3", "--rule committee --seats 3", "--q 3"),
        ("rule: committee\nseats: 3\nq: 2", "--rule committee --q 2 --seats 3", "--seats 2"),
        ("rule: k-round\nrounds: 50%", "--rule k-round --rounds 2", "--rounds 1"),
        ("rule: k-round\nrounds: 2\nseed: 1", "--rule k-round --rounds 2 --seed 1", "--seed 2"),
        ("rule: chain", "--rule chain --start 1", "--start 2"),
        ("rule: chain\nstart: 3", "--rule chain --start 3", "--start 1"),
        ("rule: fractional", "--rule fractional", "--scores borda"),
        ("rule: fractional\nscores: borda", "--rule fractional --scores borda", "--scores c1=1"),
        (
            "rule: simultaneous\nscores: {C1: 1, c2: 0.5}",
            "--rule simultaneous --scores c1=1,c2=1/2",
            "--scores c1=1,c2=1",
        ),
        (
            "rule: fractional\nscores: uniform",
            "--rule fractional --scores uniform",
            "--scores borda",
        ),
        ("tie-order: C2,c1,c3,c4", "--tie-order c2,c1,c3,c4", "--tie-order c1,c2,c3,c4"),
        ("order: file", "", "--tie-order c1,c2,c3,c4"),
        ("order: file", "", "--order-file one"),
        ("order: file", "", "--candidates c1,c2,c3,c4,c5"),
        ("order-file: one", "--order-file one", "--order-file two"),
        ("order-file: one", "--order-file one", "--order-file three"),
        ("order: file", "--from csv --candidates c1,c2,c3,c4", "--repeat stop"),
    ],
)
def test_a_change_to_any_option_of_any_rule_is_not_as_announced(rules, flags, other):
    write("one", "2\n1\n3\n4\n")
    write("two", "1\n2\n4\n3\n")
    write("three", "ballot,vetoes\n2,c2\n1,\n3,\n4,\n")
    assert held_against(rules, flags, file=PAPER).exit_code == 0
    done = held_against(rules, f"{flags} {other}", file=PAPER)
    assert done.exit_code == 1
    assert "not counted as announced" in done.stderr


@pytest.mark.parametrize(
    ("rules", "flags", "words"),
    [
        ("order-file: one", "--order-file two", "The order is not the order file's."),
        ("rule: fractional", "--rule fractional --scores borda", "borda, where --scores plurality"),
        ("order: file", "--accept-reading", "has --accept-reading, where no --accept-reading"),
    ],
)
def test_each_difference_from_the_announcement_is_named(rules, flags, words):
    write("one", "2\n1\n3\n4\n")
    write("two", "1\n2\n4\n3\n")
    assert words in held_against(rules, flags, file=PAPER).stderr


def test_voters_may_be_announced_by_their_ids():
    file = write("v.csv", "id,Rank 1,Rank 2\nx,Ash,Birch\ny,Birch,Ash\nz,Ash,Birch\n")
    write("by-id", "voter\nz\nx\ny\n")
    for rules, right, wrong in (
        ("rule: chain\nstart: y", "--rule chain --start 2", "--rule chain --start 3"),
        ("order-file: by-id", "--order-file by-id", "--order reverse"),
    ):
        assert [held_against(rules, flags, file=file).exit_code for flags in (right, wrong)] == [
            0,
            1,
        ]


def test_a_breakdown_need_not_be_announced():
    assert held_against("order: file", "--by batch", file=SAMPLES / "town.csv").exit_code == 0


def test_a_seed_that_is_not_checked_is_a_doubt():
    done = held_against(RULES, FLAGS)
    assert done.exit_code == 0
    assert 'The seed "4711" is taken on trust.' in done.stdout


def test_a_seed_is_checked_with_no_election_file():
    run("tabulate", PAPER, "--order", "random", "--seed", "1", "--certificate", "r.json")
    assert 'Its seed is "1".' in said("verify", "r.json", PAPER, "--seed", "1")
    assert attempt("verify", "r.json", PAPER, "--seed", "1 ").exit_code == 1
    run("tabulate", PAPER, "--certificate", "r.json")
    assert "has no --seed" in attempt("verify", "r.json", PAPER, "--seed", "1").stderr


def test_a_lottery_must_be_drawn_by_the_announced_seed():
    result = count(PAPER, "--rule", "k-round", "--rounds", "1", "--order", "random", "--seed", "1")
    del result["options"]["draw"]
    write("r.json", json.dumps(result | {"winners": []}))
    assert attempt("verify", "r.json", PAPER).exit_code == 0
    assert "No winner was drawn" in attempt("verify", "r.json", PAPER, "--seed", "1").stderr


@pytest.mark.parametrize(
    ("rules", "status"),
    [
        ("candidates: [b, a]", 0),
        ("candidates: [A, C]", 1),
        ("order: reverse", 1),
        ("rule: chain", 1),
    ],
)
def test_a_live_vote_is_held_against_the_election_file(rules, status):
    live = ["live", "--candidates=A,B", "--voters=X,Y", "--journal=j", "--certificate=r.json"]
    run(*live, stdin="A\nB\nB\nA\n")
    assert attempt("verify", "r.json", "j", "--election", write("e", rules)).exit_code == status


def assert_spelt_out(files, flags):
    run("inspect", *files, *flags, "--format", "election", "-o", "e.yaml")
    assert understood(*files, "--election", "e.yaml") == understood(*files, *flags)
    for how in (["--election", "e.yaml"], flags):
        run("tabulate", *files, *how, "--format", "json", "-o", "r.json")
        assert answer("verify", "r.json", *files, "--election", "e.yaml")["verified"]


@pytest.mark.parametrize("name", [*TEXTS, *SYSTEMS])
def test_inspect_writes_a_file_that_reads_the_same_ballots(name):
    files = SYSTEMS[name]() if name in SYSTEMS else [write(name, TEXTS[name])]
    assert_spelt_out(files, ["--contest", "mayor"] * (name in SYSTEMS))


def test_inspect_spells_out_what_was_detected():
    text = run("inspect", write("v", TEXTS["counts.csv"]), "--format", "election").stdout
    for line in ("from: csv", "layout: rank-columns", 'candidates: ["Ash", "Birch", "Cedar"]'):
        assert line in text.splitlines()


@needs_exports
@every_export
def test_inspect_spells_out_what_was_detected_in_real_exports(entry):
    assert_spelt_out([EXPORTS / name for name in entry["files"]], entry["options"])


def test_a_flow_that_was_not_announced_is_noticed():
    run("tabulate", PAPER, "--rule", "random-dictatorship", "--flow", "c1", "--certificate", "r")
    plain = attempt("verify", "r", PAPER, "--election", write("e", "rule: random-dictatorship"))
    assert (plain.exit_code, "--flow c1" in plain.stderr) == (1, True)
    run("verify", "r", PAPER, "--election", write("e", "rule: random-dictatorship\nflow: C1"))
