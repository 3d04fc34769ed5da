"""A column per rank, over names."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import NamedTuple

from plurality_veto_cli.errors import Fault, InputError
from plurality_veto_cli.model.unread import UnreadPart, make_remark
from plurality_veto_cli.reading.ballots.marks import Pattern
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.tables import not_ballots, words
from plurality_veto_cli.reading.tables.body import Body
from plurality_veto_cli.reading.tables.cells import HEADER_AGAIN, NameCells, normalise, rank_in_cell
from plurality_veto_cli.reading.tables.layout_protocol import Layout, Proposal
from plurality_veto_cli.reading.tables.layouts.one_cell import separator_in
from plurality_veto_cli.reading.tables.records import Row, cell_at
from plurality_veto_cli.reading.tables.table import Column, offer_only_columns
from plurality_veto_cli.reading.thresholds import is_rare
from plurality_veto_cli.text import names


class RankColumn(NamedTuple):
    """A column with the rank that its header gives, and the rest of the header."""

    rank: int
    question: str
    column: Column


class RankColumnsLayout(Layout):
    """The layout with a column for each rank, whose cells are the candidates' names."""

    name = "rank-columns"

    def propose(self, columns: Sequence[Column]) -> list[Proposal]:
        """Return a contest for each run of headers that name or number the ranks."""
        headed = sorted(_named_ranks(columns) or _numbered_ranks(columns), key=attrgetter("rank"))
        # "Your first choice for chair?" and "Second choice" are one contest: no rank comes twice.
        is_one_contest = len({entry.rank for entry in headed}) == len(headed)
        groups: dict[str, list[RankColumn]] = {}
        for entry in headed:
            key = "" if is_one_contest else names.comparison_key(entry.question)
            groups.setdefault(key, []).append(entry)
        proposals = []
        for group in groups.values():
            entries = _with_gaps_filled(group, columns)
            if _stand_over_names(entries, columns):
                proposals.append(self._propose_contest(entries, is_the_only_one=is_one_contest))
        for column in filter(_has_names_beyond_its_header, columns):
            proposals.append(Proposal(self, [column], "the ranking runs on"))
        return sorted(proposals, key=lambda proposal: proposal.columns[0].index)

    def _propose_contest(self, entries: Sequence[RankColumn], *, is_the_only_one: bool) -> Proposal:
        """Return the contest in these ranks, titled by what their headers have in common."""
        columns = [entry.column for entry in entries]
        _refuse_second_header(columns)
        title, *other_titles = {entry.question for entry in entries}
        # What is left of "Who is your first choice?" names nothing.
        if other_titles or (is_the_only_one and title.endswith(" ?")):
            title = ""
        return Proposal(
            self,
            columns,
            "the headers name ranks, and the cells below them are names",
            title,
            only_if_alone=len(entries) == 1 and entries[0].rank > 1,
            remarks=list(_remarks_on_ranks(entries)),
        )

    def is_declared(self, proposal: Proposal) -> bool:
        """Whether a flag gives the header or the columns, or a header names a rank in words."""
        table, first = proposal.table, proposal.columns[0]
        is_stated = table.options.header is not None or (table.header and proposal.is_stated)
        is_worded = any(words.ranks_in_header(c.label or c.title) for c in proposal.columns)
        return bool(
            is_stated
            or is_worded
            or _named_ranks(proposal.columns)
            or _has_names_beyond_its_header(first)
        )

    def read_back_wording(self, proposal: Proposal) -> tuple[str, str]:
        """Return the words of the read-back, which say so if no row is taken for a header."""
        if proposal.table.header:
            return super().read_back_wording(proposal)
        return "It is read as having no header, and", (
            "If that is right, --header 0 ends this note. If it only lists the candidates, give "
            f"--header {proposal.table.line} --layout {self.name}."
        )

    def complete_plan(self, plan: Plan, proposal: Proposal) -> Plan:
        """Refuse ranks that lack a first or run backwards, and say if rows may run on."""
        table, columns = proposal.table, proposal.columns
        headed = {entry.column: entry.rank for entry in _named_ranks(columns)}
        if headed.get(columns[0], 1) > 1 and not proposal.is_stated:
            raise Fault(
                "no column is headed as rank 1. Name all the ranks, in order, with --columns."
            )
        if not proposal.is_stated:
            not_ballots.refuse_ranks_from_the_top(columns)
        if any(column.title_is_voted_for for column in columns):  # the header lists the candidates
            plan = replace(plan, columns=[replace(entry, title="") for entry in plan.columns])
        is_lone = len(table.columns) == 1 and columns[0].heading in words.RANKING
        return replace(plan, ragged=is_lone or not (table.header or proposal.is_stated))

    def mark_test(self, proposal: Proposal) -> Callable[[str], bool]:
        """Return a test for a name that the ranks have, or a number if they hold numbers."""
        known = {value for column in proposal.columns for value in column.values}
        known = {name for name in known if not _is_word_of_any_contest(name)}
        are_numbers = all(column.holds_ranks or not column.values for column in proposal.columns)
        possible = range(1, len(proposal.table.columns) + 1) if are_numbers else ()
        return lambda cell: cell in known or (cell.isdigit() and rank_in_cell(cell) in possible)

    def lacks_a_column(self, proposal: Proposal) -> bool:
        """Whether a header names a rank beyond the number of columns."""
        return any(entry.rank > len(proposal.columns) for entry in _named_ranks(proposal.columns))

    def read(self, body: Body) -> None:
        """Read each row as a ballot, with its cells as the names from first choice to last."""
        plan, cells = body.plan, NameCells(body.raw_ballots, body.records.separator)
        indices = [column.index for column in body.columns]
        is_whole_row, may_be_absent = indices == list(range(plan.width)), plan.empty_is_absent
        mark_of = cells.__getitem__

        def pattern(row: Row) -> Pattern | None:
            if not is_whole_row:  # this test saves 0.3 s on a million rows that all differ
                # Cells beyond the header's width, where allowed, are more ranks.
                row = [row[index] for index in indices] + row[plan.width :]
            if may_be_absent and not "".join(row).strip():
                return None
            return tuple(map(mark_of, row))

        body.set_row_reader(pattern, may_be_absent=may_be_absent)


