"""Seeded random ballots, written in each layout."""

import csv
import io
import json

from tests.support.command import write


def saved(rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return write("v.csv", text.getvalue())


def ballots_of(rng, names, size):
    """Some elections have only whole rankings, and some mostly short ones."""
    short = rng.choice([0, 0.3, 0.8])
    lengths = [
        rng.randint(1, len(names)) if rng.random() < short else len(names) for _ in range(size)
    ]
    return [rng.sample(names, length) for length in lengths]


def by_rank(ballots, width=None, blank=""):
    width = width or max(map(len, ballots))
    rows = [[*ballot, *[blank] * (width - len(ballot))] for ballot in ballots]
    return [[f"Rank {rank + 1}" for rank in range(width)], *rows]


def by_candidate(names, ballots, blank=""):
    return [names, *([b.index(c) + 1 if c in b else blank for c in names] for b in ballots)]


def with_ids(table):
    return [["id", *table[0]], *([f"v{n}", *row] for n, row in enumerate(table[1:]))]


def ticks(names, ballots):
    boxes = [(rank, name) for rank in range(len(names)) for name in names]
    header = [f"Choice_{n}_1:Chair:{r + 1}:Vote For 1:{c}:NON" for n, (r, c) in enumerate(boxes)]
    return with_ids([header, *([int(b[r : r + 1] == [c]) for r, c in boxes] for b in ballots)])


def blt(names, ballots):
    lines = [f"1 {' '.join(str(names.index(c) + 1) for c in b)} 0" for b in ballots]
    quoted = ['"' + name.replace('"', '""') + '"' for name in names]
    return write("v.blt", "\n".join([f"{len(names)} 1", *lines, "0", *quoted, '"Chair"']))


LAYOUTS = {
    "ranks": lambda names, ballots: saved(by_rank(ballots)),
    "ranks with ids": lambda names, ballots: saved(with_ids(by_rank(ballots, blank="undervote"))),
    "form grid": lambda names, ballots: saved(
        with_ids([[f"Chair [{c}]" for c in names], *by_candidate(names, ballots)[1:]])
    ),
    "one cell": lambda names, ballots: saved(
        [["id", "ranking"], *enumerate(map(" > ".join, ballots))]
    ),
    "long": lambda names, ballots: saved(
        [
            ["ballot_id", "rank", "choice"],
            *([n, rank, c] for n, b in enumerate(ballots) for rank, c in enumerate(b, 1)),
        ]
    ),
    "ticks": lambda names, ballots: saved(ticks(names, ballots)),
    "json": lambda names, ballots: write("v.json", json.dumps({"ballots": ballots})),
    "blt": blt,
}
