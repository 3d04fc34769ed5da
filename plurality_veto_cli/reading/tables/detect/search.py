"""Finding which choice of header has contests below it, and which those are."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from plurality_veto_cli.catalogue import LAYOUTS, PLAINEST_LAYOUT
from plurality_veto_cli.errors import located
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.tables import not_ballots, roles
from plurality_veto_cli.reading.tables.cells import rank_in_cell
from plurality_veto_cli.reading.tables.detect.headers import HeaderChoice, HeaderChoices
from plurality_veto_cli.reading.tables.layout_protocol import Proposal, layout_named
from plurality_veto_cli.reading.tables.records import cell_at
from plurality_veto_cli.reading.tables.system_protocol import System
from plurality_veto_cli.reading.tables.table import Column, HeadedTable
from plurality_veto_cli.text import names


class TableContests(NamedTuple):
    """A table, the system that wrote it if that is known, and its contests."""

    table: HeadedTable
    system: System | None
    proposals: list[Proposal]


def find_contests(choices: HeaderChoices, options: ReadOptions) -> TableContests | None:
    """Return the contests under the first header that describes some, if any does."""
    one_column_wide: list[TableContests] = []
    title_blocks: list[TableContests] = []
    for table, system in _choices_above_any_response(choices, options):
        widest_above = _widest_header(one_column_wide)
        if widest_above > 1 and len(table.columns) <= widest_above:
            continue
        with located(table.place):
            from_system = system.propose(table, options) if system else []
            if from_system and _agrees_with_the_flags(from_system[0], options):
                return TableContests(table, system, from_system)
            proposals = _propose_under_header(table, options)
        if not proposals or not (options.header or _stands_over_ballots(table, proposals)):
            continue
        contests = TableContests(table, system, proposals)
        if all(map(_is_mostly_not_ranks, proposals)):
            title_blocks.append(contests)
        elif _outweighs_title_blocks(contests, title_blocks):
            if any(len(proposal.columns) > 1 for proposal in proposals):
                return contests
            one_column_wide.append(contests)
    return max(one_column_wide or title_blocks[:1], key=_likeness_to_a_header, default=None)


def _choices_above_any_response(
    choices: HeaderChoices, options: ReadOptions
) -> Iterator[HeaderChoice]:
    """Yield the choices of header until one is a voter's response, as no header comes below that.

    With `--rows`, the choices do not come from the top down, so a response is only passed over.
    """
    headers_are_voters = options.table_layout and LAYOUTS[options.table_layout].ballots_are_columns
    for choice in choices:
        if options.header or headers_are_voters or not choice.table.header_is_a_response:
            yield choice
        elif not options.rows:
            return


def _widest_header(tables: Sequence[TableContests]) -> int:
    """Return the most columns that any of these has, or 0 if there are none."""
    return max((len(contests.table.columns) for contests in tables), default=0)


def _outweighs_title_blocks(contests: TableContests, title_blocks: Sequence[TableContests]) -> bool:
    """Whether a header shows that those above it were titles, by being wider or declared."""
    if not title_blocks or len(contests.table.columns) > _widest_header(title_blocks):
        return True
    return any(proposal.layout.is_declared(proposal) for proposal in contests.proposals)


def _likeness_to_a_header(contests: TableContests) -> tuple[int, bool]:
    """Return a key that prefers wide rows, as a title could pass for the header of one column."""
    return len(contests.table.columns), not contests.proposals[0].title


def _is_mostly_not_ranks(proposal: Proposal) -> bool:
    """Whether columns that start with numbers go on with other things, as below a title block."""
    without_ranks = sum(bool(c.answers) and not c.holds_ranks for c in proposal.columns)
    return proposal.traits.has_rank_numbers and 2 * without_ranks >= len(proposal.columns)


def _agrees_with_the_flags(proposal: Proposal, options: ReadOptions) -> bool:
    """Whether `--columns` and `--layout` leave a system's own contest as it is."""
    if not proposal.traits.holds_ballots:
        return True  # the flags describe only tables of ballots
    return not options.columns and options.table_layout in (None, proposal.layout.name)


