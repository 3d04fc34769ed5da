"""The one place that judges whatever a reader left unread, so that all input is accounted for."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from plurality_veto_cli.errors import CollectedErrors
from plurality_veto_cli.model.unread import Impact, UnreadPart
from plurality_veto_cli.reading.doubts.statistics import FoundDoubt, NameStatistics


def _judge(parts: Iterable[UnreadPart]) -> tuple[list[FoundDoubt], list[str]]:
    """Return the doubts and the notes that some unread parts call for.

    What could hold a vote or an entry stops the work, and what could weigh or void one is a doubt.
    """
    doubts, notes = [], []
    for unread in parts:
        if unread.impact is Impact.VOTE:
            doubts.append(
                FoundDoubt(
                    "unread",
                    unread.message,
                    stops=True,
                    offers=unread.offers,
                    otherwise=unread.otherwise,
                )
            )
        elif unread.impact is Impact.WEIGH:
            doubts.append(FoundDoubt("status", unread.message, offers=unread.offers))
        elif unread.message:
            notes.append(unread.message)
    return doubts, list(dict.fromkeys(notes))


def _doubt_unread_ballots(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt what was left of the ballot files, and record it for `inspect`."""
    for file, parts in zip(statistics.files, statistics.unread, strict=True):
        label = f"{file.label}: " if len(statistics.files) > 1 else ""
        yield from _judge_and_record(statistics, parts, label)


def _doubt_unread_roll(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt what was left of the roll, and record it for `inspect`."""
    if roll := statistics.options.roll:
        for doubt in _judge_and_record(statistics, roll.unread, label=""):
            yield doubt._replace(kind="roll")


def _judge_and_record(
    statistics: NameStatistics, parts: list[UnreadPart], label: str
) -> list[FoundDoubt]:
    """Return the doubts about some unread parts, and add the parts and notes to the profile."""
    reading = statistics.profile.reading
    doubts, notes = _judge(parts)
    reading.unread += [(label + unread.part, unread.reason) for unread in parts]
    reading.notes += [note for note in notes if note not in reading.notes]
    return doubts


class Remarks(NamedTuple):
    """What the user is told about the unread parts of a file that is not ballots."""

    doubts: list[str]
    notes: list[str]


def judge_side_file(parts: Iterable[UnreadPart]) -> Remarks:
    """Judge what was left of a manifest, an audit's list or an order file, and raise what stops."""
    doubts, notes = _judge(parts)
    stopping = [f"{doubt.text} {doubt.otherwise}" for doubt in doubts if doubt.stops]
    CollectedErrors(stopping).raise_any()
    return Remarks([doubt.text for doubt in doubts], notes)


CHECKS = (_doubt_unread_ballots, _doubt_unread_roll)
