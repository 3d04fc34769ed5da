"""The two checks that the rules with whole vetoes share: the first choices, and the proof."""

from typing import Any

from plurality_veto_cli.checker.core import matching
from plurality_veto_cli.checker.core.claims import ClaimedFields
from plurality_veto_cli.checker.core.election import Election
from plurality_veto_cli.checker.core.rounds import Contenders


def check_first_choices(election: Election, claims: ClaimedFields) -> Contenders:
    """Check the claimed first choices, and return the candidates with the votes that each has."""
    contenders = Contenders(election, election.names, election.supports)
    claims.expect(
        "first_choices", dict(zip(election.names, map(len, contenders.votes), strict=True))
    )
    return contenders


def check_proof(election: Election, claims: ClaimedFields) -> list[Any]:
    """Check that the matching proves the claimed winners and their bound, and return it.

    Tied winners get the weakest of their bounds.
    """
    ballots, winners = election.ballots, matching.claimed_winners(election, claims)
    pairs = matching.check_is_perfect(claims, ballots.ranking_of, ballots.counted)
    objection = matching.objection_for(election, winners)
    kinds = matching.check_pairs(pairs, ballots.ranking_of, election.supports, objection)
    assumed = max(matching.assumed_pairs(election, kinds, [winner]) for winner in winners)
    claims.expect(
        "guarantee", matching.guarantee_as_json(assumed, ballots.counted, peers=election.peers)
    )
    return pairs
