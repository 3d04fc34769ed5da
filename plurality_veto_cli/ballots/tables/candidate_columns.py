"""A column per candidate, over rank numbers."""

import re
from collections.abc import Iterable

from plurality_veto_cli import names
from plurality_veto_cli.ballots.marks import EMPTY, Marked, Pattern
from plurality_veto_cli.ballots.tables.body import Body
from plurality_veto_cli.ballots.tables.cells import rank_in_cell, require_value
from plurality_veto_cli.ballots.tables.records import Row
from plurality_veto_cli.errors import Fault, Offer


def read(body: Body) -> None:
    marked, ranks = body.marked, Ranks(body.marked)
    declared = {column.index: marked.declare(column.name) for column in body.columns}

    def understand(rows: list[Row]) -> Iterable[Pattern]:
        for row in rows:
            ballot: dict[int, list[str]] = {}
            for index, name in declared.items():
                for rank in ranks[row[index]]:
                    ballot.setdefault(rank, []).append(name)
            pattern = marked.by_rank(ballot, body.plan.equal_ranks)
            if ranks.any_equal:
                pattern = with_equal_ranks(pattern, ballot, row)
            if ranks.struck:
                found = ((ranks.struck.get(row[i]), name) for i, name in declared.items())
                pattern += tuple(marked.struck[word, name] for word, name in found if word)
            yield pattern

    def with_equal_ranks(pattern: Pattern, ballot: dict[int, list[str]], row: Row) -> Pattern:
        """`2=` in every cell of a shared rank makes it a tie on purpose, and no overvote."""
        unmarked = {rank for i in declared if "=" not in row[i] for rank in ranks[row[i]]}
        return tuple(
            marked.mark(*ballot[rank], equal=True) if mark.names and rank not in unmarked else mark
            for rank, mark in enumerate(pattern, 1)
        )

    body.add_ballots(understand)


class Ranks(dict[str, list[int]]):
    """From a cell to its rank. A grid of tick boxes may give a candidate several."""

    def __init__(self, marked: Marked) -> None:
        super().__init__()
        self._marked = marked
        self.any_equal = False
        self.struck: dict[str, str] = {}
        """The cells that are no mark only because an option says so, with their words."""

    def __missing__(self, cell: str) -> list[int]:
        parts = [] if self._marked.word(cell) is EMPTY else [cell]
        if parts and names.key(cell) in self._marked.no_rank_words:
            parts, self.struck[cell] = [], names.key(cell)
        if parts and rank_in_cell(cell) is None:
            parts = re.split(r"[;|]|, ", cell)
        ranks = [rank for part in parts if (rank := rank_in_cell(part))]
        if len(ranks) < len(parts):
            raise _no_rank(cell.strip())
        self.any_equal |= "=" in cell
        self[cell] = ranks
        return ranks


def _no_rank(cell: str) -> Exception:
    require_value(cell)
    shown = names.discreet(cell)
    offers = [Offer("If it means not ranked", {"unranked": [cell]})] * (shown == cell)
    zero = " If it is the first choice here, raise every rank by 1." * (rank_in_cell(cell) == 0)
    return Fault(f"{names.quoted(shown)} is not a rank, which is a number from 1.{zero}").offering(
        *offers, otherwise="Mend the cell, or remove its column if that is no candidate."
    )
