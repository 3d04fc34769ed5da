"""The check for chain."""

from plurality_veto_cli.checker.core import matching
from plurality_veto_cli.checker.core.claims import ClaimedFields, require
from plurality_veto_cli.checker.core.election import Election
from plurality_veto_cli.checker.core.rounds import check_rounds
from plurality_veto_cli.checker.core.whole_votes import check_first_choices, check_proof
from plurality_veto_cli.checker.rules.protocol import RuleCheck


def check(election: Election, claims: ClaimedFields) -> None:
    """Check that the matching proves the winner, and is the one that the chain gives.

    The matching is the order too: one cycle through all the ballots, from the start.
    """
    contenders, counted = check_first_choices(election, claims), election.ballots.counted_ballots
    pairs = check_proof(election, claims)
    order = [election.options.take("start", int) - 1]
    require(order[0] in counted, "options.start: this is not a counted ballot.")
    while pairs[order[-1]] - 1 != order[0]:
        order.append(pairs[order[-1]] - 1)
    require(len(order) == len(counted), "matching: the chain from the start misses some ballots.")
    contenders.votes[contenders.supports[order[0]]].remove(order[0] + 1)
    check_rounds(contenders, order[:-1], pairs)
    matching.check_winners(election, claims, [contenders.supports[order[-1]]])
    matching.check_eliminations(claims, election.names, contenders.out)


CHECK: RuleCheck = check
