"""ES&S's cast vote records: a column per rank, with the word "undervote" for an empty one."""

from dataclasses import replace

from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.tables.proposal import Proposal, System
from plurality_veto_cli.reading.tables.table import HeadedTable


class Ess(System):
    is_a_voting_system = True

    def recognise(self, table: HeadedTable) -> HeadedTable | None:
        """Know it by either of two of its leading columns."""
        is_signed = any(c.heading in ("cast vote record", "ballot style") for c in table.columns)
        return table if is_signed else None

    def complete(self, plan: Plan, proposal: Proposal) -> Plan:
        """Where the file has "undervote", empty cells are a ballot style without the contest."""
        has_the_word = "undervote" in map(str.lower, proposal.table.cells_below)
        is_absent = plan.empty_is_absent or (has_the_word and plan.traits.has_rank_columns)
        return replace(plan, empty_is_absent=is_absent)


SYSTEM = Ess()
