"""SurveyMonkey: a row with each question once, above a row of its labels."""

from plurality_veto_cli.reading.tables.system_protocol import System
from plurality_veto_cli.reading.tables.table import HeadedTable, stacked_titles


class SurveyMonkey(System):
    """The export of responses from SurveyMonkey."""

    def recognise(self, table: HeadedTable) -> HeadedTable | None:
        """Return the table with two header rows, if it has Respondent ID and Collector ID."""
        if (
            table.columns_headed("respondent id")
            and table.columns_headed("collector id")
            and not any(table.row(1)[:2])
        ):
            return table.with_header(stacked_titles(table.row(0), table.row(1)), rows=2)
        return None


SYSTEM: System = SurveyMonkey()
