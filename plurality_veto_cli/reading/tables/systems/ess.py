"""ES&S's cast vote records: a column per rank, with the word "undervote" for an empty one."""

import re
from dataclasses import replace

from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.plan import Plan, PlannedColumn
from plurality_veto_cli.reading.tables.body import Fields, Locator
from plurality_veto_cli.reading.tables.layout_protocol import Proposal
from plurality_veto_cli.reading.tables.system_protocol import System
from plurality_veto_cli.reading.tables.table import HeadedTable
from plurality_veto_cli.reading.tables.words import TABULATOR_CVR
from plurality_veto_cli.text import names


class Ess(System):
    """ES&S's export of cast vote records."""

    is_a_voting_system = True

    def recognise(self, table: HeadedTable) -> HeadedTable | None:
        """Return the table if a column is headed "Cast Vote Record" or "Ballot Style"."""
        is_signed = any(c.heading in ("cast vote record", "ballot style") for c in table.columns)
        return table if is_signed else None

    def complete_plan(self, plan: Plan, proposal: Proposal) -> Plan:
        """Return the plan with the meaning of empty cells, and with Machine as the tabulator.

        Where the file has "undervote", empty cells are a ballot style without the contest.
        """
        has_the_word = "undervote" in map(str.lower, proposal.table.cells_below)
        is_absent = plan.empty_is_absent or (has_the_word and plan.traits.has_rank_columns)
        plan = replace(plan, empty_is_absent=is_absent)
        machines = proposal.table.columns_headed("machine")
        if machines and _has_tabulator_cvr(plan) and not plan.with_role("tabulator"):
            machine = PlannedColumn(machines[0].index + 1, "tabulator", machines[0].name)
            return replace(plan, columns=[*plan.columns, machine])
        return plan

    def locator(self, raw_ballots: RawBallots) -> Locator | None:
        """Return the function that unpacks Tabulator CVR, if the plan has it and it is wanted."""
        return (
            _unpack
            if "other_id" in raw_ballots.wanted and _has_tabulator_cvr(raw_ballots.plan)
            else None
        )


def _has_tabulator_cvr(plan: Plan) -> bool:
    """Whether the plan reads a column headed "Tabulator CVR"."""
    titles = (names.letters_of(column.title) for column in plan.with_role("other_id"))
    return names.letters_of(TABULATOR_CVR) in titles


def _unpack(fields: Fields) -> Fields:
    """Return the tabulators and positions that no column of their own gives.

    Tabulator CVR is four digits of tabulator and six of ballot, less any zeros that a spreadsheet
    took off. Its longer form is the id that is printed on the paper, and has no parts.
    """
    matches = [re.fullmatch(r"([0-9]{1,4})([0-9]{6})", cell) for cell in fields["other_id"]]
    unpacked = {
        "tabulator": [parts[1].zfill(4) if parts else "" for parts in matches],
        "position": [parts[2] if parts else "" for parts in matches],
    }
    return {name: cells for name, cells in unpacked.items() if name not in fields}


SYSTEM: System = Ess()
