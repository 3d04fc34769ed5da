"""What a matching proves. The proofs are in docs/certificate.md."""

from collections.abc import Collection
from fractions import Fraction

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


def leaving_out(profile: Profile, candidates: Collection[int]) -> list[int]:
    """For each ranking, those of the candidates whom it leaves unranked, as bits."""
    return list(map(sum(1 << c for c in candidates).__and__, profile.left_out))


def assumed_rounds(profile: Profile, rounds: Rounds, survivors: Collection[int]) -> bytes:
    """Which rounds veto one unranked candidate while another, a survivor, is unranked too.

    Survivors stand throughout, so a ballot that leaves one unranked can only veto the unranked.
    """
    missing = leaving_out(profile, survivors) if any(profile.left_out) else []
    if not any(missing):
        return b""
    held, vetoed = in_turn(profile.ballots, rounds.order), rounds.vetoed
    if len(survivors) == 1 and len(profile.candidates) <= 256:
        # The same test for all the rounds at once, with a byte for each.
        leaves_him = list(map(bool, missing))
        unranked = bytearray([leaves_him[r] for r in held])[: len(vetoed)]
        on_another = bytearray(vetoed).translate(bytes(c not in survivors for c in range(256)))
        both = int.from_bytes(unranked, "big") & int.from_bytes(on_another, "big")
        return both.to_bytes(len(vetoed), "big")
    others = [~(1 << c) for c in range(len(profile.candidates))]
    return bytes([1 if missing[r] & others[v] else 0 for r, v in zip(held, vetoed, strict=False)])
