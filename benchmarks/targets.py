"""Each job against a floor, which only parses the same files, or against a plain count."""

import shutil
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from math import inf
from pathlib import Path
from typing import NamedTuple

from benchmarks import exports, timing, workspace
from benchmarks.workspace import COMMAND, FOLDER, PYTHON, REAL, ROOT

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
    times: float = inf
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
        holds.append(cost.finished and times <= most and cost.megabytes <= megabytes)
        timing.row(
            *(work, f"{cost.seconds:.2f} s", name, f"{times:.2f} ×"),
            f"{most} ×" if most < inf else "",
            f"{cost.megabytes:.0f} MB",
            f"{megabytes:,} MB" if megabytes < inf else "",
            "yes" if holds[-1] else "NO",
        )
    return all(holds)


def in_another_process(make, *arguments, **named):
    """Make large files elsewhere, since a child that is measured inherits this one's peak."""
    with ProcessPoolExecutor(1) as helper:
        return helper.submit(make, *arguments, **named).result()


def plain() -> bool:
    first, result = workspace.ballots(1_000_000), FOLDER / "result.json"
    ids, distinct = workspace.with_ids(first), workspace.ballots(1_000_000, workspace.DISTINCT)
    long_ids = workspace.with_ids(in_another_process(workspace.long_rankings))
    sorted_ids = workspace.with_ids(in_another_process(workspace.long_rankings, is_sorted=True))
    short = 1_000_000, "--model spatial --short 0.8", 13
    timing.once(count(first, "--certificate", result))
    base = "the first row", count(first)
    floored = [
        ("1,000,000 ballots, a few thousand rankings", first, 1.3, 150),
        ("the same with an id column", ids, 2.5, 200),
        ("1,000,000 ballots with ids, 2,000 rankings of 8 to 10 names", long_ids, 2.5, 200),
        ("the same, sorted so that the order decides", sorted_ids, 2.5, 200),
        ("1,000,000 ballots, nearly all distinct", distinct, 6, 400),
        ("1,000,000 ballots, 13 candidates, 80% short", workspace.ballots(*short), 2, inf),
        ("the same with names of three characters", workspace.numbered(*short), 2, inf),
    ]
    rows = [Row(work, count(f), floor("csv.reader", f), *most) for work, f, *most in floored]
    rows += [
        Row("10,000,000 ballots", count(workspace.ten_times(first)), base, 11, 1000),
        Row("`verify`", [COMMAND, "verify", result, first], base, 4, 400),
        Row("the JSON result", count(first, "--format", "json"), base, 4, 400),
        Row(
            "the JSON result, with ids and 2,000 rankings",
            count(long_ids, "--format", "json"),
            base,
            4,
            200,
        ),
        Row("the CSV trace", count(first, "--format", "csv"), base, 4, 400),
        Row("a random order", count(first, "--order", "random", "--seed", "1"), base, 4, 400),
        Row(
            "the same with ids and 2,000 rankings",
            count(long_ids, "--order", "random", "--seed", "1"),
            base,
            inf,
            200,
        ),
    ]
    for work, make, most in [
        ("ids, a roll and `--duplicates last`", workspace.with_member_ids, 6),
        (
            "the same with times, and addresses in a random order",
            workspace.as_a_forms_responses,
            inf,
        ),
    ]:
        file, roll = in_another_process(make, first)
        rows.append(Row(work, count(file, "--roll", roll, "--duplicates", "last"), base, most))
    return held(rows, runs=11)


def start_up() -> bool:
    """A count of four ballots, which is nearly all loading. It has no limit."""
    only_click = "`import click`", [PYTHON, "-c", "import click"]
    paper = ROOT / "sample_ballots" / "paper.csv"
    return held([Row("the paper's four ballots", count(paper), only_click)], runs=41)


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
        Row("ES&S, 300,000 rows in 8 workbooks", count(*books), floor("to_python", *books), 1.8),
        Row("a tick grid, 300,000 ballots", count(ticks), floor("csv.reader", ticks), 2, 300),
        Row("NIST XML, 100,000 records", count(xml), floor("iterparse", xml), 2, 300),
        Row("YAML, 100,000 ballots, half short", count(yaml), floor("yaml.parse", yaml), 2, 80),
    ]
    return held(rows, runs=9)


