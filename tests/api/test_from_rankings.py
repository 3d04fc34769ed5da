"""Rankings in memory give the count that they give from a file, or a clear error."""

import enum
import json
import random
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest

import plurality_veto_cli as pv
from tests.support.command import attempt, count, write
from tests.support.elections import RULES, elections
from tests.support.sizes import tries

NAN = float("nan")
CLEANING = [
    ({}, ""),
    ({"overvote": "skip"}, "--overvote skip"),
    ({"max_skipped": 0}, "--max-skipped 0"),
    ({"repeat": "stop"}, "--repeat stop"),
    ({"max_rank": 2}, "--max-rank 2"),
    ({"withdraw": ["Birch"]}, "--withdraw Birch"),
    ({"alias": {"Cedar": "Dale"}}, "--alias Cedar=Dale"),
    ({"unranked": ["Cedar"]}, "--unranked Cedar"),
]


def the_count(certificate):
    """All but where the ballots came from."""
    return {key: value for key, value in certificate.items() if key not in ("inputs", "reading")}


def rankings_of(profile):
    return [profile.ranking(number) for number in range(1, profile.read + 1)]


@pytest.mark.parametrize("rule", RULES)
def test_ties_counts_and_a_roster_give_the_count_of_a_file(rule):
    flags = RULES[rule]
    options = {flag[2:]: value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
    options |= {"seats": 3} if "seats" in options else {}
    for election, rng in elections(93, 25, least=3):
        is_split = rule in ("fractional", "simultaneous")
        counts = [rng.choice([1, 2, 3, 0.1 if is_split else 4]) for _ in election.ballots]
        rankings = [
            [rank[0] if len(rank) == 1 else rng.choice([list, set, tuple])(rank) for rank in ballot]
            for ballot in election.ballots
        ]
        profile = pv.from_rankings(rankings, counts=counts, candidates=election.names)
        result = pv.tabulate(profile, rule, **options)
        roster = ["--candidates", ",".join(election.names)]
        from_a_file = count(election.file(counts=counts), "--rule", rule, *flags, *roster)
        assert the_count(result.to_dict()) == the_count(from_a_file)
        assert pv.verify(result, profile)


@pytest.mark.parametrize(("options", "flags"), CLEANING)
def test_irregular_marks_are_cleaned_as_in_a_table(options, flags):
    rng = random.Random(94)
    marks = ["Ash", "Birch", "Cedar", "Dale"] * 3 + [" ash", None, NAN, "", "undervote", "overvote"]
    for _ in range(tries(25)):
        rankings = [[rng.choice(marks) for _ in range(4)] for _ in range(rng.randint(0, 12))]
        rankings.append(["Ash", "Birch", "Cedar", "Dale"])
        rows = [",".join(m if isinstance(m, str) else "" for m in row) for row in rankings]
        file = write("v.csv", "\n".join(["Rank 1,Rank 2,Rank 3,Rank 4", *rows, ""]))
        profile = pv.from_rankings(rankings, **options)
        assert rankings_of(profile) == rankings_of(pv.read(file, **options))
        assert the_count(pv.tabulate(profile).to_dict()) == the_count(count(file, *flags.split()))


class NAType:
    """As pandas calls the class of its missing value."""


class Tree(str, enum.Enum):
    ASH = "Ash"


@pytest.mark.parametrize(
    "rankings",
    [
        (("Ash", "Oak"), ("Oak",)),
        (iter(ranking) for ranking in (["Ash", "Oak"], ["Oak"])),
        numpy.array([["Ash", "Oak"], ["Oak", ""]]),
        numpy.array([["Ash", "Oak"], ["Oak", numpy.float32("nan")]], dtype=object),
        [[Tree.ASH, frozenset(), {"Oak"}], [["Oak", None], NAType()]],
        Counter([("Ash", "Oak"), ("Oak",)]).keys(),
    ],
    ids=["tuples", "iterators", "array", "array with NaN", "odd ranks", "keys"],
)
def test_any_collection_with_an_order_serves(rankings):
    assert rankings_of(pv.from_rankings(rankings)) == [[["Ash"], ["Oak"]], [["Oak"]]]


def test_counts_are_exact():
    counts = [numpy.int64(2), 0.1, Decimal("0.2"), Fraction(1, 3), numpy.float32(0.5), 3.0]
    profile = pv.from_rankings([[name] for name in "ABCDEF"], counts=counts)
    firsts = pv.tabulate(profile, "simultaneous").to_dict()["first_choices"]
    assert list(firsts.values()) == [2, "1/10", "1/5", "1/3", "1/2", 3]
    with pytest.raises(pv.InputError, match="rankings, ballot 2: this weight is not a whole"):
        pv.tabulate(profile)


class Frame(list):
    """Some libraries' frames go through their columns, which would pass for rankings."""

    columns = ("Rank 1", "Rank 2")


@pytest.mark.parametrize(
    ("rankings", "more", "message"),
    [
        ([["Ash"], "Oak"], {}, "rankings, ballot 2: 'Oak' is a string"),
        ([["Ash"], b"Oak"], {}, "rankings, ballot 2: b'Oak' is a string"),
        ([["Ash"], None], {}, "rankings, ballot 2: None is no list"),
        ([["Ash"], {"Ash", "Oak"}], {}, "rankings, ballot 2: .* does not say who is best"),
        ([{"Ash": 2, "Oak": 1}], {}, "rankings, ballot 1: .* does not say who is best"),
        ([[1, 2], [2, 1]], {}, "rankings, ballot 1: 1 is no name"),
        ([(("Ash", "Oak"), 3)], {}, "rankings, ballot 1: 3 is no name"),
        ([["Ash"], ["Ash"], [[["Ash"], "Oak"]]], {}, "rankings, ballot 3: .* is inside a tie"),
        ([["Ash", numpy.array(["Oak", "Elm"])]], {}, "rankings, ballot 1: .* is no name"),
        ("Ash", {}, "rankings cannot be 'Ash'"),
        (None, {}, "rankings cannot be None"),
        (numpy.array("Ash"), {}, "rankings cannot be array"),
        ([], {}, "rankings is empty"),
        ({("Ash",), ("Oak",)}, {}, "rankings cannot be a set"),
        (Counter({("Ash",): 3}), {}, "rankings cannot be a mapping.*counts="),
        (Frame([["Ash", "Oak"], ["Oak", "Ash"]]), {}, "rankings cannot be a whole data frame"),
        (pv.from_rankings([["Ash"]]), {}, "rankings cannot be a whole Profile.*other-tools"),
        ([["Ash"]], {"counts": [1, 2]}, "counts has 2 numbers, for 1 ranking"),
        ([["Ash"]], {"counts": Frame([0])}, "counts cannot be a whole data frame"),
        ([["Ash"]], {"counts": 1}, "counts cannot be 1"),
        ([["Ash"]], {"counts": {0: 1}}, "counts cannot be"),
        *(
            ([["Ash"], ["Oak"]], {"counts": [1, wrong]}, "counts, ballot 2: .* is not a count")
            for wrong in (-1, "2", None, True, NAN, float("inf"), 10**5000, 1e-300, 1j)
        ),
        ([["Ash"]], {"candidates": "Ash"}, "candidates cannot be 'Ash'"),
        ([["Ash"]], {"candidates": [1]}, "candidates cannot be"),
        ([["Ash"]], {"withdraw": "Ash"}, "withdraw cannot be 'Ash'"),
        ([["Ash"], ["Oak"]], {"candidates": ["Ash"]}, 'ballot 2: "Oak" is not a candidate'),
        ([["Ash"]], {"layout": "long"}, "from_rankings does not take layout"),
        ([["Ash"]], {"duplicates": "last"}, "from_rankings does not take duplicates"),
        ([["Ash"]], {"rule": "serial"}, "from_rankings does not take rule"),
        ([[str(number) for number in range(1001)]], {}, "over the limit of 1,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_value_is_named(rankings, more, message):
    with pytest.raises(pv.InputError, match=message):
        pv.from_rankings(rankings, **more)


def test_a_column_of_ids_is_doubted_as_in_a_file():
    rng = random.Random(95)
    rows = [[f"voter {n}", *rng.sample(["Ash", "Elm", "Oak"], 3)] for n in range(100)]
    with pytest.raises(pv.InputError, match="They may be ids") as refusal:
        pv.from_rankings(rows)
    assert "--columns" not in str(refusal.value)


def test_numbers_as_text_are_names():
    assert pv.from_rankings([["0", "1"], ["0", "1"], ["1", "0"]]).notes == []
    from_1 = [["1", "2", "3"], ["3", "2", "1"]]
    assert "If those are ranks" in pv.from_rankings(from_1).notes[-1]
    assert pv.from_rankings(from_1, candidates=["1", "2", "3"]).notes == []


def test_a_table_with_0_for_unranked_or_with_ticks_is_not_taken_for_numbered_candidates():
    ranks = [["1", "2", "3"], ["0", "0", "1"], ["2", "1", "0"]]
    assert any("If those are ranks" in note for note in pv.from_rankings(ranks).notes)
    with pytest.raises(pv.InputError, match="as ticks are"):
        pv.from_rankings([["1", "0", "0"], ["0", "1", "1"]])


def test_a_roster_that_is_a_set_is_recorded_in_one_order():
    result = pv.tabulate(pv.from_rankings([["A"]], candidates=set("HGFEDCBA")))
    assert result.to_dict()["options"]["candidates"] == [*"ABCDEFGH"]


def test_rankings_in_one_list_too_many_are_refused_unless_accepted():
    wrapped = [[["Ash", "Birch", "Cedar"]]] * 9 + [[["Birch", "Ash"]], [["Birch"]]]
    with pytest.raises(pv.InputError, match="one list too many"):
        pv.from_rankings(wrapped)
    assert pv.from_rankings(wrapped, accept_reading=True).counted == 11
    assert pv.from_rankings([*wrapped, ["Ash", "Birch"]]).notes == []


@pytest.mark.parametrize("sign", [", ", ";", " > ", "|"])
def test_rankings_that_were_not_split_are_refused(sign):
    with pytest.raises(pv.InputError, match="Split each into a list"):
        pv.from_rankings([[sign.join(names)] for names in (("Ash", "Elm", "Oak"), ("Oak", "Elm"))])


def test_names_with_commas_are_no_such_sign():
    assert pv.from_rankings([["Smith, Ann"], ["Smith, Joe"], ["Jones, Kim"]]).notes == []


def test_a_roster_says_that_two_blocs_of_names_are_one_contest():
    rankings = [[*"ABCD"]] * 10 + [[*"BADC"]] * 10
    assert "two contests" in pv.from_rankings(rankings).notes[-1]
    assert pv.from_rankings(rankings, candidates=[*"ABCD"]).notes == []


def test_a_word_for_no_mark_is_noted_unless_the_roster_has_it():
    rankings = [["Ash", "NA"], ["Ash", "Skipped"]]
    taken = pv.from_rankings(rankings)
    assert taken.candidates == ("Ash",) and '"NA" and "Skipped" read as no mark' in taken.notes[0]
    named = pv.from_rankings(rankings, candidates={"Ash", "NA", "Skipped"})
    assert (named.candidates, named.notes) == (("Ash", "NA", "Skipped"), [])


def test_the_same_rankings_give_the_same_bytes_and_others_another_hash():
    def certificate(rankings, counts=None):
        return pv.tabulate(pv.from_rankings(rankings, counts=counts)).to_json()

    first = certificate([[["Ash", "Oak"], "Elm"]])
    assert first == certificate([({"Oak", "Ash"}, "Elm")], [1.0])
    others = [certificate([["Ash", "Oak", "Elm"]]), certificate([[["Ash", "Oak"], "Elm"]], [2])]
    assert len({json.loads(text)["inputs"][0]["sha256"] for text in [first, *others]}) == 3
    assert attempt("verify", write("r.json", first), write("v.csv", "Rank 1\nAsh\n")).exit_code == 1


def test_it_takes_the_options_for_peers_and_for_sorted_ballots():
    rankings = [["Oak", "Ash"], ["Ash", "Oak"]]
    assert pv.from_rankings(rankings, sort_ballots=True).ranking(1) == [["Ash"], ["Oak"]]
    result = pv.tabulate(pv.from_rankings(rankings, peers=True))
    assert result.to_dict()["guarantee"]["distortion_at_most"] == "2"
