"""Reading the rows below a table's header. Only a row not seen before is split and read."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from itertools import compress, repeat
from math import ceil
from sys import intern
from typing import Any

from plurality_veto_cli.errors import Fault, InputError, Offer
from plurality_veto_cli.model.storage import Storage
from plurality_veto_cli.model.unread import UnreadPart
from plurality_veto_cli.reading.ballots import weights
from plurality_veto_cli.reading.ballots.marks import Pattern, RawBallots
from plurality_veto_cli.reading.plan import IDENTITY_ROLES, MARKS, STATUS_ROLES
from plurality_veto_cli.reading.tables.cells import normalise, unwrap_formula
from plurality_veto_cli.reading.tables.records import Batch, KeyedRecords, Records, Row
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import Amount, plural

RowReader = Callable[[Row], Pattern | None]
"""From a row to its pattern; None for a row without the contest."""
StatusTest = Callable[[Row], Pattern]
"""From a row to the mark that sets it aside; or to (), if its voting system says that it counts."""
Fields = dict[str, list[str]]
"""For some rows, their cells under each role such as "batch"."""
Locator = Callable[[Fields], Fields]
"""From the fields that some rows have to more of them, which a system packs into one cell."""

_ABSENT, _UNKNOWN = -1, -2
"""In place of a pattern's id: for a row without the contest, and for one that is not yet read."""
_REMEMBERED = 100_000
"""Rows. To remember a million that all differ would take 150 MB."""
_storage = lru_cache(maxsize=4096)(Storage.of)


class _PatternCache:
    """The id of the pattern of each record seen so far."""

    def __init__(self) -> None:
        self._known: dict[Hashable, int] = {}
        self._look_ups = 0

    def pattern_ids(
        self, keys: Sequence[Hashable], read_new: Callable[[Sequence[Any]], list[int]]
    ) -> list[int]:
        """Return the pattern id of each record, calling `read_new` for those not seen before."""
        known = self._known
        if len(known) > _REMEMBERED:
            if 2 * len(known) > self._look_ups:  # most rows are new, so there is no use in looking
                return read_new(keys)
            known.clear()
            self._look_ups = 0
        self._look_ups += len(keys)
        ids = list(map(known.get, keys, repeat(_UNKNOWN)))
        if _UNKNOWN in ids:
            places = [place for place, pattern in enumerate(ids) if pattern == _UNKNOWN]
            new_keys = list(dict.fromkeys(keys[place] for place in places))
            known.update(zip(new_keys, read_new(new_keys), strict=True))
            for place in places:
                ids[place] = known[keys[place]]
        return ids


