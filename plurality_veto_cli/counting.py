"""A whole count: the rule, then what is worked out beside it."""

from dataclasses import replace

from plurality_veto_cli import limits, progress, rules
from plurality_veto_cli.options import RuleOptions
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.result import LotteryResult, OrderCheck, Result, VetoResult


def count(profile: Profile, rule: str, options: RuleOptions) -> Result:
    result = rules.run(profile, rule, options)
    if isinstance(result, LotteryResult) and options.flow is not None:
        from plurality_veto_cli.analysis.flow import theorem_3

        with progress.watch("Checking the flow"):
            result = replace(result, flow=theorem_3(result, result.options["flow"]))
    return result


def with_order_check(result: Result, options: RuleOptions) -> Result:
    """Where the way a file is sorted may have decided the winner, ask the order-free rule too."""
    by_position = result.options.get("order") in ("file", "reverse")
    if not isinstance(result, VetoResult) or not by_position or result.majority:
        return result
    if excess := _too_much(result.profile):
        return replace(result, order_check=OrderCheck((), excess))
    from plurality_veto_cli.rules.simultaneous import winners_only

    with progress.watch("Checking the voter order"):
        return replace(result, order_check=OrderCheck(winners_only(result.profile, options)))


def _too_much(profile: Profile) -> str:
    if len(profile.rankings) - 1 > limits.ORDER_CHECK_RANKINGS:
        return f"over {limits.ORDER_CHECK_RANKINGS:,} distinct rankings"
    if (size := len(profile.candidates)) > limits.ORDER_CHECK_CANDIDATES:
        ranks = sum(len(ranking) for ranking in profile.rankings if len(ranking) < size)
        if size * ranks > limits.ORDER_CHECK_WORK:
            return f"{size:,} candidates and {ranks:,} ranks on distinct short ballots"
    return ""
