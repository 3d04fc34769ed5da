"""Nextcloud Forms: who answered and when, and then a column headed "Question (option)" for each.

For a ranking or a grid that was skipped it writes one empty cell, however many columns the
question has. The rest of that row then lies too far to the left.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from functools import lru_cache
from itertools import groupby
from typing import Any

from plurality_veto_cli.model.unread import Impact, UnreadPart, make_remark
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.tables.cells import rank_in_cell
from plurality_veto_cli.reading.tables.layout_protocol import Proposal
from plurality_veto_cli.reading.tables.records import Batch, Records, Row, SplitRecords, cell_at
from plurality_veto_cli.reading.tables.system_protocol import System
from plurality_veto_cli.reading.tables.table import HeadedTable, Title
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import plural

_TIME = r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d[-+]\d\d:\d\d"


class Nextcloud(System):
    """The export of responses from Nextcloud Forms."""

    def recognise(self, table: HeadedTable) -> HeadedTable | None:
        """Return the table with its rows realigned, if it has Nextcloud's leading headers.

        Those may be translated, so the form of its times will do as well.
        """
        has_ids = "user_display_name" in table.row(1)
        titles = list(map(_title, table.row(0)))
        is_timed = any(re.fullmatch(_TIME, cell) for cell in table.row(1)[2:4])
        has_options = any(title.question for title in titles[3:])
        is_english = table.columns_headed("user id") and table.columns_headed("user display name")
        if not (is_english or has_ids or (is_timed and has_options and _has_no_grid(table))):
            return None
        headed = table.with_header(titles, rows=1 + has_ids)
        widths, sample = _widths(headed), copy(table.sample)
        sample.rows = [(line, _alignments(row, widths)[0]) for line, row in sample.rows]
        headed = headed.with_sample(sample)
        # With only its times to go by, "Pizza (plain)" may as well be a candidate.
        return headed if is_english or has_ids or not headed.ranks_run_across_questions else None

    def remarks(self, table: HeadedTable) -> list[UnreadPart]:
        """Return a remark on the rows that are realigned, and a doubt about the unsure ones."""
        moved, unsure = _moved_and_unsure_lines(table)
        place, remarks = table.sample.place, []
        if moved:
            text = (
                f"{plural(len(moved), 'row')} read with the answers moved back to their columns. "
                "Nextcloud writes one cell for a ranking that was skipped."
            )
            remarks.append(make_remark(place(moved[0]), "a skipped question", text))
        if unsure:
            text = (
                f"in {plural(len(unsure), 'row')}, the ranks may belong to the next question, as "
                "Nextcloud writes one cell for a ranking that was skipped. Check the response."
            )
            remarks.append(
                make_remark(place(unsure[0]), "a question may be skipped", text, Impact.WEIGH)
            )
        return remarks

    def complete_plan(self, plan: Plan, proposal: Proposal) -> Plan:
        """Return the plan with each question's width, if some row has to be realigned."""
        moved, _ = _moved_and_unsure_lines(proposal.table)
        return replace(plan, question_widths=_widths(proposal.table)) if moved else plan

    def realign(self, records: Records[Any], plan: Plan) -> Records[Any]:
        """Return the records with each answer under its question, if the plan has widths."""
        return _RealignedRecords(records, plan.question_widths) if plan.question_widths else records


class _RealignedRecords(SplitRecords):
    """The records, with every answer under its own question."""

    def __init__(self, records: Records[Any], widths: Sequence[int]) -> None:
        super().__init__(records)
        self._widths = widths

    def batches(self) -> Iterator[Batch[Row]]:
        """Yield the batches, with each row in its likeliest alignment."""
        for lines, rows in super().batches():
            yield lines, [_alignments(row, self._widths)[0] for row in rows]


def _title(text: str) -> Title:
    """Split a header of the form "Question (option)"."""
    match = re.fullmatch(r"(?s)(.*?\S) \(((?:[^()]|\([^()]*\))*)\)", text[:1000])
    return Title(text, names.tidy(match[1]), match[2].strip()) if match else Title(text)


def _has_no_grid(table: HeadedTable) -> bool:
    """Whether no header is like "Question [label]", as in other products' forms."""
    return not any(column.title.endswith("]") for column in table.columns)


def _widths(table: HeadedTable) -> list[int]:
    """Return how many columns each question has, from left to right."""
    questions = groupby(table.columns, key=lambda column: column.question or column.index)
    return [len(list(columns)) for _, columns in questions]


@lru_cache(maxsize=1)
def _moved_and_unsure_lines(table: HeadedTable) -> tuple[list[int], list[int]]:
    """Return the lines of the whole table that are moved back, and those that could be two ways."""
    widths, moved, unsure = _widths(table), [], []
    for line, row in table.sample.records.rows(table.first_ballot_line, table.sample.lines.stop):
        best, *others = _alignments(row, widths)
        if best is not row:
            moved.append(line)
        if others:
            unsure.append(line)
    return moved, unsure


def _alignments(row: Row, widths: Sequence[int]) -> list[Row]:
    """Return the ways to place a row's cells so that each question has a ranking, likeliest first.

    A way that moves nothing is `row` itself. Whole rankings are likelier than partial ones.
    """
    padded = [cell_at(row, index).strip() for index in range(sum(widths))]
    for is_sound in (_is_whole_or_empty, _has_no_gap):
        if ways := dict.fromkeys(map(tuple, _placements(padded, widths, is_sound))):
            return [row if list(way) == padded else list(way) for way in ways]
    return [row]


def _placements(cells: Row, widths: Sequence[int], is_sound: Callable[[Row], bool]) -> list[Row]:
    """Return the rows in which each question is sound or skipped, with the fewest skips first."""
    # From the number of cells used so far to at most two ways of placing them.
    ways: dict[int, list[Row]] = {0: [[]]}
    for width in widths:
        further: dict[int, list[Row]] = defaultdict(list)
        for used, starts in ways.items():
            answer = cells[used : used + width]
            if is_sound(answer):
                further[used + width] += [start + answer for start in starts]
            may_be_skipped = width > 1 and not answer[0] and any(cells[used:])
            if may_be_skipped:
                further[used + 1] += [start + [""] * width for start in starts]
        ways = {used: starts[:2] for used, starts in further.items()}
    finished = [used for used in sorted(ways, reverse=True) if not any(cells[used:])]
    return [way for used in finished for way in ways[used]]


def _has_no_gap(cells: Row) -> bool:
    """Whether one question's cells are 1, 2, 3 and so on in some order; or have no ranks at all."""
    ranks = [rank_in_cell(cell) for cell in cells if cell]
    return len(cells) == 1 or not any(ranks) or set(ranks) == set(range(1, len(ranks) + 1))


def _is_whole_or_empty(cells: Row) -> bool:
    """Whether one question's cells are all empty, or all filled with no gap in their ranks."""
    return _has_no_gap(cells) and (all(cells) or not any(cells))


SYSTEM: System = Nextcloud()
