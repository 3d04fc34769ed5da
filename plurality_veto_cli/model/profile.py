"""The election: its candidates, its distinct rankings, and which ballot holds which.

Inside the program candidates, rows and ballots are indices from 0, and candidates are in name
order. Whatever a user sees numbers ballots from 1.
"""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import chain, compress, islice, repeat
from typing import Any, NamedTuple, TypeVar

from plurality_veto_cli import limits
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.roll import Turnout
from plurality_veto_cli.model.storage import OtherCards
from plurality_veto_cli.text.names import listing, make_printable
from plurality_veto_cli.text.numerals import Amount, plural, simplify

T = TypeVar("T")

Tier = tuple[int, ...]
"""The candidates at one rank, in name order: one, or several who are tied."""

Ranking = tuple[Tier, ...]
"""Tiers from best to worst. Whoever is in none is unranked, and tied last."""

SET_ASIDE = 0
"""The id of the empty ranking, which every ballot that is set aside holds."""

NAMES_IN_A_SUMMARY = 5
"""So many are listed where a profile or a result is printed at a prompt."""


def as_bits(candidates: Iterable[int]) -> int:
    """Return a set of candidates as one number, in which bit c stands for candidate c."""
    return sum(1 << candidate for candidate in candidates)


class InputDescription(NamedTuple):
    """One file, and how it was understood."""

    name: str
    sha256: str
    read_as: Mapping[str, Any]
    """The plan, in words."""
    plan: Mapping[str, Any] | None = None
    """As a result records it."""
    evidence: Sequence[str] = ()
    guessed: bool = False
    """Whether neither the file nor a flag says how it is laid out."""
    other_questions: Mapping[int, str] = {}
    """By column from 1: what a form asked, apart from its rankings and who is answering."""
    rows: int = 0
    may_name_voters: bool = False
    """Whether it has ids, or any column beside the rankings and their counts."""
    other_cards: Sequence[OtherCards] = ()
    """For an audit: its cards without this contest."""


class Doubt(NamedTuple):
    """A sign that the files may have been misread."""

    kind: str
    text: str
    stops: bool = False
    """Whether it would make the count nonsense, and nobody has accepted it."""
    private: str = ""
    """What names a voter. It goes to standard error, and into no report."""


class Effect(NamedTuple):
    """One thing that a reading option did."""

    flag: str
    did: str
    marks: Mapping[str, Amount]
    """By the name that they were for. Empty where that would give a voter's ranking away."""


class Irregularity(NamedTuple):
    """One kind of irregular mark: on how many ballots, and where first."""

    ballots: int
    first: str


class LastPlaces(NamedTuple):
    """The weight of the ballots on which one candidate is last."""

    alone: Amount
    with_others: Amount


class ListedOrder(NamedTuple):
    """A voter order given ballot by ballot, with numbers from 1."""

    ballots: Sequence[int]
    vetoes: Sequence[str | None] | None = None
    """For each turn, the candidate who settles a tie."""
    place: Callable[[int | None], str] = lambda turn: "the order"
    """Where a turn, or with None the whole list, was written."""


@dataclass
class ReadingRecord:
    """Where the ballots came from, and what reading did to them."""

    inputs: list[InputDescription] = field(default_factory=list)
    options: dict[str, Any] = field(default_factory=dict)
    title: str = ""
    seats: int = 1
    withdrawn: list[str] = field(default_factory=list)
    set_aside: dict[str, int] = field(default_factory=dict)
    irregular: dict[str, Irregularity] = field(default_factory=dict)
    marks_discarded: int = 0
    """Counted ballots on which some mark was discarded."""
    broken_weight: str = ""
    """The place of the first weight that is not whole."""
    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    unread: list[tuple[str, str]] = field(default_factory=list)
    """Each part of the input that was left, and why."""
    effects: list[Effect] = field(default_factory=list)
    fields: dict[str, list[str]] = field(default_factory=dict)
    """By row, where they were asked for: the precinct, say. "by" is what `--by` names."""
    as_scanned: Profile | None = None
    """For an audit of sorted ballots: the same ballots in the files' order, with their ids."""
    why_set_aside: list[str] = field(default_factory=list)
    """For an audit: by row, the reason; "" for a row that counts."""
    writes_ties: bool = False
    """Whether the files can give equal ranks on purpose."""
    turnout: Turnout | None = None
    dropped: Callable[[], list[tuple[str, str, str]]] = list
    """Lists each row that does not count for who cast it: its place, the reason, and the voter."""
    names_not_standing: set[str] = field(default_factory=set)
    """The key of each name that only such rows have. It is no candidate's, and is never shown."""

    @property
    def recorded(self) -> dict[str, Any]:
        """The options as a result has them."""
        return self.options | ({"roll": self.turnout.roll.recorded} if self.turnout else {})


