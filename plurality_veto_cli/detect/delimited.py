"""CSV: which separator, and then which layout."""

import csv
import re
from collections import Counter
from dataclasses import replace
from itertools import islice

from plurality_veto_cli import limits
from plurality_veto_cli.ballots.decoding import Text
from plurality_veto_cli.ballots.formats.delimited import Delimited
from plurality_veto_cli.detect import tables
from plurality_veto_cli.detect.finding import SEPARATORS, Finding
from plurality_veto_cli.options import ReadOptions


def recognise(text: Text, options: ReadOptions) -> Finding:
    """Any text is tried as a table, which must then give its own evidence."""
    records = as_records(text, options.delimiter)
    found = tables.recognise(records, options, text.label)
    plan = replace(found.plan, format="csv", separator=records.separator)
    return replace(found, plan=plan)


def as_records(text: Text, given: str | None = None) -> Delimited:
    csv.field_size_limit(max(csv.field_size_limit(), limits.LINE))
    hint = re.match(r'(?i)"?sep=(.)"?[ ,;]*\n', text.head)
    separator = {name: sign for sign, name in SEPARATORS.items()}.get(given or "", given)
    return Delimited(text, separator or (hint[1] if hint else _sniff(text.head)), int(bool(hint)))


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
