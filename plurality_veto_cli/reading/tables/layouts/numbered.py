"""A line of names, and then each ballot as the numbers of its candidates, best first."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache

from plurality_veto_cli.errors import Fault, Offer
from plurality_veto_cli.reading.ballots.marks import EMPTY, Mark
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.body import Body
from plurality_veto_cli.reading.tables.cells import rank_in_cell, require_value
from plurality_veto_cli.reading.tables.layout_protocol import Layout, Proposal, Rival
from plurality_veto_cli.reading.tables.layouts.rank_cells import name_candidates
from plurality_veto_cli.reading.tables.table import Column
from plurality_veto_cli.text import names


class NumberedLayout(Layout):
    """The layout with the names in the header, and each rank's candidate as a number."""

    name = "numbered"

    def propose(self, columns: Sequence[Column]) -> list[Proposal]:
        """Return the contest in the titled columns that have numbers, or nothing, below them."""
        titled = [column for column in columns if column.title]
        numbered = [c for c in titled if c.ranks or not c.values or "=" in "".join(c.values)]
        return [Proposal(self, numbered, "--layout")] if len(numbered) > 1 else []

    def complete_plan(self, plan: Plan, proposal: Proposal) -> Plan:
        """Return the plan with the header's names, which the numbers refer to."""
        if not any(column.ranks for column in proposal.columns) or not proposal.table.header:
            raise Fault("--layout numbered needs a line of names, and numbers below it.")
        return name_candidates(plan, proposal.columns, [c.title for c in proposal.columns])

    def rivals(self, proposal: Proposal, plan: Plan) -> Iterator[Rival]:
        """Yield the reading in which what seem to be ranks are the candidates' numbers."""
        if plan.traits.has_rank_numbers and not plan.highest_is_best:
            yield Rival(
                [replace(plan, layout=self.name)],
                "as ranks, the numbers in many of the first rows have gaps. They fit better as "
                "the numbers of the candidates, best first.",
                [Offer("If 2,1 puts the second name first", {"layout": self.name})],
            )

    def mark_test(self, proposal: Proposal) -> Callable[[str], bool]:
        """Return a test for a candidate's number, allowing for one more candidate."""
        return lambda cell: rank_in_cell(cell) in range(1, len(proposal.columns) + 2)

    def read(self, body: Body) -> None:
        """Read each cell as a candidate's number, or as a tie such as 1=2."""
        raw_ballots, indices = body.raw_ballots, [column.index for column in body.columns]
        declared = [raw_ballots.declare(column.name) for column in body.columns]

        @cache
        def mark(cell: str) -> Mark:
            if names.comparison_key(cell) in raw_ballots.no_rank_words:
                return raw_ballots.struck[names.comparison_key(cell), cell.strip()]
            word = (
                EMPTY
                if words.is_rare_word_for_no_mark(cell.strip())
                else raw_ballots.mark_for_word(cell)
            )
            return word or raw_ballots.mark(*map(name, cell.split("=")), equal=True)

        def name(number: str) -> str:
            place = rank_in_cell(number)
            if place is None or not 1 <= place <= len(declared):
                require_value(number)
                shown = names.hide_addresses(number.strip())
                raise Fault(
                    f"there is no candidate {names.quoted(shown)}: they are numbered from 1 to "
                    f"{len(declared):,}."
                ).offering(Offer("If it is no mark", {"unranked": [shown]}))
            return declared[place - 1]

        body.set_row_reader(lambda row: tuple(mark(row[index]) for index in indices))


LAYOUT: Layout = NumberedLayout()
