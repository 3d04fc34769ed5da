"""How a count went: by rounds of whole vetoes, by steps of weight, or by stages of time."""

from array import array
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from plurality_veto_cli.model.profile import Tier
from plurality_veto_cli.text.numerals import Amount, format_exact

NOBODY = -1
"""Whom a ballot that is set aside supports."""
OTHERS = -2
"""In `Pairs`, the least common first choices together."""

Pairs = Mapping[tuple[int, int], Amount]
"""The matching summed: by a ballot's own first choice, and the candidate whose vote it cancels."""


class Elimination(NamedTuple):
    """A candidate who went out, and the round, step or stage in which he did; 0 for the start."""

    candidate: int
    round: int


@dataclass(frozen=True, eq=False, repr=False)
class Rounds:
    """Whole vetoes, with an entry for each round in `order`, `vetoed` and `tie_sizes`."""

    order: Sequence[int]
    vetoed: Sequence[int]
    tie_sizes: Sequence[int]
    """Over 1 where the ballot's last choice was a tie."""
    supports: Sequence[int]
    """For each ballot, the candidate whose starting score it is part of."""
    chained: bool = False
    """A chain has one more entry in `order` than it has rounds: the last voter."""
    assumed: Sequence[int] = ()
    """For each round, whether its pair is assumed; empty where none is."""

    @cached_property
    def cancels(self) -> Sequence[int]:
        """The ballot whose vote each round cancels.

        The j-th veto of a candidate cancels the j-th ballot that put him first.
        """
        if self.chained:
            return [*self.order[1:], self.order[0]]
        supporters = [array("I") for _ in range(max(self.supports) + 2)]
        for ballot, candidate in enumerate(self.supports):
            supporters[candidate].append(ballot)
        queues = list(map(iter, supporters))
        return array("I", map(next, map(queues.__getitem__, self.vetoed)))

    def matching(self, labels: Sequence[str]) -> Iterator[Any]:
        """Yield the certificate's matching: for each ballot, the number of the one it cancels."""
        partners = array("I", [0]) * len(self.supports)  # 0 for a ballot that is set aside
        for ballot, partner in zip(self.order, self.cancels, strict=True):
            partners[ballot] = partner + 1
        for number in partners:
            yield number or None


class Step(NamedTuple):
    """One step of a count, in which a row takes `amount` from each of its last choices."""

    row: int
    vetoed: Tier
    amount: Amount


class Steps(NamedTuple):
    """The trace of a count that goes by steps of weight."""

    steps: Sequence[Step]

    def matching(self, labels: Sequence[str]) -> Iterator[Any]:
        """Yield the certificate's matching: each a row's number, a candidate and an amount."""
        for row, vetoed, amount in self.steps:
            text = format_exact(amount)
            for candidate in vetoed:
                yield [row + 1, labels[candidate], text]


class Stage(NamedTuple):
    """A stretch of time in which the same candidates stand. The whole count lasts 1."""

    standing: Tier
    duration: Fraction
    rates: Mapping[int, int]
    """How fast each is worn down, in 1/`unit`."""
    unit: int
    leader: int
    lead: Amount
    """The highest score at its end."""


class Stages(NamedTuple):
    """The trace of a count that goes by stages of time."""

    stages: Sequence[Stage]

    def matching(self, labels: Sequence[str]) -> Iterator[Any]:
        """Yield the certificate's matching: for each stage, who stood and for how long."""
        for stage in self.stages:
            standing = [labels[candidate] for candidate in stage.standing]
            yield {"standing": standing, "duration": format_exact(stage.duration)}
