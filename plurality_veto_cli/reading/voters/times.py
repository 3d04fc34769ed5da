"""Reading the times at which a form received its responses: in full, or not at all."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise
from typing import NamedTuple

# In English, German, French, Spanish, Italian, Portuguese and Dutch, without accents.
_MONTHS = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_MORNING = r"a\.? ?m\.?|vorm\.|午前|上午|오전"
_AFTERNOON = r"p\.? ?m\.?|nachm\.|午後|下午|오후"
_HOURS_AHEAD_OF_UTC = {
    "z": 0,
    "utc": 0,
    "gmt": 0,
    "wet": 0,
    "west": 1,
    "bst": 1,
    "jst": 9,
    "kst": 9,
    "cet": 1,
    "cest": 2,
    "mez": 1,
    "mesz": 2,
    "eet": 2,
    "eest": 3,
    "oez": 2,
    "oesz": 3,
    "est": -5,
    "edt": -4,
    "cst": -6,
    "cdt": -5,
    "mst": -7,
    "mdt": -6,
    "pst": -8,
    "pdt": -7,
    "akst": -9,
    "akdt": -8,
    "hst": -10,
    "aest": 10,
    "aedt": 11,
    "nzst": 12,
    "nzdt": 13,
    "mitteleuropaische normalzeit": 1,
    "mitteleuropaische sommerzeit": 2,
    "central european standard time": 1,
    "central european summer time": 2,
}

_WEEKDAY = r"(?:[a-z-]{2,13}\.?,? )?"
_DATES = (
    r"(?P<first>\d{1,4})(?P<sign>[-/.]) ?(?P<second>\d\d?)[-/.] ?(?P<third>\d{1,4})\.?",
    r"(?P<year>\d{4})[年년] ?(?P<month>\d\d?)[月월] ?(?P<day>\d\d?)[日일](?: ?\(.\)| ?.曜日)?",
    r"(?P<day>\d\d?)(?:\.|st|nd|rd|th|er)?[ -](?:de |of )?(?P<month>[a-z]{3,})\.?,?[ -]"
    r"(?:de )?(?P<year>\d{4}|\d\d)",
    r"(?P<month>[a-z]{3,})\.? (?P<day>\d\d?)(?:st|nd|rd|th)?,? (?P<year>\d{4})",
)
_CLOCK = (
    r"(?:t|,? ?(?:- |at |um |a |a las? |alle (?:ore )?|as |om )?)"
    rf"(?:(?P<half_before>{_MORNING}|{_AFTERNOON}) ?)?"
    r"(?P<hour>\d\d?)[:.h時](?P<minute>\d\d)(?:[:.分](?P<seconds>\d\d(?:\.\d{1,9})?)秒?|分)?"
    rf"(?: ?(?P<half_after>{_MORNING}|{_AFTERNOON})| uhr)?"
)
_ZONE = (
    r"(?: ?(?:gmt|utc)? ?(?P<ahead>[-+])(?P<zone_hours>\d\d?):?(?P<zone_minutes>\d\d)?(?: \(\D+\))?"
    r"| ?(?P<zone>z|utc|[a-z]{2,4}[tz]|[a-z ]+(?:time|zeit|tijd)|(?:heure|hora|ora) \D+))?"
)
_TIMES = [f"{_WEEKDAY}{date}(?:{_CLOCK}{_ZONE})?" for date in _DATES]

DATE_ORDERS = ("mdy", "dmy", "ymd")
"""The ways to take a date such as 3/4/26."""

_DAY = 24 * 3600
_YEAR = 366 * _DAY
_WIDEST_ZONES = 26 * 3600
"""No two clocks on Earth are further apart."""
_BARE_NUMBER = "a number"
"""The zone of a time that is a spreadsheet's days, or a computer's seconds."""


class Moment(NamedTuple):
    """The time at which a response was received."""

    seconds: float
    """On the clock of its `zone`."""
    zone: str
    """ "utc" where the offset is known, and has been taken off; empty where none is given."""
    duration: int = 0
    """In seconds: a day, for a date with no time of day."""

    def is_before(self, other: "Moment") -> bool:
        """Whether this is surely earlier than `other`, whatever an unknown zone may stand for."""
        if self.zone == other.zone:
            return self.seconds < other.seconds and self.seconds + self.duration <= other.seconds
        are_comparable = _BARE_NUMBER not in (self.zone, other.zone)
        return are_comparable and self.seconds + self.duration + _WIDEST_ZONES < other.seconds


def looks_like_a_time(text: str) -> bool:
    """Whether a cell has a date and a time of day in it, even if they cannot be read."""
    has_clock = re.search(r"\d[:h時시] ?\d\d", text[:200])
    return bool(has_clock and re.search(r"\d{4}|\d[-/.]\w{1,4}[-/.]\d", text[:200]))


def read_time(written: str, date_order: str) -> Moment | None:
    """Return the moment that a cell gives; None unless every part of it is understood."""
    if re.fullmatch(r"\d{5,16}(\.\d+)?", written, re.ASCII):
        return Moment(float(written), _BARE_NUMBER)
    text = written[:200]
    if not text.isascii():
        text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
        text = unicodedata.normalize("NFC", text).replace("−", "-")
    text = " ".join(text.lower().split())
    for pattern in _TIMES:
        if match := re.fullmatch(pattern, text, re.ASCII):
            try:
                return _build_moment(match.groupdict(), date_order)
            except ValueError:  # there is no such day, or no such month's name
                continue
    return None


def _build_moment(parts: dict[str, str], date_order: str) -> Moment:
    """Return the moment that the groups of a matched pattern give, or raise `ValueError`."""
    hour = int(parts["hour"] or 0)
    if am_or_pm := parts["half_before"] or parts["half_after"]:
        hour = hour % 12 + (12 if re.fullmatch(_AFTERNOON, am_or_pm) else 0)
    on_the_clock = datetime(*_read_date(parts, date_order), hour, int(parts["minute"] or 0))
    seconds = (on_the_clock - datetime.min).total_seconds() + float(parts["seconds"] or 0)
    if parts["ahead"]:
        offset = 3600 * int(parts["zone_hours"]) + 60 * int(parts["zone_minutes"] or 0)
        return Moment(seconds - offset if parts["ahead"] == "+" else seconds + offset, "utc")
    if parts["zone"] in _HOURS_AHEAD_OF_UTC:
        return Moment(seconds - 3600 * _HOURS_AHEAD_OF_UTC[parts["zone"]], "utc")
    return Moment(seconds, parts["zone"] or "", duration=0 if parts["hour"] else _DAY)


def _read_date(parts: dict[str, str], date_order: str) -> tuple[int, int, int]:
    """Return the year, month and day from the groups of a matched pattern."""
    if "first" in parts:
        numbers = parts["first"], parts["second"], parts["third"]
        if len(parts["first"]) == 4:
            date_order = "ymd"
        elif parts["sign"] == "." and date_order == "mdy":  # nobody puts the month first with dots
            date_order = "dmy"
        year, month, day = (numbers[date_order.index(part)] for part in "ymd")
    else:
        year, month, day = parts["year"], parts["month"], parts["day"]
    if len(year) not in (2, 4):
        raise ValueError(year)
    return int(year) if len(year) == 4 else 2000 + int(year), _read_month(month), int(day)


def _read_month(word: str) -> int:
    """Return the number of a month, given as one, or by its name or the start of its name."""
    if word.isdigit():
        return int(word)
    months = [number for number, names in enumerate(_MONTHS, 1) if f" {word}" in f" {names}"]
    if len(months) != 1:
        raise ValueError(word)
    return months[0]


def likely_date_orders(written: Sequence[str]) -> list[str]:
    """Return the `DATE_ORDERS` that fit some times of one file best.

    The best read the most times. Among those, one that puts the times within a year is better, as
    a vote lasts no longer; and then one that puts the rows in order.
    """
    moments = {order: _readable_times(written, order) for order in DATE_ORDERS}
    most_read = max(map(len, moments.values()))
    orders = [order for order in DATE_ORDERS if len(moments[order]) == most_read]
    orders = [order for order in orders if _are_within_a_year(moments[order])] or orders
    return [order for order in orders if sort_direction(moments[order])] or orders


def _readable_times(written: Sequence[str], date_order: str) -> list[Moment]:
    """Return the moments of the cells that can be read under this date order."""
    return [moment for text in written if (moment := read_time(text, date_order))]


def _are_within_a_year(moments: Sequence[Moment]) -> bool:
    seconds = [moment.seconds for moment in moments]
    return not seconds or max(seconds) - min(seconds) <= _YEAR


def sort_direction(moments: Sequence[Moment | None]) -> int:
    """Return 1 if the moments run from oldest to newest, -1 for the reverse, and 0 for neither."""
    seconds = [moment.seconds for moment in moments if moment]
    ever_rises = any(before < after for before, after in pairwise(seconds))
    ever_falls = any(before > after for before, after in pairwise(seconds))
    if ever_rises == ever_falls:
        return 0
    return 1 if ever_rises else -1
