"""How fast each standing candidate is worn down, when many ballots veto at once."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import chain
from math import lcm
from typing import NamedTuple

from plurality_veto_cli.model.profile import Profile, Tier, as_bits
from plurality_veto_cli.rules.engine.ties import TieRule, last_choices
from plurality_veto_cli.text.numerals import Amount


class VetoTarget(NamedTuple):
    """Some tied last choices: `members` or, if `inverted`, all the other standing candidates.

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
    def __init__(self, profile: Profile, weights: Mapping[int, Amount], ties: TieRule) -> None:
        """`weights` is by ranking id."""
        self._profile, self._ties = profile, ties
        self._unit = lcm(*{weight.denominator for weight in weights.values()})
        self._weight_of_ranking = {
            ranking: int(weight * self._unit) for ranking, weight in weights.items()
        }
        self.standing = set(range(len(profile.candidates)))
        self._rankings_on_target: dict[VetoTarget, list[int]] = {}
        self._weight_on_target: dict[VetoTarget, int] = {}
        # By kind and size of target: the weight in all, and the weight that names each candidate.
        self._weight_by_shape: dict[tuple[bool, int], int] = defaultdict(int)
        self._arrange: dict[tuple[bool, int], list[int]] = defaultdict(
            lambda: [0] * len(profile.candidates)
        )
        self._assign_targets(weights)

    def remove(self, out: set[int]) -> None:
        """These candidates stand no longer."""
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
            rankings, weight = (
                self._rankings_on_target.pop(target),
                self._weight_on_target.pop(target),
            )
            self._adjust_totals(target, -weight)
            members = target.members - out
            still_vetoed = standing_count - len(members) if target.is_complement else len(members)
            if still_vetoed > 0:
                self._add_to_target(VetoTarget(members, target.is_complement), rankings, weight)
            else:
                without_target += rankings
        self._assign_targets(without_target)

    def shared_rates(self) -> VetoRates:
        """Each ballot's weight split evenly over its last choices."""
        sizes = {
            (is_complement, members): len(self.standing) - members if is_complement else members
            for (is_complement, members), total in self._weight_by_shape.items()
            if total
        }
        unit = lcm(*sizes.values())
        units = dict.fromkeys(self.standing, 0)
        for shape, size in sizes.items():
            total, member_weight, share = (
                self._weight_by_shape[shape],
                self._arrange[shape],
                unit // size,
            )
            for candidate in self.standing:
                weight = total - member_weight[candidate] if shape[0] else member_weight[candidate]
                units[candidate] += weight * share
        return VetoRates({c: rate for c, rate in units.items() if rate}, unit * self._unit)

    def rates(self) -> VetoRates:
        """The rates under the tie rule."""
        if not self._ties.common_list:
            return self.shared_rates()
        worst_first = sorted(self.standing, key=self._ties.common_list, reverse=True)
        rates: dict[int, int] = defaultdict(int)
        for (members, is_complement), weight in self._weight_on_target.items():
            rates[next(c for c in worst_first if (c in members) != is_complement)] += weight
        return VetoRates(dict(rates), self._unit)

    def _assign_targets(self, rankings: Iterable[int]) -> None:
        standing, all_rankings, left_out = (
            self.standing,
            self._profile.rankings,
            self._profile.left_out,
        )
        standing_bits = as_bits(standing)
        # By the standing candidates who are unranked, as bits; or else by the last choices.
        alike: dict[int | Tier, list[int]] = defaultdict(list)
        for index in rankings:
            unranked = left_out[index] & standing_bits
            last = unranked or last_choices(all_rankings[index], standing, 0)
            alike[last].append(index)
        for last, indices in alike.items():
            if isinstance(last, int):
                target = VetoTarget(frozenset(chain(*all_rankings[indices[0]])) & standing, True)
            else:
                target = VetoTarget(frozenset(last), False)
            self._add_to_target(
                target, indices, sum(map(self._weight_of_ranking.__getitem__, indices))
            )

    def _add_to_target(self, target: VetoTarget, rankings: list[int], weight: int) -> None:
        shorter, longer = sorted((rankings, self._rankings_on_target.get(target, [])), key=len)
        longer += shorter
        self._rankings_on_target[target] = longer
        self._weight_on_target[target] = self._weight_on_target.get(target, 0) + weight
        self._adjust_totals(target, weight)

    def _adjust_totals(self, target: VetoTarget, weight: int) -> None:
        shape = target.is_complement, len(target.members)
        self._weight_by_shape[shape] += weight
        member_weight = self._arrange[shape]
        for candidate in target.members:
            member_weight[candidate] += weight
