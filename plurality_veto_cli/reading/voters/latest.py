"""Choosing the first or the last of one voter's responses, by their times or by their rows."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from plurality_veto_cli.reading.voters import times
from plurality_veto_cli.reading.voters.responses import FileVoters, Responses
from plurality_veto_cli.reading.voters.times import Moment

_SAMPLED = 500
"""How many times are sampled, to see how a file writes dates and which way it is sorted."""

_Readings = list[Moment | None]
"""One response's time, as read under each of `times.DATE_ORDERS`."""


class KeptResponses(NamedTuple):
    """The response that counts for each voter who sent several, and how sure that is."""

    kept: list[int]
    """For each group, the response that counts."""
    by_row_order: list[int]
    """Those chosen by the order of the rows, as there are no times, or only equal ones."""
    unclear: list[int]
    """Those chosen by the order of the rows, as the times are unreadable or ambiguous."""


class _FileTimes:
    """The times of one file's rows, with how it writes dates and which way it is sorted."""

    def __init__(self, voters: FileVoters) -> None:
        self.cells = voters.file.fields.get("time", [])
        sample = self.cells[:: len(self.cells) // _SAMPLED + 1]
        self.date_orders = times.likely_date_orders(sample)
        sampled_moments = [times.read_time(cell, self.date_orders[0]) for cell in sample]
        self.sort_direction = times.sort_direction(sampled_moments)

    def read_row(self, row: int) -> _Readings:
        """Return a row's moment under each date order. The likeliest stands in for the unlikely."""
        cell = self.cells[row] if self.cells else ""
        likely = {order: times.read_time(cell, order) for order in self.date_orders}
        likeliest = likely[self.date_orders[0]]
        return [likely.get(order, likeliest) for order in times.DATE_ORDERS]


def choose_responses(
    responses: Responses, groups: Sequence[Sequence[int]], keep: str
) -> KeptResponses:
    """Choose the "first" or "last" response of each group, by the form's times where they tell."""
    times_of = cache(_FileTimes)
    chosen = KeptResponses(kept=[], by_row_order=[], unclear=[])
    for group in groups:
        files: set[_FileTimes] = set()
        readings: dict[int, _Readings] = {}
        for response in group:
            voters, row = responses.locate(response)
            files.add(times_of(voters))
            readings[response] = times_of(voters).read_row(row)
        contenders = _contenders_under_any_date_order(readings, keep)
        if all(file.sort_direction < 0 for file in files):  # the newest rows come first
            contenders.reverse()
        kept = contenders[0] if keep == "first" else contenders[-1]
        chosen.kept.append(kept)
        if not any(file.cells for file in files):
            chosen.by_row_order.append(kept)
        elif _choice_matters(kept, contenders, responses):
            if _row_order_breaks_the_tie([readings[r] for r in contenders], files):
                chosen.by_row_order.append(kept)
            else:
                chosen.unclear.append(kept)
    return chosen


def _choice_matters(kept: int, contenders: list[int], responses: Responses) -> bool:
    """Whether any other of the contenders votes otherwise than the one that is kept."""
    return any(not responses.have_same_vote(kept, other) for other in contenders if other != kept)


def _row_order_breaks_the_tie(readings: list[_Readings], files: set[_FileTimes]) -> bool:
    """Whether some responses all have the same readable time, in one file sorted by time."""
    have_one_time = all(readings[0]) and all(other == readings[0] for other in readings)
    return have_one_time and len(files) == 1 and next(iter(files)).sort_direction != 0


def _contenders_under_any_date_order(readings: dict[int, _Readings], keep: str) -> list[int]:
    """Return, in row order, the responses that some date order could make "first" or "last"."""
    contenders: set[int] = set()
    moments_by_date_order = zip(*readings.values(), strict=True)
    for moments in set(moments_by_date_order):
        contenders.update(_contenders(dict(zip(readings, moments, strict=True)), keep))
    return sorted(contenders)


def _contenders(moments: dict[int, Moment | None], keep: str) -> list[int]:
    """Return the responses that may be the "first" or "last": all, if any time is unreadable."""
    known = {response: moment for response, moment in moments.items() if moment}
    if len(known) < len(moments):
        return list(moments)
    if keep == "first":
        earliest = min(known.values())
        return [response for response, moment in known.items() if not earliest.is_before(moment)]
    latest = max(known.values())
    return [response for response, moment in known.items() if not moment.is_before(latest)]
