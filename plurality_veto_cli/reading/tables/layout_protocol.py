"""What a table layout must do, and the proposals and rivals that it returns.

To add a layout:

1. Write `layouts/NAME.py`, with a class that inherits from `Layout`, and end it with
   `LAYOUT: Layout = YourLayout()`. mypy then names whatever the class lacks.
2. Give the class a `name`, and the methods `propose`, `mark_test` and `read`. The other methods
   have defaults. `layouts/numbered.py` is a short example.
3. Add a line under the same name to `LAYOUTS` in `catalogue.py`. Its traits are all that other
   code knows of the layout. Detection tries the layouts in that order.

A layout is given columns, so a CSV's delimiter has been chosen before it is asked. A table of one
column whose cells hold commas or semicolons may therefore need `--delimiter`. `cells.py` turns a
cell into a name or a rank.
"""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from importlib import import_module
from typing import NamedTuple, Protocol

from plurality_veto_cli.catalogue import LAYOUTS, LayoutTraits
from plurality_veto_cli.errors import Offer
from plurality_veto_cli.model.unread import UnreadPart
from plurality_veto_cli.reading.plan import MARKS, Plan, PlannedColumn
from plurality_veto_cli.reading.tables.body import Body
from plurality_veto_cli.reading.tables.records import NumberedRow
from plurality_veto_cli.reading.tables.table import Column, HeadedTable

Rows = Sequence[NumberedRow]


class Proposal(NamedTuple):
    """One contest in a table: its layout, and its columns in the order that the layout wants."""

    layout: "Layout"
    columns: Sequence[Column]
    evidence: str
    """What in the table speaks for it, in words that `inspect` prints."""
    title: str = ""
    """The contest's name, if the header gives one."""
    only_if_alone: bool = False
    """Whether, beside another contest, it is likelier to be some other question on the form."""
    is_certain: bool = False
    """Whether a system's signature vouches for it, so that it needs no judging."""
    is_stated: bool = False
    """Whether `--columns` names its columns."""
    is_unopposed: bool = False
    """Whether it has only one candidate."""
    remarks: Sequence[UnreadPart] = ()
    """What the user must be told about how it is read."""

    @property
    def table(self) -> HeadedTable:
        """The table that its columns are in."""
        return self.columns[0].table

    @property
    def traits(self) -> LayoutTraits:
        """What the catalogue says of its layout."""
        return LAYOUTS[self.layout.name]


class Rival(NamedTuple):
    """Another way to read a proposal's cells: as one contest, or as several side by side."""

    plans: Sequence[Plan]
    problem: str
    """What the user is told if it fits better."""
    offers: Sequence[Offer]
    otherwise: str = ""
    """What to advise if no offer passes its trial."""
    wins_a_tie: bool = False
    """Whether the user is asked even if it fits only as well."""
    hint: str = ""
    """What the read-back says of it, if the user is not asked."""


class Layout(Protocol):
    """One way to write rankings in a table, such as a column per rank.

    `read` gets only the plan and the rows. All the other methods help to make that plan.
    """

    name: str
    """Its key in `catalogue.LAYOUTS`, which is also the value of `--layout`."""

    @abstractmethod
    def propose(self, columns: Sequence[Column]) -> list[Proposal]:
        """Return the contests that this layout sees among some columns, or [] if it sees none.

        There is at least one column. The call comes for each row that may be the header.
        """

    @abstractmethod
    def mark_test(self, proposal: Proposal) -> Callable[[str], bool]:
        """Return a test of whether a cell could be one more mark of this contest.

        It is put to the columns and lines that the plan leaves, so that no vote is lost in silence.
        """

    @abstractmethod
    def read(self, body: Body) -> None:
        """Read the rows into `body.raw_ballots` as `body.plan` says, and guess nothing.

        Where each row is a ballot, give `body.set_row_reader` a function from a row to its marks.
        `body.columns` are the proposal's. Raise `Fault` for a bad cell; its line is added later.
        """

    def suits(self, columns: Sequence[Column]) -> bool:
        """Whether columns that are known to hold a ranking, as by `--columns`, have this layout."""
        return False

    def is_declared(self, proposal: Proposal) -> bool:
        """Whether the headers or the cells say in words that the table has this layout.

        If not, the proposal is a guess: it is held against its rivals, and a line is read back.
        """
        return True

    def read_back_wording(self, proposal: Proposal) -> tuple[str, str]:
        """Return the words before and after the line that shows how a guess was read."""
        opening = f"{proposal.table.line_name} is read as the header, and"
        return opening, f"If that is right, --layout {self.name} ends this note."

    def complete_plan(self, plan: Plan, proposal: Proposal) -> Plan:
        """Return the plan with whatever else `read` needs, such as each column's candidate.

        So far the plan's columns are just the proposal's. Raise `Fault` to refuse the table.
        """
        return plan

    def rivals(self, proposal: Proposal, plan: Plan) -> Iterator[Rival]:
        """Yield the ways in which this layout could read the cells of another layout's guess."""
        return iter(())

    def lacks_a_column(self, proposal: Proposal) -> bool:
        """Whether the headers show that a column is missing, as "Rank 1" and "Rank 3" do."""
        return False

    def plans_with_column(self, plan: Plan, column: Column) -> list[Plan]:
        """Return the plans in which an unread column is part of the ranking, to be tried."""
        added = PlannedColumn(column.index + 1, MARKS, name=f"column {column.number}")
        return [replace(plan, columns=[*plan.columns, added])]

    def rows_to_try(self, plan: Plan, column: Column, filled: Rows) -> Rows:
        """Return the rows on which to try an unread column, given those in which it is filled."""
        return filled


@cache
def layout_named(name: str) -> Layout:
    """Return the layout that has this name in the catalogue."""
    layout: Layout = import_module(f"{__package__}.{LAYOUTS[name].module}").LAYOUT
    return layout
