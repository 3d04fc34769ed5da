"""YAML as lists, mappings and text, with line numbers. No name turns into a number or a boolean."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import yaml

from plurality_veto_cli import limits
from plurality_veto_cli.ballots.decoding import Text
from plurality_veto_cli.ballots.formats import yaml_repeats
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.names import quoted

_PAIR = re.compile(r"(\\\\)|\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2}")


class Branch:
    """A list, or a mapping as keys and values in turn."""

    __slots__ = ("anchor", "depth", "items", "lines", "mapping", "size")

    def __init__(self, mapping: bool, anchor: str | None = None) -> None:
        self.mapping, self.anchor = mapping, anchor
        self.items: list[Node] = []
        self.lines: list[int] = []
        # As they would be with every alias written out.
        self.size = self.depth = 1

    @staticmethod
    def of(names: list[Node], line: int) -> Branch:
        branch = Branch(False)
        branch.items, branch.lines, branch.size = names, [line] * len(names), 1 + len(names)
        return branch

    def __iter__(self) -> Iterator[tuple[Node, int]]:
        return zip(self.items, self.lines, strict=True)


Node = str | Branch


def parse(text: Text, as_json: bool = False) -> Node:
    """In JSON, `null` is nothing, and a character may be written as two halves."""
    if as_json:
        content = _PAIR.sub(
            lambda found: found[1] or json.loads(f'"{found[0]}"'), "".join(text.pieces())
        )
    else:
        content = "\n".join(line for _, lines in text.batches() for line in lines)
    content = content.replace("\xa0", " ")  # as pasted from a page, where it looks like a space
    nothing = dict.fromkeys(["~", "null"] if as_json else ["~"], "")
    shortened, changed = yaml_repeats.with_aliases(content)
    if changed:
        with suppress(yaml.YAMLError, InputError):  # the text as it stands gives the error
            root, named = _build(shortened, text, dict(nothing))
            if (
                sum(n for name, n in named.items() if name.startswith(yaml_repeats.PREFIX))
                == changed
            ):
                return root
    try:
        return _build(content, text, nothing)[0]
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


def _build(content: str, text: Text, seen: dict[str, str]) -> tuple[Node, Counter[str]]:
    """The document, and how often each anchor of a list or mapping is set or used.

    `seen` has the text for each unquoted word so far.
    """
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)(content)
    events: Iterator[Any] = iter(loader.get_event, None)
    named: list[str] = []
    stack = [Branch(False)]
    anchors: dict[str, Node] = {}
    rankings: dict[tuple[Node, ...], Branch] = {}
    scalar, opening, closing = yaml.ScalarEvent, yaml.SequenceStartEvent, yaml.SequenceEndEvent
    node: Node
    names: list[Node]
    for event in events:
        kind, line = type(event), event.start_mark.line + 1
        if kind is opening and not event.anchor and _holds_rankings(stack):
            # Most lists are plain names. They have one line for all, and equal ones share a node.
            names = []
            for event in events:
                if type(event) is not scalar or event.anchor:
                    break
                value = event.value
                names.append(value if event.style else seen.setdefault(value, value))
            parent, kind = stack[-1], type(event)
            parent.lines.append(line)
            if kind is closing and parent.depth > 1 and (known := rankings.get(tuple(names))):
                parent.items.append(known)
                parent.size += known.size
                continue
            stack.append(Branch.of(names, line))
            _check(text, line, len(stack) - 1, 0)
            line = event.start_mark.line + 1
        if kind is scalar:
            node = event.value if event.style else seen.setdefault(event.value, event.value)
            if event.anchor:
                anchors[event.anchor] = node
        elif kind in (opening, yaml.MappingStartEvent):
            stack[-1].lines.append(line)
            stack.append(Branch(kind is not opening, event.anchor))
            _check(text, line, len(stack) - 1, 0)
            continue
        elif kind in (closing, yaml.MappingEndEvent):
            node = stack.pop()
            line = stack[-1].lines.pop()
            if node.anchor:
                anchors[node.anchor] = node
                named.append(node.anchor)
            elif not node.mapping and _holds_rankings(stack):
                node = rankings.setdefault(tuple(node.items), node)
        elif kind is yaml.AliasEvent:
            if event.anchor not in anchors:
                raise InputError(
                    f"{text.place(line)}: the alias {quoted(event.anchor)} is unknown."
                )
            node = anchors[event.anchor]
            named.append(event.anchor)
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
    return documents[0][0] if documents else "", Counter(named)


def _holds_rankings(stack: list[Branch]) -> bool:
    """Whether the open branch is the list of ballots, or lies inside it."""
    return len(stack) > 2 or (len(stack) == 2 and not stack[1].mapping)


def _check(text: Text, line: int, depth: int, size: int) -> None:
    if depth > limits.NESTING:
        raise InputError(f"{text.place(line)}: nested over the limit of {limits.NESTING} deep.")
    if size > limits.BALLOTS:
        raise InputError(
            f"{text.place(line)}: aliases expand to {size:,} items here, over the limit of "
            f"{limits.BALLOTS:,}."
        )
