"""CSV with any separator. Records stay as text until a new one needs splitting."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice, repeat
from operator import itemgetter

from plurality_veto_cli import limits
from plurality_veto_cli.errors import Fault, InputError
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.detection import SEPARATOR_NAMES, SEPARATORS, Detection
from plurality_veto_cli.reading.sources.text import Text
from plurality_veto_cli.reading.tables import following, planning
from plurality_veto_cli.reading.tables.records import Batch, Parted, Records, Row, SplitOnce


def recognise(text: Text) -> str:
    return "any text is tried as a table, which must then give its own evidence"


def make_plan(text: Text, options: ReadOptions) -> Detection:
    records = find_table(text, options)
    found = planning.make_plan(records, options, text.label, text.source.memo)
    found.plan = replace(found.plan, separator=records.separator)
    return found


def find_table(text: Text, options: ReadOptions) -> "Delimited":
    """Return the text's records. All its contests share them."""
    way = f"records in {text.encoding}, {options.delimiter}"
    return text.source.memo.of(way, lambda: as_records(text, options.delimiter))


def as_records(text: Text, given: str | None = None) -> "Delimited":
    """Return the text's records, parted by the separator that is given or else that fits best."""
    csv.field_size_limit(max(csv.field_size_limit(), limits.LINE))
    hint = re.match(r'(?i)"?sep=(.)"?[ ,;]*\n', text.head)
    separator = {name: sign for sign, name in SEPARATOR_NAMES.items()}.get(given or "", given)
    if hint:  # Excel's line that names the separator
        return _parted_by(separator or hint[1], text, skip=1)
    return _parted_by(separator or _sniff(text.head), text, skip=0)


def _parted_by(separator: str, text: Text, skip: int) -> "Delimited":
    return Spaced(text, skip) if separator == " " else Delimited(text, separator, skip)


def _sniff(start: str) -> str:
    """The separator that splits the most rows; then most evenly; then not inside quotes."""
    lines = start.split("\n", 300)[:300]

    def merit(separator: str) -> tuple[int, int, int]:
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        try:
            rows = [row for row in islice(reader, 100) if len(row) > 1]
        except csv.Error:
            return 0, 0, 0
        split = sum(any(map(str.strip, row[1:])) for row in rows)
        quotes = sum("".join(row).count('"') for row in rows)
        return split, max(Counter(map(len, rows)).values(), default=0), -quotes

    merits = {separator: merit(separator) for separator in SEPARATORS}
    best = max(merits, key=merits.__getitem__)
    return best if merits[best][1] and (best != "|" or not merits[","][1]) else ","


def read_contests(text: Text, contests: Sequence[RawBallots]) -> None:
    plan = contests[0].plan
    records = _parted_by(plan.separator, text, skip=plan.start - 1)
    following.read_table(SplitOnce(records) if len(contests) > 1 else records, contests)


class Delimited(Records[str]):
    def __init__(self, text: Text, separator: str, skip: int) -> None:
        """The first `skip` lines hold no record."""
        if len(separator) != 1 or separator in '"\r\n ':
            raise Fault("--delimiter is one character, or the word tab or space.")
        csv.field_size_limit(max(csv.field_size_limit(), limits.LINE))
        self.prefix, self.separator = f"{text.label} line", separator
        self._text, self._skip = text, skip
        self._nothing = f' \t"\xa0{separator}'
        sign = re.escape(separator)
        field = rf'(?: *"(?:[^"]|"")*" *|(?! *")[^{sign}]*)'
        self._ends_in_quotes: Callable[[str], object] = re.compile(
            rf'(?:{field}{sign})* *"(?:[^"]|"")*'
        ).fullmatch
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
                else:
                    self.empty_lines[number] = bool(line.strip(" \xa0"))
            yield numbers, records
        if pending:
            raise self._unclosed(start)

    def _are_records(self, lines: list[str]) -> bool:
        """Whether each line is one whole record with something in it."""
        if not all(map(str.lstrip, lines, repeat(self._nothing))):
            return False
        return '"' not in "".join(lines) or "\n" not in _in_quotes(lines)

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
        if lead:
            parts = list(map(str.split, records, repeat(sign), repeat(lead)))
        has_quotes = bool(parts) and '"' in "".join(records)
        if parts and (min(map(len, parts)) <= lead or (has_quotes and _cut_inside(parts))):
            lead, parts = 0, []

        @cache
        def whole() -> list[Row]:
            return self.cells(records)

        def column(index: int) -> list[str]:
            if index >= lead:
                return [row[index] if index < len(row) else "" for row in whole()]
            cells = list(map(itemgetter(index), parts))
            return [row[0] if row else "" for row in self.cells(cells)] if has_quotes else cells

        def rows(keys: Sequence[str]) -> list[Row]:
            return self.cells([sign * lead + key for key in keys] if lead else keys)

        return Parted(list(map(itemgetter(-1), parts)) if lead else records, rows, column, lead)


class Spaced(Delimited):
    """Cells that are parted by runs of spaces. A record is one line."""

    def __init__(self, text: Text, skip: int) -> None:
        super().__init__(text, "\t", skip)
        self.separator = " "
        self._ends_in_quotes = lambda line: None

    def cells(self, records: Sequence[str]) -> list[Row]:
        if '"' not in "".join(records):
            return list(map(str.split, records))
        return super().cells([record.replace("\t", " ").strip() for record in records])

    def parted(self, records: list[str], needed: Sequence[int], width: int) -> Parted:
        return super().parted(records, [0], width)


def _in_quotes(texts: Iterable[str]) -> str:
    """All that stands between quotation marks, with a newline after each text."""
    return "".join("\n".join([*texts, ""]).split('"')[1::2])


def _cut_inside(parts: Sequence[Sequence[str]]) -> bool:
    """Whether a leading cell was cut at a separator inside its quotes."""
    cells = "\n".join(map("\n".join, map(itemgetter(slice(-1)), parts)))
    return '"' in cells and "\n" in _in_quotes([cells])
