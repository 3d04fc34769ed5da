"""Tables whose header, if they have one, does not say which column is what."""

import re
from collections.abc import Sequence

from plurality_veto_cli.errors import Fault, InputError, Offer
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.weights import is_number
from plurality_veto_cli.reading.detection import UnknownFormat
from plurality_veto_cli.reading.tables import not_ballots, roles, words
from plurality_veto_cli.reading.tables.cells import normalise, numbered_labels
from plurality_veto_cli.reading.tables.records import NumberedRow
from plurality_veto_cli.reading.tables.sample import Sample
from plurality_veto_cli.reading.tables.table import Column, HeadedTable, offer_only_columns
from plurality_veto_cli.reading.thresholds import FEW, MOST_COLUMNS_TRIED
from plurality_veto_cli.text import names

_WOULD_HAVE_MOVED = 10
"""Among so many ballots, some name of a true rank would also be at another."""
_LONGEST_JOINED_CELL = 200
_ADDRESS_TIME_OR_RANKING = r"\w@\w|\d[:/]\d|^[^<]*\w ?> ?\w"
_HEAD_THEM = "Head the columns of the ranking Rank 1, Rank 2 and so on."


class NoEvidence(Fault):
    """The fault that nothing says that this is a table of ballots."""

    placed = UnknownFormat


def without_header(sample: Sample, options: ReadOptions) -> HeadedTable:
    """Return the table with no header, below any lines of # comment."""
    wanted = [index for index, (line, _) in enumerate(sample.rows) if line in sample.lines]
    rows = ((index, sample.rows[index][1]) for index in wanted)
    start = next((i for i, row in rows if len(row) > 1 or row[0][:1] != "#"), wanted[-1])
    return HeadedTable(sample, start, start, [], options)


def require_first_row_is_a_ballot(table: HeadedTable, options: ReadOptions) -> str:
    """Refuse a first row that may be a header, or return the evidence that it is a ballot.

    The evidence is "" if the table has a header, or `--header` says that it has none.
    """
    if table.header or options.header is not None:
        return ""
    first, below = _names_in(table, table.body[:1]), _names_in(table, table.body[1:])
    not_ballots.refuse_ticks_in_words(first, below)
    below |= set(map(names.comparison_key, options.candidates))
    as_ballot = Offer("If it is a ballot", {"header": 0})
    if not below and any(map(words.is_metadata, first)):
        problem = NoEvidence("this row reads as a header, and there are no ballots below it.")
        raise problem.offering(as_ballot)
    has_a_known_header = any(
        normalise(cell) in (*words.COUNT, *words.VOTER, "timestamp") for cell in first - below
    )
    if has_a_known_header or (first and below and first.isdisjoint(below)):
        offers = _offers_as_header(table)
        if not has_a_known_header:
            offers.append(as_ballot)
        raise NoEvidence(
            "this row names no ranks (Rank 1, Rank 2), has no rank numbers below it, and is not "
            f"like the other rows.{_hint_of_labels(table)}"
        ).offering(*offers, otherwise=_HEAD_THEM)
    return "the first row shares names with the others" if below else "there is one row, of names"


def _names_in(table: HeadedTable, rows: Sequence[NumberedRow]) -> set[str]:
    """Return the comparison keys of the marks in some rows, whole and split at > and =."""
    cells = {cell for _, row in rows for cell in row}
    marks = [cell for cell in cells if not table.is_no_mark(cell)]
    parts = [part for cell in marks for part in (cell, *re.split("[>=]", cell))]
    return set(map(names.comparison_key, parts)) - {""}


def _hint_of_labels(table: HeadedTable) -> str:
    """Return the sentence on `--rank-labels`, if there are no more words than columns for them."""
    ranks = _sharing_names(table.columns, skip=1)
    if not 1 < len({cell for column in ranks for cell in column.cells[1:] if cell}) <= len(ranks):
        return ""
    return " If the cells are words for ranks, list them with --rank-labels, best first."


def _offers_as_header(table: HeadedTable) -> list[Offer]:
    """Return the offers that make the first row a header: of ranks, or of candidates."""
    ranks = _sharing_names(table.columns, skip=1)
    columns = offer_only_columns(ranks).changes if 1 < len(ranks) < len(table.columns) else {}
    over_ranks = "If it is a header, over ranks from first to last"
    offers = [Offer(over_ranks, {"header": table.line, **columns})]
    if labels := numbered_labels({cell for column in ranks for cell in column.cells[1:]}):
        offers.insert(0, Offer("If it names the candidates", {"rank_labels": labels}))
    if len(table.columns) == 1 and " " in table.row(0)[0]:
        offers.insert(0, Offer("If spaces part the cells", {"delimiter": "space"}))
    return offers


