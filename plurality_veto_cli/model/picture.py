"""A picture of a table's first lines, as `inspect` draws it."""

from collections.abc import Sequence
from typing import NamedTuple

MASK = "***"
"""In place of a cell that is not shown, since it may be about a voter."""


class PictureColumn(NamedTuple):
    number: int
    role: str
    cells: Sequence[str]
    """One for each of the picture's lines."""


class TablePicture(NamedTuple):
    name: str
    unit: str
    """ "line" in a text, and "row" in a workbook."""
    lines: Sequence[int]
    line_roles: Sequence[str]
    """What each line is taken for. They are all empty, as the columns' are, if there is no plan."""
    columns: Sequence[PictureColumn]
    width: int
    """How many columns the table has."""
