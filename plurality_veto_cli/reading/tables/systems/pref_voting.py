"""pref_voting's `write_csv`: a column of ranks per candidate, and then each row's count under #."""

from dataclasses import replace

from plurality_veto_cli.errors import Fault, Offer
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.plan import Plan, PlannedColumn
from plurality_veto_cli.reading.tables.layout_protocol import Proposal
from plurality_veto_cli.reading.tables.layouts import candidate_columns
from plurality_veto_cli.reading.tables.system_protocol import System
from plurality_veto_cli.reading.tables.table import HeadedTable
from plurality_veto_cli.reading.thresholds import ENOUGH


class PrefVoting(System):
    """The table that the Python library pref_voting writes."""

    def recognise(self, table: HeadedTable) -> HeadedTable | None:
        """Return the table if it ends in numbers headed #, after ranks that differ on every row.

        pref_voting merges equal rankings. Many numbers that all differ may as well be ballots' ids.
        """
        *candidates, counts = table.columns
        if counts.title != "#" or len(candidates) < 2 or table.options.count_column is not None:
            return None
        has_ranks = all(len(c.ranks) == len(c.values) for c in table.columns)
        largest = max((rank for column in candidates for rank in column.ranks), default=0)
        rankings = set(zip(*(column.cells for column in candidates), strict=True))
        is_merged = len(rankings) == len(table.body)
        may_be_ids = len(set(counts.cells)) == len(table.body) >= ENOUGH
        is_signed = has_ranks and all(counts.cells) and 0 < largest <= len(candidates)
        return table if is_signed and is_merged and not may_be_ids else None

    def propose(self, table: HeadedTable, options: ReadOptions) -> list[Proposal]:
        """Return the contest in all columns but the last. Refuse a # that may number the rows."""
        *candidates, counts = table.columns
        if counts.numbers_the_rows:
            raise Fault('"#" may number the rows, or may say how many ballots each is.').offering(
                Offer("If it says how many", {"count_column": counts.number}),
                Offer("If each row is one ballot", {"count_column": "none"}),
            )
        evidence = "as pref_voting writes it, the last column is headed #"
        return [Proposal(candidate_columns.LAYOUT, candidates, evidence, is_certain=True)]

    def complete_plan(self, plan: Plan, proposal: Proposal) -> Plan:
        """Return the plan with the last column as counts, and equal ranks as ties on purpose."""
        counts = PlannedColumn(plan.width, "count", "#")
        return replace(plan, columns=[*plan.columns, counts], equal_ranks=True)


SYSTEM: System = PrefVoting()
