"""An audit from the list to its end, through the command."""

import csv
import re
import shlex
from hashlib import sha256
from pathlib import Path

import pytest

from tests.support.command import attempt, refused, run, understood, write
from tests.support.exports import workbook
from tests.support.one_contest_audit import AUDIT, DRAW, VOTES, audited, filled, paper, saved
from tests.support.real import EXPORTS, needs_exports
from tests.support.systems import SYSTEMS, as_csv


def test_from_the_list_to_confirmed(counted):
    start = audited()
    assert (start["outcome"], start["risk"], start["examined"]) == ("continue", 1, 0)
    assert start["next"] == DRAW[: start["expected"]]
    assert f"expect to read {start['expected']} of the 200" in " ".join(
        attempt(*AUDIT).stdout.split()
    )
    listed, first = attempt(*AUDIT, "--format", "csv").stdout, DRAW[0] - 1
    drawn_for = sha256(f"90210,{sha256(VOTES.encode()).hexdigest()}".encode()).hexdigest()[:12]
    assert listed.startswith(
        "draw,ballot,id,batch,drawn_for,ranking\n"
        f"1,{first + 1},P-{first},B{first // 50},{drawn_for},\n"
    )
    assert not re.search("Ash|Birch|Cedar", listed)

    end = audited(*saved(filled()))
    assert (end["outcome"], end["differing"], end["next"]) == ("confirmed", [], [])
    assert end["risk"] <= 0.05 < audited(*saved(filled()[:-1]))["risk"]
    assert len(audited("--risk-limit", "1%")["next"]) > end["examined"]


def test_the_commands_in_the_text_carry_an_audit_through_a_difference(counted):
    command, wrong = AUDIT, {DRAW[1]: "missing", DRAW[2]: "Cedar > Birch"}
    for _ in range(2):
        text = attempt(*command).stdout.replace("\\\n", " ")
        save, *_, give = (
            shlex.split(line) for line in re.findall("plurality-veto (audit.*)", text)
        )
        assert attempt(*save).exit_code == 3
        header, *rows = csv.reader(Path(save[-1]).read_text().splitlines())
        readings = [[*row[:-1], wrong.get(int(row[1])) or paper(int(row[1]))] for row in rows]
        saved([header, *readings], save[-1])
        command = give
    end = audited(command=command)
    assert (end["outcome"], end["differing"]) == ("confirmed", DRAW[1:3])

    page = run(*command, "--format", "html").stdout
    for file in ("r.json", "v.csv", "list-1.csv", "list-2.csv"):
        assert sha256(Path(file).read_bytes()).hexdigest() in page
    assert all(part in page for part in ("90210", "Cedar &gt; Birch", "missing", "<polyline"))


def test_enough_differences_call_for_a_hand_count(counted):
    margin = audited()["margin"]
    rows = [["draw", "ballot", "ranking"], *([n, b, "missing"] for n, b in enumerate(DRAW, 1))]
    assert audited(*saved(rows[:margin]))["outcome"] == "continue"
    end = audited(*saved(rows))
    assert (end["outcome"], end["examined"]) == ("hand count", margin)


def test_paper_with_no_record_lowers_the_margin(counted):
    margin = audited()["margin"]
    assert audited("--paper", 205)["margin"] == margin - 5
    assert audited("--paper", 199)["margin"] == margin
    assert "outnumber the paper ballots by 1." in attempt(*AUDIT, "--paper", 199).stdout
    assert audited("--paper", 200 + margin)["outcome"] == "hand count"
    assert "too small for a sample to save work" in attempt(*AUDIT, "--paper", 199 + margin).stdout


@pytest.mark.parametrize("how", ["left empty", "deleted"])
def test_a_gap_never_helps(counted, how):
    rows = [["draw", "ballot", "ranking"], *([n, b, paper(b)] for n, b in enumerate(DRAW, 1))]
    rows[3:4] = [[3, DRAW[2], ""]] * (how == "left empty")
    found = audited(*saved(rows))
    assert (found["outcome"], found["examined"], found["next"]) == ("continue", 2, [DRAW[2]])
    assert found["risk"] == audited(*saved(rows[:3]))["risk"]


@pytest.mark.parametrize(
    "save",
    [
        lambda rows: write("l", "\ufeff" + as_csv(rows).replace("\n", "\r\n")),
        lambda rows: write("l", as_csv(rows, delimiter=";")),
        lambda rows: write("l", as_csv(rows, delimiter="\t").encode("utf-16")),
        lambda rows: write("l", as_csv([rows[0], *rows[:0:-1], [""] * 5])),
        lambda rows: write("l", as_csv([[*row[::-1], "Initials"] for row in rows])),
        lambda rows: write("l", as_csv([row[1:] for row in rows])),
        lambda rows: write("l", as_csv(rows[:3] + rows[:1] + rows[3:]).upper().replace(" > ", ">")),
        lambda rows: workbook(List=[rows[0], *([int(a), float(b), *c] for a, b, *c in rows[1:])]),
    ],
)
def test_the_list_is_read_back_as_people_save_it(counted, save):
    assert audited("--readings", save(filled()))["outcome"] == "confirmed"


