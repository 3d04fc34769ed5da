"""The cards of the original files: the number of each, and the pile that it is kept in."""

from array import array
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, islice, repeat

from plurality_veto_cli.catalogue import LAYOUTS
from plurality_veto_cli.model.profile import InputDescription, Profile
from plurality_veto_cli.model.storage import Storage

StorageFromFileNames = Mapping[str, Mapping[str, str]]
"""For each file's name, the "county" or "tabulator" of all its records that the name gives."""


@dataclass(frozen=True)
class FileCards:
    """One file's cards, as one contest reads them."""

    index: int
    file: InputDescription
    records: Profile
    """The contest's ballots from all the files."""
    first_row: int
    """The index of this file's first row among those of `records`."""
    from_file_name: Mapping[str, str]
    """The county or tabulator that serves where a record gives none."""

    @cached_property
    def _ballots_before(self) -> Sequence[int]:
        """How many of the contest's ballots come before each of the file's rows, and its end."""
        counts, rows = self.records.counts, self.file.rows
        if counts is None:
            return range(rows + 1)
        return list(accumulate(counts[self.first_row : self.first_row + rows], initial=0))

    @property
    def ballots(self) -> int:
        """How many of the file's cards have the contest."""
        return self._ballots_before[-1]

    @cached_property
    def size(self) -> int:
        """How many cards the file has, with the contest or without."""
        return self.ballots + sum(run.cards for run in self.file.other_cards)

    @property
    def table(self) -> tuple[int, str]:
        """The index of the file, and the name of the sheet that was read, or ""."""
        return self.index, (self.file.plan or {}).get("sheet", "")

    @property
    def card_set(self) -> tuple[object, ...]:
        """A key that contests share if they are on the same cards: the same lines of one table."""
        plan = self.file.plan or {}
        layout = LAYOUTS.get(plan.get("layout", ""))
        separate_contest = plan.get("contest") if layout and layout.contests_have_own_rows else None
        return *self.table, plan.get("start"), self.size, separate_contest

    def numbers(self, first: int) -> Iterator[range]:
        """Yield the numbers of the cards that have the contest, if the file's start at `first`."""
        done = 0
        for run in self.file.other_cards:
            before = self._ballots_before[run.rows_before]
            yield range(first + done, first + before)
            first, done = first + run.cards, before
        yield range(first + done, first + self.ballots)

    def field(self, name: str) -> Iterator[str]:
        """Yield a field such as "batch" for each card that has the contest."""
        records, default = self.records, self.from_file_name.get(name, "")
        by_row = records.voters if name == "id" else records.reading.fields.get(name)
        if not by_row:
            return repeat(default, self.ballots)
        rows = range(self.first_row, self.first_row + self.file.rows)
        if records.counts is None:
            return (by_row[row] or default for row in rows)
        return (by_row[row] or default for row in rows for _ in range(records.counts[row]))

    def piles(self) -> Counter[Storage]:
        """Count all the file's cards by the pile that they are in."""
        piles = Counter[Storage]()
        for fields, cards in Counter(self._storage_fields()).items():
            piles[Storage.of(*fields)] += cards
        for run in self.file.other_cards:
            piles[self._completed_from_file_name(run.storage)] += run.cards
        return piles

    def places(self) -> Iterator[int]:
        """Yield the place in its pile of each card that has the contest. Other cards count too."""
        cards_passed, storage_fields, done = Counter[Storage](), self._storage_fields(), 0
        for run in [*self.file.other_cards, None]:  # None stands for the end of the file
            before = self._ballots_before[run.rows_before] if run else self.ballots
            for fields in islice(storage_fields, before - done):
                pile = Storage.of(*fields)
                cards_passed[pile] += 1
                yield cards_passed[pile]
            if run:
                cards_passed[self._completed_from_file_name(run.storage)] += run.cards
            done = before

    def _storage_fields(self) -> Iterator[tuple[str, ...]]:
        """Yield the county, tabulator, batch and precinct of each card that has the contest."""
        return zip(*map(self.field, Storage._fields), strict=True)

    def _completed_from_file_name(self, storage: Storage) -> Storage:
        """Return a pile with any county or tabulator that it lacks taken from the file's name."""
        lacking = {
            part: value for part, value in self.from_file_name.items() if not getattr(storage, part)
        }
        return storage._replace(**lacking)


class AllCards:
    """All the cards of the files, numbered from 1 in file order, whatever their contests."""

    def __init__(
        self, every_record: Sequence[Profile], from_file_names: StorageFromFileNames
    ) -> None:
        """Number the cards. `every_record` has the files as each of their contests reads them."""
        self._files = {
            records: _split_by_file(records, from_file_names) for records in every_record
        }
        in_file_order = sorted(
            (file for files in self._files.values() for file in files if file.size),
            key=lambda file: file.index,
        )
        self._distinct: dict[tuple[object, ...], FileCards] = {}
        for file in in_file_order:
            self._distinct.setdefault(file.card_set, file)
        starts = list(accumulate((file.size for file in self._distinct.values()), initial=1))
        self._first_number = dict(zip(self._distinct, starts, strict=False))
        self.size = starts[-1] - 1
        self.are_in_several_files = len({file.index for file in in_file_order}) > 1

    def files_of(self, records: Profile) -> list[FileCards]:
        """Return the files that have a contest."""
        return [file for file in self._files[records] if file.ballots]

    def numbers_of(self, records: Profile) -> Sequence[int]:
        """Return the number of the card that each of a contest's ballots is on. They ascend."""
        numbers = array("I")
        for file in self.files_of(records):
            for run in file.numbers(self._first_number[file.card_set]):
                numbers.extend(run)
        return numbers

    def piles(self) -> Counter[Storage]:
        """Count the cards in each pile. One that two contests may both have read counts once."""
        by_table: dict[tuple[int, str], Counter[Storage]] = {}
        for file in self._distinct.values():
            by_table[file.table] = by_table.get(file.table, Counter()) | file.piles()
        return sum(by_table.values(), Counter())


def _split_by_file(records: Profile, from_file_names: StorageFromFileNames) -> list[FileCards]:
    """Return a contest's cards, file by file."""
    inputs = records.reading.inputs
    first_rows = accumulate((file.rows for file in inputs), initial=0)
    return [
        FileCards(index, file, records, first_row, from_file_names.get(file.name, {}))
        for index, (file, first_row) in enumerate(zip(inputs, first_rows, strict=False))
    ]
