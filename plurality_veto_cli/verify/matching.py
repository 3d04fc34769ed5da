"""The proof itself: the matching is perfect, every pair holds, and the bound follows.

Nothing here depends on how the matching was found.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from fractions import Fraction
from itertools import compress
from typing import Any, TypeVar

from plurality_veto_cli.numerals import Amount, exact, for_json
from plurality_veto_cli.verify.claims import Wrong
from plurality_veto_cli.verify.election import Election

Kind = TypeVar("Kind", bound=Hashable)


def check_perfect(matching: list[Any], held: Sequence[int], pairs: int) -> None:
    """`pairs` counted ballots have a partner each, no two the same, and all of them counted."""
    if len(matching) != len(held):
        raise Wrong(f"matching: it has {len(matching):,} entries for {len(held):,} ballots.")
    free = bytearray([0, *map(bool, held)])
    everyone = pairs == free.count(1)
    for ballot, partner in enumerate(matching):
        if type(partner) is int and 0 < partner < len(free) and free[partner] and held[ballot]:
            free[partner] = 0
        elif not held[ballot] and partner is not None:
            raise Wrong(f"matching, ballot {ballot + 1}: it is set aside, so it cancels nothing.")
        elif partner is not None or (held[ballot] and everyone):
            raise Wrong(
                f"matching, ballot {ballot + 1}: {partner!r} is not a counted ballot, or an "
                "earlier ballot has already cancelled it."
            )
    if (found := len(matching) - matching.count(None)) != pairs:
        raise Wrong(f"matching: it has {found:,} pairs, and there should be {pairs:,}.")


def check_pairs(
    matching: list[Any],
    held: Sequence[int],
    kinds: Sequence[Kind],
    fault: Callable[[int, Kind], str | None],
) -> Counter[tuple[int, Kind]]:
    """Judge each combination of a ballot's ranking and its partner's kind once, and count them."""
    of_partner = [kinds[0], *kinds].__getitem__
    pairs = Counter(
        zip(compress(held, matching), map(of_partner, filter(None, matching)), strict=True)
    )
    for pair in pairs:
        if problem := fault(*pair):
            ballot = next(
                b for b, p in enumerate(matching) if p and (held[b], of_partner(p)) == pair
            )
            raise Wrong(
                f"matching, ballot {ballot + 1}: paired with {matching[ballot]}, {problem}."
            )
    return pairs


def prefers(election: Election, winners: Sequence[int]) -> Callable[[int, int], str | None]:
    """A pair is invalid if the ballot ranks the cancelled candidate above a winner."""

    def fault(ranking: int, cancelled: int) -> str | None:
        below, names = set(winners), election.names
        for tier in election.profile.rankings[ranking]:
            below.difference_update(tier)
            if not below:
                break
            if cancelled in tier:
                return f"but it ranks {names[cancelled]} above {names[min(below)]}"
        return None

    return fault


def assumed_pairs(
    election: Election, pairs: Mapping[tuple[int, int], Amount], winners: Sequence[int]
) -> Amount:
    """The weight of pairs in which the cancelled candidate and another winner are unranked."""
    unranked = len(election.names)
    total: Amount = 0
    for (ranking, cancelled), weight in pairs.items():
        if len(election.profile.rankings[ranking]) == unranked:  # it ranks everyone
            continue
        places = election.places(ranking)
        if places[cancelled] == unranked and any(
            places[winner] == unranked and winner != cancelled for winner in winners
        ):
            total += weight
    return total


def guarantee(assumed: Amount, n: Amount, peers: bool, sharper: Amount = 3) -> dict[str, Any]:
    bound: Amount | None = min(sharper, 2 if peers else 3)
    if assumed:
        bound = 3 + Fraction(4 * assumed, n - assumed) if assumed < n else None
    return {
        "assumed_pairs": for_json(assumed),
        "distortion_at_most": None if bound is None else exact(bound),
    }
