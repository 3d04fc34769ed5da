"""The check for random-dictatorship."""

from plurality_veto_cli.checker.core.claims import ClaimedFields
from plurality_veto_cli.checker.core.election import Election
from plurality_veto_cli.checker.core.lottery import check_lottery
from plurality_veto_cli.checker.rules.protocol import RuleCheck


def check(election: Election, claims: ClaimedFields) -> None:
    """Check the lottery over all the first choices, with no round before it."""
    check_lottery(election, claims, [])


CHECK: RuleCheck = check
