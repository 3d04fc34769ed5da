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
from plurality_veto_cli.options.counting import RuleOptions, Scores, starts_from_first_choices
from plurality_veto_cli.rules.engine.guarantee import compute_guarantee, find_unranked_among
from plurality_veto_cli.rules.engine.pressure import VetoPressure
from plurality_veto_cli.rules.engine.scores import compute_starting_scores
from plurality_veto_cli.rules.engine.ties import TieOptions, TieRule, make_tie_rule
from plurality_veto_cli.rules.protocol import Rule
from plurality_veto_cli.text.numerals import Amount

_MOST_SUMMED_CELLS = 60_000
"""Candidates × stages × first choices shown apart: so many take about a second to sum."""


def count(profile: Profile, ties: TieRule, options: RuleOptions) -> SimultaneousResult:
    """Count by Simultaneous Veto, in which all the ballots veto at once.

    With plurality scores, each winner has Plurality Veto's guarantee.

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
        guarantee = compute_guarantee(assumed, profile.weight, peers=profile.peers)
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


def count_winners_only(
    profile: Profile, tie_options: TieOptions, scores: Scores = None
) -> tuple[str, ...]:
    """Return the winners, without the work of summing the matching."""
    ties = make_tie_rule(profile, tie_options.for_split_weights())
    starting, _ = compute_starting_scores(profile, scores, ties)
    stages, _ = _wear_down_scores(profile, starting, ties)
    return tuple(profile.candidates[c] for c in stages[-1].standing)


def count_stages_only(profile: Profile, ties: TieRule) -> list[Stage]:
    """Return the stages of a count from plurality scores, without summing the matching."""
    stages, _ = _wear_down_scores(profile, ties.split_first_choices(), ties)
    return stages


def _wear_down_scores(
    profile: Profile, starting: Sequence[Amount], ties: TieRule
) -> tuple[list[Stage], list[Elimination]]:
    """Run the count until every score is spent. Return its stages, and who went out when."""
    # The scores share one denominator. It grows with every stage, and reducing a fraction that
    # long for each candidate would take nearly all the time.
    denominator = lcm(*{score.denominator for score in starting})
    scores = [int(score * denominator) for score in starting]
    pressure = VetoPressure(profile, {r: w for r, w in enumerate(profile.totals) if w}, ties)
    stages: list[Stage] = []
    eliminations: list[Elimination] = []
    with progress.watch("Wearing down the scores", len(scores), eliminations.__len__):
        while any(scores):
            while out := {c for c in pressure.shared_rates().units if not scores[c]}:
                eliminations += [Elimination(c, len(stages)) for c in sorted(out)]
                pressure.remove(out)
            rates, unit = pressure.rates()
            spent, rate = _first_to_reach_zero(scores, rates)
            # The stage lasts spent / rate, so everything is multiplied by `rate` to stay whole.
            scores = [score * rate - spent * rates.get(c, 0) for c, score in enumerate(scores)]
            denominator *= rate
            standing = tuple(sorted(pressure.standing))
            leader = max(standing, key=scores.__getitem__)
            duration = Fraction(spent * unit, denominator)
            lead = Fraction(scores[leader], denominator)
            stages.append(Stage(standing, duration, rates, unit, leader, lead))
    return stages, eliminations


def _first_to_reach_zero(scores: Sequence[int], rates: Mapping[int, int]) -> tuple[int, int]:
    """Return the score and the rate of the candidate whose score / rate is least."""
    first_score, first_rate = 1, 0  # never
    for candidate, rate in rates.items():
        if scores[candidate] * first_rate < first_score * rate:
            first_score, first_rate = scores[candidate], rate
    return first_score, first_rate


def _points_taken_by(
    profile: Profile, stages: list[Stage], ties: TieRule, weights: Mapping[int, Amount]
) -> tuple[dict[int, int], int]:
    """Return what some ballots take from each candidate over the whole count, and its unit.

    `weights` has those ballots, by ranking id. The points are whole numbers of 1/unit.
    """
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
    """Return the weight of a winner's matching that is assumed, and not stated on the ballots.

    That is all that the ballots which leave him unranked take from others, since they only ever
    wear down unranked candidates.
    """
    left_out = compress(enumerate(profile.totals), find_unranked_among(profile, [winner]))
    weights = {ranking: weight for ranking, weight in left_out if weight}
    taken, unit = _points_taken_by(profile, stages, ties, weights)
    return sum(weights.values()) - Fraction(taken[winner], unit)


def _sum_matching(profile: Profile, stages: list[Stage], ties: TieRule) -> Pairs:
    """Return the points that the ballots with each first choice take from each candidate.

    With very many candidates, the least chosen are taken together as `OTHERS`.
    """
    first_choices = ties.split_first_choices()
    most_shown_apart = _MOST_SUMMED_CELLS // (len(first_choices) * len(stages))
    leaders = set(
        sorted(range(len(first_choices)), key=lambda c: -first_choices[c])[:most_shown_apart]
    )
    weights_by_first_choice: dict[int, dict[int, Amount]] = defaultdict(lambda: defaultdict(int))
    for index, weight in enumerate(profile.totals):
        if weight:
            supported = ties.split_first(profile.rankings[index][0])
            share = Fraction(weight, len(supported)) if len(supported) > 1 else weight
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
