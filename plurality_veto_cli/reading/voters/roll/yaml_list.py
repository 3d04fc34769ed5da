"""A roll that is kept as YAML or JSON, such as Elekto's `voters.yaml`, turned into rows."""

import re
from collections.abc import Iterator

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.reading.sources import yaml_tree
from plurality_veto_cli.reading.sources.text import Text
from plurality_veto_cli.reading.sources.yaml_tree import Branch, Node
from plurality_veto_cli.reading.tables.records import Row
from plurality_veto_cli.text.names import listing, quoted

_ELEKTO_KEY = "eligible_voters"
LOOKS_LIKE_YAML = (
    rf"(?m)^{_ELEKTO_KEY} *:|"
    r"\A(---.*\n)?([\w -]+: *(#.*)?\n *- |[\w -]+: *\[|\s*[\[{]\s*[\"{])"
)
"""Elekto's key on any line; or at the start, a key over a list, or the opening of JSON."""


def rows_of_yaml(text: Text) -> Iterator[tuple[int, Row]]:
    """Yield the list of voters as a table, with line numbers. All else becomes rows of comment."""
    root = yaml_tree.parse(text)
    voters = _find_list_of_voters(root, text)
    yield from _comment_rows(root, voters, text)
    entries = [(_cells_by_header(item, line), line) for item, line in voters]
    header = list(dict.fromkeys(title for cells, _ in entries for title in cells))
    yield voters.line, header or ["id"]
    for cells, line in entries:
        if any(cells.values()):
            yield line, [cells.get(title, "") for title in header]


def _find_list_of_voters(root: Node, text: Text) -> Branch:
    """Return the document if it is a list; or else the list under Elekto's key, or the only one."""
    if isinstance(root, Branch) and not root.is_mapping:
        return root
    lists = [
        (key, node)
        for key, node, _ in _mapping_entries(root)
        if isinstance(node, Branch) and not node.is_mapping
    ]
    lists = [(key, node) for key, node in lists if key == _ELEKTO_KEY] or lists
    if len(lists) == 1:
        return lists[0][1]
    keys = listing(quoted(str(key)) for key, _ in lists)
    problem = f"lists under {keys}" if lists else "no list"
    raise InputError(
        f"{text.place(1)}: this roll has {problem}. List the members under {_ELEKTO_KEY}."
    )


def _comment_rows(root: Node, voters: Branch, text: Text) -> Iterator[tuple[int, Row]]:
    """Yield a row of comment for each YAML comment, each value beside `voters`, and each key."""
    for line, written in text.lines():
        if comment := re.search(r"(?:^|\s)#(.*)", written):
            yield line, [f"# {comment[1]}"]
    for _, node, key_line in _mapping_entries(root):
        if node is not voters:
            for value, line in _texts_with_lines(node, key_line):
                yield line, [f"# {value}"]
    for key, _, line in _mapping_entries(root):
        yield line, [f"# {key}:".replace("_", " ")]


def _mapping_entries(node: Node) -> list[tuple[Node, Node, int]]:
    """Return each key of a mapping with its value and line; nothing for any other node."""
    return list(node.entries()) if isinstance(node, Branch) and node.is_mapping else []


def _cells_by_header(item: Node, line: int) -> dict[str, str]:
    """Return the cells of one item of the list. One that is no mapping is a member's id."""

    def flatten(node: Node, separator: str) -> str:
        return separator.join(text for text, _ in _texts_with_lines(node, line))

    if isinstance(item, Branch) and item.is_mapping:
        return {flatten(key, " "): flatten(value, ", ") for key, value, _ in item.entries()}
    return {"id": flatten(item, ", ")}


def _texts_with_lines(node: Node, line: int) -> Iterator[tuple[str, int]]:
    """Yield every text in a node, at any depth, with its line."""
    if isinstance(node, str):
        yield node, line
    else:
        for item, item_line in node:
            yield from _texts_with_lines(item, item_line)