@dataclass(frozen=True, eq=False, repr=False)
class Profile:
    """The cleaned ballots of one election, as `read` and `from_rankings` return them."""

    candidates: tuple[str, ...]
    rankings: Sequence[Ranking]
    """By id. They are all different up to `limits.MERGED_RANKINGS`, and may repeat after that."""
    rows: Sequence[int]
    """The ranking id of each row of the files."""
    weights: Sequence[Amount] | None = None
    """Each row's count or weight; None when every row is one ballot."""
    voters: Sequence[str] | None = None
    """Each row's voter id, where the files have them."""
    reading: ReadingRecord = field(default_factory=ReadingRecord)

    def __repr__(self) -> str:
        """Sum up the ballots in a line. It counts the doubts, since nothing else shows them."""
        text = plural(self.read, "ballot")
        if self.counted < self.read:
            text += f", {self.read - self.counted:,} set aside"
        text += f"; {plural(len(self.candidates), 'candidate')}"
        if self.candidates:
            text += f": {listing(self.candidates, NAMES_IN_A_SUMMARY)}"
        if self.reading.doubts:
            text += f"; {plural(len(self.reading.doubts), 'doubt')} in .notes"
        return f"<Profile: {make_printable(text)}>"

    @property
    def notes(self) -> list[str]:
        """Warnings from reading, which the command prints on standard error."""
        return [*self.reading.notes, *(doubt.text for doubt in self.reading.doubts)]

    @property
    def peers(self) -> bool:
        """Whether the voters are the candidates, as under `--peers`."""
        return bool(self.reading.options.get("peers"))

    @cached_property
    def counts(self) -> Sequence[int] | None:
        """How many ballots each row is; None for one each, as when a weight is not whole."""
        if self.weights is None or self.reading.broken_weight:
            return None
        return [weight.numerator for weight in self.weights]

    @cached_property
    def read(self) -> int:
        """The number of ballots that were read."""
        return len(self.rows) if self.counts is None else sum(self.counts)

    @property
    def counted(self) -> int:
        """The number of ballots that were read, less those set aside."""
        return self.read - sum(self.reading.set_aside.values())

    @property
    def accounting(self) -> dict[str, Any]:
        """The numbers of ballots read, counted and set aside, as a result has them in JSON."""
        set_aside = dict(self.reading.set_aside)
        return {"read": self.read, "counted": self.counted, "set_aside": set_aside}

    @cached_property
    def totals(self) -> Sequence[Amount]:
        """The weight that holds each ranking; 0 for the empty one."""
        totals: list[Amount] = [0] * len(self.rankings)
        if self.weights is None:
            for ranking in self.rows:
                totals[ranking] += 1
        else:
            for ranking, weight in zip(self.rows, self.weights, strict=True):
                totals[ranking] += weight
        totals[SET_ASIDE] = 0
        return totals

    @cached_property
    def weight(self) -> Amount:
        """The total weight of the counted ballots."""
        return simplify(sum(self.totals))

    @cached_property
    def first_ranks(self) -> Mapping[Tier, Amount]:
        """The weight that has each candidate, or each tie, in first place."""
        firsts: dict[Tier, Amount] = defaultdict(int)
        for ranking, total in zip(self.rankings, self.totals, strict=True):
            if total:
                firsts[ranking[0]] += total
        return dict(firsts)

    @property
    def outright(self) -> list[Amount]:
        """Each candidate's first choices, leaving out ballots with a tie for first."""
        return [self.first_ranks.get((c,), 0) for c in range(len(self.candidates))]

    @cached_property
    def last_places(self) -> Sequence[LastPlaces]:
        """For each candidate, the weight that puts him last. Those left unranked are last."""
        size = len(self.candidates)
        alone: list[Amount] = [0] * size
        above_last: list[Amount] = [0] * size
        for ranking, total in compress(zip(self.rankings, self.totals, strict=True), self.totals):
            ranked = [candidate for tier in ranking for candidate in tier]
            if len(ranked) == size - 1:
                alone[self.unranked(ranking)[0]] += total
            elif len(ranked) == size:
                del ranked[-len(ranking[-1]) :]
                if len(ranking[-1]) == 1:
                    alone[ranking[-1][0]] += total
            for candidate in ranked:
                above_last[candidate] += total
        return [LastPlaces(alone[c], self.weight - above_last[c] - alone[c]) for c in range(size)]

    @cached_property
    def all_complete(self) -> bool:
        """Whether every ranking gives each candidate a rank of his own."""
        return min(map(len, islice(self.rankings, 1, None)), default=0) == len(self.candidates)

    @cached_property
    def has_ties(self) -> bool:
        """Whether some ballot has equal ranks, or leaves more than one candidate unranked."""
        if self.all_complete:
            return False
        for ranking in compress(self.rankings, self.totals):
            if len(ranking) < len(self.candidates) - 1 or len(ranking) < sum(map(len, ranking)):
                return True
        return False

    @cached_property
    def left_out(self) -> Sequence[int]:
        """Those whom each ranking leaves unranked, as the bits of a number."""
        if self.all_complete:
            return [0] * len(self.rankings)
        everyone, bits = as_bits(range(len(self.candidates))), cache(as_bits)
        return [everyone - sum(map(bits, ranking)) for ranking in self.rankings]

    @property
    def goes_ballot_by_ballot(self) -> bool:
        """Whether every weight is whole, and the ballots are few enough to take a turn each."""
        return not self.reading.broken_weight and self.read <= limits.BALLOTS

    @cached_property
    def ballots(self) -> Sequence[int]:
        """The ranking id of each ballot, for rules that go ballot by ballot."""
        if self.reading.broken_weight:
            raise InputError(
                f"{self.reading.broken_weight}: this weight is not a whole number of ballots. "
                "Only tabulate --rule fractional and --rule simultaneous take such weights."
            )
        if self.read > limits.BALLOTS:
            raise InputError(
                f"{self._files}: {self.read:,} ballots is over the limit of {limits.BALLOTS:,} "
                "for a rule that goes ballot by ballot. tabulate --rule simultaneous has no such "
                "limit."
            )
        return self.by_ballot(self.rows)

    @cached_property
    def ballot_voters(self) -> Sequence[str] | None:
        """The voter id of each ballot."""
        return None if self.voters is None else self.by_ballot(self.voters)

    def by_ballot(self, by_row: Sequence[T]) -> Sequence[T]:
        """Return each row's entry, once for each of the row's ballots."""
        if self.counts is None:
            return by_row
        return list(chain.from_iterable(map(repeat, by_row, self.counts)))

    @cached_property
    def counted_ballots(self) -> Sequence[int]:
        """The ballots that are not set aside, in file order."""
        every = range(len(self.ballots))
        return array("I", compress(every, self.ballots)) if self.reading.set_aside else every

    @cached_property
    def counted_rows(self) -> Sequence[int]:
        """The rows that are not set aside and have some weight, in file order."""
        rows = compress(range(len(self.rows)), self.rows)
        return array("I", filter(self.weights.__getitem__, rows) if self.weights else rows)

    def require_ballots(self) -> None:
        """Raise `InputError` if no ballot ranks anyone."""
        if not self.weight:
            aside = ", ".join(f"{n:,} {why}" for why, n in self.reading.set_aside.items())
            raise InputError(
                f"{self._files}: no ballot ranks anyone, so there is nothing to count "
                f"(set aside: {aside or 'none; every count is 0'})."
            )

    @property
    def _files(self) -> str:
        """The files' names, for a message."""
        return ", ".join(source.name for source in self.reading.inputs)

    def ranking(self, ballot: int) -> list[list[str]]:
        """Return the names at each rank of a ballot, numbered from 1; none if it is set aside."""
        if not 1 <= ballot <= self.read:
            raise InputError(f"There is no ballot {ballot}: they run from 1 to {self.read:,}.")
        tiers = self.rankings[self.ballots[ballot - 1]]
        return [[self.candidates[c] for c in tier] for tier in tiers]

    def unranked(self, ranking: Ranking) -> Tier:
        """Return the candidates that a ranking leaves out."""
        return tuple(sorted(set(range(len(self.candidates))).difference(*ranking)))

    def spell(self, ranking: Ranking) -> str:
        """Return a ranking in words, such as `Ash > Birch = Cedar`."""
        return " > ".join(" = ".join(self.candidates[c] for c in tier) for tier in ranking)
