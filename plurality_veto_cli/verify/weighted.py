"""Checks for fractional and simultaneous, whose matchings give amounts to candidates."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import lcm
from typing import Any

from plurality_veto_cli.numerals import Amount, exact, for_json
from plurality_veto_cli.verify import matching
from plurality_veto_cli.verify.claims import Fields, Wrong
from plurality_veto_cli.verify.election import Election
from plurality_veto_cli.verify.replay import check_named


def _weights(election: Election) -> dict[int, Amount]:
    return {ranking: weight for ranking, weight in enumerate(election.profile.totals) if weight}


def _spread(election: Election, weights: Mapping[tuple[int, ...], Amount]) -> list[Fraction]:
    """What each candidate gets, when each weight is split evenly among its candidates."""
    unit = lcm(*map(len, weights))
    totals: list[Amount] = [0] * len(election.names)
    for candidates, weight in weights.items():
        share = weight * (unit // len(candidates))
        for candidate in candidates:
            totals[candidate] += share
    return [Fraction(total, unit) for total in totals]


def _scores(election: Election, claims: Fields) -> list[Fraction]:
    """The recorded starting scores, once the first choices are checked."""
    weights, m = _weights(election), len(election.names)
    by_first: dict[tuple[int, ...], Amount] = defaultdict(int)
    for ranking, weight in weights.items():
        by_first[tuple(election.first(ranking))] += weight
    points: Sequence[Amount] = _spread(election, by_first)
    claims.expect("first_choices", dict(zip(election.names, map(for_json, points), strict=True)))

    kind = election.options.take("scores", object)
    if kind == "uniform" or (kind == "borda" and m == 1):
        points = [1] * m
    elif kind == "borda":  # doubled: 2 for each candidate below, and 1 for each other one tied
        points = doubled = [0 * points[0]] * m
        for ranking, weight in weights.items():
            places = election.places(ranking)
            ordered, sizes = sorted(places), Counter(places)
            worth = {p: 2 * (m - ordered.index(p)) - size - 1 for p, size in sizes.items()}
            doubled[:] = [t + weight * worth[p] for t, p in zip(doubled, places, strict=True)]
    elif kind != "plurality":
        given = [kind.get(name) for name in election.names] if isinstance(kind, dict) else [None]
        number = r"\d{1,200}(/[1-9]\d{0,200})?"
        if not all(isinstance(text, str) and re.fullmatch(number, text) for text in given):
            raise election.options.wrong("scores", "these are not scores")
        points = [Fraction(str(text)) for text in given]
        election.options.expect(
            "scores", dict(zip(election.names, map(exact, points), strict=True))
        )
        if not any(points):
            raise election.options.wrong("scores", "they are all 0")
    return [Fraction(point * sum(weights.values()), sum(points)) for point in points]


class _Shares:
    """A fractional matching: what each ranking gives to each of some candidates, in 1/`unit`."""

    def __init__(self, election: Election, unit: int) -> None:
        self._election, self._unit = election, unit
        self._shares: dict[tuple[int, int], Amount] = defaultdict(int)

    def add(self, ranking: int, candidates: Sequence[int], each: Amount) -> None:
        for candidate in candidates:
            self._shares[ranking, candidate] += each

    def proves(self, claims: Fields, scores: Sequence[Amount], winners: Sequence[int]) -> None:
        """All weight is given, all scores are met, and no weight goes above a winner."""
        election, unit = self._election, self._unit
        given: dict[int, Amount] = defaultdict(int)
        met: list[Amount] = [0] * len(scores)
        fault = matching.prefers(election, winners)
        for (ranking, candidate), amount in self._shares.items():
            given[ranking] += amount
            met[candidate] += amount
            if problem := fault(ranking, candidate):
                row = election.profile.rows.index(ranking) + 1
                raise Wrong(f"matching, row {row}: it gives weight to a candidate, {problem}.")
        weights = {ranking: weight * unit for ranking, weight in _weights(election).items()}
        if given != weights or met != [score * unit for score in scores]:
            raise Wrong("matching: its amounts do not add up to the weights and the scores.")
        bound = None
        if election.options.take("scores", object) == "plurality":
            assumed = max(matching.assumed_pairs(election, self._shares, [w]) for w in winners)
            profile = election.profile
            bound = matching.guarantee(Fraction(assumed, unit), profile.weight, profile.peers)
        claims.expect("guarantee", bound)


def _elects(election: Election, claims: Fields, winners: Sequence[int], out: list[Any]) -> None:
    claims.expect("winners", [election.names[winner] for winner in winners])
    if len(winners) > 1:
        claims.expect("tie", True)
    claims.expect("eliminations", [{"candidate": election.names[c], "round": r} for c, r in out])


def fractional(election: Election, claims: Fields) -> None:
    profile, start = election.profile, _scores(election, claims)
    order = election.order(profile.counted_rows, len(profile.counted_rows))
    named = election.named_vetoes(election.names)
    scores = {c: score for c, score in enumerate(start) if score}
    out = [(c, 0) for c in election.everyone if c not in scores]
    steps: list[tuple[int, tuple[int, ...], Fraction]] = []
    for turn, row in enumerate(order):
        left = Fraction(profile.weights[row] if profile.weights else 1)
        chosen = named[turn] if named else None
        while left:
            tied = election.last(profile.rows[row], scores)
            vetoed = election.vetoable(tied)
            if chosen is not None:
                vetoed, chosen = [check_named(chosen, tied, row, election.names)], None
            each = min(left / len(vetoed), *(scores[c] for c in vetoed))
            left -= each * len(vetoed)
            steps.append((row, tuple(vetoed), each))
            for candidate in vetoed:
                scores[candidate] -= each
                if not scores[candidate]:
                    del scores[candidate]
                    out.append((candidate, len(steps)))
    winners = steps[-1][1]
    _elects(election, claims, winners, out)

    unit = lcm(*{each.denominator for _, _, each in steps})
    shares, triples = _Shares(election, unit), []
    for row, vetoed, each in steps:
        shares.add(profile.rows[row], vetoed, each.numerator * (unit // each.denominator))
        text = exact(each)
        triples += [[row + 1, election.names[candidate], text] for candidate in vetoed]
    claims.expect("matching", triples)
    shares.proves(claims, start, winners)


def simultaneous(election: Election, claims: Fields) -> None:
    start, weights = _scores(election, claims), _weights(election)
    scores, standing = list(start), set(election.everyone)
    groups: dict[tuple[int, ...], list[int]] = {(): list(weights)}  # rankings, by last choices
    out: list[tuple[int, int]] = []
    stages: list[tuple[list[int], Fraction]] = []
    while any(scores):
        groups = _regrouped(election, groups, standing)
        if spent := sorted({c for c in set().union(*groups) if not scores[c]}):
            out += [(candidate, len(stages)) for candidate in spent]
            standing.difference_update(spent)
            continue
        pushes: dict[tuple[int, ...], Amount] = defaultdict(int)
        for tied, rankings in groups.items():
            pushes[tuple(election.vetoable(tied))] += sum(map(weights.__getitem__, rankings))
        rates = _spread(election, pushes)
        duration = min(score / rate for score, rate in zip(scores, rates, strict=True) if rate)
        scores = [score - rate * duration for score, rate in zip(scores, rates, strict=True)]
        stages.append((sorted(standing), duration))
    winners = sorted(standing)
    _elects(election, claims, winners, out)
    named = [([election.names[c] for c in stood], exact(length)) for stood, length in stages]
    claims.expect("matching", [{"standing": stood, "duration": length} for stood, length in named])
    _derived(election, stages).proves(claims, start, winners)


def _regrouped(
    election: Election, groups: Mapping[tuple[int, ...], list[int]], standing: set[int]
) -> dict[tuple[int, ...], list[int]]:
    regrouped: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for tied, rankings in groups.items():
        if left := tuple(filter(standing.__contains__, tied)):
            regrouped[left] += rankings
        else:
            for ranking in rankings:
                regrouped[tuple(election.last(ranking, standing))].append(ranking)
    return regrouped


def _derived(election: Election, stages: list[tuple[list[int], Fraction]]) -> _Shares:
    """The matching that stages stand for: in each, a ballot gives weight × duration to its last."""
    unit = lcm(*(length.denominator for _, length in stages)) * lcm(
        *range(1, len(election.names) + 1)
    )
    lengths = [int(length * unit) for _, length in stages]
    stands_until = dict.fromkeys(election.everyone, 0)
    for number, (standing, _) in enumerate(stages, 1):
        stands_until.update(dict.fromkeys(standing, number))

    shares = _Shares(election, unit)
    for ranking, weight in _weights(election).items():
        stage = 0
        while stage < len(stages):
            tied = election.last(ranking, stages[stage][0])
            # They go out one by one, and each gets a share of every stage for as long as he stays.
            tied.sort(key=stands_until.__getitem__)
            received = 0
            for gone, candidate in enumerate(tied):
                time, stage = sum(lengths[stage : stands_until[candidate]]), stands_until[candidate]
                received += time // (len(tied) - gone)
                if not election.tie_list:
                    shares.add(ranking, [candidate], weight * received)
                elif time:
                    shares.add(ranking, election.vetoable(tied[gone:]), weight * time)
    return shares
