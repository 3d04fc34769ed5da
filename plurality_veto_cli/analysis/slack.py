"""Finding, against each rival, the moment of a count at which the winner's slack is greatest.

The slack at a moment is the winner's score then, less the *reach*: all that the vetoes still to
come can take from him while the rival stands. The proofs are in docs/reference/proofs.md.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from math import lcm
from operator import sub
from typing import NamedTuple

from plurality_veto_cli.model.profile import Profile, Ranking, Tier, as_bits
from plurality_veto_cli.rules.engine.order import arrange_by_turn
from plurality_veto_cli.rules.engine.ties import TieRule
from plurality_veto_cli.rules.simultaneous import count_stages_only
from plurality_veto_cli.text.numerals import Amount, simplify


class SlackProof(NamedTuple):
    """The winner's score and slack against one rival, at one moment of a count."""

    moment: int
    """The round or stage at whose end the slack is taken; 0 for the start."""
    score: Amount
    slack: Amount


def prove_at_the_start(profile: Profile, winner: int) -> dict[int, SlackProof]:
    """Return each rival's proof at the start of the count, which holds however the ties fall.

    Only outright first choices count, and any tie may go against the winner.
    """
    score = profile.outright[winner]
    return {
        rival: SlackProof(0, score, score - above - tied)
        for rival, (above, tied) in _count_above_and_tied(profile, winner).items()
    }


def prove_by_stages(profile: Profile, ties: TieRule, winner: int) -> dict[int, SlackProof]:
    """Return each rival's best proof in a count where all the ballots veto at once.

    At time t, the vetoes to come are 1 − t of every ballot.
    """
    # Each moment has the winner's score, and the time that is left.
    moments: list[tuple[Amount, Amount]] = [(ties.split_first_choices()[winner], 1)]
    for stage in count_stages_only(profile, ties):
        score, time_left = moments[-1]
        worn = stage.duration * stage.rates.get(winner, 0) / stage.unit
        moments.append((simplify(score - worn), time_left - stage.duration))
    # Over one denominator, the moments can be compared without reducing any long fraction.
    denominator = lcm(*(amount.denominator for moment in moments for amount in moment))
    numerators = [
        [amount.numerator * (denominator // amount.denominator) for amount in moment]
        for moment in moments
    ]
    proofs = {}
    for rival, (above, tied) in _count_above_and_tied(profile, winner).items():
        # The part of a tied ballot's veto that can fall on the winner.
        tied_share: Amount = Fraction(1, 2)
        if ties.common_list:
            tied_share = 1 if ties.common_list(winner) > ties.common_list(rival) else 0
        reach = above + tied_share * tied
        doubled_reach = int(2 * reach)
        doubled_slacks = [2 * score - time_left * doubled_reach for score, time_left in numerators]
        best = doubled_slacks.index(max(doubled_slacks))
        score, time_left = moments[best]
        proofs[rival] = SlackProof(best, score, simplify(score - time_left * reach))
    return proofs


def prove_by_rounds(
    profile: Profile, ties: TieRule, winner: int, order: Sequence[int], vetoes_winner: list[bool]
) -> dict[int, SlackProof]:
    """Return each rival's best proof in a count that goes ballot by ballot, in this order.

    `vetoes_winner` says of each round whether its veto fell on the winner.
    """
    above_by_round = _rivals_above_by_round(profile, ties, winner, order)
    rounds_with = Counter(above_by_round)
    scores = list(accumulate(vetoes_winner, sub, initial=sum(vetoes_winner)))
    proofs = {}
    for rival in range(len(profile.candidates)):
        if rival == winner:
            continue
        # A ballot can veto the winner while the rival stands only if it has the rival above him.
        reach_of = {above: (above >> rival) & 1 for above in rounds_with}
        at_the_start = sum(rounds_with[above] for above in rounds_with if reach_of[above])
        to_come = accumulate(map(reach_of.__getitem__, above_by_round), sub, initial=at_the_start)
        slacks = list(map(sub, scores, to_come))
        best = slacks.index(max(slacks))
        proofs[rival] = SlackProof(best, scores[best], slacks[best])
    return proofs


def _rivals_above_by_round(
    profile: Profile, ties: TieRule, winner: int, order: Sequence[int]
) -> list[int]:
    """Return as bits, for each round, whom its ballot puts above the winner, with ties settled."""

    def rivals_above(ranking: Ranking, ballot: int) -> int:
        above, tied = _split_at_winner(ranking, winner)[0], _tied_with(profile, ranking, winner)
        if len(tied) > 1 and (position := ties.list_of(ballot)):
            winners_position = position(winner)
            above += [c for c in tied if position(c) < winners_position]
        return as_bits(above)

    rankings = list(arrange_by_turn(profile.ballots, order))
    by_ranking = [rivals_above(ranking, 0) for ranking in profile.rankings]
    by_round = [by_ranking[ranking] for ranking in rankings]
    if ties.by_lot:  # each ballot then has a list of its own
        has_tie = [len(_tied_with(profile, ranking, winner)) > 1 for ranking in profile.rankings]
        for turn, ranking in enumerate(rankings):
            if has_tie[ranking]:
                by_round[turn] = rivals_above(profile.rankings[ranking], order[turn])
    return by_round


def _split_at_winner(ranking: Ranking, winner: int) -> tuple[list[int], Tier | None]:
    """Return those whom a ranking puts above the winner, and his tier; None if he is unranked."""
    above: list[int] = []
    for tier in ranking:
        if winner in tier:
            return above, tier
        above += tier
    return above, None


def _tied_with(profile: Profile, ranking: Ranking, winner: int) -> Tier:
    """Return the winner's tier in a ranking: all the unranked, if he is one of them."""
    return next((tier for tier in ranking if winner in tier), None) or profile.unranked(ranking)


def _count_above_and_tied(profile: Profile, winner: int) -> dict[int, tuple[Amount, Amount]]:
    """Count, for each rival, the ballots that put him above the winner, and those that tie them."""
    above, tied = Counter[int](), Counter[int]()
    left_out = 0
    for ranking, total in zip(profile.rankings, profile.totals, strict=True):
        higher, winners_tier = _split_at_winner(ranking, winner)
        for rival in higher:
            above[rival] += total.numerator
        if winners_tier is None:  # he is tied with everyone but those who are ranked
            left_out += total.numerator
            for rival in higher:
                tied[rival] -= total.numerator
        else:
            for rival in winners_tier:
                tied[rival] += total.numerator
    rivals = (c for c in range(len(profile.candidates)) if c != winner)
    return {rival: (above[rival], tied[rival] + left_out) for rival in rivals}
