"""Algorithm 1's loop, which every rule that goes ballot by ballot shares."""

from collections.abc import Callable, Iterable, Sequence

from plurality_veto_cli.rules.engine.standing import Standing

Settle = Callable[[Sequence[int], int], int]
"""From a ballot's last choices and its turn (from 0), to the one that it vetoes."""


def veto_in_turn(
    rankings: Iterable[int], standing: Standing, settle: Settle | None, until_one: bool = False
) -> None:
    """Each voter takes a point from her last choice among those standing.

    Without `settle`, tied last choices share such vetoes by round number. `until_one` stops when
    one candidate is left.
    """
    score, vetoes = standing.scores, standing.vetoed
    remembered, tie_sizes = standing.remembered, standing.tie_sizes
    for turn, ranking in enumerate(rankings):
        last = remembered[ranking]
        if last is None:
            last = remembered[ranking] = standing.least_liked(ranking)
            standing.to_forget.append(ranking)
        if settle is None and len(last) == 1:
            vetoed = last[0]
        else:
            tied = tie_sizes[turn] = len(last)
            vetoed = settle(last, turn) if settle else last[turn % tied]
        vetoes.append(vetoed)
        score[vetoed] -= 1
        if score[vetoed] == 0:
            standing.spent(vetoed, turn + 1)
            if until_one and len(standing.candidates) == 1:
                return
