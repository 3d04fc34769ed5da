"""An audit as an office runs it: the manifest, the board's readings, the hand count, the record."""

import json
from hashlib import sha256
from pathlib import Path

import pytest

from tests.support.command import SAMPLES, answer, attempt, refused, run, write
from tests.support.exports import workbook
from tests.support.one_contest_audit import (
    ARLO,
    AUDIT,
    BY_MANIFEST,
    DRAW,
    VOTES,
    audited,
    by_manifest,
    filled,
    flat,
    paper,
    saved,
)
from tests.support.systems import SYSTEMS, as_csv


@pytest.mark.parametrize("method", ["mismatch", "overstatement"])
def test_a_shortfall_of_paper_counts_against_the_result(counted_at_once, method):
    flags, margin = ["--method", method], audited()["margin"]
    readings = saved(filled(*flags))
    assert audited(*flags, *readings)["outcome"] == "confirmed"
    for paper_count in (0, 200 - margin):
        assert audited(*flags, *readings, "--paper", paper_count)["outcome"] == "hand count"
    everything = saved(filled(*flags, "--paper", 0))
    assert audited(*flags, *everything, "--paper", 0)["outcome"] == "hand count"


def test_with_whole_errors_and_an_even_slack_the_methods_give_the_same_risk(counted_at_once):
    file = write("two.csv", "count,Rank 1\n120,Ash\n80,Birch\n")
    run("tabulate", file, "--rule", "simultaneous", "--certificate", "r.json")
    assert answer("margin", "r.json", file)["proofs"]["Birch"]["slack"] == "40"
    rows = [["ballot", "ranking"], *([b, "Ash" if b <= 120 else "Birch"] for b in DRAW[:30])]
    rows[4][1] = "missing"
    next(row for row in rows[8:] if row[1] == "Ash")[1] = "Birch"
    command = ["audit", "r.json", file, *AUDIT[3:], *saved(rows)]
    strict, weighed = (
        audited("--method", m, command=command) for m in ("mismatch", "overstatement")
    )
    assert len(strict["differing"]) == 2
    assert weighed["risk"] == pytest.approx(strict["risk"]) != 1
    assert weighed["next"] == strict["next"]


def test_a_slip_far_down_a_ballot_costs_little(counted_at_once):
    slipped = filled(read=lambda ballot: paper(ballot).replace("Ash > Birch", "Ash > Cedar"))
    assert audited(*saved(slipped))["outcome"] == "continue"
    assert audited(*saved(slipped), "--method", "overstatement")["outcome"] == "confirmed"


def test_the_list_is_in_storage_order(counted_at_once):
    found = by_manifest(ARLO)
    places = [(line["container"], line["batch"], line["ballot"]) for line in found["list"]]
    assert places == sorted(places, key=lambda place: (place[0] == "Box 10", *place[1:]))
    assert {place[0] for place in places} == {"Box 9", "Box 10"}
    assert found["next"] == audited()["next"]
    assert (
        audited(*saved(filled(command=BY_MANIFEST)), command=BY_MANIFEST)["outcome"] == "confirmed"
    )


@pytest.mark.parametrize(
    "save",
    [
        lambda rows: write(
            "m.csv", as_csv([["Élection"], [], *rows], delimiter=";").encode("cp1252")
        ),
        lambda rows: write("m.csv", as_csv(rows, delimiter="\t").encode("utf-16")),
        lambda rows: write("m.csv", as_csv([*rows, ["Total", "", 200]])),
        lambda rows: write(
            "m.csv", as_csv([["StorageLocation", "BatchID", "NumBallots"], *rows[1:]])
        ),
        lambda rows: write("m.csv", Path(workbook(Manifest=rows)).read_bytes()),
    ],
)
def test_a_manifest_is_read_as_spreadsheets_save_it(counted_at_once, save):
    save(ARLO)
    found = audited(command=BY_MANIFEST)
    assert [(b["container"], b["cards"]) for b in found["batches"]] == [
        (r[0], 50) for r in ARLO[1:]
    ]


