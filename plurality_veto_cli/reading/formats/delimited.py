"""CSV with any separator. A record stays as text until one not seen before needs splitting."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice, repeat
from operator import itemgetter

from plurality_veto_cli import limits
from plurality_veto_cli.errors import Fault, InputError
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.detection import SEPARATOR_NAMES, SEPARATORS, Detection
from plurality_veto_cli.reading.formats.protocol import TextFormat
from plurality_veto_cli.reading.sources.text import Text
from plurality_veto_cli.reading.tables import following, planning
from plurality_veto_cli.reading.tables.records import (
    Batch,
    KeyedRecords,
    Records,
    Row,
    SplitRecords,
)


class DelimitedFormat(TextFormat):
    """A table in CSV or the like. `reading/tables/` works out its layout."""

    def recognise(self, text: Text) -> str:
        """Take any text, since this format is tried last."""
        return "any text is tried as a table, which must then give its own evidence"

    def make_plan(self, text: Text, options: ReadOptions) -> Detection:
        """Find the separator, and then the table's header, layout and columns."""
        records = self.find_table(text, options)
        detection = planning.make_plan(records, options, text.label, text.source.memo)
        detection.plan = replace(detection.plan, separator=records.separator)
        return detection

    def read_contests(self, text: Text, contests: Sequence[RawBallots]) -> None:
        """Read every contest's columns in one pass over the rows."""
        plan = contests[0].plan
        records = _parted_by(plan.separator, text, skip=plan.start - 1)
        following.read_table(SplitRecords(records) if len(contests) > 1 else records, contests)

    def find_table(self, text: Text, options: ReadOptions) -> "Delimited":
        """Return the text's records. All its contests share them."""
        key = f"records in {text.encoding}, {options.delimiter}"
        return text.source.memo.get_or_compute(
            key, lambda: split_into_records(text, options.delimiter)
        )


def split_into_records(text: Text, delimiter: str | None = None) -> "Delimited":
    """Return the text's records, parted by the delimiter that is given or else that fits best."""
    csv.field_size_limit(max(csv.field_size_limit(), limits.LINE))
    signs_by_name = {name: sign for sign, name in SEPARATOR_NAMES.items()}
    separator = signs_by_name.get(delimiter or "", delimiter)
    if excel_line := re.match(r'(?i)"?sep=(.)"?[ ,;]*\n', text.head):
        return _parted_by(separator or excel_line[1], text, skip=1)
    return _parted_by(separator or _detect_separator(text.head), text, skip=0)


def _parted_by(separator: str, text: Text, skip: int) -> "Delimited":
    """Return the records of a text with this separator, below its first `skip` lines."""
    return SpaceDelimited(text, skip) if separator == " " else Delimited(text, separator, skip)


def _detect_separator(head: str) -> str:
    """Return the separator that fits the first lines best; a comma if none splits any of them."""
    lines = head.split("\n", 300)[:300]
    merits = {separator: _merit_of(separator, lines) for separator in SEPARATORS}
    splitting = {separator for separator, (_, same_width, _) in merits.items() if same_width}
    best = max(merits, key=merits.__getitem__)
    if best not in splitting or (best == "|" and "," in splitting):
        return ","
    return best


def _merit_of(separator: str, lines: list[str]) -> tuple[int, int, int]:
    """Return how well a separator fits some lines, as a tuple in which more is better.

    It counts the rows with something after their first cell, then the most split rows of one
    width, and then, as a negative number, the quotation marks that are left inside cells.
    """
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        rows = [row for row in islice(reader, 100) if len(row) > 1]
    except csv.Error:
        return 0, 0, 0
    filled = sum(any(map(str.strip, row[1:])) for row in rows)
    same_width = max(Counter(map(len, rows)).values(), default=0)
    quotes = sum("".join(row).count('"') for row in rows)
    return filled, same_width, -quotes


