"""The rows below the header, read at speed: only a row not seen before is split and understood."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import compress, count, filterfalse, islice
from typing import Any

from plurality_veto_cli import names
from plurality_veto_cli.ballots import weights
from plurality_veto_cli.ballots.marks import Marked, Pattern
from plurality_veto_cli.ballots.tables import words
from plurality_veto_cli.ballots.tables.heads import Column, Head, Plan
from plurality_veto_cli.ballots.tables.records import Batch, Records, Row
from plurality_veto_cli.ballots.tables.roles import Roles
from plurality_veto_cli.errors import Fault, InputError
from plurality_veto_cli.numerals import Amount, plural

Understand = Callable[[list[Row]], Iterable[Pattern]]
Known = defaultdict[Any, int]
_REMEMBERED = 100_000


def _recalled(
    records: list[Any], known: Known, learn: Callable[[list[Any]], Sequence[int]], next_id: int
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
    def __init__(
        self, table: Records[Any], head: Head, plan: Plan, roles: Roles, marked: Marked
    ) -> None:
        self.table, self.head, self.plan, self.roles = table, head, plan, roles
        self.marked = marked
        self.width = len(head.columns)
        self.ragged = False
        """Whether rows may be longer than the header."""
        self._weights: dict[str, Amount] = {}
        self._contest: tuple[Column, str] | None = None

    def keep_one_contest(self, column: Column) -> None:
        """Where a column says which contest each row is for, pass over the others' rows."""
        contests: dict[str, None] = {}
        for lines, records in self._below_header():
            contests |= dict.fromkeys(self._cells(column, lines, records))
        if contests:
            wanted = [*contests][self.marked.choose_contest([*contests])]
            self._contest = (column, wanted) if len(contests) > 1 else None

    def _cells(self, column: Column, lines: Sequence[int], records: list[Any]) -> list[str]:
        return [row[column.index].strip() for row in self.table.at(lines, records, self.rows)]

    def add_ballots(self, understand: Understand) -> None:
        """Add every row as a ballot. `understand` gives the patterns of some rows."""
        table, voter = self.table, self.roles.voter
        used = {column.index for column in (*self.plan.columns, self.roles.weight) if column}
        # Where other columns make rows differ, equal ballots are found by their patterns.
        merge = bool(self.roles.weight) or len(used) + (0 not in used) < self.width
        known: tuple[Known, Known] = (defaultdict(), defaultdict())

        def learn(peeled: bool, records: Sequence[Any]) -> Sequence[int]:
            rows = self.rows(table.unpeel(records) if peeled else records)
            patterns = list(understand(rows))
            if merge:
                return list(map(self.marked.pattern, patterns, map(self.weight, rows)))
            self.marked.patterns += patterns
            return range(len(self.marked.patterns) - len(patterns), len(self.marked.patterns))

        for lines, records in self.batches():
            # Without its id or timestamp, a row is likely to have been seen before.
            parts = None if 0 in used else table.peel(records)
            keys, ids = parts[1] if parts else records, known[bool(parts)]
            understood = partial(learn, bool(parts))
            try:
                patterns = _recalled(keys, ids, understood, len(self.marked.patterns))
            except Fault:
                table.at(lines, keys, understood)
                raise
            self.marked.extend(patterns, table.prefix, lines)
            if voter and parts and voter.index == 0:
                self._add_voters(parts[0])
            elif voter:
                self._add_voters([row[voter.index] for row in self.rows(records)])

    def _add_voters(self, cells: list[str]) -> None:
        together = "".join(cells)
        if "'" in together or "\\" in together:
            cells = [names.restore(names.from_cell(cell)) for cell in cells]
        self.marked.voters += map(str.strip, cells)

    def _below_header(self) -> Iterator[Batch[Any]]:
        skip = len(self.head.above) + len(self.head.rows)
        for lines, records in self.table.batches():
            if skip:
                lines, records, skip = lines[skip:], records[skip:], max(0, skip - len(records))
            if records:
                yield lines, records

    def batches(self) -> Iterator[Batch[Any]]:
        """The contest's records. Afterwards, what was odd about their edges is reported."""
        last: Batch[Any] = ([], [])
        for lines, records in self._below_header():
            if self._contest:
                column, wanted = self._contest
                kept = [cell == wanted for cell in self._cells(column, lines, records)]
                lines, records = list(compress(lines, kept)), list(compress(records, kept))
            if records:
                yield (last := (lines, records))
        if last[1]:
            self._refuse_totals(last[0][-1], self.table.cells(last[1][-1:])[0])
            empty = [line for line in self.table.empty_rows if self.head.line < line < last[0][-1]]
            if empty:
                self.marked.notes.append(
                    f"{self.table.prefix} {empty[0]}: {plural(len(empty), 'empty row')} passed "
                    "over. To make one a blank ballot, give it an id or write undervote in it."
                )

    def _refuse_totals(self, line: int, row: Row) -> None:
        label, *rest = [cell for cell in row if cell.strip()] or [""]
        is_total = words.plain(label).rstrip(":") in ("total", "totals", "grand total", "sum")
        if is_total and rest and all(map(weights.is_number, rest)):
            raise InputError(f"{self.table.prefix} {line}: this is a row of totals. Remove it.")

    def rows(self, records: Sequence[Any]) -> list[Row]:
        """The records' cells, every row as wide as the header."""
        rows, width = self.table.cells(records), self.width
        if set(map(len, rows)) != {width}:
            for row in rows:
                if len(row) < width:
                    row += [""] * (width - len(row))
                elif not self.ragged:
                    self._trim(row)
        return rows

    def _trim(self, row: Row) -> None:
        if "".join(row[self.width :]).strip():
            raise Fault(
                f"this row has {len(row)} cells, and the header has {self.width}. Put quotes "
                "round a name with a separator in it, or give the extra column a header."
            )
        del row[self.width :]

    def weight(self, row: Row) -> Amount:
        column = self.roles.weight
        if column is None:
            return 1
        cell = row[column.index]
        if cell not in self._weights:
            self._weights[cell] = weights.weight(cell, self._decimal(column.title, cell))
        return self._weights[cell]

    @cached_property
    def _sign(self) -> str | None:
        sample = set(self.roles.weight.values if self.roles.weight else ())
        return self.marked.options.decimal or weights.decimal_sign(sorted(sample))

    def _decimal(self, title: str, cell: str) -> str | None:
        """The decimal sign: as given, as the column shows, or as is usual for such a file."""
        if self._sign or self.table.separator == ";":
            return self._sign
        # Counts are whole, so 1,234 is a thousand and more; a weight of 1.234 is not.
        return "point" if ("." if words.plain(title) == "weight" else ",") in cell else None
