"""The two stages that the ballot-by-ballot rules share: first choices, then whole vetoes."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from plurality_veto_cli import limits, names, progress
from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.profile import Profile, Ranking
from plurality_veto_cli.result import NOBODY, Elimination, Pairs, Rounds
from plurality_veto_cli.rules.order import Order, in_turn
from plurality_veto_cli.rules.ties import Ties, last_choices

Settle = Callable[[Sequence[int], int], int]
"""From a ballot's tied last choices and the round, to the one it vetoes."""


def first_choices(profile: Profile, ties: Ties) -> tuple[list[int], list[int]]:
    """Whom each ballot supports, and the plurality scores that result."""
    firsts = [ranking[0][0] if ranking else NOBODY for ranking in profile.rankings]
    supports = [firsts[ranking] for ranking in profile.ballots]
    scores = [score.numerator for score in profile.outright]
    if any(len(tier) > 1 for tier in profile.first_ranks):
        for ballot in profile.counted_ballots:
            tier = profile.rankings[profile.ballots[ballot]][0]
            if len(tier) > 1:
                supports[ballot] = ties.first(tier, ballot)
                scores[supports[ballot]] += 1
    return supports, scores


class Count:
    """The scores as the vetoes wear them down, and the record of it."""

    def __init__(self, profile: Profile, labels: Sequence[str], scores: Sequence[int]) -> None:
        self.profile, self.labels = profile, labels
        self.scores = list(scores)
        self.standing = set(range(len(scores)))
        self.eliminations: list[Elimination] = []
        self.vetoed: list[int] = []
        self.tie_sizes = [0] * profile.counted
        self._remembered: list[Sequence[int] | None] = [None] * len(profile.rankings)
        self._seen: list[int] = []

    def last_choices(self, ranking: Ranking) -> Sequence[int]:
        return last_choices(ranking, self.standing, len(self.scores))

    def spent(self, candidate: int, round_: int) -> None:
        """A score has reached zero."""
        self.eliminate(candidate, round_)

    def eliminate(self, candidate: int, round_: int) -> None:
        self.standing.remove(candidate)
        self.eliminations.append(Elimination(candidate, round_))
        self.forget()

    def forget(self) -> None:
        """Work out each ranking's last choices afresh."""
        for ranking in self._seen:
            self._remembered[ranking] = None
        self._seen.clear()

    def run(self, turns: Iterable[int], settle: Settle, always_settle: bool = False) -> None:
        """Algorithm 1's loop: each voter takes a point from her last choice among the standing."""
        scores, vetoed, rankings = self.scores, self.vetoed, self.profile.rankings
        remembered = self._remembered  # last choices change only when somebody goes out
        for candidate in [c for c, score in enumerate(scores) if not score]:
            self.spent(candidate, 0)
        with progress.watch("Counting the vetoes", self.profile.counted, vetoed.__len__):
            for ranking in in_turn(self.profile.ballots, turns):
                last = remembered[ranking]
                if last is None:
                    last = remembered[ranking] = self.last_choices(rankings[ranking])
                    self._seen.append(ranking)
                if len(last) > 1 or always_settle:
                    self.tie_sizes[len(vetoed)] = len(last)
                    candidate = settle(last, len(vetoed) + 1)
                else:
                    candidate = last[0]
                vetoed.append(candidate)
                scores[candidate] -= 1
                if not scores[candidate]:
                    self.spent(candidate, len(vetoed))

    def follow(self, order: Order, settle: Settle, supports: Sequence[int]) -> Rounds:
        """Run through an order, which may settle ties itself."""
        named = NamedVetoes(order, self.labels)

        def as_named(tied: Sequence[int], round_: int) -> int:
            candidate = named.among(tied, round_ - 1)
            return settle(tied, round_) if candidate is None else candidate

        turns = order.turns(lambda: {self.labels[c]: self.scores[c] for c in sorted(self.standing)})
        self.run(turns, as_named if named.any else settle, always_settle=named.any)
        return Rounds(order.taken, self.vetoed, self.tie_sizes, supports)


class NamedVetoes:
    """An order file's `vetoes` column."""

    def __init__(self, order: Order, labels: Sequence[str]) -> None:
        self._order, self._labels = order, labels
        self.any = bool(order.listed and order.listed.vetoes)
        self._find = names.Lookup(labels if self.any else ())
        self._found: dict[str, int] = {}

    def among(self, tied: Sequence[int], turn: int) -> int | None:
        """The candidate named for a turn (from 0), who must be one of the ballot's last choices."""
        name, listed = self._order.veto(turn), self._order.listed
        if name is None or listed is None:
            return None
        if name not in self._found:
            with located(listed.place(turn)):
                self._found[name] = self._find(name)
            self._order.meant[name] = self._labels[self._found[name]]
        if self._found[name] not in tied:
            last = names.listing((names.quoted(self._labels[c]) for c in tied), last="or")
            raise InputError(
                f"{listed.place(turn)}: ballot {listed.ballots[turn]} cannot veto "
                f"{names.quoted(name)}. Its last choice among those standing is {last}."
            )
        return self._found[name]


def summed(rounds: Rounds, size: int) -> Pairs:
    """The matching, by each ballot's own first choice and the candidate that it cancels."""
    supports, order = rounds.supports, rounds.order
    cancelled = [*rounds.vetoed, supports[order[0]]] if rounds.chained else rounds.vetoed
    pairs = zip(in_turn(supports, order), cancelled, strict=True)
    if size > limits.CANDIDATES:  # of committees, too many for a table
        return Counter(pairs)
    table = [[0] * size for _ in range(size)]
    for first, candidate in pairs:
        table[first][candidate] += 1
    return {(first, c): n for first, row in enumerate(table) for c, n in enumerate(row) if n}
