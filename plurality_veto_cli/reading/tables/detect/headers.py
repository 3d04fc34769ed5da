"""The ways in which the top of a table may be its header."""

from collections.abc import Iterator
from functools import cache, partial
from itertools import groupby, islice, zip_longest
from typing import NamedTuple

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.tables.records import Row
from plurality_veto_cli.reading.tables.sample import Sample
from plurality_veto_cli.reading.tables.system_protocol import System, all_systems
from plurality_veto_cli.reading.tables.table import HeadedTable, parse_title, stacked_titles
from plurality_veto_cli.reading.thresholds import MOST_TITLE_ROWS


class HeaderChoice(NamedTuple):
    """One choice of a table's header, with the system whose signature it has."""

    table: HeadedTable
    system: System | None = None


class HeaderChoices:
    """The ways in which a table may be headed, with the likeliest first. Each is made once."""

    def __init__(self, sample: Sample, options: ReadOptions) -> None:
        self.sample, self._choice_at = sample, cache(partial(_choice_at, sample, options))
        first = sum(line < sample.lines.start for line, _ in sample.rows)
        if first == len(sample.rows):
            where = "on these lines" if options.rows else "in this file"
            raise InputError(
                f"{sample.place(sample.lines.start or 1)}: there are no ballots {where}."
            )
        if options.header is None:
            self._starts = self._likely_starts(first)
        else:
            self._starts = [n for n, (line, _) in enumerate(sample.rows) if line == options.header]
        if options.header and not self._starts:
            raise InputError(f"{sample.place(options.header)}: --header: no row starts here.")

    def _likely_starts(self, first: int) -> list[int]:
        """Return the indices of the rows that may start the header, the likeliest first.

        `first` is the index of the first row that `--rows` takes in.
        """
        sample = self.sample
        upward = islice(_unlike_the_rows_below(sample, first), MOST_TITLE_ROWS if first else 0)
        above = sorted(upward, key=lambda start: not self._choice_at(start).system)
        within = range(first, len(sample.rows))[: MOST_TITLE_ROWS + 1]
        # A table that --rows takes in whole has its own header, by its first widest row.
        widths = [len(sample.rows[start][1]) for start in within]
        past_the_widest = widths.index(max(widths)) + 1
        return [*within[:past_the_widest], *above, *within[past_the_widest:]]

    def __iter__(self) -> Iterator[HeaderChoice]:
        return map(self._choice_at, self._starts)


def _unlike_the_rows_below(sample: Sample, first: int) -> Iterator[int]:
    """Yield, going up from a row, the index of each that is no title and shares no cell below."""
    below = {pair for _, row in sample.rows[first:] for pair in enumerate(row) if pair[1]}
    width = max(len(row) for _, row in sample.rows[first:])
    for index, (_, row) in reversed(list(enumerate(sample.rows[:first]))):
        if below.isdisjoint(enumerate(row)) and (len(row) > 1 or width == 1):
            yield index


def _choice_at(sample: Sample, options: ReadOptions, start: int) -> HeaderChoice:
    """Return the header that starts at a row: a system's, two stacked rows, or the row alone."""
    row = sample.rows[start][1]
    table = HeadedTable(sample, start, start + 1, list(map(parse_title, row)), options)
    for system in all_systems():
        if recognised := system.recognise(table):
            return HeaderChoice(recognised, system)
    if _has_questions_above(table):
        stacked = table.with_header(stacked_titles(table.row(-1), row), rows=2, above=1)
        if not stacked.ranks_run_across_questions:
            return HeaderChoice(stacked)
    return HeaderChoice(table)


def _has_questions_above(table: HeadedTable) -> bool:
    """Whether the row above the header holds questions, for which the header has the labels."""
    upper, lower = table.row(-1), table.row(0)
    worded = [top for top in upper if top and not top.isdigit()]
    # A word that the two rows have in different columns is a name on two ballots.
    in_same_column = {top for top, bottom in zip_longest(upper, lower) if top == bottom}
    names_move = set(worded).intersection(lower) - in_same_column
    if names_move or not _look_like_questions(worded, upper, lower):
        return False
    like_a_ballot = sum(column.title in column.values for column in table.columns)
    return 2 * like_a_ballot <= sum(map(bool, lower))


def _look_like_questions(worded: list[str], upper: Row, lower: Row) -> bool:
    """Whether a row of several texts heads a column that the next leaves bare, or repeats one."""
    heads_a_bare_column = any(top and not bottom for top, bottom in zip_longest(upper, lower))
    repeats = any(len(list(run)) > 1 for top, run in groupby(upper) if top in worded)
    return (heads_a_bare_column and len(worded) > 1) or (repeats and len(set(worded)) > 1)
