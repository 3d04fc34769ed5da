"""Reading an order file: a ballot number a line, or a table with a `ballot` or `voter` column."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from plurality_veto_cli.errors import Fault, InputError
from plurality_veto_cli.model.profile import ListedOrder
from plurality_veto_cli.model.unread import Impact
from plurality_veto_cli.reading.ballots.weights import is_number, parse_whole_number
from plurality_veto_cli.reading.doubts.in_unread import Remarks, judge_side_file
from plurality_veto_cli.reading.side_tables import (
    ColumnFinding,
    Section,
    SideTable,
    read_side_table,
)
from plurality_veto_cli.reading.sources.files import File
from plurality_veto_cli.reading.voters.identity import voter_key, voter_keys
from plurality_veto_cli.text import names

_TRACE_COLUMNS = ("round", "vetoes", "cancels", "score_left", "tied", "amount", "duration")
"""The columns of a CSV trace, which is an order file too. Its ballots and vetoes imply the rest."""


class _ListedTurn(NamedTuple):
    """One voter's turn: her ballot's number from 1, any veto that is named, and its line."""

    ballot: int
    veto: str | None
    prefix: str
    line: int


def read_order(
    file: File, voters: Sequence[str] | None, counted: Sequence[int], candidates: Sequence[str]
) -> tuple[ListedOrder, Remarks]:
    """Return the voter order in a file, and the remarks on the parts of it that were not read.

    `voters` has the id of each ballot, and `counted` the indices of those that count. Where the
    order is of rows and not of ballots, both are by row.
    """
    table = read_side_table(file, _is_header)
    sections = [section for section in table.sections if section.header] or table.sections[:1]
    remarks = _judge_unread_parts(table, sections, candidates)
    ballots = _BallotsByVoter(voters, counted)
    turns = [turn for section in sections for turn in _read_turns(section, ballots.take_next)]
    vetoes, label = [turn.veto for turn in turns], table.label

    def place(turn: int | None) -> str:
        return label if turn is None else f"{turns[turn].prefix} {turns[turn].line}"

    order = ListedOrder([turn.ballot for turn in turns], vetoes if any(vetoes) else None, place)
    return order, remarks


def _is_header(row: list[str], above: list[str]) -> bool:
    """Whether a row names the ballot or voter column. A later header must repeat the first."""
    if above:
        return row[0].strip() == above[0] and [cell.strip() for cell in row] == above
    return any(cell.strip().casefold() in ("ballot", "voter") for cell in row)


def _columns_to_read(section: Section) -> dict[str, int]:
    """Return the columns that are read: `ballot` or else `voter`, and any `vetoes`."""
    titles = list(map(names.comparison_key, section.header)) or ["ballot"]
    wanted = ["ballot" if "ballot" in titles else "voter"]
    if "vetoes" in titles and "amount" not in titles:  # a split veto is no choice of the voter's
        wanted.append("vetoes")
    return {title: titles.index(title) for title in wanted}


def _read_turns(section: Section, by_voter: Callable[[str], int]) -> Iterator[_ListedTurn]:
    """Yield the turns in a section, and refuse a row that names no ballot."""
    columns, width = _columns_to_read(section), len(section.header) or 1
    find_ballot: Callable[[str], int]
    if "ballot" in columns:
        column, find_ballot = columns["ballot"], _read_ballot_number
    else:
        column, find_ballot = columns["voter"], by_voter
    # A fractional trace has a row for each part of a voter's weight.
    is_split = "amount" in map(names.comparison_key, section.header)
    previous = None
    for line, row in zip(section.lines, section.rows, strict=True):
        try:
            if len(row) > width and "".join(row[width:]).strip():
                raise Fault(
                    "this row has more cells than the header."
                    if section.header
                    else "an order file with several columns needs one headed ballot or voter."
                )
            cells = row + [""] * (width - len(row))
            ballot = find_ballot(cells[column].strip())
        except Fault as fault:
            raise InputError(f"{section.prefix} {line}: {fault}") from None
        if not (is_split and ballot == previous):
            veto = names.from_csv_cell(cells[columns["vetoes"]]) if "vetoes" in columns else None
            yield _ListedTurn(ballot, veto or None, section.prefix, line)
        previous = ballot


def _judge_unread_parts(
    table: SideTable, sections: list[Section], candidates: Sequence[str]
) -> Remarks:
    """Doubt a column that could settle ties, or that could put the rows in another order."""
    lookup = names.NameLookup(candidates)

    def examine(section: Section, column: int, cells: list[str]) -> ColumnFinding:
        if any(lookup.get(cell) is not None for cell in set(cells)):
            advice = "If it settles ties, head it vetoes. If not, remove it."
            return ColumnFinding("it names candidates", Impact.WEIGH, advice)
        if all(map(str.isdecimal, cells)) and cells != sorted(cells, key=names.natural_sort_key):
            advice = "Turns go by the order of the rows. Sort the rows by it, or remove it."
            return ColumnFinding("its numbers could be another order", Impact.WEIGH, advice)
        return ColumnFinding("it names no candidate, and gives no other order")

    def accounted_for(section: Section) -> list[int]:
        titles = map(names.comparison_key, section.header)
        known = [
            column for column, title in enumerate(titles) if title in (*_TRACE_COLUMNS, "voter")
        ]
        return [*_columns_to_read(section).values(), *known]

    read = {section: accounted_for(section) for section in sections}
    return judge_side_file(table.unread(read, lambda row: is_number(row[0]), examine))


def _read_ballot_number(cell: str) -> int:
    """Return the ballot number in a cell, which a spreadsheet may have written as 7.0."""
    return parse_whole_number(
        cell.removesuffix(".0"), "a ballot number (ids need the header voter)"
    )


class _BallotsByVoter:
    """A finder of ballots by voter id. An id that has several gives the next each time."""

    def __init__(self, voters: Sequence[str] | None, counted: Sequence[int]) -> None:
        self._voters, self._counted = voters, counted

    @cached_property
    def _waiting(self) -> dict[str, list[int]]:
        """By voter id, the numbers of the ballots that have not had a turn, the next one last."""
        if self._voters is None:
            raise Fault("the ballots have no voter ids. List ballot numbers, or give --id-column.")
        waiting: dict[str, list[int]] = {}
        for index in reversed(self._counted):
            waiting.setdefault(self._voters[index], []).append(index + 1)
        return waiting

    @cached_property
    def _spellings(self) -> dict[str, str]:
        """By its `voter_key`, each id as the ballots spell it."""
        return dict(zip(voter_keys(list(self._waiting)), self._waiting, strict=True))

    def take_next(self, cell: str) -> int:
        """Take and return the number of the next ballot of the voter in this cell."""
        voter = names.unescape(names.from_csv_cell(cell))
        spelling = voter if voter in self._waiting else self._spellings.get(voter_key(voter))
        if spelling is None:
            raise Fault(f"no counted ballot has the voter id {names.quoted(voter)}.")
        if not self._waiting[spelling]:
            raise Fault(f"voter {names.quoted(voter)} has already had her turn.")
        return self._waiting[spelling].pop()
