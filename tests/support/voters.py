"""A small form, and rolls for it."""

import json

from tests.support.command import answer, run, write

PEOPLE = ["ana", "ben", "cai", "dee", "eli"]
ADDRESSES = [f"{person}@example.org" for person in PEOPLE]
RANKINGS = ["Ash,Birch", "Birch,Ash"]


def form(voters=ADDRESSES, header="Email", name="v.csv"):
    """A response a minute, for Ash and for Birch in turn."""
    rows = [
        f"2026-03-09 09:{minute:02},{voter},{RANKINGS[minute % 2]}\n"
        for minute, voter in enumerate(voters)
    ]
    return write(name, f"Timestamp,{header},Rank 1,Rank 2\n" + "".join(rows))


def roll_with(header, cells, name="roll.csv"):
    """The five addresses, each with more cells."""
    rows = [f"{address},{cell}\n" for address, cell in zip(ADDRESSES, cells, strict=True)]
    return write(name, f"Email,{header}\n" + "".join(rows))


def outcome(*args):
    """The ballots counted, the size of the roll, and the text of each doubt."""
    found = answer("inspect", *args)
    size = found.get("turnout", {}).get("roll")
    return found["ballots"]["counted"], size, [doubt["text"] for doubt in found["doubts"]]


def notes(*args):
    return [line for line in run("inspect", *args).stderr.splitlines() if line.startswith("Note")]


def saved_result(*args):
    return write("r.json", json.dumps(answer("tabulate", *args)))
