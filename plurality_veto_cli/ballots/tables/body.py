"""The rows below the header, read at speed: only a row not seen before is split and understood."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import compress, count, filterfalse, islice, repeat
from sys import intern
from typing import Any

from plurality_veto_cli import names
from plurality_veto_cli.ballots import weights
from plurality_veto_cli.ballots.marks import Marked, Pattern
from plurality_veto_cli.ballots.plan import MARKS
from plurality_veto_cli.ballots.tables.cells import bare, plain
from plurality_veto_cli.ballots.tables.records import Batch, Parted, Records, Row
from plurality_veto_cli.errors import Fault, InputError
from plurality_veto_cli.numerals import Amount, plural

Understand = Callable[[list[Row]], Iterable[Pattern | None]]
"""From rows to their patterns; None for a row without the contest."""
Known = defaultdict[Any, int]
_ABSENT = -1
_REMEMBERED = 100_000


def _recalled(
    records: Sequence[Any],
    known: Known,
    learn: Callable[[Sequence[Any]], Sequence[int]],
    next_id: int,
) -> Sequence[int]:
    """The pattern of each record, learning only those that are not `known`."""
    # Where nine rows in ten are still new after so many, remembering them does not pay.
    some = records[:30] if len(known) > _REMEMBERED // 5 else []
    if 10 * len(set(filterfalse(known.__contains__, some))) > 9 * len(some):
        return learn(records)
    if len(known) > _REMEMBERED:
        known.clear()
    # One pass will do, if each new record turns out to be a new pattern too.
    known.default_factory, before = count(next_id).__next__, len(known)
    ids = list(map(known.__getitem__, records))
    new = list(islice(reversed(known), len(known) - before))[::-1]
    if new and (learnt := learn(new)) != range(next_id, next_id + len(new)):
        known.update(zip(new, learnt, strict=True))
        return list(map(known.__getitem__, records))
    return ids


class Body:
    def __init__(self, records: Records[Any], marked: Marked) -> None:
        self.records, self.marked, self.plan = records, marked, marked.plan
        self.columns = self.plan.with_role(MARKS)
        self.voter = next(iter(self.plan.with_role("voter")), None)
        self.fields = {c.role: c.index for c in self.plan.with_role("e-mail", *marked.wanted)}
        self.least_cells = 0
        """A row with fewer has been cut short."""
        self._count = next(iter(self.plan.with_role("count", "weight")), None)
        self._contest = next(iter(self.plan.with_role("contest")), None)
        self._weights: dict[str, Amount] = {}

    def add_ballots(self, understand: Understand, may_be_absent: bool = False) -> None:
        """Add every row of the contest as a ballot."""
        marked, width = self.marked, self.plan.width
        needed = sorted({c.index for c in (*self.columns, self._count, self._contest) if c})
        may_be_absent |= bool(self._contest)
        # Where other columns make rows differ, equal ballots are found by their patterns.
        merge = may_be_absent or bool(self._count) or needed[0] + len(needed) < width
        known: dict[int, Known] = defaultdict(defaultdict)

        def learn(parted: Parted, keys: Sequence[Any]) -> Sequence[int]:
            rows = self.padded(parted.rows(keys))
            if not merge:
                marked.patterns += understand(rows)  # type: ignore[arg-type]
                return range(len(marked.patterns) - len(rows), len(marked.patterns))
            kept = list(map(self.in_contest, rows))
            patterns = iter(understand(list(compress(rows, kept))))
            found = (next(patterns) if keep else None for keep in kept)
            return [
                _ABSENT if pattern is None else marked.pattern(pattern, self.weight(row))
                for pattern, row in zip(found, rows, strict=True)
            ]

        for lines, records in self.batches():
            parted = self.records.parted(records, needed, width)
            understood = partial(learn, parted)
            try:
                ids = _recalled(parted.keys, known[parted.kind], understood, len(marked.patterns))
            except Fault:
                self.records.at(lines, parted.keys, understood)
                raise
            self._add(ids, lines, parted, may_be_absent and _ABSENT in ids)

    def _add(self, ids: Sequence[int], lines: Sequence[int], parted: Parted, gaps: bool) -> None:
        marked, kept = self.marked, list(map(_ABSENT.__ne__, ids)) if gaps else []

        def column(index: int) -> Iterable[str]:
            return identifiers(parted.column(index), kept)

        if gaps:
            marked.leave_out(kept.count(False))
            ids, lines = list(compress(ids, kept)), list(compress(lines, kept))
        marked.extend(ids, self.records.prefix, lines)
        if self.voter:
            marked.voters += column(self.voter.index)
        for name, index in self.fields.items():
            marked.fields.setdefault(name, []).extend(map(intern, column(index)))

    def in_contest(self, row: Row) -> bool:
        return not self._contest or row[self._contest.index].strip() == self._contest.name

    def batches(self) -> Iterator[Batch[Any]]:
        """The records below the header. Afterwards, what was odd about their edges is reported."""
        last: Batch[Any] = ([], [])
        start, left = self.plan.start, self.marked.most_rows
        for lines, records in self.records.batches():
            if lines and lines[0] < start:
                skip = bisect_left(lines, start)
                lines, records = lines[skip:], records[skip:]
            if records:
                yield (last := (lines, records))
            if left is not None and (left := left - len(records)) < 0:
                return
        if last[1]:
            self._refuse_totals(last[0][-1], self.records.cells(last[1][-1:])[0])
            top = self.plan.header[0] if self.plan.header else start
            if empty := [line for line in self.records.empty_rows if top < line < last[0][-1]]:
                self.marked.notes.append(
                    f"{self.records.prefix} {empty[0]}: {plural(len(empty), 'empty row')} passed "
                    "over. To make one a blank ballot, give it an id or write undervote in it."
                )

    def _refuse_totals(self, line: int, row: Row) -> None:
        label, *rest = [cell for cell in row if cell.strip()] or [""]
        is_total = plain(label).rstrip(":") in ("total", "totals", "grand total", "sum")
        if is_total and rest and all(map(weights.is_number, rest)):
            raise InputError(f"{self.records.prefix} {line}: this is a row of totals. Remove it.")

    def padded(self, rows: list[Row]) -> list[Row]:
        """Every row as wide as the header."""
        width = self.plan.width
        if set(map(len, rows)) != {width}:
            for row in rows:
                if len(row) < self.least_cells:
                    raise Fault(f"this row has {len(row)} of its {width} cells. Was it cut short?")
                if len(row) < width:
                    row += repeat("", width - len(row))
                elif not self.plan.ragged:
                    self._trim(row, width)
        return rows

    def _trim(self, row: Row, width: int) -> None:
        if "".join(row[width:]).strip():
            raise Fault(
                f"this row has {len(row)} cells, and the header has {width}. Put quotes round a "
                "name with a separator in it, or give the extra column a header."
            )
        del row[width:]

    def weight(self, row: Row) -> Amount:
        if self._count is None:
            return 1
        cell = row[self._count.index]
        if cell not in self._weights:
            decimal = self.plan.decimal if self.plan.decimal in ("point", "comma") else None
            # Counts are whole, so 1,234 is a thousand and more; a weight of 1.234 is not.
            if self.plan.decimal == "usual" and ".,"[self._count.role == "count"] in cell:
                decimal = "point"
            self._weights[cell] = weights.weight(cell, decimal)
        return self._weights[cell]


def identifiers(cells: list[str], kept: Sequence[bool] = ()) -> Iterable[str]:
    """Ids and the like, without what guards them from a spreadsheet."""
    together = "".join(cells)
    if '="' in together:
        cells = list(map(bare, cells))
    if "'" in together or "\\" in together:
        cells = [names.restore(names.from_cell(cell)) for cell in cells]
    return map(str.strip, compress(cells, kept) if kept else cells)