def _sharing_names(columns: Sequence[Column], skip: int = 0) -> list[Column]:
    """Return the columns that have a name in common with another, as ranks do.

    The first `skip` rows are left out.
    """
    keys = {
        c: set(map(names.comparison_key, set(c.cells[skip:]))) - {""}
        for c in columns[:MOST_COLUMNS_TRIED]
    }
    return [c for c in keys if any(keys[c] & keys[other] for other in keys if other is not c)]


def ranking_columns(table: HeadedTable, options: ReadOptions) -> list[Column]:
    """Return the columns without a role, if nothing in them speaks against their being ranks."""
    taken = roles.find_voter_and_count(table, options)
    free = [c for c in table.columns if c not in taken]
    free = [c for c in free if c.title in table.cells_below or not words.is_metadata(c.title)]
    filled = [column for column in free if column.values]
    if not free:
        raise Fault("no column is left to hold the ranks.")
    if options.table_layout is None and filled and all(map(_has_only_numbers, filled)):
        raise _only_numbers_error(table)
    if len(filled) > 1:
        _refuse_columns_unlike_ranks(filled, options)
    return free


def _only_numbers_error(table: HeadedTable) -> InputError:
    """Return the error that asks whether a table of numbers holds ranks or candidates."""
    header = {} if table.header else {"header": 0}
    return NoEvidence("every cell here is a number.").offering(
        Offer("If the first row names the candidates", {"layout": "candidate-columns"}),
        Offer("If the numbers are the candidates", {"layout": "rank-columns", **header}),
        otherwise="Add a header with the candidates' names.",
    )


def _refuse_columns_unlike_ranks(filled: Sequence[Column], options: ReadOptions) -> None:
    """Refuse the first column that has no name from the others, and does not look like a rank."""
    sharing, roster = _sharing_names(filled), set(map(names.comparison_key, options.candidates))
    for column in filled[:MOST_COLUMNS_TRIED]:
        rest = [other for other in filled if other is not column]
        if column in sharing or roster.issuperset(map(names.comparison_key, column.values)):
            continue
        if not _is_unlike_a_rank(column, rest, others_share_names=len(sharing) > 1):
            continue
        if _has_names_joined_to_other_text(column, rest):
            raise Fault(
                f"the cells of {column.name} have a candidate's name beside other text, such "
                "as a voter or a count. Leaving the column out would lose those votes, so put "
                "the name in a cell of its own."
            )
        raise Fault(
            f"{column.name} holds nothing that the other columns do, so it may not be a rank."
        ).offering(*_offers_to_read_fewer_columns(sharing or rest, filled), otherwise=_HEAD_THEM)


def _has_names_joined_to_other_text(column: Column, rest: Sequence[Column]) -> bool:
    """Whether most cells start or end with a name that their row lacks, as "Voter 1: Ash" may."""
    candidates = {names.comparison_key(cell) for other in rest for cell in set(other.values)}
    joined = 0
    for cell, *row in zip(column.cells, *(other.cells for other in rest), strict=True):
        gaps = list(re.finditer(r"[\s:]+", cell[:_LONGEST_JOINED_CELL]))
        parts = {
            names.comparison_key(part)
            for gap in gaps
            for part in (cell[: gap.start()], cell[gap.end() :])
        }
        joined += bool((parts & candidates) - set(map(names.comparison_key, row)))
    return 2 * joined > len(column.values)


def _has_only_numbers(column: Column) -> bool:
    """Whether a column holds ranks, or numbers of which some are tied, as in 1=2."""
    return column.holds_ranks or all(re.fullmatch(r"\d+([=|]\d+)*", v) for v in column.values)


def _offers_to_read_fewer_columns(ranks: Sequence[Column], filled: Sequence[Column]) -> list[Offer]:
    """Return the offers to read only some columns as ranks, with one of the others as counts."""
    others = [column for column in filled if column not in ranks]
    only_ranks = offer_only_columns(
        ranks, f"To leave out {others[0].name}" if len(others) == 1 else ""
    )
    columns = only_ranks.changes if len(others) > 1 else {}
    with_counts = [
        Offer(f"If {c.name} is the number of ballots", {"count_column": c.number, **columns})
        for c in others
        if all(map(is_number, c.values))
    ]
    return [*with_counts[:FEW], only_ranks]


def _is_unlike_a_rank(column: Column, rest: Sequence[Column], *, others_share_names: bool) -> bool:
    """Whether a column has numbers among names, addresses or times, ids, or names that stay put."""
    values, different = column.values, set(map(names.comparison_key, column.values))
    is_numbers_among_names = all(map(is_number, values)) and not all(c.holds_ranks for c in rest)
    has_other_data = any(re.search(_ADDRESS_TIME_OR_RANKING, value) for value in values)
    is_ids = len(different) == len(values) >= FEW
    stays_put = len(different) > 1 and len(values) >= _WOULD_HAVE_MOVED and others_share_names
    return is_numbers_among_names or has_other_data or is_ids or stays_put
