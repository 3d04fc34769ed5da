"""Simultaneous Veto, from Kizilkaya and Kempe's work on the veto core: no voter order at all."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import compress
from math import lcm

from plurality_veto_cli import progress
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.result import SimultaneousResult
from plurality_veto_cli.model.traces import OTHERS, Elimination, Pairs, Stage, Stages
from plurality_veto_cli.options.counting import (
    RuleOptions,
    Scores,
    starts_from_first_choices,
)
from plurality_veto_cli.rules.engine.guarantee import compute_guarantee, find_unranked_among
from plurality_veto_cli.rules.engine.pressure import VetoPressure
from plurality_veto_cli.rules.engine.scores import compute_starting_scores
from plurality_veto_cli.rules.engine.ties import TieOptions, TieRule, make_tie_rule
from plurality_veto_cli.rules.protocol import Rule
from plurality_veto_cli.text.numerals import Amount

_MOST_SUMMED_CELLS = 60_000
"""Candidates × stages × first choices shown apart: so many take about a second to sum."""


def count(profile: Profile, ties: TieRule, options: RuleOptions) -> SimultaneousResult:
    """With plurality scores, each winner has Plurality Veto's guarantee.

    1. From time 0 to 1, every ballot wears down its last standing choice at the rate of its
       weight.
    2. A candidate at zero goes out as soon as he is some ballot's last choice, alone or tied.
    3. All who stand when the scores are spent are tied winners.
    """
    starting, recorded = compute_starting_scores(profile, options.scores, ties)
    stages, eliminations = _wear_down_scores(profile, starting, ties)
    winners = stages[-1].standing
    guarantee = None
    if starts_from_first_choices(recorded):
        assumed = max(_assumed_weight(profile, stages, ties, winner) for winner in winners)
        guarantee = compute_guarantee(assumed, profile.weight, profile.peers)
    return SimultaneousResult(
        profile=profile,
        options=ties.recorded | recorded,
        winners=tuple(profile.candidates[c] for c in winners),
        first_scores=ties.split_first_choices(),
        labels=profile.candidates,
        scores=starting,
        survivors=winners,
        eliminations=eliminations,
        trace=Stages(stages),
        pairs=_sum_matching(profile, stages, ties),
        guarantee=guarantee,
    )


def winners_only(
    profile: Profile, tie_options: TieOptions, scores: Scores = None
) -> tuple[str, ...]:
    """Without the work of describing the matching."""
    ties = make_tie_rule(profile, tie_options.for_split_weights())
    last = _wear_down_scores(profile, compute_starting_scores(profile, scores, ties)[0], ties)[0][
        -1
    ]
    return tuple(profile.candidates[c] for c in last.standing)


def stages_only(profile: Profile, ties: TieRule) -> list[Stage]:
    return _wear_down_scores(profile, ties.split_first_choices(), ties)[0]


def _wear_down_scores(
    profile: Profile, starting: Sequence[Amount], ties: TieRule
) -> tuple[list[Stage], list[Elimination]]:
    # The scores share one denominator. It grows with every stage, and reducing a fraction that
    # long for each candidate would take nearly all the time.
    denominator = lcm(*{first_score.denominator for first_score in starting})
    scores = [int(first_score * denominator) for first_score in starting]
    pressure = VetoPressure(profile, {r: w for r, w in enumerate(profile.totals) if w}, ties)
    stages: list[Stage] = []
    eliminations: list[Elimination] = []
    with progress.watch("Wearing down the scores", len(scores), eliminations.__len__):
        while any(scores):
            while out := {c for c in pressure.shared_rates().units if not scores[c]}:
                eliminations += [Elimination(c, len(stages)) for c in sorted(out)]
                pressure.remove(out)
            rates, unit = pressure.rates()
            first_score, first_rate = 1, 0  # of the first to reach zero: the least score / rate
            for candidate, candidate_rate in rates.items():
                if scores[candidate] * first_rate < first_score * candidate_rate:
                    first_score, first_rate = scores[candidate], candidate_rate
            scores = [
                left * first_rate - first_score * rates.get(c, 0) for c, left in enumerate(scores)
            ]
            denominator *= first_rate
            standing = tuple(sorted(pressure.standing))
            leader = max(standing, key=scores.__getitem__)
            duration, lead = (
                Fraction(first_score * unit, denominator),
                Fraction(scores[leader], denominator),
            )
            stages.append(Stage(standing, duration, rates, unit, leader, lead))
    return stages, eliminations


def _points_taken_by(
    profile: Profile, stages: list[Stage], ties: TieRule, weights: Mapping[int, Amount]
) -> tuple[dict[int, int], int]:
    """What some of the ballots take from each candidate over the whole count, over one unit."""
    pressure = VetoPressure(profile, weights, ties)
    parts = []
    for stage in stages:
        pressure.remove(pressure.standing.difference(stage.standing))
        rates, unit = pressure.rates()
        parts.append((rates, stage.duration / unit))
    unit = lcm(*(length.denominator for _, length in parts))
    taken: dict[int, int] = defaultdict(int)
    for rates, length in parts:
        units = length.numerator * (unit // length.denominator)
        for candidate, rate in rates.items():
            taken[candidate] += rate * units
    return taken, unit


def _assumed_weight(profile: Profile, stages: list[Stage], ties: TieRule, winner: int) -> Amount:
    """A ballot that leaves the winner unranked only ever wears down unranked candidates."""
    left_out = compress(enumerate(profile.totals), find_unranked_among(profile, [winner]))
    weights = {ranking: weight for ranking, weight in left_out if weight}
    taken, unit = _points_taken_by(profile, stages, ties, weights)
    return sum(weights.values()) - Fraction(taken[winner], unit)


def _sum_matching(profile: Profile, stages: list[Stage], ties: TieRule) -> Pairs:
    """By first choice. With very many candidates, the least chosen are taken together."""
    first_choices = ties.split_first_choices()
    most_shown_apart = _MOST_SUMMED_CELLS // (len(first_choices) * len(stages))
    leaders = set(
        sorted(range(len(first_choices)), key=lambda c: -first_choices[c])[:most_shown_apart]
    )
    weights_by_first_choice: dict[int, dict[int, Amount]] = defaultdict(lambda: defaultdict(int))
    for index, weight in enumerate(profile.totals):
        if weight:
            supported = ties.split_first(profile.rankings[index][0])
            share = Fraction(weight, len(supported)) if supported[1:] else weight
            for first_choice in supported:
                weights_by_first_choice[first_choice if first_choice in leaders else OTHERS][
                    index
                ] += share
    pairs: dict[tuple[int, int], Amount] = {}
    for first_choice in progress.track("Summing the matching", list(weights_by_first_choice)):
        taken, unit = _points_taken_by(profile, stages, ties, weights_by_first_choice[first_choice])
        pairs |= {
            (first_choice, candidate): Fraction(units, unit) for candidate, units in taken.items()
        }
    return pairs


RULE: Rule = count
