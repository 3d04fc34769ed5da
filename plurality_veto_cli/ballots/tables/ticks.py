"""A column of ticks for each candidate and rank, as Clear Ballot and Dominion write them."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import compress
from operator import itemgetter

from plurality_veto_cli import names
from plurality_veto_cli.ballots.marks import REDACTED, Mark, Pattern
from plurality_veto_cli.ballots.tables.body import Body
from plurality_veto_cli.ballots.tables.cells import bare, require_value
from plurality_veto_cli.ballots.tables.records import Row
from plurality_veto_cli.errors import Fault

_TICK = r"([01])(?:\.0+)?(?: ?\(\d+ ?%\))?"  # Dominion may add how dark the mark was


class _Ticks(dict[str, int | str]):
    """From a cell to 0 or 1; or to "" if it is empty, and "*" if it is redacted."""

    def __missing__(self, cell: str) -> int | str:
        text = bare(cell.strip()).lower()
        require_value(text.upper())
        if found := re.fullmatch(_TICK, text):
            self[cell] = int(found[1])
        elif not text or not text.strip("*") or "redacted" in text:
            self[cell] = "*" if text else ""
        else:
            shown = names.quoted(names.discreet(cell))
            raise Fault(f"{shown} is no tick, which is 1 or 0. If it is a total, remove the row.")
        return self[cell]


def read(body: Body) -> None:
    marked, ticks = body.marked, _Ticks()
    if not all(column.rank for column in body.columns):
        raise Fault("each column of ticks needs a rank.")
    written = dict.fromkeys(column.name for column in body.columns)
    meant = {name: marked.word(name) or marked.declare(name) for name in written}
    boxes = [(column.rank, meant[column.name]) for column in body.columns]
    indices = [column.index for column in body.columns]
    pick = itemgetter(*indices, indices[0])  # always a tuple, even for one column
    body.least_cells = max(indices) + 1

    @lru_cache(maxsize=20_000)
    def pattern(cells: tuple[str, ...]) -> Pattern | None:
        states = list(map(ticks.__getitem__, cells))
        if "*" in states:
            return (REDACTED,)
        if states.count("") == len(states) and body.plan.empty_is_absent:
            return None
        ranks: dict[int, list[str | Mark]] = {}
        for rank, name in compress(boxes, states):
            ranks.setdefault(rank, []).append(name)
        return marked.by_rank(ranks)

    def understand(rows: list[Row]) -> Iterable[Pattern | None]:
        return map(pattern, map(pick, rows))

    body.add_ballots(understand, may_be_absent=True)
