"""The first rule of reading: all input is accounted for. This is the one place that judges it."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from plurality_veto_cli.errors import CollectedErrors
from plurality_veto_cli.model.unread import Impact, UnreadPart
from plurality_veto_cli.reading.doubts.statistics import FoundDoubt, NameStatistics


def judge(parts: Iterable[UnreadPart]) -> tuple[list[FoundDoubt], list[str]]:
    """Return the doubts and the notes that some unread parts call for.

    What could hold a vote or an entry stops the work, and what could weigh or void one is a doubt.
    """
    signs, notes = [], []
    for left in parts:
        if left.could is Impact.VOTE:
            signs.append(FoundDoubt("unread", left.message, True, left.offers, left.otherwise))
        elif left.could is Impact.WEIGH:
            signs.append(FoundDoubt("status", left.message, offers=left.offers))
        elif left.message:
            notes.append(left.message)
    return signs, list(dict.fromkeys(notes))


def in_the_ballots(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Judge what was left of the ballot files, and record it for `inspect`."""
    for file, parts in zip(usage.files, usage.unread, strict=True):
        label = f"{file.label}: " if len(usage.files) > 1 else ""
        yield from _recorded(usage, parts, label)


def in_the_roll(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Judge what was left of the roll, and record it for `inspect`."""
    if roll := usage.options.roll:
        yield from (sign._replace(kind="roll") for sign in _recorded(usage, roll.unread, ""))


def _recorded(usage: NameStatistics, parts: list[UnreadPart], label: str) -> list[FoundDoubt]:
    reading = usage.profile.reading
    signs, notes = judge(parts)
    reading.unread += [(label + left.part, left.reason) for left in parts]
    reading.notes += [note for note in notes if note not in reading.notes]
    return signs


class Remarks(NamedTuple):
    """What the user is told about the unread parts of a file that is not ballots."""

    doubts: list[str]
    notes: list[str]


def in_a_side_file(parts: Iterable[UnreadPart]) -> Remarks:
    """Judge what was left of a manifest, an audit's list or an order file, and raise what stops."""
    signs, notes = judge(parts)
    CollectedErrors(f"{sign.text} {sign.otherwise}" for sign in signs if sign.stops).raise_any()
    return Remarks([sign.text for sign in signs], notes)
