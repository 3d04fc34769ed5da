"""Choosing among a workbook's sheets, and reading several workbooks."""

import zipfile

import pytest

from tests.support.command import answer, count, refused, understood
from tests.support.exports import workbook, zipped


@pytest.mark.parametrize("bad", range(4))
def test_a_bad_workbook_among_several_is_named(bad):
    books = [
        workbook(f"{n}.xlsx", A=[["Rank 1", "Rank 2"], *[["Ash", "Birch"]] * (n + 1)])
        for n in range(4)
    ]
    assert count(*books)["ballots"]["read"] == 10
    zipped({"xl/workbook.xml": "<", "other": ""}, books[bad])
    assert f"{bad}.xlsx: this workbook cannot be read" in refused("tabulate", *books)


def test_a_workbook_with_two_sheets_of_ballots_needs_the_sheet_flag():
    file = workbook(Chair=[["Rank 1"], ["Ash"]], Clerk=[["Rank 1"], ["Oak"]])
    assert "--sheet" in refused("tabulate", file)
    assert understood(file, "--sheet", "clerk") == ["Oak"]
    assert answer("inspect", file, "--sheet", "clerk")["inputs"][0]["sheet"] == "Clerk"


def test_an_opendocument_sheet_is_refused_unless_it_is_given_as_a_workbook():
    def row(*cells):
        cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        return f"<table:table-row>{''.join(map(cell.format, cells))}</table:table-row>"

    rows = row("Rank 1", "Rank 2") + row("Ash", "Birch") + row("Birch", "Ash")
    with zipfile.ZipFile("votes.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="Votes">{rows}</table:table>')
    assert "Save it as xlsx or CSV" in refused("tabulate", "votes.ods")
    assert understood("votes.ods", "--from", "xlsx") == ["Ash>Birch", "Birch>Ash"]
