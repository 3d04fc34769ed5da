"""Random Dictatorship: Algorithm 3 with no vetoes."""

from dataclasses import replace

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.result import LotteryResult
from plurality_veto_cli.rules import k_round
from plurality_veto_cli.rules.engine.ties import TieRule


def count(
    profile: Profile, ties: TieRule, seed: str | None, flow: str | None, draws: bool
) -> LotteryResult:
    """A random ballot's first choice wins. Expected distortion is at most 3 − 2/n."""
    result = k_round.count(profile, ties, order=None, seed=seed, rounds=0, flow=flow, draws=draws)
    recorded = {k: v for k, v in result.options.items() if k not in ("rounds", "order")}
    return replace(result, options=recorded)
