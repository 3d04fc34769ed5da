"""The rivals of some columns of ranks: several contests side by side, or fewer columns."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from plurality_veto_cli.reading.plan import MARKS, Plan
from plurality_veto_cli.reading.tables.layout_protocol import Rival
from plurality_veto_cli.reading.tables.table import Column, offer_only_columns
from plurality_veto_cli.reading.thresholds import ENOUGH, FEW
from plurality_veto_cli.text import names

_FAR_BEYOND = 3
"""A number over so many times the candidates is no voter's slip, however seldom it comes."""
_STARTS_AGAIN = Fraction(1, 3)
"""A column that shares a rank with those before it, in so many rows, may start a new contest."""


def rivals_with_fewer_columns(columns: Sequence[Column], plan: Plan) -> Iterator[Rival]:
    """Yield the rivals in which the columns are several contests, or some are no candidates."""
    yield from _as_several_contests(columns, plan)
    too_large = [c for c in columns if c.ranks and min(c.ranks) > len(columns)]
    if too_large:
        is_far_beyond = any(max(c.ranks) > _FAR_BEYOND * len(columns) for c in too_large)
        for rival in _without(too_large, columns, plan):
            yield rival._replace(wins_a_tie=is_far_beyond and not plan.highest_is_best)
    for column in _most_often_at_fault(columns):
        yield from _without([column], columns, plan)
    after_a_gap = [n for n in range(1, len(columns)) if columns[n].index > columns[n - 1].index + 1]
    for start in after_a_gap[:FEW]:
        yield from _without(columns[start:], columns, plan)


def _as_several_contests(columns: Sequence[Column], plan: Plan) -> Iterator[Rival]:
    """Yield the rival with a new contest wherever the ranks start again, if they do."""
    groups = _where_ranks_start_again(columns)
    if sum(len(group) > 1 for group in groups) > 1:
        yield Rival(
            [_plan_with_only(group, plan) for group in groups],
            f"the ranks start again under {names.quoted(groups[1][0].name)}, as if these were "
            f"{'two' if len(groups) == 2 else 'several'} contests.",
            list(map(offer_only_columns, groups[:ENOUGH])),
            "Give each contest its own file.",
        )


def _without(left_out: Sequence[Column], columns: Sequence[Column], plan: Plan) -> Iterator[Rival]:
    """Yield the rival in which some columns are no candidates, if at least two others remain."""
    kept = [column for column in columns if column not in left_out]
    if len(kept) > 1:
        yield Rival(
            [_plan_with_only(kept, plan)],
            f"the numbers under {names.quoted(left_out[0].name)} do not fit the ranks in the "
            "other columns.",
            [offer_only_columns(kept, "If that is no candidate")],
            "If that is no candidate, remove the column.",
        )


def _plan_with_only(kept: Sequence[Column], plan: Plan) -> Plan:
    """Return the plan with no columns but these of its marks."""
    indices = {column.index for column in kept}
    return replace(plan, columns=[c for c in plan.with_role(MARKS) if c.index in indices])


def _most_often_at_fault(columns: Sequence[Column]) -> list[Column]:
    """Return the few columns that most often share a rank, or have one beyond the candidates."""
    at_fault = Counter[Column]()
    for row in zip(*(column.rank_by_row for column in columns), strict=True):
        times, pairs = Counter(row), zip(columns, row, strict=True)
        at_fault.update(c for c, rank in pairs if rank and (times[rank] > 1 or rank > len(row)))
    return [column for column, _ in at_fault.most_common(FEW)]


def _where_ranks_start_again(columns: Sequence[Column]) -> list[list[Column]]:
    """Part the columns into runs, with a new one wherever a column often has a rank again."""
    groups: list[list[Column]] = []
    used: set[tuple[int, object]] = set()
    for column in columns:
        marks = {(row, rank) for row, rank in enumerate(column.rank_by_row) if rank}
        if not groups or len(marks & used) > _STARTS_AGAIN * len(marks):
            groups.append([])
            used = set()
        groups[-1].append(column)
        used |= marks
    return groups
