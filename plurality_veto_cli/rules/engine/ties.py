"""Last choices, and what happens when a ballot's first or last choice is a tie."""

from abc import ABC, abstractmethod
from array import array
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from hashlib import sha256
from typing import Any, NamedTuple

from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.model.profile import Profile, Ranking, Tier
from plurality_veto_cli.options.counting import DEFAULT_TIES
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import Amount, simplify

ListPosition = Callable[[int], Any]
"""A key that sorts candidates as a tie list does, best first."""

VetoTieBreaker = Callable[[Sequence[int], int], int]
"""From a ballot's last choices and its turn (from 0), to the one that it vetoes."""


def find_standing_last_choices(ranking: Ranking, standing: set[int], candidates: int) -> Tier:
    """Return the standing candidates whom a ranking likes least, in name order.

    `candidates` is how many there are in all: a ranking with that many ranks leaves nobody
    unranked. With 0, the unranked are not looked for.
    """
    if len(ranking) < candidates and (unranked := standing.difference(*ranking)):
        return tuple(sorted(unranked))
    for tier in reversed(ranking):
        if len(tier) > 1:
            if tied := tuple(filter(standing.__contains__, tier)):
                return tied
        elif tier[0] in standing:
            return tier
    raise AssertionError("nobody is standing")


class TieOptions(NamedTuple):
    """The options that say how ties are settled."""

    ties: str | None = None
    tie_order: Sequence[str] | None = None
    seed: str | None = None

    def for_split_weights(self) -> "TieOptions":
        """Return these options for a rule that splits weights: the default in place of lots."""
        return TieOptions() if self.ties == "lot" else self

    @staticmethod
    def as_recorded(options: Mapping[str, Any]) -> "TieOptions":
        """Return the tie options that a result's options record."""
        kind = None if options["ties"] == "order" else options["ties"]
        return TieOptions(kind, options.get("tie_order"), options.get("seed"))


def pick_in_rotation(tied: Sequence[int], number: int) -> int:
    """Return the tied candidate whose turn it is at this round or ballot number (from 0).

    This is the default tie rule: taking them in name order shares the vetoes out evenly.
    """
    return tied[number % len(tied)]


class TieRule(ABC):
    """Says whom a ballot supports, and whom it vetoes, where its first or last choice is a tie."""

    is_shared = False
    """Whether tied candidates share evenly, so that no list ranks them."""
    by_lot = False
    """Whether each ballot has a list of its own."""
    common_list: ListPosition | None = None
    """The list that settles ties, where one serves all the ballots."""

    def __init__(self, profile: Profile, options: TieOptions, recorded: dict[str, Any]) -> None:
        self._profile, self.options = profile, options
        self.recorded = recorded
        """The options as a result has them."""

    @abstractmethod
    def list_of(self, ballot: int) -> ListPosition | None:
        """Return the list that settles the ties of a ballot (from 0); None if they are shared."""

    @abstractmethod
    def make_tie_breaker(self, ballots: Sequence[int]) -> VetoTieBreaker:
        """Return the function that settles tied vetoes, as these ballots take their turns."""

    def first(self, tied: Tier, ballot: int) -> int:
        """Return the candidate whom a ballot supports, among those tied in its first rank."""
        position = self.list_of(ballot)
        return min(tied, key=position) if position else pick_in_rotation(tied, ballot)

    def split_first(self, tied: Tier) -> Tier:
        """Return those among whom a weight's support is split, of these tied first choices."""
        return (min(tied, key=self.common_list),) if self.common_list else tied

    def split_last(self, tied: Tier) -> Tier:
        """Return those among whom a weight's veto is split, of these tied last choices."""
        return (max(tied, key=self.common_list),) if self.common_list else tied

    def split_first_choices(self) -> list[Amount]:
        """Return each candidate's first choices, for the rules that can split a weight."""
        scores: list[Amount] = [0] * len(self._profile.candidates)
        for tier, weight in self._profile.first_ranks.items():
            supported = self.split_first(tier)
            for candidate in supported:
                scores[candidate] += Fraction(weight, len(supported))
        return list(map(simplify, scores))

    def break_all_ties(self, ranking: Ranking, ballot: int = 0) -> Ranking:
        """Return a ballot's ranking with every tie broken by its list, if it has one."""
        position = self.list_of(ballot)
        if not (position and ranking):
            return ranking
        tiers = (*ranking, self._profile.unranked(ranking))
        return tuple((c,) for tier in tiers for c in sorted(tier, key=position))


