"""The first rule of reading: all input is accounted for. This is the one place that judges it."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from plurality_veto_cli.errors import Problems
from plurality_veto_cli.model.unread import Could, Unread
from plurality_veto_cli.reading.doubts.statistics import Sign, Usage


def judge(parts: Iterable[Unread]) -> tuple[list[Sign], list[str]]:
    """Return the doubts and the notes that some unread parts call for.

    What could hold a vote or an entry stops the work, and what could weigh or void one is a doubt.
    """
    signs, notes = [], []
    for left in parts:
        if left.could is Could.VOTE:
            signs.append(Sign("unread", left.message, True, left.offers, left.otherwise))
        elif left.could is Could.WEIGH:
            signs.append(Sign("status", left.message, offers=left.offers))
        elif left.message:
            notes.append(left.message)
    return signs, list(dict.fromkeys(notes))


def in_the_ballots(usage: Usage) -> Iterator[Sign]:
    """Judge what was left of the ballot files, and record it for `inspect`."""
    for file, parts in zip(usage.files, usage.unread, strict=True):
        label = f"{file.label}: " if len(usage.files) > 1 else ""
        yield from _recorded(usage, parts, label)


def in_the_roll(usage: Usage) -> Iterator[Sign]:
    """Judge what was left of the roll, and record it for `inspect`."""
    if roll := usage.options.roll:
        yield from (sign._replace(kind="roll") for sign in _recorded(usage, roll.unread, ""))


def _recorded(usage: Usage, parts: list[Unread], label: str) -> list[Sign]:
    reading = usage.profile.reading
    signs, notes = judge(parts)
    reading.unread += [(label + left.part, left.reason) for left in parts]
    reading.notes += [note for note in notes if note not in reading.notes]
    return signs


class Remarks(NamedTuple):
    """What the user is told about the unread parts of a file that is not ballots."""

    doubts: list[str]
    notes: list[str]


def in_a_side_file(parts: Iterable[Unread]) -> Remarks:
    """Judge what was left of a manifest, an audit's list or an order file, and raise what stops."""
    signs, notes = judge(parts)
    Problems(f"{sign.text} {sign.otherwise}" for sign in signs if sign.stops).raise_any()
    return Remarks([sign.text for sign in signs], notes)
