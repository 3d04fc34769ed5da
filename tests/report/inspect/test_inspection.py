"""`inspect` says what each part of a file was read as, or why it was not read."""

from tests.support.command import SAMPLES, answer, run, said, write
from tests.support.texts import TEXTS


def test_inspect_lists_what_was_left():
    file = write("v.csv", "Annual vote\nRank 1,Rank 2,Comments\nAsh,Oak,hello\n,,\nOak,Ash,\n")
    assert [left["part"] for left in answer("inspect", file)["unread"]] == [
        "1 row above the header",
        'column "Comments"',
        "1 empty row",
    ]
    assert "Not read" in run("inspect", file).stdout
    remarks = write("v.blt", TEXTS["v.blt"] + "Source: the minutes\n")
    assert answer("inspect", remarks)["unread"][0]["part"] == "1 line from line 10"
    assert run("inspect", remarks).stderr == ""


def test_inspect_gives_each_columns_role_or_why_it_is_not_read():
    shown = said("inspect", SAMPLES / "town.csv")
    assert "Batch BatchId" in shown and 'column "No": another contest' in shown
