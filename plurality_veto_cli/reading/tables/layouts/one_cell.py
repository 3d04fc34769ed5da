"""The whole ranking in one cell: `Cedar;Ash;Birch;` as Microsoft Forms has it, or `A > B = C`."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.model.unread import make_remark
from plurality_veto_cli.reading.ballots import ranking_text
from plurality_veto_cli.reading.ballots.marks import Mark, Pattern
from plurality_veto_cli.reading.ballots.ranking_text import LIST
from plurality_veto_cli.reading.detection import RANK_SEPARATOR_NAMES
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.body import Body
from plurality_veto_cli.reading.tables.cells import NameCells
from plurality_veto_cli.reading.tables.layout_protocol import Layout, Proposal
from plurality_veto_cli.reading.tables.records import Row
from plurality_veto_cli.reading.tables.table import Column
from plurality_veto_cli.text import names

_LISTS = ((";", ";$"), (">", r"\s>\s|^[^<]*\w>"), (";", ";"), (",", ","), ("|", r"\|"))
"""Each sign between names, with what shows it in a cell. The surest come first."""
_SHARE_WITH_ARROWS = 0.25
"""Hardly anything but a ranking has > in so many of its cells. The rest may rank one name."""


class OneCellLayout(Layout):
    """The layout with each ballot's whole ranking in one cell."""

    name = "one-cell"

    def propose(self, columns: Sequence[Column]) -> list[Proposal]:
        """Return a contest for each column that is headed as a ranking, or that lists names."""
        proposals = []
        for column in columns:
            heading = column.heading
            if heading in words.RANKING and column.values and not column.holds_ranks:
                proposals.append(self._propose_by_header(column))
            elif heading and not words.is_metadata(heading) and (sign := separator_in(column)):
                is_asked = column.table.row(0)[1:] or re.search("rank|prefer|order|choice", heading)
                if is_asked and _is_header(column, sign):
                    between = RANK_SEPARATOR_NAMES.get(sign, f'"{sign}"')
                    evidence = f"a column's cells list names with {between} between them"
                    proposals.append(Proposal(self, [column], evidence, column.name))
        return proposals

    def _propose_by_header(self, column: Column) -> Proposal:
        """Return the contest in a column headed like "ranking", with a remark on unsure commas."""
        text = (
            f"commas in {names.quoted(column.name)} are read as parting names. If each cell is one "
            "name, give --layout rank-columns."
        )
        is_unsure = _separator_of_ranking(column) == "," and not _names_move(column.values, ",")
        remarks = [make_remark(column.table.place, "its commas", text)] if is_unsure else []
        return Proposal(self, [column], f'a column is headed "{column.heading}"', remarks=remarks)

    def suits(self, columns: Sequence[Column]) -> bool:
        """Whether there is just one column, and its cells list names."""
        has_lists = separator_in(columns[0]) or _separator_of_ranking(columns[0]) == ">"
        return len(columns) == 1 and bool(has_lists)

    def is_declared(self, proposal: Proposal) -> bool:
        """Whether the header says "ranking", or the cells have a form that only rankings have."""
        column = proposal.columns[0]
        sign = _separator_of_ranking(column) or ">"
        ends_as_forms_do = all(value.endswith(";") for value in column.values)
        is_headed = column.heading in words.RANKING
        return sign != " " and (is_headed or ends_as_forms_do or sign in (">", LIST))

    def read_back_wording(self, proposal: Proposal) -> tuple[str, str]:
        """Return the words of the read-back, which speak of a cell and not of the header."""
        _, ending = super().read_back_wording(proposal)
        return "Each cell is read as a ranking, best first:", ending

    def complete_plan(self, plan: Plan, proposal: Proposal) -> Plan:
        """Return the plan with the sign between the names. Refuse lists of rank numbers."""
        column = proposal.columns[0]
        sign = _separator_of_ranking(column) or ">"
        is_stated = proposal.table.options.layout is not None
        if sign == "," and not is_stated and any(map(_has_a_rank_for_each_box, column.values)):
            raise Fault(
                f"each cell under {names.quoted(column.name)} has a rank number for each box on "
                "the paper, and no candidate is named. Give each box a column, headed with its "
                "candidate."
            )
        return replace(plan, between=sign)

    def mark_test(self, proposal: Proposal) -> Callable[[str], bool]:
        """Return a test for a cell that lists some name from the rankings."""
        sign = _separator_of_ranking(proposal.columns[0]) or ">"

        def names_in(cell: str) -> set[str]:
            return {name.strip(" '\"[]") for name in re.split(f"[={re.escape(sign)}]", cell)} - {""}

        known = {name for cell in set(proposal.columns[0].values) for name in names_in(cell)}
        return lambda cell: not known.isdisjoint(names_in(cell))

    def read(self, body: Body) -> None:
        """Read each cell as a ranking. That of a second column goes on from the first's."""
        if not body.plan.between:
            raise Fault("the one-cell layout needs the sign between the names.")
        cells = NameCells(body.raw_ballots, body.records.separator)
        indices = [column.index for column in body.columns]

        def mark(tier: list[str]) -> Mark:
            if len(tier) == 1:
                return cells[tier[0]]
            return body.raw_ballots.mark(*map(names.from_csv_cell, tier), equal=True)

        def read_row(row: Row) -> Pattern:
            if re.match(r"\s*\d+\s*(\*|x\s)", row[indices[0]]):
                raise Fault("this ranking starts with a count. Give counts a column of their own.")
            between = body.plan.between
            return tuple(
                mark(tier)
                for index in indices
                for tier in ranking_text.split_ranking(row[index], between)
            )

        body.set_row_reader(read_row)


