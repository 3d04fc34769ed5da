"""BLT ballots that run over several lines.

To droop, a line end is only a space, and a ballot goes on to its 0. So a ballot that has lost its
0 silently takes in the next one, weight and all. Here lines are joined only where their layout
shows that they are one ballot. Any others are left apart, and refused for the missing 0.
"""

import re
from collections.abc import Sequence

from plurality_veto_cli.reading.formats.numbered import Line

_LEAST_INDENT = 2
"""One space may be a slip."""
_CLOSED = re.compile(r"(^|\s)0\s*$")
_BALLOT_OR_END = re.compile(r"\s*(\(.*|[\d./]+(\s+[\d=-]+)+|0|0\s+\".*)\s*")


def join_wrapped(lines: Sequence[Line]) -> tuple[list[Line], list[int]]:
    """Return the lines unindented, with each ballot on one; and where the joined ones start."""
    joined, wrapped, start = [], [], 0
    while start < len(lines):
        number, first = lines[start]
        stop = start + 1
        while stop < len(lines) and _hangs_under(lines[stop][1], first):
            if _is_closed(lines[stop - 1][1]):
                break
            stop += 1
        if stop == start + 1:
            joined.append((number, first.strip()))
        else:
            parts = [_without_comment(line) for _, line in lines[start:stop]]
            if stop < len(lines) and _is_one_ballot(parts, _without_comment(lines[stop][1])):
                joined.append((number, " ".join(map(str.strip, parts))))
                wrapped.append(number)
            else:
                joined += [(part_number, line.strip()) for part_number, line in lines[start:stop]]
        start = stop
    return joined, wrapped


def _hangs_under(line: str, first: str) -> bool:
    """Whether a line is indented under a ballot's first, other than to right-align a weight."""
    if line[0] != " " or _indent(line) < _indent(first) + _LEAST_INDENT:
        return False
    weight, choice = re.match(r" *(\d\S*|\()", first), re.match(r" *[^\s(\"]+", line)
    return bool(weight and choice and weight.end() != choice.end())


def _is_one_ballot(parts: list[str], following: str) -> bool:
    """Whether some lines end in 0, name nobody twice, and are indented more than the next."""
    _, *choices = re.split(r"[\s=]+", re.sub(r"\(.*\)", "", " ".join(parts)).strip())
    named = [choice for choice in choices if choice != "-"]
    if parts[-1].strip() == "0" and not _BALLOT_OR_END.fullmatch(following):
        return False  # the names follow, so this is the 0 that ends all the ballots
    stands_out = _indent(following) < min(map(_indent, parts[1:]))
    return _is_closed(parts[-1]) and len(set(named)) == len(named) and stands_out


def _is_closed(line: str) -> bool:
    """Whether a line ends in a ballot's closing 0."""
    return bool(_CLOSED.search(_without_comment(line)))


def _without_comment(line: str) -> str:
    return line.partition("#")[0]


def _indent(line: str) -> int:
    """Return the number of spaces at the start of a line."""
    return len(line) - len(line.lstrip(" "))
