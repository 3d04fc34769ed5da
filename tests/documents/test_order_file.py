"""Order files, which list the voters' turns."""

import pytest

from tests.support import reference
from tests.support.command import PAPER, SAMPLES, count, refused, run, verified, write
from tests.support.elections import any_ties, elections


def test_a_listed_order_is_followed_and_recorded():
    for election, rng in elections(5, 60):
        order = rng.sample(election.counted, len(election.counted))
        file = write("order.txt", "".join(f"{number}\n" for number in order))
        result = verified(election.file(), "--order-file", file)
        assert result["matching"] == reference.vetoes(election, order)[1]
        assert result["options"]["order_list"] == order


@pytest.mark.parametrize(
    "rule",
    ["plurality-veto", "serial", "fractional", "committee --seats 2", "k-round --rounds 50%"],
)
def test_a_csv_trace_is_an_order_file(rule):
    for election, rng in elections(6, 40, least=2):
        flags = [election.file(), "--rule", *rule.split()]
        ties = [] if rule == "fractional" else any_ties(rng, election)[0]
        flags += ties
        shuffled = [*flags, "--order", "random", "--seed", "9"]
        run("tabulate", *shuffled, "--format", "csv", "-o", "trace.csv")
        assert (
            verified(*flags, "--order-file", "trace.csv")["matching"]
            == count(*shuffled)["matching"]
        )


def test_voter_ids_can_stand_for_ballots():
    order = write("order.csv", "voter\nElm\ndamson\nCherry\nBeech\nAlder\n")
    result = verified(SAMPLES / "peers.csv", "--order-file", order)
    assert result["options"]["order_list"] == [5, 4, 3, 2, 1]


def test_the_vetoes_column_settles_a_tie():
    votes = write("v.csv", "Rank 1\nAsh\nBirch\nCedar\n")
    assert count(votes)["matching"][0] == 2
    order = write("order.csv", "ballot,vetoes\n1,CEDAR\n2,\n3,\n")
    result = verified(votes, "--order-file", order)
    assert (result["matching"], result["options"]["vetoes"]) == ([3, 1, 2], ["Cedar", None, None])


def test_k_round_needs_only_its_first_turns():
    flags = ["--rule", "k-round", "--rounds", "1", "--order-file", write("order.txt", "3\n")]
    assert verified(PAPER, *flags)["matching"] == [None, None, 1, None]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\n2\n2\n4\n", "order.csv line 3: ballot 2 comes twice"),
        ("1\n2\n3\n9\n", "order.csv line 4: ballot 9 does not exist"),
        ("1\n2\n4\n", "The first ballot missing is 3"),
        ("", "The first ballot missing is 1"),
        ("1\ntwo\n", 'order.csv line 2: "two" is not a ballot number'),
        ("voter\nKim\n", "no voter ids"),
        ("ballot,vetoes\n1,c1\n2,\n3,\n4,\n", 'order.csv line 2: ballot 1 cannot veto "c1"'),
        ("ballot,vetoes\n1,c9\n2,\n3,\n4,\n", 'order.csv line 2: "c9" is not a candidate'),
    ],
)
def test_a_bad_order_file_is_refused(text, message):
    assert message in refused("tabulate", PAPER, "--order-file", write("order.csv", text))


def test_a_ballot_set_aside_has_no_turn():
    order = write("order.txt", "1\n2\n3\n")
    assert "line 3: ballot 3 is set aside" in refused(
        "tabulate", SAMPLES / "spoiled.csv", "--order-file", order
    )


def test_an_order_file_may_have_a_title_and_excels_separator_line():
    order = write("o.csv", "sep=;\nDrawn on Monday\nballot;note\n4;\n3;\n2;\n1;\n")
    assert count(PAPER, "--order-file", order)["options"]["order_list"] == [4, 3, 2, 1]
