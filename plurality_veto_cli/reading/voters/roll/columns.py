"""What each column of a roll is for, and what one that is not read could do to the count."""

import re
from typing import NamedTuple

from plurality_veto_cli.model.unread import Impact
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.weights import is_number
from plurality_veto_cli.reading.side_tables import ColumnFinding, Section
from plurality_veto_cli.reading.tables.cells import normalise
from plurality_veto_cli.reading.thresholds import NEARLY_ALL
from plurality_veto_cli.reading.voters.addresses import find_addresses
from plurality_veto_cli.reading.voters.roll import vocabulary
from plurality_veto_cli.reading.voters.roll.file import PASTED_HEADER
from plurality_veto_cli.text import shell

_SAMPLED = 1_000
"""So many cells, from all through a column, show what kind of thing it holds."""

ADVICE_ON_FREE_TEXT = (
    "Take anyone who may not vote off the roll. If all may vote, add --roll-where none."
)

_HEADS_PERSONAL_DETAILS = (
    vocabulary.HEADS_CONTACT_NUMBERS,
    vocabulary.HEADS_JOINING,
    vocabulary.HEADS_DESCRIPTIONS,
)
_PHONE = r"\+?(?:[\d][ ()./-]{0,2}){7,15}|\(\d+\)[\d ./-]{5,}"
_DATE = (
    r"(\d{1,4}[-/.] ?\d\d?[-/.] ?\d{1,4}|(\d\d?\w{0,2}\.?[ -])?[^\W\d]{3,}\.?[ -](\d\d?\w{0,2},? )?"
    r"\d\d(\d\d)?|(19|20)\d\d([-/]\d\d)?)([ t,].*:.*)?"
)


class MemberColumns(NamedTuple):
    """The columns of a section that say who each member is."""

    ids: list[int]
    addresses: list[int]
    names: list[int]
    """Together they are her name, which serves as her id if she has no other and no address."""
    row_numbers: list[int]


def find_member_columns(section: Section) -> MemberColumns:
    """Find those columns by their headers, and the addresses by their look if none is so headed."""

    def headed(pattern: str) -> list[int]:
        titles = [normalise(title).removesuffix(":") for title in section.header]
        return [column for column, title in enumerate(titles) if re.fullmatch(pattern, title)]

    ids, numbers, names = map(headed, (vocabulary.ID, vocabulary.ROW_NUMBER, vocabulary.NAME))
    addresses = headed(f"{vocabulary.OWN_ADDRESS}|{PASTED_HEADER}")
    if not addresses:  # a later column of addresses may be a parent's, or a manager's
        addresses = [c for c in range(section.width) if _holds_addresses(section, c)][:1]
    ids, names = ([c for c in columns if c not in addresses] for columns in (ids, names))
    if not (ids or addresses):
        ids, numbers = numbers, []
    return MemberColumns(ids, addresses, names, numbers)


