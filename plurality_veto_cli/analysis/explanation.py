"""Who came second in a count, and how the voters compare him with the winner."""

from plurality_veto_cli import limits
from plurality_veto_cli.analysis.head_to_head import compare_with_each, find_condorcet_winner
from plurality_veto_cli.model.result import (
    CommitteeResult,
    Explanation,
    HeadToHead,
    LiveResult,
    LotteryResult,
    Result,
)
from plurality_veto_cli.text.numerals import Amount


def explain(result: Result) -> Explanation:
    """Return a count's winner and runner-up, their head to head, and any loser who beats all."""
    winner, rival = _find_winner_and_runner_up(result)
    profile = result.profile
    has_too_many_rankings = len(profile.rankings) - 1 > limits.ORDER_CHECK_RANKINGS
    if rival is None or has_too_many_rankings or isinstance(result, LiveResult):
        return Explanation(winner, rival)
    if isinstance(result, CommitteeResult):
        return Explanation(winner, rival, _compare_committees(result, winner, rival))
    totals = compare_with_each(profile, winner)
    duel = HeadToHead(winner, rival, totals.for_candidate[rival], totals.for_other[rival])
    best = find_condorcet_winner(profile, totals.beaten_by)
    if best is None or profile.candidates[best] in result.winners:
        return Explanation(winner, rival, duel)
    beats_all = HeadToHead(best, winner, totals.for_other[best], totals.for_candidate[best])
    return Explanation(winner, rival, duel, beats_all)


def _find_winner_and_runner_up(result: Result) -> tuple[int, int | None]:
    """Return the winner, and the runner-up or None.

    The runner-up is a tied winner, or else the last to go out, or in a lottery the next most
    likely. Of equals, the one who started with more points comes first.
    """
    by_score = sorted(range(len(result.labels)), key=lambda c: -result.scores[c])
    if isinstance(result, LotteryResult):
        chances = list(result.probabilities.values())
        order = sorted(
            by_score, key=lambda c: (result.labels[c] not in result.winners, -chances[c])
        )
    else:
        round_out = dict(result.eliminations)
        order = sorted(by_score, key=lambda c: (c not in result.survivors, -round_out.get(c, 0)))
    return order[0], order[1] if len(order) > 1 else None


def _compare_committees(result: CommitteeResult, winner: int, rival: int) -> HeadToHead:
    """Return the head to head of two committees, each judged by a voter's q-th favourite in it."""
    profile, q = result.profile, result.options["q"]
    for_winner: Amount = 0
    for_rival: Amount = 0
    for ranking, weight in zip(profile.rankings, profile.totals, strict=True):
        places = {c: place for place, tier in enumerate(ranking) for c in tier}
        winners_place, rivals_place = (
            sorted(places.get(member, len(ranking)) for member in result.sets[committee])[q - 1]
            for committee in (winner, rival)
        )
        if winners_place < rivals_place:
            for_winner += weight
        elif rivals_place < winners_place:
            for_rival += weight
    return HeadToHead(winner, rival, for_winner, for_rival)
