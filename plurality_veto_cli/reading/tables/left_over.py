"""What a table's plan leaves unread, and what each such part could do to the count."""

import re
from collections.abc import Iterator
from typing import Any

from plurality_veto_cli.errors import Offer
from plurality_veto_cli.model.unread import Could, Unread, holding_votes
from plurality_veto_cli.names import quoted
from plurality_veto_cli.numerals import plural
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.reading import weights
from plurality_veto_cli.reading.plan import PAPER, Plan
from plurality_veto_cli.reading.tables import fit, words
from plurality_veto_cli.reading.tables.cells import plain, rank_in_cell
from plurality_veto_cli.reading.tables.heads import Column, Contest, reading_only
from plurality_veto_cli.reading.tables.records import Records
from plurality_veto_cli.reading.thresholds import FEW, SLIPS
from plurality_veto_cli.reading.voters.identity import near_keys, voter_keys

_VOID = rf"({words.VOIDING})( ballot| vote| response)?"
_STATUS = r"status|response type"
_IF_GOOD = r"valid|eligib|verified|accepted|counted|countable|included?\b"
_IF_BAD = r"spoil|reject|void|invalid|cancel|disqualif|ineligib|exclude|duplicate|spam|\btest\b"
_NO, _YES = {"false", "no", "n", "f", "0"}, {"true", "yes", "y", "t", "1", "x"}
_WEIGHT = r"share|weight|power|stake|prox(y|ies)|\bvotes\b|holding|units|entitle"

_LONGEST_LABEL = 3
"""Words. A longer header is a question to the voter, and no status."""
_TOP_OF_A_SCALE = 10
"""On a form, numbers up to this are likely to be answers, such as a rating."""
_MOST_VALUES = 1_000
"""A column with more different values is no status, and has shown what it holds."""


