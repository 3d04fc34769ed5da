"""The ballots and first choices of each precinct, or of each value of any other field."""

from collections import Counter
from fractions import Fraction
from itertools import repeat

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.result import BreakdownLine
from plurality_veto_cli.rules.engine.ties import TieRule
from plurality_veto_cli.rules.engine.vetoes import first_choices
from plurality_veto_cli.text.names import in_number_order
from plurality_veto_cli.text.numerals import Amount


def breakdown(profile: Profile, ties: TieRule, splits: bool) -> dict[str, BreakdownLine]:
    """Ties for first are settled as in the count, so that the parts add up to it."""
    values, size = profile.reading.fields["by"], len(profile.candidates)
    read, counted = Counter[str](), Counter[str]()
    firsts: dict[str, list[Amount]] = {value: [0] * size for value in in_number_order(set(values))}
    tops = [ranking[0] if ranking else () for ranking in profile.rankings]
    weights = profile.weights or repeat(1)
    rows = Counter(zip(values, map(tops.__getitem__, profile.rows), weights, strict=False))
    for (value, top, weight), times in rows.items():
        ballots = times if profile.counts is None else times * weight.numerator
        read[value] += ballots
        if top:
            counted[value] += ballots
        if top and splits:
            supported = ties.split_first(top)
            for candidate in supported:
                firsts[value][candidate] += Fraction(times * weight, len(supported))
    if not splits:
        supports, by_ballot = first_choices(profile, ties)[0], profile.by_ballot(values)
        for ballot in profile.counted_ballots:
            firsts[by_ballot[ballot]][supports[ballot]] += 1
    return {value: BreakdownLine(read[value], counted[value], firsts[value]) for value in firsts}
