"""Closed streams, full disks and signals, each with a real process."""

import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.command import PAPER, PROGRAM, run, shell, write
from tests.support.live import LIVE
from tests.support.signals import files_here, heed_signals, waiting_for_input

DEAD_HEAT = "Rank 1\nAsh\nBirch\n"
"""It gets a note on standard error."""


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"tabulate {PAPER} >&-", "standard output: cannot be written: it is closed"),
        (f"tabulate {PAPER} >/dev/full", "standard output: cannot be written: No space left"),
        (f"tabulate {PAPER} -o /dev/full", "/dev/full: cannot be written: No space left"),
        ("tabulate - <&-", "standard input: cannot be read: it is closed"),
        (f"verify - {PAPER} <&-", "standard input: cannot be read: it is closed"),
        (" ".join(map(str, LIVE)) + " <&-", "it is closed"),
        ("--help >/dev/full", "No space left"),
        ("--version >&-", "it is closed"),
        ("tabulate --help >/dev/full", "No space left"),
        ("completion bash >/dev/full", "No space left"),
        ("sample paper >&-", "it is closed"),
    ],
)
def test_a_stream_that_cannot_be_used_is_an_error(line, message):
    done = shell(line)
    assert done.returncode == 2
    assert message in done.stderr.splitlines()[-1]
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize("ending", ["<&-", ">&-", "2>&-", "<&- >&- 2>&-", "2>/dev/full"])
def test_a_stream_that_is_not_needed_may_be_closed(ending):
    file = write("v.csv", DEAD_HEAT)
    assert shell(f"tabulate {file} --format json -o r.json {ending}").returncode == 0
    assert Path("r.json").read_text() == run("tabulate", file, "--format", "json").stdout


@pytest.mark.parametrize("line", ["tabulate gone.csv", "tabulate --no-such-flag"])
@pytest.mark.parametrize("ending", ["2>&-", "2>/dev/full"])
def test_an_error_that_cannot_be_shown_still_exits_2(line, ending):
    done = shell(f"{line} {ending}")
    assert (done.returncode, done.stdout) == (2, "")


def test_ctrl_c_during_start_up():
    """The real signal, sent while the program loads its first library."""
    write(
        "click.py", "import os, signal, time\nos.kill(os.getpid(), signal.SIGINT)\ntime.sleep(60)"
    )
    done = subprocess.run(
        [*PROGRAM, "--help"], capture_output=True, text=True, preexec_fn=heed_signals
    )
    assert (done.returncode, done.stderr) == (130, "\nInterrupted.\n")


def test_nothing_is_loaded_before_ctrl_c_is_taken_care_of():
    code = "import sys; was = {*sys.modules}; import plurality_veto_cli.__main__; "
    code += "print(*sorted({*sys.modules} - was))"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert loaded == ["plurality_veto_cli", "plurality_veto_cli.__main__"]


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP", "SIGINT"])
@pytest.mark.parametrize(
    ("command", "drafts"),
    [("tabulate - -o kept.txt --certificate r.json", 2), ("publish - --rule serial -o site", 1)],
)
def test_a_signal_leaves_nothing_behind(name, command, drafts):
    number = getattr(signal, name)
    write("kept.txt", "kept")
    with waiting_for_input(*command.split(), drafts=drafts) as process:
        process.send_signal(number)
        assert process.wait(60) == (130 if name == "SIGINT" else -number)
        assert b"Traceback" not in process.stderr.read()
    assert (files_here(), Path("kept.txt").read_text()) == (["kept.txt"], "kept")


def test_under_nohup_a_hang_up_is_still_ignored():
    def ignore():
        signal.signal(signal.SIGHUP, signal.SIG_IGN)

    process = waiting_for_input("tabulate", "-", "-o", "out.txt", drafts=1, preexec_fn=ignore)
    process.send_signal(signal.SIGHUP)
    process.communicate(PAPER.read_bytes())
    assert (process.returncode, files_here()) == (0, ["out.txt"])
