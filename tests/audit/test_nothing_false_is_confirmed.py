"""An audit confirms nothing false: not on missing paper, on sorted ballots, or on old lists."""

import shutil
from hashlib import sha256

import pytest

from tests.support.audits import carried_out, filled_in, list_of, readings, record_of, report_of
from tests.support.command import answer, attempt, count, refused, run, said, write
from tests.support.folders import AT_ONCE, published

# Ash wins by 6 to 5. But the papers of the last four, which are recorded as blank, have Zed first.
RECORDS = ["Ash,Birch"] * 6 + ["Birch,Ash"] * 5 + ["undervote,undervote"] * 4
AUDIT = ["audit", "r.json", "v.csv", "--seed", "1", "--paper", len(RECORDS)]


def counted(records=RECORDS, *flags):
    write("v.csv", "Rank 1,Rank 2\n" + "\n".join(records) + "\n")
    return count("v.csv", *(flags or AT_ONCE), "--certificate", "r.json")


def as_recorded(row, records=RECORDS):
    return records[int(row["ballot"]) - 1].replace(",", " > ").replace("undervote", "-")


def with_the_last_four(reading):
    return lambda row: reading if int(row["ballot"]) > 11 else as_recorded(row)


def test_an_unknown_name_is_to_be_entered_as_a_write_in():
    counted()
    rows = filled_in(list_of(*AUDIT), with_the_last_four("Zed > Birch > Ash"))
    message = refused(*AUDIT, *readings(rows))
    assert "write-in Zed" in message and "write missing" not in message


def test_missing_paper_that_could_decide_confirms_nothing():
    counted()
    command, _ = carried_out(AUDIT, with_the_last_four("missing"))
    record = record_of(*command)
    assert (record["outcome"], record["paper_winners"]) == ("hand count", ["Ash"])
    assert (record["paper_count"]["missing"], record["paper_count"]["margin"]) == (4, 1)
    assert report_of(*command).startswith("Not confirmed: the paper that is missing could decide")


def test_a_write_in_is_a_candidate_in_a_hand_count():
    counted()
    command, _ = carried_out(AUDIT, with_the_last_four("write-in Zed > Birch > Ash"))
    record = record_of(*command)
    paper = write("paper.csv", "count,a,b,c\n6,Ash,Birch,\n5,Birch,Ash,\n4,Zed,Birch,Ash\n")
    assert record["paper_winners"] == count(paper, *AT_ONCE, "--columns", "a,b,c")["winners"]
    assert (record["paper_winners"], record["paper_count"]["write_ins"]) == (["Birch"], {"Zed": 4})
    assert report_of(*command).startswith("Overturned: the paper elects Birch")


@pytest.mark.parametrize(
    "flags", ["--rule simultaneous --tie-order Birch,Ash", "--order random --ties lot --seed 5"]
)
def test_a_write_in_can_win(flags):
    counted(RECORDS, *flags.split())
    command, _ = carried_out(AUDIT, lambda row: "Write-in: zed" if row["draw"] > "1" else "Ash")
    assert record_of(*command)["paper_winners"] == ["zed"]


@pytest.mark.parametrize("method", ["mismatch", "overstatement"])
def test_in_the_sample_a_write_in_costs_what_missing_paper_does(method):
    records = ["Ash,Birch"] * 80 + ["Birch,Ash"] * 20
    counted(records)
    command = [*AUDIT, "--paper", 100, "--method", method]
    rows, risks = filled_in(list_of(*command), lambda row: as_recorded(row, records)), []
    for reading in (
        rows[0]["ranking"] + " > write-in Zed",
        "missing",
        "write-in " + rows[0]["ranking"],
    ):
        risks.append(
            record_of(*command, *readings([rows[0] | {"ranking": reading}, *rows[1:]]))["risk"]
        )
    assert risks[0] == risks[1] > 0.05 >= risks[2]  # a candidate who is written in is himself


