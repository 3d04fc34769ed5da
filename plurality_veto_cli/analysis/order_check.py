"""Whether the voter order or the tie rule decided a count, by counting it in other ways."""

from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, islice, permutations
from math import ceil

from plurality_veto_cli import limits
from plurality_veto_cli.catalogue import ORDER_FREE_RULE, RULES
from plurality_veto_cli.model.profile import Profile, as_bits
from plurality_veto_cli.model.result import CommitteeResult, LotteryResult, OrderCheck, Result
from plurality_veto_cli.options.counting import RuleOptions
from plurality_veto_cli.rules import run
from plurality_veto_cli.rules.engine.order import sort_by_seed
from plurality_veto_cli.rules.engine.ties import TieOptions, TieRule, make_tie_rule
from plurality_veto_cli.rules.simultaneous import count_winners_only
from plurality_veto_cli.text.numerals import Amount

_MOST_FOR_ALL_ORDERS = 6
"""With up to so many ballots, every order is tried."""
_MOST_FOR_SOME_ORDERS = 50
"""With up to so many, other orders are tried even if the order-free rule agrees with the count."""
_MOST_STARTS = 50
"""The starting ballots to try, under a rule that has one."""
_MOST_ORDERS, _MOST_TURNS = 30, 50_000
"""Random orders to try, and their turns in all: so many take a second or so."""
_FEWEST_COMMITTEE_ORDERS = 5
"""Fewer random orders than this would say nothing of a committee."""


def check_voter_order(result: Result) -> OrderCheck | None:
    """Return whether the voter order or the tie rule decided a count.

    Return None where neither can matter, or where the result is left to chance anyway.
    """
    profile = result.profile
    if result.majority or isinstance(result, LotteryResult):
        return None
    if isinstance(result, CommitteeResult):
        return _check_committee(result)
    # No other rule that vetoes at once will do here: the recount is by this one.
    is_order_free_rule = result.traits is RULES[ORDER_FREE_RULE]
    if not (result.traits.lets_the_user_set_the_order or is_order_free_rule):
        return None
    if excess := _describe_excess(profile):
        return OrderCheck((), excess)
    ties = make_tie_rule(profile, TieOptions.as_recorded(result.options))
    list_settles_ties = ties.common_list and profile.has_ties
    if is_order_free_rule:
        scores = result.options["scores"]
        evenly = count_winners_only(profile, TieOptions(), scores) if list_settles_ties else ()
        return OrderCheck((), evenly=evenly)
    order_free = OrderCheck(())
    if result.guarantee:  # the scores are the first choices
        order_free = OrderCheck(
            count_winners_only(profile, ties.options),
            evenly=count_winners_only(profile, TieOptions()) if list_settles_ties else (),
        )
    return _try_other_orders(result, ties, order_free)


def _try_other_orders(result: Result, ties: TieRule, order_free: OrderCheck) -> OrderCheck:
    """Add to what the order-free rule showed whether another voter order gives other winners."""
    profile = result.profile
    turns = profile.counted_rows if result.traits.goes_by_row else profile.counted_ballots
    rivals = set(order_free.winners).difference(result.winners)
    if not (rivals or result.tie) and len(turns) > _MOST_FOR_SOME_ORDERS:
        return order_free
    other, fewest = _search_for_another_winner(result, ties, turns, rivals)
    if other is not None:
        return order_free._replace(other=other, cause="order")
    if fewest != result.winners:
        return order_free._replace(fewer=fewest)
    unchanged = order_free._replace(always=len(turns) <= _MOST_FOR_ALL_ORDERS)
    if result.traits.is_algorithm_1 and result.winners[0] not in order_free.winners:
        return unchanged._replace(cause=_why_the_rules_differ(profile, ties, unchanged))
    return unchanged


def _search_for_another_winner(
    result: Result, ties: TieRule, turns: Sequence[int], rivals: set[str]
) -> tuple[str | None, tuple[str, ...]]:
    """Return a loser who wins in another order, or None; and the fewest winners that any gave.

    In a small election the search goes on for one of the `rivals`, whom the order-free rule elects.
    """
    anyone_will_do = not rivals or len(turns) > _MOST_FOR_SOME_ORDERS
    others: list[str] = []
    fewest = result.winners
    for winners in _winners_in_other_orders(result, ties, turns):
        fewest = min(fewest, tuple(winners), key=len)
        others += [name for name in winners if name not in result.winners]
        if others and (anyone_will_do or rivals.intersection(others)):
            break
    rivals_first = [*(name for name in others if name in rivals), *others]
    return next(iter(rivals_first), None), fewest