def real_files() -> bool:
    """Each real file of over half a megabyte. Start-up is much of the time of all but the first."""
    book = REAL / "ess-xlsx" / "minneapolis-2017-mayor.xlsx"
    alaska = REAL / "dominion" / "alaska-2024-partial"
    tables = {
        "Minneapolis 2013": REAL / "csv-rank-columns" / "minneapolis-2013-mayor.csv",
        "Portland 2024, district 1": REAL / "csv-rank-columns" / "portland-or-2024-district1.csv",
        "Burlington 2009, a row per mark": REAL / "csv-long" / "burlington-2009.csv",
        "Bellingen 2021, Dominion's CSV": REAL.parent / "exports" / "dominion-bellingen-2021.csv",
    }
    if not all(file.exists() for file in (book, alaska, *tables.values())):
        print("\nreal is left out: it needs the real elections.")
        return True
    rows = [
        Row("Minneapolis 2017, a workbook", count(book), floor("to_python", book), 1.8),
        *(Row(work, count(file), floor("csv.reader", file)) for work, file in tables.items()),
        Row(
            "Alaska 2024, part of Dominion's JSON",
            count(alaska, "--contest", "U.S. Representative"),
            floor("json.load", *alaska.glob("*.json")),
        ),
    ]
    return held(rows, runs=15)


def long_lists() -> bool:
    def questions_on(field: str, file: Path, most: float, *distortion: str) -> list[Row]:
        result, counted = FOLDER / f"{file.stem}.json", count(file, "--rule", "simultaneous")
        timing.once([*counted, "--certificate", result])
        base = "`simultaneous`", counted
        return [
            Row(f"`winners`, {field}", [COMMAND, "winners", file], base, most),
            Row(f"`compare`, {field}", [COMMAND, "compare", file], base, most),
            Row(f"`margin`, {field}", [COMMAND, "margin", result, file], base, most),
            Row(f"`verify`, {field}", [COMMAND, "verify", result, file], base),
            Row(
                f"`{' '.join(['distortion', *distortion[:1]])}`, {field}",
                [COMMAND, "distortion", file, *distortion],
                base,
            ),
        ]

    crowded = workspace.first_ranks(workspace.ballots(10_000, workspace.REPEATING, 300), 10)
    rows = questions_on("900 write-ins", workspace.write_ins(), 15)
    rows += questions_on("300 candidates", crowded, inf, "--only", workspace.name(1))
    return held(rows, runs=3)


def questions() -> bool:
    (city, file), million = workspace.city(), workspace.ballots(1_000_000)
    on_city, on_million = ("`tabulate`", count(file)), ("`tabulate`", count(million))
    rows = [
        Row(f"`winners`, {city}", [COMMAND, "winners", file], on_city, 15),
        Row(f"`distortion`, {city}", [COMMAND, "distortion", file], on_city, 20),
        Row("`winners`, 1,000,000 ballots", [COMMAND, "winners", million], on_million, 30),
    ]
    for flags in ("--rule simultaneous", "--order random --ties lot --seed 1 --sort-ballots"):
        publish = [COMMAND, "publish", file, *flags.split(), "-o", timing.SCRATCH]
        how = "`simultaneous`" if "simultaneous" in flags else "random order and lots"
        folder = FOLDER / f"published-{len(rows)}"
        shutil.rmtree(folder, ignore_errors=True)
        timing.once([*publish[:-1], folder])
        rows += [
            Row(f"`publish`, {city}, {how}", publish, on_city, 10),
            Row("`verify` of that folder", [COMMAND, "verify", folder], ("`publish`", publish), 2),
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
            Row("the same by `overstatement`", [*audit, "--method", "overstatement"], same, 8, 400),
        ]
    return held(rows, runs=5)


def many_contests() -> bool:
    """Commands on 100 contests against the same on 25, and an audit of ten against `publish`."""
    few, many = workspace.form(25), workspace.form(100)
    rows = [
        Row(
            f"`{name}`, 100 contests of 200 ballots",
            [COMMAND, name, many, *flags],
            ("25 contests", [COMMAND, name, few, *flags]),
            5,
            120,
        )
        for name, *flags in [
            ("inspect",),
            ("publish", "--rule", "simultaneous", "-o", timing.SCRATCH),
        ]
    ]
    (records, manifest), folder = workspace.county(), FOLDER / "published-county"
    publish = [COMMAND, "publish", records, "--rule", "simultaneous", "-o", timing.SCRATCH]
    shutil.rmtree(folder, ignore_errors=True)
    timing.once([*publish[:-1], folder])
    audit = [COMMAND, "audit", folder, records, "--seed", "2", "--manifest", manifest]
    rows.append(Row("`audit`, 10 contests on 100,000 cards", audit, ("`publish`", publish), 5))
    return held(rows, runs=5)
