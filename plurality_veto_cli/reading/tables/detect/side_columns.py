"""What the columns beside a table's rankings could do to a count: void it, or weigh it."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cached_property

from plurality_veto_cli.errors import Offer
from plurality_veto_cli.model.unread import Impact, UnreadPart
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots import weights
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.cells import normalise
from plurality_veto_cli.reading.tables.layout_protocol import Proposal
from plurality_veto_cli.reading.tables.records import NumberedRow, cell_at
from plurality_veto_cli.reading.tables.table import Column, HeadedTable
from plurality_veto_cli.reading.thresholds import FEW
from plurality_veto_cli.reading.voters.identity import near_keys, voter_keys
from plurality_veto_cli.text.names import quoted

_VOID = rf"({words.VOIDING})( ballot| vote| response)?"
_IF_GOOD = r"valid|eligib|verified|accepted|counted|countable|included?\b"
_IF_BAD = r"spoil|reject|void|invalid|cancel|disqualif|ineligib|exclude|duplicate|spam|\btest\b"
_NO, _YES = {"false", "no", "n", "f", "0"}, {"true", "yes", "y", "t", "1", "x"}
_WEIGHT = r"share|weight|power|stake|prox(y|ies)|\bvotes\b|holding|units|entitle"
_LONGEST_LABEL = 3
"""Words. A longer header is a question to the voter, and no status."""
_TOP_OF_A_SCALE = 10
"""On a form, numbers up to this are likely to be answers, such as a rating."""


class SideColumns:
    """The columns that are in no contest. Each is judged once, for all the table's contests."""

    def __init__(
        self,
        table: HeadedTable,
        proposals: Sequence[Proposal],
        options: ReadOptions,
        *,
        is_export: bool,
    ) -> None:
        """In a voting system's export, no column but its own can weigh a ballot."""
        self.proposals, self._table, self._options = proposals, table, options
        self._is_export = is_export
        self.in_contests = {column for proposal in proposals for column in proposal.columns}
        self.columns = [column for column in table.columns if column not in self.in_contests]
        self._ranked = sorted(column.index for column in self.in_contests)
        self._judged: dict[tuple[Column, bool], UnreadPart | None] = {}

    def between_neighbours(self, first: int, last: int) -> range:
        """Return the indices of the columns that are near those from `first` to `last`.

        They reach the nearest column of a contest on each side, or else the table's edge.
        """
        before, after = bisect_left(self._ranked, first), bisect_right(self._ranked, last)
        edges = [0, *self._ranked, len(self._table.columns)]
        return range(edges[before], edges[after + 1] + 1)

    @cached_property
    def _later_rows(self) -> dict[int, list[NumberedRow]]:
        """For the columns of which the sample shows too little: rows from the rest of the table."""
        unseen = [c.index for c in self.columns if not c.values or _is_status(c)]
        return self._table.sample.rows_with_new_values(unseen)

    def rows_where_filled(self, column: Column) -> list[NumberedRow]:
        """Return rows in which a column has something: from the sample, or else from below it."""
        rows = self._table.body if column.values else self._later_rows.get(column.index, [])
        cells = column.cells if column.values else [cell_at(row, column.index) for _, row in rows]
        no_marks = {
            c for c in set(cells) if self._table.is_no_mark(c) or normalise(c) == words.NO_OPINION
        }
        return [row for row, cell in zip(rows, cells, strict=True) if cell not in no_marks]

    def judge(self, column: Column, plan: Plan, *, was_tried: bool) -> UnreadPart | None:
        """Return the doubt about a column that gives a contest no marks, or why it is not read.

        `was_tried` says that it was tried as part of the ranking. An empty column gives None.
        """
        if (column, was_tried) not in self._judged:
            self._judged[column, was_tried] = self._judge_anew(column, plan, was_tried=was_tried)
        return self._judged[column, was_tried]

    def _judge_anew(self, column: Column, plan: Plan, *, was_tried: bool) -> UnreadPart | None:
        """Try a column as a status, as weights and as voters, or else say why it is not read."""
        if column in self.in_contests or column.tick_rank is not None:
            return UnreadPart(describe_column(column), "another contest")
        doubt = self._doubt_as_status(column)
        if not (doubt or self._is_export):
            doubt = self._doubt_as_weights(column, plan) or self._doubt_as_voters(column, plan)
        if doubt or not (column.title or column.values):
            return doubt
        reason = "no part of this contest"
        if any(entry.index == column.index for entry in plan.with_role("e-mail", "account")):
            reason = "it says only who voted"
        elif self._options.columns:
            reason = "--columns leaves it out"
        elif was_tried:
            reason = "its cells do not fit the ranking"
        return UnreadPart(describe_column(column), reason)

    def _doubt_as_status(self, column: Column) -> UnreadPart | None:
        """Doubt a column that seems to say that some rows are not to be counted."""
        values, voids = set(map(normalise, set(column.values))), False
        if _is_status(column):
            later_rows = self._later_rows[column.index]
            values |= {normalise(cell_at(row, column.index)) for _, row in later_rows}
            voids = _status_voids_rows(column.heading, values)
        elif self._is_export:
            return None
        if not (voids or any(re.fullmatch(_VOID, value) for value in values)):
            return None
        reason = "seems to mark some rows as not to be counted"
        message = (
            f"{self._table.place}: {quoted(column.name)} {reason}, and all are counted. Remove "
            "those that are no ballots."
        )
        if "survey preview" in values:
            message += " Some are survey previews."
        return UnreadPart(describe_column(column), f"it {reason}", Impact.WEIGH, message)

    def _doubt_as_weights(self, column: Column, plan: Plan) -> UnreadPart | None:
        """Doubt a column of numbers that may say how many ballots each row is."""
        amounts = self._possible_weights(column, plan)
        if not amounts:
            return None
        if re.fullmatch(words.COUNT_MAYBE, column.heading):
            return self._ask_if_counts(column, Impact.VOTE)  # each row would be many ballots
        if re.search(_WEIGHT, column.heading):
            return self._ask_if_counts(column, Impact.WEIGH)
        has_a_role = any(entry.index == column.index for entry in plan.columns)
        is_a_fact = words.is_metadata(column.heading) or has_a_role
        if is_a_fact or len(amounts) == 1 or amounts == {0, 1}:
            return None
        is_a_rating = self._table.columns_headed(*words.TIMES) and max(amounts) <= _TOP_OF_A_SCALE
        if len(column.values) == len(column.cells) and not is_a_rating:
            return self._ask_if_counts(column, Impact.WEIGH)
        message = (
            f"{self._table.place}: the numbers under {quoted(column.name)} are not read. For a "
            "number of ballots, give --count-column; for ranks, --columns."
        )
        reason = "its numbers answer another question"
        return UnreadPart(describe_column(column), reason, message=message)

    def _possible_weights(self, column: Column, plan: Plan) -> set[float]:
        """Return a column's different numbers, or none if they could not be the rows' weights."""
        options = self._options
        is_settled = options.count_column or options.columns or plan.with_role("count", "weight")
        if is_settled or plan.traits.ballots_are_columns or not column.values:
            return set()
        amounts = set(map(_amount, set(column.values)))
        if None in amounts or amounts == {1} or _are_ids(column):
            return set()
        return {amount for amount in amounts if amount is not None}

    def _ask_if_counts(self, column: Column, impact: Impact) -> UnreadPart:
        """Return the doubt that asks whether a column says how many ballots each row is."""
        reason = "may say how many ballots each row is"
        offers = (
            Offer("If it does", {"count_column": column.name.removeprefix("column ")}),
            Offer("If each row is one ballot", {"count_column": "none"}),
        )
        message = f"{self._table.place}: {quoted(column.name)} {reason}."
        return UnreadPart(describe_column(column), f"it {reason}", impact, message, offers)

    def _doubt_as_voters(self, column: Column, plan: Plan) -> UnreadPart | None:
        """Doubt addresses under a header that is not known, if one of them comes twice."""
        is_settled = self._options.id_column or plan.with_role("e-mail")
        has_addresses = 2 * sum("@" in value for value in column.values) > len(column.cells)
        if is_settled or not (has_addresses and plan.traits.row_is_a_ballot):
            return None
        cells = self._table.sample.records.column(column.index, plan.start, plan.lines.stop)
        keys = near_keys(voter_keys([cell for cell in cells if "@" in cell]))
        if len(set(keys)) == len(keys):
            return None
        reason = "it may say who voted, and has an address twice"
        message = f"{self._table.place}: {describe_column(column)} is not read, but {reason}."
        last = {"duplicates": "last"} if self._options.duplicates == "count" else {}
        as_ids = Offer("If it does", {"id_column": column.number, **last})
        offers = as_ids, Offer("If not", {"id_column": "none"})
        return UnreadPart(describe_column(column), reason, Impact.WEIGH, message, offers)

    def other_questions(self, plan: Plan) -> dict[int, str]:
        """Return, by column from 1, what a form asks beside its rankings and its bookkeeping."""
        with_roles = {column.number for column in plan.columns}
        return {
            number: text for number, text in self._questions.items() if number not in with_roles
        }

    @cached_property
    def _questions(self) -> dict[int, str]:
        """The words of each question in a side column, by its number. An export has none."""
        asked = [column for column in self.columns if column.title and not _is_bookkeeping(column)]
        return {} if self._is_export else {c.index + 1: _question(c) for c in asked}


