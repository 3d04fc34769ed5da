"""The Australian Electoral Commission's Senate files, which are known only to be refused."""

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.tables.layout_protocol import Proposal
from plurality_veto_cli.reading.tables.system_protocol import System
from plurality_veto_cli.reading.tables.table import HeadedTable


class Senate(System):
    """The file of preferences for an Australian Senate election."""

    def recognise(self, table: HeadedTable) -> HeadedTable | None:
        """Return the table if it has the columns "Vote Collection Point ID" and "Paper No"."""
        has_both = all(map(table.columns_headed, ["vote collection point id", "paper no"]))
        return table if has_both else None

    def propose(self, table: HeadedTable, options: ReadOptions) -> list[Proposal]:
        """Refuse the file, which ranks both parties and candidates, unless `--columns` picks."""
        if options.columns:
            return []
        raise Fault(
            "this is a Senate file of the Australian Electoral Commission, which mixes votes for "
            "parties with votes for candidates. There is no reader for it. Turn it into BLT first."
        )


SYSTEM: System = Senate()
