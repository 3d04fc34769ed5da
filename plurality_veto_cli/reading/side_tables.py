"""The one reader of the tables that are not ballots: rolls, manifests, audit lists and orders.

It keeps every line of every sheet. Whoever uses a table says which columns of which sections it
read, and `SideTable.unread` lists all the rest, for `doubts/in_unread.py` to judge.
"""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from plurality_veto_cli.errors import Fault, located
from plurality_veto_cli.model.unread import Impact, UnreadPart, doubt_unread_votes
from plurality_veto_cli.reading.ballots.weights import parse_whole_number
from plurality_veto_cli.reading.formats.delimited import split_into_records
from plurality_veto_cli.reading.sources import lookalikes
from plurality_veto_cli.reading.sources.encoding import as_text
from plurality_veto_cli.reading.sources.files import Bundle, File, Source, open_file
from plurality_veto_cli.reading.sources.text import Text
from plurality_veto_cli.reading.tables.body import clean_identifiers
from plurality_veto_cli.reading.tables.records import Row
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import plural


class SheetRows(NamedTuple):
    """The rows of one sheet of a workbook, or of a text, each with its line."""

    prefix: str
    """What comes before a line's number in a message."""
    title: str
    """Empty for a text."""
    rows: Iterable[tuple[int, Row]]


@dataclass(eq=False)
class Section:
    """The rows of a sheet from one header to the next. Rows above any header have none."""

    prefix: str
    """What comes before a line's number in a message."""
    sheet: str
    """The sheet's title; empty for a text."""
    header: Row = field(default_factory=list)
    header_line: int = 0
    lines: list[int] = field(default_factory=list)
    """For each of `rows`, the number of its line."""
    rows: list[Row] = field(default_factory=list)
    _columns: dict[int, list[str]] = field(default_factory=dict)

    def add(self, line: int, row: Row) -> None:
        """Append a row, with the number of its line."""
        self.lines.append(line)
        self.rows.append(row)

    def place(self, row: int) -> str:
        """Return a row's file and line, as a message gives them."""
        return f"{self.prefix} {self.lines[row]}"

    @property
    def top(self) -> str:
        """The place of the header, or else of the first row."""
        return f"{self.prefix} {self.header_line or self.lines[0]}"

    @cached_property
    def width(self) -> int:
        """The number of columns: that of the header or of the longest row."""
        return max(len(self.header), max(map(len, self.rows), default=0))

    def title(self, column: int) -> str:
        """Return a column's header, which is empty if it has none."""
        return self.header[column] if column < len(self.header) else ""

    def column(self, column: int) -> list[str]:
        """Return a column's cells, trimmed, and without what guards them from a spreadsheet."""
        if column not in self._columns:
            cells = [row[column] if column < len(row) else "" for row in self.rows]
            self._columns[column] = list(clean_identifiers(cells))
        return self._columns[column]

    def column_name(self, column: int) -> str:
        """Return what messages call a column: by its header, or else by its number."""
        title = names.tidy(self.title(column))
        if title and "@" not in title:  # a message never shows an address
            return f"column {names.quoted(title)}"
        return f"column {column + 1}"

    def only(self, rows: Iterable[int]) -> "Section":
        """Return a section with the same header, and only these rows."""
        kept = list(rows)
        lines, cells = [self.lines[row] for row in kept], [self.rows[row] for row in kept]
        return Section(self.prefix, self.sheet, self.header, self.header_line, lines, cells)


class ColumnFinding(NamedTuple):
    """What a test showed of a column that was not read."""

    reason: str
    """What it holds. In a message, this follows "is not read, but"."""
    impact: Impact = Impact.NOTHING
    advice: str = ""


IsHeader = Callable[[Row, Row], bool]
"""Whether a row is a header, given the header that it stands under, if any."""


@dataclass
class SideTable:
    """The whole of a file that is not ballots, as the sections of all its sheets."""

    label: str
    name: str
    sha256: str
    sections: list[Section]
    comments: list[Section]
    """For each sheet that has some, the lines that start with "# "."""

    def unread(
        self,
        columns_read: Mapping[Section, Collection[int]],
        could_be_an_entry: Callable[[Row], bool],
        examine: Callable[[Section, int, list[str]], ColumnFinding],
    ) -> Iterator[UnreadPart]:
        """List every section, column and comment that is not among `columns_read`.

        `examine` is given each such column that is not empty: its section, index and cells.
        """
        for section in self.sections:
            if section not in columns_read:
                yield from _unread_rows(section, could_be_an_entry)
                continue
            for column in range(section.width):
                if column not in columns_read[section] and any(cells := section.column(column)):
                    yield _unread_column(section, column, examine(section, column, cells))
        for comments in self.comments:
            yield UnreadPart(f"{comments.top}: {plural(len(comments.rows), 'line')}", "a comment")


