"""Tables of any shape are read rightly, or the user is told."""

import json
import random

import pytest

from plurality_veto_cli.catalogue import TABLE_LAYOUTS, TABLE_SYSTEMS
from tests.support import tables
from tests.support.command import attempt, understood
from tests.support.offers import assert_each_offer_gives_what_it_shows
from tests.support.sizes import tries
from tests.support.tables import NAMES, ORDINALS, every_table, saved

KINDS = list(every_table(NAMES[:3], [NAMES[:3]]))
BROKEN_HEADERS = [
    "Other",
    "Notes",
    "Ward",
    "Total",
    "",
    "Chair: [Cedar]",
    "Cedar 1",
    "Deputy [Oak]",
]


def test_every_layout_and_system_with_ballots_is_tried():
    assert {*TABLE_LAYOUTS, *TABLE_SYSTEMS} - {*KINDS} == {"new_york", "senate"}


def outcome(file, *flags):
    """Return the report of `inspect` on the one contest that `tabulate` counts, unless refused."""
    if attempt("tabulate", file, *flags, "--format", "winner").exit_code == 2:
        return None
    found = json.loads(attempt("inspect", file, *flags, "--format", "json").stdout)
    return max(found.get("contests", [found]), key=lambda one: len(one.get("candidates", ())))


def without_names(ballots):
    """Return each candidate's ranks on all the ballots. A candidate's header is her name."""
    rankings = [ballot.split(">") for ballot in ballots]
    names = {name for ranking in rankings for name in ranking}
    last = len(names) - 1  # whoever is left out of a ballot is last on it
    return sorted([r.index(name) if name in r else last for r in rankings] for name in names)


@pytest.mark.parametrize("kind", KINDS)
def test_a_header_that_breaks_the_pattern_changes_no_vote_in_silence(kind):
    for seed in range(tries(24)):
        chance = random.Random(f"{kind} {seed}")
        header, body, side, flags = every_table(*tables.election(chance))[kind]
        assert outcome(saved(header + body), *flags)["doubts"] == []
        votes = without_names(understood("v.csv", *flags))

        column = chance.randrange(side, max(map(len, header)) - (kind == "pref_voting"))
        rows = [row for row in header if column < len(row) and row[column]]
        chance.choice(rows)[column] = chance.choice(BROKEN_HEADERS)
        found = outcome(saved(header + body), *flags)
        if found and not found["doubts"]:
            assert without_names(understood("v.csv", *flags)) == votes, (seed, header)


TITLES = [["Annual meeting"], ["Closed 9 March", "at noon"], [], ["Election of the chair"]]
NOTES = [["Counted by the clerk and two tellers"], ["Checked"], ["Total", "14", "9"]]
SIDE_COLUMNS = {
    "Timestamp": lambda chance, n: f"3/9/2026 9:{n % 60:02}",
    "Member": lambda chance, n: f"m{n}@example.org",
    "Table": lambda chance, n: str(chance.randint(1, 4)),
    "Shoe size": lambda chance, n: str(chance.randint(36, 46)),
    "Comment": lambda chance, n: chance.choice(["", "", "thanks", f"see note {n}"]),
    "Own team": lambda chance, n: chance.choice(NAMES[:3]),
}
WORDS_FOR_RANKS = [
    ["Gold", "Silver", "Bronze", "Tin", "Lead"],
    ["P1", "P2", "P3", "P4", "P5"],
    ["Wahl 1", "Wahl 2", "Wahl 3", "Wahl 4", "Wahl 5"],
    ["A", "B", "C", "D", "E"],
    ["0", "1", "2", "3", "4"],
]


def ranking_in_any_layout(chance, names, ballots):
    """Return the header and the cells of the ranking's columns, and the flags that state them."""
    way = chance.choice(["numbers", "ordinals", "words", "highest", "ranks", "one cell"])
    if way == "ranks":
        titles = chance.choice([[f"Rank {n}" for n in range(1, 6)], *WORDS_FOR_RANKS[:3]])
        cells = [tables.padded(names, ballot) for ballot in ballots]
        return titles[: len(names)], cells, ["--layout", "rank-columns"]
    if way == "one cell":
        sign = chance.choice([" > ", ";"])
        return ["Order"], [[sign.join(ballot)] for ballot in ballots], ["--layout", "one-cell"]
    labels, flags = ORDINALS if way == "ordinals" else list("12345"), ["--best", "lowest"]
    if way == "words":
        labels = chance.choice(WORDS_FOR_RANKS)
        flags = ["--rank-labels", ",".join(labels)]
    elif way == "highest":
        step = chance.choice([1, 1, 10])
        labels, flags = [str(step * (len(names) - n)) for n in range(5)], ["--best", "highest"]
    cells = [tables.ranks_of(names, b, word=lambda rank: labels[rank - 1]) for b in ballots]
    return names, cells, ["--layout", "candidate-columns", *flags]


def table_in_any_shape(chance, names, ballots):
    """Return the rows of a file that holds these ballots, and the flags that say where and how."""
    titles, cells, flags = ranking_in_any_layout(chance, names, ballots)
    side = chance.sample(list(SIDE_COLUMNS), chance.randint(0, 3))
    cut = chance.randint(0, len(side))
    table = [[*side[:cut], *titles, *side[cut:]]]
    for n, row in enumerate(cells):
        others = [SIDE_COLUMNS[title](chance, n) for title in side]
        table.append([*others[:cut], *row, *others[cut:]])

    other_titles, other_cells, _ = ranking_in_any_layout(
        chance, ["Oak", "Pine"], [["Oak", "Pine"]] * 3
    )
    second = [[], ["Treasurer"], other_titles, *other_cells, []]
    above = chance.sample(TITLES, chance.randint(0, 3)) + chance.choice([[], [], second])
    below = chance.choice([[], [], second, [[], chance.choice(NOTES)], [NOTES[0]]])
    first, columns = len(above) + 2, range(cut + 1, cut + len(titles) + 1)
    flags += ["--header", first - 1, "--rows", f"{first}-{first + len(cells) - 1}"]
    return above + table + below, [*flags, "--columns", ",".join(map(str, columns))]


@pytest.mark.parametrize("seed", range(tries(300)))
def test_flags_state_a_table_of_any_shape_and_without_them_it_is_never_wrong_in_silence(seed):
    chance = random.Random(seed)
    names, ballots = tables.election(chance)
    rows, flags = table_in_any_shape(chance, names, ballots)
    separator = chance.choice(",,\t")
    file, right = saved(rows, separator), list(map(">".join, ballots))
    flags += ["--delimiter", separator]

    stated = outcome(file, *flags)
    assert understood(file, *flags) == right
    assert (stated["guessed"], stated["doubts"]) == (False, [])

    found = outcome(file)
    if found is None:
        assert_each_offer_gives_what_it_shows(file)
    elif not (found["doubts"] or found["guessed"]):
        assert list(filter(None, understood(file))) == right
