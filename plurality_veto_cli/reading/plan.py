"""A plan: all that must be known about a file before it can be read, as plain data.

Detection makes one, and it is final. A reader follows it, and a result records it under `reading`.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from plurality_veto_cli import limits
from plurality_veto_cli.catalogue import LAYOUTS, LayoutTraits
from plurality_veto_cli.errors import Fault
from plurality_veto_cli.options.declaring import fields_not_at_default

MARKS = "marks"
"""The role of the columns that hold the ranking. The layout says how."""
PAPER = ("county", "tabulator", "batch", "position", "precinct", "other_id")
"""With the voter id, the fields that find a paper ballot. Some systems give it a second id."""
MATCHING = ("e-mail", "account", "identity", "time")
"""What `--roll` and `--duplicates` go by, beside the voter id. None of it is kept."""

STATUS = ("status", "remade")
"""Clear Ballot's word on whether a card counts."""

ROLES = (MARKS, "voter", "count", "weight", "contest", "by", *MATCHING, *STATUS, *PAPER)
ABSENT = "without this contest"
"""The layout of one of several files, when only the others have the contest."""
NAMES = "names"
"""The layout of a table from candidates' ids to their names."""
_NO_TABLE = LayoutTraits()


@dataclass(frozen=True)
class PlannedColumn:
    number: int
    """From 1."""
    role: str
    title: str = ""
    name: str = ""
    """Whose column it is; or, for the role "contest", the value in the rows to keep."""
    rank: int = 0
    """The rank that a tick in it gives."""

    @property
    def index(self) -> int:
        return self.number - 1


@dataclass(frozen=True)
class Plan:
    format: str = ""
    encoding: str = ""
    separator: str = ""
    sheet: str = ""
    layout: str = ""
    contest: str = ""
    contest_id: Sequence[str] = ()
    """How the records refer to the contest."""
    header: Sequence[int] = ()
    """The lines of a table's header."""
    start: int = 0
    """The first line that may be a ballot."""
    width: int = 0
    ragged: bool = False
    """Whether cells beyond `width` are further ranks."""
    columns: Sequence[PlannedColumn] = ()
    """Those that are read. The marks come in the order that the layout wants."""
    between: str = ""
    """What parts the ranks, where one cell holds them all."""
    decimal: str = ""
    """ "point"; "comma"; "usual" for 1,234 as a count and 1.234 as a weight; or not known."""
    equal_ranks: bool = False
    """Whether two candidates at one rank are a tie on purpose."""
    empty_is_absent: bool = False
    """Whether a row with only empty cells under the contest did not have it."""
    cleaned: bool = False
    """Whether `convert` wrote this table, so that its headers are a roster."""
    pictures: str = ""
    blt_names: str = ""
    no_mark: Sequence[str] = ()
    overvote: Sequence[str] = ()
    """Words for an overvote."""

    # Only a recorded plan has these three, from `SettledNames`. No reader looks at them.
    joined: Mapping[str, str] = field(default_factory=dict)
    spellings: Mapping[str, str] = field(default_factory=dict)
    redacted: Sequence[str] = ()

    seats: int = 0
    """As a table's header gives them, where they are several."""
    end: int = 0
    """The last line that may be a ballot, if that is not the file's last."""
    rank_labels: Sequence[str] = ()
    """The words that stand for ranks, best first."""
    highest_is_best: bool = False
    question_widths: Sequence[int] = ()
    """How many columns each question has, where a skipped one has moved a row's cells."""

    @property
    def traits(self) -> LayoutTraits:
        """What is known of its layout. Nothing is, for a file that is no table."""
        return LAYOUTS.get(self.layout) or _NO_TABLE

    @property
    def lines(self) -> range:
        """The lines that may be ballots."""
        return range(self.start, self.end + 1 if self.end else limits.NUMBER)

    def with_role(self, *roles: str) -> list[PlannedColumn]:
        return [column for column in self.columns if column.role in roles]

    def to_json(self) -> dict[str, Any]:
        data = fields_not_at_default(self)
        if self.columns:
            data["columns"] = list(map(fields_not_at_default, self.columns))
        return data

    @staticmethod
    def from_json(data: Any) -> Plan:
        """A recorded plan, which may be forged."""
        import msgspec

        try:
            plan = msgspec.convert(data, Plan)
        except (msgspec.ValidationError, UnicodeError) as error:
            raise Fault(f"this is not shaped like a plan ({error}).") from None
        for record, written in [
            (Plan, data),
            *((PlannedColumn, c) for c in data.get("columns", ())),
        ]:
            if not written.keys() <= {entry.name for entry in fields(record)}:
                raise Fault("this is not shaped like a plan.")
        numbers = [
            plan.start,
            plan.end,
            plan.width,
            plan.seats,
            *plan.header,
            *(column.rank for column in plan.columns),
        ]
        if not all(0 <= number < limits.NUMBER for number in numbers):
            raise Fault("it has a number that no table could have.")
        if plan.question_widths and (
            min(plan.question_widths) < 1 or sum(plan.question_widths) != plan.width
        ):
            raise Fault("its questions do not make up its columns.")
        if plan.width > limits.COLUMNS or not all(
            0 < column.number <= plan.width and column.role in ROLES for column in plan.columns
        ):
            raise Fault("it has a column that no table could have.")
        return plan
