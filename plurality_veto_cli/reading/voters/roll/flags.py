"""`--roll-where` and `--roll-weight`: which rows of a roll are members, and what each weighs."""

from collections.abc import Iterator, Sequence

from plurality_veto_cli.errors import Fault, InputError
from plurality_veto_cli.model.unread import Impact, UnreadPart, make_remark
from plurality_veto_cli.reading.ballots import weights
from plurality_veto_cli.reading.side_tables import Section
from plurality_veto_cli.reading.voters.identity import voter_key, voter_keys
from plurality_veto_cli.text import names, shell
from plurality_veto_cli.text.names import listing, quoted
from plurality_veto_cli.text.numerals import Amount

SHEET = "sheet"
"""In a workbook, `--roll-where` takes this for one more column, which has the sheet's title."""

_MOST_VALUES_SHOWN = 8


def find_column(section: Section, wanted: str, flag: str) -> int:
    """Return the column that `flag` names: by its header, or else by its number from 1."""
    titled = [
        column
        for column, title in enumerate(section.header)
        if names.comparison_key(title) == names.comparison_key(wanted)
    ]
    if len(titled) == 1:
        return titled[0]
    is_a_number = wanted.isdecimal() and len(wanted) < 9
    if not titled and is_a_number and 1 <= int(wanted) <= section.width:
        return int(wanted) - 1
    problem = f"{len(titled)} columns are" if titled else "no column is"
    titles = [quoted(title) for title in section.header if title]
    advice = f"Give a number, or {listing(titles, last='or')}." if titles else "Give its number."
    if section.sheet:
        advice += " To read only some sheets, name each with --roll-where 'sheet=TITLE'."
    raise InputError(f"{section.top}: {flag}: {problem} headed {quoted(wanted)}. {advice}")


class RollConditions:
    """The conditions of `--roll-where`: a member's row has a wanted value in each named column."""

    def __init__(self, conditions: Sequence[str]) -> None:
        self._conditions = [condition for condition in conditions if condition != "none"]
        self._wanted: dict[str, set[str]] = {}
        """By the key of a column's name: the keys of the values that a member may have."""
        self._as_typed: dict[str, str] = {}
        """By the key of a column's name: that name as it was typed."""
        for condition in self._conditions:
            column, sign, value = condition.partition("=")
            if not (sign and column.strip()):
                raise InputError(
                    f"--roll-where {quoted(condition)}: write it as 'COLUMN=VALUE', or none."
                )
            self._wanted.setdefault(names.comparison_key(column), set()).add(voter_key(value))
            self._as_typed[names.comparison_key(column)] = column.strip()

    @property
    def names_sheets(self) -> bool:
        """Whether any condition is on "sheet"."""
        return SHEET in self._wanted

    def _means_the_sheet_title(self, section: Section, column: str) -> bool:
        """Whether a condition's column stands for the title of this section's sheet."""
        return (
            column == SHEET
            and bool(section.sheet)
            and SHEET not in map(names.comparison_key, section.header)
        )

    def _is_left_out_whole(self, section: Section) -> bool:
        """Whether the conditions name some sheets, and not this section's."""
        is_named = self.names_sheets and self._means_the_sheet_title(section, SHEET)
        return is_named and voter_key(section.sheet) not in self._wanted[SHEET]

    def columns(self, section: Section) -> dict[str, int]:
        """Return the section's column for each one that the conditions name, by the name's key."""
        if self._is_left_out_whole(section):
            return {}
        named = [
            column for column in self._wanted if not self._means_the_sheet_title(section, column)
        ]
        return {
            column: find_column(section, self._as_typed[column], "--roll-where") for column in named
        }

    def split(self, section: Section) -> tuple[Section, Section]:
        """Return the rows that are members, and the rest."""
        if not self._wanted:
            return section, section.only(())
        is_member = [not self._is_left_out_whole(section)] * len(section.rows)
        for column, index in self.columns(section).items():
            cells = voter_keys(section.column(index))
            is_member = [
                so_far and cell in self._wanted[column]
                for so_far, cell in zip(is_member, cells, strict=True)
            ]
        members = section.only(row for row, meets_all in enumerate(is_member) if meets_all)
        return members, section.only(
            row for row, meets_all in enumerate(is_member) if not meets_all
        )

    def doubt_near_misses(self, left_out: Section) -> Iterator[UnreadPart]:
        """Doubt a row that is left out for a value such as "paid.", where "paid" was asked for."""
        for column, index in self.columns(left_out).items():
            wanted, cells = self._wanted[column], left_out.column(index)
            letters = set(map(names.letters_of, wanted)) - {""}
            for cell in dict.fromkeys(cells):
                if names.letters_of(cell) in letters and voter_key(cell) not in wanted:
                    text = (
                        "--roll-where leaves this row out, though "
                        f"{quoted(names.hide_addresses(cell))} "
                        "is nearly what it asks for. Spell it as in the other rows."
                    )
                    place = left_out.place(cells.index(cell))
                    yield make_remark(place, "--roll-where leaves it out", text, Impact.WEIGH)

    def require_each_to_match(self, sections: Sequence[Section]) -> None:
        """Refuse a condition that no row meets, as it is likely to be misspelt."""
        sheets_first = sorted(self._conditions, key=lambda text: _column_key(text) != SHEET)
        for condition in sheets_first:
            column, value = _column_key(condition), condition.partition("=")[2]
            cells = {cell for section in sections for cell in self._cells(section, column)}
            if voter_key(value) not in voter_keys(list(cells)):
                shown = [quoted(names.hide_addresses(cell)) for cell in sorted(cells)]
                problem = f"--roll-where {shell.quote_in_prose(condition)} matches no row."
                if len(shown) <= _MOST_VALUES_SHOWN:
                    problem += f" That column has {listing(shown)}."
                raise InputError(f"{sections[0].top}: {problem}")

    def _cells(self, section: Section, column: str) -> list[str]:
        """Return the cells of a section that a condition on this column is tested against."""
        if self._means_the_sheet_title(section, column):
            return [section.sheet]
        columns = self.columns(section)
        return section.column(columns[column]) if columns else []


def _column_key(condition: str) -> str:
    """Return the key of the column's name in a condition `COLUMN=VALUE`."""
    return names.comparison_key(condition.partition("=")[0])


def read_weights(section: Section, column: int, decimal: str | None) -> list[Amount]:
    """Return each row's weight from a column. If all are percentages, 25% weighs 25."""
    cells = section.column(column)
    if all(cell.endswith("%") for cell in cells):
        cells = [cell[:-1].strip() for cell in cells]
    decimal = decimal or weights.decimal_sign_shown(cells)
    amounts: dict[str, Amount] = {}
    for cell in dict.fromkeys(cells):
        try:
            if not cell:
                raise Fault("this member has no weight. Write 1 for one vote, or 0 for none.")
            amounts[cell] = weights.parse_weight(cell, decimal)
        except Fault as fault:
            advice = " Add --decimal point or --decimal comma." if fault.offers else ""
            place = section.place(cells.index(cell))
            raise InputError(f"{place}: --roll-weight: {fault}{advice}") from None
    return [amounts[cell] for cell in cells]
