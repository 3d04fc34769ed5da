"""Checks for plurality-veto, serial, chain, k-round and random-dictatorship."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from plurality_veto_cli.numerals import Amount, exact
from plurality_veto_cli.verify import matching
from plurality_veto_cli.verify.claims import Fields
from plurality_veto_cli.verify.election import Election, digest
from plurality_veto_cli.verify.replay import Replay


class _Check(Replay):
    def __init__(self, election: Election, claims: Fields) -> None:
        self.claims, self.supports = claims, election.supports()
        self.counted = election.profile.counted_ballots
        super().__init__(election, election.names, self.supports)
        claims.expect("first_choices", dict(zip(election.names, self.first_scores, strict=True)))

    def elects(self, winners: Sequence[int]) -> None:
        self.claims.expect("winners", [self.labels[winner] for winner in winners])
        if len(winners) > 1:
            self.claims.expect("tie", True)
        self.proves(winners, [[winner] for winner in winners], len(self.counted))

    def proves(
        self, survivors: Sequence[int], groups: list[list[int]], size: int, sharper: Amount = 3
    ) -> None:
        """The matching holds for all survivors. The bound is the worst over the `groups`."""
        election, claimed = self.election, self.claims.take("matching", list)
        held = election.profile.ballots
        matching.check_perfect(claimed, held, size)
        fault = matching.prefers(election, survivors)
        pairs = matching.check_pairs(claimed, held, self.supports, fault)
        assumed = max(matching.assumed_pairs(election, pairs, group) for group in groups)
        bound = matching.guarantee(assumed, len(self.counted), election.profile.peers, sharper)
        self.claims.expect("guarantee", bound)
        self.claims.expect("matching", self.matching)
        self.claims.expect("eliminations", self.eliminations)


def plurality_veto(election: Election, claims: Fields) -> None:
    check = _Check(election, claims)
    check.run(election.order(check.counted, len(check.counted)))
    check.elects([check.last_cancelled])


def serial(election: Election, claims: Fields) -> None:
    check = _Check(election, claims)
    check.run(election.order(check.counted, len(check.counted)), serial=True)
    check.elects(sorted(check.standing))


def chain(election: Election, claims: Fields) -> None:
    check = _Check(election, claims)
    voter = start = election.options.take("start", int)
    if start - 1 not in check.counted:
        raise election.options.wrong("start", f"{start} is not a counted ballot")
    check.votes[check.supports[start - 1]].remove(start)

    def turns() -> Iterator[int]:
        nonlocal voter
        for _ in range(len(check.counted) - 1):
            yield voter - 1
            voter = check.matching[voter - 1] or 0

    check.run(turns())
    check.matching[voter - 1] = start
    check.elects([check.supports[voter - 1]])


def k_round(election: Election, claims: Fields) -> None:
    check, k = _Check(election, claims), election.options.take("rounds", int)
    if not 0 <= k < len(check.counted):
        raise election.options.wrong("rounds", "it must be from 0 to below the ballots counted")
    _lottery(check, election.order(check.counted, k))


def random_dictatorship(election: Election, claims: Fields) -> None:
    _lottery(_Check(election, claims), [])


def _lottery(check: _Check, order: Sequence[int]) -> None:
    names, options, n = check.labels, check.election.options, len(check.counted)
    check.run(order)
    left = n - len(order)
    chances = [exact(Fraction(len(votes), left)) for votes in check.votes]
    check.claims.expect("probabilities", dict(zip(names, chances, strict=True)))
    winners = []
    if "draw" in options:
        options.expect("draw", True)
        points = [name for name, votes in zip(names, check.votes, strict=True) for _ in votes]
        winners = [points[int.from_bytes(digest(options.take("seed", str), "draw"), "big") % left]]
    check.claims.expect("winners", winners)
    possible = sorted(check.standing)
    check.proves(possible, [possible], len(order), 3 if order else 3 - Fraction(2, n))
    if "flow" in options:
        check.claims.expect("flow", _flow(check, options.take("flow", str), left))


def _flow(check: _Check, candidate: str, left: int) -> dict[str, Any]:
    """Each voter sends 1, receives 1 and absorbs 1, less twice what she sends to herself."""
    if candidate not in check.labels:
        raise check.election.options.wrong("flow", f"{candidate!r} is not a candidate")
    uncancelled = {number for votes in check.votes for number in votes}
    waiting = exact(3 - Fraction(2, left))
    costs: list[str | None] = [None] * len(check.matching)
    for ballot in check.counted:
        partner = check.matching[ballot]
        costs[ballot] = "1" if partner == ballot + 1 else "3"
        if partner is None and ballot + 1 in uncancelled:
            costs[ballot] = waiting
    cost = max(filter(None, set(costs)), key=Fraction)
    return {"cost": cost, "candidate": candidate, "voter_costs": costs}
