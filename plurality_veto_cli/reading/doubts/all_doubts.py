"""The one place that looks over a cleaned profile, whatever its format, for signs of a misread.

Each `in_*.py` file has a tuple of `CHECKS`, and each check yields the doubts that it finds. What
only some inputs need is imported late, so that a plain count starts sooner.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from plurality_veto_cli.errors import InputError, Offer
from plurality_veto_cli.model.profile import Doubt
from plurality_veto_cli.reading.doubts import in_ballots, in_lines, in_names, in_outcome, in_unread
from plurality_veto_cli.reading.doubts.statistics import FoundDoubt, NameStatistics

if TYPE_CHECKING:
    from plurality_veto_cli.reading.voters.screening import Screening

Check = Callable[[NameStatistics], Iterable[FoundDoubt]]

_MOST_FROM_ONE_CHECK = 5
_MOST_IN_A_REFUSAL = 3


def record_doubts(statistics: NameStatistics, screening: Screening | None) -> InputError | None:
    """Record the doubts in the profile. Return the refusal, if one of them stops the count."""
    reading, is_accepted = statistics.profile.reading, statistics.options.accept_reading
    doubts = _find_doubts(statistics, screening)
    if screening:
        from plurality_veto_cli.reading.doubts.in_voters import note_unclear_voters

        reading.notes += note_unclear_voters(screening, statistics)
    reading.doubts += [_as_recorded(doubt, is_accepted=is_accepted) for doubt in doubts]
    stopping = [doubt for doubt in doubts if doubt.stops]
    return _refusal(stopping) if stopping and not is_accepted else None


def _checks(statistics: NameStatistics, screening: Screening | None) -> Iterator[Check]:
    """Yield the checks that apply to a reading, in the order in which their doubts are shown."""
    yield from in_unread.CHECKS
    if screening:
        from plurality_veto_cli.reading.doubts import in_voters

        yield from (partial(check, screening) for check in in_voters.CHECKS)
    if len(statistics.files) > 1:
        from plurality_veto_cli.reading.doubts import in_files

        yield from in_files.CHECKS
    if statistics.is_from_python:
        from plurality_veto_cli.reading.doubts import in_rankings

        yield from in_rankings.CHECKS
    yield from in_ballots.FIRST_CHECKS
    yield from in_lines.CHECKS
    yield from in_names.CHECKS
    yield from in_ballots.CHECKS
    yield from in_outcome.CHECKS


def _find_doubts(statistics: NameStatistics, screening: Screening | None) -> list[FoundDoubt]:
    """Run the checks, and return their doubts, with those that stop the count first."""
    doubts: list[FoundDoubt] = []
    for check in _checks(statistics, screening):
        new_doubts = _stopping_first(check(statistics))
        doubts += new_doubts[:_MOST_FROM_ONE_CHECK]
        if any(doubt.stops and doubt.explains_all for doubt in new_doubts):
            break
    return _stopping_first(doubts)


def _stopping_first(doubts: Iterable[FoundDoubt]) -> list[FoundDoubt]:
    """Return the doubts that stop the count, and then the others, each in their own order."""
    return sorted(doubts, key=lambda doubt: not doubt.stops)


def _as_recorded(doubt: FoundDoubt, *, is_accepted: bool) -> Doubt:
    """Return a doubt as a profile keeps it. A mere warning has its offers in its text."""
    from plurality_veto_cli.reading.advice import describe_offer

    text = doubt.text
    if not doubt.stops:
        text = " ".join([text, *map(describe_offer, doubt.offers)])
    elif is_accepted:
        text += " Counted all the same, by --accept-reading."
    return Doubt(doubt.kind, text, stops=doubt.stops and not is_accepted, private=doubt.private)


def _refusal(doubts: list[FoundDoubt]) -> InputError:
    """Return the error for the doubts that stop a count, with the flags that may settle them."""
    from plurality_veto_cli.reading.advice import merge_option_changes

    first = doubts[0]
    offers = first.offers
    # Flags that settle only one of several doubts would fail their trial.
    if len(doubts) > 1 and all(doubt.offers for doubt in doubts):
        for_all: dict[str, Any] = {}
        for doubt in doubts:
            for_all |= merge_option_changes(for_all, doubt.offers[0].changes)
        offers = (Offer("To read them so", for_all), *offers)
    if first.explains_all:
        last = ""
    elif all(doubt.roster_settles for doubt in doubts):
        last = "If those are the names, list all the candidates with --candidates."
    else:
        last = "If it is right as it stands, add --accept-reading."
    error = InputError(" ".join(doubt.text for doubt in doubts[:_MOST_IN_A_REFUSAL]))
    return error.offering(*offers, otherwise=first.otherwise, last=last)
