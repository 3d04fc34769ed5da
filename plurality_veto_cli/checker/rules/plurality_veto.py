"""The checks for plurality-veto, serial and chain. The first is the checker's main path."""

from typing import Any

from plurality_veto_cli.checker.core import matching
from plurality_veto_cli.checker.core.claims import ClaimedFields, require
from plurality_veto_cli.checker.core.election import Election
from plurality_veto_cli.checker.core.rounds import Contenders, check_rounds


def plurality_veto(election: Election, claims: ClaimedFields) -> None:
    field, counted = check_first_choices(election, claims), election.ballots.counted_ballots
    pairs = check_proof(election, claims)
    vetoed = check_rounds(field, election.order(counted, len(counted)), pairs)
    matching.elects(election, claims, vetoed[-1:])
    matching.eliminates(claims, election.names, field.out)


def serial(election: Election, claims: ClaimedFields) -> None:
    field, counted = check_first_choices(election, claims), election.ballots.counted_ballots
    pairs = check_proof(election, claims)
    check_rounds(field, election.order(counted, len(counted)), pairs, serial=True)
    matching.elects(election, claims, sorted(field.standing))
    matching.eliminates(claims, election.names, field.out)


def chain(election: Election, claims: ClaimedFields) -> None:
    """The matching is the order too: one cycle through all the ballots, from the start."""
    field, counted = check_first_choices(election, claims), election.ballots.counted_ballots
    pairs = check_proof(election, claims)
    order = [election.options.take("start", int) - 1]
    require(order[0] in counted, "options.start: this is not a counted ballot.")
    while pairs[order[-1]] - 1 != order[0]:
        order.append(pairs[order[-1]] - 1)
    require(len(order) == len(counted), "matching: the chain from the start misses some ballots.")
    field.votes[field.supports[order[0]]].remove(order[0] + 1)
    check_rounds(field, order[:-1], pairs)
    matching.elects(election, claims, [field.supports[order[-1]]])
    matching.eliminates(claims, election.names, field.out)


def check_first_choices(election: Election, claims: ClaimedFields) -> Contenders:
    field = Contenders(election, election.names, election.supports)
    claims.expect("first_choices", dict(zip(election.names, map(len, field.votes), strict=True)))
    return field


def check_proof(election: Election, claims: ClaimedFields) -> list[Any]:
    """The matching, once it proves the claimed winners. Tied ones get the weakest bound."""
    ballots, winners = election.ballots, matching.claimed_winners(election, claims)
    pairs = matching.perfect(claims, ballots.held, ballots.counted)
    objection = matching.ranks_above(election, winners)
    kinds = matching.pairs_hold(pairs, ballots.held, election.supports, objection)
    assumed = max(matching.assumed_pairs(election, kinds, [winner]) for winner in winners)
    claims.expect("guarantee", matching.guarantee(assumed, ballots.counted, election.peers))
    return pairs
