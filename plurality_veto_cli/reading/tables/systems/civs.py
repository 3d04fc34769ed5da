"""CIVS and Elekto: a column of ranks per candidate, in which voters may tie them on purpose.

CIVS puts no quotes in its header. It adds each write-in as a last column, and the ballots that
were cast before it stay short.
"""

from collections.abc import Sequence
from dataclasses import replace

from plurality_veto_cli.model.unread import UnreadPart, make_remark
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.tables import roles, words
from plurality_veto_cli.reading.tables.cells import rank_in_cell
from plurality_veto_cli.reading.tables.layout_protocol import Proposal
from plurality_veto_cli.reading.tables.layouts import candidate_columns
from plurality_veto_cli.reading.tables.measure import is_ranking
from plurality_veto_cli.reading.tables.system_protocol import System
from plurality_veto_cli.reading.tables.table import Column, HeadedTable, parse_title
from plurality_veto_cli.reading.thresholds import FEW, SOME
from plurality_veto_cli.text import names

_WRITE_IN = "(write-in)"
_SHARE_WITHOUT_GAPS = 3 / 4
"""CIVS allows gaps between ranks, but at least this share of its voters leave none."""


class Civs(System):
    """The online polls of CIVS and Elekto."""

    def recognise(self, table: HeadedTable) -> HeadedTable | None:
        """Return the table if it has "No opinion", or only ranks and one more sign of CIVS."""
        if not table.body or any(map(str.isdigit, table.row(0))):
            return None
        if _has_only_ranks(table.body[0][1]):
            titles = _with_commas_in_names(table)
            if len(titles) < len(table.columns) and _ranks_every_candidate(table, titles):
                return table.with_header(list(map(parse_title, titles)))
            if _ties_are_meant(table.columns):
                return table
        return table if words.NO_OPINION in map(str.lower, table.cells_below) else None

    def propose(self, table: HeadedTable, options: ReadOptions) -> list[Proposal]:
        """Return all the columns as candidates, whatever their headers, if all are like CIVS's."""
        columns, titles = table.columns, [column.title for column in table.columns]
        is_in_range = all(0 < rank <= len(columns) for column in columns for rank in column.ranks)
        has_others = any(roles.find_voter_and_count(table, options)) or any(
            column.question and column.title.endswith("]") for column in columns
        )
        if has_others or not (is_in_range and _ranks_every_candidate(table, titles)):
            return []
        evidence = (
            "as in CIVS and Elekto, each cell is a rank or No opinion, and ranks may be equal"
        )
        return [Proposal(candidate_columns.LAYOUT, columns, evidence)]

    def complete_plan(self, plan: Plan, proposal: Proposal) -> Plan:
        """Return the plan with equal ranks as ties, if the cells show that they are meant."""
        has_other_columns = len(proposal.table.columns) > len(proposal.columns)
        is_a_form = has_other_columns and any(c.question is not None for c in proposal.columns)
        is_grid = plan.traits.has_rank_numbers and plan.traits.row_is_a_ballot
        return replace(
            plan, equal_ranks=is_grid and not is_a_form and _ties_are_meant(proposal.columns)
        )

    def remarks(self, table: HeadedTable) -> list[UnreadPart]:
        """Return a remark on any names that were joined again at a comma."""
        joined = [names.quoted(c.title) for c in table.columns if c.title not in table.row(0)]
        text = f"{names.listing(joined)} read with the comma as part of the name, as the rows show."
        return [make_remark(table.place, "commas in its header", text)] if joined else []


def _has_only_ranks(row: Sequence[str]) -> bool:
    """Whether every cell of a row is a rank or "No opinion"."""
    return all(rank_in_cell(cell) is not None or cell.lower() == words.NO_OPINION for cell in row)


def _with_commas_in_names(table: HeadedTable) -> list[str]:
    """Return the header's names, where a comma with a space after it is part of a name."""
    records = table.sample.records
    titles: list[str] = []
    for cell in next(records.rows(table.line))[1]:
        if titles and cell.startswith(" ") and records.separator == ",":
            cell = f"{titles.pop()},{cell}"
        titles.append(cell)
    return [title.strip() for title in titles]


def _ranks_every_candidate(table: HeadedTable, titles: Sequence[str]) -> bool:
    """Whether every row has a rank for each candidate, apart from write-ins who came later."""
    standing = sum(not title.endswith(_WRITE_IN) for title in titles)
    rows = [row for _, row in table.body]
    return len(titles) > 1 and all(
        standing <= len(r) <= len(titles) and _has_only_ranks(r) for r in rows
    )


def _ties_are_meant(columns: Sequence[Column]) -> bool:
    """Whether the ranks have "No opinion", a write-in, or many ties at the last rank."""
    table, titles = columns[0].table, [column.title for column in columns]
    has_no_opinion = any(len(column.answers) < len(column.values) for column in columns)
    if has_no_opinion:
        return True
    if len(columns) < len(table.columns) or not _ranks_every_candidate(table, titles):
        return False
    rows = [[rank_in_cell(cell) or 0 for cell in row] for _, row in table.body]
    tied_last = sum(row.count(len(row)) > 1 for row in rows)
    many_tie_last = tied_last >= FEW and tied_last >= SOME * len(rows)
    has_a_sign = titles[-1].endswith(_WRITE_IN) or many_tie_last
    is_sound = sum(map(is_ranking, rows)) >= _SHARE_WITHOUT_GAPS * len(rows)
    return has_a_sign and is_sound and all(max(row) <= len(row) for row in rows)


SYSTEM: System = Civs()
