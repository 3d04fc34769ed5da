"""The rows below a table's header. Only a row not seen before is split and understood."""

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
from plurality_veto_cli.reading.plan import MARKS, MATCHING, STATUS
from plurality_veto_cli.reading.tables.cells import normalise, unwrap_formula
from plurality_veto_cli.reading.tables.records import Batch, Parted, Records, Row
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import Amount, plural

RowReader = Callable[[Row], Pattern | None]
"""From a row to its pattern; None for a row without the contest."""
StatusTest = Callable[[Row], Pattern]
"""From a row to the mark that sets it aside, if a voting system says that it does not count."""
Fields = dict[str, list[str]]
"""For some rows, their cells under each role such as "batch"."""
Locator = Callable[[Fields], Fields]
"""From the fields that some rows have to more of them, which a system packs into one cell."""

_ABSENT, _UNKNOWN = -1, -2
_REMEMBERED = 100_000
"""Rows. To remember a million that all differ would take 150 MB."""
_storage = lru_cache(maxsize=4096)(Storage.of)


class _PatternCache:
    """The pattern of each record seen so far."""

    def __init__(self) -> None:
        self._known: dict[Hashable, int] = {}
        self._asked = 0

    def patterns(
        self, records: Sequence[Hashable], learn: Callable[[Sequence[Any]], list[int]]
    ) -> list[int]:
        known = self._known
        if len(known) > _REMEMBERED:
            if 2 * len(known) > self._asked:  # most rows are new, so there is no use in looking
                return learn(records)
            known.clear()
            self._asked = 0
        self._asked += len(records)
        found = list(map(known.get, records, repeat(_UNKNOWN)))
        if _UNKNOWN in found:
            places = [place for place, pattern in enumerate(found) if pattern == _UNKNOWN]
            new = list(dict.fromkeys(records[place] for place in places))
            known.update(zip(new, learn(new), strict=True))
            for place in places:
                found[place] = known[records[place]]
        return found


