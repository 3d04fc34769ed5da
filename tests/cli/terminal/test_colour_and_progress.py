"""Colour and the progress bar, on a real pseudo-terminal."""

from tests.support.command import PAPER, spawn
from tests.support.terminal import Terminal


def test_colour_only_on_a_terminal_that_wants_it():
    assert "\x1b[1;32mWinner: c1" in Terminal("tabulate", PAPER).end()[1]
    assert "\x1b" not in Terminal("tabulate", PAPER, NO_COLOR="1").end()[1]
    assert b"\x1b" not in spawn("tabulate", PAPER).stdout


def test_long_work_shows_progress_on_a_terminal():
    terminal = Terminal("winners", PAPER, "--samples", 10**9)
    terminal.until("Sampling orders")
    terminal.type("\x03")
    status, shown = terminal.end()
    assert status == 130
    assert "\x1b[?25h" in shown  # the cursor is back