class SharedTies(TieRule):
    """`--ties share`: tied candidates take the vetoes in turn, or split a weight evenly."""

    is_shared = True

    def __init__(self, profile: Profile, options: TieOptions) -> None:
        super().__init__(profile, options, {"ties": "share"})

    def list_of(self, ballot: int) -> None:
        """Return None, since no ballot has a list."""
        return None

    def make_tie_breaker(self, ballots: Sequence[int]) -> VetoTieBreaker:
        """Return the function that picks among tied last choices by the round's number."""
        return pick_in_rotation


class TiesByOneList(TieRule):
    """`--tie-order` and `--ties fewest`: one list of the candidates settles every ballot's ties."""

    def __init__(
        self, profile: Profile, options: TieOptions, best_first: list[int], recorded: dict[str, Any]
    ) -> None:
        super().__init__(profile, options, recorded)
        self._position = {c: position for position, c in enumerate(best_first)}.__getitem__
        self.common_list = self._position

    def list_of(self, ballot: int) -> ListPosition:
        """Return the one list."""
        return self._position

    def make_tie_breaker(self, ballots: Sequence[int]) -> VetoTieBreaker:
        """Return the function that vetoes whichever tied candidate is latest in the list."""
        return lambda tied, turn: max(tied, key=self._position)


class TiesByLot(TieRule):
    """`--ties lot`: each ballot lists the candidates by ascending SHA-256 of "SEED,NUMBER,NAME"."""

    by_lot = True

    def __init__(self, profile: Profile, options: TieOptions) -> None:
        seed = options.seed
        super().__init__(profile, options, {"ties": "lot", "seed": seed and str(seed)})
        self._seed = (seed or "").encode(errors="surrogateescape")
        self._names = [name.encode(errors="backslashreplace") for name in profile.candidates]

    def list_of(self, ballot: int) -> ListPosition:
        """Return the list that the seed draws for this ballot."""
        start = b"%s,%d," % (self._seed, ballot + 1)
        return lambda candidate: sha256(start + self._names[candidate]).digest()

    def make_tie_breaker(self, ballots: Sequence[int]) -> VetoTieBreaker:
        """Return the function that vetoes the tied candidate who is latest in the ballot's list."""
        return lambda tied, turn: max(tied, key=self.list_of(ballots[turn]))


class TiesByRememberedLot(TiesByLot):
    """The same lots, each drawn only once: for many counts of the same ballots.

    It keeps a number for each ballot and candidate.
    """

    def __init__(self, profile: Profile, options: TieOptions) -> None:
        super().__init__(profile, options)
        self._drawn: dict[int, ListPosition] = {}

    def list_of(self, ballot: int) -> ListPosition:
        """Return the list that the seed draws for this ballot."""
        if ballot not in self._drawn:
            everyone = range(len(self._names))
            best_first = sorted(everyone, key=super().list_of(ballot))
            positions = array("H", sorted(everyone, key=best_first.__getitem__))
            self._drawn[ballot] = positions.__getitem__
        return self._drawn[ballot]


def make_tie_rule(profile: Profile, options: TieOptions) -> TieRule:
    """Return the tie rule that the options ask for."""
    if options.tie_order is not None:
        if options.ties is not None:
            raise InputError("Give --ties or --tie-order, not both.")
        with located("--tie-order"):
            listed = _parse_tie_order(profile, options.tie_order)
        recorded = {"ties": "order", "tie_order": [profile.candidates[c] for c in listed]}
        return TiesByOneList(profile, options, listed, recorded)
    kind = DEFAULT_TIES if options.ties is None else options.ties
    if kind == "share":
        return SharedTies(profile, options)
    if kind == "fewest":
        outright = profile.outright
        most_first = sorted(range(len(outright)), key=lambda candidate: -outright[candidate])
        return TiesByOneList(profile, options, most_first, {"ties": "fewest"})
    if kind == "lot":
        return TiesByLot(profile, options)
    raise InputError("--ties is share, fewest or lot.")


def _parse_tie_order(profile: Profile, tie_order: Sequence[str]) -> list[int]:
    """Return the candidates in the order of `--tie-order`, which must list each of them once.

    Names that have withdrawn, or do not stand in this contest, are passed over.
    """
    find, withdrawn = (
        names.NameLookup(profile.candidates),
        names.NameLookup(profile.reading.withdrawn),
    )
    standing = [
        name
        for name in tie_order
        if names.comparison_key(name) not in profile.reading.names_not_standing
    ]
    listed = [find(name) for name in standing if withdrawn.get(name) is None]
    for candidate, name in enumerate(profile.candidates):
        if listed.count(candidate) != 1:
            problem = "is missing" if candidate not in listed else "comes twice"
            raise Fault(f"list every candidate once; {names.quoted(name)} {problem}.")
    return listed
