"""Finding which choice of header has contests below it, and which those are."""

from collections.abc import Sequence
from typing import NamedTuple

from plurality_veto_cli.catalogue import LAYOUTS, PLAINEST_LAYOUT
from plurality_veto_cli.errors import located
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.tables import not_ballots, roles
from plurality_veto_cli.reading.tables.cells import rank_in_cell
from plurality_veto_cli.reading.tables.detect import unlabelled
from plurality_veto_cli.reading.tables.detect.headers import HeaderChoice, HeaderChoices
from plurality_veto_cli.reading.tables.layout_protocol import Proposal, System, layout_named
from plurality_veto_cli.reading.tables.records import cell_at
from plurality_veto_cli.reading.tables.table import Column, HeadedTable
from plurality_veto_cli.text import names


class TableContests(NamedTuple):
    """A table, the system that wrote it if that is known, and its contests."""

    table: HeadedTable
    system: System | None
    proposals: list[Proposal]


def find_contests(choices: HeaderChoices, options: ReadOptions) -> TableContests | None:
    """Return the contests under the first header that describes some, if any does."""
    found: list[TableContests] = []
    title_blocks: list[TableContests] = []
    has_voters_for_headers = (
        options.table_layout and LAYOUTS[options.table_layout].ballots_are_columns
    )
    for table, system in choices:
        if table.header_is_a_response and not (options.header or has_voters_for_headers):
            if options.rows:
                continue
            break  # no header comes below a response
        widest_above = max((len(other.table.columns) for other in found), default=0)
        if widest_above > 1 and len(table.columns) <= widest_above:
            continue
        with located(table.place):
            signed = system.propose(table, options) if system else []
            if signed and _agrees_with_the_flags(signed[0], options):
                return TableContests(table, system, signed)
            proposals = _proposed(table, options)
        if proposals and (options.header or _stands_over_ballots(table, proposals)):
            if all(map(_is_mostly_not_ranks, proposals)):
                title_blocks.append(TableContests(table, system, proposals))
                continue
            is_no_wider = any(len(table.columns) <= len(t.table.columns) for t in title_blocks)
            if is_no_wider and not any(p.layout.is_declared(p) for p in proposals):
                continue  # only a wider header, or a declared one, shows that those were titles
            found.append(TableContests(table, system, proposals))
            if any(len(proposal.columns) > 1 for proposal in proposals):
                return found[-1]
    # A title could pass for the header of one column, so the widest row is preferred.
    return max(
        found or title_blocks[:1],
        key=lambda f: (len(f.table.columns), not f.proposals[0].title),
        default=None,
    )


def _is_mostly_not_ranks(proposal: Proposal) -> bool:
    """Whether columns that start with numbers go on with other things, as below a title block."""
    without_ranks = sum(bool(c.answers) and not c.holds_ranks for c in proposal.columns)
    return proposal.traits.has_rank_numbers and 2 * without_ranks >= len(proposal.columns)


def _agrees_with_the_flags(proposal: Proposal, options: ReadOptions) -> bool:
    """Whether the flags leave a system's own contest as it is. They say nothing of other tables."""
    is_stated_otherwise = options.columns or options.table_layout not in (
        None,
        proposal.layout.name,
    )
    return not (is_stated_otherwise and proposal.traits.holds_ballots)


def _proposed(table: HeadedTable, options: ReadOptions) -> list[Proposal]:
    """Return the contests that this header describes, if it is the header."""
    given = {options.id_column, options.count_column, *options.columns} - {"none"}
    if any(name and not roles.column_named(table, name) for name in given):
        return []
    chosen = roles.chosen_columns(table, options)
    if not all(map(str.isdigit, options.columns)):
        return [_as_stated(chosen, options)]
    not_ballots.refuse_summary(table, options)
    taken = roles.find_voter_and_count(table, options, chosen)
    proposals = _from_the_layouts(chosen or [c for c in table.columns if c not in taken], options)
    if proposals and chosen:
        return [_as_stated(chosen, options, proposals[0].layout.name)]
    likely = [proposal for proposal in proposals if not proposal.only_if_alone]
    if any(p.layout.is_declared(p) and not p.traits.has_rank_numbers for p in likely):
        # Beside a ranking that says what it is, loose columns of numbers are other questions.
        likely = [
            proposal
            for proposal in likely
            if proposal.title or not proposal.traits.has_rank_numbers
        ]
    return likely or proposals[:1]


