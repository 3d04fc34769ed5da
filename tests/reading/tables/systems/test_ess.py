"""ES&S workbooks."""

import zipfile

from tests.support.command import CASES, count, run, understood
from tests.support.exports import workbook, zipped

ESS = ["Cast Vote Record", "Precinct", "Mayor Choice 1", "Mayor Choice 2", "Bond"]


def test_ess_leaves_the_cells_of_a_contest_that_was_not_on_the_ballot_empty():
    rows = [[1, "P", "Ash", "undervote", "Yes"], [2, "P", None, None, "No"]]
    rows.append([3, "P", "undervote", "undervote", "No"])
    assert understood(workbook(A=[ESS, *rows])) == ["Ash", ""]
    assert understood(workbook(A=[ESS, [1, "P", "Ash", "Oak"], rows[1]])) == ["Ash>Oak", ""]


def test_pictures_are_write_ins_or_else_owned_up_to():
    file = CASES / "ess/ess-write-in-image.xlsx"
    assert understood(file) == ["Write-in>Ash", "Write-in>Ash", "Birch"]
    assert understood(file, "--pictures", "empty") == ["Ash", "Ash", "Birch"]
    with zipfile.ZipFile(file) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    row = '<row r="{0}"><c r="A{0}"><v>{0}</v></c><c r="D{0}" t="s"><v>8</v></c></row>'
    rows = "".join(map(row.format, range(5, 40))).encode() + b"</sheetData>"
    sheet, drawing = "xl/worksheets/sheet1.xml", "xl/drawings/drawing1.xml"
    parts[sheet] = parts[sheet].replace(b"</sheetData>", rows)
    assert count(zipped(parts, "v.xlsx"))["first_choices"]["Write-in"] == 2
    parts[drawing] = parts[drawing].replace(b"<xdr:col>3<", b"<xdr:col>1<", 1)
    assert "1 picture passed over" in run("inspect", zipped(parts, "v.xlsx")).stderr
    assert count("v.xlsx", "--pictures", "write-in")["first_choices"]["Write-in"] == 1


def test_an_ess_workbook_is_read_with_its_overvotes_and_undervotes():
    header = ["Cast Vote Record", "Precinct", "Ballot Style"]
    header += [f"Mayor {nth} Choice ({n})" for n, nth in enumerate(("1st", "2nd"), 41)]
    table = [header, [1, "P1", 5, "Ash", "overvote"], [2, "P1", 5, "undervote", "Oak"]]
    assert understood(workbook(Marked=table)) == ["Ash", "Oak"]
