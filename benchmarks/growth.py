"""Each other job at two sizes ten times apart, to show whatever grows faster than its input."""

from functools import partial

from benchmarks import timing, workspace
from benchmarks.workspace import COMMAND, FOLDER

MOST = 13
"""Ten times the ballots, with room for sorting and for the processor's cache."""
SHORT = partial(workspace.ballots, model=workspace.SHORT)
RULES = (
    *("plurality-veto", "fractional", "k-round --rounds 50%", "random-dictatorship --flow NAME"),
    *("committee --seats 3", "chain", "serial", "simultaneous"),
)
JOBS = {
    **{f"`{rule}`, half the ballots short": (SHORT, f"--rule {rule}") for rule in RULES},
    "`simultaneous`, nearly all distinct": (
        partial(workspace.ballots, model=workspace.DISTINCT),
        "--rule simultaneous",
    ),
    "100 candidates, all distinct": (
        partial(workspace.ballots, model=workspace.DISTINCT, candidates=100),
        "",
    ),
    "YAML": (partial(workspace.ballots, ending="yaml"), ""),
    "BLT": (partial(workspace.ballots, ending="blt"), ""),
}


def run() -> bool:
    timing.heading("job", "10,000 ballots", "100,000", "growth", "peak", "`verify`", "growth")
    worst = 0.0
    for name, (make, flags) in JOBS.items():
        words = [workspace.name(1) if word == "NAME" else word for word in flags.split()]
        commands: dict[str, timing.Command] = {}
        for size in (10_000, 100_000):
            file, result = make(size), FOLDER / "result.json"
            commands[f"count {size}"] = [COMMAND, "tabulate", file, *words]
            commands[f"count {size}"] += ["--certificate", result]
            commands[f"verify {size}"] = [COMMAND, "verify", result, file]
        small, small_check, large, large_check = timing.side_by_side(commands, runs=3).values()
        growths = large.seconds / small.seconds, large_check.seconds / small_check.seconds
        worst = max(worst, *growths)
        timing.row(
            *(name, f"{small.seconds:.2f} s", f"{large.seconds:.2f} s", f"{growths[0]:.1f} ×"),
            *(f"{large.megabytes:.0f} MB", f"{large_check.seconds:.2f} s", f"{growths[1]:.1f} ×"),
        )
    return worst <= MOST
