"""`--dead-heat lot`: finish a tie between winners by a draw that anyone can repeat."""

from collections.abc import Sequence
from hashlib import sha256

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.text.names import full_listing


def draw_lots(tied: Sequence[str], seed: str | None) -> list[str]:
    """Return the tied winners by ascending SHA-256 of "SEED,tie,NAME".

    No seed is made up for this, since whoever counts could then try again until a friend wins.
    """
    if seed is None:
        raise InputError(
            f"{full_listing(tied)} are tied, and --dead-heat lot needs a seed to part them. Draw "
            "one in public, such as by rolling ten dice, and add --seed TEXT."
        )
    start = f"{seed},tie,".encode(errors="surrogateescape")

    def lot(name: str) -> bytes:
        return sha256(start + name.encode(errors="backslashreplace")).digest()

    return sorted(tied, key=lot)