def _holds_addresses(section: Section, column: int) -> bool:
    rows = section.rows[:: len(section.rows) // _SAMPLED + 1]
    cells = [row[column].strip() for row in rows if column < len(row) and row[column].strip()]
    return bool(cells) and 2 * sum("@" in cell[1:] for cell in cells) >= len(cells)


class _UnreadColumn(NamedTuple):
    """A column that is not read, as the tests look at it."""

    title: str
    is_first: bool
    cells: list[str]
    values: set[str]
    """Its different cells, in lower case."""
    sample: list[str]
    """Some of the cells that are filled, from all through it."""

    def is_headed(self, *patterns: str) -> bool:
        return any(re.search(pattern, self.title) for pattern in patterns)

    def has(self, pattern: str) -> bool:
        return bool(re.search(pattern, "\n".join(self.values)))


def examine_column(
    section: Section, index: int, cells: list[str], options: ReadOptions
) -> ColumnFinding:
    """Test whether a column that is not read could weigh members, or say who may not vote.

    It is harmless only if a flag says so, or if it holds a kind of thing that is known to be.
    """
    filled = list(filter(None, cells))
    sample = list(map(normalise, filled[:: len(filled) // _SAMPLED + 1]))
    column = _UnreadColumn(
        normalise(section.title(index)), index == 0, cells, set(map(str.casefold, cells)), sample
    )
    to_weigh, to_bar = _advice(section.title(index), index, has_blanks="" in column.values)
    if len(column.values) == 1 and not column.has(f"@|{vocabulary.OUT_OF_STANDING}"):
        return ColumnFinding("it is the same for everyone")
    could_weigh, could_bar = _could_weigh(column), _could_bar(column)
    if (
        could_weigh
        and options.roll_weight is None
        and not (could_bar and "none" in options.roll_where)
    ):
        return ColumnFinding("it could give members different weights", Impact.WEIGH, to_weigh)
    if could_bar and "none" not in options.roll_where:
        return ColumnFinding("it could say that some may not vote", Impact.WEIGH, to_bar)
    if column.has("@") and (unused := sum(len(find_addresses(value)) for value in column.values)):
        reason = f"it has {unused:,} e-mail {'address' if unused == 1 else 'addresses'}"
        return ColumnFinding(reason, advice="If they are the members' own, head it Email 2.")
    if could_weigh or could_bar:
        return ColumnFinding("a flag says that it neither weighs nor bars anyone")
    if _describes_people(column):
        if _is_free_text(column) and "none" not in options.roll_where:
            return ColumnFinding(
                "it has free text, which could say anything", advice=ADVICE_ON_FREE_TEXT
            )
        return ColumnFinding("it describes the members, and neither weighs nor bars anyone")
    if options.roll_where:
        return ColumnFinding("--roll-where says who may vote")
    return ColumnFinding("nothing shows that it is harmless", Impact.WEIGH, to_bar)


def _could_weigh(column: _UnreadColumn) -> bool:
    """Whether it is about weights, or holds numbers other than dates, row numbers and phones."""
    if column.is_headed(vocabulary.HEADS_WEIGHTS) or column.has(vocabulary.SEVERAL_VOTES):
        return True
    numbers = [value for value in column.sample if is_number(value.strip("%$€£ "))]
    if 2 * len(numbers) <= len(column.sample) or (column.is_first and _counts_up(column.sample)):
        return False
    if column.is_headed(vocabulary.HEADS_CONTACT_NUMBERS, vocabulary.HEADS_JOINING):
        return False
    return not (_nearly_all_match(_DATE, numbers) or _are_phone_numbers(numbers))


def _could_bar(column: _UnreadColumn) -> bool:
    """Whether it is about a member's standing: by its words, its header, or as a yes or a no."""
    if column.has(vocabulary.OUT_OF_STANDING):
        return True
    if column.is_headed(vocabulary.HEADS_WEIGHTS):
        return False
    if column.values <= vocabulary.YES_OR_NO:
        return True
    if column.is_headed(vocabulary.HEADS_JOINING) and _nearly_all_match(_DATE, column.sample):
        return column.is_headed(vocabulary.HEADS_AN_ENDING)  # "Active since" bars nobody
    return column.is_headed(vocabulary.HEADS_STANDING)


def _describes_people(column: _UnreadColumn) -> bool:
    """Whether it holds what any list of members has: names, places, phone numbers or dates."""
    if column.is_headed(*_HEADS_PERSONAL_DETAILS) or _are_phone_numbers(column.sample):
        return True
    if column.cells.count("") > (1 - NEARLY_ALL) * len(column.cells):
        return False  # those who have something here may be the ones who are barred
    is_each_her_own = len(set(column.sample)) >= NEARLY_ALL * len(column.sample)
    return is_each_her_own or _nearly_all_match(_DATE, column.sample)


def _is_free_text(column: _UnreadColumn) -> bool:
    """Whether it holds remarks, or anything else that neither its header nor its look explains."""
    if column.is_headed(vocabulary.HEADS_FREE_TEXT):
        return True
    is_known = column.is_headed(*_HEADS_PERSONAL_DETAILS) or _are_phone_numbers(column.sample)
    return not (is_known or _nearly_all_match(_DATE, column.sample) or _counts_up(column.sample))


def _nearly_all_match(pattern: str, values: list[str]) -> bool:
    return sum(bool(re.fullmatch(pattern, v[:100])) for v in values) >= NEARLY_ALL * len(values)


def _are_phone_numbers(values: list[str]) -> bool:
    """Whether they are long numbers that are written as no amount is, or all of one length."""
    if _nearly_all_match(_DATE, values) or _nearly_all_match(r"[1-9]\d*/\d+", values):
        return False
    are_amounts = all(re.fullmatch(r"[1-9][\d.]*", value) for value in values)
    return _nearly_all_match(_PHONE, values) and not (
        are_amounts and len(set(map(len, values))) > 1
    )


def _counts_up(values: list[str]) -> bool:
    """Whether they are whole numbers that grow from row to row."""
    numbers = [int(value) for value in values if value.isdecimal() and len(value) < 20]
    return len(numbers) == len(values) and numbers == sorted(set(numbers))


def _advice(title: str, index: int, has_blanks: bool) -> tuple[str, str]:
    """Return the advice on a column that could weigh members, and on one that could bar some."""
    name = title if title and "@" not in title and "=" not in title else str(index + 1)
    weight, where = shell.clear_word(name), shell.clear_word(f"{name}=VALUE")
    blanks = f", or {shell.clear_word(f'{name}=')} for empty cells" if has_blanks else ""
    return (
        f"If it does, add --roll-weight {weight}. If not, add --roll-weight none. --roll-where can "
        "say who may vote.",
        f"To let only some vote, add --roll-where {where}{blanks}. If all may, add --roll-where "
        "none. --roll-weight can give weights.",
    )
