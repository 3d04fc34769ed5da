"""Testing whether a column of a roll that is not read could weigh members, or bar some."""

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
from plurality_veto_cli.reading.voters.roll.columns import SAMPLED_CELLS
from plurality_veto_cli.text import shell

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


class _UnreadColumn(NamedTuple):
    """A column that is not read, with its header and a sample normalised for the tests."""

    title: str
    name_in_flags: str
    """Its header, or its number where a flag could not have that."""
    is_first: bool
    cells: list[str]
    values: set[str]
    """Its different cells, in lower case."""
    sample: list[str]
    """Some of the cells that are filled, from all through it."""

    def is_headed(self, *patterns: str) -> bool:
        """Whether any of the patterns occurs in its header."""
        return any(re.search(pattern, self.title) for pattern in patterns)

    def has(self, pattern: str) -> bool:
        """Whether the pattern occurs in any of its cells."""
        return bool(re.search(pattern, "\n".join(self.values)))


def examine_column(
    section: Section, index: int, cells: list[str], options: ReadOptions
) -> ColumnFinding:
    """Test whether a column that is not read could weigh members, or say who may not vote.

    It is harmless only if a flag says so, or if it holds a kind of thing that is known to be.
    """
    column = _prepare_column(section, index, cells)
    if len(column.values) == 1 and not column.has(f"@|{vocabulary.OUT_OF_STANDING}"):
        return ColumnFinding("it is the same for everyone")
    could_weigh, could_bar = _could_weigh(column), _could_bar(column)
    all_may_vote = "none" in options.roll_where
    # --roll-where none also answers for a column that could be either, such as one of 0 and 1.
    is_weight_settled = options.roll_weight is not None or (could_bar and all_may_vote)
    if could_weigh and not is_weight_settled:
        advice = _advice_on_weighing(column)
        return ColumnFinding("it could give members different weights", Impact.WEIGH, advice)
    if could_bar and not all_may_vote:
        advice = _advice_on_barring(column)
        return ColumnFinding("it could say that some may not vote", Impact.WEIGH, advice)
    if finding := _report_addresses(column):
        return finding
    if could_weigh or could_bar:
        return ColumnFinding("a flag says that it neither weighs nor bars anyone")
    return _examine_other_column(column, options)


def _prepare_column(section: Section, index: int, cells: list[str]) -> _UnreadColumn:
    """Gather what the tests need to know of a column."""
    title = section.title(index)
    can_be_typed = title and "@" not in title and "=" not in title
    filled = [cell for cell in cells if cell]
    return _UnreadColumn(
        title=normalise(title),
        name_in_flags=title if can_be_typed else str(index + 1),
        is_first=index == 0,
        cells=cells,
        values={cell.casefold() for cell in cells},
        sample=[normalise(cell) for cell in filled[:: len(filled) // SAMPLED_CELLS + 1]],
    )


def _report_addresses(column: _UnreadColumn) -> ColumnFinding | None:
    """Return a finding that counts a column's e-mail addresses, if it has any."""
    count = sum(len(find_addresses(value)) for value in column.values if "@" in value)
    if not count:
        return None
    reason = f"it has {count:,} e-mail {'address' if count == 1 else 'addresses'}"
    return ColumnFinding(reason, advice="If they are the members' own, head it Email 2.")


def _examine_other_column(column: _UnreadColumn, options: ReadOptions) -> ColumnFinding:
    """Judge a column with no sign of weights or standing. One of an unknown kind is a doubt."""
    if _describes_people(column):
        if _is_free_text(column) and "none" not in options.roll_where:
            reason = "it has free text, which could say anything"
            return ColumnFinding(reason, advice=ADVICE_ON_FREE_TEXT)
        return ColumnFinding("it describes the members, and neither weighs nor bars anyone")
    if options.roll_where:
        return ColumnFinding("--roll-where says who may vote")
    advice = _advice_on_barring(column)
    return ColumnFinding("nothing shows that it is harmless", Impact.WEIGH, advice)


def _could_weigh(column: _UnreadColumn) -> bool:
    """Whether a column speaks of weights, or has numbers that are no dates, rows or phones."""
    if column.is_headed(vocabulary.HEADS_WEIGHTS) or column.has(vocabulary.SEVERAL_VOTES):
        return True
    numbers = [value for value in column.sample if is_number(value.strip("%$€£ "))]
    is_mostly_numbers = 2 * len(numbers) > len(column.sample)
    if not is_mostly_numbers or (column.is_first and _counts_up(column.sample)):
        return False
    if column.is_headed(vocabulary.HEADS_CONTACT_NUMBERS, vocabulary.HEADS_JOINING):
        return False
    return not (_nearly_all_match(_DATE, numbers) or _are_phone_numbers(numbers))


def _could_bar(column: _UnreadColumn) -> bool:
    """Whether a column may say who cannot vote: by its words, its header, or as yes and no."""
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
    """Whether a column has what any list of members has: names, places, phones or dates."""
    if column.is_headed(*_HEADS_PERSONAL_DETAILS) or _are_phone_numbers(column.sample):
        return True
    if column.cells.count("") > (1 - NEARLY_ALL) * len(column.cells):
        return False  # those who have something here may be the ones who are barred
    is_each_her_own = len(set(column.sample)) >= NEARLY_ALL * len(column.sample)
    return is_each_her_own or _nearly_all_match(_DATE, column.sample)


def _is_free_text(column: _UnreadColumn) -> bool:
    """Whether a column has remarks, or anything that neither its header nor its look explains."""
    if column.is_headed(vocabulary.HEADS_FREE_TEXT):
        return True
    is_known = column.is_headed(*_HEADS_PERSONAL_DETAILS) or _are_phone_numbers(column.sample)
    return not (is_known or _nearly_all_match(_DATE, column.sample) or _counts_up(column.sample))


def _nearly_all_match(pattern: str, values: list[str]) -> bool:
    """Whether nearly all the values match the pattern in full."""
    return sum(bool(re.fullmatch(pattern, v[:100])) for v in values) >= NEARLY_ALL * len(values)


def _are_phone_numbers(values: list[str]) -> bool:
    """Whether the values are long numbers, written as no amount is or all of one length."""
    if _nearly_all_match(_DATE, values) or _nearly_all_match(r"[1-9]\d*/\d+", values):
        return False
    are_amounts = all(re.fullmatch(r"[1-9][\d.]*", value) for value in values)
    return _nearly_all_match(_PHONE, values) and not (
        are_amounts and len(set(map(len, values))) > 1
    )


def _counts_up(values: list[str]) -> bool:
    """Whether the values are whole numbers that grow from row to row."""
    numbers = [int(value) for value in values if value.isdecimal() and len(value) < 20]
    return len(numbers) == len(values) and numbers == sorted(set(numbers))


def _advice_on_weighing(column: _UnreadColumn) -> str:
    """Return the advice on a column that could give members different weights."""
    return (
        f"If it does, add --roll-weight {shell.quote_in_prose(column.name_in_flags)}. If not, add "
        "--roll-weight none. --roll-where can say who may vote."
    )


def _advice_on_barring(column: _UnreadColumn) -> str:
    """Return the advice on a column that could say that some members may not vote."""
    condition = shell.quote_in_prose(f"{column.name_in_flags}=VALUE")
    if "" in column.values:
        condition += f", or {shell.quote_in_prose(f'{column.name_in_flags}=')} for empty cells"
    return (
        f"To let only some vote, add --roll-where {condition}. If all may, add --roll-where "
        "none. --roll-weight can give weights."
    )
