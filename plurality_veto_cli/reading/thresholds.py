"""Thresholds for how much evidence is enough, which detection and the doubts share."""

from fractions import Fraction

FEW = 3
"""Fewer rows than this prove nothing: one or two voters may do anything."""

ENOUGH = 8
"""In fewer rows than this, a pattern that holds in all of them may still be chance."""

MANY = 20
"""So many voters do not make the same slip."""

SLIPS = Fraction(1, 20)
"""Real voters repeat a name, or use a rank twice, on at most about this share of ballots."""

SOME = Fraction(1, 5)
"""Far more than slips explain, and so worth a doubt."""

NEARLY_ALL = Fraction(9, 10)
"""All, but for slips and blanks."""

MOST_COLUMNS_TRIED = 60
"""Looking at every column, or pair of them, in turn is quick only up to about so many."""

MOST_TITLE_ROWS = 25
"""A header is looked for only so far down a table, be it of ballots, members or an order."""


def is_rare(rows: int | Fraction, among: int | Fraction) -> bool:
    """Whether so few rows may be strays, such as the headers of joined files."""
    return rows <= FEW or rows <= SOME * among
