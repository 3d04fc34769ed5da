"""Trying the columns and lines that a contest's plan leaves unread, as part of its ranking."""

import re
from collections import Counter
from collections.abc import Iterator

from plurality_veto_cli.errors import Offer
from plurality_veto_cli.model.unread import Impact, UnreadPart, holding_votes, remark
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.plan import PAPER, Plan
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.layout_protocol import Proposal
from plurality_veto_cli.reading.tables.measure import Fit, fit_of_column, measure
from plurality_veto_cli.reading.tables.records import Row, cell_at
from plurality_veto_cli.reading.tables.side_columns import SideColumns, describe_column
from plurality_veto_cli.reading.tables.table import Column, offer_only_columns
from plurality_veto_cli.reading.thresholds import ENOUGH, FEW
from plurality_veto_cli.text.names import comparison_key, is_label_for_many
from plurality_veto_cli.text.numerals import plural

_FLAGS_FOR_ROLES = {"voter": "id_column", "count": "count_column", "weight": "count_column"}
_COMPARED_ROWS = 60
"""A column of the ranking shows itself in so many of the rows where it is filled."""


class UnreadParts:
    """What one contest's plan leaves of its table."""

    def __init__(self, proposal: Proposal, plan: Plan, side: SideColumns, options: ReadOptions):
        self._proposal, self._plan, self._side, self._options = proposal, plan, side, options
        self._table, self._marks = proposal.table, proposal.columns
        self._is_mark = proposal.layout.mark_test(proposal)
        self._lacks_one = proposal.layout.lacks_a_column(proposal)
        indices = [column.index for column in proposal.columns]
        self._first, self._last = min(indices), max(indices)

    def lines(self) -> Iterator[UnreadPart]:
        """Account for the lines above the header, and those that `--rows` leaves out."""
        table, options = self._table, self._options
        if options.rows is not None:
            yield UnreadPart(f"the lines outside {options.rows}", "--rows leaves them out")
        if not table.rows_above:
            return
        rows, part = plural(len(table.rows_above), "row"), "the rows above the header"
        ballots = [line for line, row in table.rows_above if self._looks_like_a_ballot(row)]
        lower = Offer("To count the table below that header", {"header": table.line})
        if ballots and not options.header:
            last = max(line for n, line in enumerate(ballots) if line == ballots[0] + n)
            yield holding_votes(
                table.sample.place(ballots[0]),
                "this line",
                f"it reads as a ballot, above the header at {table.line_name.lower()}",
                "Give each table its own file.",
                Offer("To count the table that it is in", {"rows": f"{ballots[0]}-{last}"}),
                lower,
            )
        elif self._has_a_table_above() and not options.header:
            reason = "they look like another table, and no title"
            message = f"{table.place}: the {rows} above this header are not read, but {reason}."
            yield UnreadPart(part, reason, Impact.WEIGH, message, (lower,))
        else:
            message = f"{table.place}: {rows} above this one passed over as a title."
            yield UnreadPart(f"{rows} above the header", "a title", message=message)

    def short_rows(self) -> Iterator[UnreadPart]:
        """Doubt rows that lack a cell where spaces part the cells, as no empty cell shows there."""
        records, plan = self._table.sample.records, self._plan
        if records.separator == " " and plan.traits.has_rank_numbers:
            rows = records.rows(plan.start, plan.lines.stop)
            if short := [line for line, row in rows if len(row) <= self._last]:
                text = (
                    f"{plural(len(short), 'row')} with fewer cells than the header. Spaces cannot "
                    "show an empty cell, so the ranks after one are read under the wrong names. "
                    "Write - in each empty cell."
                )
                yield remark(self._table.sample.place(short[0]), "a short row", text, Impact.WEIGH)

    def _has_a_table_above(self) -> bool:
        """Whether the rows above the header outnumber the ballots, or share cells as ballots do."""
        rows = [set(row) - {""} for _, row in self._table.rows_above]
        times = Counter(cell for row in rows for cell in row)
        recurring = sum(all(times[cell] > 1 for cell in row) for row in rows)
        return recurring >= FEW or len(rows) > max(ENOUGH, len(self._table.body))

    def _looks_like_a_ballot(self, row: Row) -> bool:
        """Whether a row has several marks under the ranking's columns, and nothing else there."""
        cells = [cell_at(row, column.index) for column in self._marks]
        filled = [cell for cell in cells if not self._table.is_no_mark(cell)]
        has_a_list = self._plan.between and self._plan.between in "".join(filled)
        return bool(len(filled) > 1 or has_a_list) and all(map(self._is_mark, filled))

    def columns(self) -> Iterator[UnreadPart]:
        """Account for every column that gives the contest no marks."""
        roles = {column.index: column.role for column in reversed(self._plan.columns)}
        nearby = self._side.between_neighbours(self._first, self._last)
        for column in self._table.columns:
            role, is_near = roles.get(column.index), column.index in nearby
            if role in _FLAGS_FOR_ROLES:
                yield from self._doubt_id_or_count(role, column)
            elif role in (None, *PAPER, "e-mail", "account", "by"):
                is_side = column not in self._side.in_contests
                is_tried = is_near or (is_side and len(self._side.proposals) <= ENOUGH)
                is_tried &= not (self._options.columns or self._proposal.is_certain)
                found = self._doubt_as_marks(column) if is_tried else None
                yield from filter(None, [found or self._side.judge(column, self._plan, is_tried)])

    def _best_fit(self, column: Column) -> tuple[Fit, int]:
        """Return how a column fits the ranking at best, and in how many rows it was tried."""
        rows = self._side.rows_where_filled(column)
        cells = Counter(cell_at(row, column.index) for _, row in rows)
        marks = set(filter(self._is_mark, cells))
        if marks and self._plan.traits.has_rank_columns and self._is_next_to_it(column):
            marks |= {name for name, times in cells.items() if times > 1}  # ranked only here
        raw_ballots = [(line, row) for line, row in rows if cell_at(row, column.index) in marks]
        if 2 * len(raw_ballots) <= len(rows):
            return Fit.NO_MARKS, 0
        layout = self._proposal.layout
        readable = rows if self._plan.traits.has_name_cells else raw_ballots
        tried = layout.rows_to_try(self._plan, column, readable)[:_COMPARED_ROWS]
        plans = layout.plans_with_column(self._plan, column)
        best = max(fit_of_column(self._table, self._plan, plan, tried) for plan in plans)
        return best, len(raw_ballots)

    def _least_fit(self, column: Column, rows: int) -> Fit:
        """Return how well a column must fit, where it stands, to be in doubt."""
        traits, is_next_to_it = self._plan.traits, self._is_next_to_it(column)
        if is_next_to_it and self._lacks_one:
            return Fit.CLASHES
        if column in self._side.in_contests or column.tick_rank is not None:
            return Fit.FILLS_GAPS
        is_bookkeeping = words.is_metadata(column.title)
        names_the_voters = (
            is_bookkeeping and len(set(column.values)) == rows and traits.has_name_cells
        )
        has_few_rows = rows < FEW and column.values
        is_far = not is_next_to_it and (has_few_rows or (is_bookkeeping and self._proposal.title))
        # Any 0 or 1 would pass for a tick at the last rank, and any name for the end of a list.
        continues_by_chance = traits.has_ticks or self._plan.between or names_the_voters or is_far
        return Fit.FILLS_BLANKS if continues_by_chance else Fit.MIXED

    def _is_next_to_it(self, column: Column) -> bool:
        return self._first - 1 <= column.index <= self._last + 1

    def _doubt_as_marks(self, column: Column) -> UnreadPart | None:
        """Return the doubt about a column that may be part of the ranking, if it may."""
        fit, rows = self._best_fit(column)
        has_names = self._plan.traits.has_name_cells and not column.holds_ranks
        is_first = self._would_be_the_first_rank(column)
        if fit is Fit.COMPLETES and is_first:
            fit = Fit.CONTINUES
        if fit < self._least_fit(column, rows):
            return self._doubt_as_write_ins(column)
        role = "the first rank" if is_first else self._plan.traits.one_more
        reason = "it has names as a rank would" if has_names else "its cells could be marks too"
        found = holding_votes(
            self._table.place,
            describe_column(column),
            reason,
            "Head it as the ranking's other columns are, or remove it.",
            offer_only_columns(self._columns_including(column), f"If it is {role}"),
            self._offer_to_leave_out(fit),
        )
        # Before the ranks, a voter's own team is as likely as her favourite.
        if fit is Fit.CONTINUES and has_names and self._stands_before_rank_one(column):
            could = Impact.WEIGH if is_first or self._is_next_to_it(column) else Impact.NOTHING
            return found._replace(could=could)
        is_another_question = self._proposal.title and column.question is None and not has_names
        if fit is Fit.CONTINUES and is_another_question and len(set(column.values)) == 1:
            return found._replace(could=Impact.NOTHING)  # a candidate would not always be last
        return found

    def _stands_before_rank_one(self, column: Column) -> bool:
        """Whether a column is to the left of a ranking from which no header is missing."""
        return column.index < self._first and not self._lacks_one

    def _would_be_the_first_rank(self, column: Column) -> bool:
        """Whether a column stands before ranks that are only numbered, as "Backup choice 1" is."""
        stands_before = self._stands_before_rank_one(column)
        one_is_named_first = re.search("1st|first|rank", self._marks[0].heading)
        return stands_before and self._plan.traits.has_rank_columns and not one_is_named_first

    def _offer_to_leave_out(self, fit: Fit) -> Offer:
        """Return the offer to read the ranking as it is. Gaps would suggest another layout."""
        offer = offer_only_columns(self._marks, "To leave it out")
        if fit is Fit.FILLS_GAPS and self._plan.traits.has_rank_numbers:
            return offer._replace(changes={**offer.changes, "layout": self._plan.layout})
        return offer

    def _columns_including(self, column: Column) -> list[Column]:
        """Return the ranking's columns and one more, which is last unless it stands elsewhere."""
        if self._would_be_the_first_rank(column):
            return [column, *self._marks]
        before = [mark for mark in self._marks if mark.index < column.index]
        is_among_them = before and before == self._marks[: len(before)]
        place = len(before) if is_among_them else len(self._marks)
        return [*self._marks[:place], column, *self._marks[place:]]

    def _doubt_as_write_ins(self, column: Column) -> UnreadPart | None:
        """Doubt a column that is filled only beside an empty rank, or one word such as "Other"."""
        rows = self._side.rows_where_filled(column)
        if not rows or column in self._side.in_contests or not self._plan.traits.row_is_a_ballot:
            return None
        ballots = measure(self._table, self._plan, rows[:ENOUGH]).ballots
        has_gaps = (
            len(ballots) > 1
            and len(rows) < len(self._table.body)
            and all(ballot.gaps for ballot in ballots)
        )
        is_between_ranks = (
            self._plan.traits.has_rank_columns and self._first < column.index < self._last
        )
        beside = (cell_at(row, column.index - 1) for _, row in rows)
        if not (has_gaps or (is_between_ranks and all(map(_leaves_room_for_a_write_in, beside)))):
            return None
        reason = "it is filled only where a rank names nobody, as a column of write-ins would be"
        message = f"{self._table.place}: {describe_column(column)} is not read, but {reason}."
        leave_out = offer_only_columns(self._marks, "If it holds no votes")
        return UnreadPart(describe_column(column), reason, Impact.WEIGH, message, (leave_out,))

    def _doubt_id_or_count(self, role: str, column: Column) -> Iterator[UnreadPart]:
        """Stop at an id or a count whose numbers fill the gaps: a candidate may be called Votes."""
        option, what = _FLAGS_FOR_ROLES[role], role.replace("voter", "voter id")
        is_settled = self._options.columns or getattr(self._options, option)
        is_grid = self._plan.traits.has_rank_numbers and not self._proposal.is_certain
        numbers_the_voters = role == "voter" and column.numbers_the_rows
        if is_grid and not (is_settled or numbers_the_voters or self._proposal.title):
            fit, rows = self._best_fit(column)
            if fit >= Fit.FILLS_BLANKS and rows > 1:
                reason = f"it is taken for the {what}, but its numbers fill gaps in the ranks"
                message = (
                    f"{self._table.place}: {describe_column(column)} may be a candidate: {reason}."
                )
                offers = (
                    Offer("If it is a candidate", {option: "none"}),
                    Offer(f"If it is the {what}", {option: column.number}),
                )
                yield UnreadPart(
                    describe_column(column), reason, Impact.VOTE, message, offers, "Rename it."
                )


def _leaves_room_for_a_write_in(cell: str) -> bool:
    """Whether a rank's cell is empty, or says only that the name is written elsewhere."""
    return not cell or is_label_for_many(cell) or comparison_key(cell).partition(" ")[0] == "other"