@pytest.mark.parametrize(
    ("lost", "outcome"), [(1, "confirmed"), (2, "confirmed"), (3, "hand count")]
)
@pytest.mark.parametrize("how", ["read as missing", "a shortfall"])
def test_a_hand_count_confirms_only_while_the_missing_are_below_the_papers_margin(
    lost, outcome, how
):
    """Ash leads by 6, so 3 ballots can tie it. Those that are lost were recorded as blank."""
    records = ["Ash,Birch"] * 8 + ["Birch,Ash"] * 2 + ["undervote,undervote"] * lost
    counted(records)
    is_missing = how == "read as missing"
    command = [*AUDIT, "--paper", len(records) if is_missing else 10, "--hand-count"]
    command, _ = carried_out(
        command,
        lambda row: (
            "missing" if is_missing and int(row["ballot"]) > 10 else as_recorded(row, records)
        ),
    )
    record = record_of(*command)
    assert (record["outcome"], record["paper_count"]["missing"]) == (outcome, lost)


SEVEN = ["A,B,C", "B,A,C", "B,A,C", "B,A,C", "B,C,A", "C,B,A", "C,B,A"]
SORTED = ["--order", "random", "--seed", "4711", "--sort-ballots"]


def seven(ballots=SEVEN):
    return write("v.csv", "Rank 1,Rank 2,Rank 3\n" + "\n".join(ballots) + "\n")


def test_one_changed_ballot_can_renumber_sorted_ballots():
    assert count(seven([*SEVEN[:1], "C,A,B", *SEVEN[2:]]), *SORTED)["winners"] == ["C"]
    assert count(seven(), *SORTED, "--certificate", "r.json")["winners"] == ["B"]
    found = answer("margin", "r.json", "v.csv")
    assert (found["at_least"], found["start_only"]) == (1, True)
    assert "under --sort-ballots" in said("margin", "r.json", "v.csv")


def test_published_ballots_that_were_sorted_have_that_margin_wherever_they_lie():
    folder = published(seven(), *SORTED)["contests"][0]["folder"]
    shutil.copytree(f"out/{folder}", "alone")
    assert answer("margin", "out")["contests"][0]["at_least"] == 1
    for place in (f"out/{folder}", "alone"):
        assert answer("margin", f"{place}/result.json", f"{place}/ballots.csv")["at_least"] == 1


@pytest.mark.parametrize("is_a_folder", [False, True])
def test_late_ballots_need_a_new_seed(is_a_folder):
    def count_and_audit(votes):
        write("v.csv", "count,Rank 1\n" + votes)
        run("tabulate", "v.csv", *AT_ONCE, "--certificate", "r.json")
        published("v.csv", *AT_ONCE)
        return ["audit", "out" if is_a_folder else "r.json", "v.csv", "--seed", "1"]

    command = [*count_and_audit("3000,Ash\n" + "1000,Birch\n"), "--paper", 4000]
    number = "card" if is_a_folder else "ballot"
    rows = filled_in(list_of(*command), lambda r: "Ash" if int(r[number]) <= 3000 else "Birch")
    assert record_of(*command, *readings(rows))["outcome"] == "confirmed"

    command = [*count_and_audit("3000,Ash\n1000,Birch\n600,Ash\n"), "--paper", 4600]
    message = refused(*command, *readings(rows))
    assert message.count("Error") == 1 and "list.csv line 2" in message
    assert "drawn for another seed, or for other records" in message and "new one" in message


def test_a_list_with_no_drawn_for_is_taken_with_a_note():
    counted()
    rows = [{"ballot": row["ballot"], "ranking": as_recorded(row)} for row in list_of(*AUDIT)]
    done = attempt(*AUDIT, *readings(rows), "--format", "json")
    assert done.exit_code == 0 and "list.csv has no drawn_for column" in done.stderr
    assert "taken on trust that it was drawn for" in report_of(*AUDIT, *readings(rows))


def test_drawn_for_survives_a_spreadsheet_that_takes_it_for_a_number():
    file_hash = counted()["inputs"][0]["sha256"]
    digits = {s: sha256(f"{s},{file_hash}".encode()).hexdigest()[:12] for s in range(3000)}
    seed = next(seed for seed, text in digits.items() if text.isdigit())
    command = [*AUDIT, "--seed", seed]
    rows = filled_in(list_of(*command), as_recorded)
    for factor, status in [(1, 0), (1.1, 2)]:
        rounded = [row | {"drawn_for": f"{int(digits[seed]) * factor:.5E}"} for row in rows]
        assert attempt(*command, *readings(rounded)).exit_code == status
