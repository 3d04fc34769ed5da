"""Drawing a table's first lines, with what each line and column is taken for."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.picture import MASK, PictureColumn, TablePicture
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.formats.dispatch import detect, table_in
from plurality_veto_cli.reading.plan import MARKS, Plan
from plurality_veto_cli.reading.sources.files import InputFile
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.cells import normalise, rank_in_cell
from plurality_veto_cli.reading.tables.following import aligned_records
from plurality_veto_cli.reading.tables.records import NumberedRow, Row, cell_at
from plurality_veto_cli.reading.tables.sample import Sample
from plurality_veto_cli.reading.tables.table import HeadedTable
from plurality_veto_cli.reading.thresholds import MOST_TITLE_ROWS
from plurality_veto_cli.text.names import without_personal_data

_LINES, _BALLOTS, _COLUMNS = 14, 5, 24
"""So many lines are drawn where there is no plan; so many ballots where there is; and columns."""
_SMALL = range(101)
_SEVERAL_RANKS = r"[1-3]?\d([ ,;>=]+[1-3]?\d)+"


def draw_table(
    source: InputFile, each: Sequence[ReadOptions], show_voters: bool, is_refused: bool
) -> TablePicture | None:
    """Return a picture of a file, if it is a table, with the roles for each contest.

    A plan that leads to a refusal may take voters for marks, so it unmasks nothing.
    """
    plans = []
    for options in each:
        with suppress(InputError):
            plans.append(detect(source.content, options).plan)
    if plans and not plans[0].columns:
        return None
    try:
        records = table_in(source.content, each[0])
        if records and plans:
            records = aligned_records(records, plans[0])
        sample = records and Sample(records, each[0].header or 0, each[0].lines)
    except InputError:
        return None
    if not (sample and sample.rows):
        return None
    roles, rows = _column_roles(plans), _rows_drawn(sample, plans[:1])
    is_shown = _what_is_shown(sample, [] if is_refused else plans, each[0])
    width = max(len(row) for _, row in rows)
    # Of a very wide table, the columns that are read matter most.
    indices = sorted(sorted(range(width), key=lambda index: index not in roles)[:_COLUMNS])

    def drawn(line: int, index: int, cell: str) -> str:
        return (
            cell
            if show_voters
            else without_personal_data(cell)
            if is_shown(line, index, cell)
            else MASK
        )

    columns = [
        PictureColumn(
            index + 1,
            roles.get(index, "not read" if plans else ""),
            [drawn(line, index, cell_at(row, index)) for line, row in rows],
        )
        for index in indices
    ]
    lines = [line for line, _ in rows]
    line_roles = [_line_role(line, plans[0]) if plans else "" for line in lines]
    return TablePicture(source.name, sample.unit, lines, line_roles, columns, width)


def _rows_drawn(sample: Sample, plans: Sequence[Plan]) -> list[NumberedRow]:
    """Return the first rows or, with a plan, a few of those above its header and below it."""
    for plan in plans:
        above = [(line, row) for line, row in sample.rows if line not in plan.header]
        above = [(line, row) for line, row in above if line < plan.start][:_BALLOTS]
        header = [(line, row) for line, row in sample.rows if line in plan.header]
        ballots = [(line, row) for line, row in sample.rows if line >= plan.start][:_BALLOTS]
        return sorted([*above, *header, *ballots])
    return sample.rows[:_LINES]


def _line_role(line: int, plan: Plan) -> str:
    if line in plan.header:
        return "header"
    return "read" if line in plan.lines else "not read"


def _column_roles(plans: Sequence[Plan]) -> dict[int, str]:
    """Return, by index, the words for the role of each column that some plan reads."""
    roles: dict[int, str] = {}
    for contest, plan in enumerate(plans, 1):
        roles |= {column.index: column.role for column in reversed(plan.columns)}
        for place, column in enumerate(plan.with_role(MARKS), 1):
            own = plan.traits.column_roles[min(place, len(plan.traits.column_roles)) - 1]
            role = own.format(place=place, rank=column.rank)
            roles[column.index] = f"contest {contest}" if len(plans) > 1 else role
    return roles


def _width_as_header(row: Row) -> int:
    """Return how many cells a row has; or 0 if it has a rank, as a voter's row may."""
    return 0 if any(map(str.isdigit, row)) else len(row)


def _what_is_shown(
    sample: Sample, plans: Sequence[Plan], options: ReadOptions
) -> Callable[[int, int, str], bool]:
    """Return the test of whether the cell on a line and in a column can be about no voter.

    Such are the marks and counts that are read, and a header beyond doubt. With no plan, they are
    small numbers and names that come in several columns, as ranked ones do.
    """
    read = {c.index for plan in plans for c in plan.with_role(MARKS, "count", "weight", "contest")}
    named = {c.index for plan in plans for c in plan.with_role(MARKS) if c.name or c.title}
    header = plans[0].header if plans else []
    widths = [_width_as_header(row) for _, row in sample.rows[:MOST_TITLE_ROWS]]
    lines = [line for line, _ in sample.rows]
    top = lines.index(header[0]) if header else widths.index(max(widths))
    is_sure = (header or (widths[top] and not plans)) and HeadedTable(
        sample, top, top + 1, [], options
    ).is_sure
    sure_lines = {*header, lines[top]} if is_sure else set()
    columns_with: dict[str, set[int]] = defaultdict(set)
    for _, row in sample.rows if not plans else ():
        for index, cell in enumerate(row):
            columns_with[cell].add(index)

    def is_shown(line: int, index: int, cell: str) -> bool:
        if not cell or line in sure_lines or (line in header and index in named):
            return True
        if line <= lines[top] and words.is_common(cell) and not cell[:1].isdigit():
            return True
        has_ranks = rank_in_cell(cell) in _SMALL or re.fullmatch(_SEVERAL_RANKS, cell)
        if plans:
            return index in read and (line in plans[0].lines or bool(has_ranks))
        return bool(has_ranks) or normalise(cell) in words.NO_MARK or len(columns_with[cell]) > 1

    return is_shown
