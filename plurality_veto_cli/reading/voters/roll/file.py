"""A roll's file as people keep it: a table, a list pasted from a mail program, or YAML.

Each is brought to one form, a table with a row for each entry.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.reading.side_tables import (
    Section,
    SheetRows,
    SideTable,
    read_side_table,
    rows_of_a_table,
)
from plurality_veto_cli.reading.sources import yaml_tree
from plurality_veto_cli.reading.sources.files import File
from plurality_veto_cli.reading.sources.text import Text
from plurality_veto_cli.reading.sources.yaml_tree import Branch, Node
from plurality_veto_cli.reading.tables.records import Row
from plurality_veto_cli.reading.thresholds import MOST_TITLE_ROWS
from plurality_veto_cli.reading.voters.addresses import (
    are_single_words,
    find_addresses,
    remove_addresses,
)
from plurality_veto_cli.reading.voters.roll import vocabulary
from plurality_veto_cli.text.names import listing, quoted

PASTED_HEADER = "a list of addresses"
"""The header of a section that was such a list. Its second column has the words beside them."""

_ELEKTO_KEY = "eligible_voters"
_LOOKS_LIKE_YAML = (
    rf"(?m)^{_ELEKTO_KEY} *:|\A(---.*\n)?([\w -]+: *(#.*)?\n *- |[\w -]+: *\[|\s*[\[{{]\s*[\"{{])"
)
_QUOTED_NAME = r'[^",;]" *<[^<>\n]*@'
"""As in `"Lee, Kim" <kim@example.org>`, which is no CSV."""
_BULLET = r"^\s*(?:[-*•] |\d+[.)] )"


def open_roll(file: File) -> SideTable:
    """Read a roll's file whole. Which of its rows are members depends on flags, and comes later."""
    table = read_side_table(file, _is_header, _rows_of_a_text)
    parts = [part for section in table.sections for part in _split_at_unknown_header(section)]
    return replace(table, sections=[new for part in parts for new in _tabulate_pasted_list(part)])


def is_pasted(section: Section) -> bool:
    return section.header[:1] == [PASTED_HEADER]


def count_filled(row: Row) -> int:
    return len(row) - row.count("")


def _is_header(row: Row, above: Row) -> bool:
    """Whether a row has the header of ids, addresses or names.

    Below a header of several columns it takes two such, since a member's status may be "Member".
    """
    is_an_id = row[0][-2:].isdigit() and (len(row) == 1 or len(above) > 1)
    if is_an_id or "@" in "".join(row) or row[0].startswith("# "):
        return False
    titles = sum(map(vocabulary.is_member_header, row))
    if titles != 1 or count_filled(above) < 2:
        return titles > 0
    return [cell.strip() for cell in row] == above


def _rows_of_a_text(text: Text) -> SheetRows:
    prefix = f"{text.label} line"
    if re.search(_LOOKS_LIKE_YAML, text.start):
        return SheetRows(prefix, "", list(_rows_of_yaml(text)))
    if re.search(_QUOTED_NAME, text.start):
        return SheetRows(prefix, "", ((number, [line]) for number, line in text.lines()))
    return rows_of_a_table(text)


def _rows_of_yaml(text: Text) -> Iterator[tuple[int, Row]]:
    """Yield the list of voters as a table. Comments and other keys become lines of comment."""
    root = yaml_tree.parse(text)
    voters, others = _find_list_of_voters(root, text)
    for line, written in text.lines():
        if comment := re.search(r"(?:^|\s)#(.*)", written):
            yield line, [f"# {comment[1]}"]
    yield from (
        (line, [f"# {word}"]) for node, at in others for word, line in _texts_with_lines(node, at)
    )
    for key, _, line in root.entries() if isinstance(root, Branch) and root.mapping else ():
        yield line, [f"# {key}:".replace("_", " ")]
    entries = [(_cells_by_header(item, line), line) for item, line in voters]
    titles = list(dict.fromkeys(title for fields, _ in entries for title in fields))
    yield voters.line, titles or ["id"]
    for fields, line in entries:
        if any(fields.values()):
            yield line, [fields.get(title, "") for title in titles]


def _find_list_of_voters(root: Node, text: Text) -> tuple[Branch, list[tuple[Node, int]]]:
    if isinstance(root, Branch) and not root.mapping:
        return root, []
    entries = list(root.entries()) if isinstance(root, Branch) else []
    lists = [
        (key, node) for key, node, _ in entries if isinstance(node, Branch) and not node.mapping
    ]
    lists = [(key, node) for key, node in lists if key == _ELEKTO_KEY] or lists
    if len(lists) != 1:
        found = (
            f"lists under {listing(quoted(str(key)) for key, _ in lists)}" if lists else "no list"
        )
        raise InputError(
            f"{text.place(1)}: this roll has {found}. List the members under {_ELEKTO_KEY}."
        )
    voters = lists[0][1]
    return voters, [(node, line) for _, node, line in entries if node is not voters]


def _cells_by_header(item: Node, line: int) -> dict[str, str]:
    """Return an entry's cells by header. Most entries are just a username."""
    if isinstance(item, Branch) and item.mapping:
        pairs = [(key, value) for key, value, _ in item.entries()]
    else:
        pairs = [("id", item)]
    return {
        " ".join(word for word, _ in _texts_with_lines(key, line)): ", ".join(
            w for w, _ in _texts_with_lines(value, line)
        )
        for key, value in pairs
    }


def _texts_with_lines(node: Node, line: int) -> Iterator[tuple[str, int]]:
    if isinstance(node, str):
        yield node, line
    else:
        yield from (found for item, at in node for found in _texts_with_lines(item, at))


def _split_at_unknown_header(section: Section) -> list[Section]:
    """Find a header in words that are not known: a wide row just above the first address."""
    top = section.rows[: MOST_TITLE_ROWS + 1]
    first = next((index for index, row in enumerate(top) if "@" in "".join(row)), 0)
    if count_filled(section.header) > 1 or not first or count_filled(top[first - 1]) < 2:
        return [section]
    widest = max(range(first), key=lambda index: count_filled(top[index]))
    titles = Section(section.prefix, section.sheet, [], 0, section.lines[:widest], top[:widest])
    body = section.only(range(widest + 1, len(section.rows)))
    body.header, body.header_line = [cell.strip() for cell in top[widest]], section.lines[widest]
    return [titles, body]


def _tabulate_pasted_list(section: Section) -> list[Section]:
    """Turn a list into a table with a row for each address, and a section for its headings."""
    if count_filled(section.header) > 1 or not _is_a_pasted_list(section):
        return [section]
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
    """Whether it is mostly lines of addresses, and neither one plain address a line nor a table."""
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
