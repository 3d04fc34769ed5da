"""The one record of a count. Every report, and the certificate, is made from it."""

from __future__ import annotations

import json
from array import array
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from plurality_veto_cli import names
from plurality_veto_cli.numerals import Amount, exact, for_json
from plurality_veto_cli.profile import Profile, Tier

FORMAT = 1
NOBODY = -1
"""Whom a ballot that is set aside supports."""
OTHERS = -2
"""In `Pairs`, the least common first choices together."""

Pairs = Mapping[tuple[int, int], Amount]
"""The matching summed: by a ballot's own first choice, and the candidate whose vote it cancels."""


class Elimination(NamedTuple):
    candidate: int
    round: int


@dataclass(frozen=True)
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
        """The j-th veto of a candidate cancels the j-th ballot that put him first."""
        if self.chained:
            return [*self.order[1:], self.order[0]]
        supporters = [array("I") for _ in range(max(self.supports) + 2)]
        for ballot, candidate in enumerate(self.supports):
            supporters[candidate].append(ballot)
        queues = list(map(iter, supporters))
        return array("I", map(next, map(queues.__getitem__, self.vetoed)))

    def matching(self, labels: Sequence[str]) -> list[Any]:
        matching: list[int | None] = [None] * len(self.supports)
        for ballot, partner in zip(self.order, self.cancels, strict=True):
            matching[ballot] = partner + 1
        return matching


class Step(NamedTuple):
    """A row takes `amount` from each of its last choices."""

    row: int
    vetoed: Tier
    amount: Amount


@dataclass(frozen=True)
class Steps:
    steps: Sequence[Step]

    def matching(self, labels: Sequence[str]) -> list[Any]:
        triples = []
        for row, vetoed, amount in self.steps:
            text = exact(amount)
            triples += [[row + 1, labels[candidate], text] for candidate in vetoed]
        return triples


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


@dataclass(frozen=True)
class Stages:
    stages: Sequence[Stage]

    def matching(self, labels: Sequence[str]) -> list[Any]:
        return [
            {"standing": [labels[c] for c in stage.standing], "duration": exact(stage.duration)}
            for stage in self.stages
        ]


class Guarantee(NamedTuple):
    assumed_pairs: Amount
    distortion_at_most: Amount | None
    """None where every pair is assumed, so that nothing is proved."""


class Flow(NamedTuple):
    """Theorem 3's flow towards one candidate, found valid."""

    candidate: str
    costs: Sequence[Amount | None]
    """By ballot."""
    cost: Amount
    assumed_edges: int


class OrderCheck(NamedTuple):
    """Whom the order-free rule elects; or nobody, and what there was too much of to ask."""

    winners: tuple[str, ...]
    excess: str = ""


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A finished count, as `tabulate` returns it."""

    profile: Profile
    options: Mapping[str, Any]
    winners: tuple[str, ...]
    first_scores: Sequence[Amount]
    """Each candidate's first choices, with ties for first settled."""
    labels: Sequence[str]
    """Those who can be vetoed: the candidates or, for a committee, sets of them."""
    scores: Sequence[Amount]
    """Where each of `labels` starts."""
    survivors: Tier
    """The `labels` for which the matching holds: the winners, or all who may be drawn."""
    eliminations: Sequence[Elimination]
    trace: Rounds | Steps | Stages
    pairs: Pairs
    guarantee: Guarantee | None
    rule: str = "plurality-veto"
    probabilities: Mapping[str, Fraction] | None = None
    flow: Flow | None = None
    majority: str | None = None
    """The outright first choice of a majority, under a rule where no order can then matter."""
    order_check: OrderCheck | None = None
    bits: Mapping[str, int] = field(default_factory=dict)
    """In a live vote, how much each voter was asked."""

    def __repr__(self) -> str:
        return f"<Result of {self.rule}: {names.listing(self.winners) or 'a lottery'}>"

    @property
    def tie(self) -> bool:
        """Whether `winners` are tied, as against one winner or a committee."""
        return len(self.survivors) > 1 and self.probabilities is None

    @property
    def matching(self) -> list[Any]:
        """As in the certificate."""
        return self.trace.matching(self.labels)

    def to_dict(self) -> dict[str, Any]:
        """The certificate."""
        return dict(self._entries())

    def to_json(self) -> str:
        """The certificate as text: always the same bytes for the same input and options."""
        lines = []
        for name, value in self._entries():
            text = json.dumps(value, ensure_ascii=False)
            if name == "eliminations":
                text = "[" + ",".join(f"\n    {json.dumps(e, ensure_ascii=False)}" for e in value)
                text += "\n  ]" if value else "]"
            lines.append(f'  "{name}": ' + "\n".join(map(names.visible, text.split("\n"))))
        return "{\n" + ",\n".join(lines) + "\n}\n"

    def _entries(self) -> Iterator[tuple[str, Any]]:
        profile, reading = self.profile, self.profile.reading
        yield "format", FORMAT
        yield "rule", self.rule
        yield "inputs", [{"name": file.name, "sha256": file.sha256} for file in reading.inputs]
        yield "options", {**self.options, **reading.options}
        if reading.inputs[0].plan is not None:
            yield "reading", [dict(file.plan or {}) for file in reading.inputs]
        ballots = {"read": profile.read, "counted": profile.counted}
        yield "ballots", {**ballots, "set_aside": dict(reading.set_aside)}
        if reading.marks_discarded:
            yield "marks_discarded", reading.marks_discarded
        firsts = map(for_json, self.first_scores)
        yield "first_choices", dict(zip(profile.candidates, firsts, strict=True))
        yield (
            "eliminations",
            [{"candidate": self.labels[c], "round": r} for c, r in self.eliminations],
        )
        yield "winners", list(self.winners)
        if self.tie:
            yield "tie", True
        if self.probabilities is not None:
            yield "probabilities", {name: exact(p) for name, p in self.probabilities.items()}
        yield "matching", self.matching
        yield "guarantee", self._guarantee()
        if self.flow:
            texts = {cost: None if cost is None else exact(cost) for cost in set(self.flow.costs)}
            flow = {"cost": exact(self.flow.cost), "candidate": self.flow.candidate}
            yield "flow", {**flow, "voter_costs": [texts[cost] for cost in self.flow.costs]}
        if self.bits:
            yield "bits", dict(self.bits)

    def _guarantee(self) -> dict[str, Any] | None:
        if self.guarantee is None:
            return None
        assumed, bound = self.guarantee
        at_most = None if bound is None else exact(bound)
        return {"assumed_pairs": for_json(assumed), "distortion_at_most": at_most}
