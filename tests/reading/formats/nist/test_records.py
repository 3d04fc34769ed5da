"""Cast vote records of NIST SP 1500-103, in JSON and in XML."""

import json

import pytest

from tests.support.command import answer, count, doubts, refused, remarks, run, understood, write
from tests.support.exports import nist, snapshot
from tests.support.nist import both_forms, selections


def test_the_numbers_of_votes_and_of_seats_are_read():
    def report(**position):
        marks = [snapshot(("Ash", 1), **position)], [snapshot(("Birch", 1))]
        return write("v.json", nist(*marks, NumberElected=2))

    assert understood(report(NumberVotes=0)) == ["", "Birch"]
    assert doubts(report(NumberVotes=3)) == ["status"]
    assert answer("inspect", report())["seats"] == 2


def test_each_record_is_read_from_its_current_snapshot():
    file = write(
        "v.json",
        nist(
            [snapshot(("Birch", 2), ("Ash", 1))],
            [snapshot(("Ash", 1), id_="before"), snapshot(("Cedar", 1))],
            [snapshot(("Ash", 1), contest="clerk")],
            [snapshot(("Ash", 1), ("Birch", 1), IsAllocable="no", Status=["invalidated-rules"])],
            [snapshot(("Ash", 1), IsAllocable="no", Status=["adjudicated"])],
        ),
    )
    assert understood(file) == ["Ash>Birch", "Cedar", "", ""]
    assert understood(file, "--overvote", "equal")[2:] == ["Ash=Birch", ""]
    assert "1 record without this contest" in run("inspect", file).stderr


def test_a_nist_selection_from_no_contest_is_refused():
    assert "record 1" in refused("tabulate", write("v.json", nist([snapshot(("Elm", 1))])))


@both_forms
@pytest.mark.parametrize(
    ("more", "is_unmarked"),
    [
        ({}, True),
        ({"Rank": 2, "TotalNumberVotes": 0}, True),
        ({"Rank": 2}, False),
        ({"TotalNumberVotes": 1}, False),
    ],
)
def test_an_option_with_no_position_is_unmarked(form, more, is_unmarked):
    shot = snapshot(("Ash", 1))
    selections(shot).append({"ContestSelectionId": "for-Birch", **more})
    file = write("v", form(nist([shot], [snapshot(("Birch", 1), ("Ash", 2))])))
    if is_unmarked:
        assert understood(file) == ["Ash", "Birch>Ash"]
        assert doubts(file) == []
    else:
        assert "record 1: the selection 'for-Birch' has a rank" in refused("tabulate", file)


@both_forms
@pytest.mark.parametrize("step", [1, -1])
def test_every_status_of_a_snapshot_is_read(form, step):
    flagged = snapshot(("Ash", 1)) | {"Status": ["other", "needs-adjudication"][::step]}
    file = write("v", form(nist([flagged], [snapshot(("Birch", 1))])))
    assert "1 record flagged as in need of adjudication" in remarks(file)


@both_forms
def test_a_nist_overvote_needs_no_status(form):
    over = snapshot(("Ash", 1), ("Birch", 1), IsAllocable="no")
    later = snapshot(("Cedar", 2))["CVRContest"][0]["CVRContestSelection"]
    over["CVRContest"][0]["CVRContestSelection"] += later
    invalid = json.loads(json.dumps(over))
    invalid["CVRContest"][0]["Status"] = ["invalidated-rules"]
    unlisted = {"@id": "now", "CVRContest": [{"ContestId": "mayor", "Overvotes": 1}]}
    file = write("v", form(nist([over], [invalid], [unlisted], [snapshot(("Ash", 1))])))
    assert count(file)["ballots"]["set_aside"] == {"overvote": 3}
    assert understood(file, "--overvote", "skip") == ["Cedar", "Cedar", "", "Ash"]


@both_forms
def test_two_nist_elections_may_give_their_contests_one_name(form):
    report = json.loads(nist([snapshot(("Ash", 1))], [snapshot(("Birch", 1))]))
    report["Election"] = [report["Election"][0] | {"@id": id_} for id_ in ("north", "south")]
    for record, id_ in zip(report["CVR"], ("north", "south"), strict=True):
        record["ElectionId"] = id_
    file = write("v", form(json.dumps(report)))
    assert '"Mayor (north)" or "Mayor (south)"' in refused("tabulate", file)
    assert understood(file, "--contest", "south") == ["Birch"]


@both_forms
def test_a_position_is_a_rank_only_in_a_ranked_contest(form):
    record = [snapshot(("Ash", 2), ("Birch", 1))]
    ranked, other = (nist(record, VoteVariation=kind) for kind in ("rcv", "n-of-m"))
    assert understood(write("v", form(ranked.replace('"Rank"', '"Position"')))) == ["Birch>Ash"]
    assert "no rank" in refused("tabulate", write("v", form(other.replace('"Rank"', '"Position"'))))
