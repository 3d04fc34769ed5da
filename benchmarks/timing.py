"""Wall time and peak memory of whole processes."""

import os
import shutil
import subprocess
import sys
import threading
import time
from collections.abc import Mapping, Sequence
from statistics import median
from typing import NamedTuple

from benchmarks.workspace import FOLDER

Command = Sequence[object]

SCRATCH = FOLDER / "scratch"
"""A name that is free at the start of each run."""


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    finished: bool = True


def once(command: Command, limit: float = 300) -> Cost:
    shutil.rmtree(SCRATCH, ignore_errors=True)
    started = time.perf_counter()
    process = subprocess.Popen(
        list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    timer = threading.Timer(limit, process.kill)
    timer.start()
    _, status, usage = os.wait4(process.pid, 0)
    timer.cancel()
    seconds, process.returncode = time.perf_counter() - started, status
    # An audit that lists ballots to pull exits 3.
    status = status and os.waitstatus_to_exitcode(status) != 3
    if status and seconds < limit:
        sys.exit(f"This failed: {' '.join(map(str, command))}")
    bytes_ = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(seconds, bytes_ / 1e6, not status)


def side_by_side(commands: Mapping[str, Command], runs: int) -> dict[str, Cost]:
    """The commands take turns, so that a slow minute weighs on all. Median time, highest peak."""
    turns = [{name: once(command) for name, command in commands.items()} for _ in range(runs)]
    return {
        name: Cost(
            median(turn[name].seconds for turn in turns),
            max(turn[name].megabytes for turn in turns),
            all(turn[name].finished for turn in turns),
        )
        for name in commands
    }


def heading(*titles: str) -> None:
    print()
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)
