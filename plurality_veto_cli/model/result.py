"""The one record of a count. Every report, and the certificate, is made from it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from plurality_veto_cli.catalogue import RULES, RuleTraits
from plurality_veto_cli.model.profile import NAMES_IN_A_SUMMARY, Profile, Tier
from plurality_veto_cli.model.traces import Elimination, Pairs, Rounds, Stages, Steps
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import Amount, amount_for_json, format_exact, plural

FORMAT = 1


class Guarantee(NamedTuple):
    """The bound on distortion that a matching proves, and how many of its pairs are assumed."""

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


class BreakdownLine(NamedTuple):
    """One line of a breakdown."""

    read: int
    counted: int
    first_choices: Sequence[Amount]


class OrderCheck(NamedTuple):
    """Whether the voter order or the tie rule decided a count."""

    winners: tuple[str, ...]
    """Of `simultaneous`, which needs no order; empty if it was not asked."""
    excess: str = ""
    """What there was too much of to ask it."""
    other: str | None = None
    """Somebody else who was found to win in another order."""
    always: bool = False
    """Whether every order was tried, and elects the same winners."""
    cause: str = ""
    """Why the two rules differ: "order", "ties" or "rule"; or "" where that is not known."""
    evenly: tuple[str, ...] = ()
    """Where a list settled the ties: the winners of `simultaneous` with them split evenly."""
    tried: int = 0
    sitting: Mapping[str, int] = {}
    """For a committee: under how many of the random orders `tried` each candidate sits."""
    fewer: tuple[str, ...] = ()
    """Some of the tied winners, who were found to win without the rest in another order."""


class HeadToHead(NamedTuple):
    """Two of a result's `labels`, each with the weight that prefers him to the other."""

    one: int
    other: int
    for_one: Amount
    for_other: Amount


class Explanation(NamedTuple):
    """What is worked out beside a count, to say why it ended as it did."""

    winner: int
    """The one to speak of, where there are several, or where none is drawn."""
    rival: int | None
    """The runner-up."""
    duel: HeadToHead | None = None
    """Between those two; None where that would cost more than the count."""
    beats_all: HeadToHead | None = None
    """One who beats everyone head to head and did not win, against the winner."""


class GroupLeftShort(NamedTuple):
    """Voters who rank some candidates above all others, and got too few of them elected."""

    favourites: tuple[str, ...]
    weight: Amount
    seats: int
    """All that are filled."""
    due: int
    """The seats that any proportional rule gives them."""
    won: int
    may_win: int
    """Further seats, if an unfinished tie goes their way."""


