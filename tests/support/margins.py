"""Tiny elections, every ballot that they could have, and their winners by the plain rules."""

import json
from collections import Counter
from functools import cache
from itertools import permutations

from tests.support import reference
from tests.support.elections import Election, random_ballot

NAMES, LISTED = ["A", "B", "C"], ["B", "C", "A"]
TYPED = {"", "A=B=C"} | {
    text
    for a, b, c in permutations(NAMES)
    for text in (a, f"{a}>{b}>{c}", "=".join(sorted((a, b))) + f">{c}")
}
EVERY_BALLOT = [[rank.split("=") for rank in text.split(">") if rank] for text in sorted(TYPED)]
# The rule, the tie rule, whether the ballots are complete, and whether only the start is used.
COUNTS = [
    ("simultaneous", "share", False, False),
    ("simultaneous", "order", False, False),
    ("plurality-veto", "lot", False, False),
    ("plurality-veto", "order", False, False),
    ("plurality-veto", "share", True, False),
    ("plurality-veto", "fewest", True, False),
    ("plurality-veto", "share", False, True),
    ("plurality-veto", "fewest", False, True),
    ("simultaneous", "fewest", False, True),
]


def lopsided(rng, complete):
    """One candidate leads, so that the margin is often over 1."""
    ballots, leader = [], rng.choice(NAMES)
    for _ in range(rng.randint(5, 9)):
        drawn = [random_ballot(rng, NAMES, complete) for _ in range(rng.randint(1, 6))]
        ballots.append(max(drawn, key=lambda ballot: ballot[0] == [leader]))
    ballots.insert(rng.randrange(len(ballots)), [])
    return Election(NAMES, ballots)


def list_for(election, ties):
    firsts = Counter(tuple(ballot[0]) for ballot in election.ballots if ballot)
    fewest = sorted(NAMES, key=lambda c: -firsts[(c,)])
    return {"order": LISTED, "fewest": fewest, "lot": reference.Lots(election, "7")}.get(ties)


@cache
def at_once(ballots, ties):
    election = Election(NAMES, json.loads(ballots))
    return reference.simultaneous(election, [1] * len(election.ballots), list_for(election, ties))[
        0
    ]


def winners(ballots, rule, ties, order):
    if rule == "simultaneous":
        return at_once(json.dumps(sorted(filter(None, ballots))), ties)
    election = Election(NAMES, ballots)
    turns = [number for number in order if ballots[number - 1]]
    return reference.vetoes(election, turns, list_for(election, ties))[0][-1:]
