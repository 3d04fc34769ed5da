"""A table as one choice of its header shows it: its columns, and the sampled rows below."""

import re
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise, zip_longest
from typing import NamedTuple

from plurality_veto_cli.errors import Offer
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.cells import RankNumbers, normalise, rank_in_cell
from plurality_veto_cli.reading.tables.records import Row, cell_at
from plurality_veto_cli.reading.tables.sample import Sample
from plurality_veto_cli.reading.thresholds import MOST_TITLE_ROWS, SOME
from plurality_veto_cli.text import names


class Title(NamedTuple):
    """A header cell. In a form's grid it is a question and, as label, one row of the grid."""

    text: str
    question: str | None = None
    label: str = ""
    tick_rank: int | None = None
    """Where a voting system says that the column has ticks: their rank, or 0 if they have none."""


def parse_title(text: str) -> Title:
    """Split a header of the forms "Question [label]", "Question!!label" or "Question - label"."""
    if "!!" in text.strip("!"):
        question, _, label = text.partition("!!")
        return Title(text, names.tidy(question), label.strip())
    if text.endswith("]"):
        depth = 0
        for index in reversed(range(len(text))):
            depth += {"]": 1, "[": -1}.get(text[index], 0)
            if depth == 0:
                return Title(text, names.tidy(text[:index]), text[index + 1 : -1].strip())
    *question_parts, label = re.split(r" [-–] ", text)
    question = names.tidy(" - ".join(question_parts))
    return Title(text, question, label) if question_parts else Title(text)


def stacked_titles(upper: Row, lower: Row) -> list[Title]:
    """Join a row of questions to a row of labels. A question holds until the next one."""
    titles, question = [], ""
    for top, label in zip_longest(upper, lower, fillvalue=""):
        question = top or question
        is_label = label and normalise(label) not in ("response", "open-ended response")
        titles.append(Title(label, names.tidy(question), label) if is_label else Title(top))
    return titles


class Column:
    """One column: its header, and what the sampled rows have in it."""

    def __init__(self, table: "HeadedTable", index: int, title: Title) -> None:
        self.table, self.index, self.number = table, index, str(index + 1)
        self.title, self.question, self.label, self.tick_rank = title

    @cached_property
    def name(self) -> str:
        """The header, if it is safe to quote, or else "column 3". It may be somebody's response."""
        is_safe = words.is_everyday_header(self.title) or (
            self.table.header_is_certain and "@" not in self.title
        )
        return (is_safe and names.tidy(self.title)) or f"column {self.number}"

    @cached_property
    def heading(self) -> str:
        """The header in lower case, to compare with known words."""
        return normalise(self.title)

    @cached_property
    def raw_cells(self) -> list[str]:
        """The sampled cells, with the words for no mark still in them."""
        return [cell_at(row, self.index) for _, row in self.table.body]

    @cached_property
    def cells(self) -> list[str]:
        """The sampled cells, with "" for every word that means no mark."""
        no_marks = set(filter(self.table.is_no_mark, set(self.raw_cells)))
        return ["" if cell in no_marks else cell for cell in self.raw_cells]

    @cached_property
    def values(self) -> list[str]:
        """The sampled cells that are neither empty nor a word for no mark."""
        return list(filter(None, self.cells))

    @cached_property
    def answers(self) -> list[str]:
        """The values other than "No opinion"."""
        return [value for value in self.values if value.lower() != words.NO_OPINION]

    @cached_property
    def rank_by_row(self) -> list[int | Fraction | None]:
        """The rank number in each sampled cell, or None where there is none."""
        return list(map(self.table.rank_numbers.__getitem__, self.cells))

    @cached_property
    def ranks(self) -> list[int | Fraction]:
        """The ranks of the cells that have one."""
        return [rank for rank in self.rank_by_row if rank is not None]

    @property
    def holds_ranks(self) -> bool:
        """Whether most of its answers are ranks."""
        return 2 * len(self.ranks) > len(self.answers)

    @property
    def title_is_voted_for(self) -> bool:
        """Whether its header is also a cell of the rows below, as a candidate's name would be."""
        return self.title in self.table.cells_below and not self.title.isdigit()

    @property
    def numbers_the_rows(self) -> bool:
        """Whether its numbers count up, or down, from row to row."""
        steps = {after - before for before, after in pairwise(self.ranks)}
        return len(self.ranks) == len(self.cells) and steps in ({1}, {-1})


