"""Trying the columns that a contest's plan leaves unread, as part of its ranking."""

import re
from collections import Counter
from collections.abc import Iterator

from plurality_veto_cli.errors import Offer
from plurality_veto_cli.model.unread import Impact, UnreadPart, doubt_unread_votes
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.plan import LOCATION_ROLES, Plan
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.detect.side_columns import SideColumns, describe_column
from plurality_veto_cli.reading.tables.layout_protocol import Proposal
from plurality_veto_cli.reading.tables.measure import Fit, fit_of_column, measure
from plurality_veto_cli.reading.tables.records import cell_at
from plurality_veto_cli.reading.tables.table import Column, offer_only_columns
from plurality_veto_cli.reading.thresholds import ENOUGH, FEW
from plurality_veto_cli.text.names import comparison_key, is_generic_write_in

_FLAGS_FOR_ROLES = {"voter": "id_column", "count": "count_column", "weight": "count_column"}
_COMPARED_ROWS = 60
"""A column of the ranking shows itself in so many of the rows where it is filled."""


class UnreadColumns:
    """The columns of a table that give one contest no marks."""

    def __init__(self, proposal: Proposal, plan: Plan, side: SideColumns, options: ReadOptions):
        self._proposal, self._plan, self._side, self._options = proposal, plan, side, options
        self._table, self._marks = proposal.table, proposal.columns
        self._is_mark = proposal.layout.mark_test(proposal)
        self._lacks_one = proposal.layout.lacks_a_column(proposal)
        indices = [column.index for column in proposal.columns]
        self._first, self._last = min(indices), max(indices)

    def account_for_all(self) -> Iterator[UnreadPart]:
        """Yield, for each column without marks, the doubt about it or why it is not read."""
        roles = {column.index: column.role for column in reversed(self._plan.columns)}
        nearby = self._side.between_neighbours(self._first, self._last)
        is_stated = self._options.columns or self._proposal.is_certain
        has_few_contests = len(self._side.proposals) <= ENOUGH
        for column in self._table.columns:
            role = roles.get(column.index)
            if role in _FLAGS_FOR_ROLES:
                yield from self._doubt_id_or_count(role, column)
            elif role in (None, *LOCATION_ROLES, "e-mail", "account", "by"):
                is_side = column not in self._side.in_contests
                is_in_reach = column.index in nearby or (is_side and has_few_contests)
                is_tried = is_in_reach and not is_stated
                doubt = self._doubt_as_marks(column) if is_tried else None
                if part := doubt or self._side.judge(column, self._plan, was_tried=is_tried):
                    yield part

    def _best_fit(self, column: Column) -> tuple[Fit, int]:
        """Return how a column fits the ranking at best, and in how many rows it has a mark."""
        rows = self._side.rows_where_filled(column)
        cells = Counter(cell_at(row, column.index) for _, row in rows)
        marks = set(filter(self._is_mark, cells))
        if marks and self._plan.traits.has_rank_columns and self._is_next_to_it(column):
            marks |= {name for name, times in cells.items() if times > 1}  # ranked only here
        rows_with_marks = [(line, row) for line, row in rows if cell_at(row, column.index) in marks]
        if 2 * len(rows_with_marks) <= len(rows):
            return Fit.NO_MARKS, 0
        layout = self._proposal.layout
        readable = rows if self._plan.traits.has_name_cells else rows_with_marks
        tried = layout.rows_to_try(self._plan, column, readable)[:_COMPARED_ROWS]
        plans = layout.plans_with_column(self._plan, column)
        best = max(fit_of_column(self._table, self._plan, plan, tried) for plan in plans)
        return best, len(rows_with_marks)

    def _least_fit(self, column: Column, rows: int) -> Fit:
        """Return how well a column with marks in so many rows must fit to be in doubt."""
        if self._is_next_to_it(column) and self._lacks_one:
            return Fit.CLASHES
        if column in self._side.in_contests or column.tick_rank is not None:
            return Fit.FILLS_GAPS
        return Fit.FILLS_BLANKS if self._could_continue_by_chance(column, rows) else Fit.MIXED

    def _could_continue_by_chance(self, column: Column, rows: int) -> bool:
        """Whether a column could pass for the end of the ranking without being part of it."""
        traits = self._plan.traits
        if traits.has_ticks or self._plan.between:
            return True  # any 0 or 1 passes for a last tick, and any name for the end of a list
        is_bookkeeping = words.is_metadata(column.title)
        if is_bookkeeping and len(set(column.values)) == rows and traits.has_name_cells:
            return True  # it names the voters
        has_few_rows = rows < FEW and column.values
        is_unlikely = has_few_rows or (is_bookkeeping and self._proposal.title)
        return bool(is_unlikely) and not self._is_next_to_it(column)

    def _is_next_to_it(self, column: Column) -> bool:
        """Whether a column is among the ranking's columns, or right beside them."""
        return self._first - 1 <= column.index <= self._last + 1

    def _doubt_as_marks(self, column: Column) -> UnreadPart | None:
        """Return the doubt about a column that may be part of the ranking, if it may."""
        fit, rows = self._best_fit(column)
        is_first = self._would_be_the_first_rank(column)
        if fit is Fit.COMPLETES and is_first:
            fit = Fit.CONTINUES
        if fit < self._least_fit(column, rows):
            return self._doubt_as_write_ins(column)
        role = "the first rank" if is_first else self._plan.traits.one_more
        has_names = self._has_names(column)
        doubt = doubt_unread_votes(
            self._table.place,
            describe_column(column),
            "it has names as a rank would" if has_names else "its cells could be marks too",
            "Head it as the ranking's other columns are, or remove it.",
            offer_only_columns(self._columns_including(column), f"If it is {role}"),
            self._offer_to_leave_out(fit),
        )
        if fit is Fit.CONTINUES:
            return doubt._replace(impact=self._impact_of_continuing(column))
        return doubt

    def _has_names(self, column: Column) -> bool:
        """Whether the ranking is written in names, and this column has no numbers either."""
        return self._plan.traits.has_name_cells and not column.holds_ranks

    def _impact_of_continuing(self, column: Column) -> Impact:
        """Return what a column could do, if the rows are rankings both with it and without it."""
        if not self._has_names(column):
            is_another_question = self._proposal.title and column.question is None
            is_always_last = len(set(column.values)) == 1  # as no candidate would be
            return Impact.NOTHING if is_another_question and is_always_last else Impact.VOTE
        if not self._stands_before_rank_one(column):
            return Impact.VOTE
        # Before the ranks, a voter's own team is as likely as her favourite.
        may_be_a_rank = self._would_be_the_first_rank(column) or self._is_next_to_it(column)
        return Impact.WEIGH if may_be_a_rank else Impact.NOTHING

    def _stands_before_rank_one(self, column: Column) -> bool:
        """Whether a column is to the left of a ranking from which no header is missing."""
        return column.index < self._first and not self._lacks_one

    def _would_be_the_first_rank(self, column: Column) -> bool:
        """Whether a column stands before ranks that are only numbered, as "Backup choice 1" is."""
        stands_before = self._stands_before_rank_one(column)
        one_is_named_first = re.search("1st|first|rank", self._marks[0].heading)
        return stands_before and self._plan.traits.has_rank_columns and not one_is_named_first

    def _offer_to_leave_out(self, fit: Fit) -> Offer:
        """Return the offer to read the ranking as it is, and its layout if gaps suggest another."""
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
        """Doubt an id or a count whose numbers fill the ranks' gaps: a candidate may be Votes."""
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
    return (
        not cell or is_generic_write_in(cell) or comparison_key(cell).partition(" ")[0] == "other"
    )
