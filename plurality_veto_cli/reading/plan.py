"""A plan: all that must be known about a file before it can be read, as plain data.

Detection makes one, and it is final. A reader follows it, and a result records it under `reading`.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from plurality_veto_cli import limits
from plurality_veto_cli.catalogue import FORMATS, LAYOUTS, FormatTraits, LayoutTraits
from plurality_veto_cli.errors import Fault
from plurality_veto_cli.options.declaring import fields_not_at_default

MARKS = "marks"
"""The role of the columns that hold the ranking. The layout says how."""
LOCATION_ROLES = ("county", "tabulator", "batch", "position", "precinct", "other_id")
"""With the voter id, the fields that find a paper ballot. Some systems give it a second id."""
IDENTITY_ROLES = ("e-mail", "account", "identity", "time")
"""What `--roll` and `--duplicates` go by, beside the voter id. None of it is kept."""

STATUS_ROLES = ("status", "remade")
"""Clear Ballot's word on whether a card counts."""

ROLES = (
    MARKS,
    "voter",
    "count",
    "weight",
    "contest",
    "by",
    *IDENTITY_ROLES,
    *STATUS_ROLES,
    *LOCATION_ROLES,
)
ABSENT_LAYOUT = "without this contest"
"""The layout of one of several files, when only the others have the contest."""
_NO_FORMAT = FormatTraits("", "")
_NO_TABLE = LayoutTraits()


@dataclass(frozen=True)
class PlannedColumn:
    """A column of a table that is read, and what it is read as."""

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
        """Its position from 0."""
        return self.number - 1


@dataclass(frozen=True)
class Plan:
    """How one file is read: its format, encoding and layout, and the role of each column."""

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
    """How many columns a table has."""
    ragged: bool = False
    """Whether cells beyond `width` are further ranks."""
    columns: Sequence[PlannedColumn] = ()
    """Those that are read. The marks come in the order that the layout wants."""
    between: str = ""
    """What parts the ranks, where one cell holds them all."""
    decimal: str = ""
    """The decimal sign: "point", "comma", "" if unknown, or "usual" (count 1,234, weight 1.234)."""
    equal_ranks: bool = False
    """Whether two candidates at one rank are a tie on purpose."""
    empty_is_absent: bool = False
    """Whether a row with only empty cells under the contest did not have it."""
    cleaned: bool = False
    """Whether `convert` wrote this table, so that its headers are a roster."""
    pictures: str = ""
    """What a picture in a workbook's cell stands for, as `--pictures` would say it."""
    blt_names: str = ""
    """How a BLT file writes its names, as `--blt-names` would say it."""
    no_mark: Sequence[str] = ()
    """Words for no mark."""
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
        """What is known of its layout; all false for a file that is no table."""
        return LAYOUTS.get(self.layout) or _NO_TABLE

    @property
    def format_traits(self) -> FormatTraits:
        """What is known of its format; all false if it has none of the catalogue's."""
        return FORMATS.get(self.format) or _NO_FORMAT

    @property
    def lines(self) -> range:
        """The lines that may be ballots."""
        return range(self.start, self.end + 1 if self.end else limits.NUMBER)

    def with_role(self, *roles: str) -> list[PlannedColumn]:
        """Return the columns that have any of these roles, in the plan's order."""
        return [column for column in self.columns if column.role in roles]

    def to_json(self) -> dict[str, Any]:
        """Return the plan as a result records it, without the fields that have their defaults."""
        data = fields_not_at_default(self)
        if self.columns:
            data["columns"] = list(map(fields_not_at_default, self.columns))
        return data

    @staticmethod
    def from_json(data: Any) -> Plan:
        """Return the plan that a result recorded, or raise a `Fault`, since it may be forged."""
        import msgspec

        try:
            plan = msgspec.convert(data, Plan)
        except (msgspec.ValidationError, UnicodeError) as error:
            raise Fault(f"this is not shaped like a plan ({error}).") from None
        columns = data.get("columns", ())
        if _has_unknown_keys(data, Plan) or any(
            _has_unknown_keys(c, PlannedColumn) for c in columns
        ):
            raise Fault("this is not shaped like a plan.")
        _refuse_impossible_table(plan)
        return plan


def _has_unknown_keys(data: Mapping[str, Any], record: type[Plan | PlannedColumn]) -> bool:
    """Whether some JSON has a key that is no field of the record that it stands for."""
    return not data.keys() <= {entry.name for entry in fields(record)}


def _refuse_impossible_table(plan: Plan) -> None:
    """Raise a `Fault` if a recorded plan has lines or columns that no table could have."""
    ranks = [column.rank for column in plan.columns]
    numbers = [plan.start, plan.end, plan.width, plan.seats, *plan.header, *ranks]
    if not all(0 <= number < limits.NUMBER for number in numbers):
        raise Fault("it has a number that no table could have.")
    widths = plan.question_widths
    if widths and (min(widths) < 1 or sum(widths) != plan.width):
        raise Fault("its questions do not make up its columns.")
    columns_fit = all(0 < c.number <= plan.width and c.role in ROLES for c in plan.columns)
    if plan.width > limits.COLUMNS or not columns_fit:
        raise Fault("it has a column that no table could have.")
