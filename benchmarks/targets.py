"""Each job against a floor, which only parses the same files, or against a plain count."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from benchmarks import exports, timing, workspace
from benchmarks.workspace import COMMAND, FOLDER, PYTHON

FLOORS = {
    "csv.reader": "import csv\nfor row in csv.reader(open(file, newline='')): pass",
    "json.load": "import json\njson.load(open(file, encoding='utf-8'))",
    "to_python": "from python_calamine import CalamineWorkbook as Book\n"
    "Book.from_path(file).get_sheet_by_index(0).to_python()",
    "yaml.parse": "import yaml\nfor event in yaml.parse(open(file), yaml.CSafeLoader): pass",
    "iterparse": "from xml.etree.ElementTree import iterparse\n"
    "for _, element in iterparse(file): element.clear()",
}


class Row(NamedTuple):
    work: str
    command: timing.Command
    against: tuple[str, timing.Command]
    times: float
    megabytes: float = inf


def floor(name: str, *files: object) -> tuple[str, timing.Command]:
    body = FLOORS[name].replace("\n", "\n ")
    return f"`{name}`", [PYTHON, "-c", f"import sys\nfor file in sys.argv[1:]:\n {body}", *files]


def count(*arguments: object) -> timing.Command:
    return [COMMAND, "tabulate", *arguments]


def held(rows: Sequence[Row], runs: int) -> bool:
    commands = {repr(c): c for row in rows for c in (row.against[1], row.command)}
    costs = timing.side_by_side(commands, runs)
    timing.heading("work", "time", "against", "ratio", "at most", "peak", "at most", "holds")
    holds = []
    for work, command, (name, base), most, megabytes in rows:
        cost = costs[repr(command)]
        times = cost.seconds / costs[repr(base)].seconds
        holds.append(times <= most and cost.megabytes <= megabytes)
        timing.row(
            *(work, f"{cost.seconds:.2f} s", name, f"{times:.2f} ×"),
            f"{most} ×" * (most < inf),
            f"{cost.megabytes:.0f} MB",
            f"{megabytes:,} MB" * (megabytes < inf),
            "yes" if holds[-1] else "NO",
        )
    return all(holds)


def plain() -> bool:
    first, result = workspace.ballots(1_000_000), FOLDER / "result.json"
    ids, distinct = workspace.with_ids(first), workspace.ballots(1_000_000, workspace.DISTINCT)
    short = workspace.ballots(1_000_000, "--model spatial --short 0.8", 13)
    timing.once(count(first, "--certificate", result))
    base = "the first row", count(first)
    floored = [
        ("1,000,000 ballots, a few thousand rankings", first, 1.2, 150),
        ("the same with an id column", ids, 2.5, 200),
        ("1,000,000 ballots, nearly all distinct", distinct, 5, 400),
        ("1,000,000 ballots, 13 candidates, 80% short", workspace.with_names(short), 1.4, inf),
        ("the same with names of three characters", short, inf, inf),
    ]
    rows = [Row(work, count(f), floor("csv.reader", f), *most) for work, f, *most in floored]
    rows += [
        Row("10,000,000 ballots", count(workspace.ten_times(first)), base, 11, 1000),
        Row("`verify`", [COMMAND, "verify", result, first], base, 4, 400),
        Row("the JSON result", count(first, "--format", "json"), base, 4, 400),
        Row("the CSV trace", count(first, "--format", "csv"), base, 4, 400),
        Row("a random order", count(first, "--order", "random", "--seed", "1"), base, 4, 400),
    ]
    return held(rows, runs=11)


def other_formats() -> bool:
    dominion, books = exports.dominion(), sorted(exports.ess().iterdir())
    yaml = workspace.ballots(100_000, workspace.SHORT, ending="yaml")
    ticks, xml = exports.ticks(), exports.nist_xml()
    rows = [
        Row(
            "Dominion JSON, 30,000 records in 300 files",
            count(dominion, "--contest", "01"),
            floor("json.load", *dominion.iterdir()),
            1.0,
        ),
        Row("ES&S, 300,000 rows in 8 workbooks", count(*books), floor("to_python", *books), 1.4),
        Row("a tick grid, 300,000 ballots", count(ticks), floor("csv.reader", ticks), 2, 300),
        Row("NIST XML, 100,000 records", count(xml), floor("iterparse", xml), 2, 300),
        Row("YAML, 100,000 ballots, half short", count(yaml), floor("yaml.parse", yaml), 1.5, 80),
    ]
    return held(rows, runs=5)


def questions() -> bool:
    (city, file), million = workspace.city(), workspace.ballots(1_000_000)
    on_city, on_million = ("`tabulate`", count(file)), ("`tabulate`", count(million))
    rows = [
        Row(f"`winners`, {city}", [COMMAND, "winners", file], on_city, 15),
        Row(f"`distortion`, {city}", [COMMAND, "distortion", file], on_city, 20),
        Row("`winners`, 1,000,000 ballots", [COMMAND, "winners", million], on_million, 30),
    ]
    for number, flags in enumerate(["--rule simultaneous", "--order random --ties lot --seed 1"]):
        small, large = FOLDER / f"city-{number}.json", FOLDER / f"million-{number}.json"
        timing.once(count(file, *flags.split(), "--certificate", small))
        timing.once(count(million, *flags.split(), "--certificate", large))
        audit = [COMMAND, "audit", large, million, "--seed", "2", "--paper", "1000000"]
        how = ("`simultaneous`", "random order and lots")[number]
        same = "the same count", count(million, *flags.split())
        rows += [
            Row(f"`margin`, {city}, {how}", [COMMAND, "margin", small, file], on_city, 30),
            Row(f"`audit`, 1,000,000 ballots, {how}", audit, same, 8, 400),
        ]
    return held(rows, runs=5)
