"""Sending real signals to a real process, however the tests themselves were started."""

import signal
import subprocess
import time
from pathlib import Path

from tests.support.command import PROGRAM


def heed_signals():
    """For `preexec_fn`. Under nohup, or in a background job, a child starts with some ignored."""
    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)


def until_it_sleeps(process):
    """Python acts on a signal that comes just before a read only when that read returns."""
    stat = Path(f"/proc/{process.pid}/stat")
    while stat.exists() and stat.read_text().rpartition(") ")[2][0] != "S":
        assert process.poll() is None
        time.sleep(0.01)


def files_here():
    return sorted(path.name for path in Path().iterdir())


def waiting_for_input(*args, drafts, preexec_fn=heed_signals):
    process = subprocess.Popen(
        [*PROGRAM, *args], stdin=subprocess.PIPE, stderr=subprocess.PIPE, preexec_fn=preexec_fn
    )
    while sum(name.endswith(".part") for name in files_here()) < drafts:
        assert process.poll() is None
        time.sleep(0.01)
    until_it_sleeps(process)
    return process
