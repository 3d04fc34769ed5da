"""Whether the way a file is sorted decided the winner; and if the order-free rule differs, why."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations

from plurality_veto_cli import limits
from plurality_veto_cli.options import RuleOptions
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.result import OrderCheck, VetoResult
from plurality_veto_cli.rules.simultaneous import winners_only
from plurality_veto_cli.rules.ties import Ties

_ALL_ORDERS, _SOME_ORDERS = 6, 50
"""With up to so many ballots, every order is tried; and some are, even if both rules agree."""


def check(result: VetoResult, options: RuleOptions) -> OrderCheck:
    profile = result.profile
    if excess := _too_much(profile):
        return OrderCheck((), excess)
    ties = Ties(profile, replace(options, seed=result.options.get("seed")))
    free = winners_only(profile, replace(options, ties=None) if ties.by_lot else options)
    agree = result.winners[0] in free
    if agree and profile.counted > _SOME_ORDERS:
        return OrderCheck(free)
    from plurality_veto_cli.analysis.chances import winner_in

    scores = list(map(int, result.first_scores))
    found = (winner_in(profile, ties, scores, order) for order in _orders(profile.counted_ballots))
    if other := next((profile.candidates[c] for c in found if c != result.survivors[0]), None):
        return OrderCheck(free, other=other, cause="order")
    check = OrderCheck(free, always=profile.counted <= _ALL_ORDERS)
    return check if agree else check._replace(cause=_cause(profile, ties, check))


def _too_much(profile: Profile) -> str:
    if len(profile.rankings) - 1 > limits.ORDER_CHECK_RANKINGS:
        return f"over {limits.ORDER_CHECK_RANKINGS:,} distinct rankings"
    if (size := len(profile.candidates)) > limits.ORDER_CHECK_CANDIDATES:
        ranks = sum(len(ranking) for ranking in profile.rankings if len(ranking) < size)
        if size * ranks > limits.ORDER_CHECK_WORK:
            return f"{size:,} candidates and {ranks:,} ranks on distinct short ballots"
    return ""


def _orders(ballots: Sequence[int]) -> Iterator[Sequence[int]]:
    if len(ballots) <= _ALL_ORDERS:
        yield from permutations(ballots)
        return
    piles = min(997, len(ballots) // 3)  # dealt out evenly, which undoes any sorting
    yield [ballot for pile in range(piles) for ballot in ballots[pile::piles]]
    yield from (ballots[::-1], ballots)
    from random import Random

    shuffler = Random(0)
    for _ in range(min(30, 50_000 // len(ballots))):
        yield shuffler.sample(ballots, len(ballots))


def _cause(profile: Profile, ties: Ties, check: OrderCheck) -> str:
    """Where no order that was tried elects anyone else."""
    from plurality_veto_cli.analysis.possible import Possible

    theirs = [profile.candidates.index(name) for name in check.winners]
    if set(theirs).isdisjoint(c for tier in profile.first_ranks for c in tier):
        return "rule"
    if check.always:
        return "ties" if profile.has_ties and not ties.place else "rule"
    if ties.by_lot:
        return ""
    possible = Possible(profile, ties)
    if not any(possible.scores[c] and not possible.blocked(c) for c in theirs):
        return "ties" if profile.has_ties and not ties.place else "rule"
    return "order" if ties.place or not profile.has_ties else ""
