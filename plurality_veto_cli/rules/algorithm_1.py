"""Algorithm 1's loop, which every rule that goes ballot by ballot shares."""

from collections.abc import Callable, Sequence

from plurality_veto_cli.rules.standing import Standing
from plurality_veto_cli.rules.stretches import Turns

Settle = Callable[[Sequence[int], int], int]
"""From a ballot's last choices and its turn (from 0), to the one that it vetoes."""


def veto_in_turn(
    turns: Turns, standing: Standing, settle: Settle | None, until_left: int = -1
) -> None:
    """Each voter takes a point from her last choice among those standing.

    Without `settle`, tied last choices share such vetoes by round number.
    """
    score, vetoes = standing.scores, standing.vetoed
    remembered, tie_sizes = standing.remembered, standing.tie_sizes
    for turn, ranking in turns:
        last = remembered[ranking] or standing.last_choices(ranking)
        tied = tie_sizes[turn] = len(last)
        vetoed = settle(last, turn) if settle else last[turn % tied]
        vetoes.append(vetoed)
        score[vetoed] -= 1
        if not score[vetoed]:
            standing.spent(vetoed, turn + 1)
            if len(standing.candidates) == until_left:
                return
