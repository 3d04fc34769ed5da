"""`live`: a vote taken at a meeting, its journal, and resuming it."""

import json
from pathlib import Path

import pytest

from tests.support import reference
from tests.support.command import PAPER, answer, attempt, check, refused, run, write
from tests.support.elections import elections
from tests.support.live import ANSWERS, JOURNAL, LIVE
from tests.support.signals import until_it_sleeps
from tests.support.terminal import Terminal


def test_sincere_answers_give_the_count_of_the_ballots():
    for election, rng in elections(35, 60, complete=True):
        JOURNAL.unlink(missing_ok=True)
        flags, order = reference.any_order(rng, election.counted)
        vetoed, matching, _, _ = reference.vetoes(election, order)
        people = ["--candidates", ",".join(election.names), "--voters"]
        people.append(",".join(f"v{number}" for number in election.counted))
        typed = "\n".join([*reference.supports(election).values(), *vetoed])
        result = answer("live", *people, "--journal", JOURNAL, *flags, stdin=typed)
        assert (result["winners"], result["matching"]) == (vetoed[-1:], matching)
        assert check(result, JOURNAL).exit_code == 0


def test_a_meeting_at_a_real_terminal():
    terminal = Terminal(*LIVE, "--certificate", "r.json")
    first_stage = terminal.answer("X, your favourite? ", "ash")
    first_stage += terminal.answer("Y, your favourite? ", "Oak")
    first_stage += terminal.answer("Y, your favourite? ", "3")
    first_stage += terminal.answer("Z, your favourite? ", "undo")
    first_stage += terminal.answer("Y, your favourite? ", "2")
    first_stage += terminal.answer("Z, your favourite? ", "1")
    assert '"Oak" is not on the list' in first_stage
    assert "score" not in first_stage

    shown = " ".join(terminal.answer("X, your last choice? ", "Cedar").split())
    assert "with their scores: 1 Ash 2 2 Birch 1 [" in shown
    assert "Cedar is out" in terminal.answer("X, your last choice? ", "Birch")
    status, report = terminal.end()
    assert status == 0
    assert "Birch is out." in report and "Ash is the last one standing, and wins." in report
    assert "your last choice?" not in report
    assert "Winner: Ash" in report
    assert json.loads(Path("r.json").read_text())["bits"] == {"X": 3, "Y": 2, "Z": 2}
    assert run("verify", "r.json", JOURNAL).stdout.startswith("Verified: Ash")


def test_a_terminal_takes_the_start_of_a_name_and_a_pipe_does_not():
    meeting = ["live", "--candidates", "Ash,Aspen,Birch", "--voters", "X,Y", "--journal", JOURNAL]
    assert '"bi" is not on the list' in refused(*meeting, stdin="bi\n")
    terminal = Terminal(*meeting)
    terminal.answer("X, your favourite? ", "as")
    assert '"as" could be Ash or Aspen' in terminal.answer("X, your favourite? ", "asp")
    terminal.answer("Y, your favourite? ", "B")
    assert "Ash is out." in terminal.answer("X, your last choice? ", "bi")
    assert "Winner: Aspen" in terminal.end()[1]
    assert JOURNAL.read_text().endswith('{"voter": "Y", "veto": "Aspen"}\n')


@pytest.mark.parametrize(("how", "status"), [("\x03", 130), ("\x04", 2), ("kill", -9)])
def test_it_resumes_with_nothing_lost(how, status):
    terminal = Terminal(*LIVE)
    terminal.answer("X, your favourite? ", "Ash")
    terminal.answer("Y, your favourite? ", "Birch")
    terminal.until("Z, your favourite? ")
    until_it_sleeps(terminal.process)
    terminal.process.kill() if how == "kill" else terminal.type(how)
    ended, shown = terminal.end()
    assert ended == status
    assert "Traceback" not in shown
    assert answer(*LIVE, stdin="Ash\nBirch\nAsh\nAsh\n")["matching"] == [2, 1, 3]


def test_a_kill_at_any_byte_of_a_write_loses_no_finished_answer():
    result = answer(*LIVE, stdin=ANSWERS)
    whole = JOURNAL.read_bytes()
    for size in range(len(whole) + 1):
        JOURNAL.write_bytes(whole[:size])
        kept = max(0, whole[:size].count(b"\n") - 1)
        assert answer(*LIVE, stdin="\n".join(ANSWERS.split()[kept:])) == result
        assert JOURNAL.read_bytes() == whole


@pytest.mark.parametrize(
    "other", [["--voters", "X,Y"], ["--candidates", "Ash,Birch"], ["--order", "reverse"]]
)
def test_a_journal_from_another_election_is_left_untouched(other):
    attempt(*LIVE, stdin="Ash\n")
    JOURNAL.write_bytes(before := JOURNAL.read_bytes() + b'{"voter": "Y", "fi')
    assert "another election" in refused(*LIVE, *other, stdin=ANSWERS)
    assert JOURNAL.read_bytes() == before


