"""Plurality Veto: Algorithm 1 of Kizilkaya and Kempe."""

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.result import RoundsResult
from plurality_veto_cli.options.counting import RuleOptions
from plurality_veto_cli.rules.engine.conclusion import build_result_of_rounds
from plurality_veto_cli.rules.engine.order import TurnOrder
from plurality_veto_cli.rules.engine.standing import Standing
from plurality_veto_cli.rules.engine.ties import TieRule
from plurality_veto_cli.rules.engine.vetoes import assign_first_choices, follow_order
from plurality_veto_cli.rules.protocol import Rule


def count(profile: Profile, ties: TieRule, options: RuleOptions) -> RoundsResult:
    """Count by Plurality Veto.

    Distortion is at most 3 on complete ballots, whatever the order (Theorem 1).

    1. Each candidate starts with a point for each first choice, and is out at zero.
    2. Each voter in turn takes a point from her last choice among those standing.
    3. The last candidate to go out wins.
    """
    turns = TurnOrder(profile, options.order, options.seed)
    supports, scores = assign_first_choices(profile, ties)
    standing = Standing(profile, profile.candidates, scores)
    rounds = follow_order(standing, turns, ties.make_tie_breaker(turns.taken), supports)
    winner = rounds.vetoed[-1]
    return build_result_of_rounds(
        RoundsResult, standing, rounds, scores, (winner,), turns.recorded | ties.recorded
    )


RULE: Rule = count
