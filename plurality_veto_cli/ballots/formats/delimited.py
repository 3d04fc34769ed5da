"""CSV with any separator. Records stay as text until a new one needs splitting."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import repeat
from operator import itemgetter

from plurality_veto_cli import limits
from plurality_veto_cli.ballots.decoding import Text
from plurality_veto_cli.ballots.marks import Marked
from plurality_veto_cli.ballots.tables import read_table
from plurality_veto_cli.ballots.tables.records import Batch, Parted, Records, Row
from plurality_veto_cli.errors import Fault, InputError


def read(text: Text, marked: Marked) -> None:
    read_table(Delimited(text, marked.plan.separator, skip=marked.plan.start - 1), marked)


class Delimited(Records[str]):
    def __init__(self, text: Text, separator: str, skip: int) -> None:
        """The first `skip` lines hold no record."""
        if len(separator) != 1 or separator in '"\r\n ':
            raise Fault("--delimiter is one character, or the word tab.")
        csv.field_size_limit(max(csv.field_size_limit(), limits.LINE))
        self.prefix, self.separator = f"{text.label} line", separator
        self._text, self._skip = text, skip
        self._nothing = f' \t"\xa0{separator}'
        sign = re.escape(separator)
        field = rf'(?: *"(?:[^"]|"")*" *|(?! *")[^{sign}]*)'
        self._ends_in_quotes = re.compile(rf'(?:{field}{sign})* *"(?:[^"]|"")*').fullmatch
        self._padding = re.compile(rf'" +(?={sign}|$)')

    def batches(self) -> Iterator[Batch[str]]:
        pending: list[str] = []  # the lines so far of a record that has a line break in it
        start = size = 0
        for first, lines in self._text.batches():
            if (above := self._skip + 1 - first) > 0:
                first, lines = first + above, lines[above:]
            if not pending and self._are_records(lines):
                yield range(first, first + len(lines)), lines
                continue
            numbers, records = [], []
            for number, line in enumerate(lines, first):
                if pending:
                    pending.append(line)
                    size += len(line) + 1
                    if size > limits.LINE:
                        raise self._unclosed(start)
                    if line.count('"') % 2 == 0:
                        continue
                    number, line, pending = start, "\n".join(pending), []
                elif line.count('"') % 2 and self._ends_in_quotes(line):
                    pending, start, size = [line], number, len(line)
                    continue
                if line.strip(self._nothing):
                    numbers.append(number)
                    records.append(line)
                elif self.separator in line or '"' in line:
                    self.empty_rows.setdefault(number)
            yield numbers, records
        if pending:
            raise self._unclosed(start)

    def _are_records(self, lines: list[str]) -> bool:
        """Whether each line is one whole record with something in it."""
        text = "".join(lines)
        # No line is empty if even the first in sorted order starts above every sign of nothing.
        filled = text.isascii() and min(lines, default="")[:1] > max('"', self.separator)
        if not filled and not all(map(str.lstrip, lines, repeat(self._nothing))):
            return False
        return '"' not in text or "\n" not in _in_quotes(lines)

    def _unclosed(self, line: int) -> InputError:
        return InputError(
            f"{self.prefix} {line}: a quotation mark opens here and is not closed by the end of "
            f"the file, or within the limit of {limits.LINE:,} characters."
        )

    def cells(self, records: Sequence[str]) -> list[Row]:
        if '"' not in "".join(records):
            return list(map(str.split, records, repeat(self.separator)))
        try:
            rows = self._parse(records)
        except csv.Error:
            try:
                rows = self._parse(self._padding.sub('"', record) for record in records)
            except csv.Error:
                rows = []
        if len(rows) != len(records):
            raise Fault('the quotation marks do not pair up. Write a " inside a cell as "".')
        return rows

    def _parse(self, records: Iterable[str]) -> list[Row]:
        return list(
            csv.reader(records, delimiter=self.separator, skipinitialspace=True, strict=True)
        )

    def parted(self, records: list[str], needed: Sequence[int], width: int) -> Parted:
        """The key is all that follows the leading cells, where those can be cut off cheaply."""
        sign, lead = self.separator, needed[0]
        parts: Sequence[Sequence[str]] = []
        if lead == 1:
            parts = list(map(str.partition, records, repeat(sign)))
        elif lead:
            parts = list(map(str.split, records, repeat(sign), repeat(lead)))
        quoted = bool(parts) and '"' in "".join(records)
        if parts and (min(map(len, parts)) <= lead or (quoted and _cut_inside(parts))):
            lead, parts = 0, []

        @cache
        def whole() -> list[Row]:
            return self.cells(records)

        def column(index: int) -> list[str]:
            if index >= lead:
                return [row[index] if index < len(row) else "" for row in whole()]
            cells = list(map(itemgetter(index), parts))
            return [row[0] if row else "" for row in self.cells(cells)] if quoted else cells

        def rows(keys: Sequence[str]) -> list[Row]:
            return self.cells(list(map((sign * lead).__add__, keys)) if lead else keys)

        return Parted(list(map(itemgetter(-1), parts)) if lead else records, rows, column, lead)


def _in_quotes(texts: Iterable[str]) -> str:
    """All that stands between quotation marks, with a newline after each text."""
    return "".join("\n".join([*texts, ""]).split('"')[1::2])


def _cut_inside(parts: Sequence[Sequence[str]]) -> bool:
    """Whether a leading cell was cut at a separator inside its quotes."""
    cells = "\n".join(map("\n".join, map(itemgetter(slice(-1)), parts)))
    return '"' in cells and "\n" in _in_quotes([cells])
