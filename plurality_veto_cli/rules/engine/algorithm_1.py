"""Algorithm 1's loop, which every rule that goes ballot by ballot shares."""

from collections.abc import Iterable

from plurality_veto_cli.rules.engine.standing import Standing
from plurality_veto_cli.rules.engine.ties import VetoTieBreaker


def veto_in_turn(
    rankings: Iterable[int],
    standing: Standing,
    settle: VetoTieBreaker,
    *,
    settle_every_turn: bool = False,
    until_one: bool = False,
) -> None:
    """Let each voter in turn take a point from her last choice among those standing.

    `settle` picks among tied last choices. With `settle_every_turn` it is also shown a single last
    choice, so that it can object. `until_one` stops when one candidate is left.
    """
    score, vetoes = standing.scores, standing.vetoed
    cached_last_choices, tie_sizes = standing.cached_last_choices, standing.tie_sizes
    for turn, ranking in enumerate(rankings):
        last = cached_last_choices[ranking]
        if last is None:
            last = cached_last_choices[ranking] = standing.find_last_choices(ranking)
            standing.cached_rankings.append(ranking)
        tied = len(last)
        if tied > 1 or settle_every_turn:
            tie_sizes[turn] = tied
            vetoed = settle(last, turn)
        else:
            vetoed = last[0]
        vetoes.append(vetoed)
        score[vetoed] -= 1
        if score[vetoed] == 0:
            standing.on_zero_score(vetoed, turn + 1)
            if until_one and len(standing.candidates) == 1:
                return
