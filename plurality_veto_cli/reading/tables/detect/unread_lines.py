"""Accounting for the lines that a contest's plan leaves unread, or may read wrongly."""

from collections import Counter
from collections.abc import Iterator

from plurality_veto_cli.errors import Offer
from plurality_veto_cli.model.unread import Impact, UnreadPart, doubt_unread_votes, make_remark
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.tables.layout_protocol import Proposal
from plurality_veto_cli.reading.tables.records import cell_at
from plurality_veto_cli.reading.thresholds import ENOUGH, FEW
from plurality_veto_cli.text.numerals import plural


class UnreadLines:
    """The lines of a table that one contest's plan leaves."""

    def __init__(self, proposal: Proposal, plan: Plan, options: ReadOptions) -> None:
        self._proposal, self._plan, self._options = proposal, plan, options
        self._table = proposal.table

    def outside_the_body(self) -> Iterator[UnreadPart]:
        """Account for the lines that `--rows` leaves out, and those above the header."""
        if self._options.rows is not None:
            yield UnreadPart(f"the lines outside {self._options.rows}", "--rows leaves them out")
        if self._table.rows_above:
            yield self._judge_rows_above()

    def _judge_rows_above(self) -> UnreadPart:
        """Return the rows above the header as lost ballots, as another table, or as a title."""
        table, is_stated = self._table, self._options.header
        rows = plural(len(table.rows_above), "row")
        ballots = self._lines_like_ballots()
        lower = Offer("To count the table below that header", {"header": table.line})
        if ballots and not is_stated:
            end_of_run = max(line for n, line in enumerate(ballots) if line == ballots[0] + n)
            return doubt_unread_votes(
                table.sample.place(ballots[0]),
                "this line",
                f"it reads as a ballot, above the header at {table.line_name.lower()}",
                "Give each table its own file.",
                Offer("To count the table that it is in", {"rows": f"{ballots[0]}-{end_of_run}"}),
                lower,
            )
        if self._has_a_table_above() and not is_stated:
            reason = "they look like another table, and no title"
            message = f"{table.place}: the {rows} above this header are not read, but {reason}."
            return UnreadPart("the rows above the header", reason, Impact.WEIGH, message, (lower,))
        message = f"{table.place}: {rows} above this one passed over as a title."
        return UnreadPart(f"{rows} above the header", "a title", message=message)

    def _lines_like_ballots(self) -> list[int]:
        """Return the lines above the header that have several marks over the ranking's columns.

        They must have nothing else there.
        """
        is_mark, between = self._proposal.layout.mark_test(self._proposal), self._plan.between
        lines = []
        for line, row in self._table.rows_above:
            cells = [cell_at(row, column.index) for column in self._proposal.columns]
            filled = [cell for cell in cells if not self._table.is_no_mark(cell)]
            has_a_list = between and between in "".join(filled)
            if (len(filled) > 1 or has_a_list) and all(map(is_mark, filled)):
                lines.append(line)
        return lines

    def _has_a_table_above(self) -> bool:
        """Whether the rows above the header outnumber the ballots, or share cells as ballots do."""
        rows = [set(row) - {""} for _, row in self._table.rows_above]
        times = Counter(cell for row in rows for cell in row)
        recurring = sum(all(times[cell] > 1 for cell in row) for row in rows)
        return recurring >= FEW or len(rows) > max(ENOUGH, len(self._table.body))

    def short_rows(self) -> Iterator[UnreadPart]:
        """Doubt rows that lack a cell where spaces part the cells, as no empty cell shows there."""
        records, plan = self._table.sample.records, self._plan
        if records.separator == " " and plan.traits.has_rank_numbers:
            last_index = max(column.index for column in self._proposal.columns)
            rows = records.rows(plan.start, plan.lines.stop)
            if short := [line for line, row in rows if len(row) <= last_index]:
                text = (
                    f"{plural(len(short), 'row')} with fewer cells than the header. Spaces cannot "
                    "show an empty cell, so the ranks after one are read under the wrong names. "
                    "Write - in each empty cell."
                )
                yield make_remark(
                    self._table.sample.place(short[0]), "a short row", text, Impact.WEIGH
                )
