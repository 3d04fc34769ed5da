"""The rules as docs/reference/rules.md words them, as slowly and plainly as possible."""

from collections import Counter
from fractions import Fraction
from hashlib import sha256


def lot(seed, number):
    return sha256(f"{seed},{number}".encode()).hexdigest()


def any_order(rng, numbers):
    """Flags for a voter order, and that order."""
    seed = f"é%{rng.randrange(99)}"
    seeded = sorted(numbers, key=lambda n: lot(seed, n))
    return rng.choice(
        [
            ([], numbers),
            (["--order", "reverse"], numbers[::-1]),
            (["--order", "random", "--seed", seed], seeded),
        ]
    )


def last_choices(election, number, standing):
    worst = max(election.place(number, c) for c in standing)
    return sorted(c for c in standing if election.place(number, c) == worst)


class Lots:
    """In place of a list of the candidates: each ballot draws its own."""

    def __init__(self, election, seed):
        self.names, self.seed = election.names, seed

    def of(self, number):
        return sorted(
            self.names, key=lambda c: sha256(f"{self.seed},{number},{c}".encode()).hexdigest()
        )


def own_list(listed, number):
    return listed.of(number) if isinstance(listed, Lots) else listed


def supports(election, listed=None):
    firsts = {number: election.ballots[number - 1][0] for number in election.counted}
    return {
        number: min(tied, key=own_list(listed, number).index)
        if listed
        else tied[(number - 1) % len(tied)]
        for number, tied in firsts.items()
    }


def settle(tied, round_, listed):
    return max(tied, key=listed.index) if listed else tied[(round_ - 1) % len(tied)]


def vetoes(election, order, listed=None, serial=False):
    """Who is vetoed in each round, the matching, the votes left, and who stands."""
    own = supports(election, listed)
    votes = {c: [number for number in own if own[number] == c] for c in election.names}
    standing = {c for c in election.names if votes[c] or serial}
    vetoed, matching = [], [None] * len(election.ballots)
    for round_, number in enumerate(order, 1):
        while spent := {c for c in last_choices(election, number, standing) if not votes[c]}:
            standing -= spent
        tied = last_choices(election, number, standing)
        vetoed.append(settle(tied, round_, own_list(listed, number)))
        matching[number - 1] = votes[vetoed[-1]].pop(0)
        if not serial and not votes[vetoed[-1]]:
            standing.remove(vetoed[-1])
    return vetoed, matching, votes, sorted(standing)


def split_scores(election, weights, listed):
    scores = dict.fromkeys(election.names, Fraction())
    for number in election.counted:
        tied = election.ballots[number - 1][0]
        tied = [min(tied, key=listed.index)] if listed else tied
        for c in tied:
            scores[c] += Fraction(weights[number - 1]) / len(tied)
    return scores


def simultaneous(election, weights, listed=None):
    """The winners, how long each stage lasts, and the most weight assumed for one winner."""
    scores, standing, durations = split_scores(election, weights, listed), set(election.names), []
    given = Counter()
    while any(scores.values()):
        lasts = {number: last_choices(election, number, standing) for number in election.counted}
        if spent := {c for tied in lasts.values() for c in tied if not scores[c]}:
            standing -= spent
            continue
        rates, flows = dict.fromkeys(standing, Fraction()), {}
        for number, tied in lasts.items():
            tied = [max(tied, key=listed.index)] if listed else tied
            for c in tied:
                flows[number, c] = Fraction(weights[number - 1]) / len(tied)
                rates[c] += flows[number, c]
        durations.append(min(scores[c] / rates[c] for c in standing if rates[c]))
        for c in standing:
            scores[c] -= rates[c] * durations[-1]
        given.update({pair: rate * durations[-1] for pair, rate in flows.items()})
    unranked = len(election.names)
    assumed = max(
        sum(
            a
            for (n, c), a in given.items()
            if c != winner and election.place(n, winner) == unranked
        )
        for winner in standing
    )
    return sorted(standing), durations, assumed


def committee(election, seats, q, order, listed=None):
    """The committee and the matching."""

    def top_set(number):
        ranks = election.ballots[number - 1]
        chosen, own = [], own_list(listed, number)
        for tied in [*ranks, [c for c in election.names if not any(c in r for r in ranks)]]:
            shift = (number - 1) % max(len(tied), 1)
            chosen += sorted(tied, key=own.index) if own else tied[shift:] + tied[:shift]
        return tuple(sorted(chosen[:seats]))

    def dislike(members, place):
        places = sorted(map(place, members))
        return [places[q - 1], *places[::-1]]

    def worst(sets, place):
        most = max(dislike(members, place) for members in sets)
        return sorted(members for members in sets if dislike(members, place) == most)

    votes, matching = {}, [None] * len(election.ballots)
    for number in election.counted:
        votes.setdefault(top_set(number), []).append(number)
    for round_, number in enumerate(order, 1):
        tied = worst([s for s in votes if votes[s]], lambda c, n=number: election.place(n, c))
        if own := own_list(listed, number):
            tied = worst(tied, lambda c, n=number, own=own: (election.place(n, c), own.index(c)))
        vetoed = tied[(round_ - 1) % len(tied)]
        matching[number - 1] = votes[vetoed].pop(0)
    return list(vetoed), matching
