"""The checker's own count of whole vetoes, written from the rules page and not from rules/."""

from collections import deque
from collections.abc import Iterable, Sequence
from typing import Any

from plurality_veto_cli.verify.claims import Wrong
from plurality_veto_cli.verify.election import Election


class Replay:
    def __init__(self, election: Election, labels: Sequence[str], supports: list[int]) -> None:
        self.election, self.labels = election, labels
        self.votes: list[deque[int]] = [deque() for _ in range(len(labels) + 1)]
        """Each candidate's uncancelled ballots: their number is his score."""
        for number, candidate in enumerate(supports, 1):
            self.votes[candidate].append(number)
        self.votes.pop()  # the ballots set aside, which support -1
        self.first_scores = list(map(len, self.votes))
        self.standing = set(range(len(labels)))
        self.eliminations: list[dict[str, Any]] = []
        self.matching: list[int | None] = [None] * len(supports)
        self.last_cancelled = 0

    def last(self, ranking: int) -> Sequence[int]:
        return self.election.last(ranking, self.standing)

    def vetoable(self, ranking: int, tied: Sequence[int]) -> Sequence[int]:
        return self.election.vetoable(tied)

    def out(self, candidates: Iterable[int], round_: int) -> None:
        for candidate in candidates:
            self.standing.remove(candidate)
            self.eliminations.append({"candidate": self.labels[candidate], "round": round_})

    def run(self, order: Iterable[int], serial: bool = False) -> None:
        """Under `serial`, a candidate at zero goes out only once he is some voter's last choice."""
        held, votes, matching = self.election.profile.ballots, self.votes, self.matching
        named = self.election.named_vetoes(self.labels)
        known: dict[int, Sequence[int]] = {}
        if not serial:
            self.out([c for c, left in enumerate(votes) if not left], 0)
        for turn, ballot in enumerate(order):
            choices = known.get(held[ballot])
            if choices is None:
                tied = self.last(held[ballot])
                while serial and (spent := [c for c in tied if not votes[c]]):
                    self.out(spent, turn + 1)
                    known.clear()
                    tied = self.last(held[ballot])
                choices = known[held[ballot]] = self.vetoable(held[ballot], tied)
            vetoed = choices[turn % len(choices)]
            if named and (chosen := named[turn]) is not None:
                vetoed = check_named(chosen, self.last(held[ballot]), ballot, self.labels)
            matching[ballot] = votes[vetoed].popleft()
            if not votes[vetoed]:
                known.clear()
                self.last_cancelled = vetoed
                self.out([] if serial else [vetoed], turn + 1)


def check_named(chosen: int, tied: Sequence[int], ballot: int, labels: Sequence[str]) -> int:
    if chosen not in tied:
        raise Wrong(
            f"options.vetoes: {labels[chosen]} is not a last choice of ballot {ballot + 1}."
        )
    return chosen
