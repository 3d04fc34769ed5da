"""Both ways: an honest election is never stopped, and a damaged one never passes in silence."""

import random

import pytest

from tests.support.command import attempt, understood
from tests.support.random_ballots import LAYOUTS, ballots_of, by_candidate, by_rank, saved, with_ids
from tests.support.sizes import tries

ODD_NAMES = [
    *("Harris/Walz", "Stein / Ware", "Lee & Park", "Park and pool", "Park", "Pool", "Ash, Jr."),
    *("2027", "2028", "1984", "Budget (2027)", "Budget", "Ash (Green)", "Oak (Ind)", "Route 66"),
    *("Apollo", "Apollo 13", "Write-in", "Write-in 2", "None of the above", "Option A", "Option B"),
    *(
        "O'Neil",
        'Al "Bud" Fir',
        "山田",
        "Zoë",
        "Page",
        "Under Milk Wood",
        "R&D",
        "C++",
        "No",
        "007",
    ),
    *("Smith-Jones", "Smith", "Jones", "24/7 opening", "Total Recall", "St. Ives", "Plan 9"),
]
TREES = ["Ash", "Birch", "Cedar", "Dale", "Elm", "Fir"]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_honest_elections_with_odd_names_are_never_stopped(layout):
    rng, doubted = random.Random(layout), 0
    for _ in range(tries(100)):
        names = rng.sample(ODD_NAMES, rng.randint(2, 7))
        ballots = ballots_of(rng, names, rng.choice([3, 8, 20, 60]))
        file = LAYOUTS[layout](names, ballots)
        assert understood(file) == [">".join(ballot) for ballot in ballots], names
        doubted += "Warning" in attempt("inspect", file).stderr
    assert doubted <= 2


def test_honest_columns_of_candidates_are_never_stopped():
    rng = random.Random(1)
    for _ in range(tries(100)):
        names = rng.sample([name for name in ODD_NAMES if not name.isdigit()], rng.randint(2, 7))
        ballots = [*ballots_of(rng, names, rng.choice([8, 20, 60])), names]
        file = saved(with_ids(by_candidate(names, ballots)))
        assert understood(file) == [">".join(ballot) for ballot in ballots], names


def test_many_write_ins_with_one_vote_are_ordinary():
    rng = random.Random(2)
    ballots = ballots_of(rng, TREES, 300)
    for ballot in rng.sample(ballots, 90):
        ballot[rng.randrange(len(ballot))] = "".join(rng.sample("abcdefghijklmnopqrstuvwxyz", 9))
    done = attempt("inspect", saved(by_rank(ballots)))
    assert (done.exit_code, done.stderr) == (0, "")


# Each gives a damaged table, and the ballots that a right reading would find in it.


def joined_overvote(rng, names, ballots):
    sign, right = rng.choice(["|", "/", ";", "\n", " & ", " and ", ", ", "+", " "]), list(ballots)
    for row in rng.sample(range(len(ballots)), rng.randint(1, 3)):
        ballot = rng.sample(names, len(names))
        at = rng.randrange(len(ballot) - 1)
        ballots[row] = [*ballot[:at], sign.join(ballot[at : at + 2]), *ballot[at + 2 :]]
        right[row] = ballot[:at]
    return by_rank(ballots), right


def bookkeeping_column(rng, names, ballots):
    values = rng.choice(
        [
            lambda n: 1000 + n,
            lambda n: f"v{n}@example.org",
            lambda n: f"2026-03-09 09:{n % 60:02}",
            lambda n: ("North", "South", "East")[n % 3],
            lambda n: f"R_{rng.getrandbits(30):x}",
            lambda n: rng.randint(18, 90),
        ]
    )
    table = rng.choice([by_rank(ballots), by_rank(ballots)[1:], by_candidate(names, ballots)])
    headed = len(table) > len(ballots)
    column = ["Kiosk"] * headed + list(map(values, range(len(ballots))))
    rows = zip(column, table, strict=True)
    front = rng.random() < 0.5
    return [[cell, *row] if front else [*row, cell] for cell, row in rows], ballots


def totals_row(rng, names, ballots):
    table = by_candidate(names, ballots)
    sums = [sum(cell or 0 for cell in column) for column in zip(*table[1:], strict=True)]
    label, counted = rng.choice(["Total", "", "Summe"]), [["count", *by_rank(ballots)[0]]]
    counted += [[1, *row] for row in by_rank(ballots)[1:]]
    return rng.choice(
        [
            [*table, sums],
            [*with_ids(table), [label, *sums]],
            [*counted, [len(ballots), label]],
            [*by_rank(ballots), ["Total", len(ballots)]],
        ]
    ), ballots


def two_contests(rng, names, ballots):
    others = ["Oak", "Pine", "Yew"]
    second = ballots_of(rng, others, len(ballots))
    beside = [
        zip(by_candidate(names, ballots), by_candidate(others, second), strict=True),
        zip(by_rank(ballots), by_rank(second), strict=True),
        zip(by_rank(ballots)[1:], by_rank(second)[1:], strict=True),
    ]
    tables = [[[*a, *b] for a, b in pairs] for pairs in beside]
    return rng.choice([*tables, by_rank(ballots + [rng.sample(others, 3) for _ in ballots])]), None


def scores(rng, names, ballots):
    low, high = rng.choice([(0, 5), (1, 5), (0, 10), (1, 10), (0, 100)])
    return with_ids([names, *([rng.randint(low, high) for _ in names] for _ in ballots)]), None


def unknown_word(rng, names, ballots):
    word = rng.choice(["leer", "k.A.", "x", "NULL", "none", "under", "(empty)", "no answer", "99"])
    ballots = [ballot[: rng.randint(1, len(names))] for ballot in ballots]
    table = rng.choice([by_rank(ballots, len(names), word), by_candidate(names, ballots, word)])
    return table, ballots


@pytest.mark.parametrize(
    "damage", [joined_overvote, bookkeeping_column, totals_row, two_contests, scores, unknown_word]
)
def test_a_damaged_election_is_right_or_doubted(damage):
    rng = random.Random(damage.__name__)
    for _ in range(tries(150)):
        names = TREES[: rng.randint(3, 6)]
        ballots = [*ballots_of(rng, names, rng.choice([12, 30, 80])), names]
        table, right = damage(rng, names, ballots)
        done = attempt("inspect", saved(table))
        assert "example.org" not in done.output
        if done.exit_code == 0 and "Warning" not in done.stderr:
            assert right, table
            assert understood("v.csv") == [">".join(ballot) for ballot in right], table
