"""The Australian Electoral Commission's Senate files, which are known only to be refused."""

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.tables.layout_protocol import Proposal, System
from plurality_veto_cli.reading.tables.table import HeadedTable


class Senate(System):
    def recognise(self, table: HeadedTable) -> HeadedTable | None:
        """Know it by two of its leading columns."""
        return (
            table
            if table.columns_headed("vote collection point id") and table.columns_headed("paper no")
            else None
        )

    def propose(self, table: HeadedTable, options: ReadOptions) -> list[Proposal]:
        """Refuse it. Its numbers rank parties above the line, or candidates below it."""
        if options.columns:
            return []
        raise Fault(
            "this is a Senate file of the Australian Electoral Commission, which mixes votes for "
            "parties with votes for candidates. There is no reader for it. Turn it into BLT first."
        )


SYSTEM = Senate()
