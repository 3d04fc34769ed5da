"""What a cell can hold: a rank number, or a candidate's name."""

import re
import unicodedata
from collections.abc import Sequence, Set
from fractions import Fraction
from functools import lru_cache

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.reading.ballots.marks import OVERVOTE, Mark, RawBallots
from plurality_veto_cli.reading.plan import MARKS
from plurality_veto_cli.text import names

_ORDINALS = re.findall(
    r"\w+",
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth "
    "fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth",
)
_CARDINALS = re.findall(r"\w+", "one two three four five six seven eight nine ten eleven twelve")
_NUMBERS = {word: n for words in (_ORDINALS, _CARDINALS) for n, word in enumerate(words, 1)}

RANK = r"(?:rank(?:ing|ed)?|choice|pref(?:erence)?|place|priority|pick)"
ORDINAL = rf"(\d{{1,9}}) ?(?:st|nd|rd|th)|({'|'.join(_ORDINALS)})"
_RANK_IN_CELL = (
    rf"(?:{RANK} ?)?#?(?:(\d{{1,9}})(?:[.,]0*)?(?:e[-+]?0+)?|{ORDINAL})"
    rf"(?: {RANK})?=?(?: ?\(\D*\)| [-–] \D*)?"
)

MERGED, UNSAVED = "#MERGED!", "#UNSAVED!"
"""What a sheet gives for cells that have no value of their own."""
_NO_VALUE = {
    MERGED: "this cell is merged with another. Unmerge them, and write in each what it holds.",
    UNSAVED: "this cell is a formula with no saved value. Open the workbook and save it again.",
}
HEADER_AGAIN = "the header comes again here. Give joined files as separate arguments."
_SPREADSHEET_ERROR = r"#(REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|GETTING_DATA)"


@lru_cache(maxsize=4096)
def normalise(text: str) -> str:
    """Return the text in lower case, with one space for each run of spaces or underscores."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("_", " ").split())


def unwrap_formula(cell: str) -> str:
    """Return a cell without the `="..."` that Dominion writes to keep it from being a date."""
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell


def matched_number(match: re.Match[str]) -> int:
    """Return the number in a match's first group that is not empty, in digits or as a word."""
    word = next(group for group in match.groups() if group)
    return _NUMBERS.get(word) or int(word)


@lru_cache(maxsize=4096)
def rank_in_cell(cell: str) -> int | None:
    """Return the number in `1`, `1.0`, `1st`, `First choice` and the like, or None."""
    text = normalise(cell[:100])
    if re.fullmatch(r"\d[.,]?\d{0,20}e\+?0*[12]", text):  # as a spreadsheet may write 12
        number = Fraction(text.replace(",", "."))
        return int(number) if number.denominator == 1 else None
    match = re.fullmatch(_RANK_IN_CELL, text)
    return matched_number(match) if match else None


class RankNumbers(dict[str, int | Fraction | None]):
    """A mapping from any cell to its rank number, or to None, which fills itself on demand.

    It obeys `--rank-labels`. Under `--best highest` the number is a score, and may be a fraction.
    """

    def __init__(self, labels: Sequence[str], *, highest_is_best: bool) -> None:
        super().__init__()
        self.labels, self.highest_is_best = list(labels), highest_is_best and not labels
        self._by_label = {names.comparison_key(label): rank for rank, label in enumerate(labels, 1)}

    def __missing__(self, cell: str) -> int | Fraction | None:
        number: int | Fraction | None = rank_in_cell(cell)
        if self.labels:
            number = self._by_label.get(names.comparison_key(cell))
        elif self.highest_is_best and re.fullmatch(r"[-+]?\d{1,30}([.,]\d{1,30})?", cell.strip()):
            number = Fraction(cell.strip().replace(",", "."))
        self[cell] = number
        return number


def numbered_labels(cells: Set[str]) -> list[str]:
    """Return the cells in order, if they are one word with the numbers from 1, as P1, P2 are."""
    labels = sorted(cells - {""}, key=names.natural_sort_key)
    stems = {label.replace(str(number), "#", 1) for number, label in enumerate(labels, 1)}
    return labels if len(stems) == 1 and len(labels) > 1 else []


def require_value(cell: str) -> None:
    """Raise a fault for a merged cell, an unsaved formula or a spreadsheet error."""
    if cell in _NO_VALUE:
        raise Fault(_NO_VALUE[cell])
    if cell.startswith("#") and re.fullmatch(_SPREADSHEET_ERROR, cell):
        raise Fault(f"{cell} is a spreadsheet error, not a mark. Mend the cell.")


class NameCells(dict[str, Mark]):
    """A mapping from a cell with a candidate's name to its mark, which fills itself on demand."""

    def __init__(self, raw_ballots: RawBallots, separator: str) -> None:
        super().__init__()
        self._raw_ballots, self._separator = raw_ballots, separator
        self._titles = {
            names.comparison_key(c.title) for c in raw_ballots.plan.with_role(MARKS) if c.title
        }

    def __missing__(self, cell: str) -> Mark:
        name = names.from_csv_cell(cell)
        # A word for no mark is kept for now, so that detection can see how ballots use it.
        mark = OVERVOTE if self._raw_ballots.mark_for_word(name) is OVERVOTE else None
        if mark is None:
            require_value(name)
            if names.comparison_key(name) in self._titles and not name.isdigit():
                raise Fault(HEADER_AGAIN)
            if "\n" in name and self._separator and self._runs_on(name):
                raise Fault(
                    "a quotation mark here runs on into the next lines. Close or remove it."
                )
            mark = self._raw_ballots.mark(name)
        self[cell] = mark
        return mark

    def _runs_on(self, cell: str) -> bool:
        """Whether a cell of several lines has swallowed other rows, as a bare separator shows.

        An overvote may have names such as `Ash, Tall` on lines of their own.
        """
        return bool(re.search(rf"{re.escape(self._separator)}(?! )", cell))
