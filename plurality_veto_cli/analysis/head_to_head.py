"""One candidate against each of the others. Ranked beats unranked, and a tie abstains."""

from typing import NamedTuple

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.text.numerals import Amount


class HeadToHeadTotals(NamedTuple):
    """How one candidate does against each other candidate. Both lists are by the other."""

    for_candidate: list[Amount]
    """The weight that prefers the candidate."""
    for_other: list[Amount]
    """The weight that prefers the other."""

    @property
    def beaten_by(self) -> set[int]:
        """Those who beat the candidate head to head."""
        return {c for c, weight in enumerate(self.for_other) if weight > self.for_candidate[c]}


def compare_with_each(profile: Profile, candidate: int) -> HeadToHeadTotals:
    """Return the weight for and against a candidate, head to head with each of the others."""
    size = len(profile.candidates)
    above: list[Amount] = [0] * size
    no_lower: list[Amount] = [0] * size  # on the ballots that rank the candidate
    ranked_by: Amount = 0
    bit = 1 << candidate
    for ranking, weight, left_out in zip(
        profile.rankings, profile.totals, profile.left_out, strict=True
    ):
        if left_out & bit:
            for tier in ranking:
                for other in tier:
                    above[other] += weight
            continue
        ranked_by += weight
        for tier in ranking:
            is_own_tier = candidate in tier
            for other in tier:
                no_lower[other] += weight
                if not is_own_tier:
                    above[other] += weight
            if is_own_tier:
                break
    return HeadToHeadTotals([ranked_by - weight for weight in no_lower], above)


def find_condorcet_winner(profile: Profile, possible: set[int]) -> int | None:
    """Return the one of those `possible` who beats everyone else head to head; or None."""
    first_choices = profile.outright
    while possible:
        candidate = max(possible, key=first_choices.__getitem__)
        totals = compare_with_each(profile, candidate)
        others = (c for c in range(len(profile.candidates)) if c != candidate)
        if all(totals.for_candidate[c] > totals.for_other[c] for c in others):
            return candidate
        possible = possible & totals.beaten_by
    return None
