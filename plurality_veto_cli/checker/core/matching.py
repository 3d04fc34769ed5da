"""The proof itself: the matching is perfect, every pair holds, and the bound follows.

Nothing here depends on how the matching was found.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import compress
from typing import Any

from plurality_veto_cli.checker.core.claims import ClaimedFields, FalseClaim, require, shown
from plurality_veto_cli.checker.core.election import Election
from plurality_veto_cli.text.numerals import Amount, amount_for_json, format_exact

Objection = Callable[[int, int], str | None]
"""Why a ranking may not cancel a vote for a candidate, if it may not."""


def check_is_perfect(claims: ClaimedFields, held: Sequence[int], pairs: int) -> list[Any]:
    """Check that the matching has `pairs` pairs of counted ballots, and return it.

    No ballot may be cancelled twice. `held` has each ballot's ranking.
    """
    matching = claims.take("matching", list)
    size = len(held)
    require(len(matching) == size, f"matching: it has {len(matching):,} entries, not {size:,}.")
    cancelled = bytearray(size + 1)
    for ballot, partner in enumerate(matching):
        if partner is None:
            continue
        if not held[ballot]:
            raise FalseClaim(
                f"matching, ballot {ballot + 1}: it is set aside, so it cancels nothing."
            )
        if type(partner) is not int or not 0 < partner <= size or not held[partner - 1]:
            raise FalseClaim(
                f"matching, ballot {ballot + 1}: {shown(partner)} is no counted ballot."
            )
        if cancelled[partner]:
            raise FalseClaim(f"matching, ballot {ballot + 1}: ballot {partner} is cancelled twice.")
        cancelled[partner] = True
    found = cancelled.count(True)
    require(found == pairs, f"matching: it has {found:,} pairs, and there should be {pairs:,}.")
    return matching


def claimed_winners(election: Election, claims: ClaimedFields) -> list[int]:
    """Return the candidates whom the result names as winners. There must be at least one."""
    names = claims.take("winners", list)
    found = [c for c in election.everyone if election.names[c] in names]
    require(found, f"winners: the result has {shown(names)}, which names no candidate.")
    return found


def check_pairs(
    matching: list[Any], held: Sequence[int], supports: Sequence[int], objection: Objection
) -> Counter[tuple[int, int]]:
    """Check that there is no objection to any pair, and return how many are of each kind.

    A kind of pair is a ranking, with the candidate whose vote it cancels.
    """
    vote_of = [-1, *supports].__getitem__
    kinds = Counter(
        zip(compress(held, matching), map(vote_of, filter(None, matching)), strict=True)
    )
    for kind in kinds:
        if problem := objection(*kind):
            ballot = next(b for b, p in enumerate(matching) if p and (held[b], vote_of(p)) == kind)
            raise FalseClaim(
                "winners: the result has a winner that its matching does not prove. See matching, "
                f"ballot {ballot + 1}: paired with {matching[ballot]}, but it {problem}."
            )
    return kinds


def objection_for(election: Election, winners: Sequence[int]) -> Objection:
    """Return the test of a pair: a ballot may not cancel a vote for one it ranks above a winner."""

    def objection(ranking: int, cancelled: int) -> str | None:
        places = election.places(ranking)
        lowest = max(winners, key=places.__getitem__)
        if places[cancelled] < places[lowest]:
            return f"ranks {election.names[cancelled]} above {election.names[lowest]}"
        return None

    return objection


def assumed_pairs(
    election: Election, pairs: Mapping[tuple[int, int], Amount], winners: Sequence[int]
) -> Amount:
    """Return the weight of the pairs that rank neither the cancelled candidate nor some winner."""
    total: Amount = 0
    for (ranking, cancelled), weight in pairs.items():
        places = election.places(ranking)
        others = [places[winner] for winner in winners if winner != cancelled]
        if places[cancelled] == election.unranked and election.unranked in others:
            total += weight
    return total


def guarantee_as_json(
    assumed: Amount, n: Amount, *, peers: bool, sharper: Amount = 3
) -> dict[str, Any]:
    """Return the bound on distortion that follows when `assumed` of n pairs are assumed.

    With none assumed it is 3, or 2 among peers, or any `sharper` bound that the rule has.
    """
    bound: Amount | None = min(sharper, 2 if peers else 3)
    if assumed:
        bound = 3 + Fraction(4 * assumed, n - assumed) if assumed < n else None
    return {
        "assumed_pairs": amount_for_json(assumed),
        "distortion_at_most": None if bound is None else format_exact(bound),
    }


def check_winners(election: Election, claims: ClaimedFields, winners: Sequence[int]) -> None:
    """Check that the result names just these winners, and calls it a tie if there are several."""
    claims.expect("winners", [election.names[winner] for winner in winners])
    if len(winners) > 1:
        claims.expect("tie", True)


def check_eliminations(
    claims: ClaimedFields, labels: Sequence[str], out: Sequence[tuple[int, int]]
) -> None:
    """Check that the result lists just these eliminations, each a label with its round."""
    claims.expect("eliminations", [{"candidate": labels[c], "round": round_} for c, round_ in out])
