"""A column per rank, over names."""

from collections.abc import Iterable
from operator import itemgetter

from plurality_veto_cli.ballots.marks import Mark, Pattern, in_rows, translated
from plurality_veto_cli.ballots.tables.body import Body
from plurality_veto_cli.ballots.tables.cells import NameCells
from plurality_veto_cli.ballots.tables.records import Row


def read(body: Body) -> None:
    plan, cells = body.plan, NameCells(body.marked, body.records.separator)
    mark, indices = cells.__getitem__, [column.index for column in body.columns]
    known: dict[str, Mark] = {}
    others = set(range(plan.width)).difference(indices)

    def patterns(rows: list[Row]) -> list[Pattern]:
        if plan.ragged and max(map(len, rows), default=0) > plan.width:
            return [tuple(mark(c) for i, c in enumerate(row) if i not in others) for row in rows]
        if not indices[1:]:
            return [(cells[row[indices[0]]],) for row in rows]
        whole = indices == list(range(plan.width))
        picked = rows if whole else list(map(itemgetter(*indices), rows))
        try:
            return list(in_rows(translated(picked, known), len(indices))) if picked else []
        except KeyError:  # `known` is a plain dict, which is quicker to ask
            found = [tuple(map(mark, row)) for row in picked]
            known.update(cells)
            return found

    def unless_absent(rows: list[Row]) -> Iterable[Pattern | None]:
        for row, pattern in zip(rows, patterns(rows), strict=True):
            yield pattern if any(row[index].strip() for index in indices) else None

    body.add_ballots(unless_absent if plan.empty_is_absent else patterns, plan.empty_is_absent)
