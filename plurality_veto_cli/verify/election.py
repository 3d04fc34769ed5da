"""The ballots as the checker sees them, with the recorded tie rule and voter order."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from hashlib import sha256
from typing import Any

from plurality_veto_cli.names import Lookup
from plurality_veto_cli.numerals import Amount
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.verify.claims import Fields, Wrong


class Election:
    def __init__(self, profile: Profile, options: Fields) -> None:
        self.profile, self.options, self.names = profile, options, profile.candidates
        self.everyone = range(len(self.names))
        self.places = lru_cache(maxsize=50_000)(self._places)
        self.tie_list = self._tie_list()
        self.vetoes: list[Any] = []
        """For each turn, the veto that a listed order names."""

    def _places(self, ranking: int) -> list[int]:
        """Each candidate's place in a ranking, 0 the best. The unranked all get m."""
        places = [len(self.names)] * len(self.names)
        for place, tier in enumerate(self.profile.rankings[ranking]):
            for candidate in tier:
                places[candidate] = place
        return places

    def last(self, ranking: int, standing: Iterable[int]) -> list[int]:
        """A ranking's last choices among the standing, in name order."""
        places = self.places(ranking)
        worst = max(map(places.__getitem__, standing))
        return sorted(c for c in standing if places[c] == worst)

    def first(self, ranking: int) -> Sequence[int]:
        """The candidates whom a ranking may support."""
        tied = self.profile.rankings[ranking][0]
        return [min(tied, key=self.tie_list.index)] if self.tie_list and tied[1:] else tied

    def vetoable(self, tied: Sequence[int]) -> Sequence[int]:
        return [max(tied, key=self.tie_list.index)] if self.tie_list else tied

    def supports(self) -> list[int]:
        """Each ballot's first choice; -1 for one set aside."""
        firsts = [[-1], *map(self.first, range(1, len(self.profile.rankings)))]
        held = self.profile.ballots
        if max(map(len, firsts)) == 1:
            return list(map([tied[0] for tied in firsts].__getitem__, held))
        return [firsts[ranking][b % len(firsts[ranking])] for b, ranking in enumerate(held)]

    def _tie_list(self) -> list[int]:
        rule = self.options.take("ties", str)
        if rule == "order":
            listed = self.options.take("tie_order", list)
            if sorted(map(repr, listed)) != sorted(map(repr, self.names)):
                raise self.options.wrong("tie_order", "it must list every candidate once")
            return [self.names.index(name) for name in listed]
        if rule == "fewest":
            outright: list[Amount] = [0] * len(self.names)
            for ranking, weight in zip(self.profile.rankings, self.profile.totals, strict=True):
                if ranking and len(ranking[0]) == 1:
                    outright[ranking[0][0]] += weight
            return sorted(self.everyone, key=lambda c: (-outright[c], c))
        if rule != "share":
            raise self.options.wrong("ties", f"there is no tie rule {rule!r}")
        return []

    def order(self, counted: Sequence[int], turns: int) -> Sequence[int]:
        """The first `turns` of the counted ballots or rows, in the recorded order."""
        if self.options.take("order", str) != "listed":
            return set_order(self.options, counted)[:turns]
        listed = self.options.take("order_list", list)
        order = [number - 1 for number in listed if type(number) is int]
        if not len(listed) == len(set(order).intersection(counted)) == turns:
            raise self.options.wrong(
                "order_list", f"it must hold {turns} counted ballots, once each"
            )
        if "vetoes" in self.options:
            self.vetoes = self.options.take("vetoes", list)
            if len(self.vetoes) != turns or not {*map(type, self.vetoes)} <= {str, type(None)}:
                raise self.options.wrong("vetoes", "it must have a name or null for each turn")
        return order

    def named_vetoes(self, labels: Sequence[str]) -> list[int | None]:
        """`vetoes` as indices into `labels`."""
        find = Lookup(labels if self.vetoes else ())
        found = {name: find.get(name) for name in set(self.vetoes) - {None}}
        for name, index in found.items():
            if index is None:
                raise Wrong(f"options.vetoes: {name!r} is not a candidate.")
        return list(map(found.get, self.vetoes))


def digest(seed: str, what: object) -> bytes:
    return sha256(f"{seed},{what}".encode(errors="surrogateescape")).digest()


def set_order(options: Fields, counted: Sequence[int]) -> Sequence[int]:
    order = options.take("order", str)
    if order == "random":
        seed = options.take("seed", str)
        return sorted(counted, key=lambda voter: digest(seed, voter + 1))
    if order not in ("file", "reverse"):
        raise options.wrong("order", f"there is no order {order!r}")
    return counted if order == "file" else counted[::-1]
