"""A real change of ballots that changes the outcome, found by search and by recounting."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from math import ceil
from typing import NamedTuple

from plurality_veto_cli import limits, progress
from plurality_veto_cli.analysis.chances import find_winner_in_order
from plurality_veto_cli.analysis.margin import CountMargin, Margin
from plurality_veto_cli.analysis.recount import recount
from plurality_veto_cli.model.profile import SET_ASIDE, Profile
from plurality_veto_cli.model.result import Result
from plurality_veto_cli.options.counting import SEATING
from plurality_veto_cli.reading.assembly import sorting
from plurality_veto_cli.rules.engine.ties import TieRule, TiesByRememberedLot, make_tie_rule
from plurality_veto_cli.rules.engine.vetoes import assign_first_choices
from plurality_veto_cli.rules.places import strike_candidates
from plurality_veto_cli.rules.simultaneous import count_stages_only
from plurality_veto_cli.text.numerals import Amount

_MOST_RIVALS = 6
"""The search recounts many times for each rival, and only the closest can give a small change."""


class Upset(NamedTuple):
    """A change to some ballots that gives another outcome when they are recounted."""

    ballots: int
    favoured: str
    """The changed ballots put him first, or straight after the winners of earlier counts."""
    opposed: str
    """The winner whom they put last."""
    winners: Sequence[str]
    """Of the first count that then ends otherwise."""
    profile: Profile
    """With the change made, and every ballot in its old place."""


def find_upset(margin: Margin) -> Upset | None:
    """Return the smallest change found; or None if the count needs an order file's named vetoes."""
    quick_recount = _QuickRecount(margin)
    if quick_recount.find_other_winners(margin.profile) is not None:
        return None
    best: Upset | None = None
    for index, rival in progress.track("Searching for a change", _closest_rivals(margin)):
        least = max(1, ceil(margin.counts[index].proofs[rival].slack / 2))
        most = best.ballots - 1 if best else margin.counts[index].profile.counted
        if least > most:
            continue
        changer = _BallotChanger(margin, index, rival, quick_recount)
        if best is None:
            best = _step_up_to_an_upset(changer, least, most)
        elif smaller := changer.try_changing(most):  # only a smaller change is of any use
            best = _shrink_upset(changer, smaller, too_few=least - 1)
    return best


def elected_after(upset: Upset, margin: Margin) -> list[str]:
    """Return those who take a seat once the change is made."""
    if margin.method.options.keys().isdisjoint(SEATING):
        return list(upset.winners) if len(upset.winners) == 1 else []
    return list(_count_in_full(margin, upset.profile).elected)


def _count_in_full(margin: Margin, changed: Profile) -> Result:
    """Count changed ballots to the end, for who takes a seat. No named veto is followed."""
    options = {name: value for name, value in margin.method.options.items() if name != "vetoes"}
    return recount(changed, margin.method._replace(options=options))


def _closest_rivals(margin: Margin) -> list[tuple[int, int]]:
    """Return the rivals who are worth a search, each after the index of his count."""
    rivals = []
    for index, count in enumerate(margin.counts):
        outright = count.profile.outright
        for rival, proof in count.proofs.items():
            rivals.append((proof.slack, -outright[rival], index, rival))
    most = 1 if len(margin.counts[0].stages) > limits.LARGE_FIELD else _MOST_RIVALS
    return [(index, rival) for _, _, index, rival in sorted(rivals)[:most]]


