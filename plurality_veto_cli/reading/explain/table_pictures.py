"""Drawing a table's first lines, with what each line and column is taken for."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.picture import MASK, PictureColumn, TablePicture
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.formats.dispatch import detect, find_table
from plurality_veto_cli.reading.plan import MARKS, Plan
from plurality_veto_cli.reading.sources.files import InputFile
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.cells import normalise, rank_in_cell
from plurality_veto_cli.reading.tables.following import realign_records
from plurality_veto_cli.reading.tables.records import NumberedRow, Row, cell_at
from plurality_veto_cli.reading.tables.sample import Sample
from plurality_veto_cli.reading.tables.table import HeadedTable
from plurality_veto_cli.reading.thresholds import MOST_TITLE_ROWS
from plurality_veto_cli.text.names import hide_addresses

_LINES_WITHOUT_A_PLAN = 14
_LINES_AROUND_THE_HEADER = 5
"""With a plan, so many lines are drawn above the header, and so many below."""
_MOST_COLUMNS = 24
_LIKELY_RANKS = range(101)
_SEVERAL_RANKS = r"[1-3]?\d([ ,;>=]+[1-3]?\d)+"


def draw_table(
    source: InputFile, each: Sequence[ReadOptions], *, show_voters: bool, is_refused: bool
) -> TablePicture | None:
    """Return a picture of a file's first lines and their roles, or None if it is no table.

    `each` has the options for each contest. Unless `show_voters`, what may be about a voter is
    masked. A plan that leads to a refusal may take voters for marks, so it unmasks nothing.
    """
    plans = []
    for options in each:
        with suppress(InputError):
            plans.append(detect(source.content, options).plan)
    plan = plans[0] if plans else None
    sample = _sample_table(source, each[0], plan)
    if not (sample and sample.rows):
        return None
    mask = _CellMask(sample, [] if is_refused else plans, each[0])
    rows = _rows_to_draw(sample, plan)
    width = max(len(row) for _, row in rows)
    columns = _draw_columns(rows, width, plans, None if show_voters else mask)
    lines = [line for line, _ in rows]
    line_roles = [_line_role(line, plan) if plan else "" for line in lines]
    return TablePicture(source.name, sample.unit, lines, line_roles, columns, width)


def _sample_table(source: InputFile, options: ReadOptions, plan: Plan | None) -> Sample | None:
    """Return a file's first rows, or None if it is no table or cannot be opened as one."""
    if plan and not plan.columns:
        return None
    try:
        records = find_table(source.content, options)
        if records is None:
            return None
        if plan:
            records = realign_records(records, plan)
        return Sample(records, options.header or 0, options.lines)
    except InputError:
        return None


def _rows_to_draw(sample: Sample, plan: Plan | None) -> list[NumberedRow]:
    """Return the first rows or, with a plan, its header and a few rows above and below."""
    if plan is None:
        return sample.rows[:_LINES_WITHOUT_A_PLAN]
    header = [(line, row) for line, row in sample.rows if line in plan.header]
    above = [(n, row) for n, row in sample.rows if n < plan.start and n not in plan.header]
    below = [(line, row) for line, row in sample.rows if line >= plan.start]
    return sorted([*above[:_LINES_AROUND_THE_HEADER], *header, *below[:_LINES_AROUND_THE_HEADER]])


def _draw_columns(
    rows: Sequence[NumberedRow], width: int, plans: Sequence[Plan], mask: "_CellMask | None"
) -> list[PictureColumn]:
    """Return the picture's columns. Of a very wide table, those that are read are kept first."""
    roles = _column_roles(plans)
    read_first = sorted(range(width), key=lambda index: index not in roles)
    columns = []
    for index in sorted(read_first[:_MOST_COLUMNS]):
        cells = [(line, cell_at(row, index)) for line, row in rows]
        drawn = [mask.apply(line, index, cell) if mask else cell for line, cell in cells]
        columns.append(
            PictureColumn(index + 1, roles.get(index, "not read" if plans else ""), drawn)
        )
    return columns


