"""The table from candidates' ids to their names, which New York City gives beside its ballots."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from plurality_veto_cli.errors import Fault, located
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.plan import NAMES, Plan
from plurality_veto_cli.reading.tables.body import Body
from plurality_veto_cli.reading.tables.layout_protocol import Layout, Proposal, System
from plurality_veto_cli.reading.tables.table import Column, HeadedTable


class NewYork(System):
    def recognise(self, table: HeadedTable) -> HeadedTable | None:
        """Know it by its two headers."""
        titles = ",".join(column.heading.replace(" ", "") for column in table.columns[:3])
        is_signed = re.fullmatch(r"candida(cy|te)id,(defaultballot|ballot|candidate)?name", titles)
        return table if is_signed else None

    def propose(self, table: HeadedTable, options: ReadOptions) -> list[Proposal]:
        return LAYOUT.propose(table.columns)


class IdsAndNamesLayout(Layout):
    name = NAMES

    def propose(self, columns: Sequence[Column]) -> list[Proposal]:
        evidence = "its two columns are candidates' ids and names"
        return [Proposal(self, columns, evidence, is_certain=True)]

    def complete_plan(self, plan: Plan, proposal: Proposal) -> Plan:
        return replace(plan, no_mark=(), overvote=())

    def mark_test(self, proposal: Proposal) -> Callable[[str], bool]:
        return lambda cell: False

    def read(self, body: Body) -> None:
        records, found = body.records, body.raw_ballots.id_names
        for line, row in records.rows(body.plan.start):
            with located(f"{records.prefix} {line}"):
                (row,) = body.pad_rows([row])
                id_, name = (row[body.columns[end].index].strip() for end in (0, -1))
                if not (id_ and name):
                    raise Fault("each row here needs a candidate's id and his name.")
                if found.setdefault(id_, name) != name:
                    raise Fault(f"the candidate id {id_} has a second name here.")


SYSTEM, LAYOUT = NewYork(), IdsAndNamesLayout()
