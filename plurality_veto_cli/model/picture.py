"""A picture of a table's first lines, as `inspect` draws it."""

from collections.abc import Sequence
from typing import NamedTuple

MASK = "***"
"""In place of a cell that is not shown, since it may be about a voter."""


class PictureColumn(NamedTuple):
    """One column of a picture: its number from 1, what it is taken for, and its cells."""

    number: int
    role: str
    cells: Sequence[str]
    """One for each of the picture's lines."""


class TablePicture(NamedTuple):
    """A table's first lines, with what each line and each column is taken for."""

    name: str
    """The file's name."""
    unit: str
    """The word "line" for a text, and "row" for a workbook."""
    lines: Sequence[int]
    line_roles: Sequence[str]
    """What each line is taken for. They are all empty, as the columns' are, if there is no plan."""
    columns: Sequence[PictureColumn]
    width: int
    """How many columns the table has, which may be more than are drawn."""