def _unread_rows(
    section: Section, could_be_an_entry: Callable[[Row], bool]
) -> Iterator[UnreadPart]:
    """Account for a section that is not read: by a row that may be an entry, or else as notes."""
    for row, cells in enumerate(section.rows):
        if could_be_an_entry(cells):
            reason = "it looks like an entry that has no header above it"
            advice = "Put it under the header, or remove it."
            yield doubt_unread_votes(section.place(row), "this row", reason, advice)
            return
    if section.rows:
        part = f"{section.place(0)}: {plural(len(section.rows), 'row')}"
        reason = "nothing in the columns that are read" if section.header else "a title or notes"
        yield UnreadPart(part, reason, message=f"{part} passed over: {reason}.")


def _unread_column(section: Section, column: int, finding: ColumnFinding) -> UnreadPart:
    """Account for a column that is not read, with a message if it could matter or has advice."""
    part, message = f"{section.top}: {section.column_name(column)}", ""
    if finding.impact is not Impact.NOTHING or finding.advice:
        message = f"{part} is not read, but {finding.reason}. {finding.advice}"
    return UnreadPart(part, finding.reason, finding.impact, message)


def rows_of_a_table(text: Text) -> SheetRows:
    """Split a text into rows, with its delimiter detected as for a table of ballots."""
    records = split_into_records(text)
    return SheetRows(records.prefix, "", records.rows())


def read_side_table(
    file: File, is_header: IsHeader, split: Callable[[Text], SheetRows] = rows_of_a_table
) -> SideTable:
    """Read a text or a workbook whole, into sections. `split` turns a text into rows."""
    with open_file(file) as source, located(source.label):
        table = SideTable(source.label, source.name, source.sha256, sections=[], comments=[])
        for sheet in _read_sheets(source, split):
            sections, comments = _split_into_sections(sheet, is_header)
            table.sections += sections
            if comments.rows:
                table.comments.append(comments)
    return table


def _read_sheets(source: Source, split: Callable[[Text], SheetRows]) -> list[SheetRows]:
    """Return the rows of each sheet of a workbook, or of a text as one sheet."""
    content = source.content
    if not isinstance(content, Bundle):
        lookalikes.refuse_binary(content)
        return [split(as_text(content))]
    if "xl/workbook.xml" not in content.names:
        raise Fault("save it as CSV or xlsx.")
    from plurality_veto_cli.reading.formats.xlsx.sheets import load_sheets

    return [
        SheetRows(sheet.prefix, title, sheet.rows())
        for title, sheet in load_sheets(content).items()
    ]


def _split_into_sections(sheet: SheetRows, is_header: IsHeader) -> tuple[list[Section], Section]:
    """Return a sheet's sections, and its comments. A header may come again, as on each page."""
    section, comments = Section(sheet.prefix, sheet.title), Section(sheet.prefix, sheet.title)
    sections = [section]
    for line, row in sheet.rows:
        if is_header(row, section.header):
            section = Section(sheet.prefix, sheet.title, [cell.strip() for cell in row], line)
            sections.append(section)
        elif row[0].startswith("# "):
            comments.add(line, row)
        else:
            section.add(line, row)
    return [section for section in sections if section.header or section.rows], comments


def _strip_number_format(cell: str) -> str:
    """Return a cell without a spreadsheet's number format: 1,234 and 1234.0 become 1234."""
    whole_part = re.sub(r"[.,]0{1,2}$", "", cell.strip())
    return re.sub(r"[,.' \u00a0\u202f](?=\d{3}(\D|$))", "", whole_part)


def is_whole_number(cell: str) -> bool:
    """Whether a cell is a whole number, however a spreadsheet has formatted it."""
    digits = _strip_number_format(cell)
    return digits.isascii() and digits.isdigit()


def read_whole_number(cell: str, what: str) -> int:
    """Return a cell's whole number, or raise a `Fault` that says that it is not `what`."""
    return parse_whole_number(_strip_number_format(cell), what)


def id_key(cell: str) -> str:
    """Return the form by which ids and batches' names are compared.

    It ignores case and spacing, and that a spreadsheet turns 007 into 7.0.
    """
    digits = _strip_number_format(cell)
    if digits.isascii() and digits.isdigit():
        return digits.lstrip("0") or "0"
    return " ".join(cell.casefold().split())
