"""The times at which a form received its responses, as the usual websites write them."""

import re
from collections.abc import Sequence
from datetime import datetime, timezone

_TIME = re.compile(
    r"(?P<a>\d{1,4})[-/.] ?(?P<b>\d\d?)[-/.] ?(?P<c>\d{1,4})"
    r"(?:[T ,]+(?P<hour>\d\d?)[:.](?P<minute>\d\d)(?:[:.](?P<second>\d\d(?:\.\d{1,9})?))?"
    r"\s?(?:(?P<half>[ap])\.? ?m\.?)?"
    r" ?(?:[a-z]{1,5})? ?(?:(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?)?",
    re.IGNORECASE | re.ASCII,
)

Moments = list[float | None]


def is_time(text: str) -> bool:
    return bool(_TIME.fullmatch(text))


def readings(texts: Sequence[str]) -> list[Moments]:
    """A moment for each text, or None; twice over, if 3/4 may be in March or in April."""
    ways = [[_moment(text, day_first) for text in texts] for day_first in (False, True)]
    fewest = min(way.count(None) for way in ways)
    ways = [way for way in ways if way.count(None) == fewest]
    return [way for way in ways if is_sorted(way) or is_sorted(way[::-1])] or ways


def is_sorted(moments: Moments) -> bool:
    known = [moment for moment in moments if moment is not None]
    return known == sorted(known)


def _moment(text: str, day_first: bool) -> float | None:
    if re.fullmatch(r"\d{5,16}(\.\d+)?", text, re.ASCII):
        return float(text)  # a spreadsheet's days, or a computer's seconds
    found = _TIME.fullmatch(text)
    if found is None:
        return None
    year, month, day = int(found["a"]), int(found["b"]), int(found["c"])
    if len(found["a"]) < 4:
        month, day, year = year, month, day if day > 99 else 2000 + day
        if day_first or "/" not in text:
            month, day = day, month
    hour = int(found["hour"] or 0)
    if found["half"]:
        hour = hour % 12 if found["half"].lower() == "a" else hour % 12 + 12
    try:
        moment = datetime(year, month, day, hour, int(found["minute"] or 0), tzinfo=timezone.utc)
    except ValueError:
        return None
    offset = 3600 * int(found["hours"] or 0) + 60 * int(found["minutes"] or 0)
    if found["sign"] == "-":
        offset = -offset
    return moment.timestamp() + float(found["second"] or 0) - offset
