"""Tables of many thousand rows are read, and refused, as short ones are."""

from pathlib import Path

from plurality_veto_cli import limits
from plurality_veto_cli.reading.tables import body
from tests.support.command import count, refused, run, understood, verified, write


def test_a_long_file_is_read_alike_once_its_rows_are_no_longer_merged(monkeypatch):
    run("generate", "-n", 6000, "-m", 9, "--short", 0.05, "-o", "v.csv")
    lines = Path("v.csv").read_text().splitlines()
    lines[500::700] = ["undervote"] * len(lines[500::700])
    file = write("v.csv", "\n".join(lines + lines[1:3] * 2000))
    expected = [line.strip(",").replace(",", ">") for line in lines[1:] + lines[1:3] * 2000]
    merged = count(file)
    monkeypatch.setattr(body, "_REMEMBERED", 50)
    monkeypatch.setattr(limits, "MERGED_RANKINGS", 50)
    assert understood(file) == [ballot.replace("undervote", "") for ballot in expected]
    assert verified(file) == merged


def test_a_fault_far_down_a_long_file_has_its_line():
    file = write("v.csv", "Rank 1,Rank 2\n" + "Ash,Oak\n" * 50_000 + "Ash,Oak,Elm\n")
    assert "line 50002: " in refused("tabulate", file)
