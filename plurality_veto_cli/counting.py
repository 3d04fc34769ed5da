"""A whole count: the rule, then what is worked out beside it."""

from dataclasses import replace

from plurality_veto_cli import progress, rules
from plurality_veto_cli.options import RuleOptions
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.result import LotteryResult, Result, VetoResult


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
    from plurality_veto_cli.analysis.order_check import check

    with progress.watch("Checking the voter order"):
        return replace(result, order_check=check(result, options))
