"""SurveyMonkey: a row with each question once, above a row of its labels."""

from plurality_veto_cli.reading.tables.layout_protocol import System
from plurality_veto_cli.reading.tables.table import HeadedTable, stacked_titles


class SurveyMonkey(System):
    def recognise(self, table: HeadedTable) -> HeadedTable | None:
        """Know it by its two leading columns, which have nothing in the second row."""
        if (
            table.columns_headed("respondent id")
            and table.columns_headed("collector id")
            and not any(table.row(1)[:2])
        ):
            return table.with_header(stacked_titles(table.row(0), table.row(1)), rows=2)
        return None


SYSTEM = SurveyMonkey()
