"""Speed and agreement against VoteKit and pref_voting, and the manual's examples with them."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from benchmarks import timing, workspace
from benchmarks.workspace import COMMAND, PYTHON, ROOT

LIMIT = 150
PEER = [PYTHON, str(ROOT / "benchmarks" / "peer_counts.py")]


def run() -> bool:
    held = [_from_a_file(), _in_memory()]
    print(flush=True)
    held.append(subprocess.run([*PEER, "agreement"], timeout=600).returncode == 0)
    return _the_manuals_examples() and all(held)


def _in_memory() -> bool:
    """Time many small elections that never touch a file."""
    ours, votekit, other = (
        float(subprocess.check_output([*PEER, "in_memory", library], timeout=900))
        for library in ("ours", "votekit", "pref_voting")
    )
    holds = ours < min(votekit, other)
    timing.heading("in memory", "time", "VoteKit", "pref_voting", "faster than both")
    times = (f"{seconds:.1f} s" for seconds in (ours, votekit, other))
    timing.row("1,000 elections of 100 ballots and 5 candidates", *times, "yes" if holds else "NO")
    return holds


def _the_manuals_examples() -> bool:
    """Run the examples that need the peers, in a folder with the samples."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "sample_ballots", Path(folder, "sample_ballots"))
        command = [*PEER, "examples", ROOT / "docs/guides/working-with-other-tools.md"]
        return subprocess.run(command, cwd=folder, timeout=600).returncode == 0


def _from_a_file() -> bool:
    """Time whole processes that read one CSV file and count it."""
    titles = ("CSV, 10 candidates", "time", "peak", "VoteKit", "faster by", "at least")
    timing.heading(*titles, "pref_voting", "holds")
    held = []
    for size, faster, megabytes in ((5_000, 8, 50), (100_000, 30, float("inf"))):
        file = workspace.ballots(size)
        commands = {"ours": [COMMAND, "tabulate", file], "votekit": [*PEER, "votekit", file]}
        ours, votekit = timing.side_by_side(commands, runs=5).values()
        other = timing.once([*PEER, "pref_voting", file], LIMIT)
        times = votekit.seconds / ours.seconds
        held.append(times >= faster and ours.megabytes <= megabytes)
        timing.row(
            *(f"{size:,} ballots", f"{ours.seconds:.2f} s", f"{ours.megabytes:.0f} MB"),
            *(
                f"{votekit.seconds:.1f} s, {votekit.megabytes:.0f} MB",
                f"{times:.0f} ×",
                str(faster),
            ),
            f"{other.seconds:.1f} s" if other.finished else f"stopped at {LIMIT} s",
            "yes" if held[-1] else "NO",
        )
    return all(held)