def _step_up_to_an_upset(changer: "_BallotChanger", least: int, most: int) -> Upset | None:
    """Return a small upset of `least` to `most` ballots, by steps that double; or None."""
    too_few, step = least - 1, max(1, least // 16)
    while too_few < most:
        size = min(too_few + step, most)
        if upset := changer.try_changing(size):
            return _shrink_upset(changer, upset, too_few)
        too_few, step = size, 2 * step
    return None


def _shrink_upset(changer: "_BallotChanger", upset: Upset, too_few: int) -> Upset:
    """Return the smallest upset found by halving the gap between this one and `too_few` ballots."""
    while upset.ballots - too_few > 1:
        size = (upset.ballots + too_few) // 2
        if smaller := changer.try_changing(size):
            upset = smaller
        else:
            too_few = size
    return upset


class _QuickRecount:
    """Recounts changed ballots, for the winners only. Each number keeps its turn and its lots."""

    def __init__(self, margin: Margin) -> None:
        self._margin = margin
        self._remembered_lots = {
            index: TiesByRememberedLot(count.profile, count.tie_rule)
            for index, count in enumerate(margin.counts)
            if count.tie_rule.ties == "lot"
        }
        """By the index of a count. Lots depend on no marks, so one drawing serves each recount."""

    def find_other_winners(self, profile: Profile) -> list[str] | None:
        """Return the winners of the first count that does not end as recorded; or None."""
        margin, order = self._margin, self._margin.counts[0].order
        if margin.method.sorting_sets_the_order:
            profile = sorting.sort_by_ranking(profile)
        for index, count in enumerate(margin.counts):
            if index:
                profile = strike_candidates(profile, [margin.winners[index - 1]])
                order = [ballot for ballot in order if profile.ballots[ballot] != SET_ASIDE]
            ties = self._remembered_lots.get(index) or make_tie_rule(profile, count.tie_rule)
            winners = self._count_winners(profile, ties, order)
            if winners != (count.winner,):
                return [profile.candidates[winner] for winner in winners]
        return None

    def _count_winners(
        self, profile: Profile, ties: TieRule, order: Sequence[int]
    ) -> tuple[int, ...]:
        """Return the winners of one count of these ballots, under the margin's rule."""
        if self._margin.method.traits.vetoes_at_once:
            return count_stages_only(profile, ties)[-1].standing
        return (find_winner_in_order(profile, ties, assign_first_choices(profile, ties)[1], order),)


class _BallotChanger:
    """Changes ballots to put one rival first and the winner last, in one count of a contest."""

    def __init__(
        self, margin: Margin, index: int, rival: int, quick_recount: _QuickRecount
    ) -> None:
        count, profile = margin.counts[index], margin.profile
        self._margin, self._quick_recount = margin, quick_recount
        self._winner, self._rival = count.winners_name, count.profile.candidates[rival]
        self._rows = _rows_to_change(count, rival)
        self._ballots_up_to = list(
            accumulate(profile.counts[r] if profile.counts else 1 for r in self._rows)
        )
        """For each of those rows, how many ballots it and the earlier ones have."""
        others = [n for n in count.profile.candidates if n not in (self._rival, self._winner)]
        new_order = [*margin.winners[:index], self._rival, *others, self._winner]
        number_of = {name: candidate for candidate, name in enumerate(profile.candidates)}
        self._rankings = [*profile.rankings, tuple((number_of[name],) for name in new_order)]
        """The profile's rankings, and last the one that a changed ballot gets."""

    def try_changing(self, ballots: int) -> Upset | None:
        """Change so many ballots, and return the upset if that changes who takes a seat."""
        margin, changed = self._margin, self._with_ballots_changed(ballots)
        winners = self._quick_recount.find_other_winners(changed)
        if winners is None:
            return None
        # Tied winners may all fit, or lots may part them, and leave the same people elected.
        can_seat_the_tied = len(margin.counts) > 1 or "dead_heat" in margin.method.options
        if len(winners) > 1 and can_seat_the_tied:
            result = _count_in_full(margin, changed)
            if list(result.elected) == margin.elected and not result.undecided:
                return None
        return Upset(ballots, self._rival, self._winner, winners, changed)

    def _with_ballots_changed(self, ballots: int) -> Profile:
        """Return the profile with so many ballots changed, taking the rows that gain most first."""
        profile, last = self._margin.profile, bisect_left(self._ballots_up_to, ballots)
        rows, weights, voters = list(profile.rows), profile.weights, profile.voters
        for row in self._rows[: last + 1]:
            rows[row] = len(self._rankings) - 1
        if weights and (spared := self._ballots_up_to[last] - ballots):  # this row is split in two
            row = self._rows[last]
            rows.insert(row + 1, profile.rows[row])
            halves: list[Amount] = [weights[row] - spared, spared]
            weights = [*weights[:row], *halves, *weights[row + 1 :]]
            voters = voters and [*voters[: row + 1], *voters[row:]]
        reading = replace(profile.reading, fields={})
        return Profile(profile.candidates, self._rankings, rows, weights, voters, reading)


def _rows_to_change(count: CountMargin, rival: int) -> list[int]:
    """Return a count's rows, starting with those whose change gains the rival most.

    Those have the winner above the rival, then the winner first, and then the rival lowest.
    """
    profile = count.profile

    def sort_key(ranking: int) -> tuple[int, bool, int]:
        tiers = profile.rankings[ranking]
        places = {c: place for place, tier in enumerate(tiers) for c in tier}
        winners_place, rivals_place = (places.get(c, len(tiers)) for c in (count.winner, rival))
        return winners_place >= rivals_place, winners_place > 0, -rivals_place

    keys = list(map(sort_key, range(len(profile.rankings))))
    return sorted(profile.counted_rows, key=lambda row: keys[profile.rows[row]])
