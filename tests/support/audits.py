"""Audits through the real command, with a board that reads the paper."""

import csv
import io
import json
from hashlib import sha256

from tests.support.command import attempt, run, write
from tests.support.folders import AT_ONCE
from tests.support.systems import as_csv

STATUS = {"confirmed": 0, "hand count": 1, "continue": 3}


def in_draw_order(numbers, seed):
    return sorted(numbers, key=lambda n: sha256(f"{seed},audit,{n}".encode()).digest())


def record_of(*command):
    """The JSON of an audit, whose exit status must be that of its outcome."""
    done = attempt(*command, "--format", "json")
    assert done.exit_code != 2, done.stderr
    record = json.loads(done.stdout)
    assert done.exit_code == STATUS[record["outcome"]]
    return record


def by_contest(record):
    return {contest["contest"]: contest for contest in record["contests"]}


def report_of(*command):
    """An audit's report with its line breaks and padding as single spaces."""
    return " ".join(attempt(*command).stdout.split())


def list_of(*command):
    done = attempt(*command, "--format", "csv")
    assert done.exit_code != 2, done.stderr
    return list(csv.DictReader(io.StringIO(done.stdout)))


def readings(rows, name="list.csv"):
    """Save the rows of a list, and return the flag that gives it back."""
    return ["--readings", write(name, as_csv([list(rows[0]), *(row.values() for row in rows)]))]


def filled_in(rows, paper):
    """`paper` gives what a row's paper says."""
    return [row | {"ranking": paper(row)} for row in rows]


def carried_out(command, paper):
    """Read each list in turn until none is left. Return the last command, and the rounds."""
    command, rounds = list(command), 0
    while rows := list_of(*command):
        rounds += 1
        command += readings(filled_in(rows, paper), f"list-{rounds}.csv")
    return command, rounds


def audit_of(*files, manifests=("m.csv",), flags=()):
    run("tabulate", *files, *AT_ONCE, *flags, "--certificate", "r.json")
    given = [word for manifest in manifests for word in ("--manifest", manifest)]
    return ["audit", "r.json", *files, "--seed", "1", *given]


def surplus_and_shortfall(command):
    record = record_of(*command)
    return record["surplus"], record["shortfall"]
