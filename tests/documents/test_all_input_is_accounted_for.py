"""Manifests, audit lists and order files are accounted for in full, as ballots are."""

import json

import pytest

from tests.support.command import PAPER, answer, attempt, count, refused, run, write
from tests.support.exports import workbook
from tests.support.systems import as_csv

BATCHES = [["Batch Name", "Number of Ballots"], ["A", 20], ["B", 20]]
AUDIT = ["audit", "r.json", "v.csv", "--seed", "1"]


@pytest.fixture
def counted():
    rows = [[n, "AB"[n % 2], *(["Ash", "Oak"] if n % 10 else ["Oak", "Ash"])] for n in range(40)]
    write("v.csv", as_csv([["id", "Batch", "Rank 1", "Rank 2"], *rows]))
    run("tabulate", "v.csv", "--rule", "simultaneous", "--certificate", "r.json")


def audited(*flags):
    return json.loads(attempt(*AUDIT, *flags, "--format", "json").stdout)


def test_every_sheet_of_a_manifest_is_read(counted):
    sheets = {"One": [*BATCHES[:2], ["Total", 20]], "Two": [BATCHES[0], ["B", 23], ["Total", 23]]}
    found = audited("--manifest", workbook("m.xlsx", Notes=[["Sealed on Monday"]], **sheets))
    assert (found["surplus"], found["doubts"]) == (3, [])


def test_a_batch_with_no_header_above_it_stops_the_audit(counted):
    manifest = workbook("m.xlsx", One=BATCHES, Late=[["C", 600]])
    assert 'sheet "Late" row 1: this row is not read' in refused(*AUDIT, "--manifest", manifest)
    manifest = write("m.csv", as_csv([["C", 600], *BATCHES]))
    assert "m.csv line 1: this row is not read" in refused(*AUDIT, "--manifest", manifest)


@pytest.mark.parametrize(
    ("column", "is_doubted"),
    [
        (["Late ballots", 0, 7], True),
        (["Remarks", "", "not scanned"], True),
        (["County", "Kent", "Kent"], False),
        (["Seal number", 8841, 8842], False),
    ],
)
def test_a_manifests_other_columns_are_examined(counted, column, is_doubted):
    rows = [[*row, cell] for row, cell in zip(BATCHES, column, strict=True)]
    doubts = audited("--manifest", write("m.csv", as_csv(rows)))["doubts"]
    assert [column[0] in doubt for doubt in doubts] == [True] * is_doubted


def filled_list():
    listed = audited("--paper", 40)["list"]
    rankings = ["Ash > Oak" if (line["ballot"] - 1) % 10 else "Oak > Ash" for line in listed]
    return [[line["ballot"], ranking] for line, ranking in zip(listed, rankings, strict=True)]


def test_every_sheet_of_a_list_is_read(counted):
    header, rows = ["ballot", "ranking"], filled_list()
    book = workbook("list.xlsx", One=[header, *rows[:2]], Two=[header, *rows[2:]])
    assert audited("--paper", 40, "--readings", book)["outcome"] == "confirmed"
    book = workbook("list.xlsx", One=[header, *rows[:2]], Two=rows[2:])
    assert 'sheet "Two" row 1' in refused(*AUDIT, "--paper", 40, "--readings", book)


@pytest.mark.parametrize(("remark", "is_doubted"), [("Oak > Ash", True), ("torn corner", False)])
def test_a_lists_other_columns_are_examined(counted, remark, is_doubted):
    first, *rest = filled_list()
    file = write("list.csv", as_csv([["ballot", "ranking", "corrected"], [*first, remark], *rest]))
    doubts = audited("--paper", 40, "--readings", file)["doubts"]
    assert ['"corrected"' in doubt for doubt in doubts] == [True] * is_doubted


def test_words_that_are_not_known_get_a_note_in_a_manifest_or_a_list(counted):
    column = ["Status", "ok", "quarantined"]
    manifest = write("m.csv", as_csv([[*r, c] for r, c in zip(BATCHES, column, strict=True)]))
    assert 'column "Status" is not read' in attempt(*AUDIT, "--manifest", manifest).stderr
    first, *rest = filled_list()
    file = write("list.csv", as_csv([["ballot", "ranking", "nb"], [*first, "wrong box"], *rest]))
    assert 'column "nb" is not read' in attempt(*AUDIT, "--paper", 40, "--readings", file).stderr


def test_an_order_file_may_be_a_workbook_and_loses_no_sheet():
    book = workbook("o.xlsx", One=[["ballot"], [4], [3]], Two=[["ballot"], [2], [1]])
    assert count(PAPER, "--order-file", book)["options"]["order_list"] == [4, 3, 2, 1]
    book = workbook("o.xlsx", One=[["ballot"], [4], [3], [2], [1]], Two=[[1], [2]])
    assert 'sheet "Two" row 1: this row is not read' in refused(
        "tabulate", PAPER, "--order-file", book
    )


@pytest.mark.parametrize(
    ("column", "words"),
    [
        ("veto,c4,,,", "it names candidates"),
        ("turn,2,1,4,3", "could be another order"),
        ("turn,1,2,3,4", None),
        ("note,,late,,", None),
    ],
)
def test_an_order_files_other_columns_are_examined(column, words):
    write("o.csv", as_csv(zip(["ballot", 1, 2, 3, 4], column.split(","), strict=True)))
    flags = [PAPER, "--election", write("e.yaml", "order-file: o.csv\n")]
    done = run("tabulate", *flags, "--certificate", "r.json")
    doubts = answer("verify", "r.json", *flags)["doubts"]
    if words:
        assert words in done.stderr and words in doubts[0] and "Doubt: o.csv line 1" in done.stdout
    else:
        assert (done.stderr, doubts) == ("", [])