def _propose_under_header(table: HeadedTable, options: ReadOptions) -> list[Proposal]:
    """Return the contests that this header describes, if it is the header."""
    named_by_flags = {options.id_column, options.count_column, *options.columns} - {"none"}
    if any(name and not roles.column_named(table, name) for name in named_by_flags):
        return []
    chosen = roles.chosen_columns(table, options)
    if not all(map(str.isdigit, options.columns)):
        return [_as_stated(chosen, options)]
    not_ballots.refuse_summary(table, options)
    taken = roles.find_voter_and_count(table, options, chosen)
    proposals = _from_the_layouts(chosen or [c for c in table.columns if c not in taken], options)
    if proposals and chosen:
        return [_as_stated(chosen, options, proposals[0].layout.name)]
    return _without_other_questions(proposals) or proposals[:1]


def _without_other_questions(proposals: Sequence[Proposal]) -> list[Proposal]:
    """Return the proposals, less those that are likelier to be a form's other questions."""
    likely = [proposal for proposal in proposals if not proposal.only_if_alone]
    if any(p.layout.is_declared(p) and not p.traits.has_rank_numbers for p in likely):
        # Beside a ranking that says what it is, loose columns of numbers are other questions.
        return [p for p in likely if p.title or not p.traits.has_rank_numbers]
    return likely


def _from_the_layouts(free: Sequence[Column], options: ReadOptions) -> list[Proposal]:
    """Return what each layout in turn proposes, among the columns that are still free."""
    proposals: list[Proposal] = []
    detectable = [name for name, traits in LAYOUTS.items() if not traits.only_by_flag]
    for name in [options.table_layout] if options.table_layout else detectable:
        proposed = layout_named(name).propose(free) if free else []
        if proposed and LAYOUTS[name].whole_table:
            return proposed
        proposals += proposed
        used = {column for proposal in proposed for column in proposal.columns}
        free = [column for column in free if column not in used]
    return proposals


def _stands_over_ballots(table: HeadedTable, proposals: Sequence[Proposal]) -> bool:
    """Whether a row is the header. It is not if voters name its cells, or if ballots precede it."""
    if _has_only_cells_that_come_again(table) or _ends_the_rows_above(table):
        return False
    traits = proposals[0].traits
    if not (table.rows_above or traits.has_rank_columns):
        return True
    columns = max((proposal.columns for proposal in proposals), key=len)
    if len(columns) > 1 and not traits.has_name_cells:
        # Beside a grid of ranks, another column may well name its candidates.
        is_voted_for = any(column.title in column.values for column in columns)
    else:
        is_voted_for = any(column.title_is_voted_for for column in columns)
    return not is_voted_for and not _has_ballots_above(table, columns)


def _has_ballots_above(table: HeadedTable, columns: Sequence[Column]) -> bool:
    """Whether a row above the header has cells like the marks that these columns have below it."""
    marks = {value for column in columns for value in column.values}
    for _, row in table.rows_above:
        alike = [cell for column in columns if (cell := cell_at(row, column.index)) in marks]
        is_as_wide = not marks and len(row) >= len(table.columns) > 1
        if is_as_wide or len(alike) > 1 or any(rank_in_cell(cell) is None for cell in alike):
            return True
    return False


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
    from plurality_veto_cli.reading.tables.detect import unlabelled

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
    """Return the contest in columns that are known to hold it.

    Its layout is that of the flags, or else the one `proposed`, or else one that suits the cells.
    """
    suited = (name for name in LAYOUTS if layout_named(name).suits(columns))
    layout = layout_named(options.table_layout or proposed or next(suited, PLAINEST_LAYOUT))
    title = ""
    if options.contest:
        wanted = names.comparison_key(options.contest)
        titles = [proposal.title for proposal in layout.propose(columns)]
        title = next((text for text in titles if names.comparison_key(text) == wanted), "")
    evidence = "--columns names the ranking's columns" if options.columns else "the flags say so"
    return Proposal(layout, columns, evidence, title, is_stated=bool(options.columns))
