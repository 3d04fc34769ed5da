"""How many ballots would have to differ to change the winner: a proof against each rival.

The slack at a moment is the winner's score then, less all that the vetoes still to come can take
from him while the rival stands. A changed ballot takes at most 2 from it. See docs/margin.md.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, compress, count
from operator import add
from typing import Any, NamedTuple

from plurality_veto_cli import progress
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.names import listing
from plurality_veto_cli.numerals import Amount, exact, simplest
from plurality_veto_cli.options import RuleOptions
from plurality_veto_cli.profile import Profile, Ranking, Tier
from plurality_veto_cli.rules.order import in_turn
from plurality_veto_cli.rules.simultaneous import stages_only
from plurality_veto_cli.rules.ties import Ties
from plurality_veto_cli.verify import margin as checker
from plurality_veto_cli.verify.election import Election


class Proof(NamedTuple):
    moment: int
    """The round or stage at whose end the slack is taken; 0 for the start."""
    score: Amount
    slack: Amount


@dataclass(frozen=True)
class Margin:
    profile: Profile
    rule: str
    options: RuleOptions
    """The tie rule."""
    order: Sequence[int]
    winner: int
    start_only: bool
    proofs: Mapping[int, Proof]
    at_least: int

    @property
    def proofs_json(self) -> dict[str, Any]:
        return _as_json(self.profile, self.proofs)


def _as_json(profile: Profile, proofs: Mapping[int, Proof]) -> dict[str, Any]:
    return {
        profile.candidates[rival]: {"moment": moment, "slack": exact(slack), "score": exact(score)}
        for rival, (moment, score, slack) in proofs.items()
    }


def prove(election: Election | None, result: Mapping[str, Any], label: str) -> Margin:
    """From a verified result. The bound is the one that the checker finds in the proofs."""
    election = _supported(election, result, label)
    profile, recorded = election.profile, result["options"]
    kind = None if recorded["ties"] == "order" else recorded["ties"]
    options = RuleOptions(seed=recorded.get("seed"), ties=kind, tie_order=recorded.get("tie_order"))
    ties, winner = Ties(profile, options), profile.candidates.index(result["winners"][0])
    if result["rule"] == "simultaneous":
        start_only = kind == "fewest"
    else:
        settled = kind in (None, "lot") and not any(recorded.get("vetoes", ()))
        start_only = profile.has_ties and not settled
    with progress.watch("Proving the margin"):
        if start_only:
            proofs = _at_the_start(profile, winner)
        elif result["rule"] == "simultaneous":
            proofs = _by_stages(profile, ties, winner)
        else:
            cancels_his = [False, *map(winner.__eq__, election.supports)].__getitem__
            on_him = list(map(cancels_his, in_turn(result["matching"], election.turns)))
            proofs = _by_rounds(profile, ties, winner, election.turns, on_him)
        at_least = checker.check(election, result, _as_json(profile, proofs))
    return Margin(
        profile, result["rule"], options, election.turns, winner, start_only, proofs, at_least
    )


def _supported(election: Election | None, result: Mapping[str, Any], label: str) -> Election:
    if election is None:
        problem = "a live vote has no ballots, and so no margin."
    elif result["rule"] not in ("plurality-veto", "simultaneous"):
        problem = f"a margin is proved for plurality-veto and simultaneous, not {result['rule']}."
    elif result["options"].get("scores", "plurality") != "plurality":
        problem = "a margin is proved only where the scores are the first choices."
    elif place := election.profile.reading.broken_weight:
        problem = f"a margin is a number of ballots, and the weight at {place} is not whole."
    elif result["winners"][1:]:
        problem = f"{listing(result['winners'])} are tied, so there is no margin."
    elif not election.names[1:]:
        problem = "there is only one candidate, so no change could elect another."
    else:
        return election
    raise InputError(f"{label}: {problem}")


def _beside(ranking: Ranking, winner: int) -> tuple[list[int], Tier | None]:
    """Those ranked above the winner, and his own rank; None if he is unranked."""
    above: list[int] = []
    for tier in ranking:
        if winner in tier:
            return above, tier
        above += tier
    return above, None


def _tied_with(profile: Profile, ranking: Ranking, winner: int) -> Tier:
    return next((tier for tier in ranking if winner in tier), None) or profile.unranked(ranking)


def _above_and_tied(profile: Profile, winner: int) -> dict[int, tuple[Amount, Amount]]:
    """For each rival, the ballots that rank him above the winner, and those that tie the two."""
    above, tied = Counter[int](), Counter[int]()
    left_out = 0
    for ranking, total in zip(profile.rankings, profile.totals, strict=True):
        higher, own = _beside(ranking, winner)
        for rival in higher:
            above[rival] += total.numerator
        for rival in higher if own is None else own:
            tied[rival] += total.numerator * (-1 if own is None else 1)
        left_out += total.numerator * (own is None)
    rivals = (c for c in range(len(profile.candidates)) if c != winner)
    return {rival: (above[rival], tied[rival] + left_out) for rival in rivals}


def _at_the_start(profile: Profile, winner: int) -> dict[int, Proof]:
    """However the ties fall: only outright first choices count, and any tie may go against him."""
    score = profile.outright[winner]
    return {r: Proof(0, score, score - sum(n)) for r, n in _above_and_tied(profile, winner).items()}


def _by_stages(profile: Profile, ties: Ties, winner: int) -> dict[int, Proof]:
    """At time t, the vetoes to come are 1 − t of every ballot."""
    moments: list[tuple[Amount, Amount]] = [(ties.split_first_choices()[winner], 1)]
    for stage in stages_only(profile, ties):
        score, left = moments[-1]
        worn = stage.duration * stage.rates.get(winner, 0) / stage.unit
        moments.append((simplest(score - worn), left - stage.duration))
    proofs = {}
    for rival, (above, tied) in _above_and_tied(profile, winner).items():
        share = ties.place(winner) > ties.place(rival) if ties.place else Fraction(1, 2)
        slacks = [score - left * (above + share * tied) for score, left in moments]
        best = slacks.index(max(slacks))
        proofs[rival] = Proof(best, moments[best][0], simplest(slacks[best]))
    return proofs


def _by_rounds(
    profile: Profile, ties: Ties, winner: int, order: Sequence[int], on_him: list[bool]
) -> dict[int, Proof]:
    """`on_him` says which rounds veto the winner."""

    def rivals_above(ranking: Ranking, ballot: int) -> int:
        """As the bits of a number, from the second. The first is kept for `on_him`."""
        above, tied = _beside(ranking, winner)[0], _tied_with(profile, ranking, winner)
        if tied[1:] and (place := ties.place_for(ballot)):
            his = place(winner)
            above += [c for c in tied if place(c) < his]
        return sum(2 << c for c in above)

    rankings = list(in_turn(profile.ballots, order))
    by_ranking = [rivals_above(ranking, 0) for ranking in profile.rankings]
    masks = list(map(by_ranking.__getitem__, rankings))
    if ties.by_lot:
        has_tie = [len(_tied_with(profile, r, winner)) > 1 for r in profile.rankings]
        for turn in compress(count(), map(has_tie.__getitem__, rankings)):
            masks[turn] = rivals_above(profile.rankings[rankings[turn]], order[turn])
    rounds = list(map(add, masks, on_him))
    sizes, start = Counter(rounds), sum(on_him)
    proofs = {}
    for rival in (c for c in range(len(profile.candidates)) if c != winner):
        reach = {kind: kind >> rival + 1 & 1 for kind in sizes}
        gain = {kind: can - (kind & 1) for kind, can in reach.items()}
        opening = start - sum(can * sizes[kind] for kind, can in reach.items())
        slacks = list(accumulate(map(gain.__getitem__, rounds), initial=opening))
        best = slacks.index(max(slacks))
        proofs[rival] = Proof(best, start - sum(on_him[:best]), slacks[best])
    return proofs
