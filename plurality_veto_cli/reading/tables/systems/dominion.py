"""Dominion's CSV, with four header rows: the election, the contests, the boxes and the fields."""

import re
from itertools import zip_longest

from plurality_veto_cli.reading.tables.cells import normalise
from plurality_veto_cli.reading.tables.layouts.ticks import NAME_AND_RANK
from plurality_veto_cli.reading.tables.system_protocol import System
from plurality_veto_cli.reading.tables.table import HeadedTable, Title

_FIELDS = ("cvrnumber", "tabulatornum", "batchid", "recordid", "imprintedid")


class Dominion(System):
    """Dominion's export of cast vote records as CSV."""

    is_a_voting_system = True

    def recognise(self, table: HeadedTable) -> HeadedTable | None:
        """Return the table with four header rows, if the fourth starts with CvrNumber.

        If columns were moved, any of its fields will do, beside several boxes for rank 1.
        """
        columns = list(zip_longest(table.row(1), table.row(2), table.row(3), fillvalue=""))
        has_field = any(normalise(field) in _FIELDS for _, box, field in columns if not box)
        first_ranks = sum(bool(contest) and box.endswith("(1)") for contest, box, _ in columns)
        if "cvrnumber" in map(normalise, table.row(3)[:2]) or (has_field and first_ranks > 1):
            return table.with_header([_title(*cells) for cells in columns], rows=4)
        return None


def _title(contest: str, box: str, field: str) -> Title:
    """Return the title of a box, such as "Ash(1)" under "Mayor (Vote For=1)", or of a field."""
    if not box:
        return Title(field)
    if match := re.fullmatch(NAME_AND_RANK, box):
        return Title(box, contest, match[1], int(match[2]))
    return Title(box, contest, box, 0)


SYSTEM: System = Dominion()
