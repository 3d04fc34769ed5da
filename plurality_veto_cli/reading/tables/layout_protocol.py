"""What a layout or a system sees in a table, and what each of those two must be able to do."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple, Protocol

from plurality_veto_cli.catalogue import LAYOUTS, TABLE_SYSTEMS, LayoutTraits
from plurality_veto_cli.errors import Offer
from plurality_veto_cli.model.unread import UnreadPart
from plurality_veto_cli.options.reading import ALL_LINES, ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.plan import MARKS, Plan, PlannedColumn
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.body import Body, Locator, StatusTest
from plurality_veto_cli.reading.tables.records import NumberedRow, Records
from plurality_veto_cli.reading.tables.table import Column, HeadedTable

Rows = Sequence[NumberedRow]


class Proposal(NamedTuple):
    """One contest in a table: its layout, and its columns in the order that the layout wants."""

    layout: "Layout"
    columns: Sequence[Column]
    evidence: str
    title: str = ""
    only_if_alone: bool = False
    """Whether, beside another contest, it is likelier to be some other question on the form."""
    is_certain: bool = False
    """Whether a system's signature vouches for it, so that it needs no judging."""
    is_stated: bool = False
    """Whether `--columns` names its columns."""
    is_unopposed: bool = False
    remarks: Sequence[UnreadPart] = ()
    """What the user must be told about how it is read."""

    @property
    def table(self) -> HeadedTable:
        """The table that its columns are in."""
        return self.columns[0].table

    @property
    def traits(self) -> LayoutTraits:
        """What is known of its layout."""
        return LAYOUTS[self.layout.name]


class Rival(NamedTuple):
    """Another way to read a proposal's cells: as one contest, or as several side by side."""

    plans: Sequence[Plan]
    problem: str
    """What the user is told if it fits better."""
    offers: Sequence[Offer]
    otherwise: str = ""
    wins_a_tie: bool = False
    """Whether the user is asked even if it fits only as well."""
    hint: str = ""
    """What the read-back says of it, if the user is not asked."""


class Layout(Protocol):
    """One way to write rankings in a table. It is a file in `layouts/` and a line in `LAYOUTS`."""

    name: str

    @abstractmethod
    def propose(self, columns: Sequence[Column]) -> list[Proposal]:
        """Return the contests that it sees among these columns."""

    def suits(self, columns: Sequence[Column]) -> bool:
        """Whether the columns that `--columns` names have this layout."""
        return False

    def is_declared(self, proposal: Proposal) -> bool:
        """Whether the headers or the cells say in words that the table has this layout."""
        return True

    def read_back_wording(self, proposal: Proposal) -> tuple[str, str]:
        """Return the words before and after the line that shows how a guess was read."""
        opening = f"{proposal.table.line_name} is read as the header, and"
        return opening, f"If that is right, --layout {self.name} ends this note."

    def complete_plan(self, plan: Plan, proposal: Proposal) -> Plan:
        """Return the plan with all that only this layout has to choose."""
        return plan

    def rivals(self, proposal: Proposal, plan: Plan) -> Iterator[Rival]:
        """Yield the ways in which it could read what another layout only infers."""
        return iter(())

    @abstractmethod
    def mark_test(self, proposal: Proposal) -> Callable[[str], bool]:
        """Return a test of whether a cell could be one more mark of this contest."""

    def lacks_a_column(self, proposal: Proposal) -> bool:
        """Whether the pattern of the headers has a hole in it."""
        return False

    def plans_with_column(self, plan: Plan, column: Column) -> list[Plan]:
        """Return the plans in which one more column is part of the ranking."""
        added = PlannedColumn(column.index + 1, MARKS, name=f"column {column.number}")
        return [replace(plan, columns=[*plan.columns, added])]

    def rows_to_try(self, plan: Plan, column: Column, filled: Rows) -> Rows:
        """Return the rows on which to try a column, given those in which it has a mark."""
        return filled

    @abstractmethod
    def read(self, body: Body) -> None:
        """Follow the plan, and guess nothing."""


class System(Protocol):
    """A product that exports tables. It is a file in `systems/` and a name in `TABLE_SYSTEMS`."""

    is_a_voting_system: bool = False
    """Whether each row is one paper, and its other columns are not questions on a form."""

    @abstractmethod
    def recognise(self, table: HeadedTable) -> HeadedTable | None:
        """Return the table with this system's header, if its first row has the signature."""

    def propose(self, table: HeadedTable, options: ReadOptions) -> list[Proposal]:
        """Return the contests, if its format says which they are. Otherwise layouts propose."""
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
        """Return the test of whether a row counts, if the plan has this system's status."""
        return None

    def locator(self, raw_ballots: RawBallots) -> Locator | None:
        """Return what unpacks the fields that find the paper, if the plan has such a column."""
        return None


@cache
def layout_named(name: str) -> Layout:
    """Return the layout that has this name in the catalogue."""
    layout: Layout = import_module(f"{__package__}.{LAYOUTS[name].module}").LAYOUT
    return layout


@cache
def all_systems() -> list[System]:
    """Return every system, in the order in which their signatures are tried."""
    return [import_module(f"{__package__}.systems.{name}").SYSTEM for name in TABLE_SYSTEMS]


def plan_marks(proposal: Proposal) -> Plan:
    """Return the plan for a proposal's marks. It has no other column yet."""
    table = proposal.table
    last = table.sample.lines[-1]
    # Where flags give both the lines and the columns, what lies to their right is no fault.
    is_stated = proposal.is_stated and table.options.rows
    stated_widths = [len(row) for _, row in table.body] if is_stated else []
    plan = Plan(
        layout=proposal.layout.name,
        contest=proposal.title,
        header=[line for line, _ in table.header],
        start=table.first_ballot_line,
        end=0 if last == ALL_LINES[-1] else last,
        width=max([len(table.columns), *stated_widths]),
        columns=[PlannedColumn(c.index + 1, MARKS, c.title) for c in proposal.columns],
        no_mark=sorted(table.no_mark),
        overvote=sorted(words.OVERVOTE),
    )
    if plan.traits.has_rank_cells:
        numbers = table.rank_numbers
        plan = replace(plan, rank_labels=numbers.labels, highest_is_best=numbers.highest_is_best)
    return proposal.layout.complete_plan(plan, proposal)
