"""Which of one voter's responses came first, or last."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from plurality_veto_cli.reading.voters import times
from plurality_veto_cli.reading.voters.responses import FileVoters, Responses
from plurality_veto_cli.reading.voters.times import Moment

_SAMPLED = 500
"""So many times, from all through a file, show how it writes dates and which way it is sorted."""


class KeptResponses(NamedTuple):
    """The response that counts for each voter who sent several, and how sure that is."""

    kept: list[int]
    """For each group, the response that counts."""
    by_row_order: list[int]
    """Those of them that were chosen by the order of the rows, which is all that there is."""
    unclear: list[int]
    """Those of them that were so chosen because the times do not tell."""


class _FileTimes:
    """How one file writes its times."""

    def __init__(self, voters: FileVoters) -> None:
        self.written = voters.file.fields.get("time", [])
        sample = self.written[:: len(self.written) // _SAMPLED + 1]
        self.date_orders = times.likely_date_orders(sample)
        self.direction = times.sort_direction(
            [times.read_time(t, self.date_orders[0]) for t in sample]
        )

    def readings(self, row: int) -> list[Moment | None]:
        """Return a row's moment under each of the `DATE_ORDERS`, or the likeliest in its place."""
        text = self.written[row] if self.written else ""
        likely = {order: times.read_time(text, order) for order in self.date_orders}
        return [likely.get(order, likely[self.date_orders[0]]) for order in times.DATE_ORDERS]


def choose_responses(
    responses: Responses, groups: Sequence[Sequence[int]], keep: str
) -> KeptResponses:
    """Choose the "first" or "last" response of each group, by the form's times where they tell."""
    clock_of = cache(_FileTimes)
    choice = KeptResponses([], [], [])
    for group in groups:
        clocks, readings = set(), {}
        for response in group:
            voters, row = responses.locate(response)
            clocks.add(clock_of(voters))
            readings[response] = clock_of(voters).readings(row)
        possible = _contenders_under_any_date_order(readings, keep)
        if all(clock.direction < 0 for clock in clocks):  # the newest rows come first
            possible.reverse()
        kept = possible[0 if keep == "first" else -1]
        choice.kept.append(kept)
        if not any(clock.written for clock in clocks):
            choice.by_row_order.append(kept)
        elif any(not responses.have_same_vote(kept, other) for other in possible if other != kept):
            have_one_time = all(readings[kept]) and all(
                readings[r] == readings[kept] for r in possible
            )
            are_in_one_sorted_file = len(clocks) == 1 and clocks.pop().direction != 0
            if have_one_time and are_in_one_sorted_file:
                choice.by_row_order.append(kept)
            else:
                choice.unclear.append(kept)
    return choice


def _contenders_under_any_date_order(
    readings: dict[int, list[Moment | None]], keep: str
) -> list[int]:
    """Return, in the order of the rows, those that may be first or last under some date order."""
    possible: set[int] = set()
    for moments in set(zip(*readings.values(), strict=True)):
        possible.update(_contenders(dict(zip(readings, moments, strict=True)), keep))
    return sorted(possible)


def _contenders(moments: dict[int, Moment | None], keep: str) -> list[int]:
    """Return the responses that may be the first, or the last. It is one if the times tell."""
    known = {response: moment for response, moment in moments.items() if moment}
    if len(known) < len(moments):
        return list(moments)
    if keep == "first":
        earliest = min(known.values())
        return [response for response, moment in known.items() if not earliest.is_before(moment)]
    latest = max(known.values())
    return [response for response, moment in known.items() if not moment.is_before(latest)]
