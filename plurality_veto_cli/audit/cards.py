"""The cards of the original files: the number of each, and the pile that it is kept in."""

from array import array
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, islice, repeat

from plurality_veto_cli.model.profile import InputDescription, Profile
from plurality_veto_cli.model.storage import Storage

StorageFromFileNames = Mapping[str, Mapping[str, str]]
"""By a file's name: the county or the tabulator of all its records, where only that name says."""


@dataclass(frozen=True)
class FileCards:
    """One file's cards, as one contest reads them."""

    index: int
    file: InputDescription
    records: Profile
    first_row: int
    from_its_name: Mapping[str, str]

    @cached_property
    def _ballots_before(self) -> Sequence[int]:
        """For each of its rows and for its end, how many of the contest's ballots come before."""
        counts, rows = self.records.counts, self.file.rows
        if counts is None:
            return range(rows + 1)
        return list(accumulate(counts[self.first_row : self.first_row + rows], initial=0))

    @property
    def ballots(self) -> int:
        """How many of its cards have the contest."""
        return self._ballots_before[-1]

    @cached_property
    def size(self) -> int:
        """How many cards it has, with the contest or without."""
        return self.ballots + sum(run.cards for run in self.file.other_cards)

    @property
    def table(self) -> tuple[int, str]:
        """Which file it is, and which sheet."""
        return self.index, (self.file.plan or {}).get("sheet", "")

    @property
    def part(self) -> tuple[object, ...]:
        """What contests share if they are on the same cards: the same lines of the same table."""
        plan = self.file.plan or {}
        # With a row for each ballot and rank, a contest's reader sees none of the others' ballots.
        own = plan.get("contest") if plan.get("layout") == "long" else None
        return *self.table, plan.get("start"), self.size, own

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
        records, otherwise = self.records, self.from_its_name.get(name, "")
        by_row = records.voters if name == "id" else records.reading.fields.get(name)
        if not by_row:
            return repeat(otherwise, self.ballots)
        rows = range(self.first_row, self.first_row + self.file.rows)
        if records.counts is None:
            return (by_row[row] or otherwise for row in rows)
        return (by_row[row] or otherwise for row in rows for _ in range(records.counts[row]))

    def piles(self) -> Counter[Storage]:
        """Count all its cards by the pile that they are in."""
        found = Counter[Storage]()
        for fields, cards in Counter(self._whereabouts()).items():
            found[Storage.of(*fields)] += cards
        for run in self.file.other_cards:
            found[self._named(run.storage)] += run.cards
        return found

    def places(self) -> Iterator[int]:
        """Yield the place in its pile of each card that has the contest. Other cards count too."""
        passed, whereabouts, done = Counter[Storage](), self._whereabouts(), 0
        for run in [*self.file.other_cards, None]:
            before = self._ballots_before[run.rows_before] if run else self.ballots
            for fields in islice(whereabouts, before - done):
                passed[pile := Storage.of(*fields)] += 1
                yield passed[pile]
            if run:
                passed[self._named(run.storage)] += run.cards
            done = before

    def _whereabouts(self) -> Iterator[tuple[str, ...]]:
        return zip(*map(self.field, Storage._fields), strict=True)

    def _named(self, storage: Storage) -> Storage:
        lacking = {part: v for part, v in self.from_its_name.items() if not getattr(storage, part)}
        return storage._replace(**lacking)


class AllCards:
    """All the cards of the files, numbered from 1 in file order, whatever their contests."""

    def __init__(
        self, every_record: Sequence[Profile], named_by_file: StorageFromFileNames
    ) -> None:
        """`every_record` is the files as each of their contests reads them."""
        self._files = {records: _split_by_file(records, named_by_file) for records in every_record}
        every = sorted(
            (file for files in self._files.values() for file in files if file.size),
            key=lambda file: file.index,
        )
        self._parts: dict[tuple[object, ...], FileCards] = {}
        for file in every:
            self._parts.setdefault(file.part, file)
        starts = list(accumulate((file.size for file in self._parts.values()), initial=1))
        self._first_of = dict(zip(self._parts, starts, strict=False))
        self.size = starts[-1] - 1
        self.are_in_several_files = len({file.index for file in every}) > 1

    def files_of(self, records: Profile) -> list[FileCards]:
        """Return the files that have a contest."""
        return [file for file in self._files[records] if file.ballots]

    def numbers_of(self, records: Profile) -> Sequence[int]:
        """Return the number of the card that each of a contest's ballots is on. They ascend."""
        numbers = array("I")
        for file in self.files_of(records):
            for run in file.numbers(self._first_of[file.part]):
                numbers.extend(run)
        return numbers

    def piles(self) -> Counter[Storage]:
        """Count the cards in each pile. One that two contests may both have read counts once."""
        by_table: dict[tuple[int, str], Counter[Storage]] = {}
        for file in self._parts.values():
            by_table[file.table] = by_table.get(file.table, Counter()) | file.piles()
        return sum(by_table.values(), Counter())


def _split_by_file(records: Profile, named_by_file: StorageFromFileNames) -> list[FileCards]:
    inputs = records.reading.inputs
    first_rows = accumulate((file.rows for file in inputs), initial=0)
    return [
        FileCards(index, file, records, first_row, named_by_file.get(file.name, {}))
        for index, (file, first_row) in enumerate(zip(inputs, first_rows, strict=False))
    ]
