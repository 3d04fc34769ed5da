"""The check for plurality-veto, which is the checker's main path."""

from plurality_veto_cli.checker.core import matching
from plurality_veto_cli.checker.core.claims import ClaimedFields
from plurality_veto_cli.checker.core.election import Election
from plurality_veto_cli.checker.core.rounds import check_rounds
from plurality_veto_cli.checker.core.whole_votes import check_first_choices, check_proof
from plurality_veto_cli.checker.rules.protocol import RuleCheck


def check(election: Election, claims: ClaimedFields) -> None:
    """Check that the matching proves the winner, and is the one that the rounds give."""
    contenders, counted = check_first_choices(election, claims), election.ballots.counted_ballots
    pairs = check_proof(election, claims)
    vetoed = check_rounds(contenders, election.order(counted, len(counted)), pairs)
    matching.check_winners(election, claims, vetoed[-1:])
    matching.check_eliminations(claims, election.names, contenders.out)


CHECK: RuleCheck = check
