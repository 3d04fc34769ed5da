"""The check for fractional, whose matching gives amounts from rows to candidates."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import lcm

from plurality_veto_cli.numerals import Amount, exact
from plurality_veto_cli.verify import matching, weighted
from plurality_veto_cli.verify.claims import Fields, Wrong
from plurality_veto_cli.verify.election import Election
from plurality_veto_cli.verify.replay import check_named


def fractional(election: Election, claims: Fields) -> None:
    profile, start = election.profile, weighted.starting_scores(election, claims)
    order = election.order(profile.counted_rows, len(profile.counted_rows))
    named = election.named_vetoes(election.names)
    scores = {c: score for c, score in enumerate(start) if score}
    out = [(c, 0) for c in election.everyone if c not in scores]
    steps: list[tuple[int, tuple[int, ...], Fraction]] = []
    for turn, row in enumerate(order):
        left = Fraction(profile.weights[row] if profile.weights else 1)
        chosen = named[turn] if named else None
        while left:
            tied = election.last(profile.rows[row], scores)
            vetoed = election.vetoable(tied)
            if chosen is not None:
                vetoed, chosen = [check_named(chosen, tied, row, election.names)], None
            each = min(left / len(vetoed), *(scores[c] for c in vetoed))
            left -= each * len(vetoed)
            steps.append((row, tuple(vetoed), each))
            for candidate in vetoed:
                scores[candidate] -= each
                if not scores[candidate]:
                    del scores[candidate]
                    out.append((candidate, len(steps)))
    winners = steps[-1][1]
    weighted.elects(election, claims, winners, out)

    unit = lcm(*{each.denominator for _, _, each in steps})
    shares: dict[tuple[int, int], int] = defaultdict(int)
    triples = []
    for row, vetoed, each in steps:
        text, units = exact(each), each.numerator * (unit // each.denominator)
        for candidate in vetoed:
            shares[profile.rows[row], candidate] += units
            triples.append([row + 1, election.names[candidate], text])
    claims.expect("matching", triples)
    _check_shares(election, shares, unit, start, winners)
    assumed = max(matching.assumed_pairs(election, shares, [winner]) for winner in winners)
    weighted.claims_bound(election, claims, Fraction(assumed, unit))


def _check_shares(
    election: Election,
    shares: Mapping[tuple[int, int], int],
    unit: int,
    scores: Sequence[Amount],
    winners: Sequence[int],
) -> None:
    """All weight is given, all scores are met, and no weight goes above a winner."""
    given: dict[int, int] = defaultdict(int)
    met = [0] * len(scores)
    fault = matching.prefers(election, winners)
    for (ranking, candidate), units in shares.items():
        given[ranking] += units
        met[candidate] += units
        if problem := fault(ranking, candidate):
            row = election.profile.rows.index(ranking) + 1
            raise Wrong(f"matching, row {row}: it gives weight to a candidate, {problem}.")
    weights = {r: weight * unit for r, weight in weighted.ranking_weights(election).items()}
    if given != weights or met != [score * unit for score in scores]:
        raise Wrong("matching: its amounts do not add up to the weights and the scores.")
