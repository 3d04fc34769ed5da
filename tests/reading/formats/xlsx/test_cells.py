"""A workbook's awkward cells: errors, formulas, merged ranges and escapes."""

import zipfile

import pytest

from tests.support.command import count, refused, understood
from tests.support.exports import workbook, zipped


def test_an_escaped_carriage_return_does_not_split_a_candidate():
    rows = [["Rank 1", "Rank 2"], ["Ash RETURN", "Oak"], ["Ash", "Oak"], ["Oak", "Ash"]]
    with zipfile.ZipFile(workbook(A=rows)) as book:
        parts = {name: book.read(name).replace(b" RETURN", b"_x000D_") for name in book.namelist()}
    assert any(b"Ash_x000D_" in part for part in parts.values())
    assert count(zipped(parts, "v.xlsx"))["first_choices"] == {"Ash": 2, "Oak": 1}


@pytest.mark.parametrize(
    ("cell", "cause"), [("#DIV/0!", "#DIV/0!"), ("=B3", "no saved value"), ("#N/A", None)]
)
@pytest.mark.parametrize("header", [["Rank 1", "Rank 2"], ["Ash", "Oak"]])
def test_an_error_or_an_unsaved_formula_is_refused_and_not_read_as_empty(cell, cause, header):
    first, second = ("Ash", "Oak") if "Rank 1" in header else (1, 2)
    rows = [[first, second, "#REF!"], [first, second], [first, cell], [second, first]]
    file = workbook(A=[[None], [None, *header, "Comment"], *([None, *row] for row in rows)])
    if cause:
        message = refused("tabulate", file)
        assert "row 5: " in message
        assert cause in message
    else:
        assert understood(file) == ["Ash>Oak", "Ash>Oak", "Ash", "Oak>Ash"]


def test_merged_titles_and_ids_are_read_and_merged_marks_are_refused():
    rows = [
        ["Results"],
        ["id", "rank", "choice"],
        ["a", 1, "Ash"],
        [None, 2, "Oak"],
        ["b", 1, "Oak"],
    ]

    def merging(*ranges):
        return workbook(A=rows, change=lambda sheet: list(map(sheet.merge_cells, ranges)))

    assert understood(merging("A1:C1", "A3:A4")) == ["Ash>Oak", "Oak"]
    assert "row 4: this cell is merged" in refused("tabulate", merging("A3:A4", "C3:C4"))
