"""The table from candidates' ids to their names, which New York City gives beside its ballots."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from plurality_veto_cli.errors import Fault, located
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.tables.body import Body
from plurality_veto_cli.reading.tables.layout_protocol import Layout, Proposal
from plurality_veto_cli.reading.tables.system_protocol import System
from plurality_veto_cli.reading.tables.table import Column, HeadedTable


class NewYork(System):
    """New York City's table of candidates, which holds no ballots."""

    def recognise(self, table: HeadedTable) -> HeadedTable | None:
        """Return the table if its only headers are a candidate's id and name."""
        titles = ",".join(column.heading.replace(" ", "") for column in table.columns[:3])
        is_signed = re.fullmatch(r"candida(cy|te)id,(defaultballot|ballot|candidate)?name", titles)
        return table if is_signed else None

    def propose(self, table: HeadedTable, options: ReadOptions) -> list[Proposal]:
        """Return the two columns, as ids and names."""
        return LAYOUT.propose(table.columns)


class IdsAndNamesLayout(Layout):
    """The layout with a row for each candidate, which gives an id and a name."""

    name = "names"

    def propose(self, columns: Sequence[Column]) -> list[Proposal]:
        """Return the columns as they are, since the signature vouches for them."""
        evidence = "its two columns are candidates' ids and names"
        return [Proposal(self, columns, evidence, is_certain=True)]

    def complete_plan(self, plan: Plan, proposal: Proposal) -> Plan:
        """Return the plan without words for no mark or an overvote, as no cell is a mark."""
        return replace(plan, no_mark=(), overvote=())

    def mark_test(self, proposal: Proposal) -> Callable[[str], bool]:
        """Return a test that no cell passes."""
        return lambda cell: False

    def read(self, body: Body) -> None:
        """Record each id's name in the raw ballots, and refuse an id with two names."""
        records, id_names = body.records, body.raw_ballots.id_names
        for line, row in records.rows(body.plan.start):
            with located(f"{records.prefix} {line}"):
                (row,) = body.pad_rows([row])
                id_, name = (row[body.columns[end].index].strip() for end in (0, -1))
                if not (id_ and name):
                    raise Fault("each row here needs a candidate's id and his name.")
                if id_names.setdefault(id_, name) != name:
                    raise Fault(f"the candidate id {id_} has a second name here.")


SYSTEM: System = NewYork()
LAYOUT: Layout = IdsAndNamesLayout()
