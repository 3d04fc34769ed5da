"""A speed-up for Algorithm 1: nobody goes out in fewer turns than the lowest score.

Within such a stretch, a complete ballot vetoes the same candidate whenever its turn comes. So
the turns can be taken all at once.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

from plurality_veto_cli.rules.standing import Standing

Turns = Iterable[tuple[int, int]]
"""Each turn (from 0), and the ranking that takes it."""
_SHORTEST, _LONGEST = 200, 5_000


def close_turns(rankings: Iterable[int], standing: Standing) -> Turns:
    """The turns at which somebody may go out. The others are taken here, so they are read ahead."""
    if len(standing.scores) > 256 or not standing.profile.all_complete:  # a veto is kept in a byte
        return enumerate(rankings)
    return chain.from_iterable(_close_stretches(iter(rankings), standing))


def _close_stretches(rankings: Iterator[int], standing: Standing) -> Iterator[Turns]:
    while True:
        safe = min(map(standing.scores.__getitem__, standing.candidates), default=0) - 1
        stretch = list(islice(rankings, min(max(safe, _SHORTEST), _LONGEST)))
        if not stretch:
            return
        if len(stretch) > safe:
            yield enumerate(stretch, len(standing.vetoed))
        else:
            _take_at_once(stretch, standing)


def _take_at_once(rankings: list[int], standing: Standing) -> None:
    remembered, last_choices = standing.remembered, standing.last_choices
    vetoed = [(remembered[ranking] or last_choices(ranking))[0] for ranking in rankings]
    standing.vetoed += vetoed
    vetoes_of = bytearray(vetoed).count
    for candidate in standing.candidates:
        standing.scores[candidate] -= vetoes_of(candidate)
