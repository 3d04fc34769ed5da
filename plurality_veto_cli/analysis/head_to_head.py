"""One candidate against each of the others. Ranked beats unranked, and a tie abstains."""

from typing import NamedTuple

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.text.numerals import Amount


class HeadToHeadTotals(NamedTuple):
    """By the other candidate: the weight that prefers the one, and that which prefers the other."""

    ours: list[Amount]
    theirs: list[Amount]

    @property
    def beaten_by(self) -> set[int]:
        return {c for c, theirs in enumerate(self.theirs) if theirs > self.ours[c]}


def compare_with_each(profile: Profile, candidate: int) -> HeadToHeadTotals:
    size = len(profile.candidates)
    above: list[Amount] = [0] * size
    no_lower: list[Amount] = [0] * size  # on the ballots that rank the candidate
    ranking_him: Amount = 0
    bit = 1 << candidate
    for ranking, weight, left_out in zip(
        profile.rankings, profile.totals, profile.left_out, strict=True
    ):
        if left_out & bit:
            for tier in ranking:
                for other in tier:
                    above[other] += weight
            continue
        ranking_him += weight
        for tier in ranking:
            is_his = candidate in tier
            for other in tier:
                no_lower[other] += weight
                if not is_his:
                    above[other] += weight
            if is_his:
                break
    return HeadToHeadTotals([ranking_him - weight for weight in no_lower], above)


def find_condorcet_winner(profile: Profile, possible: set[int]) -> int | None:
    """The Condorcet winner, who can only be one of those `possible`."""
    firsts = profile.outright
    while possible:
        candidate = max(possible, key=firsts.__getitem__)
        ours, theirs = standings = compare_with_each(profile, candidate)
        if all(ours[c] > theirs[c] for c in range(len(firsts)) if c != candidate):
            return candidate
        possible = possible & standings.beaten_by
    return None