def _line_role(line: int, plan: Plan) -> str:
    """Return what a plan takes a line for: "header", "read" or "not read"."""
    if line in plan.header:
        return "header"
    return "read" if line in plan.lines else "not read"


def _column_roles(plans: Sequence[Plan]) -> dict[int, str]:
    """Return, by index, the words for the role of each column that some plan reads."""
    roles: dict[int, str] = {}
    for contest, plan in enumerate(plans, 1):
        roles |= {column.index: column.role for column in reversed(plan.columns)}
        templates = plan.traits.column_roles  # the last holds for all further columns
        for place, column in enumerate(plan.with_role(MARKS), 1):
            role = templates[min(place, len(templates)) - 1].format(place=place, rank=column.rank)
            roles[column.index] = f"contest {contest}" if len(plans) > 1 else role
    return roles


class _CellMask:
    """Hides each cell of a table, unless it can be about no voter.

    Such are the marks and counts that are read, and a header beyond doubt. With no plan, they are
    small numbers and names that come in several columns, as ranked ones do.
    """

    def __init__(self, sample: Sample, plans: Sequence[Plan], options: ReadOptions) -> None:
        self._plan = plans[0] if plans else None
        self._header = self._plan.header if self._plan else ()
        columns = [column for plan in plans for column in plan.columns]
        read_roles = (MARKS, "count", "weight", "contest")
        self._read_columns = {c.index for c in columns if c.role in read_roles}
        self._titled_columns = {c.index for c in columns if c.role == MARKS and (c.name or c.title)}
        self._top_line, is_sure = _find_header(sample, self._plan, options)
        self._sure_lines = {*self._header, self._top_line} if is_sure else set()
        self._in_several_columns = set() if plans else _cells_in_several_columns(sample)

    def apply(self, line: int, index: int, cell: str) -> str:
        """Return a cell as it may be shown: `MASK`, or its text without any personal data."""
        is_safe = (
            not cell or self._is_a_title(line, index, cell) or self._is_a_mark(line, index, cell)
        )
        return hide_addresses(cell) if is_safe else MASK

    def _is_a_title(self, line: int, index: int, cell: str) -> bool:
        """Whether a cell is surely a header's, or is a common word on or above the header."""
        if line in self._sure_lines or (line in self._header and index in self._titled_columns):
            return True
        return line <= self._top_line and words.is_everyday_header(cell) and not cell[:1].isdigit()

    def _is_a_mark(self, line: int, index: int, cell: str) -> bool:
        """Whether a cell is read as a mark or a count or, with no plan, looks like a mark."""
        has_ranks = rank_in_cell(cell) in _LIKELY_RANKS or bool(re.fullmatch(_SEVERAL_RANKS, cell))
        if self._plan:
            return index in self._read_columns and (line in self._plan.lines or has_ranks)
        return has_ranks or normalise(cell) in words.NO_MARK or cell in self._in_several_columns


def _find_header(sample: Sample, plan: Plan | None, options: ReadOptions) -> tuple[int, bool]:
    """Return the line that is likeliest to start the header, and whether it surely does."""
    lines = [line for line, _ in sample.rows]
    if plan and plan.header:
        top, may_be_header = lines.index(plan.header[0]), True
    else:
        widths = [_width_as_header(row) for _, row in sample.rows[:MOST_TITLE_ROWS]]
        top = widths.index(max(widths))
        may_be_header = plan is None and widths[top] > 0
    return lines[top], may_be_header and HeadedTable(
        sample, top, top + 1, [], options
    ).header_is_certain


def _width_as_header(row: Row) -> int:
    """Return how many cells a row has; or 0 if it has a rank, as a voter's row may."""
    return 0 if any(map(str.isdigit, row)) else len(row)


def _cells_in_several_columns(sample: Sample) -> set[str]:
    """Return the texts that stand in more than one column of the sampled rows."""
    columns_with: dict[str, set[int]] = defaultdict(set)
    for _, row in sample.rows:
        for index, cell in enumerate(row):
            columns_with[cell].add(index)
    return {cell for cell, columns in columns_with.items() if len(columns) > 1}