class Seating(NamedTuple):
    """What `--places`, `--none-of-the-above` and `--dead-heat` add to the first count."""

    seats: int
    none_of_the_above: str | None
    later: tuple[Result, ...]
    elected: tuple[str, ...]
    undecided: tuple[str, ...]
    drawn: tuple[str, ...]
    """The tied winners of the last count in the order of their lots, if any were drawn."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """A finished count, as `tabulate` returns it. Its subclasses add what some rules have."""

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
    rule: str = ""
    """Its name in the catalogue. `run_rule` fills it in."""
    majority: str | None = None
    """The outright first choice of a majority, under a rule where no order can then matter."""
    breakdown: Mapping[str, BreakdownLine] | None = None
    seating: Seating | None = None
    order_check: OrderCheck | None = None
    explanation: Explanation | None = None
    groups_left_short: Sequence[GroupLeftShort] = ()

    def __repr__(self) -> str:
        """Sum up the count in a line: its rule, who is elected, and any tie or doubt."""
        listed = partial(names.listing, most=NAMES_IN_A_SUMMARY)
        parts = [f"elects {listed(self.elected) or 'nobody'}"]
        if self.undecided:
            tie = f"ties {listed(self.counts[-1].winners)}"
            parts = [*parts, f"then {tie}"] if self.elected else [tie]
        elif not self.winners:
            parts = ["draws no winner without a seed"]
        elif self.drawn or "draw" in self.options:
            parts[0] += " by lot"
        if doubts := self.profile.reading.doubts:
            parts.append(f"{plural(len(doubts), 'doubt')} in the profile's .notes")
        ballots = plural(self.profile.counted, "ballot")
        return f"<Result: {self.rule} on {ballots} {names.make_printable('; '.join(parts))}>"

    @property
    def traits(self) -> RuleTraits:
        """What the catalogue says of the rule. This is not part of the public API."""
        return RULES[self.rule]

    @property
    def tie(self) -> bool:
        """Whether `winners` are tied, as against one winner or a committee."""
        return len(self.survivors) > 1

    @property
    def elected(self) -> tuple[str, ...]:
        """Those who take a seat, in order."""
        if self.seating:
            return self.seating.elected
        return () if self.tie else self.winners

    @property
    def undecided(self) -> tuple[str, ...]:
        """Tied winners who do not all fit, or who tie with none of the above."""
        if self.seating:
            return self.seating.undecided
        return self.winners if self.tie else ()

    @property
    def drawn(self) -> tuple[str, ...]:
        """Tied winners in the order of their lots; empty unless `dead_heat="lot"` parted some."""
        return self.seating.drawn if self.seating else ()

    @property
    def counts(self) -> tuple[Result, ...]:
        """This count, followed by any later ones that filled further seats."""
        return self, *(self.seating.later if self.seating else ())

    @property
    def matching(self) -> list[Any]:
        """The matching that proves the winner, as the certificate has it."""
        return list(self.trace.matching(self.labels))

    def to_dict(self) -> dict[str, Any]:
        """Return the certificate, as the values that its JSON holds."""
        return _as_dict(self._entries())

    def to_json(self) -> str:
        """Return the certificate as text: always the same bytes for the same count."""
        return "".join(certificate_pieces(self))

    def _entries(self) -> Iterator[tuple[str, Any]]:
        """Give the certificate's keys and values, in order. The matching comes as an iterator."""
        profile, reading = self.profile, self.profile.reading
        yield "format", FORMAT
        yield "rule", self.rule
        yield "inputs", [{"name": file.name, "sha256": file.sha256} for file in reading.inputs]
        yield "options", {**self.options, **deepcopy(reading.recorded)}
        if reading.inputs[0].plan is not None:
            yield "reading", [deepcopy(file.plan or {}) for file in reading.inputs]
        yield "ballots", profile.accounting
        if reading.marks_discarded:
            yield "marks_discarded", reading.marks_discarded
        yield from self._own_count()
        if self.seating:
            yield "places", [list(count.winners) for count in self.counts]
            yield "elected", list(self.elected)
            yield "undecided", list(self.undecided)
            if self.options.get("dead_heat") == "lot":
                yield "drawn", list(self.drawn)
            later = self.seating.later
            yield (
                "later_counts",
                [{"ballots": c.profile.accounting, **_as_dict(c._own_count())} for c in later],
            )

    def _own_count(self) -> Iterator[tuple[str, Any]]:
        """Give the keys and values that each count has for itself, where there are several."""
        profile = self.profile
        firsts = map(amount_for_json, self.first_scores)
        yield "first_choices", dict(zip(profile.candidates, firsts, strict=True))
        yield (
            "eliminations",
            [{"candidate": self.labels[c], "round": r} for c, r in self.eliminations],
        )
        yield "winners", list(self.winners)
        if self.tie:
            yield "tie", True
        if self.breakdown is not None:
            yield "breakdown", {value: self._part(part) for value, part in self.breakdown.items()}
        yield "matching", self.trace.matching(self.labels)
        yield "guarantee", self._guarantee()

    def _part(self, part: BreakdownLine) -> dict[str, Any]:
        """Return one line of the breakdown, as JSON."""
        firsts = dict(
            zip(self.profile.candidates, map(amount_for_json, part.first_choices), strict=True)
        )
        return {"read": part.read, "counted": part.counted, "first_choices": firsts}

    def _guarantee(self) -> dict[str, Any] | None:
        """Return the bound on distortion, as JSON."""
        if self.guarantee is None:
            return None
        assumed, bound = self.guarantee
        at_most = None if bound is None else format_exact(bound)
        return {"assumed_pairs": amount_for_json(assumed), "distortion_at_most": at_most}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class RoundsResult(Result):
    """The result of a rule that goes ballot by ballot."""

    trace: Rounds


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CommitteeResult(RoundsResult):
    """The result of a count in which sets of candidates are vetoed."""

    sets: Sequence[Tier]
    """The members of each of `labels`."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class LotteryResult(RoundsResult):
    """The result of a rule that gives each candidate a chance, and may draw a winner."""

    probabilities: Mapping[str, Fraction]
    flow: Flow | None = None

    @property
    def tie(self) -> bool:
        """Always false: several candidates with a chance are no tie."""
        return False

    def _entries(self) -> Iterator[tuple[str, Any]]:
        """Give the certificate's keys and values, with the chances and any flow."""
        for name, value in super()._entries():
            yield name, value
            if name == "winners":
                yield (
                    "probabilities",
                    {name: format_exact(p) for name, p in self.probabilities.items()},
                )
        if self.flow:
            texts = {
                cost: None if cost is None else format_exact(cost) for cost in set(self.flow.costs)
            }
            flow = {"cost": format_exact(self.flow.cost), "candidate": self.flow.candidate}
            yield "flow", {**flow, "voter_costs": [texts[cost] for cost in self.flow.costs]}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class LiveResult(RoundsResult):
    """The result of a live vote."""

    bits: Mapping[str, int]
    """How much each voter was asked."""

    def _entries(self) -> Iterator[tuple[str, Any]]:
        """Give the certificate's keys and values, with how much each voter was asked."""
        yield from super()._entries()
        yield "bits", dict(self.bits)


class FractionalResult(Result):
    """The result of a rule that takes weight from candidates in steps."""

    trace: Steps


class SimultaneousResult(Result):
    """The result of a rule that wears candidates down in stages of time."""

    trace: Stages


def _as_dict(entries: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """Return a certificate's entries, with a list in place of each iterator."""
    return {name: list(value) if isinstance(value, Iterator) else value for name, value in entries}


def certificate_pieces(result: Result) -> Iterator[str]:
    """Give the text of `Result.to_json` a piece at a time, so that it need not be held whole."""
    before = "{\n"
    for name, value in result._entries():
        yield f'{before}  "{name}": '
        before = ",\n"
        if isinstance(value, Iterator):
            yield from _as_json_list(value)
        elif name == "eliminations" and value:
            yield "[" + ",".join(f"\n    {_as_json(entry)}" for entry in value) + "\n  ]"
        else:
            yield _as_json(value, has_seed=name == "options")
    yield "\n}\n"


def _as_json(value: Any, *, has_seed: bool = False) -> str:
    """Return a value as one line of JSON that is safe to show on a terminal."""
    import json

    text = json.dumps(value, ensure_ascii=False)
    return names.make_printable(names.escape_seed_in_json(text) if has_seed else text)


def _as_json_list(items: Iterator[Any]) -> Iterator[str]:
    """Give a JSON list a batch at a time. Held whole, a million ballots' matching takes 40 MB."""
    yield "["
    separator = ""
    while batch := list(islice(items, 1_000)):
        yield separator + _as_json(batch)[1:-1]  # without the brackets
        separator = ", "
    yield "]"
