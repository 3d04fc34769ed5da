"""What a system must do: a product whose exported tables are known by their signature.

To add a system:

1. Write `systems/NAME.py`, with a class that inherits from `System`, and end it with
   `SYSTEM: System = YourSystem()`. mypy then names whatever the class lacks.
2. Give the class the method `recognise`. The other methods have defaults, and are for the
   product's quirks. `systems/surveymonkey.py` is a short example.
3. Add NAME to `TABLE_SYSTEMS` in `catalogue.py`. The first signature that fits wins.
"""

from abc import abstractmethod
from functools import cache
from importlib import import_module
from typing import Any, Protocol

from plurality_veto_cli.catalogue import TABLE_SYSTEMS
from plurality_veto_cli.model.unread import UnreadPart
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.tables.body import Locator, StatusTest
from plurality_veto_cli.reading.tables.layout_protocol import Proposal
from plurality_veto_cli.reading.tables.records import Records
from plurality_veto_cli.reading.tables.table import HeadedTable


class System(Protocol):
    """A product that exports tables, such as Dominion or Qualtrics.

    The first four methods help to make the plan. The last three are called while a plan is
    followed. A plan does not name its system, so those are called for every system and every
    table, and must do nothing unless the plan has what `complete_plan` put there.
    """

    is_a_voting_system: bool = False
    """Whether each row is one paper, and its other columns are not questions on a form."""

    @abstractmethod
    def recognise(self, table: HeadedTable) -> HeadedTable | None:
        """Return the table with this system's header, or None if it lacks the signature.

        `table` has one row for its header. Use `table.with_header` to give it several rows, or
        to split its titles into questions and labels.
        """

    def propose(self, table: HeadedTable, options: ReadOptions) -> list[Proposal]:
        """Return the contests, if the format says which they are. With [], the layouts propose."""
        return []

    def complete_plan(self, plan: Plan, proposal: Proposal) -> Plan:
        """Return the plan with what the system's format adds to it."""
        return plan

    def remarks(self, table: HeadedTable) -> list[UnreadPart]:
        """Return what the user must be told about how the table is read."""
        return []

    def realign(self, records: Records[Any], plan: Plan) -> Records[Any]:
        """Return the records with every cell in its column, if the plan says that some are not."""
        return records

    def status_test(self, raw_ballots: RawBallots) -> StatusTest | None:
        """Return the test of whether a row counts, if the plan has this system's status column."""
        return None

    def locator(self, raw_ballots: RawBallots) -> Locator | None:
        """Return a function that unpacks a paper's location from one cell, if the plan has one."""
        return None


@cache
def all_systems() -> list[System]:
    """Return every system, in the order in which their signatures are tried."""
    return [import_module(f"{__package__}.systems.{name}").SYSTEM for name in TABLE_SYSTEMS]
