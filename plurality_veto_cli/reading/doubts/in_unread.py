"""The first rule of reading: all input is accounted for. This is the one place that judges it."""

from collections.abc import Iterator

from plurality_veto_cli.model.unread import Could
from plurality_veto_cli.reading.doubts.usage import Sign, Usage


def judge(usage: Usage) -> Iterator[Sign]:
    """What could hold a vote stops the count, and what could weigh or void one is a doubt."""
    reading = usage.profile.reading
    for file in usage.files:
        for left in file.unread:
            part = f"{file.label}: {left.part}" if len(usage.files) > 1 else left.part
            reading.unread.append((part, left.reason))
            if left.could is Could.VOTE:
                yield Sign("unread", left.message, True, left.offers, left.otherwise)
            elif left.could is Could.WEIGH:
                yield Sign("status", left.message, offers=left.offers)
            elif left.message and left.message not in reading.notes:
                reading.notes.append(left.message)
