"""The whole ranking in one cell: `Cedar;Ash;Birch;` as Microsoft Forms has it, or `A > B = C`."""

import re
from collections.abc import Iterable

from plurality_veto_cli import names
from plurality_veto_cli.ballots import ranking_text
from plurality_veto_cli.ballots.marks import Mark, Pattern
from plurality_veto_cli.ballots.tables.body import Body
from plurality_veto_cli.ballots.tables.cells import NameCells
from plurality_veto_cli.ballots.tables.records import Row
from plurality_veto_cli.errors import Fault


def read(body: Body) -> None:
    if len(body.columns) != 1 or not body.plan.between:
        raise Fault("the one-cell layout reads one column. Name it with --columns.")
    index, cells = body.columns[0].index, NameCells(body.marked, body.records.separator)

    def mark(tier: list[str]) -> Mark:
        if len(tier) == 1:
            return cells[tier[0]]
        return body.marked.mark(*map(names.from_cell, tier), equal=True)

    def understand(rows: list[Row]) -> Iterable[Pattern]:
        for row in rows:
            if re.match(r"\s*\d+\s*(\*|x\s)", row[index]):
                raise Fault("this ranking starts with a count. Give counts a column of their own.")
            yield tuple(map(mark, ranking_text.tiers(row[index], body.plan.between)))

    body.add_ballots(understand)
