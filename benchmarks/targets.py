"""The count against the floor: a Python process that only reads the file with csv.reader."""

from benchmarks import timing, workspace
from benchmarks.workspace import COMMAND, FOLDER, PYTHON

FLOOR = "import csv, sys\nfor row in csv.reader(open(sys.argv[1], newline='')): pass"
FIRST = "1,000,000 ballots, a few thousand rankings"


def run() -> bool:
    first = workspace.ballots(1_000_000)
    floored = {
        FIRST: (first, 1.2, 150),
        "the same with an id column": (workspace.with_ids(first), 2.5, 200),
        "1,000,000 ballots, nearly all distinct": (
            workspace.ballots(1_000_000, workspace.DISTINCT),
            5,
            400,
        ),
    }
    count, result = [COMMAND, "tabulate", first], FOLDER / "result.json"
    timing.once([*count, "--certificate", result])
    against_first = {
        "10,000,000 ballots": ([COMMAND, "tabulate", workspace.ten_times(first)], 11, 1000),
        "`verify`": ([COMMAND, "verify", result, first], 4, 400),
        "the JSON result": ([*count, "--format", "json"], 4, 400),
        "the CSV trace": ([*count, "--format", "csv"], 4, 400),
        "a random order": ([*count, "--order", "random", "--seed", "1"], 4, 400),
    }

    commands: dict[str, timing.Command] = {}
    rows = []
    for name, (file, ratio, megabytes) in floored.items():
        commands[f"floor {name}"] = [PYTHON, "-c", FLOOR, file]
        commands[name] = [COMMAND, "tabulate", file]
        rows.append((name, f"floor {name}", "floor", ratio, megabytes))
    for name, (command, ratio, megabytes) in against_first.items():
        commands[name] = command
        rows.append((name, FIRST, "first row", ratio, megabytes))
    short = workspace.ballots(1_000_000, workspace.SHORT)
    commands |= {"floor short": [PYTHON, "-c", FLOOR, short], "short": [COMMAND, "tabulate", short]}
    costs = timing.side_by_side(commands, runs=9)

    timing.heading("CSV, 10 candidates", "time", "ratio", "at most", "peak", "at most", "holds")
    held = []
    for name, base, base_name, ratio, megabytes in rows:
        cost, times = costs[name], costs[name].seconds / costs[base].seconds
        held.append(times <= ratio and cost.megabytes <= megabytes)
        timing.row(
            *(name, f"{cost.seconds:.2f} s", f"{times:.2f} × {base_name}", str(ratio)),
            *(f"{cost.megabytes:.0f} MB", f"{megabytes:,} MB", "yes" if held[-1] else "NO"),
        )
    (seconds, megabytes, _), floor = costs["short"], costs["floor short"].seconds
    print(
        f"\nWith half of 1,000,000 ballots short, for which there is no target: {seconds:.2f} s, "
        f"{seconds / floor:.2f} × floor, {megabytes:.0f} MB."
    )
    return all(held)
