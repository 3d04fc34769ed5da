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
    (winner, rival), profile = _find_winner_and_runner_up(result), result.profile
    is_too_much = len(profile.rankings) - 1 > limits.ORDER_CHECK_RANKINGS
    if rival is None or is_too_much or isinstance(result, LiveResult):
        return Explanation(winner, rival)
    if isinstance(result, CommitteeResult):
        return Explanation(winner, rival, _compare_committees(result, winner, rival))
    ours, theirs = standings = compare_with_each(profile, winner)
    duel = HeadToHead(winner, rival, ours[rival], theirs[rival])
    best = find_condorcet_winner(profile, standings.beaten_by)
    if best is None or profile.candidates[best] in result.winners:
        return Explanation(winner, rival, duel)
    return Explanation(winner, rival, duel, HeadToHead(best, winner, theirs[best], ours[best]))


def _find_winner_and_runner_up(result: Result) -> tuple[int, int | None]:
    """The runner-up is a tied winner, or else the last to go out. Of equals, the best at first."""
    by_score = sorted(range(len(result.labels)), key=lambda c: -result.scores[c])
    if isinstance(result, LotteryResult):
        chances = list(result.probabilities.values())
        order = sorted(
            by_score, key=lambda c: (result.labels[c] not in result.winners, -chances[c])
        )
    else:
        out_in = dict(result.eliminations)
        order = sorted(by_score, key=lambda c: (c not in result.survivors, -out_in.get(c, 0)))
    return order[0], order[1] if order[1:] else None


def _compare_committees(result: CommitteeResult, winner: int, rival: int) -> HeadToHead:
    """A voter judges each by her q-th favourite member."""
    profile, q = result.profile, result.options["q"]
    for_winner: Amount = 0
    for_rival: Amount = 0
    for ranking, weight in zip(profile.rankings, profile.totals, strict=True):
        places = {c: place for place, tier in enumerate(ranking) for c in tier}
        ours, theirs = (
            sorted(places.get(member, len(ranking)) for member in result.sets[committee])[q - 1]
            for committee in (winner, rival)
        )
        if ours < theirs:
            for_winner += weight
        elif theirs < ours:
            for_rival += weight
    return HeadToHead(winner, rival, for_winner, for_rival)
