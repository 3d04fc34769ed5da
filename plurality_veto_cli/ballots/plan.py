"""A plan: all that must be known about a file before it can be read, as plain data.

`detect/` makes one, the readers here follow it, and a result records it under `reading`.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from plurality_veto_cli import limits, shapes
from plurality_veto_cli.errors import Fault

MARKS = "marks"
"""The role of the columns that hold the ranking. The layout says how."""
PAPER = ("tabulator", "batch", "position", "precinct")
"""With the voter id, the fields that find a paper ballot."""
ROLES = (MARKS, "voter", "count", "weight", "contest", "e-mail", "by", *PAPER)
ABSENT = "without this contest"
"""The layout of one of several files, when only the others have the contest."""
NAMES = "names"
"""The layout of a table from candidates' ids to their names."""


@dataclass(frozen=True)
class Column:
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
    columns: Sequence[Column] = ()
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
    joined: Mapping[str, str] = field(default_factory=dict)
    """From a cell that holds several marks to the sign between them."""
    spellings: Mapping[str, str] = field(default_factory=dict)
    """From a name with a vendor's code to the name without."""

    def with_role(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def to_json(self) -> dict[str, Any]:
        data = shapes.unusual(self)
        if self.columns:
            data["columns"] = list(map(shapes.unusual, self.columns))
        return data

    @staticmethod
    def from_json(data: Any) -> Plan:
        """A recorded plan, which may be forged."""
        try:
            columns = tuple(Column(**column) for column in data.get("columns", ()))
            plan = Plan(**{**data, "columns": columns})
        except (TypeError, AttributeError):
            raise Fault("this is not shaped like a plan.") from None
        for record in (*columns, plan):
            for name in shapes.misfits(record):
                raise Fault(f"its {name} is not of the right type.")
        if plan.width > limits.COLUMNS or not all(
            0 < column.number <= plan.width and column.role in ROLES for column in columns
        ):
            raise Fault("it has a column that no table could have.")
        return plan