def separator_in(column: Column) -> str | None:
    """Return what stands between the names, if a column's cells show that they are lists."""
    values = column.values
    if sign := _brackets_or_line_breaks(values):
        return sign
    for sign, pattern, lists in _signs_of_lists(values):
        if sign == ">" and lists >= _SHARE_WITH_ARROWS * len(values):
            return sign
        if 2 * lists > len(values) and (pattern == ";$" or _names_move(values, sign)):
            return sign
    return None


def _separator_of_ranking(column: Column) -> str | None:
    """Return what stands between the names in a column known to hold rankings, if a cell shows."""
    values = column.values
    if sign := _brackets_or_line_breaks(values):
        return sign
    if signs := [sign for sign, _, _ in _signs_of_lists(values)]:
        return signs[0]  # one list will do
    return " " if column.heading in words.RANKING and _names_move(values, " ") else None


def _brackets_or_line_breaks(values: list[str]) -> str | None:
    """Return `LIST` if all cells are like [A, B], or a line break if most have a name a line."""
    in_brackets = r"""(?s)(\[|\{|\(['"]).*[])}]"""
    if "," in "".join(values) and all(re.fullmatch(in_brackets, value) for value in values):
        return LIST
    if 2 * sum("\n" in value for value in values) > len(values) and _names_move(values, "\n"):
        return "\n"
    return None


def _signs_of_lists(values: list[str]) -> Iterator[tuple[str, str, int]]:
    """Yield each sign and pattern of `_LISTS` that some cells show, and how many cells do."""
    together = "".join(set(values))
    for sign, pattern in _LISTS:
        if sign in together and (lists := sum(bool(re.search(pattern, v)) for v in values)):
            yield sign, pattern, lists


def _names_move(values: list[str], sign: str) -> bool:
    """Whether most names come at several places, as in rankings and not in "Ash, Jr."."""
    places: dict[str, set[int]] = {}
    for value in values:
        for place, name in enumerate(value.split(sign)):
            places.setdefault(names.comparison_key(name), set()).add(place)
    return 2 * sum(len(places_of_name) > 1 for places_of_name in places.values()) > len(places)


def _is_header(column: Column, sign: str) -> bool:
    """Whether the title is no ballot: it has no name from the lists below it."""
    signs = f"[={re.escape(sign)}]"
    below = {
        names.comparison_key(name) for value in column.values for name in re.split(signs, value)
    }
    return below.isdisjoint(map(names.comparison_key, re.split(signs, column.title)))


def _has_a_rank_for_each_box(cell: str) -> bool:
    """Whether a cell has numbers with a gap among them, unlike a list of candidates' numbers."""
    return bool(re.fullmatch(r"[\d, ]*", cell) and re.search(r"(^|,) *, *\d", cell))


LAYOUT: Layout = OneCellLayout()
