"""An election of 200 ballots in one contest, its paper, and the steps of its audit."""

import csv
import io
import json
from hashlib import sha256

from tests.support.command import attempt, write
from tests.support.systems import as_csv

KINDS = [
    "Ash,Birch",
    "Ash,",
    "Ash,Cedar",
    "Birch,Ash",
    "Ash,Birch",
    "Cedar,",
    "Ash,",
    ",",
    "Ash,",
    "Ash,",
]
VOTES = "id,Batch,Rank 1,Rank 2\n" + "".join(
    f"P-{n},B{n // 50},{KINDS[n % 10]}\n" for n in range(200)
)
AUDIT = ["audit", "r.json", "v.csv", "--seed", "90210", "--paper", "200"]
DRAW = sorted(range(1, 201), key=lambda n: sha256(f"90210,audit,{n}".encode()).digest())


def audited(*more, command=AUDIT):
    done = attempt(*command, *more, "--format", "json")
    found = json.loads(done.stdout)
    assert done.exit_code == {"confirmed": 0, "hand count": 1, "continue": 3}[found["outcome"]]
    return found


def paper(ballot):
    return KINDS[(ballot - 1) % 10].strip(",").replace(",", " > ") or "blank"


def filled(*more, command=AUDIT, read=paper):
    """The rows of the list, with what the paper says."""
    header, *rows = csv.reader(io.StringIO(attempt(*command, *more, "--format", "csv").stdout))
    return [header, *([*row[:-1], read(int(row[1]))] for row in rows)]


def saved(rows, name="list.csv"):
    return ["--readings", write(name, as_csv(rows))]


BY_MANIFEST = ["audit", "r.json", "v.csv", "--seed", "90210", "--manifest", "m.csv"]
ARLO = [["Container", "Batch Name", "Number of Ballots"]]
ARLO += [["Box 10", "B0", 50], ["Box 10", "B1", 50], ["Box 9", "B2", 50], ["Box 9", "B3", 50]]


def by_manifest(rows, *more):
    write("m.csv", as_csv(rows))
    return audited(*more, command=BY_MANIFEST)


def flat(*args):
    return " ".join(attempt(*args).stdout.split())
