"""Clear Ballot's cast vote records: a column of ticks for each choice, and each card's status."""

import re
from dataclasses import replace

from plurality_veto_cli.model.unread import Impact, UnreadPart
from plurality_veto_cli.reading.ballots.marks import NOT_VOTABLE, UNREADABLE, Pattern, RawBallots
from plurality_veto_cli.reading.plan import STATUS_ROLES, Plan, PlannedColumn
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.body import StatusTest
from plurality_veto_cli.reading.tables.cells import rank_in_cell, unwrap_formula
from plurality_veto_cli.reading.tables.layout_protocol import Proposal
from plurality_veto_cli.reading.tables.records import Row
from plurality_veto_cli.reading.tables.system_protocol import System
from plurality_veto_cli.reading.tables.table import HeadedTable, Title

_CHOICE = r"(?i)choice[_ ]\d+[_ ]\d+:"
_RULE = r"(?i)\s*(vote for|number of \w+|rank (up to )?)\D{0,9}\d+\s*"


class ClearBallot(System):
    """Clear Ballot's export of cast vote records."""

    is_a_voting_system = True

    def recognise(self, table: HeadedTable) -> HeadedTable | None:
        """Return the table with its headers parsed, if some start like `Choice_1_1:`."""
        if any(re.match(_CHOICE, text) for text in table.row(0)):
            return table.with_header(list(map(_title, table.row(0))))
        return None

    def complete_plan(self, plan: Plan, proposal: Proposal) -> Plan:
        """Return the plan with the columns Status and Remade, where the table has them."""
        headed = [
            (role, column)
            for role in STATUS_ROLES
            for column in proposal.table.columns_headed(role)[:1]
        ]
        statuses = [PlannedColumn(column.index + 1, role, column.name) for role, column in headed]
        by = plan.with_role("by")
        columns = [*(column for column in plan.columns if column not in by), *statuses, *by]
        return replace(plan, columns=columns)

    def status_test(self, raw_ballots: RawBallots) -> StatusTest | None:
        """Return the test that sets a row aside by its Status, if the plan has that column.

        0 is a card as scanned, -1 an unread one, and 1 or more no ballot.
        """
        indices = {
            column.role: column.index for column in raw_ballots.plan.with_role(*STATUS_ROLES)
        }
        reason = "some rows have a value that is none of Clear Ballot's"
        message = f'{raw_ballots.label}: under "Status", {reason}. They are counted.'
        odd_status = UnreadPart('column "Status"', reason, Impact.WEIGH, message)

        def set_aside(row: Row) -> Pattern:
            numbers = {role: _number(row[index]) for role, index in indices.items()}
            status = numbers["status"]
            if status is None and odd_status not in raw_ballots.unread:
                raw_ballots.unread.append(odd_status)
            if status == -1 and numbers.get("remade") != 1:
                return (UNREADABLE,)
            return (NOT_VOTABLE,) if status and status > 0 else ()

        return set_aside if "status" in indices else None


def _number(cell: str) -> int | None:
    """Return a status, which is -1 or more, however a spreadsheet saved it. Empty means 0."""
    text = unwrap_formula(cell.strip()) or "0"
    number = rank_in_cell(text.lstrip("+-"))
    if text.startswith("-"):
        return -1 if number == 1 else None
    return number


def _title(text: str) -> Title:
    """Parse Choice_1_1:contest:rank:rule:name:party. The rank may be in the contest's name."""
    parts = _split_at_the_name(text.split(":")[1:]) if re.match(_CHOICE, text) else None
    if parts is None:
        return Title(text)
    contest_and_rank, name_and_party = parts
    name = ":".join(name_and_party[:-1] or name_and_party).strip()
    *contest_fields, last = contest_and_rank
    if contest_fields and (match := re.fullmatch(r"(?i)\s*(?:rank ?)?(\d{1,9})\s*", last)):
        return Title(text, ":".join(contest_fields), name, int(match[1]))
    whole = ":".join(contest_and_rank)
    rank, contest = (words.ranks_in_header(whole) or [(0, whole)])[0]
    return Title(text, contest, name, rank)


def _split_at_the_name(fields: list[str]) -> tuple[list[str], list[str]] | None:
    """Split a header's fields at the rule, which is dropped; or else after the rank, if any."""
    for index in range(1, len(fields)):
        if re.fullmatch(_RULE, fields[index]):
            return fields[:index], fields[index + 1 :]
    for index in range(1, len(fields)):
        if fields[index].strip().isdigit():
            return fields[: index + 1], fields[index + 1 :]
    return None


SYSTEM: System = ClearBallot()
