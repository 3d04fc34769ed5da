"""How fast each standing candidate is worn down, when many ballots veto at once."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import chain
from math import lcm
from typing import NamedTuple

from plurality_veto_cli.model.profile import Profile, Tier, as_bits
from plurality_veto_cli.rules.engine.ties import TieRule, find_standing_last_choices
from plurality_veto_cli.text.numerals import Amount


class VetoTarget(NamedTuple):
    """Some tied last choices: `members` or, if `is_complement`, all the others who stand.

    A short ballot's last choices are nearly everyone. Naming the few that it ranks instead keeps
    the work in step with the marks, and leaves its target alone when anyone else goes out.
    """

    members: frozenset[int]
    is_complement: bool


class VetoRates(NamedTuple):
    """For each candidate who is being worn down, how fast, in whole numbers of 1/`unit`."""

    units: dict[int, int]
    unit: int


class VetoPressure:
    """Keeps track of whom some ballots veto, and how hard, as candidates go out.

    Rankings with the same last choices share a `VetoTarget`, so that an elimination costs work only
    for the targets that it changes.
    """

    def __init__(self, profile: Profile, weights: Mapping[int, Amount], ties: TieRule) -> None:
        """Start with everyone standing. `weights` has the ballots' weight by ranking id."""
        self._profile, self._ties = profile, ties
        self._unit = lcm(*{weight.denominator for weight in weights.values()})
        self._weight_of_ranking = {
            ranking: int(weight * self._unit) for ranking, weight in weights.items()
        }
        self.standing = set(range(len(profile.candidates)))
        self._rankings_on_target: dict[VetoTarget, list[int]] = {}
        self._weight_on_target: dict[VetoTarget, int] = {}
        # By shape of target, which is whether it is a complement and how many members it has: the
        # weight on all such targets, and on those of which each candidate is a member.
        self._weight_by_shape: dict[tuple[bool, int], int] = defaultdict(int)
        self._member_weight_by_shape: dict[tuple[bool, int], list[int]] = defaultdict(
            lambda: [0] * len(profile.candidates)
        )
        self._assign_targets(weights)

    def remove(self, out: set[int]) -> None:
        """Eliminate some candidates, and move on the ballots whose last choices are all out."""
        self.standing -= out
        standing_count = len(self.standing)
        changed = [
            target
            for target in self._weight_on_target
            if out & target.members
            or (target.is_complement and len(target.members) >= standing_count)
        ]
        without_target: list[int] = []
        for target in changed:
            rankings = self._rankings_on_target.pop(target)
            weight = self._weight_on_target.pop(target)
            self._adjust_totals(target, -weight)
            members = target.members - out
            still_vetoed = standing_count - len(members) if target.is_complement else len(members)
            if still_vetoed > 0:
                self._add_to_target(VetoTarget(members, target.is_complement), rankings, weight)
            else:
                without_target += rankings
        self._assign_targets(without_target)

    def shared_rates(self) -> VetoRates:
        """Return the rates when each ballot's weight is split evenly over its last choices."""
        sizes = {
            (is_complement, members): len(self.standing) - members if is_complement else members
            for (is_complement, members), total in self._weight_by_shape.items()
            if total
        }
        unit = lcm(*sizes.values())
        units = dict.fromkeys(self.standing, 0)
        for shape, size in sizes.items():
            is_complement, _ = shape
            total, on_members = self._weight_by_shape[shape], self._member_weight_by_shape[shape]
            share = unit // size
            for candidate in self.standing:
                weight = total - on_members[candidate] if is_complement else on_members[candidate]
                units[candidate] += weight * share
        return VetoRates({c: rate for c, rate in units.items() if rate}, unit * self._unit)

    def rates(self) -> VetoRates:
        """Return the rates under the tie rule, whose list may send a whole veto to one person."""
        if not self._ties.common_list:
            return self.shared_rates()
        worst_first = sorted(self.standing, key=self._ties.common_list, reverse=True)
        rates: dict[int, int] = defaultdict(int)
        for (members, is_complement), weight in self._weight_on_target.items():
            rates[next(c for c in worst_first if (c in members) != is_complement)] += weight
        return VetoRates(dict(rates), self._unit)

    def _assign_targets(self, rankings: Iterable[int]) -> None:
        """Find the last choices of each of these rankings, and put its weight on that target."""
        standing = self.standing
        all_rankings, left_out = self._profile.rankings, self._profile.left_out
        standing_bits = as_bits(standing)
        # By the standing candidates who are unranked, as bits; or else by the last choices.
        alike: dict[int | Tier, list[int]] = defaultdict(list)
        for index in rankings:
            unranked = left_out[index] & standing_bits
            last = unranked or find_standing_last_choices(all_rankings[index], standing, 0)
            alike[last].append(index)
        for last, indices in alike.items():
            if isinstance(last, int):
                ranked = frozenset(chain(*all_rankings[indices[0]]))
                target = VetoTarget(ranked & standing, is_complement=True)
            else:
                target = VetoTarget(frozenset(last), is_complement=False)
            weight = sum(map(self._weight_of_ranking.__getitem__, indices))
            self._add_to_target(target, indices, weight)

    def _add_to_target(self, target: VetoTarget, rankings: list[int], weight: int) -> None:
        """Record that these rankings, which have this weight in all, now veto a target."""
        shorter, longer = sorted((rankings, self._rankings_on_target.get(target, [])), key=len)
        longer += shorter  # in place: to copy the longer list each time would take quadratic time
        self._rankings_on_target[target] = longer
        self._weight_on_target[target] = self._weight_on_target.get(target, 0) + weight
        self._adjust_totals(target, weight)

    def _adjust_totals(self, target: VetoTarget, weight: int) -> None:
        """Add a weight, which may be negative, to the totals for a target's shape."""
        shape = target.is_complement, len(target.members)
        self._weight_by_shape[shape] += weight
        member_weight = self._member_weight_by_shape[shape]
        for candidate in target.members:
            member_weight[candidate] += weight
