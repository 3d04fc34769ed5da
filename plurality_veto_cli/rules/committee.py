"""A committee in polynomial time: Plurality Veto over the voters' own top-K sets (Section 6)."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile, Ranking, Tier
from plurality_veto_cli.model.result import CommitteeResult
from plurality_veto_cli.model.traces import NOBODY, Rounds
from plurality_veto_cli.options.counting import RuleOptions
from plurality_veto_cli.rules.engine.committee_sets import CommitteeComparer, TiedCommittees
from plurality_veto_cli.rules.engine.guarantee import compute_guarantee
from plurality_veto_cli.rules.engine.order import TurnOrder
from plurality_veto_cli.rules.engine.standing import Standing
from plurality_veto_cli.rules.engine.ties import TieRule, pick_in_rotation
from plurality_veto_cli.rules.engine.vetoes import assign_first_choices, follow_order, sum_matching
from plurality_veto_cli.rules.protocol import Rule


class _StandingCommittees(Standing):
    """The state of a count in which committees, and not candidates, are vetoed."""

    def __init__(self, profile: Profile, sets: list[Tier], scores: list[int], q: int) -> None:
        labels = [" + ".join(profile.candidates[c] for c in members) for members in sets]
        super().__init__(profile, labels, scores)
        self.comparer = CommitteeComparer(sets, len(profile.candidates), q)

    def find_last_choices(self, ranking: int) -> Sequence[int]:
        """Return the standing committees that a ranking likes least."""
        tiers = self.profile.rankings[ranking]
        return TiedCommittees(self.comparer.find_least_liked(tiers, self.bits), tiers)


def count(profile: Profile, ties: TieRule, options: RuleOptions) -> CommitteeResult:
    """Elect a committee of K by Plurality Veto over the voters' own top-K sets.

    On complete ballots the winner's q-cost is at most 3 times that of any committee.

    1. Each ballot gives a point to the set of its top K candidates.
    2. Each voter in turn vetoes the standing set whose q-th favourite member she likes least.
    3. The last set to go out is the committee.
    """
    seats, q = _validated_seats_and_q(profile, options.seats, options.q)
    turns = TurnOrder(profile, options.order, options.seed)
    sets, supports = _nominate_committees(profile, seats, ties)
    scores = [0] * len(sets)
    for ballot in profile.counted_ballots:
        scores[supports[ballot]] += 1
    standing = _StandingCommittees(profile, sets, scores, q)

    def settle_by_list(last: Sequence[int], turn: int) -> int:
        tied = cast(TiedCommittees, last)
        strict_ranking = ties.break_all_ties(tied.ranking, turns.taken[turn])
        return standing.comparer.find_least_liked(strict_ranking, tied.bits).bit_length() - 1

    rounds = follow_order(
        standing, turns, pick_in_rotation if ties.is_shared else settle_by_list, supports
    )
    winner = rounds.vetoed[-1]
    assumed = _mark_assumed_rounds(profile, rounds, sets, q)
    return CommitteeResult(
        profile=profile,
        options={"seats": seats, "q": q} | turns.recorded | ties.recorded,
        winners=tuple(profile.candidates[c] for c in sets[winner]),
        first_scores=assign_first_choices(profile, ties)[1],
        labels=standing.labels,
        sets=sets,
        scores=scores,
        survivors=(winner,),
        eliminations=standing.eliminations,
        trace=replace(rounds, assumed=assumed),
        pairs=sum_matching(rounds),
        guarantee=compute_guarantee(
            assumed.count(1), profile.counted, peers=profile.peers and seats == 1
        ),
    )


def _validated_seats_and_q(profile: Profile, seats: int | None, q: int | None) -> tuple[int, int]:
    """Return the number of seats and q, with their defaults. Refuse a q that has no guarantee."""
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


def _nominate_committees(
    profile: Profile, seats: int, ties: TieRule
) -> tuple[list[Tier], list[int]]:
    """Return every set that is some ballot's top K, in name order, and which is each ballot's."""
    splits: dict[int, tuple[Tier, Tier]] = {}
    id_by_members: dict[Tier, int] = {}
    id_by_ballot = [NOBODY] * profile.read
    for ballot in profile.counted_ballots:
        ranking = profile.ballots[ballot]
        if ranking not in splits or ties.by_lot:
            splits[ranking] = _split_at_last_seat(
                profile, ties.break_all_ties(profile.rankings[ranking], ballot), seats
            )
        members, tie = splits[ranking]
        if tie:
            filled = (pick_in_rotation(tie, ballot + i) for i in range(seats - len(members)))
            members = tuple(sorted((*members, *filled)))
        id_by_ballot[ballot] = id_by_members.setdefault(members, len(id_by_members))
    sets = sorted(id_by_members)
    index_by_id = {id_by_members[members]: index for index, members in enumerate(sets)}
    index_by_id[NOBODY] = NOBODY
    return sets, [index_by_id[set_id] for set_id in id_by_ballot]


def _split_at_last_seat(profile: Profile, ranking: Ranking, seats: int) -> tuple[Tier, Tier]:
    """Return those surely in a ranking's top K, and the tie that fills any other seats."""
    certain: list[int] = []
    for tier in ranking:
        if len(certain) + len(tier) > seats:
            return tuple(sorted(certain)), tier if len(certain) < seats else ()
        certain += tier
    return tuple(sorted(certain)), profile.unranked(ranking) if len(certain) < seats else ()


def _mark_assumed_rounds(profile: Profile, rounds: Rounds, sets: list[Tier], q: int) -> bytes:
    """Return a byte for each round: 1 if its pair is assumed, and 0 if both ballots say enough.

    The vetoing ballot must rank q members of the winner, or cancel the winner itself. The
    cancelled ballot must rank q candidates, or its set may not be the one it likes best.
    """
    winner, size = rounds.vetoed[-1], len(profile.candidates)
    members = set(sets[winner])
    ranks_too_few_members, is_too_short = [], []
    for ranking in profile.rankings:
        ranked = sum(map(len, ranking))
        members_ranked = len(members) - len(members.difference(*ranking))
        is_complete = ranked >= size - 1 or len(members) == size
        ranks_too_few_members.append(not is_complete and members_ranked < q)
        is_too_short.append(not is_complete and ranked < q)
    ranking_of = profile.ballots
    return bytes(
        (ranks_too_few_members[ranking_of[ballot]] and vetoed != winner)
        or is_too_short[ranking_of[partner]]
        for ballot, vetoed, partner in zip(rounds.order, rounds.vetoed, rounds.cancels, strict=True)
    )


RULE: Rule = count
