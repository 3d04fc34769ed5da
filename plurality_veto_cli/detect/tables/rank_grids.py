"""Whether columns of small numbers are really a ranking of the names above them."""

import re

from plurality_veto_cli import names
from plurality_veto_cli.detect.tables.heads import Column, reading_only
from plurality_veto_cli.errors import Fault, Offer
from plurality_veto_cli.options import ReadOptions

_BACKWARDS = (
    r"(?i)(?<![\d.])(?:1{0}(?:worst|least|last|lowest)|(?:[2-9]|\d\d+){0}(?:best|most|top|highest"
    r"|favou?rite))\b"
)
_IN_CELL = _BACKWARDS.format(r"\W+")
_IN_HEADER = _BACKWARDS.format(r" ?(?:=|is|being|means) ?(?:the |your )?")
_POINTS = r"(?i)\b(points|score|stars|rating)\b"


def _rows(columns: list[Column]) -> list[list[int]]:
    return [[*filter(None, row)] for row in zip(*(c.numbers for c in columns), strict=True)]


def clashes(columns: list[Column]) -> int:
    """How many sampled rows use a rank twice."""
    return sum(len(set(row)) < len(row) for row in _rows(columns))


def fills_gaps(column: Column, others: list[Column]) -> bool:
    """Whether a column headed "Ward" or "Page" has just the ranks that the others leave out."""

    def perfect(columns: list[Column]) -> int:
        return sum(sorted(row) == list(range(1, len(row) + 1)) for row in _rows(columns))

    if not (others and column.ranks):
        return False
    return perfect([*others, column]) > perfect(others) and (
        clashes([*others, column]) - clashes(others) <= len(column.ranks) // 20
    )


def _out_of_range(columns: list[Column]) -> list[Column]:
    """The few columns, if any, whose numbers are all too large to be ranks."""
    ranked = [column for column in columns if column.ranks]
    odd = [c for c in ranked if max(c.ranks) > max(3 * len(columns), 10)]
    return [c for c in odd if min(c.ranks) > 1] if 2 * len(odd) <= len(ranked) else []


def _cause_of_overvotes(columns: list[Column]) -> list[Column]:
    """The one column, if any, without which a great many overvotes would vanish."""
    overvotes = clashes(columns) if 2 < len(columns) <= 60 else 0
    if overvotes < 3 or 3 * overvotes <= len(columns[0].cells):
        return []
    odd = [c for c in columns if 20 * clashes([o for o in columns if o is not c]) < overvotes]
    return odd if len(odd) == 1 else []


def is_ranking(row: list[int]) -> bool:
    """Ties leave no gap (1, 1, 2) or just their own (1, 1, 3). The last rank may be any."""
    ranks = sorted(row)
    levels = sorted(set(ranks))[:-1] or ranks[:1]
    dense = levels == list(range(1, len(levels) + 1))
    return dense or all(ranks.index(level) + 1 == level for level in levels)


def meant_as_ties(columns: list[Column]) -> str:
    """The evidence, if any, that this is from CIVS or Elekto, where voters may tie candidates."""
    head, size = columns[0].head, len(columns)
    if any(column.question is not None for column in columns) and len(head.columns) > size:
        return ""
    if any(len(column.answers) < len(column.values) for column in columns):
        return (
            '"No opinion" is how CIVS and Elekto leave a candidate out; there, ranks may be equal'
        )
    if len(head.columns) > size or not head.body:
        return ""
    if any(len(c.ranks) < len(c.cells) for c in columns):
        return ""
    rows = _rows(columns)
    at_the_end = sum(row.count(size) > 1 for row in rows)
    sound = (
        4 * sum(map(is_ranking, rows)) >= 3 * len(rows)
        and max(max(c.ranks) for c in columns) == size
    )
    if sound and at_the_end >= max(3, len(rows) / 5):
        return "as in CIVS, every cell has a rank, and many ballots leave several at the last one"
    return ""


def refuse_other_shapes(columns: list[Column], options: ReadOptions, ties: bool) -> None:
    """Tables of numbers that would be misread as a ranking of the names above them."""
    if options.layout is None and not options.columns:
        _refuse_ticks(columns)
        _refuse_transposed(columns)
    if not options.accept_reading:
        _refuse_backwards(columns)
    if not (ties or options.accept_reading):
        _refuse_scores(columns)
    if not options.columns:
        _refuse_stranger(columns, ties or options.overvote == "equal")