def test_one_batchs_surplus_never_cancels_anothers_shortfall(counted_at_once):
    rows = [ARLO[0], ["", "B0", 53], ["", "B1", 48], ["", "B2", 51], ["", "B3", 48]]
    found = by_manifest(rows)
    assert (found["surplus"], found["shortfall"]) == (4, 4)
    assert found["margin"] == audited()["margin"] - 4
    both = by_manifest(rows, "--paper", 207)
    assert (both["surplus"], both["shortfall"]) == (7, 4)


@pytest.mark.parametrize(("system", "where"), [("Dominion CSV", "4,2"), ("Clear Ballot", ",ED-1")])
def test_a_manifest_counts_cards_without_the_contest_too(counted_at_once, system, where):
    files = SYSTEMS[system]()
    run("tabulate", *files, "--contest", "mayor", "--certificate", "r.json")
    write("m.csv", f"Tabulator,Batch Name,Number of Ballots\n{where},7\n")
    found = audited(command=["audit", "r.json", *files, *BY_MANIFEST[3:]])
    assert (found["read"], found["surplus"], found["shortfall"]) == (6, 0, 0)


def test_every_fault_of_a_manifest_is_listed_at_once(counted_at_once):
    write("m.csv", as_csv([*ARLO[:3], ["", "B2", "fifty"], ["", "B1", 50], ["", "B7", 50]]))
    lines = refused(*BY_MANIFEST).splitlines()
    assert len(lines) == 4
    for line, words in zip(
        lines,
        [
            ("m.csv line 4", '"fifty"'),
            ("m.csv line 5", "listed twice, first at m.csv line 3"),
            ("m.csv line 6", '"B7" is in no record'),
            ("m.csv", '"B3", and no line here lists it'),
        ],
        strict=True,
    ):
        assert all(word in line for word in words), line


def test_the_papers_numbers_are_needed(counted_at_once):
    assert "--paper COUNT or --manifest FILE" in refused(*AUDIT[:5])
    write("m.csv", "Box,Size\n1,200\n")
    assert "m.csv line 1: this is not a manifest" in refused(*BY_MANIFEST)


def test_every_fault_of_a_list_is_listed_at_once(counted_at_once):
    rows = filled()
    rows[1][-1], rows[2][2], rows[3][-1] = "Oak", "P-999", "h > Cedar"
    first, second, third = refused(*AUDIT, *saved(rows)).splitlines()
    assert 'list.csv line 2: "Oak" is not a candidate' in first
    assert "list.csv line 3: the id of ballot" in second and '"P-999"' in second
    assert 'list.csv line 4: "h" fits "Ash" and "Birch"' in third


def test_any_part_of_a_name_will_do(counted_at_once):
    rows = filled(read=lambda b: paper(b).replace("Birch", "irc").replace("Cedar", "CED"))
    assert audited(*saved(rows))["differing"] == []


def test_a_list_that_holds_readings_is_never_written_over(counted_at_once):
    listing = [*AUDIT, "--format", "csv", "-o", "list.csv"]
    assert [attempt(*listing).exit_code for _ in range(2)] == [3, 3]
    rows = filled(read=lambda ballot: "Ash" if ballot == DRAW[3] else "")
    before = Path(write("list.csv", as_csv(rows, delimiter=";"))).read_bytes()
    assert "has readings in it" in refused(*listing)
    assert Path("list.csv").read_bytes() == before


def test_an_overvote_is_shown_as_one_and_invalid_agrees_with_a_record_set_aside(counted_at_once):
    lines = VOTES.splitlines()
    for ballot in DRAW[:2]:
        lines[ballot] = lines[ballot].rsplit(",", 2)[0] + ",overvote,Ash"
    write("v.csv", "\n".join(lines))
    run("tabulate", "v.csv", "--rule", "simultaneous", "--certificate", "r.json")
    rows = filled()
    rows[1][-1], rows[2][-1] = "Ash = Birch > Cedar", "invalid"
    found = audited(*saved(rows))
    assert found["differing"] == []
    shown = [(line["recorded"], line["found"]) for line in found["readings"][:2]]
    assert shown == [("overvote", "overvote"), ("overvote", "invalid")]


