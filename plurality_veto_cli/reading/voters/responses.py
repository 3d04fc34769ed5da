"""What the rows of the ballot files say of who sent them.

A response is a row, numbered from 0 through all the files of the election.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.voters.identity import blank_placeholders, voter_keys


class VoterColumn(NamedTuple):
    """A column of a ballot file that says who sent each row."""

    kind: str
    """ "id", "account" or "address"."""
    cells: Sequence[str]
    """By row of the file. The last rows may have none."""

    def keys(self, start: int = 0, stop: int | None = None) -> Sequence[str]:
        """Return the `voter_key` of each row in a range; empty for a row that names nobody."""
        keys = voter_keys(self.cells[start:stop])
        if self.kind == "address":
            return [key if "@" in key else "" for key in keys]
        return blank_placeholders(keys)


class FileVoters:
    """The ids, accounts and addresses that say who sent each row of one ballot file."""

    def __init__(self, file: RawBallots, start: int) -> None:
        self.file = file
        self.start = start
        """The number of the response in its first row."""
        # Under --id-column none, the ids are kept as the field "identity", for screening alone.
        self.ids = VoterColumn("id", file.fields.get("identity", file.voters))
        account = VoterColumn("account", file.fields.get("account", ()))
        address = VoterColumn("address", file.fields.get("e-mail", ()))
        self.accounts_and_addresses = [
            column for column in (account, address) if _names_anyone(column)
        ]

    @cached_property
    def columns(self) -> list[VoterColumn]:
        """The columns that say who voted, the id first.

        Ids that may only number the rows are left out if there is anything better: a form's
        response 3 is not voter 3.
        """
        others = self.accounts_and_addresses
        has_ids = _names_anyone(self.ids) and not (others and self.ids_may_number_the_rows)
        return [self.ids, *others] if has_ids else others

    def rows_naming_nobody(self) -> list[int]:
        """Return the rows that have no id, account or address."""
        named = {row for column in self.columns for row, key in enumerate(column.keys()) if key}
        return [row for row in range(len(self.file.rows)) if row not in named]

    @cached_property
    def ids_ascend(self) -> bool:
        """Whether the ids are numbers that grow from row to row."""
        ids = self.ids.cells
        are_numbers = all(id_.isascii() and id_.isdigit() and len(id_) < 20 for id_ in ids)
        return bool(ids) and are_numbers and all(a < b for a, b in pairwise(map(int, ids)))

    @property
    def ids_count_from_one(self) -> bool:
        """Whether the ids are 1, 2, 3 and so on."""
        ids = self.ids.cells
        return self.ids_ascend and (int(ids[0]), int(ids[-1])) == (1, len(ids))

    @cached_property
    def ids_are_headed_as_voters(self) -> bool:
        """Whether the header says whose the ids are, as "Voter ID" does and "ID" does not."""
        titles = (column.title for column in self.file.plan.with_role("voter", "identity"))
        return any(re.search("(?i)voter|member|student|user", title) for title in titles)

    @property
    def ids_may_number_the_rows(self) -> bool:
        """Whether the ids ascend, under a header that does not say that they are voters'."""
        return not self.ids_are_headed_as_voters and self.ids_ascend

    @property
    def has_only_row_numbers(self) -> bool:
        """Whether the file has no accounts or addresses, and its ids may only number its rows."""
        return not self.accounts_and_addresses and self.ids_may_number_the_rows


def _names_anyone(column: VoterColumn) -> bool:
    """Whether any cell of a column names a voter.

    It takes some rows at a time, since the first usually tell and there may be millions.
    """
    step = 1_000
    return any(any(column.keys(row, row + step)) for row in range(0, len(column.cells), step))


class Responses:
    """The rows of all the ballot files, under one numbering."""

    def __init__(self, files: Sequence[RawBallots]) -> None:
        filled = [file for file in files if file.rows]
        self._starts = [0, *accumulate(len(file.rows) for file in filled)]
        self.files = list(map(FileVoters, filled, self._starts))

    def __len__(self) -> int:
        return self._starts[-1]

    def locate(self, response: int) -> tuple[FileVoters, int]:
        """Return a response's file, and its row there."""
        voters = self.files[bisect_right(self._starts, response) - 1]
        return voters, response - voters.start

    def place(self, response: int) -> str:
        """Return a response's file and line, as a message gives them."""
        voters, row = self.locate(response)
        return voters.file.place(row)

    def written(self, response: int) -> Iterator[str]:
        """Yield a response's address, account and id as they are written, where it has them."""
        voters, row = self.locate(response)
        for column in reversed(voters.columns):
            if any(column.keys(row, row + 1)):
                yield column.cells[row]

    def have_same_vote(self, one: int, other: int) -> bool:
        """Whether two responses have the same marks and weight. Ask before they are cleaned."""
        return self._marks_and_weight(one) == self._marks_and_weight(other)

    def _marks_and_weight(self, response: int) -> object:
        """Return a response's marks and weight, in a form that can be compared across files."""
        voters, row = self.locate(response)
        pattern = voters.file.rows[row]
        marks = [(mark.names, mark.equal, mark.overvote) for mark in voters.file.patterns[pattern]]
        return marks, voters.file.weights.get(pattern, 1)

    def may_only_number_the_rows(self, voters: FileVoters) -> bool:
        """Whether a file's ids look like row numbers, and nothing else in it says who voted.

        That is so for 1, 2, 3 beside a form's times or under "Ballot", and for any ascending
        numbers when another file has accounts or addresses.
        """
        if not voters.has_only_row_numbers:
            return False
        id_columns = voters.file.plan.with_role("voter", "identity")
        are_ballots = any("ballot" in column.title.lower() for column in id_columns)
        if voters.ids_count_from_one and ("time" in voters.file.fields or are_ballots):
            return True
        return any(other.accounts_and_addresses for other in self.files)
