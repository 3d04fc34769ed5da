"""Speed and agreement against VoteKit and pref_voting."""

import subprocess

from benchmarks import timing, workspace
from benchmarks.workspace import COMMAND, PYTHON, ROOT

LIMIT = 150
PEER = [PYTHON, str(ROOT / "benchmarks" / "peer_counts.py")]


def run() -> bool:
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
    print(flush=True)
    return subprocess.run([*PEER, "agreement"], timeout=600).returncode == 0 and all(held)
