"""Who wins on the paper itself, with the same ballot numbers and the same options."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from plurality_veto_cli import names
from plurality_veto_cli.analysis.margin import Margin
from plurality_veto_cli.profile import SET_ASIDE, Profile, Ranking, Reading
from plurality_veto_cli.rules import vetoes
from plurality_veto_cli.rules.order import Order
from plurality_veto_cli.rules.simultaneous import stages_only
from plurality_veto_cli.rules.standing import Standing
from plurality_veto_cli.rules.ties import Ties


def winners(margin: Margin, options: Mapping[str, Any], papers: Sequence[Ranking]) -> list[int]:
    """`options` are the result's, and `papers` are by ballot number. Empty if all are blank."""
    ids: dict[Ranking, int] = {(): SET_ASIDE}
    rows = [ids.setdefault(ranking, len(ids)) for ranking in papers]
    reading = Reading(set_aside=dict(Counter("blank" for row in rows if row == SET_ASIDE)))
    profile = Profile(margin.profile.candidates, list(ids), rows, reading=reading)
    if not profile.counted:
        return []
    ties = Ties(profile, margin.tie_rule)
    if margin.rule == "simultaneous":
        return list(stages_only(profile, ties)[-1].standing)

    turns = _turns(profile, margin, options)
    named = dict(zip(margin.order, options.get("vetoes", ()), strict=False))
    find, by_rule = names.Lookup(profile.candidates), ties.settle(turns)

    def settle(tied: Sequence[int], turn: int) -> int:
        """An order file's veto holds if it is still among the ballot's last choices."""
        if (name := named.get(turns[turn])) and find(name) in tied:
            return find(name)
        return by_rule(tied, turn) if by_rule else tied[turn % len(tied)]

    standing = Standing(profile, profile.candidates, vetoes.first_choices(profile, ties)[1])
    vetoes.run(standing, turns, settle)
    return [standing.vetoed[-1]]


def _turns(profile: Profile, margin: Margin, options: Mapping[str, Any]) -> Sequence[int]:
    """A ballot that an order file does not list goes after those that it does."""
    if options["order"] != "listed":
        return Order(profile, options["order"], options.get("seed")).taken
    listed = [ballot for ballot in margin.order if profile.ballots[ballot] != SET_ASIDE]
    return listed + sorted(set(profile.counted_ballots).difference(listed))