def _refuse_ticks(columns: list[Column]) -> None:
    numbers = {rank for column in columns for rank in column.ranks}
    if numbers == {0, 1} and clashes(columns):
        raise Fault(
            "these columns hold only 0 and 1, as ticks do, and their headers give no ranks. Ticks "
            "of approval cannot be counted; ticks for ranks need headers such as Ash(1), Ash(2)."
        )


def _refuse_transposed(columns: list[Column]) -> None:
    ranks = [column.ranks for column in columns if column.ranks]
    down = all(sorted(column) == list(range(1, max(len(column), 2) + 1)) for column in ranks)
    if down and (len(columns) == 1 or (clashes(columns) > 1 and sum(map(len, ranks)) > 4)):
        raise Fault(
            "the ranks here run down the columns, as if each column were a ballot. Turn the table "
            "so that each row is one."
        ).offering(Offer("If each row already is", {"layout": "candidate-columns"}))


def _refuse_backwards(columns: list[Column]) -> None:
    """Points from 4 down to 1 pass for a ranking. Only the words beside them tell."""
    cells = {cell for column in columns for cell in column.values if not cell.isdigit()}
    headers = {text[-300:] for column in columns for text in (column.title, column.question or "")}
    if (
        any(re.match(_IN_CELL, cell) for cell in cells)
        or any(re.search(_IN_HEADER, header) for header in headers)
        or (columns[1:] and all(re.search(_POINTS, c.label or c.title) for c in columns))
    ):
        raise Fault(
            "the words in these columns say that they are scores, with the highest number for the "
            "best. Read as ranks, the best would count last. Turn each row into ranks, with 1 for "
            "the favourite."
        )


def _refuse_scores(columns: list[Column]) -> None:
    """Most rankings have a first choice, few gaps, and no rank beyond the candidates."""
    rows = [row for row in _rows(columns) if row]
    tied = sum(len(set(row)) < len(row) for row in rows)
    zeros = any(0 in column.ranks for column in columns)
    if _unlike_ranks(columns) >= max(3, len(rows) / 2) and (zeros or 5 * tied >= len(rows)):
        fewer = [[c for c in columns if c is not one] for one in columns[:60]]
        if _out_of_range(columns) or any(len(f) > 1 and not _unlike_ranks(f) for f in fewer):
            return  # one column is at fault
        numbers = [rank for column in columns for rank in column.ranks]
        beyond = [str(number) for number in set(numbers) if number > len(columns)]
        filler = len(beyond) == 1 and max(numbers) > len(columns) + 1
        raise Fault(
            f"these look like scores from {min(numbers)} to {max(numbers)}, not ranks: most rows "
            "have gaps, no 1, or a number above that of the candidates. Read as ranks, the best "
            "score would count last."
        ).offering(
            *[Offer(f"If {max(numbers)} means not ranked", {"unranked": beyond})] * filler,
            otherwise="Turn each row into ranks, with 1 for the favourite.",
        )


def _unlike_ranks(columns: list[Column]) -> int:
    rows = filter(None, _rows(columns))
    return sum(not is_ranking(row) or 1 not in row or max(row) > len(columns) for row in rows)


def _refuse_stranger(columns: list[Column], ties: bool) -> None:
    """A column of other numbers (age, table, seat) must not stand for election."""
    for cut in range(2, len(columns) - 1) if 3 < len(columns) <= 60 and clashes(columns) else ():
        halves = columns[:cut], columns[cut:]
        both = sum(1 in a and 1 in b for a, b in zip(*map(_rows, halves), strict=True))
        if both >= max(3, len(columns[0].cells) / 2) and 20 * sum(map(clashes, halves)) < both:
            raise Fault(
                f"the ranks start again under {names.quoted(columns[cut].name)}, as if these were "
                "two contests."
            ).offering(*map(reading_only, halves), otherwise="Give each contest its own file.")
    if odd := _out_of_range(columns) or ([] if ties else _cause_of_overvotes(columns)):
        others = [column for column in columns if column not in odd]
        raise Fault(
            f"the numbers under {names.quoted(odd[0].name)} do not fit the ranks in the other "
            "columns."
        ).offering(
            reading_only(others, "If that is no candidate"),
            Offer("If equal ranks are meant as ties", {"overvote": "equal"}),
            otherwise="If that is no candidate, remove the column.",
        )