def describe_column(column: Column) -> str:
    """Return the words for a column in a message: 'column "Ward"', or "column 3"."""
    return column.name if column.name.startswith("column ") else f"column {quoted(column.name)}"


def _question(column: Column) -> str:
    """Return a question's words, if the header is safe to quote. A grid's rows are one question."""
    is_quotable = column.question and "@" not in column.question
    text = quoted(str(column.question) if is_quotable else column.name)
    return column.name if column.name.startswith("column ") else text


def _is_bookkeeping(column: Column) -> bool:
    """Whether a header is a short label such as "Start time", and no question to the voter."""
    title = column.title
    is_label = len(title.split()) <= _LONGEST_LABEL and not re.search(r"[?\d]", title)
    is_known = column.heading in words.TIMES or words.is_everyday_header(title)
    return is_known or (is_label and words.is_metadata(title))


def _is_status(column: Column) -> bool:
    """Whether a header is a short label such as "Valid" or "Status"."""
    is_label = len(column.heading.split()) <= _LONGEST_LABEL and column.question is None
    return is_label and bool(
        re.search(f"status|response type|{_IF_GOOD}|{_IF_BAD}", column.heading)
    )


def _status_voids_rows(heading: str, values: set[str]) -> bool:
    """Whether a status column has "yes" under "Spoilt", "no" under "Valid", or a word like void."""
    if re.search(_IF_BAD, heading):
        return not values.isdisjoint(_YES)
    if re.search(_IF_GOOD, heading):
        return not values.isdisjoint(_NO)
    return any(re.match(_IF_BAD, value) for value in values)


def _amount(text: str) -> float | None:
    """Return the number in a cell, with either decimal sign."""
    text = weights.normalise_number(text)[:40].removesuffix("%")
    amounts = (weights.parse_decimal(text, sign) for sign in ("point", "comma"))
    return next((float(amount) for amount in amounts if amount is not None), None)


def _are_ids(column: Column) -> bool:
    """Whether numbers count the rows, or all differ as long codes or rising numbers do."""
    values, ranks = column.values, column.ranks
    lengths, all_differ = set(map(len, values)), len(set(values)) == len(values) > 1
    are_codes = all(map(str.isdigit, values)) and len(lengths) == 1 and min(lengths) > FEW
    only_rise = column.heading == "#" and len(ranks) > FEW and ranks == sorted(ranks)
    count_the_rows = column.numbers_the_rows and (len(values) >= FEW or ranks[0] <= 1)
    return count_the_rows or (all_differ and (are_codes or only_rise))