def _is_word_of_any_contest(cell: str) -> bool:
    """Whether a cell is a word such as "overvote" or "Write-in", which any contest may have."""
    return normalise(cell) in words.OVERVOTE or names.is_generic_write_in(cell)


def _has_names_beyond_its_header(column: Column) -> bool:
    """Whether a lone header such as "ranking" stands over rows with a name in each cell."""
    is_lone = len(column.table.columns) == 1 and column.heading in words.RANKING
    return (
        is_lone and any(len(row) > 1 for _, row in column.table.body) and not separator_in(column)
    )


def _named_ranks(columns: Sequence[Column]) -> list[RankColumn]:
    """Return the columns headed with a rank. Of two numbers, it is the one that varies."""
    splits = {column: _ranks_in_title(column) for column in columns}
    times = Counter(names.comparison_key(rest) for each in splits.values() for _, rest in each)
    entries = []
    for column, each in splits.items():
        if each:
            rank, question = max(each, key=lambda split: times[names.comparison_key(split[1])])
            entries.append(RankColumn(rank, question, column))
    return entries


def _ranks_in_title(column: Column) -> list[tuple[int, str]]:
    """Return the ways to split a column's header, or its label in a grid, into rank and rest."""
    if column.question is not None:
        if column.holds_ranks and min(column.ranks) <= len(column.table.columns):
            return []
        in_words = (rank for rank, _ in words.ranks_in_header(column.label))
        if (rank := rank_in_cell(column.label) or next(in_words, None)) is not None:
            return [(rank, column.question)]
    return words.ranks_in_header(column.title)


def _numbered_ranks(columns: Sequence[Column]) -> list[RankColumn]:
    """Return the columns headed "Wahl 1", "Wahl 2", or just 1, 2, over names unlike the headers."""
    stems: dict[str, list[RankColumn]] = {}
    for column in columns:
        match = re.fullmatch(r"(\D*)(\d{1,3})(\D*)", column.title)
        if match and not column.holds_ranks:
            before, number, after = match.groups()
            question = column.question or names.tidy(before + after).strip(" _-:#")
            entry = RankColumn(int(number), question, column)
            stems.setdefault(normalise(f"{before}#{after}"), []).append(entry)
    groups = [entries for stem, entries in stems.items() if _are_numbered_ranks(stem, entries)]
    if len(groups) == 1:
        return [entry._replace(question="") for entry in groups[0]]
    return [entry for group in groups for entry in group]


def _are_numbered_ranks(stem: str, entries: Sequence[RankColumn]) -> bool:
    """Whether headers of one form, such as "wahl #", count from 1 over cells of other forms."""
    values = {value for entry in entries for value in entry.column.values}
    cell_stems = {re.sub(r"\d+", "#", normalise(value)) for value in values}
    in_turn = sorted(entry.rank for entry in entries) == list(range(1, len(entries) + 1))
    is_bookkeeping = words.is_metadata(stem.replace("#", ""))
    has_other_cells = bool(cell_stems) and stem not in cell_stems
    return in_turn and len(entries) > 1 and has_other_cells and not is_bookkeeping


