"""A column per candidate, over rank numbers."""

import re
from collections.abc import Iterable

from plurality_veto_cli import names
from plurality_veto_cli.ballots.marks import Pattern, check_candidates
from plurality_veto_cli.ballots.tables import rank_grids, words
from plurality_veto_cli.ballots.tables.body import Body
from plurality_veto_cli.ballots.tables.heads import Column, Head, Plan
from plurality_veto_cli.ballots.tables.records import Row
from plurality_veto_cli.errors import Fault

NAME = "candidate-columns"
TITLE = "a column per candidate"


def is_cleaned(head: Head) -> bool:
    """Whether `convert` wrote this: every column after the count is then a candidate."""
    return bool(head.columns) and words.plain(head.columns[0].title) == "first ballot"


def find(columns: list[Column]) -> list[Plan]:
    usable = [c for c in columns if c.title and (c.ranks or not c.values)]
    questions: dict[str | None, list[Column]] = {}
    for column in usable:
        questions.setdefault(column.question, []).append(column)
    plans = [
        Plan(NAME, question, group)
        for question, group in questions.items()
        if question and len(group) > 1
    ]
    plain = [c for c in usable if not any(c in plan.columns for plan in plans)]
    candidates = [column for column in plain if not words.is_metadata(column.title)]
    candidates += [c for c in plain if c not in candidates and rank_grids.fills_gaps(c, candidates)]
    # Beside a form's grid, other questions with numbers for answers are rarely a ranking.
    if not plans or (
        len(candidates) > 1 and 1 in candidates[0].ranks and not rank_grids.clashes(candidates)
    ):
        plans.append(Plan(NAME, "", sorted(candidates, key=lambda column: column.index)))
    return [plan for plan in plans if _is_header(plan.columns)]


def _is_header(columns: list[Column]) -> bool:
    """Right below a header come ranks. Below a title row comes the header."""
    starts = [words.rank_in_cell(c.values[0]) is not None for c in columns if c.values]
    worded = any(words.rank_in_cell(column.title) is None for column in columns)
    return worded and bool(starts) and 2 * sum(starts) >= len(starts)


def read(body: Body) -> None:
    marked, columns = body.marked, body.plan.columns
    if not body.head.rows:
        raise Fault("a column per candidate needs a header with their names.")
    check_candidates(len(columns) - len(marked.options.withdraw))
    cleaned = is_cleaned(body.head)
    if not marked.options.columns and not cleaned:
        if marked.options.layout is None:
            rank_grids.refuse_other_shapes(columns)
        rank_grids.refuse_stranger(columns)
    grid = len({column.question for column in columns}) == 1 and len(columns) > 1
    grid = grid and columns[0].question is not None and not cleaned
    declared = {}
    for column in columns:
        name = names.from_cell(column.label if grid else column.title)
        if names.key(names.restore(name)) in marked.declared:
            raise Fault(
                f"two columns are headed {names.quoted(name)}. Rename one, or choose the columns "
                "by number with --columns."
            )
        declared[column.index] = marked.declare(name)
    ranks = _Ranks(body)

    def understand(rows: list[Row]) -> Iterable[Pattern]:
        for row in rows:
            ballot: dict[int, list[str]] = {}
            for index, name in declared.items():
                for rank in ranks[row[index]]:
                    ballot.setdefault(rank, []).append(name)
            pattern = marked.by_rank(ballot)
            if ranks.any_equal:
                pattern = _with_equal_ranks(body, pattern, ballot, row, ranks)
            yield pattern

    body.add_ballots(understand)


def _with_equal_ranks(
    body: Body, pattern: Pattern, ballot: dict[int, list[str]], row: Row, ranks: "_Ranks"
) -> Pattern:
    """`2=` in every cell of a shared rank makes it a tie on purpose, and no overvote."""
    cells = [row[column.index] for column in body.plan.columns]
    unmarked = {rank for cell in cells if "=" not in cell for rank in ranks[cell]}
    return tuple(
        body.marked.mark(*ballot[rank], equal=True) if mark.names and rank not in unmarked else mark
        for rank, mark in enumerate(pattern, 1)
    )


class _Ranks(dict[str, list[int]]):
    """From a cell to its rank. A grid of tick boxes may give a candidate several."""

    def __init__(self, body: Body) -> None:
        super().__init__()
        self._head = body.head
        self.any_equal = False

    def __missing__(self, cell: str) -> list[int]:
        parts = [] if self._head.is_no_mark(cell) else [cell]
        if parts and words.rank_in_cell(cell) is None:
            parts = re.split(r"[;|]|, ", cell)
        ranks = [rank for part in parts if (rank := words.rank_in_cell(part))]
        if len(ranks) < len(parts):
            raise Fault(
                f"{names.quoted(cell.strip())} is not a rank, which is a number from 1. If it "
                f"means not ranked, add --unranked {names.quoted(cell.strip())}. If its column "
                "is no candidate, name those that are with --columns."
            )
        self.any_equal |= "=" in cell
        self[cell] = ranks
        return ranks
