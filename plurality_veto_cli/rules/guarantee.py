"""What a matching proves. The proofs are in docs/certificate.md."""

from collections.abc import Collection
from fractions import Fraction
from itertools import islice
from operator import ne

from plurality_veto_cli.numerals import Amount, simplest
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.result import Guarantee
from plurality_veto_cli.rules.order import in_turn
from plurality_veto_cli.traces import Rounds


def guarantee(assumed: Amount, total: Amount, peers: bool) -> Guarantee:
    """Distortion ≤ 3 + 4a / (n − a); and 2 among peers whose pairs are all stated."""
    if assumed == total:
        return Guarantee(assumed, None)
    if peers and not assumed:
        return Guarantee(0, 2)
    return Guarantee(simplest(assumed), simplest(3 + Fraction(4 * assumed, total - assumed)))


def leaving_out(profile: Profile, candidates: Collection[int]) -> dict[int, set[int]]:
    """For each ranking that leaves some of these unranked, which ones."""
    wanted, size = set(candidates), len(profile.candidates)
    if min(map(len, islice(profile.rankings, 1, None))) == size:
        return {}
    return {
        index: missing
        for index, ranking in enumerate(profile.rankings)
        if 0 < len(ranking) < size and (missing := wanted.difference(*ranking))
    }


def assumed_rounds(profile: Profile, rounds: Rounds, survivors: Collection[int]) -> bytes:
    """Which rounds veto one unranked candidate while another, a survivor, is unranked too.

    Survivors stand throughout, so a ballot that leaves one unranked can only veto the unranked.
    """
    missing = leaving_out(profile, survivors)
    if not missing:
        return b""
    # For each such ranking, the one candidate whom it can veto without assuming anything.
    safe = {index: min(out) if len(out) == 1 else -1 for index, out in missing.items()}
    held = in_turn(profile.ballots, rounds.order)
    return bytes(map(ne, map(safe.get, held, rounds.vetoed), rounds.vetoed))
