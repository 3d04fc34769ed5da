"""CSV with any separator. Records stay as text until a new one needs splitting."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, repeat
from operator import itemgetter

from plurality_veto_cli import limits
from plurality_veto_cli.ballots.decoding import Text
from plurality_veto_cli.ballots.marks import Marked
from plurality_veto_cli.ballots.tables import read_table
from plurality_veto_cli.ballots.tables.records import Batch, Records, Row
from plurality_veto_cli.errors import Fault, InputError

SEPARATORS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar"}
_HINT = re.compile(r'"?sep=(.)"?[ ,;]*\n', re.IGNORECASE)


def read(text: Text, marked: Marked) -> None:
    csv.field_size_limit(max(csv.field_size_limit(), limits.LINE))
    hint = _HINT.match(text.head)
    given = marked.options.delimiter
    separator = {name: sign for sign, name in SEPARATORS.items()}.get(given or "", given)
    separator = separator or (hint[1] if hint else _sniff(text.head))
    if len(separator) != 1 or separator in '"\r\n ':
        raise Fault("--delimiter is one character, or the word tab.")
    marked.read_as["separator"] = SEPARATORS.get(separator, separator)
    read_table(Delimited(text, separator, skip=1 if hint else 0), marked)


def _sniff(start: str) -> str:
    """The separator that splits the most rows; then most evenly; then not inside quotes."""

    def merit(separator: str) -> tuple[int, int, int]:
        reader = csv.reader(
            start.split("\n", 300)[:300], delimiter=separator, skipinitialspace=True
        )
        try:
            rows = [row for row in islice(reader, 100) if len(row) > 1]
        except csv.Error:
            return 0, 0, 0
        split = sum(any(map(str.strip, row[1:])) for row in rows)
        quotes = sum("".join(row).count('"') for row in rows)
        return split, max(Counter(map(len, rows)).values(), default=0), -quotes

    best = max(SEPARATORS, key=merit)
    return best if merit(best)[1] and (best != "|" or not merit(",")[1]) else ","


class Delimited(Records[str]):
    def __init__(self, text: Text, separator: str, skip: int) -> None:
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
            if first > self._skip and not pending and self._are_records(lines):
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
                if number > self._skip and line.strip(self._nothing):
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
        return '"' not in text or not any(line.count('"') % 2 for line in set(lines))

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

    def peel(self, records: Sequence[str]) -> tuple[list[str], list[str]] | None:
        parts = list(map(str.partition, records, repeat(self.separator)))
        firsts = list(map(itemgetter(0), parts))
        return None if '"' in "".join(firsts) else (firsts, list(map(itemgetter(2), parts)))

    def unpeel(self, rests: Sequence[str]) -> Sequence[str]:
        return list(map(self.separator.__add__, rests))
