"""Last choices, and what happens when a ballot's first or last choice is a tie."""

from array import array
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from hashlib import sha256
from typing import Any, NamedTuple

from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.model.profile import Profile, Ranking, Tier
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import Amount, simplest

ListPosition = Callable[[int], Any]
"""A key that sorts candidates as a tie list does, best first."""


def last_choices(ranking: Ranking, standing: set[int], candidates: int) -> Tier:
    """The standing candidates whom a ballot likes least, in name order."""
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
        """The rules that split tied weights draw no lots."""
        return TieOptions() if self.ties == "lot" else self

    @staticmethod
    def as_recorded(options: Mapping[str, Any]) -> "TieOptions":
        """From a result's options."""
        kind = None if options["ties"] == "order" else options["ties"]
        return TieOptions(kind, options.get("tie_order"), options.get("seed"))


class TieRule:
    """The tie rule: share evenly, follow one list of the candidates, or a list for each ballot."""

    def __init__(self, profile: Profile, options: TieOptions) -> None:
        self._profile, self.rule = profile, options
        self.recorded: dict[str, Any] = {"ties": options.ties or "share"}
        self.place: ListPosition | None = None
        """The list, where one serves all the ballots."""
        self._lots: Callable[[int], ListPosition] | None = None
        if options.tie_order is not None:
            if options.ties is not None:
                raise InputError("Give --ties or --tie-order, not both.")
            with located("--tie-order"):
                listed = _everyone(profile, options.tie_order)
            self.recorded = {"ties": "order", "tie_order": [profile.candidates[c] for c in listed]}
            self.place = {c: place for place, c in enumerate(listed)}.__getitem__
        elif options.ties == "fewest":
            outright = profile.outright
            listed = sorted(range(len(outright)), key=lambda candidate: -outright[candidate])
            self.place = {c: place for place, c in enumerate(listed)}.__getitem__
        elif options.ties == "lot":
            self.recorded["seed"] = options.seed
            self._lots = _lots(profile, options.seed or "")
        elif options.ties not in (None, "share"):
            raise InputError("--ties is share, fewest or lot.")

    @property
    def by_lot(self) -> bool:
        return self._lots is not None

    def place_for(self, ballot: int) -> ListPosition | None:
        """The list that settles the ties of a ballot (from 0); None where they are shared."""
        return self._lots(ballot) if self._lots else self.place

    def remember_lots(self) -> None:
        """For many counts of the same ballots. It takes a number for each ballot and candidate."""
        lots, everyone = self._lots, range(len(self._profile.candidates))

        @cache
        def places(ballot: int) -> ListPosition:
            listed = sorted(everyone, key=lots(ballot) if lots else None)
            return array("H", sorted(everyone, key=listed.__getitem__)).__getitem__

        self._lots = places if lots else None

    def first(self, tied: Tier, ballot: int) -> int:
        """Whom a ballot with this first rank supports."""
        place = self.place_for(ballot)
        return min(tied, key=place) if place else tied[ballot % len(tied)]

    def settle(self, ballots: Sequence[int]) -> Callable[[Sequence[int], int], int] | None:
        """Whom a turn vetoes, as these ballots take theirs; None to share by round number."""
        place, lots = self.place, self._lots
        if lots:
            return lambda tied, turn: max(tied, key=lots(ballots[turn])) if tied[1:] else tied[0]
        return (lambda tied, turn: max(tied, key=place)) if place else None

    def split_first(self, tied: Tier) -> Tier:
        """Those among whom a weight's support is split."""
        return (self.first(tied, 0),) if self.place else tied

    def split_last(self, tied: Tier) -> Tier:
        """Those among whom a weight's veto is split."""
        return (max(tied, key=self.place),) if self.place else tied

    def split_first_choices(self) -> list[Amount]:
        """Plurality scores for the rules that can split a weight."""
        scores: list[Amount] = [0] * len(self._profile.candidates)
        for tier, weight in self._profile.first_ranks.items():
            supported = self.split_first(tier)
            for candidate in supported:
                scores[candidate] += Fraction(weight, len(supported))
        return list(map(simplest, scores))

    def settled(self, ranking: Ranking, ballot: int = 0) -> Ranking:
        """A ballot's ranking with every tie broken by its list, if it has one."""
        place = self.place_for(ballot)
        if not (place and ranking):
            return ranking
        tiers = (*ranking, self._profile.unranked(ranking))
        return tuple((c,) for tier in tiers for c in sorted(tier, key=place))


def _lots(profile: Profile, seed: str) -> Callable[[int], ListPosition]:
    """Each ballot lists the candidates by ascending SHA-256 of "SEED,NUMBER,NAME"."""
    start = seed.encode(errors="surrogateescape")
    ends = [name.encode(errors="backslashreplace") for name in profile.candidates]

    def lot(ballot: int) -> ListPosition:
        text = b"%s,%d," % (start, ballot + 1)
        return lambda candidate: sha256(text + ends[candidate]).digest()

    return lot


def _everyone(profile: Profile, given: Sequence[str]) -> list[int]:
    find, withdrawn = names.Lookup(profile.candidates), names.Lookup(profile.reading.withdrawn)
    standing = [
        name
        for name in given
        if names.comparison_key(name) not in profile.reading.names_not_standing
    ]
    listed = [find(name) for name in standing if withdrawn.get(name) is None]
    for candidate, name in enumerate(profile.candidates):
        if listed.count(candidate) != 1:
            problem = "is missing" if candidate not in listed else "comes twice"
            raise Fault(f"list every candidate once; {names.quoted(name)} {problem}.")
    return listed
