"""The two stages that the ballot-by-ballot rules share: first choices, then whole vetoes."""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager

from plurality_veto_cli import progress
from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.traces import NOBODY, Pairs, Rounds
from plurality_veto_cli.rules.engine.algorithm_1 import veto_in_turn
from plurality_veto_cli.rules.engine.order import TurnOrder, arrange_by_turn
from plurality_veto_cli.rules.engine.standing import Standing
from plurality_veto_cli.rules.engine.ties import TieRule, VetoTieBreaker
from plurality_veto_cli.text import names


def assign_first_choices(profile: Profile, ties: TieRule) -> tuple[list[int], list[int]]:
    """Return whom each ballot supports, with ties for first settled, and the plurality scores."""
    first_by_ranking = [ranking[0][0] if ranking else NOBODY for ranking in profile.rankings]
    supports = [first_by_ranking[ranking] for ranking in profile.ballots]
    scores = [score.numerator for score in profile.outright]
    if any(len(tier) > 1 for tier in profile.first_ranks):
        for ballot in profile.counted_ballots:
            tier = profile.rankings[profile.ballots[ballot]][0]
            if len(tier) > 1:
                supports[ballot] = ties.first(tier, ballot)
                scores[supports[ballot]] += 1
    return supports, scores


def eliminate_those_at_zero(standing: Standing) -> Standing:
    """Treat each candidate who starts with no score as at zero in round 0. Return `standing`."""
    for candidate in [c for c, score in enumerate(standing.scores) if not score]:
        standing.on_zero_score(candidate, 0)
    return standing


def give_turns(
    standing: Standing,
    ballots: Iterable[int],
    settle: VetoTieBreaker,
    *,
    settle_every_turn: bool = False,
) -> None:
    """Put out whoever has no score, and give each of these ballots its turn."""
    with _watch_progress(standing):
        rankings = arrange_by_turn(standing.profile.ballots, ballots)
        eliminate_those_at_zero(standing)
        veto_in_turn(rankings, standing, settle, settle_every_turn=settle_every_turn)


def follow_order(
    standing: Standing, order: TurnOrder, settle: VetoTieBreaker, supports: Sequence[int]
) -> Rounds:
    """Give the ballots their turns in this order, and return the record of the rounds."""
    named_vetoes = NamedVetoes(order, standing.labels)

    def settle_as_named(tied: Sequence[int], turn: int) -> int:
        candidate = named_vetoes.find_veto(tied, turn)
        return settle(tied, turn) if candidate is None else candidate

    def current_scores() -> dict[str, int]:
        return {standing.labels[c]: standing.scores[c] for c in sorted(standing.candidates)}

    if named_vetoes.are_listed:
        give_turns(standing, order.turns(current_scores), settle_as_named, settle_every_turn=True)
    elif not order.taken:  # a function chooses each voter as the count goes on
        give_turns(standing, order.turns(current_scores), settle)
    else:
        _give_known_turns(standing, order.taken, settle)
    return Rounds(order.taken, standing.vetoed, standing.tie_sizes, supports)


def _give_known_turns(standing: Standing, ballots: Sequence[int], settle: VetoTieBreaker) -> None:
    """Do as `give_turns` does, but look at no more ballots once only one candidate stands.

    Where he leads by far, that saves two thirds of the count: half a second on a million ballots.
    """
    with _watch_progress(standing):
        rankings = arrange_by_turn(standing.profile.ballots, ballots)
        veto_in_turn(rankings, eliminate_those_at_zero(standing), settle, until_one=True)
    if len(standing.vetoed) < len(ballots):
        standing.veto_last_candidate(len(ballots) - len(standing.vetoed))


def _watch_progress(standing: Standing) -> AbstractContextManager[object]:
    """Return a context in which the progress bar follows the vetoes."""
    return progress.watch("Counting the vetoes", standing.profile.counted, standing.vetoed.__len__)


class NamedVetoes:
    """The vetoes that an order file names in its `vetoes` column, which settle ties."""

    def __init__(self, order: TurnOrder, labels: Sequence[str]) -> None:
        self._order, self._labels = order, labels
        self.are_listed = bool(order.listed and order.listed.vetoes)
        self._find = names.NameLookup(labels if self.are_listed else ())
        self._candidate_by_name: dict[str, int] = {}

    def find_veto(self, tied: Sequence[int], turn: int) -> int | None:
        """Return the candidate named for a turn (from 0), if any. Refuse one not in `tied`.

        `tied` is the ballot's last choices.
        """
        name, listed = self._order.listed_veto(turn), self._order.listed
        if name is None or listed is None:
            return None
        if name not in self._candidate_by_name:
            with located(listed.place(turn)):
                self._candidate_by_name[name] = self._find(name)
            self._order.candidate_by_spelling[name] = self._labels[self._candidate_by_name[name]]
        if self._candidate_by_name[name] not in tied:
            last = names.listing((names.quoted(self._labels[c]) for c in tied), last="or")
            raise InputError(
                f"{listed.place(turn)}: ballot {listed.ballots[turn]} cannot veto "
                f"{names.quoted(name)}. Its last choice among those standing is {last}."
            )
        return self._candidate_by_name[name]


def sum_matching(rounds: Rounds) -> Pairs:
    """Count the pairs of the matching, by a ballot's own first choice and the one it cancels."""
    supports, order = rounds.supports, rounds.order
    cancelled = [*rounds.vetoed, supports[order[0]]] if rounds.chained else rounds.vetoed
    pairs = Counter(zip(arrange_by_turn(supports, order), cancelled, strict=True))
    return dict(sorted(pairs.items()))  # a page draws its bands in this order
