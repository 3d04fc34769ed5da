"""The table that `convert --to csv` writes. Every column after the count is a candidate."""

from dataclasses import replace

from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.tables.layout_protocol import Proposal
from plurality_veto_cli.reading.tables.layouts import candidate_columns
from plurality_veto_cli.reading.tables.system_protocol import System
from plurality_veto_cli.reading.tables.table import HeadedTable


class ConvertedTable(System):
    """This program's own table of cleaned ballots."""

    is_a_voting_system = True

    def recognise(self, table: HeadedTable) -> HeadedTable | None:
        """Return the table if its first header is "first ballot"."""
        return table if table.columns[0].heading == "first ballot" else None

    def propose(self, table: HeadedTable, options: ReadOptions) -> list[Proposal]:
        """Return the contest in all the columns after the count."""
        counts = [column for column in table.columns[1:3] if column.heading == "count"]
        columns = table.columns[counts[0].index + 1 :] if counts else []
        evidence = "convert wrote this header"
        proposal = Proposal(candidate_columns.LAYOUT, columns, evidence, is_certain=True)
        return [proposal] if columns else []

    def complete_plan(self, plan: Plan, proposal: Proposal) -> Plan:
        """Return the plan with the ballots known to be cleaned, so that the header is a roster."""
        return replace(plan, cleaned=plan.traits.has_rank_numbers)


SYSTEM: System = ConvertedTable()
