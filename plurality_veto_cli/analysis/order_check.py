"""Whether the voter order or the tie rule decided a count, by counting it in other ways."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, islice, permutations
from math import ceil

from plurality_veto_cli import limits
from plurality_veto_cli.catalogue import ORDER_FREE_RULE
from plurality_veto_cli.model.profile import Profile, as_bits
from plurality_veto_cli.model.result import (
    CommitteeResult,
    LotteryResult,
    OrderCheck,
    Result,
)
from plurality_veto_cli.options.counting import (
    RuleOptions,
)
from plurality_veto_cli.rules import run
from plurality_veto_cli.rules.engine.order import in_seeded_order
from plurality_veto_cli.rules.engine.ties import TieOptions, TieRule, make_tie_rule
from plurality_veto_cli.rules.simultaneous import winners_only
from plurality_veto_cli.text.numerals import Amount

_MOST_FOR_ALL_ORDERS, _SOME_ORDERS = 6, 50
"""With up to so many ballots, every order is tried; and some are, even if both rules agree."""

_MOST_ORDERS, _MOST_TURNS = 30, 50_000
"""Random orders to try, and their turns in all: so many take a second or so."""


def check(result: Result) -> OrderCheck | None:
    """None where neither can matter, or where the result is left to chance anyway."""
    profile = result.profile
    if result.majority or isinstance(result, LotteryResult):
        return None
    if isinstance(result, CommitteeResult):
        return _check_committee(result)
    has_an_order = result.traits.has_voter_order or result.traits.has_starting_ballot
    if not (has_an_order or result.rule == ORDER_FREE_RULE):
        return None
    if excess := _describe_excess(profile):
        return OrderCheck((), excess)
    ties = make_tie_rule(profile, TieOptions.as_recorded(result.options))
    found = OrderCheck(())
    if result.rule == ORDER_FREE_RULE:
        if ties.common_list and profile.has_ties:
            found = found._replace(
                evenly=winners_only(profile, TieOptions(), result.options["scores"])
            )
        return found
    if result.guarantee:  # the scores are the first choices
        found = OrderCheck(winners_only(profile, ties.options))
        if ties.common_list and profile.has_ties:
            found = found._replace(evenly=winners_only(profile, TieOptions()))
    return _try_other_orders(result, ties, found)


def _try_other_orders(result: Result, ties: TieRule, found: OrderCheck) -> OrderCheck:
    profile = result.profile
    turns = profile.counted_rows if result.traits.goes_by_row else profile.counted_ballots
    rivals = set(found.winners).difference(result.winners)
    if not (rivals or result.tie) and len(turns) > _SOME_ORDERS:
        return found
    others: list[str] = []
    fewest = result.winners
    for winners in _winners_in_other_orders(result, ties, turns):
        fewest = min(fewest, tuple(winners), key=len)
        others += [name for name in winners if name not in result.winners]
        if others and (rivals.intersection(others) or len(turns) > _SOME_ORDERS or not rivals):
            break
    if others:
        other = next((name for name in others if name in rivals), others[0])
        return found._replace(other=other, cause="order")
    if fewest != result.winners:
        return found._replace(fewer=fewest)
    found = found._replace(always=len(turns) <= _MOST_FOR_ALL_ORDERS)
    if result.traits.is_algorithm_1 and result.winners[0] not in found.winners:
        return found._replace(cause=_why_the_rules_differ(profile, ties, found))
    return found


def _winners_in_other_orders(
    result: Result, ties: TieRule, turns: Sequence[int]
) -> Iterator[Sequence[str]]:
    """The winners under each order that is tried."""
    profile, affordable = result.profile, _MOST_TURNS // len(turns)
    if result.traits.is_algorithm_1:
        from plurality_veto_cli.analysis.chances import find_winner_in_order

        scores = list(map(int, result.first_scores))
        for order in _orders_to_try(turns):
            yield [profile.candidates[find_winner_in_order(profile, ties, scores, order)]]
    elif result.traits.has_starting_ballot:
        step = ceil(len(turns) / _SOME_ORDERS)
        for start in turns[::step][:affordable]:
            yield _recount_winners(result, start=start + 1)
    else:
        for order in islice(_orders_to_try(turns), affordable):
            yield _recount_winners(result, order=[turn + 1 for turn in order])


def _recount_winners(
    result: Result, order: list[int] | None = None, start: int | None = None
) -> Sequence[str]:
    given = result.options
    ties, tie_order, seed = TieOptions.as_recorded(given)
    own_options = set(result.traits.options) - {"order", "start", "seed"}
    options = RuleOptions(
        order=order,
        start=start,
        ties=ties,
        tie_order=tie_order,
        seed=seed if ties == "lot" else None,
        **{name: given[name] for name in own_options if name in given},
    )
    return run.run_rule(result.profile, result.rule, options).winners


def _check_committee(result: CommitteeResult) -> OrderCheck:
    """The orders are those of the seeds 1, 2, 3 and so on, so that anyone can repeat one."""
    ballots = result.profile.counted_ballots
    if 2 * _stated_support(result) > len(ballots):
        return OrderCheck((), always=True)
    tried, sitting = min(_MOST_ORDERS, _MOST_TURNS // len(ballots)), Counter[str]()
    if tried < 5:  # so few would say nothing
        return OrderCheck((), f"over {_MOST_TURNS // 5:,} ballots")
    for seed in range(1, tried + 1):
        order = [ballot + 1 for ballot in in_seeded_order(ballots, str(seed))]
        sitting.update(_recount_winners(result, order=order))
    return OrderCheck((), tried=tried, sitting=sitting)


def _stated_support(result: CommitteeResult) -> Amount:
    """Return how many ballots rank just the committee above all others, unaided by the tie rule."""
    profile, members = result.profile, as_bits(result.sets[result.survivors[0]])
    return sum(
        total
        for ranking, total in zip(profile.rankings, profile.totals, strict=True)
        if members in accumulate(map(as_bits, ranking))
    )


def _describe_excess(profile: Profile) -> str:
    if len(profile.rankings) - 1 > limits.ORDER_CHECK_RANKINGS:
        return f"over {limits.ORDER_CHECK_RANKINGS:,} distinct rankings"
    if (size := len(profile.candidates)) > limits.ORDER_CHECK_CANDIDATES:
        ranks = sum(len(ranking) for ranking in profile.rankings if len(ranking) < size)
        if size * ranks > limits.ORDER_CHECK_WORK:
            return f"{size:,} candidates and {ranks:,} ranks on distinct short ballots"
    return ""


def _orders_to_try(ballots: Sequence[int]) -> Iterator[Sequence[int]]:
    if len(ballots) <= _MOST_FOR_ALL_ORDERS:
        yield from permutations(ballots)
        return
    piles = min(997, len(ballots) // 3)  # dealt out evenly, which undoes any sorting
    yield [ballot for pile in range(piles) for ballot in ballots[pile::piles]]
    yield from (ballots[::-1], ballots)
    from random import Random

    shuffler = Random(0)
    for _ in range(min(_MOST_ORDERS, _MOST_TURNS // len(ballots))):
        yield shuffler.sample(ballots, len(ballots))


def _why_the_rules_differ(profile: Profile, ties: TieRule, check: OrderCheck) -> str:
    """Where no order that was tried elects anyone else."""
    from plurality_veto_cli.analysis.possible import PossibleWinners

    theirs = [profile.candidates.index(name) for name in check.winners]
    if set(theirs).isdisjoint(c for tier in profile.first_ranks for c in tier):
        return "rule"
    if check.always:
        return "ties" if profile.has_ties and not ties.common_list else "rule"
    if ties.by_lot:
        return ""
    possible = PossibleWinners(profile, ties)
    if not any(possible.scores[c] and not possible.blocked(c) for c in theirs):
        return "ties" if profile.has_ties and not ties.common_list else "rule"
    return "order" if ties.common_list or not profile.has_ties else ""
