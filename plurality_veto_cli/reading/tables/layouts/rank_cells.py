"""Cells that hold ranks, for the layouts that name each candidate elsewhere."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from plurality_veto_cli.errors import Fault, Offer
from plurality_veto_cli.reading.ballots.marks import EMPTY, Pattern, RawBallots
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.cells import RankNumbers, require_value
from plurality_veto_cli.reading.tables.table import Column
from plurality_veto_cli.text import names

Number = int | Fraction


def name_candidates(plan: Plan, columns: Sequence[Column], titles: Sequence[str]) -> Plan:
    """Return the plan with each column's candidate in it, and refuse two of one name."""
    named, seen = [], set[str]()
    for column, entry, title in zip(columns, plan.columns, titles, strict=True):
        name = names.from_csv_cell(title)
        key = names.comparison_key(names.unescape(name))
        if key in seen:
            raise Fault(f"two columns are headed {names.quoted(column.name)}. Rename one.")
        seen.add(key)
        named.append(replace(entry, title="", name=name))
    return replace(plan, columns=named)


class RankCells(dict[str, list[Number]]):
    """A mapping from a cell to its ranks, which fills itself on demand and refuses a bad cell.

    A cell with no mark has none, and a grid of tick boxes may give a candidate several.
    """

    def __init__(self, raw_ballots: RawBallots) -> None:
        super().__init__()
        self._raw_ballots, self._any_equal = raw_ballots, False
        plan = raw_ballots.plan
        self._numbers = RankNumbers(plan.rank_labels, highest_is_best=plan.highest_is_best)
        self.struck: dict[str, str] = {}
        """The cells that are no mark only because an option says so, with their words."""

    def __missing__(self, cell: str) -> list[Number]:
        numbers, parts = self._numbers, [cell]
        if self._raw_ballots.mark_for_word(cell) is EMPTY:
            parts = []
        elif names.comparison_key(cell) in self._raw_ballots.no_rank_words:
            parts = []
            self.struck[cell] = names.comparison_key(cell)
        elif numbers[cell] is None:
            parts = (
                [] if words.is_rare_word_for_no_mark(cell.strip()) else re.split(r"[;|]|, ", cell)
            )
        ranks = [n for part in parts if (n := numbers[part]) is not None]
        if len(ranks) < len(parts) or (0 in ranks and not numbers.highest_is_best):
            raise self._no_rank(cell.strip())
        self._any_equal |= "=" in cell
        self[cell] = ranks
        return ranks

    def _no_rank(self, cell: str) -> Exception:
        """Return the error for a cell that is not a rank."""
        require_value(cell)
        shown = names.hide_addresses(cell)
        offers = [Offer("If it means not ranked", {"unranked": [cell]})] if shown == cell else []
        what = "one of --rank-labels" if self._numbers.labels else "a number from 1"
        hint = " If it is a word for one, list all such words with --rank-labels, best first."
        if self._numbers.labels or cell.isdigit():
            hint = ""
        return Fault(f"{names.quoted(shown)} is not a rank, which is {what}.{hint}").offering(
            *offers, otherwise="Mend the cell, or remove its column if that is no candidate."
        )

    def as_ranks(self, numbers: set[Number]) -> dict[Number, int]:
        """Return the rank that each of one ballot's numbers stands for."""
        if self._numbers.highest_is_best:
            return {number: rank for rank, number in enumerate(sorted(numbers, reverse=True), 1)}
        return {number: int(number) for number in numbers}

    def pattern(self, cells: list[tuple[str, str]]) -> Pattern:
        """Return one ballot's marks, from each candidate's name and cell."""
        raw_ballots, names_by_number = self._raw_ballots, dict[Number, list[str]]()
        for name, cell in cells:
            for number in self[cell]:
                names_by_number.setdefault(number, []).append(name)
        ranks = self.as_ranks(set(names_by_number))
        by_rank = {ranks[number]: named for number, named in names_by_number.items()}
        marks = list(raw_ballots.by_rank(by_rank, equal=raw_ballots.plan.equal_ranks))
        if self._any_equal:  # `2=` in every cell of a shared rank makes it a tie on purpose
            unmarked = {number for _, cell in cells if "=" not in cell for number in self[cell]}
            for number in names_by_number.keys() - unmarked:
                marks[ranks[number] - 1] = raw_ballots.mark(*names_by_number[number], equal=True)
        if self.struck:
            marks += [
                raw_ballots.struck[self.struck[c], name] for name, c in cells if c in self.struck
            ]
        return tuple(marks)
