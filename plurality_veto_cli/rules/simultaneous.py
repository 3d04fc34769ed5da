"""Simultaneous Veto, from Kizilkaya and Kempe's work on the veto core: no voter order at all."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction

from plurality_veto_cli import progress
from plurality_veto_cli.numerals import Amount, simplest
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.result import OTHERS, Elimination, Pairs, Result, Stage, Stages
from plurality_veto_cli.rules.guarantee import guarantee, leaving_out
from plurality_veto_cli.rules.options import RuleOptions
from plurality_veto_cli.rules.pressure import Pressure
from plurality_veto_cli.rules.scores import starting_scores
from plurality_veto_cli.rules.ties import Ties

_SUMMED_CELLS = 60_000


def count(profile: Profile, options: RuleOptions) -> Result:
    """With plurality scores, each winner has Plurality Veto's guarantee.

    1. From time 0 to 1, every ballot wears down its last standing choice at the rate of its
       weight.
    2. A candidate at zero goes out as soon as he is some ballot's last choice, alone or tied.
    3. All who stand when the scores are spent are tied winners.
    """
    ties = Ties(profile, options)
    scores, recorded = starting_scores(profile, options, ties)
    stages, eliminations = _run(profile, scores, ties)
    winners = stages[-1].standing
    proved = None
    if recorded["scores"] == "plurality":
        assumed = max(_assumed(profile, stages, ties, winner) for winner in winners)
        proved = guarantee(assumed, profile.weight, profile.peers)
    return Result(
        profile=profile,
        options=ties.recorded | recorded,
        winners=tuple(profile.candidates[c] for c in winners),
        first_scores=ties.split_first_choices(),
        labels=profile.candidates,
        scores=scores,
        survivors=winners,
        eliminations=eliminations,
        trace=Stages(stages),
        pairs=_summed(profile, stages, ties),
        guarantee=proved,
    )


def winners_only(profile: Profile, options: RuleOptions) -> tuple[str, ...]:
    """The winners from plurality scores, without the work of describing the matching."""
    ties = Ties(profile, options)
    stages, _ = _run(profile, ties.split_first_choices(), ties)
    return tuple(profile.candidates[c] for c in stages[-1].standing)


def _run(
    profile: Profile, starting: Sequence[Amount], ties: Ties
) -> tuple[list[Stage], list[Elimination]]:
    scores = list(starting)
    pressure = Pressure(profile, {r: w for r, w in enumerate(profile.totals) if w}, ties)
    stages: list[Stage] = []
    eliminations: list[Elimination] = []
    with progress.watch("Wearing down the scores", len(scores), eliminations.__len__):
        while any(scores):
            while out := {c for c in pressure.shared_rates() if not scores[c]}:
                eliminations += [Elimination(c, len(stages)) for c in sorted(out)]
                pressure.remove(out)
            rates = pressure.rates()
            duration = min(Fraction(scores[c], rate) for c, rate in rates.items())
            for candidate, rate in rates.items():
                scores[candidate] = simplest(scores[candidate] - rate * duration)
            stages.append(Stage(tuple(sorted(pressure.standing)), duration, tuple(scores)))
    return stages, eliminations


def _taken(
    profile: Profile, stages: list[Stage], ties: Ties, weights: Mapping[int, Amount]
) -> dict[int, Amount]:
    """What some of the ballots take from each candidate over the whole count."""
    pressure = Pressure(profile, weights, ties)
    taken: dict[int, Amount] = defaultdict(int)
    for stage in stages:
        pressure.remove(pressure.standing.difference(stage.standing))
        for candidate, rate in pressure.rates().items():
            taken[candidate] += rate * stage.duration
    return taken


def _assumed(profile: Profile, stages: list[Stage], ties: Ties, winner: int) -> Amount:
    """A ballot that leaves the winner unranked only ever wears down unranked candidates."""
    weights = {r: profile.totals[r] for r in leaving_out(profile, [winner]) if profile.totals[r]}
    return sum(weights.values()) - _taken(profile, stages, ties, weights)[winner]


def _summed(profile: Profile, stages: list[Stage], ties: Ties) -> Pairs:
    """By first choice. With very many candidates, the least chosen are taken together."""
    firsts = ties.split_first_choices()
    apart = _SUMMED_CELLS // (len(firsts) * len(stages))
    leaders = set(sorted(range(len(firsts)), key=lambda c: -firsts[c])[:apart])
    groups: dict[int, dict[int, Amount]] = defaultdict(lambda: defaultdict(int))
    for index, weight in enumerate(profile.totals):
        if weight:
            supported = ties.split_first(profile.rankings[index][0])
            share = Fraction(weight, len(supported)) if supported[1:] else weight
            for own in supported:
                groups[own if own in leaders else OTHERS][index] += share
    return {
        (own, candidate): amount
        for own in progress.track("Summing the matching", list(groups))
        for candidate, amount in _taken(profile, stages, ties, groups[own]).items()
    }