class LeftOver:
    def __init__(
        self, records: Records[Any], contest: Contest, plan: Plan, options: ReadOptions
    ) -> None:
        self._records, self._plan, self._options = records, plan, options
        self._marks, self._head = contest.columns, contest.columns[0].head
        self._place = f"{records.prefix} {self._head.line}"
        self._roles = {column.index: column.role for column in plan.columns}
        self._is_grid = plan.layout == "candidate-columns" and not contest.title
        self._is_export = plan.layout == "ticks" or plan.cleaned or self._head.is_export

    def parts(self, contests: list[Contest]) -> Iterator[Unread]:
        if self._head.above:
            rows = plural(len(self._head.above), "row")
            message = f"{self._place}: {rows} above this one passed over as a title."
            yield Unread(f"{rows} above the header", "a title", message=message)
        of_others = {column for contest in contests for column in contest.columns}
        for column in self._head.columns:
            role = self._roles.get(column.index)
            if role in ("voter", "count", "weight"):
                yield from self._taken_for(role, column)
            elif role not in (None, *PAPER, "e-mail", "account", "by"):
                continue
            elif column in of_others:
                yield Unread(_part(column), "another contest")
            elif found := self._judged(column):
                yield found
            elif role in ("e-mail", "account"):
                yield Unread(_part(column), "it says only who voted")
            elif column.title or column.values:
                yield Unread(_part(column), self._why_no_vote())

    def _why_no_vote(self) -> str:
        if self._options.columns:
            return "--columns leaves it out"
        return "no part of this contest" if self._is_export else "its cells could be no marks"

    def _judged(self, column: Column) -> Unread | None:
        if self._is_export:
            return self._as_status(column) if _is_status(column) else None
        if self._options.columns:
            return self._as_status(column) or self._as_voters(column)
        found = self._as_marks(column) or self._as_status(column) or self._as_weights(column)
        return found or self._as_voters(column)

    def _as_voters(self, column: Column) -> Unread | None:
        """Doubt addresses under a header that is not known, if one of them comes twice."""
        is_settled = self._options.id_column or self._plan.with_role("e-mail")
        if is_settled or 2 * sum("@" in value for value in column.values) <= len(column.cells):
            return None
        cells = [cell for _, cell in self._records.column(column.index, self._plan.start)]
        keys = near_keys(voter_keys([cell for cell in cells if "@" in cell]))
        if self._plan.layout == "long" or len(set(keys)) == len(keys):
            return None
        reason = "it may say who voted, and has an address twice"
        message = f"{self._place}: {_part(column)} is not read, but {reason}."
        as_ids = {"id_column": str(column.index + 1), "duplicates": "last"}
        if self._options.duplicates != "count":
            del as_ids["duplicates"]
        offers = Offer("If it does", as_ids), Offer("If not", {"id_column": "none"})
        return Unread(_part(column), reason, Could.WEIGH, message, offers)

    def other_questions(self, contests: list[Contest]) -> dict[int, str]:
        """Return, by column from 1, what a form asks beside its rankings and its bookkeeping."""
        ranked = {column for contest in contests for column in contest.columns}
        return {
            column.index + 1: _question(column)
            for column in (() if self._is_export else self._head.columns)
            if column.title and column not in ranked and column.index not in self._roles
            if not _is_bookkeeping(column.title)
        }

    def _taken_for(self, role: str, column: Column) -> Iterator[Unread]:
        """A candidate may be called Votes, or Id."""
        option = "id_column" if role == "voter" else "count_column"
        if not self._is_grid or self._is_export or self._options.columns:
            return
        if getattr(self._options, option) or (column.numbers_the_rows and role == "voter"):
            return
        is_needed = fit.gaps_filled(column, self._marks) > 0 and len(column.ranks) > 1
        if is_needed and fit.as_candidate(column, self._marks) is fit.Fit.YES:
            what = "voter id" if role == "voter" else role
            reason = f"it is taken for the {what}, but its numbers fill gaps in the ranks"
            offers = (
                Offer("If it is a candidate", {option: "none"}),
                Offer(f"If it is the {what}", {option: str(column.index + 1)}),
            )
            message = f"{self._place}: {_part(column)} may be a candidate: {reason}."
            yield Unread(_part(column), reason, Could.VOTE, message, offers, "Rename it.")

    def _as_marks(self, column: Column) -> Unread | None:
        if self._plan.layout == "rank-columns" and self._could_be_a_rank(column):
            reason, when = "it has names as a rank would", "If it is the next rank"
        elif self._could_be_a_candidate(column):
            reason, when = "its numbers could be a candidate's ranks", "If it is a candidate"
        else:
            return None
        return holding_votes(
            self._place,
            _part(column),
            reason,
            "Head it as the ranking's other columns are, or remove it.",
            reading_only([*self._marks, column], when),
            reading_only(self._marks, "To leave it out"),
        )

    def _could_be_a_candidate(self, column: Column) -> bool:
        marks_are_numbers = all(mark.holds_ranks or not mark.values for mark in self._marks)
        if not (self._is_grid or (self._plan.layout == "rank-columns" and marks_are_numbers)):
            return False
        if not column.values:
            ranks = range(1, len(self._marks) + 2)
            return any(rank_in_cell(value) in ranks for value in self._all_values(column))
        others = [c for c in self._head.columns if c.holds_ranks and c is not column]
        beside = self._marks if self._is_grid else others
        return fit.as_candidate(column, beside) is not fit.Fit.NO

    def _could_be_a_rank(self, column: Column) -> bool:
        """A "Last choice" tells nothing if it is always the one name left."""
        known = {value for mark in self._marks for value in mark.values}
        if not column.values:
            return not known.isdisjoint(self._all_values(column))
        if not fit.as_rank(column, self._marks):
            return False
        rows = [r for r in zip(column.cells, *(c.cells for c in self._marks), strict=True) if r[0]]
        repeats = sum(row[0] in row[1:] for row in rows)
        is_the_one_left = all(known.union(column.values) <= set(row) for row in rows)
        names_the_voters = words.is_metadata(column.title) and len(set(column.values)) == len(rows)
        is_next = column.index == max(mark.index for mark in self._marks) + 1
        if is_the_one_left or names_the_voters or (len(rows) < FEW and not is_next):
            return False
        return repeats <= SLIPS * len(rows)

    def _as_status(self, column: Column) -> Unread | None:
        title, is_status = plain(column.title), _is_status(column)
        values = set(map(plain, self._all_values(column) if is_status else set(column.values)))
        voids = any(re.fullmatch(_VOID, value) for value in values)
        if is_status and re.search(_IF_BAD, title):
            voids = voids or not values.isdisjoint(_YES)
        elif is_status and re.search(_IF_GOOD, title):
            voids = voids or not values.isdisjoint(_NO)
        elif is_status:
            voids = voids or any(re.match(_IF_BAD, value) for value in values)
        if not voids:
            return None
        reason = "seems to mark some rows as not to be counted"
        message = (
            f"{self._place}: {quoted(column.name)} {reason}, and all are counted. Remove those "
            "that are no ballots."
        )
        if "survey preview" in values:
            message += " Some are survey previews."
        return Unread(_part(column), f"it {reason}", Could.WEIGH, message)

    def _as_weights(self, column: Column) -> Unread | None:
        title, values = plain(column.title), column.values
        if self._options.count_column is not None or self._plan.with_role("count", "weight"):
            return None
        if self._plan.layout == "voter-columns":  # a row is no ballot there
            return None
        amounts = [_amount(value) for value in values]
        if not values or None in amounts or set(amounts) == {1} or _are_ids(column):
            return None
        as_counts = Offer("If it does", {"count_column": column.name})
        as_nothing = Offer("If each row is one ballot", {"count_column": "none"})
        reason = "may say how many ballots each row is"
        found = Unread(_part(column), f"it {reason}", Could.WEIGH, "", (as_counts, as_nothing))
        found = found._replace(message=f"{self._place}: {quoted(column.name)} {reason}.")
        if re.fullmatch(words.COUNT_MAYBE, title):
            return found._replace(could=Could.VOTE)  # each row would be many ballots
        if re.search(_WEIGHT, title):
            return found
        is_on_every_row = len(values) == len(column.cells)
        if words.is_metadata(title) or column.index in self._roles or len(set(values)) == 1:
            return None
        is_form = any(plain(c.title) in words.TIMES for c in self._head.columns)
        if is_on_every_row and not (is_form and max(filter(None, amounts)) <= _TOP_OF_A_SCALE):
            return found
        message = (
            f"{self._place}: the numbers under {quoted(column.name)} are not read. For a number "
            "of ballots, give --count-column; for ranks, --columns."
        )
        return Unread(_part(column), "its numbers answer another question", message=message)

    def _all_values(self, column: Column) -> set[str]:
        """From the whole table, and not only the sample."""
        found: set[str] = set()
        for _, cell in self._records.column(column.index, self._plan.start):
            found.add(cell)
            if len(found) > _MOST_VALUES:
                break
        return found


