"""Ballots in a table, from CSV or xlsx. A layout is a file with `read(body)`."""

from importlib import import_module
from typing import Any

from plurality_veto_cli.ballots.marks import Marked
from plurality_veto_cli.ballots.plan import MARKS, NAMES
from plurality_veto_cli.ballots.tables.body import Body
from plurality_veto_cli.ballots.tables.records import Records
from plurality_veto_cli.errors import Fault, located

LAYOUTS = {
    "rank-columns": ("rank_columns", "a column per rank"),
    "candidate-columns": ("candidate_columns", "a column per candidate"),
    "long": ("long", "a row per ballot and rank"),
    "one-cell": ("one_cell", "the ranking in one cell"),
    "ticks": ("ticks", "a column of ticks per candidate and rank"),
    NAMES: ("id_names", "the names of candidate ids"),
}


def read_table(records: Records[Any], marked: Marked) -> None:
    plan = marked.plan
    with located(f"{records.prefix} {plan.header[0] if plan.header else plan.start}"):
        if plan.layout not in LAYOUTS or not plan.with_role(MARKS):
            raise Fault("a table's plan needs a layout and the columns of the ranking.")
        import_module(f"{__name__}.{LAYOUTS[plan.layout][0]}").read(Body(records, marked))
