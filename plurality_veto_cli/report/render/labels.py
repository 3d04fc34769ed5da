"""Names made short enough for a chart, and kept distinct."""

from bisect import bisect
from collections.abc import Sequence
from itertools import accumulate

from plurality_veto_cli.text.names import make_printable

_LONGEST = 99
"""Characters. No label has room for more."""


def estimate_width(label: str) -> float:
    """Return about how many ems a broad sans-serif font needs for a label."""
    return max(_character_ends(label), default=0)


def clip(name: str, room: float) -> str:
    """Return as much of a name as fits `room` ems."""
    name = make_printable(name[:_LONGEST])
    return (
        name
        if estimate_width(name) <= room
        else name[: bisect(_character_ends(name), room - 1)].rstrip() + "…"
    )


def make_distinct_labels(names: Sequence[str], room: float) -> list[str]:
    """Return a label for each name. If any two would be alike, each starts with its number."""
    if are_distinct(names, room):
        return [clip(name, room) for name in names]
    return [clip(name, room) for name in add_numbers(names)]


def make_legend(names: Sequence[str], room: float) -> list[str]:
    """Return the whole names, with whatever numbers `make_distinct_labels` gives them."""
    return list(names) if are_distinct(names, room) else add_numbers(names)


def are_distinct(names: Sequence[str], room: float) -> bool:
    """Whether the names all still differ when they are clipped to `room` ems."""
    return len({clip(name, room) for name in names}) == len(names)


def add_numbers(names: Sequence[str]) -> list[str]:
    """Return each name with its number before it, as in "(1) Ash"."""
    return [f"({number}) {name}" for number, name in enumerate(names, 1)]


def _character_ends(label: str) -> list[float]:
    """Return where each character ends, in ems."""
    return list(accumulate(map(_character_width, label)))


def _character_width(character: str) -> float:
    """Return about how many ems a character needs."""
    if character in "MWmw@%…" or character >= "\u0370":
        return 1.1
    if character in " .,:;'il":
        return 0.35
    return 0.48 if character in "()Ifjrt-" else 0.74
