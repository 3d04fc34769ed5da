"""What the command says to someone who does not know it yet."""

import re

import pytest

from plurality_veto_cli.cli.program import COMMANDS
from tests.support.command import PAPER, attempt, refused, run, write


def flags_in(text):
    return set(re.findall(r"(?m)^  (?:-\w, )?(--[\w-]+)", text))


@pytest.mark.parametrize(
    "command", ["tabulate", "publish", "inspect", "convert", "winners", "compare", "distortion"]
)
def test_the_short_help_fits_a_screen_and_counts_what_it_leaves_out(command):
    short, whole = run(command, "-h").stdout, run(command, "--help").stdout
    assert len(short.splitlines()) < 24
    others = flags_in(whole) - flags_in(short) - {"--help"}
    assert flags_in(short) and f"--help has the other {len(others)} options" in short


def test_the_short_help_of_tabulate_has_what_a_small_poll_needs():
    assert {"--rule", "--places", "--brief", "--format"} <= flags_in(run("tabulate", "-h").stdout)


@pytest.mark.parametrize("file", ["votes.csv", "ballots", "-"])
def test_a_file_in_place_of_the_command_is_told_what_to_run(file):
    write("ballots", "Rank 1\nAsh\n")
    assert f"run: plurality-veto tabulate {file} --brief" in refused(file, "--brief")


def test_a_misspelt_command_is_not_taken_for_a_file():
    message = refused("tabulat", PAPER)
    assert "No such command" in message and "To count it" not in message


@pytest.mark.parametrize(
    ("flags", "instead"),
    [
        ("--seats 2", "give --places 2"),
        ("--rule simultaneous --seats 2", "give --places 2"),
        ("--rule committee --places 2", "give --seats 2"),
    ],
)
def test_seats_and_places_name_each_other(flags, instead):
    assert instead in refused("tabulate", PAPER, *flags.split())
    assert attempt("tabulate", PAPER, *flags.split()[:-2], *instead.split()[1:]).exit_code == 0


def test_a_rule_for_one_seat_names_both():
    message = refused("tabulate", PAPER, "--rule", "chain", "--seats", "2")
    assert "--places 2" in message and "--rule committee --seats 2" in message


@pytest.mark.parametrize("command", COMMANDS)
def test_every_commands_help_has_an_example(command):
    assert f"plurality-veto {command}" in run(command, "--help").stdout.partition("Example:")[2]
