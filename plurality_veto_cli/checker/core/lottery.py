"""The check of a lottery over the points that some rounds have left."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from plurality_veto_cli.checker.core import matching
from plurality_veto_cli.checker.core.claims import ClaimedFields, require, shown
from plurality_veto_cli.checker.core.election import Election, digest, seed_of
from plurality_veto_cli.checker.core.rounds import check_rounds
from plurality_veto_cli.checker.core.whole_votes import check_first_choices
from plurality_veto_cli.text.numerals import format_exact


def check_lottery(election: Election, claims: ClaimedFields, order: Sequence[int]) -> None:
    """Check the rounds in this order, the chances that they leave, and any winner drawn.

    Each vote that is not cancelled is a ticket.
    """
    ballots, options, names = election.ballots, election.options, election.names
    contenders = check_first_choices(election, claims)
    pairs = matching.check_is_perfect(claims, ballots.ranking_of, len(order))
    cancelled = set(pairs)
    tickets = [[vote for vote in votes if vote not in cancelled] for votes in contenders.votes]
    possible, left = [c for c in election.everyone if tickets[c]], ballots.counted - len(order)

    objection = matching.objection_for(election, possible)
    kinds = matching.check_pairs(pairs, ballots.ranking_of, election.supports, objection)
    assumed = matching.assumed_pairs(election, kinds, possible)
    sharper = 3 if order else 3 - Fraction(2, ballots.counted)
    claims.expect(
        "guarantee",
        matching.guarantee_as_json(assumed, ballots.counted, peers=election.peers, sharper=sharper),
    )

    check_rounds(contenders, order, pairs)
    matching.check_eliminations(claims, names, contenders.out)
    chances = {names[c]: format_exact(Fraction(len(tickets[c]), left)) for c in election.everyone}
    claims.expect("probabilities", chances)
    drawn = []
    if "draw" in options:
        options.expect("draw", True)
        owners = [names[c] for c in possible for _ in tickets[c]]
        drawn = [owners[int.from_bytes(digest(seed_of(options), "draw"), "big") % left]]
    claims.expect("winners", drawn)
    if "flow" in options:
        claims.expect("flow", _flow(election, pairs, left))


def _flow(election: Election, pairs: list[Any], left: int) -> dict[str, Any]:
    """Return Theorem 3's flow as a result has it, with its cost to each voter.

    Each voter sends 1, receives 1 and absorbs 1, less twice what she sends to herself.
    """
    candidate = election.options.take("flow", str)
    require(candidate in election.names, f"options.flow: {shown(candidate)} is not a candidate.")
    cancelled, waiting = set(pairs), format_exact(3 - Fraction(2, left))
    costs: list[str | None] = [None] * len(pairs)
    for ballot in election.ballots.counted_ballots:
        costs[ballot] = "1" if pairs[ballot] == ballot + 1 else "3"
        if pairs[ballot] is None and ballot + 1 not in cancelled:
            costs[ballot] = waiting
    cost = max(filter(None, set(costs)), key=Fraction)
    return {"cost": cost, "candidate": candidate, "voter_costs": costs}