def test_a_hand_count_is_called_as_soon_as_it_is_certain(counted_at_once):
    margin = audited()["margin"]
    beyond_a_gap = [[n, ballot, "missing"] for n, ballot in enumerate(DRAW[: margin + 1], 1)][1:]
    found = audited(*saved([["draw", "ballot", "ranking"], *beyond_a_gap]))
    assert (found["outcome"], len(found["next"])) == ("hand count", 200 - margin)


@pytest.mark.parametrize("flags", ["--rule simultaneous", "--order random --ties lot --seed 1"])
def test_a_hand_count_ends_in_an_answer(counted_at_once, flags):
    run("tabulate", "v.csv", *flags.split(), "--certificate", "r.json")
    surplus = ["--paper", 400]
    assert [int(row[1]) for row in filled(*surplus)[201:]] == list(range(201, 401))
    for extra, outcome, winner in [("blank", "confirmed", "Ash"), ("Birch", "hand count", "Birch")]:
        rows = filled(*surplus, read=lambda b, extra=extra: paper(b) if b <= 200 else extra)
        found = audited(*surplus, *saved(rows))
        assert (found["outcome"], found["paper_winners"], found["next"]) == (outcome, [winner], [])
    assert flat(*AUDIT, *surplus, *saved(rows)).startswith("Overturned: the paper elects Birch")


def test_a_round_that_would_be_most_of_the_paper_is_called_that(counted_at_once):
    margin = audited()["margin"]
    rows = [[n, b, "missing" if n < margin else paper(b)] for n, b in enumerate(DRAW[:90], 1)]
    assert "most of the paper" in flat(*AUDIT, *saved([["draw", "ballot", "ranking"], *rows]))


def test_the_election_file_announces_the_audit(counted_at_once):
    rules = "order: random\nties: lot\naudit: {method: overstatement, risk-limit: 1%}\n"
    announced = ["--election", write("e.yaml", rules)]
    run("tabulate", "v.csv", *announced, "--seed", "4711", "--certificate", "r.json")
    found = audited(*announced)
    assert (found["method"], found["risk_limit"]) == ("overstatement", 0.01)
    assert "--count-seed" in found["doubts"][0]
    assert audited(*announced, "--count-seed", "4711")["doubts"] == []
    assert attempt(*AUDIT, *announced, "--count-seed", "4712").exit_code == 1
    assert "contradicts the election file" in refused(*AUDIT, *announced, "--method", "mismatch")
    write("e.yaml", "audit: {method: polling}\n")
    assert "e.yaml line 1" in refused(*AUDIT, *announced)


def test_a_draft_chooses_overstatement_where_it_is_allowed(counted_at_once):
    line, draft = "\naudit: {method: overstatement", ["inspect", "--format", "election"]
    assert line in run(*draft, SAMPLES / "paper.csv").stdout
    assert line not in run(*draft, "v.csv").stdout
    assert line in run(*draft, "v.csv", "--election", write("e.yaml", "rule: simultaneous")).stdout


@pytest.mark.parametrize("form", ["text", "json", "html"])
def test_the_record_says_what_was_audited(counted_at_once, form):
    write("v.csv", VOTES.replace("Rank 1,Rank 2", "Mayor 1st Choice,Mayor 2nd Choice"))
    flags = ["--withdraw", "Ash", "--order", "random", "--ties", "lot", "--seed", "4711"]
    run("tabulate", "v.csv", *flags, "--certificate", "r.json")
    rows = filled()
    rows[1][-1] = "missing"
    command = [*AUDIT, *saved(rows), "--method", "overstatement", "--format", form]
    record = flat(*command)
    hashes = [sha256(Path(f).read_bytes()).hexdigest() for f in ("r.json", "v.csv", "list.csv")]
    for part in ["Mayor", "--withdraw Ash struck", "4711", "90210", "overstatement", *hashes]:
        assert part in record
    assert str(rows[1][1]) in record
    assert "--format html" not in record or form == "text"
    if form == "json":
        found = json.loads(attempt(*command).stdout)
        assert found["numbers_matter"] and found["readings"][0]["cost"] == "2"
    else:
        assert "a new scan of the same paper could elect someone else" in record
