"""Random Dictatorship: Algorithm 3 with no vetoes."""

from dataclasses import replace

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.result import LotteryResult
from plurality_veto_cli.options.counting import RuleOptions
from plurality_veto_cli.rules import k_round
from plurality_veto_cli.rules.engine.ties import TieRule
from plurality_veto_cli.rules.protocol import Rule


def count(profile: Profile, ties: TieRule, options: RuleOptions) -> LotteryResult:
    """Hold a lottery in which a random ballot's first choice wins.

    Expected distortion is at most 3 − 2/n.
    """
    result = k_round.count(profile, ties, replace(options, rounds=0))
    recorded = {k: v for k, v in result.options.items() if k not in ("rounds", "order")}
    return replace(result, options=recorded)


RULE: Rule = count
