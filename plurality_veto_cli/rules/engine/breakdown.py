"""The ballots and first choices of each precinct, or of each value of any other field."""

from collections import Counter
from fractions import Fraction
from itertools import repeat

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.result import BreakdownLine
from plurality_veto_cli.rules.engine.ties import TieRule
from plurality_veto_cli.rules.engine.vetoes import assign_first_choices
from plurality_veto_cli.text.names import sort_naturally
from plurality_veto_cli.text.numerals import Amount


def break_down_by_field(
    profile: Profile, ties: TieRule, *, splits_weights: bool
) -> dict[str, BreakdownLine]:
    """Return the ballots read and counted, and the first choices, for each value of `--by`.

    Ties for first are settled as in the count, so that the parts add up to it.
    """
    values, size = profile.reading.fields["by"], len(profile.candidates)
    read, counted = Counter[str](), Counter[str]()
    first_scores: dict[str, list[Amount]] = {
        value: [0] * size for value in sort_naturally(set(values))
    }
    first_ranks = [ranking[0] if ranking else () for ranking in profile.rankings]
    weights = profile.weights or repeat(1)
    rows = Counter(zip(values, map(first_ranks.__getitem__, profile.rows), weights, strict=False))
    for (value, first_rank, weight), times in rows.items():
        ballots = times if profile.counts is None else times * weight.numerator
        read[value] += ballots
        if first_rank:
            counted[value] += ballots
        if first_rank and splits_weights:
            supported = ties.split_first(first_rank)
            for candidate in supported:
                first_scores[value][candidate] += Fraction(times * weight, len(supported))
    if not splits_weights:
        supports, by_ballot = assign_first_choices(profile, ties)[0], profile.by_ballot(values)
        for ballot in profile.counted_ballots:
            first_scores[by_ballot[ballot]][supports[ballot]] += 1
    return {
        value: BreakdownLine(read[value], counted[value], first_scores[value])
        for value in first_scores
    }
