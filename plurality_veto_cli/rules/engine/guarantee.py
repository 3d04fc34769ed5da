"""What a matching proves. The proofs are in docs/reference/proofs.md."""

from collections.abc import Collection
from fractions import Fraction

from plurality_veto_cli.model.profile import Profile, as_bits
from plurality_veto_cli.model.result import Guarantee
from plurality_veto_cli.model.traces import Rounds
from plurality_veto_cli.rules.engine.order import arrange_by_turn
from plurality_veto_cli.text.numerals import Amount, simplify


def compute_guarantee(assumed: Amount, total: Amount, *, peers: bool) -> Guarantee:
    """Return the bound on distortion when `assumed` of the `total` pairs are assumed.

    It is 3 + 4a / (n − a); or 2 among peers whose pairs are all stated.
    """
    if assumed == total:
        return Guarantee(assumed, None)
    if peers and not assumed:
        return Guarantee(0, 2)
    return Guarantee(simplify(assumed), simplify(3 + Fraction(4 * assumed, total - assumed)))


def find_unranked_among(profile: Profile, candidates: Collection[int]) -> list[int]:
    """Return, for each ranking, those of the candidates whom it leaves unranked, as bits."""
    wanted = as_bits(candidates)
    return [left_out & wanted for left_out in profile.left_out]


def mark_assumed_rounds(profile: Profile, rounds: Rounds, survivors: Collection[int]) -> bytes:
    """Return a byte for each round, which is 1 if its pair is assumed; or b"" if none can be.

    A pair is assumed where a ballot vetoes one unranked candidate while another, a survivor, is
    unranked too. Survivors stand throughout, so a ballot that leaves one unranked can only veto the
    unranked.
    """
    unranked_survivors = find_unranked_among(profile, survivors)
    if not any(unranked_survivors):
        return b""
    all_but = [~(1 << candidate) for candidate in range(len(profile.candidates))]
    turns = zip(arrange_by_turn(profile.ballots, rounds.order), rounds.vetoed, strict=False)
    return bytes([unranked_survivors[ranking] & all_but[vetoed] != 0 for ranking, vetoed in turns])
