"""From a finished count of whole vetoes to its result."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from plurality_veto_cli.model.profile import Tier
from plurality_veto_cli.model.result import LotteryResult, RoundsResult
from plurality_veto_cli.model.traces import Rounds
from plurality_veto_cli.rules.engine.guarantee import compute_guarantee, mark_assumed_rounds
from plurality_veto_cli.rules.engine.standing import Standing
from plurality_veto_cli.rules.engine.vetoes import sum_matching

R = TypeVar("R", bound=RoundsResult)


def build_result_of_rounds(
    result_type: type[R],
    standing: Standing,
    rounds: Rounds,
    scores: Sequence[int],
    survivors: Tier,
    recorded: Mapping[str, Any],
    **extra_fields: Any,
) -> R:
    """Return the result of a finished count of whole vetoes, with its matching and guarantee.

    Tied winners get the weakest of their guarantees. A lottery's must hold for all survivors at
    once. `scores` are the starting scores, and `recorded` the result's options.
    """
    profile = standing.profile
    claims = [survivors] if result_type is LotteryResult else [(winner,) for winner in survivors]
    assumed_by_claim = (mark_assumed_rounds(profile, rounds, claim) for claim in claims)
    assumed = max(assumed_by_claim, key=lambda marks: marks.count(1))
    return result_type(
        profile=profile,
        options=recorded,
        winners=tuple(profile.candidates[c] for c in survivors),
        first_scores=scores,
        labels=profile.candidates,
        scores=scores,
        survivors=survivors,
        eliminations=standing.eliminations,
        trace=replace(rounds, assumed=assumed),
        pairs=sum_matching(rounds),
        guarantee=compute_guarantee(assumed.count(1), profile.counted, peers=profile.peers),
        **extra_fields,
    )
