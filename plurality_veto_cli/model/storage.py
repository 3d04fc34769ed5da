"""Where paper cards are kept, as their cast vote records say."""

from typing import NamedTuple


class Storage(NamedTuple):
    """The pile that a card is in: its batch or, where the record names no batch, its precinct."""

    county: str = ""
    tabulator: str = ""
    batch: str = ""
    precinct: str = ""

    @staticmethod
    def of(
        county: object = "", tabulator: object = "", batch: object = "", precinct: object = ""
    ) -> "Storage":
        """Return the pile for a record's fields, any of which may be a number or None."""
        fields = (county, tabulator, batch, precinct)
        county, tabulator, batch, precinct = ("" if v is None else str(v).strip() for v in fields)
        return Storage(county, tabulator, batch, "" if batch else precinct)


class OtherCards(NamedTuple):
    """Consecutive cards of one pile that do not have the contest which is being read."""

    rows_before: int
    """How many of the file's rows with the contest come before them."""
    storage: Storage
    cards: int
