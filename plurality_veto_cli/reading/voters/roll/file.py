"""Opening a roll's file, which may be a table, a list pasted from a mail program, or YAML.

Each is brought to one form, a table with a row for each entry.
"""

import re
from dataclasses import replace

from plurality_veto_cli.reading.side_tables import (
    Section,
    SheetRows,
    SideTable,
    read_side_table,
    rows_of_a_table,
)
from plurality_veto_cli.reading.sources.files import File
from plurality_veto_cli.reading.sources.text import Text
from plurality_veto_cli.reading.tables.records import Row
from plurality_veto_cli.reading.thresholds import MOST_TITLE_ROWS
from plurality_veto_cli.reading.voters.addresses import (
    are_single_words,
    find_addresses,
    remove_addresses,
)
from plurality_veto_cli.reading.voters.roll import vocabulary
from plurality_veto_cli.reading.voters.roll.yaml_list import LOOKS_LIKE_YAML, rows_of_yaml

PASTED_HEADER = "a list of addresses"
"""The header of a section that was such a list. Its second column has the words beside them."""

_QUOTED_NAME = r'[^",;]" *<[^<>\n]*@'
"""As in `"Lee, Kim" <kim@example.org>`, which is no CSV."""
_BULLET = r"^\s*(?:[-*•] |\d+[.)] )"


def open_roll(file: File) -> SideTable:
    """Read a roll's file whole. Which of its rows are members depends on flags, and comes later."""
    table = read_side_table(file, _is_header, _rows_of_a_text)
    sections: list[Section] = []
    for section in table.sections:
        for part in _split_at_unknown_header(section):
            is_a_list = count_filled(part.header) <= 1 and _is_a_pasted_list(part)
            sections += _tabulate_pasted_list(part) if is_a_list else [part]
    return replace(table, sections=sections)


def is_pasted(section: Section) -> bool:
    """Whether a section was made from a pasted list of addresses."""
    return section.header[:1] == [PASTED_HEADER]


def count_filled(row: Row) -> int:
    """Return the number of cells in a row that are not empty."""
    return len(row) - row.count("")


def _is_header(row: Row, above: Row) -> bool:
    """Whether a row heads a column of ids, addresses or names.

    Below a header of several columns it must have two such titles, or repeat that header, since a
    member's status may be "Member".
    """
    is_an_id = row[0][-2:].isdigit() and (len(row) == 1 or len(above) > 1)
    if is_an_id or "@" in "".join(row) or row[0].startswith("# "):
        return False
    known_titles = sum(map(vocabulary.is_member_header, row))
    if known_titles == 1 and count_filled(above) > 1:
        return [cell.strip() for cell in row] == above
    return known_titles > 0


def _rows_of_a_text(text: Text) -> SheetRows:
    """Split a roll's text into rows: as YAML, as whole lines of addresses, or as a table."""
    prefix = f"{text.label} line"
    if re.search(LOOKS_LIKE_YAML, text.head_without_comments):
        return SheetRows(prefix, "", list(rows_of_yaml(text)))
    if re.search(_QUOTED_NAME, text.head_without_comments):
        return SheetRows(prefix, "", ((number, [line]) for number, line in text.lines()))
    return rows_of_a_table(text)


def _split_at_unknown_header(section: Section) -> list[Section]:
    """Split a section into its titles and its table, if it has a header in unknown words.

    The sign is a row of several cells just above the first address. The header is then the widest
    row above that address.
    """
    top = section.rows[: MOST_TITLE_ROWS + 1]
    first_address = next((index for index, row in enumerate(top) if "@" in "".join(row)), 0)
    widths = [count_filled(row) for row in top[:first_address]]
    if count_filled(section.header) > 1 or not widths or widths[-1] < 2:
        return [section]
    widest = widths.index(max(widths))
    titles = Section(section.prefix, section.sheet, lines=section.lines[:widest], rows=top[:widest])
    body = section.only(range(widest + 1, len(section.rows)))
    body.header = [cell.strip() for cell in top[widest]]
    body.header_line = section.lines[widest]
    return [titles, body]


def _tabulate_pasted_list(section: Section) -> list[Section]:
    """Return a section for a list's headings, and one with a row for each of its addresses."""
    headings = Section(section.prefix, section.sheet)
    entries = Section(section.prefix, section.sheet, [PASTED_HEADER, ""], section.header_line)
    for number, row in zip(section.lines, section.rows, strict=True):
        line = re.sub(_BULLET, "", ", ".join(cell.strip() for cell in row if cell.strip()))
        is_a_title = " " in line and not entries.rows
        if "@" not in line and (is_a_title or re.search(vocabulary.LIST_HEADING, line)):
            headings.add(number, [line])
        elif line.count("@") > 1:
            words = remove_addresses(line)
            for address in find_addresses(line) or [line]:
                entries.add(number, [address, words])
        else:  # the whole line is kept, since a space in it may be a stray one in the address
            entries.add(number, [line, remove_addresses(line) if "@" in line else line])
    return [headings, entries]


def _is_a_pasted_list(section: Section) -> bool:
    """Whether a section is mostly lines of addresses, but no table or column of bare ones."""
    lines = section.column(0) if section.width == 1 else list(map("".join, section.rows))
    if "@" not in "".join(lines):
        return False
    with_address = [row for row, line in zip(section.rows, lines, strict=True) if "@" in line[1:]]
    if 2 * len(with_address) < len(lines):
        return False
    if section.width == 1:
        return len(with_address) < len(lines) or not are_single_words(lines)
    if any(line.count("<") > 1 for line in lines):  # Lee, Kim <kim@example.org>; Orr, Ben <...
        return True
    return all("@" in cell or not cell.strip() for row in with_address for cell in row)