def _from_the_layouts(free: Sequence[Column], options: ReadOptions) -> list[Proposal]:
    """Let each layout in turn propose contests, among the columns that are still free."""
    proposals: list[Proposal] = []
    detectable = [name for name, traits in LAYOUTS.items() if not traits.only_by_flag]
    for name in [options.table_layout] if options.table_layout else detectable:
        found = layout_named(name).propose(free) if free else []
        if found and LAYOUTS[name].whole_table:
            return found
        proposals += found
        used = {column for proposal in found for column in proposal.columns}
        free = [column for column in free if column not in used]
    return proposals


def _stands_over_ballots(table: HeadedTable, proposals: Sequence[Proposal]) -> bool:
    """Whether a row is the header. It is not if voters name its cells, or if ballots precede it."""
    if _has_only_cells_that_come_again(table) or _ends_the_rows_above(table):
        return False
    if not (table.rows_above or proposals[0].traits.has_rank_columns):
        return True
    columns = max((proposal.columns for proposal in proposals), key=len)
    marks = {value for column in columns for value in column.values}
    # Beside a grid of ranks, another column may well name its candidates.
    is_a_grid = len(columns) > 1 and not proposals[0].traits.has_name_cells
    if any(c.title in c.values if is_a_grid else c.title_is_voted_for for c in columns):
        return False
    for _, row in table.rows_above:
        alike = [cell for column in columns if (cell := cell_at(row, column.index)) in marks]
        is_as_wide = not marks and len(row) >= len(table.columns) > 1
        if is_as_wide or len(alike) > 1 or any(rank_in_cell(cell) is None for cell in alike):
            return False
    return True


def _has_only_cells_that_come_again(table: HeadedTable) -> bool:
    """Whether other rows have each of the header's cells, as they have a ballot's."""
    titled = [c for c in table.columns if not (c.title and table.is_no_mark(c.title))]
    has_names = any(column.title_is_voted_for for column in titled)
    return has_names and all(column.title in table.cells_below for column in titled)


def _ends_the_rows_above(table: HeadedTable) -> bool:
    """Whether the header shares cells with rows above it, and one row is all that follows.

    A sheet that was sorted with its header ends so, with the true header below the last ballot.
    """
    titles = {cell for _, row in table.header for cell in row if cell}
    return len(table.body) == 1 and any(titles.intersection(row) for _, row in table.rows_above)


def find_undescribed_contest(choices: HeaderChoices, options: ReadOptions) -> TableContests:
    """Return the one contest of a table that no header describes, or ask what its first row is."""
    layout = options.table_layout
    table, system = HeaderChoice(unlabelled.without_header(choices.sample, options))
    if options.header or (layout and LAYOUTS[layout].needs_header):
        table, system = next(iter(choices), (table, system))
    with located(table.place):
        evidence = unlabelled.require_first_row_is_a_ballot(table, options)
        columns = roles.chosen_columns(table, options) or unlabelled.ranking_columns(table, options)
        proposal = _as_stated(columns, options)
    return TableContests(table, system, [proposal._replace(evidence=evidence or proposal.evidence)])


def _as_stated(columns: Sequence[Column], options: ReadOptions, proposed: str = "") -> Proposal:
    """Return the contest in columns that are known to hold it. Their cells tell the layout."""
    suited = (name for name in LAYOUTS if layout_named(name).suits(columns))
    layout = layout_named(options.table_layout or proposed or next(suited, PLAINEST_LAYOUT))
    titled = layout.propose(columns) if options.contest else []
    named = (
        p
        for p in titled
        if names.comparison_key(p.title) == names.comparison_key(options.contest or "")
    )
    evidence = "--columns names the ranking's columns" if options.columns else "the flags say so"
    return Proposal(
        layout,
        columns,
        evidence,
        next((p.title for p in named), ""),
        is_stated=bool(options.columns),
    )