def _part(column: Column) -> str:
    return column.name if column.name.startswith("column ") else f"column {quoted(column.name)}"


def _question(column: Column) -> str:
    """Return a question's words, if the header is safe to quote. A grid's rows are one question."""
    if column.name.startswith("column "):
        return column.name
    return quoted(
        column.question if column.question and "@" not in column.question else column.name
    )


def _is_bookkeeping(title: str) -> bool:
    """Whether a header is a short label such as "Start time", and no question to the voter."""
    is_label = (
        len(title.split()) <= _LONGEST_LABEL and "?" not in title and not re.search(r"\d", title)
    )
    return (
        plain(title) in words.TIMES
        or words.is_common(title)
        or (is_label and words.is_metadata(title))
    )


def _is_status(column: Column) -> bool:
    title = plain(column.title)
    is_label = len(title.split()) <= _LONGEST_LABEL and column.question is None
    return is_label and bool(re.search(f"{_STATUS}|{_IF_GOOD}|{_IF_BAD}", title))


def _amount(text: str) -> float | None:
    text = weights.plain_number(text)[:40].removesuffix("%")
    for sign in ("point", "comma"):
        if (amount := weights.value_of(text, sign)) is not None:
            return float(amount)
    return None


def _are_ids(column: Column) -> bool:
    """They number the rows; or they all differ, and are all of one length of several digits."""
    values = column.values
    if column.numbers_the_rows and (len(values) >= FEW or column.ranks[0] <= 1):
        return True
    lengths = set(map(len, values))
    are_codes = all(map(str.isdigit, values)) and len(lengths) == 1 and min(lengths) > FEW
    return are_codes and len(set(values)) == len(values) > 1
