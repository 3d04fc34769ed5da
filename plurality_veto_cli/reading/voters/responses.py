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
    written: Sequence[str]
    """By row of the file; it may stop short."""

    def keys(self, start: int = 0, stop: int | None = None) -> Sequence[str]:
        """Return the `voter_key` of each of some rows; empty for a row that names nobody."""
        keys = voter_keys(self.written[start:stop])
        if self.kind == "address":
            return [key if "@" in key else "" for key in keys]
        return blank_placeholders(keys)


class FileVoters:
    """Who sent each row of one file."""

    def __init__(self, file: RawBallots, start: int) -> None:
        self.file, self.start = file, start
        # Under --id-column none the ids are kept apart, and only for this.
        self.ids = VoterColumn("id", file.fields.get("identity", file.voters))
        account = VoterColumn("account", file.fields.get("account", ()))
        address = VoterColumn("address", file.fields.get("e-mail", ()))
        self.accounts_and_addresses = [
            column for column in (account, address) if _names_anyone(column)
        ]

    @cached_property
    def columns(self) -> list[VoterColumn]:
        """Those that say who voted, the id first. A form's response 3 is not voter 3."""
        others = self.accounts_and_addresses
        has_ids = _names_anyone(self.ids) and not (others and self.ids_may_number_the_rows)
        return [self.ids, *others] if has_ids else others

    def rows_naming_nobody(self) -> list[int]:
        named = {row for column in self.columns for row, key in enumerate(column.keys()) if key}
        return [row for row in range(len(self.file.rows)) if row not in named]

    @cached_property
    def ids_ascend(self) -> bool:
        """Whether the ids are numbers that grow from row to row."""
        ids = self.ids.written
        are_numbers = all(id_.isascii() and id_.isdigit() and len(id_) < 20 for id_ in ids)
        return bool(ids) and are_numbers and all(a < b for a, b in pairwise(map(int, ids)))

    @property
    def ids_count_from_one(self) -> bool:
        """Whether the ids are 1, 2, 3 and so on."""
        ids = self.ids.written
        return self.ids_ascend and (int(ids[0]), int(ids[-1])) == (1, len(ids))

    @cached_property
    def ids_are_headed_as_voters(self) -> bool:
        """Whether the header says whose the ids are, as "Voter ID" does and "ID" does not."""
        titles = (column.title for column in self.file.plan.with_role("voter", "identity"))
        return any(re.search("(?i)voter|member|student|user", title) for title in titles)

    @property
    def ids_may_number_the_rows(self) -> bool:
        return not self.ids_are_headed_as_voters and self.ids_ascend

    @property
    def has_only_row_numbers(self) -> bool:
        return not self.accounts_and_addresses and self.ids_may_number_the_rows


def _names_anyone(column: VoterColumn) -> bool:
    step = 1_000
    return any(any(column.keys(row, row + step)) for row in range(0, len(column.written), step))


class Responses:
    """The rows of all the files."""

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
        voters, row = self.locate(response)
        return voters.file.place(row)

    def written(self, response: int) -> Iterator[str]:
        """Yield what a response has for its voter: her address, her account, and then her id."""
        voters, row = self.locate(response)
        for column in reversed(voters.columns):
            if any(column.keys(row, row + 1)):
                yield column.written[row]

    def have_same_vote(self, one: int, other: int) -> bool:
        """Whether two responses have the same marks and weight. Ask before they are cleaned."""

        def content(response: int) -> object:
            voters, row = self.locate(response)
            pattern = voters.file.rows[row]
            marks = [(m.names, m.equal, m.overvote) for m in voters.file.patterns[pattern]]
            return marks, voters.file.weights.get(pattern, 1)

        return content(one) == content(other)

    def may_only_number_the_rows(self, voters: FileVoters) -> bool:
        """Whether all that a file has for its voters looks like the numbers of its rows.

        So it is with 1, 2, 3 beside a form's times, under "Ballot", or among files with addresses.
        """
        if not voters.has_only_row_numbers:
            return False
        id_columns = voters.file.plan.with_role("voter", "identity")
        are_ballots = any("ballot" in column.title.lower() for column in id_columns)
        if voters.ids_count_from_one and ("time" in voters.file.fields or are_ballots):
            return True
        return any(other.accounts_and_addresses for other in self.files)
