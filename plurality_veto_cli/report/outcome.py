"""Who takes a seat, in words."""

from collections.abc import Sequence

from plurality_veto_cli.names import full_listing


def in_short(elected: Sequence[str], undecided: Sequence[str]) -> str:
    if not undecided:
        return full_listing(elected) or "nobody is elected"
    tie = f"{full_listing(undecided)} {'are' if undecided[1:] else 'is'} in a tie"
    return f"{full_listing(elected)}; then {tie}" if elected else f"nobody yet, as {tie}"