def _with_gaps_filled(entries: list[RankColumn], free: Sequence[Column]) -> list[RankColumn]:
    """Return the ranks, with a "Top choice" before "Second choice" if it has the same names."""
    ranks, filled = {entry.rank for entry in entries}, []
    for entry in entries:
        before = entry.column.table.columns[entry.column.index - 1]
        lacking = entry.rank > 1 and entry.rank - 1 not in ranks and entry.column.index > 0
        if lacking and before in free and _is_like_a_rank(before, [e.column for e in entries]):
            filled.append(RankColumn(entry.rank - 1, entry.question, before))
        filled.append(entry)
    return filled


def _is_like_a_rank(column: Column, ranked: Sequence[Column]) -> bool:
    """Whether a column has the ranks' names, and mostly one that its own row has not."""
    known = {value for other in ranked for value in other.values}
    rows = zip(column.cells, *(other.cells for other in ranked), strict=True)
    new = sum(cell in known and cell not in others for cell, *others in rows)
    is_something_else = _ranks_in_title(column) or words.is_metadata(column.title)
    return 2 * new > len(column.values) and not (is_something_else or column.holds_ranks)


def _remarks_on_ranks(entries: Sequence[RankColumn]) -> Iterator[UnreadPart]:
    """Yield remarks on a rank that no header gives, and on a column that was taken for one."""
    place, are_named = entries[0].column.table.place, _named_ranks([e.column for e in entries])
    if gap := next((n for n, entry in enumerate(entries, 1) if entry.rank > n), None):
        text = f"no column is headed as rank {gap}. If there is one, name all the ranks in order"
        yield make_remark(place, f"no rank {gap}", f"{text} with --columns.")
    for entry in entries if are_named else ():
        if not _ranks_in_title(entry.column):
            text = f"is read as rank {entry.rank}, by its place and its cells."
            yield make_remark(place, "its header", f"{names.quoted(entry.column.name)} {text}")


def _stand_over_names(entries: Sequence[RankColumn], free: Sequence[Column]) -> bool:
    """Whether the cells are names. Numbers may be; "2nd choice" and a grid's ranks are not.

    Names under two columns with the same rank are refused.
    """
    columns = [entry.column for entry in entries]
    values = {value for column in columns for value in column.values}
    has_a_rank_twice = len({entry.rank for entry in entries}) < len(entries)
    if values and all(rank_in_cell(value) is not None for value in values):
        is_worded = any(re.search("[A-Za-z]", value) for value in values)
        return not (has_a_rank_twice or is_worded or _are_in_a_grid(columns, free))
    if has_a_rank_twice:
        raise _repeated_rank_error(entries)
    return len(columns) > 1 or separator_in(columns[0]) not in (">", ";")


def _are_in_a_grid(columns: Sequence[Column], free: Sequence[Column]) -> bool:
    """Whether these columns are outnumbered by others that hold small rank numbers."""
    others = [c for c in free if c not in columns and not words.is_metadata(c.title)]
    return sum(c.holds_ranks and max(c.ranks) <= len(free) for c in others) > len(columns)


def _repeated_rank_error(entries: Sequence[RankColumn]) -> InputError:
    """Return the error for a rank that two columns have. It offers each run from a rank 1."""
    runs: list[list[Column]] = [[]]
    for entry in sorted(entries, key=lambda entry: entry.column.index):
        if entry.rank == 1:
            runs.append([])
        runs[-1].append(entry.column)
    return Fault(
        "two columns of one contest have the same rank, among "
        f"{names.listing(names.quoted(entry.column.name) for entry in entries)}."
    ).offering(*map(offer_only_columns, filter(None, runs)), otherwise="Give each its own header.")


def _refuse_second_header(columns: Sequence[Column]) -> None:
    """Refuse joined files with different numbers of ranks, which would pass for one with no header.

    The second header starts as the first does, and neither shares a cell with any ballot.
    """
    table, first_two = columns[0].table, columns[:2]
    if table.options.header or len(columns) < 2 or any(c.title.isdigit() for c in first_two):
        return
    lines, in_headers, in_ballots = [], set(table.row(0)), set[str]()
    for line, row in table.body:
        if all(cell_at(row, column.index) == column.title for column in first_two):
            lines.append(line)
            in_headers.update(row)
        else:
            in_ballots.update(filter(None, row))
    is_apart = in_ballots and in_ballots.isdisjoint(in_headers)
    if lines and is_rare(len(lines), len(table.body)) and is_apart:
        raise InputError(f"{table.sample.place(lines[0])}: {HEADER_AGAIN}")


LAYOUT: Layout = RankColumnsLayout()
