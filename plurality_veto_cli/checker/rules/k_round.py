"""The check for k-round."""

from plurality_veto_cli.checker.core.claims import ClaimedFields, require
from plurality_veto_cli.checker.core.election import Election
from plurality_veto_cli.checker.core.lottery import check_lottery
from plurality_veto_cli.checker.rules.protocol import RuleCheck


def check(election: Election, claims: ClaimedFields) -> None:
    """Check the first k rounds in the recorded order, and the lottery over the points left."""
    counted, k = election.ballots.counted_ballots, election.options.take("rounds", int)
    require(
        0 <= k < len(counted), "options.rounds: it must be from 0 to below the ballots counted."
    )
    check_lottery(election, claims, election.order(counted, k))


CHECK: RuleCheck = check