class Delimited(Records[str]):
    """The records of a CSV text, below its first `skip` lines. Quoted cells may span lines."""

    def __init__(self, text: Text, separator: str, skip: int) -> None:
        if len(separator) != 1 or separator in '"\r\n ':
            raise Fault("--delimiter is one character, or the word tab or space.")
        csv.field_size_limit(max(csv.field_size_limit(), limits.LINE))
        self.prefix, self.separator = f"{text.label} line", separator
        self._text, self._skip = text, skip
        self._filler = f' \t"\xa0{separator}'
        sign = re.escape(separator)
        field = rf'(?: *"(?:[^"]|"")*" *|(?! *")[^{sign}]*)'
        self._open_quotes = rf'(?:{field}{sign})* *"(?:[^"]|"")*'
        self._padding = rf'" +(?={sign}|$)'

    def _ends_in_quotes(self, line: str) -> bool:
        """Whether a line ends inside a quoted cell, so that its record goes on below."""
        return bool(re.fullmatch(self._open_quotes, line))

    def batches(self) -> Iterator[Batch[str]]:
        """Yield the records that are not empty, in batches, with the line on which each starts."""
        pending: list[str] = []  # the lines so far of a record that has a line break in it
        start = size = 0
        for first, lines in self._text.batches():
            if (above := self._skip + 1 - first) > 0:
                first, lines = first + above, lines[above:]
            if not pending and self._are_whole_records(lines):
                # Nearly every batch is like this, and is spared the loop over its lines below.
                yield range(first, first + len(lines)), lines
                continue
            numbers, records = [], []
            for number, line in enumerate(lines, first):
                if pending:
                    pending.append(line)
                    size += len(line) + 1
                    if size > limits.LINE:
                        raise self._unclosed_quote_error(start)
                    if line.count('"') % 2 == 0:
                        continue
                    number, line, pending = start, "\n".join(pending), []
                elif line.count('"') % 2 and self._ends_in_quotes(line):
                    pending, start, size = [line], number, len(line)
                    continue
                if line.strip(self._filler):
                    numbers.append(number)
                    records.append(line)
                else:
                    self.empty_lines[number] = bool(line.strip(" \xa0"))
            yield numbers, records
        if pending:
            raise self._unclosed_quote_error(start)

    def _are_whole_records(self, lines: list[str]) -> bool:
        """Whether each line is one whole record with something in it."""
        if not all(map(str.lstrip, lines, repeat(self._filler))):
            return False
        return '"' not in "".join(lines) or "\n" not in _text_in_quotes(lines)

    def _unclosed_quote_error(self, line: int) -> InputError:
        """Return the error for a quotation mark that opens on `line` and is never closed."""
        return InputError(
            f"{self.prefix} {line}: a quotation mark opens here and is not closed by the end of "
            f"the file, or within the limit of {limits.LINE:,} characters."
        )

    def cells(self, records: Sequence[str]) -> list[Row]:
        """Split records into cells. Spaces after a closing quotation mark are forgiven."""
        if '"' not in "".join(records):
            return list(map(str.split, records, repeat(self.separator)))
        try:
            rows = self._parse_quoted(records)
        except csv.Error:
            try:
                rows = self._parse_quoted(re.sub(self._padding, '"', record) for record in records)
            except csv.Error:
                rows = []
        if len(rows) != len(records):
            raise Fault('the quotation marks do not pair up. Write a " inside a cell as "".')
        return rows

    def _parse_quoted(self, records: Iterable[str]) -> list[Row]:
        """Split records with the strict parser of the `csv` module."""
        return list(
            csv.reader(records, delimiter=self.separator, skipinitialspace=True, strict=True)
        )

    def keyed(self, records: list[str], needed: Sequence[int], width: int) -> KeyedRecords:
        """Return the records keyed by their text from the first `needed` column on.

        The cells before it, such as ids, are cut off, so that equal ballots have equal keys.
        """
        leading = needed[0]
        if not leading:
            return self._keyed_whole(records)
        parts = list(map(str.split, records, repeat(self.separator), repeat(leading)))
        has_quotes = '"' in "".join(records)
        has_short_row = min(map(len, parts), default=0) <= leading
        if has_short_row or (has_quotes and _is_cut_inside_quotes(parts)):
            return self._keyed_whole(records)
        column_of_whole_rows = self._keyed_whole(records).column

        def column(index: int) -> list[str]:
            if index >= leading:
                return column_of_whole_rows(index)
            cells = list(map(itemgetter(index), parts))
            return [row[0] if row else "" for row in self.cells(cells)] if has_quotes else cells

        def rows(keys: Sequence[str]) -> list[Row]:
            return self.cells([self.separator * leading + key for key in keys])

        return KeyedRecords(list(map(itemgetter(-1), parts)), rows, column, leading)

    def _keyed_whole(self, records: list[str]) -> KeyedRecords:
        """Return the records keyed by all of their text."""
        all_rows = cache(lambda: self.cells(records))

        def column(index: int) -> list[str]:
            return [row[index] if index < len(row) else "" for row in all_rows()]

        return KeyedRecords(records, self.cells, column)


class SpaceDelimited(Delimited):
    """The records of a text whose cells are parted by runs of spaces. Each is one line."""

    def __init__(self, text: Text, skip: int) -> None:
        super().__init__(text, "\t", skip)
        self.separator = " "

    def _ends_in_quotes(self, line: str) -> bool:
        return False

    def cells(self, records: Sequence[str]) -> list[Row]:
        """Split records at runs of spaces and tabs, outside quotation marks."""
        if '"' not in "".join(records):
            return list(map(str.split, records))
        return super().cells([record.replace("\t", " ").strip() for record in records])

    def keyed(self, records: list[str], needed: Sequence[int], width: int) -> KeyedRecords:
        """Return the records keyed by all of their text."""
        return self._keyed_whole(records)


def _text_in_quotes(texts: Iterable[str]) -> str:
    """Return all that stands between quotation marks, taking the texts as lines of one text.

    So the result has a newline if any of them leaves a quotation mark open.
    """
    return "".join("\n".join([*texts, ""]).split('"')[1::2])


def _is_cut_inside_quotes(parts: Sequence[Sequence[str]]) -> bool:
    """Whether a leading cell was cut at a separator inside its quotes."""
    cells = "\n".join(map("\n".join, map(itemgetter(slice(-1)), parts)))
    return '"' in cells and "\n" in _text_in_quotes([cells])


FORMAT = DelimitedFormat()