@pytest.mark.parametrize(
    ("reading", "differs"),
    [
        ("Ash > Birch", False),
        ("Ash > Birch > Cedar", False),
        ("- > Ash > - > Birch", False),
        ("Ash > Ash > Birch", False),
        ("Ash > overvote > Birch", True),
        ("Ash", True),
        ("Ash = Birch", True),
        ("blank", True),
        ("missing", True),
    ],
)
def test_readings_are_cleaned_as_the_records_were(counted, reading, differs):
    draw = next(n for n, ballot in enumerate(DRAW, 1) if paper(ballot) == "Ash > Birch")
    rows = filled()
    rows[draw][-1] = reading
    assert audited(*saved(rows))["differing"] == [DRAW[draw - 1]] * differs


def test_they_are_cleaned_by_the_results_own_options():
    flags = ["--overvote", "skip", "--withdraw", "Cedar", "--alias", "Birch=Oak"]
    run("tabulate", write("v.csv", VOTES), *flags, "--certificate", "r.json")
    rows = filled(read=lambda ballot: "overvote > Cedar > " + paper(ballot).replace("blank", "-"))
    assert audited(*saved(rows))["outcome"] == "confirmed"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda rows: rows[2].__setitem__(-1, "Ash > Brich"), ["line 3", '"Brich"', "Birch"]),
        (lambda rows: rows.insert(4, rows[1]), ["line 5", "read twice, first at list.csv line 2"]),
        (lambda rows: rows[2].__setitem__(1, DRAW[-1]), ["line 3", "is not draw 2"]),
        (lambda rows: rows.append(["", DRAW[-1], "", "", "", "Ash"]), ["was not drawn"]),
        (lambda rows: rows[1].__setitem__(1, 999), ["line 2", "ballot 999"]),
        (lambda rows: rows[1].__setitem__(1, "one"), ["line 2", "a ballot's number"]),
        (lambda rows: rows[1].append("Birch"), ["line 2", "more cells than the header"]),
        (lambda rows: rows.pop(0), ["line 1", "not the audit's list"]),
    ],
)
def test_a_bad_reading_is_refused_with_its_line(counted, change, words):
    rows = filled()
    change(rows)
    message = refused(*AUDIT, *saved(rows))
    assert all(word in message for word in ["list.csv", *words]), message


def test_readings_for_another_seed_are_refused(counted):
    assert "list.csv line 2" in (message := refused(*AUDIT, "--seed", "1", *saved(filled())))
    assert "another seed" in message


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--seed", "4711"], "was known when the ballots were counted"),
        (["--seed", " "], "is empty"),
        (["--risk-limit", "5"], "such as 5% or 0.05"),
        (["--risk-limit", "0%"], "such as 5% or 0.05"),
        (["-o", "v.csv"], "already uses that file"),
    ],
)
def test_bad_flags(counted, flags, words):
    assert words in refused(*AUDIT, *flags)


def test_two_records_may_not_point_to_one_paper():
    run("tabulate", write("v.csv", VOTES.replace("P-7,", "P-3,")), "--certificate", "r.json")
    assert 'ballots 4 and 8 have the same id "P-3"' in refused(*AUDIT)


def test_with_no_ids_the_paper_must_be_in_order():
    run("tabulate", write("v.csv", "count,Rank 1\n150,Ash\n50,Birch\n"), "--certificate", "r.json")
    assert "paper must be in the files' order" in " ".join(attempt(*AUDIT).stdout.split())


@pytest.mark.parametrize(
    ("system", "fields"),
    [
        ("Clear Ballot", {"id", "tabulator", "batch", "position", "precinct"}),
        ("Dominion CSV", {"id", "tabulator", "batch", "position", "precinct"}),
        ("Dominion JSON", {"tabulator", "batch", "position", "precinct"}),
        ("ES&S", {"id", "precinct"}),
        ("New York City", {"id", "precinct"}),
        ("Hart", {"id", "batch", "position", "precinct"}),
        ("NIST JSON", {"id", "precinct"}),
        ("NIST XML", {"id", "precinct"}),
    ],
)
def test_each_system_says_where_the_paper_is(system, fields):
    files = SYSTEMS[system]()
    run("tabulate", *files, "--contest", "mayor", "--certificate", "r.json")
    header, *rows = filled(command=["audit", "r.json", *files, "--seed", "1", "--paper", "6"])
    assert fields <= set(header)
    assert all(all(row) for row in rows)


@needs_exports
def test_bellingen_from_the_list_to_confirmed():
    file = EXPORTS / "dominion-bellingen-2021.csv"
    run("tabulate", file, "--rule", "simultaneous", "--certificate", "r.json")
    command = ["audit", "r.json", file, "--seed", "Bellingen", "--paper", len(understood(file))]
    _, _, boxes, titles, *records = csv.reader(file.read_text("utf-8-sig").splitlines())
    by_id = {record[titles.index("ImprintedId")].strip('="'): record for record in records}

    header, *rows = filled(command=command)
    for row in rows:
        record = by_id[row[header.index("id")]]
        for ours, theirs in [
            ("tabulator", "TabulatorNum"),
            ("batch", "BatchId"),
            ("position", "RecordId"),
        ]:
            assert row[header.index(ours)] == record[titles.index(theirs)].strip('="')
        ticked = [box for box, tick in zip(boxes, record, strict=True) if box and tick == "1"]
        row[-1] = " > ".join(box[:-3] for box in sorted(ticked, key=lambda box: box[-2]))
    end = audited(*saved([header, *rows]), command=command)
    assert (end["outcome"], end["differing"], end["examined"]) == ("confirmed", [], 22)
