"""A town's published election of two contests, and a board that reads its cards."""

from collections import Counter

from tests.support.command import write
from tests.support.folders import published
from tests.support.systems import as_csv

KINDS = {
    "Mayor": ["Ash > Birch"] * 6 + ["Birch > Ash", "Birch > Cedar", "Cedar > Ash", "blank"],
    "Council": ["Oak > Pine"] * 4 + ["Oak > Elm", "Pine > Oak", "Elm > Pine"],
}
RULES = """\
title: Elmton, 2026
rule: simultaneous
contests:
  - Mayor
  - {contest: Council, places: 2}
"""
AUDIT = ["audit", "out", "v.csv", "--seed", "90210", "--manifest", "m.csv"]


def town(size=300):
    """Each card's contests. One card in three lacks the council."""
    return [
        {name: kinds[n % len(kinds)] for name, kinds in KINDS.items() if name == "Mayor" or n % 3}
        for n in range(size)
    ]


def publish(cards, rules=RULES, *flags):
    """Write the records as ES&S does, with a manifest of four batches, and publish them."""
    titles = list(dict.fromkeys(title for card in cards for title in card))

    def cells(reading):
        names = [] if reading == "blank" else reading.split(" > ")
        return [*names, "undervote", "undervote"][:2]

    header = [
        "Cast Vote Record",
        "Batch",
        *(f"{t} {n} Choice" for t in titles for n in ("1st", "2nd")),
    ]
    rows = [
        [
            f"C{n}",
            f"B{n % 4}",
            *(c for t in titles for c in (cells(card[t]) if t in card else ["", ""])),
        ]
        for n, card in enumerate(cards, 1)
    ]
    write("v.csv", as_csv([header, *rows]))
    batches = Counter(row[1] for row in rows)
    write("m.csv", as_csv([["Batch Name", "Number of Ballots"], *batches.items()]))
    return published("v.csv", "--election", write("e.yaml", rules), *flags)


def board(cards):
    return lambda row: cards[int(row["card"]) - 1][row["contest"]]
