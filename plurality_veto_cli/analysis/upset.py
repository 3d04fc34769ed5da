"""A real change of ballots that changes the winner, found by search and by recounting."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from math import ceil
from typing import NamedTuple

from plurality_veto_cli import limits, progress
from plurality_veto_cli.analysis.chances import winner_in
from plurality_veto_cli.analysis.margin import Margin
from plurality_veto_cli.numerals import Amount
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.rules.simultaneous import stages_only
from plurality_veto_cli.rules.ties import Ties
from plurality_veto_cli.rules.vetoes import first_choices

_MOST_RIVALS = 6
"""The search recounts many times for each rival, and only the closest can give a small change."""


class Upset(NamedTuple):
    ballots: int
    favoured: int
    """The changed ballots put him first, and the winner last."""
    winners: Sequence[int]
    profile: Profile
    """With the change made."""


def find(margin: Margin) -> Upset | None:
    """None where the count cannot be made again without an order file's named vetoes."""
    recount = _Recount(margin)
    if recount(margin.profile) != (margin.winner,):
        return None
    best: Upset | None = None
    scores = margin.profile.outright
    closest = sorted(margin.proofs, key=lambda c: (margin.proofs[c].slack, -scores[c]))
    most_rivals = 1 if len(margin.stages) > limits.LARGE_FIELD else _MOST_RIVALS
    for rival in progress.track("Searching for a change", closest[:most_rivals]):
        least = max(1, ceil(margin.proofs[rival].slack / 2))
        most = best.ballots - 1 if best else margin.profile.counted
        if least <= most:
            best = _smallest(_Turning(margin, rival, recount), least, most, bool(best)) or best
    return best


def _smallest(turning: "_Turning", least: int, most: int, try_most_first: bool) -> Upset | None:
    """Step up from the proved bound until a change works, and then halve the gap."""
    failed, step = least - 1, max(1, least // 16)
    found = turning.of(most) if try_most_first else None
    while not found:
        if try_most_first or failed == most:
            return None
        size = min(failed + step, most)
        found, step = turning.of(size), 2 * step
        failed = failed if found else size
    while found.ballots - failed > 1:
        size = (found.ballots + failed) // 2
        if smaller := turning.of(size):
            found = smaller
        else:
            failed = size
    return found


class _Recount:
    """Ballots keep their numbers, their turns and their lots."""

    def __init__(self, margin: Margin) -> None:
        self._margin, self._ties = margin, Ties(margin.profile, margin.tie_rule)
        self._ties.remember_lots()

    def __call__(self, profile: Profile) -> tuple[int, ...]:
        margin = self._margin
        ties = self._ties if self._ties.by_lot else Ties(profile, margin.tie_rule)
        if margin.rule == "simultaneous":
            return stages_only(profile, ties)[-1].standing
        return (winner_in(profile, ties, first_choices(profile, ties)[1], margin.order),)


class _Turning:
    """Turns ballots to a rival: the winner's own first, and of those, the ones most against him."""

    def __init__(self, margin: Margin, rival: int, recount: _Recount) -> None:
        self._profile = profile = margin.profile
        self._winner, self._rival, self._recount = margin.winner, rival, recount

        def gain(ranking: int) -> tuple[int, bool, int]:
            tiers = profile.rankings[ranking]
            places = {c: place for place, tier in enumerate(tiers) for c in tier}
            his, theirs = (places.get(c, len(tiers)) for c in (margin.winner, rival))
            return his >= theirs, his > 0, -theirs

        gains = list(map(gain, range(len(profile.rankings))))
        self._rows = sorted(profile.counted_rows, key=lambda row: gains[profile.rows[row]])
        self._passed = list(
            accumulate(profile.counts[r] if profile.counts else 1 for r in self._rows)
        )
        others = (c for c in range(len(profile.candidates)) if c not in (rival, margin.winner))
        self._rankings = [*profile.rankings, tuple((c,) for c in (rival, *others, margin.winner))]

    def of(self, ballots: int) -> Upset | None:
        profile, last = self._profile, bisect_left(self._passed, ballots)
        rows, weights, voters = list(profile.rows), profile.weights, profile.voters
        for row in self._rows[: last + 1]:
            rows[row] = len(self._rankings) - 1
        if weights and (spared := self._passed[last] - ballots):  # this row is split in two
            row = self._rows[last]
            rows.insert(row + 1, profile.rows[row])
            halves: list[Amount] = [weights[row] - spared, spared]
            weights = [*weights[:row], *halves, *weights[row + 1 :]]
            voters = voters and [*voters[: row + 1], *voters[row:]]
        changed = replace(
            profile, rankings=self._rankings, rows=rows, weights=weights, voters=voters
        )
        winners = self._recount(changed)
        return None if winners == (self._winner,) else Upset(ballots, self._rival, winners, changed)