def _winners_in_other_orders(
    result: Result, ties: TieRule, turns: Sequence[int]
) -> Iterator[Sequence[str]]:
    """Yield the winners under each order, or from each starting ballot, that is tried."""
    profile, affordable = result.profile, _MOST_TURNS // len(turns)
    if result.traits.is_algorithm_1:
        from plurality_veto_cli.analysis.chances import find_winner_in_order

        scores = list(map(int, result.first_scores))
        for order in _orders_to_try(turns):
            yield [profile.candidates[find_winner_in_order(profile, ties, scores, order)]]
    elif result.traits.has_starting_ballot:
        step = ceil(len(turns) / _MOST_STARTS)
        for start in turns[::step][:affordable]:
            yield _recount_winners(result, start=start + 1)
    else:
        for order in islice(_orders_to_try(turns), affordable):
            yield _recount_winners(result, order=[turn + 1 for turn in order])


def _recount_winners(
    result: Result, order: list[int] | None = None, start: int | None = None
) -> Sequence[str]:
    """Return the winners under the result's rule and options, with another order or start."""
    recorded = result.options
    ties, tie_order, seed = TieOptions.as_recorded(recorded)
    own_options = set(result.traits.options) - {"order", "start", "seed"}
    options = RuleOptions(
        order=order,
        start=start,
        ties=ties,
        tie_order=tie_order,
        seed=seed if ties == "lot" else None,
        **{name: recorded[name] for name in own_options if name in recorded},
    )
    return run.run_rule(result.profile, result.rule, options).winners


def _check_committee(result: CommitteeResult) -> OrderCheck:
    """Count how often each candidate sits on the committee, under some random orders.

    They are those of the seeds 1, 2, 3 and so on, so that anyone can repeat one.
    """
    ballots = result.profile.counted_ballots
    if 2 * _stated_support(result) > len(ballots):
        return OrderCheck((), always=True)
    tried, sitting = min(_MOST_ORDERS, _MOST_TURNS // len(ballots)), Counter[str]()
    if tried < _FEWEST_COMMITTEE_ORDERS:
        return OrderCheck((), f"over {_MOST_TURNS // _FEWEST_COMMITTEE_ORDERS:,} ballots")
    for seed in range(1, tried + 1):
        order = [ballot + 1 for ballot in sort_by_seed(ballots, str(seed))]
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
    """Return what a profile has too much of for the check to be quick; or ""."""
    if len(profile.rankings) - 1 > limits.ORDER_CHECK_RANKINGS:
        return f"over {limits.ORDER_CHECK_RANKINGS:,} distinct rankings"
    if (size := len(profile.candidates)) > limits.ORDER_CHECK_CANDIDATES:
        ranks = sum(len(ranking) for ranking in profile.rankings if len(ranking) < size)
        if size * ranks > limits.ORDER_CHECK_WORK:
            return f"{size:,} candidates and {ranks:,} ranks on distinct short ballots"
    return ""


def _orders_to_try(ballots: Sequence[int]) -> Iterator[Sequence[int]]:
    """Yield every order of a few ballots; of more, three fixed orders and then random ones."""
    if len(ballots) <= _MOST_FOR_ALL_ORDERS:
        yield from permutations(ballots)
        return
    piles = min(997, len(ballots) // 3)  # dealt out evenly, which undoes any sorting
    # As a list, a million ballots' numbers would take 40 MB.
    yield array("I", (ballot for pile in range(piles) for ballot in ballots[pile::piles]))
    yield from (ballots[::-1], ballots)
    from random import Random

    shuffler = Random(0)
    for _ in range(min(_MOST_ORDERS, _MOST_TURNS // len(ballots))):
        yield shuffler.sample(ballots, len(ballots))


def _why_the_rules_differ(profile: Profile, ties: TieRule, order_free: OrderCheck) -> str:
    """Return why the order-free rule elects another, though no order that was tried does.

    The answer is "order", "ties" or "rule"; or "" where it is not known.
    """
    from plurality_veto_cli.analysis.possible_winners import PossibleWinners

    rivals = [profile.candidates.index(name) for name in order_free.winners]
    if set(rivals).isdisjoint(c for tier in profile.first_ranks for c in tier):
        return "rule"
    has_open_ties = profile.has_ties and not ties.common_list
    if_no_order_elects_them = "ties" if has_open_ties else "rule"
    if order_free.always:
        return if_no_order_elects_them
    if ties.by_lot:
        return ""
    possible = PossibleWinners(profile, ties)
    if not any(possible.scores[c] and not possible.find_blocking_coalition(c) for c in rivals):
        return if_no_order_elects_them
    return "" if has_open_ties else "order"
