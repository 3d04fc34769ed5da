"""Clear Ballot's cast vote records: a column of ticks for each choice, and each card's status."""

import re
from dataclasses import replace

from plurality_veto_cli.model.unread import Impact, UnreadPart
from plurality_veto_cli.reading.ballots.marks import NOT_VOTABLE, UNREADABLE, Pattern, RawBallots
from plurality_veto_cli.reading.plan import STATUS, Plan, PlannedColumn
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.body import StatusTest
from plurality_veto_cli.reading.tables.cells import rank_in_cell, unwrap_formula
from plurality_veto_cli.reading.tables.layout_protocol import Proposal, System
from plurality_veto_cli.reading.tables.records import Row
from plurality_veto_cli.reading.tables.table import HeadedTable, Title

_CHOICE = r"(?i)choice[_ ]\d+[_ ]\d+:"
_RULE = r"(?i)\s*(vote for|number of \w+|rank (up to )?)\D{0,9}\d+\s*"


class ClearBallot(System):
    is_a_voting_system = True

    def recognise(self, table: HeadedTable) -> HeadedTable | None:
        """Know it by headers that start like `Choice_1_1:`."""
        if any(re.match(_CHOICE, text) for text in table.row(0)):
            return table.with_header(list(map(_title, table.row(0))))
        return None

    def complete_plan(self, plan: Plan, proposal: Proposal) -> Plan:
        headed = [
            (role, column) for role in STATUS for column in proposal.table.columns_headed(role)[:1]
        ]
        statuses = [PlannedColumn(column.index + 1, role, column.name) for role, column in headed]
        by = plan.with_role("by")
        columns = [*(column for column in plan.columns if column not in by), *statuses, *by]
        return replace(plan, columns=columns)

    def status_test(self, raw_ballots: RawBallots) -> StatusTest | None:
        """Obey Status: 0 is a card as scanned, -1 an unread one, and 1 or more no ballot."""
        indices = {column.role: column.index for column in raw_ballots.plan.with_role(*STATUS)}
        reason = "some rows have a value that is none of Clear Ballot's"
        message = f'{raw_ballots.label}: under "Status", {reason}. They are counted.'
        odd = UnreadPart('column "Status"', reason, Impact.WEIGH, message)

        def set_aside(row: Row) -> Pattern:
            numbers = {role: _number(row[index]) for role, index in indices.items()}
            status = numbers["status"]
            if status is None and odd not in raw_ballots.unread:
                raw_ballots.unread.append(odd)
            if status == -1 and numbers.get("remade") != 1:
                return (UNREADABLE,)
            return (NOT_VOTABLE,) if status and status > 0 else ()

        return set_aside if "status" in indices else None


def _number(cell: str) -> int | None:
    """Return a status, which is -1 or more, however a spreadsheet saved it. Empty means 0."""
    text = unwrap_formula(cell.strip()) or "0"
    number = rank_in_cell(text.lstrip("+-"))
    return (-1 if number == 1 else None) if text.startswith("-") else number


def _title(text: str) -> Title:
    """Parse Choice_1_1:contest:rank:rule:name:party. The rank may be in the contest's name."""
    fields = text.split(":")[1:] if re.match(_CHOICE, text) else []
    rules = [index for index, field in enumerate(fields) if index and re.fullmatch(_RULE, field)]
    ranks = [index for index, field in enumerate(fields) if index and field.strip().isdigit()]
    if not (rules or ranks):
        return Title(text)
    before = fields[: rules[0]] if rules else fields[: ranks[0] + 1]
    after = fields[(rules or ranks)[0] + 1 :]
    name = ":".join(after[:-1] or after).strip()
    if len(before) > 1 and (found := re.fullmatch(r"(?i)\s*(?:rank ?)?(\d{1,9})\s*", before[-1])):
        return Title(text, ":".join(before[:-1]), name, int(found[1]))
    rank, contest = (words.ranks_in_header(":".join(before)) or [(0, ":".join(before))])[0]
    return Title(text, contest, name, rank)


SYSTEM = ClearBallot()
