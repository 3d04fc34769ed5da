"""One election, written as a table in each layout and as each system exports it."""

import csv
import io
from collections import Counter
from typing import NamedTuple

from tests.support.command import write

NAMES = ["Ash", "Birch", "Cedar", "Dale", "Elm", "Fir"]
ORDINALS = ["1st", "2nd", "3rd", "4th", "5th", "6th"]


class Written(NamedTuple):
    header: list[list[str]]
    body: list[list[str]]
    side: int
    """How many columns stand before those of the ranking."""
    flags: tuple[str, ...] = ()


def election(random):
    """Return some names, and ballots in which each of them is somebody's first choice."""
    names = NAMES[: random.randint(3, 5)]
    ballots = [
        random.sample(names, random.randint(1, len(names))) for _ in range(random.randint(8, 24))
    ]
    for name in names:
        ballots.append([name, *random.sample([n for n in names if n != name], len(names) - 1)])
    random.shuffle(ballots)
    return names, ballots


def saved(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    return write("v.csv", text.getvalue())


def ranks_of(names, ballot, blank="", word=str):
    return [word(ballot.index(name) + 1) if name in ballot else blank for name in names]


def padded(names, ballot, blank=""):
    return ballot + [blank] * (len(names) - len(ballot))


def every_table(names, ballots):
    """Return the election in every layout and system, by name."""
    places = range(1, len(names) + 1)
    boxes = [(name, rank) for rank in places for name in names]
    by_name = [ranks_of(names, ballot) for ballot in ballots]
    by_rank = [padded(names, ballot) for ballot in ballots]
    ticks = [[str(int(b[r - 1 : r] == [name])) for name, r in boxes] for b in ballots]
    none, merged = [""] * len(names), Counter(map(tuple, by_name))

    def after(leading, rows):
        return [[*(cell.format(n=n + 101) for cell in leading), *row] for n, row in enumerate(rows)]

    def timed(rows):
        return after(["3/9/2026 9:00:00"], rows)

    nextcloud = ["u{n}", "Member {n}", "2026-03-09T10:01:00+01:00"]
    chair = "Chair (Number of positions=1, Number of ranks=5)"
    return {
        "rank-columns": Written(
            [["id", *(f"Rank {r}" for r in places)]], after(["v{n}"], by_rank), 1
        ),
        "numbered headers": Written([[f"Wahl {r}" for r in places]], by_rank, 0),
        "candidate-columns": Written([["id", *names]], after(["v{n}"], by_name), 1),
        "one-cell": Written(
            [["id", "ranking"]], after(["v{n}"], [[" > ".join(b)] for b in ballots]), 1
        ),
        "long": Written(
            [["ballot id", "rank", "choice"]],
            [[f"v{n}", str(r), c] for n, b in enumerate(ballots) for r, c in enumerate(b, 1)],
            1,
        ),
        "ticks": Written([[f"{name}({rank})" for name, rank in boxes]], ticks, 0),
        "numbered": Written(
            [names],
            [[str(names.index(name) + 1) for name in ballot] for ballot in ballots],
            0,
            ("--layout", "numbered"),
        ),
        "voter-columns": Written(
            [["Candidate", *(f"Voter {n}" for n in range(len(ballots)))]],
            [list(row) for row in zip(names, *by_name, strict=True)],
            1,
            ("--layout", "voter-columns"),
        ),
        "Google Forms, by candidate": Written(
            [["Timestamp", *(f"Chair [{name}]" for name in names)]],
            timed(ranks_of(names, b, word=lambda r: f"{ORDINALS[r - 1]} choice") for b in ballots),
            1,
        ),
        "Google Forms, by rank": Written(
            [["Timestamp", *(f"Chair [{ORDINALS[r - 1]}]" for r in places)]], timed(by_rank), 1
        ),
        "Microsoft Forms": Written(
            [["ID", "Rank the candidates"]],
            after(["{n}"], [[";".join(b) + ";"] for b in ballots]),
            1,
        ),
        "civs": Written([names], [ranks_of(names, b, "No opinion") for b in ballots], 0),
        "clear_ballot": Written(
            [
                [
                    "BallotID",
                    "Status",
                    *(f"Choice_1_1:Chair:{r}:Vote For 1:{c}:NON" for c, r in boxes),
                ]
            ],
            after(["B{n}", "0"], ticks),
            2,
        ),
        "converted": Written(
            [["first_ballot", "count", *names]],
            [[str(n), "1", *row] for n, row in enumerate(by_name, 1)],
            2,
        ),
        "dominion": Written(
            [
                ["An election", "5.17"],
                ["", *[chair] * len(boxes)],
                ["", *(f"{name}({rank})" for name, rank in boxes)],
                ["CvrNumber"],
            ],
            after(["{n}"], ticks),
            1,
        ),
        "ess": Written(
            [
                [
                    "Cast Vote Record",
                    "Precinct",
                    *(f"Chair {ORDINALS[r - 1]} Choice" for r in places),
                ]
            ],
            after(["{n}", "North"], [padded(names, ballot, "undervote") for ballot in ballots]),
            2,
        ),
        "nextcloud": Written(
            [["User ID", "User display name", "Timestamp", *(f"Chair ({name})" for name in names)]],
            after(nextcloud, by_name),
            3,
        ),
        "pref_voting": Written(
            [[*names, "#"]], [[*row, str(times)] for row, times in merged.items()], 0
        ),
        "qualtrics": Written(
            [
                ["StartDate", *(f"Q1_{r}" for r in places)],
                ["Start Date", *(f"Chair - {name}" for name in names)],
            ],
            timed(by_name),
            1,
        ),
        "surveymonkey": Written(
            [["Respondent ID", "Collector ID", "Chair", *none[1:]], ["", "", *names]],
            after(["9{n}", "404"], by_name),
            2,
        ),
    }