@pytest.mark.parametrize("content", [PAPER.read_bytes(), b"one line"])
def test_a_file_that_is_no_journal_is_left_untouched(content):
    write(JOURNAL, content)
    assert "not a live journal" in refused(*LIVE, stdin=ANSWERS)
    assert JOURNAL.read_bytes() == content


def test_the_chair_chooses_who_goes_next():
    typed = "Ash\nBirch\nAsh\n" + "Y\nAsh\n" + "3\nBirch\n" + "X\nAsh\n"
    done = run(*LIVE, "--order", "chair", "--format", "json", stdin=typed)
    assert json.loads(done.stdout)["matching"] == [3, 1, 2]
    assert check(json.loads(done.stdout), JOURNAL).exit_code == 0


def test_the_chair_cannot_call_a_voter_twice():
    assert "Y has had her turn" in refused(*LIVE, "--order", "chair", stdin="1\n2\n1\nY\n1\nY\n")


def test_a_made_seed_survives_a_resume():
    attempt(*LIVE, "--order", "random", stdin="Ash\n")
    seed = json.loads(JOURNAL.read_text().splitlines()[0])["seed"]
    assert answer(*LIVE, "--order", "random", stdin="Ash\n" * 5)["options"]["seed"] == seed


def test_undo_reaches_back_into_the_first_stage():
    typed = "Ash\nBirch\nAsh\nundo\nBirch\nBirch\nAsh\nBirch\n"
    assert answer(*LIVE, stdin=typed)["first_choices"] == {"Ash": 1, "Birch": 2, "Cedar": 0}


def test_undo_gives_back_the_one_point_that_a_veto_took():
    result = answer(*LIVE, stdin="Ash\nBirch\nAsh\nAsh\nundo\nAsh\nAsh\nBirch\n")
    assert result["eliminations"][1:] == [
        {"candidate": "Ash", "round": 2},
        {"candidate": "Birch", "round": 3},
    ]


def test_a_vote_among_names_in_either_case_verifies():
    flags = ["--candidates", "ash,Birch", "--voters", "X,Y", "--journal", JOURNAL]
    result = answer("live", *flags, stdin="ash\nBirch\nBirch\nash\n")
    assert list(result["first_choices"]) == ["ash", "Birch"]
    assert check(result, JOURNAL).exit_code == 0


@pytest.mark.parametrize(
    "forged", [{"winners": ["Birch"]}, {"matching": [2, 3, 1]}, {"bits": {}}, {"rule": "serial"}]
)
def test_a_forged_live_result_is_refused(forged):
    assert check(answer(*LIVE, stdin=ANSWERS) | forged, JOURNAL).exit_code == 1


@pytest.mark.parametrize("format_", ["csv", "winner", "html"])
def test_the_winner_is_shown_in_every_format(format_):
    assert "Ash" in run(*LIVE, "--format", format_, stdin=ANSWERS).stdout


@pytest.mark.parametrize("at", range(6))
@pytest.mark.parametrize("bad", ["Brich", "", "4"])
def test_a_bad_piped_answer_stops_the_vote_and_the_mended_input_elects_the_right_one(at, bad):
    right, lines = answer(*LIVE, stdin=ANSWERS), ANSWERS.split()
    JOURNAL.unlink()
    message = refused(*LIVE, stdin="\n".join([*lines[:at], bad, *lines[at:]]))
    assert f"standard input line {at + 1}" in message
    assert JOURNAL.read_text().count("\n") == 1 + at
    assert answer(*LIVE, stdin=ANSWERS) == right


def test_a_resumed_pipe_that_could_mean_two_things_is_refused():
    attempt(*LIVE, stdin="Ash\n")
    before = JOURNAL.read_bytes()
    assert "--piped rest or --piped all" in refused(*LIVE, stdin="Ash\nBirch\n")
    assert "has Ash from X" in refused(*LIVE, stdin="Birch\n" * 6)
    assert JOURNAL.read_bytes() == before
    for how, lines in [("all", 3), ("rest", 4)]:
        JOURNAL.write_bytes(before)
        assert "not finished" in refused(*LIVE, "--piped", how, stdin="Ash\nAsh\n")
        assert JOURNAL.read_text().count("\n") == lines


def test_answers_to_spare_are_refused():
    assert "more answers follow" in refused(*LIVE, stdin="Ash\n" * 7)


@pytest.mark.parametrize("how", ["moved", "replaced", "deleted"])
def test_a_journal_that_goes_during_a_vote_leaves_no_unproved_winner(how):
    terminal = Terminal(*LIVE, "--certificate", "r.json")
    terminal.answer("X, your favourite? ", "Ash")
    terminal.until("Y, your favourite? ")
    JOURNAL.unlink() if how == "deleted" else JOURNAL.rename("moved.jsonl")
    if how == "replaced":
        JOURNAL.write_text("other\n")
    terminal.type("Birch\nAsh\nBirch\nAsh\nAsh\n")
    status, shown = terminal.end()
    assert status == 2
    assert "Put the journal back" in shown
    assert "Winner" not in shown
    assert not Path("r.json").exists()
