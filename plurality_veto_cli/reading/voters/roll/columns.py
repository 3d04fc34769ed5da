"""Finding the columns of a roll that say who each member is."""

import re
from typing import NamedTuple

from plurality_veto_cli.reading.side_tables import Section
from plurality_veto_cli.reading.tables.cells import normalise
from plurality_veto_cli.reading.voters.roll import vocabulary
from plurality_veto_cli.reading.voters.roll.file import PASTED_HEADER

SAMPLED_CELLS = 1_000
"""How many cells are sampled from all through a column, to see what it holds."""


class MemberColumns(NamedTuple):
    """The columns of a section that say who each member is."""

    ids: list[int]
    addresses: list[int]
    names: list[int]
    """Together they are her name, which serves as her id if she has no other and no address."""
    row_numbers: list[int]

    @property
    def has_any(self) -> bool:
        """Whether any such column was found."""
        return bool(self.ids or self.addresses or self.names or self.row_numbers)


def find_member_columns(section: Section) -> MemberColumns:
    """Find a section's member columns by their headers, or its addresses by their look."""
    titles = [normalise(title).removesuffix(":") for title in section.header]

    def headed(pattern: str) -> list[int]:
        return [column for column, title in enumerate(titles) if re.fullmatch(pattern, title)]

    addresses = headed(f"{vocabulary.OWN_ADDRESS}|{PASTED_HEADER}")
    if not addresses:
        by_look = [column for column in range(section.width) if _holds_addresses(section, column)]
        addresses = by_look[:1]  # a later column may be a parent's, or a manager's
    ids = [column for column in headed(vocabulary.ID) if column not in addresses]
    names = [column for column in headed(vocabulary.NAME) if column not in addresses]
    row_numbers = headed(vocabulary.ROW_NUMBER)
    if not (ids or addresses):
        ids, row_numbers = row_numbers, []
    return MemberColumns(ids, addresses, names, row_numbers)


def _holds_addresses(section: Section, column: int) -> bool:
    """Whether at least half of a column's filled cells, in a sample, look like addresses."""
    rows = section.rows[:: len(section.rows) // SAMPLED_CELLS + 1]
    cells = [row[column].strip() for row in rows if column < len(row) and row[column].strip()]
    return bool(cells) and 2 * sum("@" in cell[1:] for cell in cells) >= len(cells)
