"""The definitions: a ballot's places, the tie rule, and the voter order."""

import re
from collections.abc import Callable, Collection, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from hashlib import sha256
from typing import Any, NamedTuple

from plurality_veto_cli.checker.core.ballots import Ballots
from plurality_veto_cli.checker.core.claims import ClaimedFields, FalseClaim, require, shown
from plurality_veto_cli.text.names import NameLookup

ListPlace = Callable[[int], Any]
"""A key that sorts candidates as a tie list does."""


class CheckedStage(NamedTuple):
    """One stage of a count by simultaneous, with its lists as `remaining.Wear` has them."""

    duration: Fraction
    rates: list[int]
    assumed: list[int]
    unit: int


class Election:
    """The ballots of one count, with the tie rule and the voter order that its result records.

    Candidates are their indices in name order, and ballots are numbered from 0.
    """

    def __init__(self, ballots: Ballots, options: ClaimedFields) -> None:
        self.ballots, self.options, self.names = ballots, options, ballots.names
        self.peers = "peers" in options and options.take("peers", bool)
        self.everyone = range(len(self.names))
        self.unranked = len(self.names)
        """The place of whoever a ballot leaves out."""
        self.places = lru_cache(maxsize=50_000)(self._places)
        self.tie_rule = options.take("ties", str)
        self.tie_list = self._tie_list()
        self._lot = seed_of(options) if self.tie_rule == "lot" else None
        self.vetoes: list[Any] = []
        """For each turn, the veto that a listed order names."""
        self.turns: Sequence[int] = ()
        """The order, once it has been checked."""
        self.stages: list[CheckedStage] = []
        self.later_counts: list[Election] = []
        """Under `--places`, once they have been checked."""

    def _places(self, ranking: int) -> list[int]:
        """Return each candidate's place in a ranking, 0 the best."""
        places = [self.unranked] * len(self.names)
        for place, tier in enumerate(self.ballots.rankings[ranking]):
            for candidate in tier:
                places[candidate] = place
        return places

    def last(self, ranking: int, standing: Collection[int]) -> list[int]:
        """Return a ranking's last choices among the standing candidates, in name order."""
        places = self.places(ranking)
        worst = max(map(places.__getitem__, standing))
        return sorted(c for c in standing if places[c] == worst)

    def _tie_list(self) -> ListPlace | None:
        """Check the recorded tie rule, and return its list if one list serves all the ballots."""
        if self.tie_rule == "order":
            listed = self.options.take("tie_order", list)
            everyone_once = len(listed) == len(self.names) and all(map(listed.count, self.names))
            require(everyone_once, "options.tie_order: it must list every candidate once.")
            return list(map(listed.index, self.names)).__getitem__
        if self.tie_rule == "fewest":
            outright = self.ballots.outright
            return lambda c: (-outright[c], c)
        known = self.tie_rule in ("share", "lot")
        require(known, f"options.ties: there is no tie rule {shown(self.tie_rule)}.")
        return None

    def list_of(self, ballot: int) -> ListPlace | None:
        """Return the list that settles a ballot's ties; or None, where they are shared."""
        if self._lot is None:
            return self.tie_list
        start = f"{self._lot},{ballot + 1},".encode(errors="surrogateescape")
        return lambda c: sha256(start + self.names[c].encode(errors="backslashreplace")).digest()

    @cached_property
    def supports(self) -> list[int]:
        """Each ballot's first choice; -1 for one set aside."""

        def settled(ballot: int, tied: Sequence[int]) -> int:
            listed = self.list_of(ballot)
            return min(tied, key=listed) if listed else tied[ballot % len(tied)]

        tops = [ranking[0] if ranking else (-1,) for ranking in self.ballots.rankings]
        by_ballot = enumerate(map(tops.__getitem__, self.ballots.ranking_of))
        return [top[0] if len(top) == 1 else settled(ballot, top) for ballot, top in by_ballot]

    def order(self, counted: Sequence[int], turns: int) -> Sequence[int]:
        """Return the first `turns` of the counted ballots or rows, in the recorded order."""
        named = self.options.take("order", str) != "listed"
        self.turns = (
            named_order(self.options, counted)[:turns] if named else self._listed(counted, turns)
        )
        return self.turns

    def _listed(self, counted: Sequence[int], turns: int) -> list[int]:
        """Check an order that the result lists ballot by ballot, and return it."""
        listed = self.options.take("order_list", list)
        order = [number - 1 for number in listed if type(number) is int]
        require(
            len(listed) == len(set(order).intersection(counted)) == turns,
            f"options.order_list: it must hold {turns} counted ballots, once each.",
        )
        if "vetoes" in self.options:
            self.vetoes = self.options.take("vetoes", list)
            require(
                len(self.vetoes) == turns and {*map(type, self.vetoes)} <= {str, type(None)},
                "options.vetoes: it must have a name or null for each turn.",
            )
        return order

    def named_vetoes(self, labels: Sequence[str]) -> dict[int, int]:
        """Return the vetoes that a listed order names: by turn, as indices into `labels`."""
        find = NameLookup(labels if self.vetoes else ())
        named = {}
        for turn, name in enumerate(self.vetoes):
            if name is not None:
                if (found := find.get(name)) is None:
                    raise FalseClaim(f"options.vetoes: {shown(name)} is not a candidate.")
                named[turn] = found
        return named


def seed_of(options: ClaimedFields) -> str:
    """Return the recorded seed, which must be text."""
    seed = options.take("seed", str)
    require(not re.search("[\ud800-\udc7f\udd00-\udfff]", seed), "options.seed: this is not text.")
    return seed


def digest(seed: str, what: object) -> bytes:
    """Return the SHA-256 of "SEED,WHAT", from which a random order or a lottery is drawn."""
    return sha256(f"{seed},{what}".encode(errors="surrogateescape")).digest()


def named_order(options: ClaimedFields, counted: Sequence[int]) -> Sequence[int]:
    """Return the counted ballots in the order that is recorded: file, reverse or random."""
    order = options.take("order", str)
    if order == "random":
        seed = seed_of(options)
        return sorted(counted, key=lambda voter: digest(seed, voter + 1))
    require(order in ("file", "reverse"), f"options.order: there is no order {shown(order)}.")
    return counted if order == "file" else counted[::-1]
