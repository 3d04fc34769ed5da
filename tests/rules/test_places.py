"""Several seats, and none, against the plain rules."""

import pytest

import plurality_veto_cli as pv
from tests.support import reference
from tests.support.command import SAMPLES, check, count, refused, run, said, verified, write
from tests.support.elections import Election, any_ties, elections
from tests.support.forgeries import forgeries
from tests.support.real import EXPORTS, needs_exports


def struck(election, placed):
    names = [name for name in election.names if name not in placed]
    ballots = []
    for ballot in election.ballots:
        ranks = [rank for rank in ([c for c in rank if c in names] for rank in ballot) if rank]
        ballots.append(ranks)
    return Election(names, ballots)


def plain_places(election, rule, order, flags, listed, seats, nobody):
    places = []
    while election.counted and sum(map(len, places)) < seats:
        if "fewest" in flags:
            firsts = [ballot[0] for ballot in election.ballots if ballot]
            listed = sorted(election.names, key=lambda c, firsts=firsts: -firsts.count([c]))
        if rule == "simultaneous":
            winners = reference.simultaneous(election, [1] * len(election.ballots), listed)[0]
        else:
            turns = [number for number in order if number in election.counted]
            vetoed, _, _, standing = reference.vetoes(election, turns, listed, rule == "serial")
            winners = standing if rule == "serial" else vetoed[-1:]
        places.append(winners)
        if nobody in winners:
            break
        election = struck(election, winners)
    return places


@pytest.mark.parametrize("rule", ["plurality-veto", "serial", "simultaneous"])
def test_each_seat_goes_as_the_plain_rule_says(rule):
    for election, rng in elections(71, 120, least=2):
        ties, listed = any_ties(rng, election)
        flags, order = reference.any_order(rng, election.counted)
        if rule == "simultaneous":
            flags = []
        seats, nobody = rng.randint(1, 4), rng.choice([None, election.names[-1]])
        flags += ["--places", seats, *(["--none-of-the-above", nobody] if nobody else [])]
        result = verified(election.file(), "--rule", rule, *ties, *flags)
        places = plain_places(election, rule, order, ties, listed, seats, nobody)
        is_stopped = nobody in places[-1] or sum(map(len, places)) > seats
        assert result["places"] == places
        assert result["elected"] == [c for won in places[: -1 if is_stopped else None] for c in won]
        assert result["undecided"] == [c for c in places[-1] if is_stopped and c != nobody]
        assert len(result["later_counts"]) == len(places) - 1


@pytest.mark.parametrize("flags", ["--ties lot --seed 1", "--rule serial", "--rule simultaneous"])
def test_verify_refuses_any_one_field_forged(flags):
    file = SAMPLES / "committee.yaml"
    result = verified(file, *flags.split(), "--places", "3", "--none-of-the-above", "Fir")
    added = {key: result[key] for key in ("places", "elected", "undecided", "later_counts")}
    assert result["later_counts"]
    for path, forged in forgeries(added):
        assert (
            check({k: v for k, v in result.items() if k not in added} | forged, file).exit_code == 1
        ), path
    assert check(result | {"options": result["options"] | {"places": 1}}, file).exit_code == 1


def test_an_order_file_serves_the_later_counts_too():
    file = write("v.csv", "Rank 1,Rank 2\nAsh,\nBirch,Cedar\nAsh,Cedar\nCedar,Birch\nAsh,Birch\n")
    run("tabulate", file, "--order", "reverse", "--format", "csv", "-o", "trace.csv")
    listed = verified(file, "--order-file", "trace.csv", "--places", "2")
    assert (
        listed["later_counts"] == count(file, "--order", "reverse", "--places", "2")["later_counts"]
    )
    assert listed["later_counts"][0]["matching"][0] is None


def test_the_report_says_what_is_not_filled_and_why():
    file = write("v.csv", "count,Rank 1,Rank 2,Rank 3\n5,Ash,RON,Birch\n2,Birch,Ash,RON\n")
    flags = [file, "--places", "2", "--none-of-the-above", "ron"]
    report = said("tabulate", *flags)
    assert report.startswith("Elected: Ash ")
    assert "RON wins count 2, so 1 seat stays empty." in report
    assert "not proportional" in report and "convert --to blt" in report
    assert run("tabulate", *flags, "--format", "winner").stdout == "Ash\n"
    tie = write("t.csv", "Rank 1\nAsh\nBirch\n")
    report = said("tabulate", tie, "--rule", "simultaneous", "--places", "1")
    assert (
        report.startswith("Tied: Ash and Birch") and "Ash and Birch are tied for the seat" in report
    )
    assert pv.tabulate(pv.read(tie), "simultaneous", places=2).elected == ("Ash", "Birch")


@pytest.mark.parametrize("rule", ["fractional", "chain", "random-dictatorship --seed 1"])
def test_none_of_the_above_under_the_other_rules(rule):
    file = write("v.csv", "count,Rank 1,Rank 2\n5,RON,Ash\n")
    result = verified(file, "--rule", *rule.split(), "--none-of-the-above", "RON")
    assert (result["places"], result["elected"], result["undecided"]) == ([["RON"]], [], [])


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--rule chain --places 2", "It is for plurality-veto, serial and simultaneous"),
        (
            "--rule committee --seats 2 --none-of-the-above Fir",
            "does not apply to --rule committee",
        ),
        ("--none-of-the-above Oak", '"Oak" is not a candidate'),
        ("--places 0", "--places"),
    ],
)
def test_bad_flags_are_refused(flags, words):
    assert words in refused("tabulate", SAMPLES / "committee.yaml", *flags.split())


def test_commands_for_one_seat_say_so():
    file, announced = SAMPLES / "committee.yaml", ["--election", write("e.yaml", "places: 2\n")]
    for command in ("winners", "compare", "distortion"):
        assert "fills 2 places" in refused(command, file, *announced)


@needs_exports
def test_four_places_are_filled_in_a_real_kubernetes_election():
    result = verified(EXPORTS / "kubernetes-2023.csv", "--rule", "simultaneous", "--places", "4")
    assert result["elected"] == ["soltysh", "pohly", "pacoxu", "justaugustus"]
