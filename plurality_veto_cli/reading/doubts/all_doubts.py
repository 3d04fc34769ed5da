"""The one place that looks over a cleaned profile, whatever its format, for signs of a misread."""

from typing import Any

from plurality_veto_cli.errors import InputError, Offer
from plurality_veto_cli.model.profile import Doubt
from plurality_veto_cli.reading import advice
from plurality_veto_cli.reading.doubts import (
    in_ballots,
    in_files,
    in_lines,
    in_names,
    in_outcome,
    in_rankings,
    in_unread,
    in_voters,
)
from plurality_veto_cli.reading.doubts.statistics import FoundDoubt, NameStatistics

_SIGNS = (
    in_unread.in_the_ballots,
    in_unread.in_the_roll,
    *in_voters.SIGNS,
    *in_files.SIGNS,
    *in_rankings.SIGNS,
    *in_ballots.COLUMNS,
    *in_lines.SIGNS,
    *in_names.SIGNS,
    *in_ballots.SIGNS,
    *in_outcome.SIGNS,
)
_MOST_OF_A_KIND = 5


def record_doubts(usage: NameStatistics) -> InputError | None:
    """Record the doubts in the profile. Return the refusal, if one of them stops the count."""
    profile, options = usage.profile, usage.options
    signs: list[FoundDoubt] = []
    for find in _SIGNS:
        found = sorted(find(usage), key=lambda sign: not sign.stops)
        signs += found[:_MOST_OF_A_KIND]
        if any(sign.stops and sign.explains_all for sign in found):
            break
    profile.reading.notes += in_voters.notes(usage)
    signs.sort(key=lambda sign: not sign.stops)
    for sign in signs:
        stops = sign.stops and not options.accept_reading
        text = sign.text if sign.stops else " ".join([sign.text, *map(advice.worded, sign.offers)])
        if sign.stops and not stops:
            text += " Counted all the same, by --accept-reading."
        profile.reading.doubts.append(Doubt(sign.kind, text, stops, sign.private))
    stopping = [sign for sign in signs if sign.stops and not options.accept_reading]
    return _refusal(stopping) if stopping else None


def _refusal(signs: list[FoundDoubt]) -> InputError:
    """With several signs, flags that settle only one of them would fail their trial."""
    offers = signs[0].offers
    if len(signs) > 1 and all(sign.offers for sign in signs):
        both: dict[str, Any] = {}
        for sign in signs:
            both |= advice.merged(both, sign.offers[0].changes)
        offers = (Offer("To read them so", both), *offers)
    last = "If it is right as it stands, add --accept-reading."
    if all(sign.of_names for sign in signs):
        last = "If those are the names, list all the candidates with --candidates."
    return InputError(" ".join(sign.text for sign in signs[:3])).offering(
        *offers, otherwise=signs[0].otherwise, last="" if signs[0].explains_all else last
    )