class Body:
    """The rows of one contest, with the plan and the `RawBallots` that a layout reads them into."""

    def __init__(
        self,
        records: Records[Any],
        raw_ballots: RawBallots,
        status_test: StatusTest | None = None,
        locator: Locator | None = None,
    ) -> None:
        self.records, self.raw_ballots, self.plan = records, raw_ballots, raw_ballots.plan
        self._status_test, self._locator = status_test, locator
        self.columns = self.plan.with_role(MARKS)
        """The columns of the ranking."""
        self.voter = next(iter(self.plan.with_role("voter")), None)
        self.fields = {
            c.role: c.index for c in self.plan.with_role(*IDENTITY_ROLES, *raw_ballots.wanted)
        }
        """The index of each further column whose cells are kept, by its role."""
        self.least_cells = 0
        """A row with fewer has been cut short."""
        self._count = next(iter(self.plan.with_role("count", "weight")), None)
        self._contest = next(iter(self.plan.with_role("contest")), None)
        self._weights: dict[str, Amount] = {}
        self.add_batch: Callable[[Sequence[int], list[Any]], None] | None = None
        """Adds a batch of rows; None for a layout that goes through them by itself."""

    def set_row_reader(self, read_row: RowReader, *, may_be_absent: bool = False) -> None:
        """Take each row as one ballot, to be read by `read_row` when `add_ballots` runs.

        `read_row` may return None, for a row without the contest, only if `may_be_absent`.
        """
        raw_ballots, width, status_test = self.raw_ballots, self.plan.width, self._status_test
        roles = (MARKS, "count", "weight", "contest", *STATUS_ROLES)
        needed = sorted({column.index for column in self.plan.with_role(*roles)})
        needs_more_than_marks = may_be_absent or self._contest or status_test or self._count
        key_has_other_columns = needed[0] + len(needed) < width
        key_is_the_marks = not (needs_more_than_marks or key_has_other_columns)
        caches: dict[int, _PatternCache] = defaultdict(_PatternCache)

        def pattern_id(row: Row) -> int:
            pattern = read_row(row) if self.in_contest(row) else None
            if pattern is None:
                return _ABSENT
            set_aside = status_test and status_test(row)
            return raw_ballots.pattern_id(set_aside or pattern, self.weight_of(row))

        def read_new(parted: KeyedRecords, keys: Sequence[Any]) -> list[int]:
            rows = self.pad_rows(parted.rows(keys))
            if not key_is_the_marks:
                return list(map(pattern_id, rows))
            # A new key is then a new pattern, and needs no look-up. On a million rows that all
            # differ, this saves 0.6 s and 30 MB.
            first = len(raw_ballots.patterns)
            raw_ballots.patterns += map(read_row, rows)  # type: ignore[arg-type]
            return list(range(first, len(raw_ballots.patterns)))

        def add_batch(lines: Sequence[int], records: list[Any]) -> None:
            parted = self.records.keyed(records, needed, width)
            read_keys = partial(read_new, parted)
            try:
                patterns = caches[parted.kind].pattern_ids(parted.keys, read_keys)
            except Fault:
                self.records.at(lines, parted.keys, read_keys)  # raises it again, with its line
                raise
            self._add_rows(patterns, lines, parted)

        self.add_batch = add_batch

    def _add_rows(self, patterns: list[int], lines: Sequence[int], parted: KeyedRecords) -> None:
        """Add the rows that have the contest to the raw ballots, with their ids and fields."""
        raw_ballots, kept = self.raw_ballots, list[bool]()
        fields = {
            name: list(clean_identifiers(parted.column(n))) for name, n in self.fields.items()
        }
        if self._locator:
            fields |= self._locator(fields)
        if _ABSENT in patterns:
            kept = [pattern != _ABSENT for pattern in patterns]
            raw_ballots.leave_out(kept.count(False))
            if raw_ballots.keeps_locations:
                self._note_other_cards(parted, fields, kept)
            patterns, lines = list(compress(patterns, kept)), list(compress(lines, kept))
        raw_ballots.extend(patterns, self.records.prefix, lines)
        if self.voter:
            raw_ballots.voters += clean_identifiers(parted.column(self.voter.index), kept)
        for name, cells in fields.items():
            values = compress(cells, kept) if kept else cells
            raw_ballots.fields.setdefault(name, []).extend(
                values if name in IDENTITY_ROLES else map(intern, values)
            )

    def _note_other_cards(self, parted: KeyedRecords, fields: Fields, kept: list[bool]) -> None:
        """Note the rows that are not `kept` as cards without this contest, for an audit."""
        empty = [""] * len(kept)
        whereabouts = zip(*(fields.get(name, empty) for name in Storage._fields), strict=True)
        counts = parted.column(self._count.index) if self._count else empty
        rows_kept = 0
        for is_kept, where, count in zip(kept, whereabouts, counts, strict=True):
            if is_kept:
                rows_kept += 1
            else:
                self.raw_ballots.note_other_cards(
                    _storage(*where), self._cards_in(count), rows_kept
                )

    def _cards_in(self, count: str) -> int:
        """Return how many cards a row without the contest is: its count if readable, or else 1."""
        if count.strip():
            with suppress(Fault):
                return ceil(self._weight_in(count))
        return 1

    def in_contest(self, row: Row) -> bool:
        """Whether a row is for this contest, as all are unless a column names each row's."""
        return not self._contest or row[self._contest.index].strip() == self._contest.name

    def batches(self, *other_contests: RawBallots) -> Iterator[Batch[Any]]:
        """Yield the records below the header; then refuse a row of totals, and note empty lines.

        The empty lines are noted for `other_contests` too, which share this pass.
        """
        lines: Sequence[int] = []
        records: list[Any] = []
        most_rows, rows_read = self.raw_ballots.most_rows, 0
        for lines, records in self.records.between(self.plan.start, self.plan.lines.stop):
            yield lines, records
            rows_read += len(records)
            if most_rows is not None and rows_read > most_rows:
                return
        if records:
            self._refuse_totals(lines[-1], self.records.cells(records[-1:])[0])
            for raw_ballots in (self.raw_ballots, *other_contests):
                self._note_empty_lines(raw_ballots, last_line=lines[-1])

    def _note_empty_lines(self, raw_ballots: RawBallots, last_line: int) -> None:
        """Record the empty lines among the ballots, and tell of those that have empty cells."""
        has_cells = self.records.empty_lines
        raw_ballots.breaks = [line for line in has_cells if self.plan.start <= line < last_line]
        if empty_rows := [line for line in raw_ballots.breaks if has_cells[line]]:
            part = plural(len(empty_rows), "empty row")
            message = (
                f"{self.records.prefix} {empty_rows[0]}: {part} passed over. To make one a blank "
                "ballot, give it an id or write undervote in it."
            )
            raw_ballots.unread.append(UnreadPart(part, "no cell is filled", message=message))

    def _refuse_totals(self, line: int, row: Row) -> None:
        """Refuse a row that has a word such as "Total", and then only numbers."""
        label, *rest = [cell for cell in row if cell.strip()] or [""]
        is_total = normalise(label).rstrip(":") in ("total", "totals", "grand total", "sum")
        if is_total and rest and all(map(weights.is_number, rest)):
            error = InputError(f"{self.records.prefix} {line}: this is a row of totals.")
            above = Offer("To count the lines above it", {"rows": f"{self.plan.start}-{line - 1}"})
            raise error.offering(above, otherwise="Remove it.")

    def pad_rows(self, rows: list[Row]) -> list[Row]:
        """Pad or trim the rows, in place, to the header's width, and return them."""
        width = self.plan.width
        for row in rows:
            if len(row) < self.least_cells:
                raise Fault(f"this row has {len(row)} of its {width} cells. Was it cut short?")
            if len(row) < width:
                row += [""] * (width - len(row))
            elif len(row) > width and not self.plan.ragged:
                self._trim(row, width)
        return rows

    def _trim(self, row: Row, width: int) -> None:
        """Drop a row's cells beyond the header's width, and refuse it if they are not empty."""
        if "".join(row[width:]).strip():
            raise Fault(
                f"this row has {len(row)} cells, and the header has {width}. Put quotes round a "
                "name with a separator in it, or give the extra column a header. If it is a "
                "remark, give --rows and --columns."
            )
        del row[width:]

    def weight_of(self, row: Row) -> Amount:
        """Return a row's count or weight, which is 1 if the table has no such column."""
        return 1 if self._count is None else self._weight_in(row[self._count.index])

    def _weight_in(self, cell: str) -> Amount:
        """Return the number in a cell of the count or weight, by the plan's decimal sign."""
        assert self._count
        if cell not in self._weights:
            decimal = self.plan.decimal if self.plan.decimal in ("point", "comma") else None
            # Counts are whole, so 1,234 is a thousand and more; a weight of 1.234 is not.
            sign = "," if self._count.role == "count" else "."
            if self.plan.decimal == "usual" and sign in cell:
                decimal = "point"
            self._weights[cell] = weights.parse_weight(cell, decimal)
        return self._weights[cell]


def add_ballots(bodies: Sequence[Body]) -> None:
    """Go through a table's rows once, and add them to each contest that has a row reader."""
    waiting = {body: body.add_batch for body in bodies if body.add_batch}
    for body in bodies:
        body.add_batch = None  # it refers back to the body, and a count collects no cycles
    if waiting:
        first, *others = waiting
        for lines, records in first.batches(*(body.raw_ballots for body in others)):
            for add_batch in waiting.values():
                add_batch(lines, records)


def clean_identifiers(cells: list[str], kept: Sequence[bool] = ()) -> Iterable[str]:
    """Return ids and the like, trimmed, and without what guards them from a spreadsheet.

    If `kept` is given, only the cells for which it is true are returned.
    """
    together = "".join(cells)  # searching all at once saves 0.4 s on a million ids
    if '="' in together:
        cells = list(map(unwrap_formula, cells))
    if "'" in together or "\\" in together:
        cells = [names.unescape(names.from_csv_cell(cell)) for cell in cells]
    return map(str.strip, compress(cells, kept) if kept else cells)
