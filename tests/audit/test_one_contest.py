"""An audit from the list to its end, through the command."""

import csv
import re
import shlex
from hashlib import sha256
from pathlib import Path

import pytest

from tests.support.command import attempt, refused, run, understood
from tests.support.one_contest_audit import AUDIT, DRAW, VOTES, audited, filled, paper, saved
from tests.support.real import EXPORTS, needs_exports


def test_faultless_paper_goes_from_the_list_to_confirmed(counted):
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


@pytest.mark.parametrize("how", ["left empty", "deleted"])
def test_a_gap_never_helps(counted, how):
    rows = [["draw", "ballot", "ranking"], *([n, b, paper(b)] for n, b in enumerate(DRAW, 1))]
    rows[3:4] = [[3, DRAW[2], ""]] * (how == "left empty")
    found = audited(*saved(rows))
    assert (found["outcome"], found["examined"], found["next"]) == ("continue", 2, [DRAW[2]])
    assert found["risk"] == audited(*saved(rows[:3]))["risk"]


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
def test_bad_flags_are_refused(counted, flags, words):
    assert words in refused(*AUDIT, *flags)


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
