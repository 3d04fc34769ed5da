"""YAML as lists, mappings and text, with line numbers. No name turns into a number or a boolean."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import yaml

from plurality_veto_cli import limits
from plurality_veto_cli.ballots.decoding import Text
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.names import quoted


class Branch:
    """A list, or a mapping as keys and values in turn."""

    __slots__ = ("anchor", "depth", "items", "lines", "mapping", "size")

    def __init__(self, mapping: bool, anchor: str | None = None) -> None:
        self.mapping, self.anchor = mapping, anchor
        self.items: list[Node] = []
        self.lines: list[int] = []
        # As they would be with every alias written out.
        self.size = self.depth = 1

    def __iter__(self) -> Iterator[tuple[Node, int]]:
        return zip(self.items, self.lines, strict=True)


Node = str | Branch


def parse(text: Text) -> Node:
    content = "\n".join(line for _, lines in text.batches() for line in lines)
    content = content.replace("\xa0", " ")  # as pasted from a page, where it looks like a space
    try:
        return _build(yaml.parse(content, getattr(yaml, "CSafeLoader", yaml.SafeLoader)), text)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        before = content.encode()[: getattr(error, "position", 0)]
        line = mark.line + 1 if mark else before.count(b"\n") + 1
        cause = getattr(error, "problem", None) or getattr(error, "reason", "")
        if "nesting depth" in cause:  # the library looks ahead, and can meet its own limit first
            _check(text, line, limits.NESTING + 1, 0)
        if "\t" in "".join(content.split("\n")[line - 1 : line]):
            cause += "; YAML is indented with spaces, not tabs"
        raise InputError(f"{text.place(line)}: this is not valid YAML: {cause}.") from None


def _build(events: Iterator[Any], text: Text) -> Node:
    stack = [Branch(False)]
    anchors: dict[str, Node] = {}
    seen: dict[str, str] = {"~": ""}
    node: Node
    for event in events:
        kind, line = type(event), event.start_mark.line + 1
        if kind is yaml.ScalarEvent:
            node = event.value if event.style else seen.setdefault(event.value, event.value)
            if event.anchor:
                anchors[event.anchor] = node
        elif kind in (yaml.SequenceStartEvent, yaml.MappingStartEvent):
            stack[-1].lines.append(line)
            stack.append(Branch(kind is yaml.MappingStartEvent, event.anchor))
            _check(text, line, len(stack) - 1, 0)
            continue
        elif kind in (yaml.SequenceEndEvent, yaml.MappingEndEvent):
            node = stack.pop()
            line = stack[-1].lines.pop()
            if node.anchor:
                anchors[node.anchor] = node
        elif kind is yaml.AliasEvent:
            if event.anchor not in anchors:
                raise InputError(
                    f"{text.place(line)}: the alias {quoted(event.anchor)} is unknown."
                )
            node = anchors[event.anchor]
        else:
            continue
        parent = stack[-1]
        parent.items.append(node)
        parent.lines.append(line)
        if isinstance(node, Branch):
            parent.size += node.size
            parent.depth = max(parent.depth, node.depth + 1)
            aliased = kind is yaml.AliasEvent
            _check(text, line, len(stack) - 1 + node.depth, parent.size if aliased else 0)
        else:
            parent.size += 1
    documents = [(node, line) for node, line in stack[0] if node]
    if len(documents) > 1:
        raise InputError(
            f"{text.place(documents[1][1])}: a second YAML document starts here. Give each its "
            "own file."
        )
    return documents[0][0] if documents else ""


def _check(text: Text, line: int, depth: int, size: int) -> None:
    if depth > limits.NESTING:
        raise InputError(f"{text.place(line)}: nested over the limit of {limits.NESTING} deep.")
    if size > limits.BALLOTS:
        raise InputError(
            f"{text.place(line)}: aliases expand to {size:,} items here, over the limit of "
            f"{limits.BALLOTS:,}."
        )
