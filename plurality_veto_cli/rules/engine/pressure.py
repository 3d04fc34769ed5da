"""How fast each standing candidate is worn down, when many ballots veto at once."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import chain
from math import lcm
from typing import NamedTuple

from plurality_veto_cli.model.profile import Profile, Tier, as_bits
from plurality_veto_cli.rules.engine.ties import TieRule, last_choices
from plurality_veto_cli.text.numerals import Amount


class Target(NamedTuple):
    """Some tied last choices: `members` or, if `inverted`, all the other standing candidates.

    A short ballot's last choices are nearly everyone. Naming the few that it ranks instead keeps
    the work in step with the marks, and leaves its target alone when anyone else goes out.
    """

    members: frozenset[int]
    inverted: bool


class Rates(NamedTuple):
    """For each candidate who is being worn down, how fast, in whole numbers of 1/`unit`."""

    units: dict[int, int]
    unit: int


class Pressure:
    def __init__(self, profile: Profile, weights: Mapping[int, Amount], ties: TieRule) -> None:
        """`weights` is by ranking id."""
        self._profile, self._ties = profile, ties
        self._unit = lcm(*{weight.denominator for weight in weights.values()})
        self._weights = {ranking: int(weight * self._unit) for ranking, weight in weights.items()}
        self.standing = set(range(len(profile.candidates)))
        self._rankings: dict[Target, list[int]] = {}
        self._weight: dict[Target, int] = {}
        # By kind and size of target: the weight in all, and the weight that names each candidate.
        self._total: dict[tuple[bool, int], int] = defaultdict(int)
        self._named: dict[tuple[bool, int], list[int]] = defaultdict(
            lambda: [0] * len(profile.candidates)
        )
        self._aim(weights)

    def remove(self, out: set[int]) -> None:
        """These candidates stand no longer."""
        self.standing -= out
        left = len(self.standing)
        changed = [
            target
            for target in self._weight
            if out & target.members or (target.inverted and len(target.members) >= left)
        ]
        adrift: list[int] = []
        for target in changed:
            rankings, weight = self._rankings.pop(target), self._weight.pop(target)
            self._load(target, -weight)
            members = target.members - out
            still_hit = left - len(members) if target.inverted else len(members)
            if still_hit > 0:
                self._add(Target(members, target.inverted), rankings, weight)
            else:
                adrift += rankings
        self._aim(adrift)

    def shared_rates(self) -> Rates:
        """Each ballot's weight split evenly over its last choices."""
        sizes = {
            (inverted, members): len(self.standing) - members if inverted else members
            for (inverted, members), total in self._total.items()
            if total
        }
        unit = lcm(*sizes.values())
        units = dict.fromkeys(self.standing, 0)
        for kind, size in sizes.items():
            total, named, share = self._total[kind], self._named[kind], unit // size
            for candidate in self.standing:
                weight = total - named[candidate] if kind[0] else named[candidate]
                units[candidate] += weight * share
        return Rates({c: rate for c, rate in units.items() if rate}, unit * self._unit)

    def rates(self) -> Rates:
        """The rates under the tie rule."""
        if not self._ties.common_list:
            return self.shared_rates()
        worst_first = sorted(self.standing, key=self._ties.common_list, reverse=True)
        rates: dict[int, int] = defaultdict(int)
        for (members, inverted), weight in self._weight.items():
            rates[next(c for c in worst_first if (c in members) != inverted)] += weight
        return Rates(dict(rates), self._unit)

    def _aim(self, rankings: Iterable[int]) -> None:
        standing, every, left_out = self.standing, self._profile.rankings, self._profile.left_out
        bits = as_bits(standing)
        # By the standing candidates who are unranked, as bits; or else by the last choices.
        alike: dict[int | Tier, list[int]] = defaultdict(list)
        for index in rankings:
            unranked = left_out[index] & bits
            last = unranked or last_choices(every[index], standing, 0)
            alike[last].append(index)
        for last, indices in alike.items():
            if isinstance(last, int):
                target = Target(frozenset(chain(*every[indices[0]])) & standing, True)
            else:
                target = Target(frozenset(last), False)
            self._add(target, indices, sum(map(self._weights.__getitem__, indices)))

    def _add(self, target: Target, rankings: list[int], weight: int) -> None:
        shorter, longer = sorted((rankings, self._rankings.get(target, [])), key=len)
        longer += shorter
        self._rankings[target] = longer
        self._weight[target] = self._weight.get(target, 0) + weight
        self._load(target, weight)

    def _load(self, target: Target, weight: int) -> None:
        kind = target.inverted, len(target.members)
        self._total[kind] += weight
        named = self._named[kind]
        for candidate in target.members:
            named[candidate] += weight
