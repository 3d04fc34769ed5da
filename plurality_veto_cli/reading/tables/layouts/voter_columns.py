"""A row per candidate, with her name first, and a column of ranks for each ballot."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from plurality_veto_cli.errors import Fault, Offer, located
from plurality_veto_cli.reading.plan import MARKS, Plan, PlannedColumn
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.body import Body
from plurality_veto_cli.reading.tables.cells import normalise
from plurality_veto_cli.reading.tables.layout_protocol import Layout, Proposal, Rival, Rows
from plurality_veto_cli.reading.tables.layouts.rank_cells import RankCells
from plurality_veto_cli.reading.tables.table import Column
from plurality_veto_cli.text import names

_SUMS = ("total", "totals", "sum", "average", "mean", *words.COUNT)


class VoterColumnsLayout(Layout):
    """The layout with a row for each candidate, and a column for each ballot."""

    name = "voter-columns"

    def propose(self, columns: Sequence[Column]) -> list[Proposal]:
        """Return the contest in the column of names and those of ballots, blank ones too."""
        labels, *rest = columns[0].table.columns
        ballots = [c for c in rest if c.ranks or (c.title and not c.answers)]
        ballots = [column for column in ballots if column.heading not in _SUMS]
        return [Proposal(self, [labels, *ballots], "--layout")] if ballots else []

    def complete_plan(self, plan: Plan, proposal: Proposal) -> Plan:
        """Refuse a first column that is not all candidates, and keep no header in the plan."""
        labels, *ballots = proposal.columns
        if (labels.holds_ranks and max(labels.ranks) <= len(labels.cells)) or not ballots:
            raise Fault("--layout voter-columns needs the candidates' names in the first column.")
        for label in labels.values:
            if normalise(label) in _SUMS and label not in proposal.table.options.candidates:
                raise Fault(
                    f"the row for {names.quoted(label)} may be no candidate. Remove it, or list "
                    "all the candidates with --candidates."
                )
        # A header may be a voter's address, which no result may hold.
        columns = [replace(column, title="") for column in plan.columns]
        return replace(plan, columns=columns, no_mark=sorted({*plan.no_mark, words.NO_OPINION}))

    def rivals(self, proposal: Proposal, plan: Plan) -> Iterator[Rival]:
        """Yield the reading in which each column of ranks is a ballot."""
        labels = [column for column in proposal.table.columns if column not in proposal.columns]
        if plan.traits.has_rank_numbers and labels and len(labels[0].cells) > 1:
            columns = [PlannedColumn(labels[0].index + 1, MARKS), *plan.with_role(MARKS)]
            turned = [replace(plan, layout=self.name, columns=columns)]
            if len(proposal.columns) == 1:
                problem = "only one column has numbers, so no row ranks several candidates."
                otherwise = "Turn the table if each column is a ballot, so that each row is one."
                yield Rival(turned, problem, offers=[], otherwise=otherwise, wins_a_tie=True)
            else:
                problem = "the ranks here run down the columns, as if each column were a ballot."
                offer = Offer("If each is", {"layout": self.name})
                yield Rival(turned, problem, [offer], "Turn the table so that each row is one.")

    def mark_test(self, proposal: Proposal) -> Callable[[str], bool]:
        """Return a test for a rank number."""
        return lambda cell: bool(proposal.table.rank_numbers[cell])

    def rows_to_try(self, plan: Plan, column: Column, filled: Rows) -> Rows:
        """Return all the sampled rows, since a ballot runs down them all."""
        return column.table.body

    def read(self, body: Body) -> None:
        """Read all the rows, and then add a ballot for each column."""
        raw_ballots, records, ranks = body.raw_ballots, body.records, RankCells(body.raw_ballots)
        labels, *ballots = body.columns
        rows = []
        for line, row in records.rows(body.plan.start, body.plan.lines.stop):
            with located(f"{records.prefix} {line}"):
                (row,) = body.pad_rows([row])
                name = names.from_csv_cell(row[labels.index])
                if names.comparison_key(name) in raw_ballots.declared:
                    raise Fault(f"{names.quoted(name)} has a second row here.")
                rows.append((raw_ballots.declare(name), row))
                for column in ballots:
                    ranks[row[column.index]]  # a bad cell is refused here, where its line is known
        raw_ballots.begin(f"{raw_ballots.label} column")
        for column in ballots:
            with located(f"{raw_ballots.label} column {column.number}"):
                cells = [(name, row[column.index]) for name, row in rows]
                raw_ballots.add(ranks.pattern(cells), column.number)


LAYOUT: Layout = VoterColumnsLayout()