class Body:
    """One contest's rows. A layout says how each is understood, and this fills in the marks."""

    def __init__(
        self,
        records: Records[Any],
        raw_ballots: RawBallots,
        status: StatusTest | None = None,
        locator: Locator | None = None,
    ) -> None:
        self.records, self.raw_ballots, self.plan = records, raw_ballots, raw_ballots.plan
        self._status, self._locator = status, locator
        self.columns = self.plan.with_role(MARKS)
        self.voter = next(iter(self.plan.with_role("voter")), None)
        self.fields = {c.role: c.index for c in self.plan.with_role(*MATCHING, *raw_ballots.wanted)}
        self.least_cells = 0
        """A row with fewer has been cut short."""
        self._count = next(iter(self.plan.with_role("count", "weight")), None)
        self._contest = next(iter(self.plan.with_role("contest")), None)
        self._weights: dict[str, Amount] = {}
        self.take: Callable[[Sequence[int], list[Any]], None] | None = None
        """Adds a batch of rows; None for a layout that goes through them by itself."""

    def set_row_reader(self, read_row: RowReader, may_be_absent: bool = False) -> None:
        """Say how a row is understood. `add_ballots` then goes through them."""
        raw_ballots, width = self.raw_ballots, self.plan.width
        roles = (MARKS, "count", "weight", "contest", *STATUS)
        needed = sorted({column.index for column in self.plan.with_role(*roles)})
        may_be_absent |= bool(self._contest or self._status)
        # Where other columns make rows differ, equal ballots are found by their patterns.
        merge = may_be_absent or bool(self._count) or needed[0] + len(needed) < width
        memories: dict[int, _PatternCache] = defaultdict(_PatternCache)

        def pattern_of(row: Row) -> int:
            pattern = read_row(row) if self.in_contest(row) else None
            if pattern is None:
                return _ABSENT
            return raw_ballots.pattern(
                (self._status and self._status(row)) or pattern, self.weight_of(row)
            )

        def learn(parted: Parted, keys: Sequence[Any]) -> list[int]:
            rows = self.pad_rows(parted.rows(keys))
            if merge:
                return list(map(pattern_of, rows))
            first = len(
                raw_ballots.patterns
            )  # each of these rows differs from the others in its marks
            raw_ballots.patterns += map(read_row, rows)  # type: ignore[arg-type]
            return list(range(first, len(raw_ballots.patterns)))

        def take(lines: Sequence[int], records: list[Any]) -> None:
            parted = self.records.parted(records, needed, width)
            learn_these = partial(learn, parted)
            try:
                patterns = memories[parted.kind].patterns(parted.keys, learn_these)
            except Fault:
                self.records.at(lines, parted.keys, learn_these)  # this finds the line
                raise
            self._add(patterns, lines, parted)

        self.take = take

    def _add(self, patterns: list[int], lines: Sequence[int], parted: Parted) -> None:
        raw_ballots, kept = self.raw_ballots, list[bool]()
        fields = {name: list(identifiers(parted.column(n))) for name, n in self.fields.items()}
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
            raw_ballots.voters += identifiers(parted.column(self.voter.index), kept)
        for name, cells in fields.items():
            values = compress(cells, kept) if kept else cells
            raw_ballots.fields.setdefault(name, []).extend(
                values if name in MATCHING else map(intern, values)
            )

    def _note_other_cards(self, parted: Parted, fields: Fields, kept: list[bool]) -> None:
        """Note the rows that are not `kept`. One with a whole count is so many cards."""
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
        """Return the cards in a row without the contest, whose count nothing else has checked."""
        if count.strip():
            with suppress(Fault):
                return ceil(self._weight_in(count))
        return 1

    def in_contest(self, row: Row) -> bool:
        return not self._contest or row[self._contest.index].strip() == self._contest.name

    def batches(self, *also_for: RawBallots) -> Iterator[Batch[Any]]:
        """The records below the header. Afterwards, what was odd about their edges is reported."""
        last: Batch[Any] = ([], [])
        start, left = self.plan.start, self.raw_ballots.most_rows
        for last in self.records.between(start, self.plan.lines.stop):
            yield last
            if left is not None and (left := left - len(last[1])) < 0:
                return
        if last[1]:
            self._refuse_totals(last[0][-1], self.records.cells(last[1][-1:])[0])
            top = start - 1
            empty = {n: has for n, has in self.records.empty_lines.items() if top < n < last[0][-1]}
            for raw_ballots in (self.raw_ballots, *also_for):
                raw_ballots.breaks = list(empty)
                raw_ballots.unread += self._empty_rows(list(compress(empty, empty.values())))

    def _empty_rows(self, lines: list[int]) -> Iterator[UnreadPart]:
        if lines:
            part = plural(len(lines), "empty row")
            message = (
                f"{self.records.prefix} {lines[0]}: {part} passed over. To make one a blank "
                "ballot, give it an id or write undervote in it."
            )
            yield UnreadPart(part, "no cell is filled", message=message)

    def _refuse_totals(self, line: int, row: Row) -> None:
        label, *rest = [cell for cell in row if cell.strip()] or [""]
        is_total = normalise(label).rstrip(":") in ("total", "totals", "grand total", "sum")
        if is_total and rest and all(map(weights.is_number, rest)):
            error = InputError(f"{self.records.prefix} {line}: this is a row of totals.")
            above = Offer("To count the lines above it", {"rows": f"{self.plan.start}-{line - 1}"})
            raise error.offering(above, otherwise="Remove it.")

    def pad_rows(self, rows: list[Row]) -> list[Row]:
        """Every row as wide as the header."""
        width = self.plan.width
        if set(map(len, rows)) == {width}:
            return rows
        for row in rows:
            if len(row) < self.least_cells:
                raise Fault(f"this row has {len(row)} of its {width} cells. Was it cut short?")
            if len(row) < width:
                row += [""] * (width - len(row))
            elif len(row) > width and not self.plan.ragged:
                self._trim(row, width)
        return rows

    def _trim(self, row: Row, width: int) -> None:
        if "".join(row[width:]).strip():
            raise Fault(
                f"this row has {len(row)} cells, and the header has {width}. Put quotes round a "
                "name with a separator in it, or give the extra column a header. If it is a "
                "remark, give --rows and --columns."
            )
        del row[width:]

    def weight_of(self, row: Row) -> Amount:
        return 1 if self._count is None else self._weight_in(row[self._count.index])

    def _weight_in(self, cell: str) -> Amount:
        assert self._count
        if cell not in self._weights:
            decimal = self.plan.decimal if self.plan.decimal in ("point", "comma") else None
            # Counts are whole, so 1,234 is a thousand and more; a weight of 1.234 is not.
            sign = "," if self._count.role == "count" else "."
            if self.plan.decimal == "usual" and sign in cell:
                decimal = "point"
            self._weights[cell] = weights.weight(cell, decimal)
        return self._weights[cell]


def add_ballots(bodies: Sequence[Body]) -> None:
    """One pass over a table, for all its contests."""
    waiting = [(body, body.take) for body in bodies if body.take]
    for body in bodies:
        body.take = None  # it refers back to the body, and a count runs with no cycle collection
    if waiting:
        first, *others = (body for body, _ in waiting)
        for lines, records in first.batches(*(body.raw_ballots for body in others)):
            for _, take in waiting:
                take(lines, records)


def identifiers(cells: list[str], kept: Sequence[bool] = ()) -> Iterable[str]:
    """Ids and the like, without what guards them from a spreadsheet."""
    together = "".join(cells)
    if '="' in together:
        cells = list(map(unwrap_formula, cells))
    if "'" in together or "\\" in together:
        cells = [names.restore(names.from_cell(cell)) for cell in cells]
    return map(str.strip, compress(cells, kept) if kept else cells)
