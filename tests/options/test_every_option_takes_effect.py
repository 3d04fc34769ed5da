"""Every option takes effect, or says that it could not."""

from itertools import combinations

import pytest

import plurality_veto_cli as pv
from plurality_veto_cli.options.reading import READING
from tests.support.command import PAPER, attempt, run, write

# Each option has rows of its own to act on, so that its effect shows whatever the others do.
FORM = (
    "Timestamp,id,Email,n2,Town,Rank 1,Rank 2,Rank 3,Rank 4\n"
    "2026-03-09 09:00,k1,a@example.org,2,N,Ash,Birch,,\n"
    "2026-03-09 09:01,k2,A@example.org,1,N,Birch,Ash,,\n"
    "2026-03-09 09:02,k3,c@example.org,1,N,Ash,overvote,Birch,\n"
    "2026-03-09 09:03,k4,d@example.org,1,N,Ash,,Cedar,\n"
    "2026-03-09 09:04,k5,e@example.org,1,S,Birch,Birch,Ash,\n"
    "2026-03-09 09:05,k6,f@example.org,1,S,Dale,Ash,,\n"
    "2026-03-09 09:06,k7,g@example.org,1,S,Sedar,Ash,,\n"
    "2026-03-09 09:07,k8,h@example.org,1,S,Cedar,nix,,\n"
    "2026-03-09 09:08,k9,i@example.org,1,S,Cedar,both,,\n"
    "2026-03-09 09:09,l1,j@example.org,1,S,Cedar,Ash+Birch,,\n"
    "2026-03-09 09:10,l2,k@example.org,1,S,Ash,Birch,Cedar,Elm\n"
)
ACTING = {
    "overvote": "skip",
    "max_skipped": 0,
    "repeat": "stop",
    "withdraw": ["Dale"],
    "alias": {"Sedar": "Cedar"},
    "unranked": ["nix"],
    "overvote_label": ["both"],
    "overvote_separator": "+",
    "max_rank": 3,
    "duplicates": "last",
    "id_column": "none",
    "count_column": "n2",
    "by": "Town",
}
STEERING = {
    "from_format": "csv",
    "layout": "rank-columns",
    "encoding": "cp1252",
    "delimiter": ",",
    "header": 1,
    "columns": ["6", "7", "8", "9"],
    "accept_reading": True,
    "candidates": ["Ash", "Birch", "Cedar", "Dale", "Elm", "Sedar", "nix", "both", "Ash+Birch"],
    "decimal": "point",
    "contest": "Chair",
    "sheet": "Votes",
    "blt_names": "lines",
    "pictures": "empty",
    "rows": "2-",
    "best": "lowest",
}


def outcome(**options):
    profile = pv.read("v.csv", **options)
    rankings = [profile.spell(profile.rankings[row]) for row in profile.rows]
    return rankings, profile.weights, profile.voters, profile.reading.fields.get("by")


def changes(before, after):
    rows = {row: now for row, now in enumerate(after[0]) if now != before[0][row]}
    return rows, [now if now != was else None for was, now in zip(before, after, strict=True)][1:]


def test_each_reading_option_keeps_its_effect_beside_each_other():
    tested_apart = {"peers", "sort_ballots", "roll_weight", "roll_where", "rank_labels"}
    assert {*ACTING, *STEERING, *tested_apart} == set(READING)
    write("v.csv", FORM)
    alone = {name: changes(outcome(), outcome(**{name: ACTING[name]})) for name in ACTING}
    assert [name for name, (rows, rest) in alone.items() if not rows and not any(rest)] == [
        "id_column"
    ]
    every = ACTING | STEERING
    for one, other in combinations(every, 2):
        both = outcome(**{one: every[one], other: every[other]})
        for name, beside in ((one, other), (other, one)):
            if (name, beside) == ("overvote_separator", "candidates"):
                notes = pv.read("v.csv", **{one: every[one], other: every[other]}).notes
                assert any("--overvote-separator" in note for note in notes)
            elif name in ACTING:
                assert changes(outcome(**{beside: every[beside]}), both) == alone[name], (
                    one,
                    other,
                )


@pytest.mark.parametrize(
    "flags",
    [
        *("--alias Yew=c1", "--unranked nix", "--overvote-label both", "--overvote-separator +"),
        *("--decimal comma", "--pictures empty", "--sheet A", "--blt-names lines", "--contest A"),
        *("--best highest", "--layout id-only", "--withdraw Yew", "--ties share --ties fewest"),
        *("--roll-weight Shares", "--roll-weight none", "--roll-where A=b", "--roll-where none"),
        "--dead-heat lot",
    ],
)
def test_an_option_that_finds_nothing_says_so(flags):
    assert run("tabulate", PAPER).stderr == ""
    assert flags.split()[0] in attempt("tabulate", PAPER, *flags.split()).stderr


def test_the_same_flag_twice_over_is_no_matter():
    assert run("tabulate", PAPER, "--ties", "share", "--ties", "share").stderr == ""
