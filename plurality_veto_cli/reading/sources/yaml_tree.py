"""Parse YAML into lists, mappings and text, with line numbers.

Every scalar stays text, so that no name turns into a number or a boolean.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NoReturn

from plurality_veto_cli import limits
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.reading.sources.text import Text
from plurality_veto_cli.text.names import quoted

_SURROGATE_PAIR = r"(\\\\)|\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2}"


class Branch:
    """A YAML list or mapping. The `items` of a mapping are its keys and values in turn."""

    __slots__ = ("anchor", "depth", "further_down", "is_mapping", "items", "line", "lines")

    def __init__(self, line: int, *, mapping: bool, anchor: str | None = None) -> None:
        self.is_mapping, self.anchor, self.line = mapping, anchor, line
        self.items: list[Node] = []
        self.lines: list[int] = []
        """The line of each item."""
        self.depth = 1
        """The levels of nesting from it down, with every alias written out."""
        self.further_down = 0
        """The number of items within its items, at any depth, with every alias written out."""

    @property
    def size(self) -> int:
        """The number of nodes in it at any depth, itself included."""
        return 1 + len(self.items) + self.further_down

    def add(self, node: Node, line: int) -> None:
        """Append an item that starts on `line`, and update the depth and the size."""
        self.items.append(node)
        self.lines.append(line)
        if isinstance(node, Branch):
            self.further_down += len(node.items) + node.further_down
            if node.depth >= self.depth:
                self.depth = node.depth + 1

    def __iter__(self) -> Iterator[tuple[Node, int]]:
        """Yield each item with its line."""
        return zip(self.items, self.lines, strict=True)

    def entries(self) -> Iterator[tuple[Node, Node, int]]:
        """Yield each of a mapping's keys, with its value and its line."""
        return zip(self.items[::2], self.items[1::2], self.lines[::2], strict=True)


Node = str | Branch


def parse(text: Text) -> Node:
    """Return the one document in a YAML text; "" if it has none. A bare `~` is read as ""."""
    content = "\n".join(line for _, lines in text.batches() for line in lines)
    return _parse(content, text, words_for_nothing=["~"])


def parse_json(text: Text) -> Node:
    """Return a JSON text as the same kind of tree that `parse` gives. `null` is read as ""."""
    content = re.sub(_SURROGATE_PAIR, _join_surrogate_pair, "".join(text.pieces()))
    return _parse(content, text, words_for_nothing=["~", "null"])


def _parse(content: str, text: Text, words_for_nothing: list[str]) -> Node:
    """Return the one document in `content`, which was read from `text`, and refuse a second."""
    import yaml

    content = content.replace("\xa0", " ")  # as pasted from a page, where it looks like a space
    try:
        loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)(content)
        documents = _build_documents(iter(loader.get_event, None), text, words_for_nothing)
    except yaml.YAMLError as error:
        _refuse_invalid_yaml(error, content, text)
    filled = [(node, line) for node, line in documents if node]
    if len(filled) > 1:
        raise InputError(
            f"{text.place(filled[1][1])}: a second YAML document starts here. Give each its own "
            "file."
        )
    return filled[0][0] if filled else ""


def _refuse_invalid_yaml(error: Exception, content: str, text: Text) -> NoReturn:
    """Raise the library's error as an `InputError` that gives its line and its cause."""
    mark = getattr(error, "problem_mark", None)
    before = content.encode()[: getattr(error, "position", 0)]
    line = mark.line + 1 if mark else before.count(b"\n") + 1
    cause = getattr(error, "problem", None) or getattr(error, "reason", "")
    if "nesting depth" in cause:  # the library looks ahead, and can meet its own limit first
        _check_depth(text, line, limits.NESTING + 1)
    if "\t" in "".join(content.split("\n")[line - 1 : line]):
        cause += "; YAML is indented with spaces, not tabs"
    raise InputError(f"{text.place(line)}: this is not valid YAML: {cause}.") from None


def _join_surrogate_pair(match: re.Match[str]) -> str:
    """Return the character that two JSON escapes stand for. An escaped backslash is kept."""
    import json

    return match[1] or str(json.loads(f'"{match[0]}"'))


def _build_documents(events: Iterator[Any], text: Text, words_for_nothing: list[str]) -> Branch:
    """Return the list of the documents in the parser's events.

    Equal words share one text, and equal rankings one list, so that memory stays small.
    """
    from yaml import (
        AliasEvent,
        MappingEndEvent,
        MappingStartEvent,
        ScalarEvent,
        SequenceEndEvent,
        SequenceStartEvent,
    )

    words: dict[str, str] = {}
    rankings: dict[tuple[Node, ...], Branch] = {}
    anchors: dict[str, Node] = {}
    parent = Branch(1, mapping=False)
    stack = [parent]
    node: Node
    for event in events:
        kind = type(event)
        if kind is ScalarEvent:
            word = event.value
            node = words.setdefault(word, word)
            if not event.style and word in words_for_nothing:
                node = ""
            if event.anchor:
                anchors[event.anchor] = node
            # This is `parent.add`, without a call for each of millions of names.
            parent.items.append(node)
            parent.lines.append(event.start_mark.line + 1)
        elif kind is SequenceStartEvent or kind is MappingStartEvent:
            line = event.start_mark.line + 1
            parent = Branch(line, mapping=kind is MappingStartEvent, anchor=event.anchor)
            _check_depth(text, line, len(stack))
            stack.append(parent)
        elif kind is SequenceEndEvent or kind is MappingEndEvent:
            ended = stack.pop()
            parent, line = stack[-1], ended.line
            if ended.anchor:
                anchors[ended.anchor] = ended
            elif not ended.is_mapping and _is_among_the_ballots(stack):
                ended = rankings.setdefault(tuple(ended.items), ended)
            parent.add(ended, line)
        elif kind is AliasEvent:
            _add_alias(event, anchors, stack, text)
    return stack[0]


def _add_alias(event: Any, anchors: dict[str, Node], stack: list[Branch], text: Text) -> None:
    """Add what an alias refers to, and refuse it if the tree grows too large or too deep."""
    parent, line = stack[-1], event.start_mark.line + 1
    if event.anchor not in anchors:
        raise InputError(f"{text.place(line)}: the alias {quoted(event.anchor)} is unknown.")
    node = anchors[event.anchor]
    parent.add(node, line)
    if isinstance(node, str):
        return
    _check_depth(text, line, len(stack) - 1 + node.depth)
    if parent.size > limits.BALLOTS:
        raise InputError(
            f"{text.place(line)}: aliases expand to {parent.size:,} items here, over the "
            f"limit of {limits.BALLOTS:,}."
        )


def _is_among_the_ballots(stack: list[Branch]) -> bool:
    """Whether the open branch is the list of ballots, or lies inside it."""
    return len(stack) > 2 or (len(stack) == 2 and not stack[1].is_mapping)


def _check_depth(text: Text, line: int, depth: int) -> None:
    """Refuse a depth of nesting that is over the limit."""
    if depth > limits.NESTING:
        raise InputError(f"{text.place(line)}: nested over the limit of {limits.NESTING} deep.")
