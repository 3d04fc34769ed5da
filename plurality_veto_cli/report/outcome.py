"""Who takes a seat, in words."""

from collections.abc import Sequence

from plurality_veto_cli.names import listing


def everyone(people: Sequence[str]) -> str:
    return listing(people, len(people) + 1)


def in_short(elected: Sequence[str], undecided: Sequence[str]) -> str:
    if not undecided:
        return everyone(elected) or "nobody is elected"
    tie = f"{everyone(undecided)} {'are' if undecided[1:] else 'is'} in a tie"
    return f"{everyone(elected)}; then {tie}" if elected else f"nobody yet, as {tie}"
