"""A table's first lines, with their numbers, and each column's number and role above it."""

from collections.abc import Iterator, Sequence

from plurality_veto_cli.model.picture import MASK, PictureColumn, TablePicture
from plurality_veto_cli.report.blocks import Block, Heading, Paragraph, Table
from plurality_veto_cli.text.numerals import plural

_WIDEST_CELL = 16
_ROOM = 60
"""Characters for the columns of one band, so that it fits a terminal of 80 beside its lines."""


def draw_picture(picture: TablePicture) -> Iterator[Block]:
    """Yield the picture, in as many bands as its columns need."""
    yield Heading(f"The first {picture.unit}s of {picture.name}")
    has_roles = any(picture.line_roles)
    lines = zip(picture.lines, picture.line_roles, strict=True)
    labels = [f"{picture.unit} {line} {role}".strip() for line, role in lines]
    for band in _split_into_bands(picture.columns):
        rows = [["role", *(column.role for column in band)]] if has_roles else []
        rows += [
            [label, *(_shorten_cell(c.cells[n]) for c in band)] for n, label in enumerate(labels)
        ]
        yield Table(
            ("column", *(str(column.number) for column in band)), "t" * (len(band) + 1), rows
        )
    remarks = []
    if left_out := picture.width - len(picture.columns):
        remarks.append(f"Not drawn: {plural(left_out, 'more column')}.")
    if any(MASK in column.cells for column in picture.columns):
        remarks.append(f"{MASK} hides what may be about a voter. --show-voters shows it.")
    if remarks:
        yield Paragraph(" ".join(remarks))


def _shorten_cell(cell: str) -> str:
    """Return a cell on one line. A long one keeps both its ends, where headers differ."""
    text, half = " ".join(cell.split()), _WIDEST_CELL // 2 - 1
    return text if len(text) <= _WIDEST_CELL else f"{text[:half]}..{text[-half:]}"


def _split_into_bands(columns: Sequence[PictureColumn]) -> Iterator[list[PictureColumn]]:
    """Give the columns in runs, each of which fits across a terminal."""
    band: list[PictureColumn] = []
    used = 0
    for column in columns:
        width = 2 + max(2, len(column.role), *(len(_shorten_cell(cell)) for cell in column.cells))
        if band and used + width > _ROOM:
            yield band
            band, used = [], 0
        band.append(column)
        used += width
    yield band
