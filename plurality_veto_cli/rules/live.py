"""Plurality Veto by its two questions, put to voters who have written no ballots."""

from collections.abc import Sequence
from typing import Any

from plurality_veto_cli.catalogue import LIVE_RULE
from plurality_veto_cli.model.profile import Profile, ReadingRecord
from plurality_veto_cli.model.result import Guarantee, LiveResult
from plurality_veto_cli.model.traces import Elimination, Rounds
from plurality_veto_cli.rules.engine.order import sort_by_seed
from plurality_veto_cli.rules.engine.vetoes import sum_matching
from plurality_veto_cli.text import names


def _bits_to_choose(choices: int) -> int:
    """Return how many bits it takes to name one of so many choices."""
    return (choices - 1).bit_length()


class LiveVote:
    """A vote held aloud: every voter names her first choice, and then each in turn vetoes."""

    def __init__(
        self, candidates: Sequence[str], voters: Sequence[str], order: str, seed: str | None
    ) -> None:
        self.candidates = tuple(sorted(candidates, key=names.comparison_key))
        self.voters = list(voters)
        self._recorded: dict[str, Any] = {"live": True, "order": order}
        self._planned_order: Sequence[int] = range(len(voters))
        if order == "reverse":
            self._planned_order = self._planned_order[::-1]
        if seed is not None:
            self._recorded["seed"] = seed
            self._planned_order = sort_by_seed(self._planned_order, seed)
        self._does_chair_choose = order == "chair"
        self._first_choices: list[int] = []
        self._order: list[int] = []
        self._vetoed: list[int] = []
        self.scores = dict.fromkeys(self.candidates, 0)

    @property
    def question(self) -> str | None:
        """Which question is being put: "first", "veto", or None when all are answered."""
        if len(self._first_choices) < len(self.voters):
            return "first"
        return "veto" if len(self._order) < len(self.voters) else None

    @property
    def position(self) -> int:
        """How far the current question has got, from 1."""
        return 1 + len(self._first_choices if self.question == "first" else self._order)

    @property
    def next_voters(self) -> list[str]:
        """Who may answer now: one voter, unless the chair chooses."""
        if self.question == "first":
            return [self.voters[len(self._first_choices)]]
        if self._does_chair_choose:
            done = set(self._order)
            return [voter for index, voter in enumerate(self.voters) if index not in done]
        waiting = self._planned_order[len(self._order) :]
        return [self.voters[waiting[0]]] if waiting else []

    @property
    def choices(self) -> list[str]:
        """The candidates who may be named now: anyone as a first choice, or one who stands."""
        return [c for c in self.candidates if self.question == "first" or self.scores[c]]

    def answer(self, voter: str, candidate: str) -> None:
        """Record a voter's answer to the current question: her first choice, or her veto."""
        if self.question == "first":
            self.scores[candidate] += 1
            self._first_choices.append(self.candidates.index(candidate))
        else:
            self.scores[candidate] -= 1
            self._vetoed.append(self.candidates.index(candidate))
            self._order.append(self.voters.index(voter))

    def undo(self) -> None:
        """Take back the latest answer."""
        if self._order:
            self._order.pop()
            self.scores[self.candidates[self._vetoed.pop()]] += 1
        else:
            self.scores[self.candidates[self._first_choices.pop()]] -= 1

    def result(self, reading: ReadingRecord) -> LiveResult:
        """Return the result of the finished vote.

        Each voter named her last choice while the winner stood, so no pair is assumed.
        """
        size = len(self.candidates)
        scores = [self._first_choices.count(candidate) for candidate in range(size)]
        last_veto = {candidate: round_ for round_, candidate in enumerate(self._vetoed, 1)}
        eliminations = sorted(
            (Elimination(c, last_veto.get(c, 0)) for c in range(size)), key=lambda e: e.round
        )
        bits_by_voter = {}
        for round_, voter in enumerate(self._order, 1):
            still_standing = sum(gone.round >= round_ for gone in eliminations)
            bits_by_voter[voter] = _bits_to_choose(size) + _bits_to_choose(still_standing)
        # All that is known of a voter's ranking is her first choice.
        rankings = [(), *(((c,),) for c in range(size))]
        rows = [first + 1 for first in self._first_choices]
        rounds = Rounds(self._order, self._vetoed, [0] * len(rows), self._first_choices)
        return LiveResult(
            profile=Profile(self.candidates, rankings, rows, None, self.voters, reading),
            rule=LIVE_RULE,
            options=self._recorded,
            winners=(self.candidates[self._vetoed[-1]],),
            first_scores=scores,
            labels=self.candidates,
            scores=scores,
            survivors=(self._vetoed[-1],),
            eliminations=eliminations,
            trace=rounds,
            pairs=sum_matching(rounds),
            guarantee=Guarantee(assumed_pairs=0, distortion_at_most=3),
            bits={name: bits_by_voter[voter] for voter, name in enumerate(self.voters)},
        )
