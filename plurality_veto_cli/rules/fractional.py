"""Fractional Veto: Algorithm 2."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from math import gcd, lcm

from plurality_veto_cli import progress
from plurality_veto_cli.model.profile import Profile, Tier
from plurality_veto_cli.model.result import FractionalResult
from plurality_veto_cli.model.traces import Elimination, Pairs, Step, Steps
from plurality_veto_cli.options.counting import RuleOptions, starts_from_first_choices
from plurality_veto_cli.rules.engine.guarantee import compute_guarantee, find_unranked_among
from plurality_veto_cli.rules.engine.order import TurnOrder
from plurality_veto_cli.rules.engine.scores import compute_starting_scores
from plurality_veto_cli.rules.engine.ties import (
    TieOptions,
    TieRule,
    find_standing_last_choices,
    make_tie_rule,
)
from plurality_veto_cli.rules.engine.vetoes import NamedVetoes
from plurality_veto_cli.rules.protocol import Rule
from plurality_veto_cli.text.numerals import Amount, simplify


def count(profile: Profile, ties: TieRule, options: RuleOptions) -> FractionalResult:
    """Count by Fractional Veto, in which each row of the file vetoes with its whole weight.

    Each winner has a fractional perfect matching (Theorem 2), found in at most n + m steps.

    1. Each row in turn takes weight from her last choice among those standing (evenly, from
       tied ones) until her weight or a score is spent. That is one step.
    2. A candidate at zero is out, and a row with weight left takes another step.
    3. Those who reach zero in the last step win.
    """
    turns = TurnOrder(profile, options.order, options.seed, by_row=True)
    starting, recorded = compute_starting_scores(profile, options.scores, ties)
    steps, eliminations = _take_steps(profile, starting, turns, ties)
    winners = steps[-1].vetoed
    pairs, assumed = _sum_matching(profile, steps, winners, ties)
    plurality = starts_from_first_choices(recorded)
    return FractionalResult(
        profile=profile,
        options=turns.recorded | ties.recorded | recorded,
        winners=tuple(profile.candidates[c] for c in winners),
        first_scores=ties.split_first_choices(),
        labels=profile.candidates,
        scores=starting,
        survivors=winners,
        eliminations=eliminations,
        trace=Steps(steps),
        pairs=pairs,
        guarantee=compute_guarantee(assumed, profile.weight, peers=profile.peers)
        if plurality
        else None,
    )


def count_winners_only(profile: Profile, tie_options: TieOptions) -> tuple[str, ...]:
    """Return the winners in file order, from plurality scores, without summing the matching."""
    ties = make_tie_rule(profile, tie_options.for_split_weights())
    file_order = TurnOrder(profile, order=None, seed=None, by_row=True)
    steps, _ = _take_steps(profile, ties.split_first_choices(), file_order, ties)
    return tuple(profile.candidates[c] for c in steps[-1].vetoed)


def _take_steps(
    profile: Profile, starting: Sequence[Amount], order: TurnOrder, ties: TieRule
) -> tuple[list[Step], list[Elimination]]:
    """Let each row in turn spend its weight on vetoes. Return the steps, and who went out when.

    Amounts are whole numbers of 1/unit, which is many times faster than `Fraction`. The unit is
    made finer whenever a weight will not split evenly.
    """
    unit = _common_denominator([*starting, *(profile.weights or ())])
    scores = [int(score * unit) for score in starting]
    # Few amounts differ. Making each only once saves a second on a million rows.
    as_amount = cache(lambda units, unit: simplify(Fraction(units, unit)))
    standing, eliminations = _eliminate_those_without_score(scores)
    named_vetoes = NamedVetoes(order, profile.candidates)
    cached_last_choices: dict[int, Tier] = {}  # by ranking, until somebody goes out
    steps: list[Step] = []
    with progress.watch("Counting the vetoes", order.length, steps.__len__):
        for turn, row in enumerate(order.turns()):
            ranking = profile.rows[row]
            weight_left = int(profile.weights[row] * unit) if profile.weights else unit
            may_be_named = named_vetoes.are_listed  # an order file names only a row's first veto
            while weight_left:
                if ranking not in cached_last_choices:
                    cached_last_choices[ranking] = find_standing_last_choices(
                        profile.rankings[ranking], standing, len(scores)
                    )
                last = cached_last_choices[ranking]
                named = named_vetoes.find_veto(last, turn) if may_be_named else None
                may_be_named = False
                vetoed = ties.split_last(last) if named is None else (named,)
                if weight_left % len(vetoed):
                    finer = len(vetoed) // gcd(weight_left, len(vetoed))
                    unit, weight_left = unit * finer, weight_left * finer
                    scores = [score * finer for score in scores]
                each_loses = min(weight_left // len(vetoed), *map(scores.__getitem__, vetoed))
                weight_left -= each_loses * len(vetoed)
                steps.append(Step(row, vetoed, as_amount(each_loses, unit)))
                for candidate in vetoed:
                    scores[candidate] -= each_loses
                    if not scores[candidate]:
                        standing.remove(candidate)
                        eliminations.append(Elimination(candidate, len(steps)))
                        cached_last_choices.clear()
    return steps, eliminations


def _common_denominator(amounts: Iterable[Amount]) -> int:
    """Return the least number by which all these amounts can be multiplied to make them whole."""
    return lcm(*{amount.denominator for amount in amounts})


def _eliminate_those_without_score(scores: Sequence[int]) -> tuple[set[int], list[Elimination]]:
    """Return who stands at the start, and the eliminations of everyone else."""
    standing = {c for c, score in enumerate(scores) if score}
    return standing, [Elimination(c, round=0) for c in range(len(scores)) if c not in standing]


def _sum_matching(
    profile: Profile, steps: list[Step], winners: Tier, ties: TieRule
) -> tuple[Pairs, Amount]:
    """Return the matching by first choice, and the most weight assumed for any one winner."""
    unit = lcm(*{step.amount.denominator for step in steps})
    unranked_winners = find_unranked_among(profile, winners)
    by_first: dict[tuple[Tier, Tier], int] = defaultdict(int)
    assumed = dict.fromkeys(winners, 0)
    for row, vetoed, amount in steps:
        ranking, units = profile.rows[row], amount.numerator * (unit // amount.denominator)
        by_first[profile.rankings[ranking][0], vetoed] += units
        for winner in winners:
            if unranked_winners[ranking] & (1 << winner):
                others = len(vetoed) - vetoed.count(winner)
                assumed[winner] += units * others
    shares: dict[tuple[Tier, int], int] = defaultdict(int)
    for (first, vetoed), units in by_first.items():
        for candidate in vetoed:
            shares[first, candidate] += units
    pairs: dict[tuple[int, int], Amount] = defaultdict(int)
    for (first, candidate), units in shares.items():
        supported = ties.split_first(first)
        for first_choice in supported:
            pairs[first_choice, candidate] += Fraction(units, unit * len(supported))
    return dict(pairs), Fraction(max(assumed.values()), unit)


RULE: Rule = count
