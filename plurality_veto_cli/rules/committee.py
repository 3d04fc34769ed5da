"""A committee in polynomial time: Plurality Veto over the voters' own top-K sets (Section 6)."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile, Ranking, Tier
from plurality_veto_cli.model.result import CommitteeResult
from plurality_veto_cli.model.traces import NOBODY, Rounds
from plurality_veto_cli.options.counting import (
    RuleOptions,
)
from plurality_veto_cli.rules.engine.committee_sets import Comparer, Tied
from plurality_veto_cli.rules.engine.guarantee import guarantee
from plurality_veto_cli.rules.engine.order import TurnOrder
from plurality_veto_cli.rules.engine.standing import Standing
from plurality_veto_cli.rules.engine.ties import TieRule, in_rotation
from plurality_veto_cli.rules.engine.vetoes import first_choices, follow_order, sum_matching
from plurality_veto_cli.rules.protocol import Rule


class _StandingSets(Standing):
    def __init__(self, profile: Profile, sets: list[Tier], scores: list[int], q: int) -> None:
        labels = [" + ".join(profile.candidates[c] for c in members) for members in sets]
        super().__init__(profile, labels, scores)
        self.comparer = Comparer(sets, len(profile.candidates), q)

    def least_liked(self, ranking: int) -> Sequence[int]:
        tiers = self.profile.rankings[ranking]
        return Tied(self.comparer.worst(tiers, self.bits), tiers)


def count(profile: Profile, ties: TieRule, options: RuleOptions) -> CommitteeResult:
    """On complete ballots the winner's q-cost is at most 3 times that of any committee.

    1. Each ballot gives a point to the set of its top K candidates.
    2. Each voter in turn vetoes the standing set whose q-th favourite member she likes least.
    3. The last set to go out is the committee.
    """
    seats, q = _size(profile, options.seats, options.q)
    turns = TurnOrder(profile, options.order, options.seed)
    sets, supports = _top_sets(profile, seats, ties)
    scores = [0] * len(sets)
    for ballot in profile.counted_ballots:
        scores[supports[ballot]] += 1
    standing = _StandingSets(profile, sets, scores, q)

    def by_list(last: Sequence[int], turn: int) -> int:
        tied = cast(Tied, last)
        strict = ties.settled(tied.ranking, turns.taken[turn])
        return standing.comparer.worst(strict, tied.bits).bit_length() - 1

    rounds = follow_order(standing, turns, in_rotation if ties.is_shared else by_list, supports)
    winner = rounds.vetoed[-1]
    assumed = _assumed(profile, rounds, sets, q)
    return CommitteeResult(
        profile=profile,
        options={"seats": seats, "q": q} | turns.recorded | ties.recorded,
        winners=tuple(profile.candidates[c] for c in sets[winner]),
        first_scores=first_choices(profile, ties)[1],
        labels=standing.labels,
        sets=sets,
        scores=scores,
        survivors=(winner,),
        eliminations=standing.eliminations,
        trace=replace(rounds, assumed=assumed),
        pairs=sum_matching(rounds, len(scores)),
        guarantee=guarantee(assumed.count(1), profile.counted, profile.peers and seats == 1),
    )


def _size(profile: Profile, seats: int | None, q: int | None) -> tuple[int, int]:
    if seats is None and profile.reading.seats < 2:
        raise InputError("--rule committee needs --seats K.")
    seats = profile.reading.seats if seats is None else seats
    if not 1 <= seats <= len(profile.candidates):
        raise InputError(f"--seats {seats}: give 1 to {len(profile.candidates)}, the candidates.")
    q = seats // 2 + 1 if q is None else q
    advice = f"Give --q from {seats // 2 + 1} to {seats}."
    if not 1 <= q <= seats:
        raise InputError(f"--q {q}: a committee of {seats} has no such member. {advice}")
    if 2 * q <= seats:
        raise InputError(
            f"--q {q} is not over half of the {seats} seats. There the paper reports that no rule "
            "has constant distortion: it is unbounded for q up to a third of the seats, and grows "
            f"linearly with the number of voters for q up to half. {advice}"
        )
    return seats, q


def _top_sets(profile: Profile, seats: int, ties: TieRule) -> tuple[list[Tier], list[int]]:
    """The sets that get a point, in order of their sorted names, and each ballot's own."""
    cuts: dict[int, tuple[Tier, Tier]] = {}
    found: dict[Tier, int] = {}
    own = [NOBODY] * profile.read
    for ballot in profile.counted_ballots:
        ranking = profile.ballots[ballot]
        if ranking not in cuts or ties.by_lot:
            cuts[ranking] = _cut(profile, ties.settled(profile.rankings[ranking], ballot), seats)
        members, tie = cuts[ranking]
        if tie:
            filled = (in_rotation(tie, ballot + i) for i in range(seats - len(members)))
            members = tuple(sorted((*members, *filled)))
        own[ballot] = found.setdefault(members, len(found))
    sets = sorted(found)
    place = {found[members]: index for index, members in enumerate(sets)} | {NOBODY: NOBODY}
    return sets, list(map(place.__getitem__, own))


def _cut(profile: Profile, ranking: Ranking, seats: int) -> tuple[Tier, Tier]:
    """Those surely in a ranking's top K, and the tie that the other seats are filled from."""
    sure: list[int] = []
    for tier in ranking:
        if len(sure) + len(tier) > seats:
            return tuple(sorted(sure)), tier if len(sure) < seats else ()
        sure += tier
    return tuple(sorted(sure)), profile.unranked(ranking) if len(sure) < seats else ()


def _assumed(profile: Profile, rounds: Rounds, sets: list[Tier], q: int) -> bytes:
    """A pair is assumed unless both ballots say enough.

    The vetoing ballot must rank q members of the winner, or cancel the winner itself. The
    cancelled ballot must rank q candidates, or its set may not be the one it likes best.
    """
    winner, size = rounds.vetoed[-1], len(profile.candidates)
    members = set(sets[winner])
    unsure, brief = [], []
    for ranking in profile.rankings:
        ranked = sum(map(len, ranking))
        complete = ranked >= size - 1 or len(members) == size
        unsure.append(not complete and len(members) - len(members.difference(*ranking)) < q)
        brief.append(not complete and ranked < q)
    held = profile.ballots
    return bytes(
        (unsure[held[ballot]] and vetoed != winner) or brief[held[partner]]
        for ballot, vetoed, partner in zip(rounds.order, rounds.vetoed, rounds.cancels, strict=True)
    )


RULE: Rule = count