class HeadedTable:
    """The sample, with its rows from index `start` up to `stop` taken for the header."""

    def __init__(
        self, sample: Sample, start: int, stop: int, titles: Sequence[Title], options: ReadOptions
    ) -> None:
        self.sample, self.options, self._start, self._titles = sample, options, start, titles
        self.header = sample.rows[start:stop]
        self.line = sample.rows[start][0]
        """The header's first line; or the first ballot's, if there is no header."""
        self.place, self.line_name = sample.place(self.line), f"{sample.unit.title()} {self.line}"
        self.title_rows = sample.rows[:start][-MOST_TITLE_ROWS:]
        """The rows just above the header, even if `--rows` leaves them out."""
        self.rows_above = [(line, row) for line, row in sample.rows[:start] if line in sample.lines]
        self.body = [(line, row) for line, row in sample.rows[stop:] if line in sample.lines]
        """The sampled rows below the header."""
        self.first_ballot_line = self.body[0][0] if self.body else sample.rows[-1][0] + 1

        highest_is_best = options.best == "highest"
        self.rank_numbers = RankNumbers(options.rank_labels, highest_is_best=highest_is_best)
        names_and_labels = [*options.candidates, *options.rank_labels]
        self.no_mark = words.NO_MARK - set(map(names.comparison_key, names_and_labels))
        """The usual words for no mark, less any that is a candidate or a rank label."""
        self._all_no_mark = self.no_mark | _stated_words_for_no_mark(options)

        width = len(titles) if self.header else max((len(row) for _, row in self.body), default=0)
        padded = [*titles, *[Title("")] * (width - len(titles))]
        self.columns = [Column(self, index, title) for index, title in enumerate(padded)]

    def row(self, offset: int) -> Row:
        """Return the row that is so many below the header's first, or [] if there is none."""
        index = self._start + offset
        return self.sample.rows[index][1] if 0 <= index < len(self.sample.rows) else []

    def with_header(self, titles: Sequence[Title], rows: int = 1, above: int = 0) -> "HeadedTable":
        """Return the table with a header of so many rows, which starts `above` rows higher up."""
        start = self._start - above
        return HeadedTable(self.sample, start, start + rows, titles, self.options)

    def with_sample(self, sample: Sample) -> "HeadedTable":
        """Return the table with the same header, over another sample of the same lines."""
        return HeadedTable(
            sample, self._start, self._start + len(self.header), self._titles, self.options
        )

    def is_no_mark(self, cell: str) -> bool:
        """Whether a cell is empty, or has a word for no mark."""
        is_usual = words.is_rare_word_for_no_mark(cell) and self.rank_numbers[cell] is None
        return is_usual or names.comparison_key(cell) in self._all_no_mark

    @cached_property
    def _columns_by_heading(self) -> dict[str, list[Column]]:
        """The columns by their headers, in lower case and without spaces."""
        columns: dict[str, list[Column]] = {}
        for column in self.columns:
            columns.setdefault(column.heading.replace(" ", ""), []).append(column)
        return columns

    def columns_headed(self, *headings: str) -> list[Column]:
        """Return the columns with these headers, in the order given. Spaces do not matter."""
        keys = dict.fromkeys(heading.replace(" ", "") for heading in headings)
        return [column for key in keys for column in self._columns_by_heading.get(key, ())]

    @cached_property
    def cells_below(self) -> set[str]:
        """The cells of the sampled rows, apart from any that repeat the header."""
        header_rows = [row for _, row in self.header]
        return {cell for _, row in self.body if row not in header_rows for cell in row}

    @property
    def ranks_run_across_questions(self) -> bool:
        """Whether many rows are one ranking that starts under one question and goes on in another.

        The questions are then groups of candidates, such as parties, and no contests.
        """
        ranked = [column for column in self.columns if self._may_be_a_candidate(column)]
        sizes = Counter(column.question for column in ranked if column.question)
        groups = {question for question, size in sizes.items() if size > 1}
        running_across = 0
        for row in zip(*(column.rank_by_row for column in ranked), strict=True):
            questions = _questions_in_rank_order(ranked, row)
            if groups.intersection(questions).difference(questions[:1]):
                running_across += 1
        return running_across > SOME * len(self.body)

    def _may_be_a_candidate(self, column: Column) -> bool:
        """Whether a column holds small ranks, and is not headed like a fact about the ballot."""
        has_small_ranks = column.holds_ranks and max(column.ranks) <= len(self.columns)
        return has_small_ranks and bool(column.question or not words.is_metadata(column.title))

    @cached_property
    def header_is_a_response(self) -> bool:
        """Whether the would-be header has an address or a time over others like it."""
        below = self.body[0][1] if self.body else []
        return any(
            re.search(pattern, title) and (re.search(pattern, cell) or "@" in title or not below)
            for _, row in self.header
            for title, cell in zip_longest(row, below, fillvalue="")
            for pattern in words.PERSONAL
            if ("@" in title or title[:1].isdigit()) and len(title) < 80
            if rank_in_cell(cell) is None
        )

    @cached_property
    def header_is_certain(self) -> bool:
        """Whether the header is beyond doubt one: the first wide row, and like no row below it."""
        titles = self.row(0)
        below = {cell for _, row in self.body[:200] if row != titles for cell in row}
        worded = {cell for cell in titles if cell and not cell.isdigit()}
        is_first = all(len(row) < len(titles) for _, row in self.sample.rows[: self._start])
        is_apart = below.isdisjoint(worded) and not self.header_is_a_response
        return bool(self.header) and is_first and is_apart


def _stated_words_for_no_mark(options: ReadOptions) -> set[str]:
    """Return the words that `--unranked` lists, or that `--alias` turns into "undervote"."""
    aliased = [
        old for old, new in options.alias.items() if names.comparison_key(new) == "undervote"
    ]
    return set(map(names.comparison_key, [*options.unranked, *aliased]))


def _questions_in_rank_order(
    columns: Sequence[Column], ranks: Sequence[int | Fraction | None]
) -> list[str | None]:
    """Return the question over a row's rank 1, 2, 3 and so on; or [] if it is not one ranking."""
    marks = sorted((rank, place) for place, rank in enumerate(ranks) if rank)
    is_one_ranking = [rank for rank, _ in marks] == list(range(1, len(marks) + 1))
    return [columns[place].question for _, place in marks] if is_one_ranking else []


def offer_only_columns(columns: Sequence[Column], when: str = "") -> Offer:
    """Return the offer of `--columns` for these columns. `when` starts its sentence."""
    numbers = [column.number for column in columns]
    which = f"columns {numbers[0]} to {numbers[-1]}" if len(numbers) > 1 else f"column {numbers[0]}"
    return Offer(when or f"To count {which}", {"columns": numbers})
