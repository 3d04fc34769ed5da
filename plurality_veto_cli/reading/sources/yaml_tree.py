"""YAML as lists, mappings and text, with line numbers. No name turns into a number or a boolean."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

from plurality_veto_cli import limits
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.reading.sources.text import Text
from plurality_veto_cli.text.names import quoted

_TWO_HALVES = r"(\\\\)|\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2}"


class Branch:
    """A list, or a mapping as keys and values in turn."""

    __slots__ = ("anchor", "depth", "further_down", "items", "line", "lines", "mapping")

    def __init__(self, mapping: bool, anchor: str | None, line: int) -> None:
        self.mapping, self.anchor, self.line = mapping, anchor, line
        self.items: list[Node] = []
        self.lines: list[int] = []
        # As they would be with every alias written out.
        self.depth = 1
        self.further_down = 0
        """The number of items within its items, at any depth."""

    @property
    def size(self) -> int:
        """Itself, and everything in it."""
        return 1 + len(self.items) + self.further_down

    def add(self, node: Node, line: int) -> None:
        self.items.append(node)
        self.lines.append(line)
        if isinstance(node, Branch):
            self.further_down += len(node.items) + node.further_down
            if node.depth >= self.depth:
                self.depth = node.depth + 1

    def __iter__(self) -> Iterator[tuple[Node, int]]:
        return zip(self.items, self.lines, strict=True)

    def entries(self) -> Iterator[tuple[Node, Node, int]]:
        """A mapping's keys, each with its value and its line."""
        return zip(self.items[::2], self.items[1::2], self.lines[::2], strict=True)


Node = str | Branch


def parse(text: Text, as_json: bool = False) -> Node:
    """In JSON, `null` is nothing, and a character may be written as two halves."""
    import yaml

    if as_json:
        content = re.sub(_TWO_HALVES, _as_one_character, "".join(text.pieces()))
    else:
        content = "\n".join(line for _, lines in text.batches() for line in lines)
    content = content.replace("\xa0", " ")  # as pasted from a page, where it looks like a space
    try:
        loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)(content)
        documents = _build(iter(loader.get_event, None), text, ["~", "null"] if as_json else ["~"])
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        before = content.encode()[: getattr(error, "position", 0)]
        line = mark.line + 1 if mark else before.count(b"\n") + 1
        cause = getattr(error, "problem", None) or getattr(error, "reason", "")
        if "nesting depth" in cause:  # the library looks ahead, and can meet its own limit first
            _check_depth(text, line, limits.NESTING + 1)
        if "\t" in "".join(content.split("\n")[line - 1 : line]):
            cause += "; YAML is indented with spaces, not tabs"
        raise InputError(f"{text.place(line)}: this is not valid YAML: {cause}.") from None
    filled = [(node, line) for node, line in documents if node]
    if len(filled) > 1:
        raise InputError(
            f"{text.place(filled[1][1])}: a second YAML document starts here. Give each its own "
            "file."
        )
    return filled[0][0] if filled else ""


def _as_one_character(found: re.Match[str]) -> str:
    return found[1] or str(json.loads(f'"{found[0]}"'))


def _build(events: Iterator[Any], text: Text, words_for_nothing: list[str]) -> Branch:
    """The list of the documents. Equal words share one text, and equal rankings one list."""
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
    parent = Branch(False, None, 1)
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
            parent.items.append(node)
            parent.lines.append(event.start_mark.line + 1)
        elif kind is SequenceStartEvent or kind is MappingStartEvent:
            parent = Branch(kind is MappingStartEvent, event.anchor, event.start_mark.line + 1)
            _check_depth(text, parent.line, len(stack))
            stack.append(parent)
        elif kind is SequenceEndEvent or kind is MappingEndEvent:
            ended = stack.pop()
            parent, line = stack[-1], ended.line
            if ended.anchor:
                anchors[ended.anchor] = ended
            elif not ended.mapping and _is_among_the_ballots(stack):
                ended = rankings.setdefault(tuple(ended.items), ended)
            parent.add(ended, line)
        elif kind is AliasEvent:
            _add_alias(event, anchors, stack, text)
    return stack[0]


def _add_alias(event: Any, anchors: dict[str, Node], stack: list[Branch], text: Text) -> None:
    """Only an alias can make the tree larger or deeper than the file is."""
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
    return len(stack) > 2 or (len(stack) == 2 and not stack[1].mapping)


def _check_depth(text: Text, line: int, depth: int) -> None:
    if depth > limits.NESTING:
        raise InputError(f"{text.place(line)}: nested over the limit of {limits.NESTING} deep.")
