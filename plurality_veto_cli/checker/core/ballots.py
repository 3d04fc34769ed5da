"""The checker's own sums. It takes from the reader only the names, rankings and weights."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import TypeVar

from plurality_veto_cli import limits
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.text.numerals import Amount

T = TypeVar("T")
Ranking = tuple[tuple[int, ...], ...]
"""The candidates at each rank, best first."""


class Ballots:
    """The ballots of one count, as rows that each hold a ranking, by its index, and a weight.

    Rows and ballots are numbered from 0.
    """

    def __init__(
        self,
        names: Sequence[str],
        rankings: Sequence[Ranking],
        rows: Sequence[int],
        weights: Sequence[Amount] | None,
    ) -> None:
        self.names, self.rankings, self.rows, self.weights = names, rankings, rows, weights
        self.are_whole = all(weight.denominator == 1 for weight in weights or ())
        """If so a row is as many ballots as its weight. If not, each row is one ballot."""
        self.read = self._ballots_in(range(len(rows)))
        self.counted = self._ballots_in([r for r, held in enumerate(rows) if rankings[held]])

    def _ballots_in(self, rows: Sequence[int]) -> int:
        """Return how many ballots these rows are."""
        return len(rows) if self.weights is None else sum(map(self.size_of, rows))

    def weight_of(self, row: int) -> Amount:
        """Return a row's count or weight."""
        return 1 if self.weights is None else self.weights[row]

    def size_of(self, row: int) -> int:
        """Return how many ballots a row is."""
        return int(self.weight_of(row)) if self.are_whole else 1

    @cached_property
    def totals(self) -> dict[int, Amount]:
        """The weight of each ranking that ranks someone and has some."""
        totals: dict[int, Amount] = {}
        if self.weights is None:
            totals.update(Counter(self.rows))
        else:
            for held, weight in zip(self.rows, self.weights, strict=True):
                totals[held] = totals.get(held, 0) + weight
        return {
            held: totals[held] for held in sorted(totals) if totals[held] and self.rankings[held]
        }

    @cached_property
    def weight(self) -> Amount:
        """The total weight of the ballots that rank someone."""
        return sum(self.totals.values())

    @cached_property
    def outright(self) -> list[Amount]:
        """The weight that has each candidate first, and alone there."""
        firsts: list[Amount] = [0] * len(self.names)
        for held, weight in self.totals.items():
            top = self.rankings[held][0]
            if len(top) == 1:
                firsts[top[0]] += weight
        return firsts

    @property
    def has_ties(self) -> bool:
        """Whether some ballot has equal ranks, or leaves more than one candidate unranked."""
        return any(
            len(self.rankings[held]) < len(self.names) - 1
            or any(len(tier) > 1 for tier in self.rankings[held])
            for held in self.totals
        )

    def by_ballot(self, by_row: Sequence[T]) -> Sequence[T]:
        """Return each row's entry, once for each of the row's ballots."""
        if not self.are_whole:
            raise InputError("This rule goes ballot by ballot, and some weight is not whole.")
        if self.read > limits.BALLOTS:
            raise InputError(f"{self.read:,} ballots is over the limit of {limits.BALLOTS:,}.")
        if self.weights is None:
            return by_row
        return [entry for row, entry in enumerate(by_row) for _ in range(self.size_of(row))]

    @cached_property
    def ranking_of(self) -> Sequence[int]:
        """The index of the ranking that each ballot holds; 0 for a ballot that is set aside."""
        return self.by_ballot(self.rows)

    @cached_property
    def counted_ballots(self) -> Sequence[int]:
        """The ballots that are not set aside, in file order."""
        every = range(len(self.ranking_of))
        return every if self.counted == self.read else [b for b in every if self.ranking_of[b]]

    @cached_property
    def counted_rows(self) -> Sequence[int]:
        """The rows that are not set aside and have some weight, in file order."""
        return [row for row, held in enumerate(self.rows) if held and self.weight_of(row)]
