"""Whether a matching is the one that the rounds give. No score is kept, and nothing is counted.

The count goes forward from the scores to a matching. This goes back from the matching: it says whom
each ballot vetoed, and so in which round each candidate lost his last vote. That gives who stood in
every round, and each veto can be held against the rule by itself. If all of them pass then, by
induction on the rounds, they are the count's.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from plurality_veto_cli.checker.core.claims import FalseClaim
from plurality_veto_cli.checker.core.election import Election, ListPlace


class Contenders:
    """Those who can be vetoed, with the votes for each, and who of them still stand."""

    def __init__(self, election: Election, labels: Sequence[str], supports: Sequence[int]) -> None:
        self.election, self.labels, self.supports = election, labels, supports
        self.votes: list[list[int]] = [[] for _ in labels]
        """The numbers of the ballots that put each first."""
        for ballot in election.ballots.counted_ballots:
            self.votes[supports[ballot]].append(ballot + 1)
        self.standing = set(range(len(labels)))
        self.out: list[tuple[int, int]] = []
        self.last = cache(self._last)
        """From a ranking to its last choices among those who stand now."""

    def remove(self, candidates: Iterable[int], round_: int) -> None:
        """Record that these candidates go out in this round."""
        for candidate in candidates:
            self.standing.remove(candidate)
            self.out.append((candidate, round_))
            self.last.cache_clear()

    def _last(self, ranking: int) -> Sequence[int]:
        """Return a ranking's last choices among those who stand."""
        return self.election.last(ranking, self.standing)

    def latest(self, ranking: int, tied: Sequence[int], listed: ListPlace) -> int:
        """Return whichever of a ranking's tied last choices comes latest in a tie list."""
        return max(tied, key=listed)


def check_rounds(
    contenders: Contenders, order: Sequence[int], matching: list[Any], *, serial: bool = False
) -> list[int]:
    """Check each of the matching's vetoes against the rule, and return whom each round vetoed."""
    vetoed, runs_out = _vetoes_in_matching(contenders, order, matching)
    held, named = (
        contenders.election.ballots.ranking_of,
        contenders.election.named_vetoes(contenders.labels),
    )
    spent = set(runs_out[0])
    if not serial:
        contenders.remove(runs_out[0], 0)
    for turn, ballot in enumerate(order):
        # Under serial, one with no votes left stays in until he is somebody's last choice.
        while serial and (gone := spent.intersection(contenders.last(held[ballot]))):
            contenders.remove(sorted(gone), turn + 1)
        tied = contenders.last(held[ballot])
        if len(tied) == 1 and not named:
            due = tied[0]
        else:
            due = _due_veto(contenders, tied, ballot, turn, named)
        if vetoed[turn] != due:
            raise FalseClaim(
                f"matching, ballot {ballot + 1}: it cancels a vote for "
                f"{contenders.labels[vetoed[turn]]}, but in round {turn + 1} it must veto "
                f"{contenders.labels[due]}."
            )
        if turn + 1 in runs_out:
            spent.add(due)
            if not serial:
                contenders.remove([due], turn + 1)
    return vetoed


def _vetoes_in_matching(
    contenders: Contenders, order: Sequence[int], matching: list[Any]
) -> tuple[list[int], dict[int, list[int]]]:
    """Return whom the matching says each round vetoed; and by round, who lost his last vote."""
    vetoed = []
    lost = [0] * len(contenders.votes)
    runs_out = {0: [c for c, votes in enumerate(contenders.votes) if not votes]}
    for ballot in order:
        partner = matching[ballot]
        if partner is None:
            raise FalseClaim(
                f"matching, ballot {ballot + 1}: it has a turn, so it needs a partner."
            )
        vetoed.append(candidate := contenders.supports[partner - 1])
        votes = contenders.votes[candidate]
        if partner != votes[lost[candidate]]:
            raise FalseClaim(
                f"matching, ballot {ballot + 1}: the result has {partner}, but the earliest vote "
                f"left for {contenders.labels[candidate]} is ballot {votes[lost[candidate]]}."
            )
        lost[candidate] += 1
        if partner == votes[-1]:
            runs_out[len(vetoed)] = [candidate]
    return vetoed, runs_out


def _due_veto(
    contenders: Contenders, tied: Sequence[int], ballot: int, turn: int, named: dict[int, int]
) -> int:
    """Return which of a ballot's last choices it must veto, by the order file or the tie rule."""
    if turn in named:
        return check_named_veto(tied, named[turn], ballot, contenders.labels)
    if listed := contenders.election.list_of(ballot):
        return contenders.latest(contenders.election.ballots.ranking_of[ballot], tied, listed)
    return tied[turn % len(tied)]


def check_named_veto(tied: Sequence[int], named: int, ballot: int, labels: Sequence[str]) -> int:
    """Check that the veto which a listed order names is among the last choices, and return it."""
    if named not in tied:
        raise FalseClaim(
            f"options.vetoes: {labels[named]} is not a last choice of ballot {ballot + 1}."
        )
    return named
