"""Who takes a seat, in words."""

from collections.abc import Sequence

from plurality_veto_cli.text.names import full_listing


def describe_outcome(
    winners: Sequence[str], elected: Sequence[str], undecided: Sequence[str], drawn: Sequence[str]
) -> str:
    """Say in a phrase who is elected, whether lots decided it, and who is left in a tie."""
    if drawn:
        return f"{full_listing(elected) or 'nobody'}, after a tie that was settled by lot"
    if undecided:
        tied = undecided if len(undecided) > 1 else [*undecided, "none of the above"]
        tie = f"a tie between {full_listing(tied)}"
        return f"{full_listing(elected)}; then {tie}" if elected else tie
    if not winners:
        return "nobody yet: the lottery is still to be drawn"
    return full_listing(elected) or f"nobody, as {full_listing(winners)} wins"
