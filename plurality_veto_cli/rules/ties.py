"""Last choices, and what happens when a ballot's first or last choice is a tie."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from plurality_veto_cli import names
from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.numerals import Amount, simplest
from plurality_veto_cli.options import RuleOptions
from plurality_veto_cli.profile import Profile, Ranking, Tier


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


class Ties:
    """The tie rule: share evenly, or follow one list of all the candidates."""

    def __init__(self, profile: Profile, options: RuleOptions) -> None:
        self._profile = profile
        self.recorded: dict[str, Any] = {"ties": options.ties or "share"}
        listed: list[int] | None = None
        if options.tie_order is not None:
            if options.ties is not None:
                raise InputError("Give --ties or --tie-order, not both.")
            with located("--tie-order"):
                listed = _everyone(profile, options.tie_order)
            self.recorded = {"ties": "order", "tie_order": [profile.candidates[c] for c in listed]}
        elif options.ties == "fewest":
            outright = profile.outright
            listed = sorted(range(len(outright)), key=lambda c: -outright[c])
        elif options.ties not in (None, "share"):
            raise InputError("--ties is share or fewest.")
        self.place = None if listed is None else {c: place for place, c in enumerate(listed)}

    def first(self, tied: Tier, ballot: int) -> int:
        """Whom a ballot (from 0) with this first rank supports."""
        return min(tied, key=self.place.__getitem__) if self.place else tied[ballot % len(tied)]

    def settle(self) -> Callable[[Sequence[int], int], int] | None:
        """Whom a turn vetoes among tied last choices; None where they share by round number."""
        return (lambda tied, turn: self._latest(tied)) if self.place else None

    def _latest(self, tied: Sequence[int]) -> int:
        return max(tied, key=self.place.__getitem__) if self.place else tied[0]

    def split_first(self, tied: Tier) -> Tier:
        """Those among whom a weight's support is split."""
        return (self.first(tied, 0),) if self.place else tied

    def split_last(self, tied: Tier) -> Tier:
        """Those among whom a weight's veto is split."""
        return (self._latest(tied),) if self.place else tied

    def split_first_choices(self) -> list[Amount]:
        """Plurality scores for the rules that can split a weight."""
        scores: list[Amount] = [0] * len(self._profile.candidates)
        for tier, weight in self._profile.first_ranks.items():
            supported = self.split_first(tier)
            for candidate in supported:
                scores[candidate] += Fraction(weight, len(supported))
        return list(map(simplest, scores))

    def settled(self, ranking: Ranking) -> Ranking:
        """The ranking with every tie broken by the list, if there is one."""
        if not (self.place and ranking):
            return ranking
        tiers = (*ranking, self._profile.unranked(ranking))
        return tuple((c,) for tier in tiers for c in sorted(tier, key=self.place.__getitem__))


def _everyone(profile: Profile, given: Sequence[str]) -> list[int]:
    find, withdrawn = names.Lookup(profile.candidates), names.Lookup(profile.reading.withdrawn)
    listed = [find(name) for name in given if withdrawn.get(name) is None]
    for candidate, name in enumerate(profile.candidates):
        if listed.count(candidate) != 1:
            problem = "is missing" if candidate not in listed else "comes twice"
            raise Fault(f"list every candidate once; {names.quoted(name)} {problem}.")
    return listed
