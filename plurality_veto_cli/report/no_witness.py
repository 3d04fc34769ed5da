"""Why `winners --witness` can give no order for a candidate."""

from collections.abc import Sequence

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.report.winners import explain_why_blocked


def explain_why_unable_to_win(
    profile: Profile, candidate: int, score: int, proof: tuple[Sequence[int], int, int] | None
) -> str:
    """Return why a candidate wins in no order, or "" if some order elects him.

    `score` is his first choices, and `proof` any `BlockingCoalition` against him.
    """
    name = profile.candidates[candidate]
    if proof:
        rivals, ballots, first_choices = proof
        rival_names = [profile.candidates[rival] for rival in rivals]
        reason = explain_why_blocked(name, rival_names, ballots, first_choices, profile.counted)
        return f"{name} cannot win in any order. {reason}"
    return "" if score else f"{name} cannot win in any order, being nobody's first choice."
