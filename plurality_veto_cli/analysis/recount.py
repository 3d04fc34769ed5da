"""Counting other ballots in the way that a result was counted: with its seed and its lists."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from plurality_veto_cli.catalogue import RULES, RuleTraits
from plurality_veto_cli.model.profile import SET_ASIDE, ListedOrder, Profile
from plurality_veto_cli.model.result import Result
from plurality_veto_cli.options.counting import RuleOptions
from plurality_veto_cli.reading.assembly import sorting
from plurality_veto_cli.rules import places
from plurality_veto_cli.rules.engine import vetoes
from plurality_veto_cli.rules.engine.standing import Standing
from plurality_veto_cli.rules.engine.ties import TieOptions, TieRule, make_tie_rule
from plurality_veto_cli.text import names


class CountingMethod(NamedTuple):
    """All that says how a result was counted."""

    rule: str
    options: Mapping[str, Any]
    """As the result records them."""
    sorts_ballots: bool

    @property
    def traits(self) -> RuleTraits:
        """What the catalogue says of the rule."""
        return RULES[self.rule]

    @property
    def sorting_sets_the_order(self) -> bool:
        """Whether a ballot's turn depends on what all the ballots say."""
        return self.sorts_ballots and not self.traits.vetoes_at_once


def recount(profile: Profile, method: CountingMethod) -> Result:
    """Count ballots as a result was counted. They may differ from its own, and name newcomers."""
    if method.sorting_sets_the_order:
        profile = sorting.sort_by_ranking(profile)
    options = RuleOptions.as_recorded(method.options)
    if options.tie_order is not None:
        newcomers = [name for name in profile.candidates if name not in options.tie_order]
        options = replace(options, tie_order=[*options.tie_order, *newcomers])
    if isinstance(options.order, ListedOrder):
        ties = make_tie_rule(profile, TieOptions(options.ties, options.tie_order, options.seed))
        options = replace(options, order=_fit_listed_order(profile, options.order, ties))
    if options.seed is None:  # no lots can be drawn, so a tie between winners stays one
        options = replace(options, dead_heat=None)
    return places.fill_places(profile, method.rule, options)


def _fit_listed_order(profile: Profile, listed: ListedOrder, ties: TieRule) -> ListedOrder:
    """Fit an order file to other ballots. Any that it does not list go last."""
    turns = [number - 1 for number in listed.ballots if profile.ballots[number - 1] != SET_ASIDE]
    turns += sorted(set(profile.counted_ballots).difference(turns))
    numbers = [ballot + 1 for ballot in turns]
    if not any(listed.vetoes or ()):
        return ListedOrder(numbers)
    veto_of = dict(zip(listed.ballots, listed.vetoes or (), strict=False))
    lookup, settle_by_rule = names.NameLookup(profile.candidates), ties.make_tie_breaker(turns)

    def settle(tied: Sequence[int], turn: int) -> int:
        """Keep the file's veto if it is still among the ballot's last choices."""
        if (name := veto_of.get(numbers[turn])) and lookup(name) in tied:
            return lookup(name)
        return settle_by_rule(tied, turn)

    standing = Standing(profile, profile.candidates, vetoes.assign_first_choices(profile, ties)[1])
    vetoes.give_turns(standing, turns, settle)
    return ListedOrder(numbers, [profile.candidates[candidate] for candidate in standing.vetoed])
