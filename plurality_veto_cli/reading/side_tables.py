"""A small table that an office keeps in a spreadsheet, and saves as CSV or xlsx in any way."""

import re
from collections.abc import Iterator
from typing import Any

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.reading import lookalikes
from plurality_veto_cli.reading.formats.delimited import as_records
from plurality_veto_cli.reading.sources.encoding import as_text
from plurality_veto_cli.reading.sources.files import Bundle, Content
from plurality_veto_cli.reading.tables.records import Records
from plurality_veto_cli.reading.weights import whole


def rows(content: Content) -> Iterator[tuple[str, list[str]]]:
    """Each row that is not empty, with its place."""
    records = _records(content)
    for line, row in records.rows():
        if any(cell.strip() for cell in row):
            yield f"{records.prefix} {line}", row


def _records(content: Any) -> Records[Any]:
    if not isinstance(content, Bundle):
        lookalikes.refuse_binary(content)
        return as_records(as_text(content))
    if "xl/workbook.xml" not in content.names:
        raise Fault("save it as CSV or xlsx.")
    from plurality_veto_cli.reading.formats.xlsx.sheets import sheets

    return next(iter(sheets(content).values()))


def _digits(cell: str) -> str:
    """A spreadsheet may have shown a number as 1,234 or 1234.0."""
    whole_part = re.sub(r"[.,]0{1,2}$", "", cell.strip())
    return re.sub(r"[,.' \u00a0\u202f](?=\d{3}(\D|$))", "", whole_part)


def number(cell: str, what: str) -> int:
    return whole(_digits(cell), what)


def as_compared(cell: str) -> str:
    """What stays of an id or a batch's name, though a spreadsheet turn 007 into 7.0."""
    digits = _digits(cell)
    if digits.isascii() and digits.isdigit():
        return digits.lstrip("0") or "0"
    return " ".join(cell.casefold().split())
