"""Whether columns of small numbers are really a ranking of the names above them."""

import re

from plurality_veto_cli import names
from plurality_veto_cli.errors import Fault, Offer
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.reading.tables.heads import Column, reading_only
from plurality_veto_cli.reading.thresholds import FEW, SLIPS, SOME, WIDEST

_FAR_BEYOND, _LEAST_FAR = 3, 10
"""A number is no rank if it is over so many times the candidates, and over the least."""
_A_GREAT_MANY = 1 / 3
"""Of the ballots: more overvotes than any ballot paper's design has been known to cause."""
_SOUND = 3 / 4
"""CIVS allows gaps between ranks, but at least this share of its voters leave none."""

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


def _out_of_range(columns: list[Column]) -> list[Column]:
    """The few columns, if any, whose numbers are all too large to be ranks."""
    ranked = [column for column in columns if column.ranks]
    odd = [c for c in ranked if max(c.ranks) > max(_FAR_BEYOND * len(columns), _LEAST_FAR)]
    return [c for c in odd if min(c.ranks) > 1] if 2 * len(odd) <= len(ranked) else []


def _cause_of_overvotes(columns: list[Column]) -> list[Column]:
    """The one column, if any, without which a great many overvotes would vanish."""
    overvotes = clashes(columns) if 2 < len(columns) <= WIDEST else 0
    if overvotes < FEW or overvotes <= _A_GREAT_MANY * len(columns[0].cells):
        return []
    odd = [c for c in columns if clashes([o for o in columns if o is not c]) < SLIPS * overvotes]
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
        sum(map(is_ranking, rows)) >= _SOUND * len(rows)
        and max(max(c.ranks) for c in columns) == size
    )
    if sound and at_the_end >= FEW and at_the_end >= SOME * len(rows):
        return "as in CIVS, every cell has a rank, and many ballots leave several at the last one"
    return ""


def refuse_other_shapes(columns: list[Column], options: ReadOptions, ties: bool) -> None:
    """Tables of numbers that would be misread as a ranking of the names above them."""
    if options.layout is None and not options.columns:
        _refuse_ticks(columns)
    if not options.accept_reading:
        _refuse_backwards(columns)
    _refuse_counting_from_zero(columns)
    are_ranks_with_ties = options.layout and options.overvote == "equal"
    if not (ties or are_ranks_with_ties or options.accept_reading):
        _refuse_scores(columns)
    if not options.columns:
        _refuse_two_contests(columns)
        _refuse_stranger(columns, ties or options.overvote == "equal")


def _refuse_ticks(columns: list[Column]) -> None:
    numbers = {rank for column in columns for rank in column.ranks}
    if numbers == {0, 1} and clashes(columns):
        raise Fault(
            "these columns hold only 0 and 1, as ticks do, and their headers give no ranks. Ticks "
            "of approval cannot be counted; ticks for ranks need headers such as Ash(1), Ash(2)."
        )


def _refuse_counting_from_zero(columns: list[Column]) -> None:
    """From 0 to one below the candidates: 0 may be the best, the worst, or no rank at all."""
    numbers, top = {rank for column in columns for rank in column.ranks}, len(columns) - 1
    rows = [row for row in _rows(columns) if row]
    if 0 in numbers and max(numbers) == top > 1 and 2 * sum(top in row for row in rows) > len(rows):
        raise Fault(
            f"these numbers run from 0 to {top}, and do not say which end is best. A CIVS "
            "proportional poll gives its best choice the highest, as scores do. Write each ballot "
            "with 1 for the favourite, and with an empty cell for no rank."
        )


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
    if _unlike_ranks(columns) >= max(FEW, len(rows) / 2) and (zeros or tied >= SOME * len(rows)):
        fewer = [[c for c in columns if c is not one] for one in columns[:WIDEST]]
        if _out_of_range(columns) or any(len(f) > 1 and not _unlike_ranks(f) for f in fewer):
            return  # one column is at fault
        numbers = [rank for column in columns for rank in column.ranks]
        beyond = [str(number) for number in set(numbers) if number > len(columns)]
        offers = []
        if len(beyond) == 1 and max(numbers) > len(columns) + 1:
            offers.append(Offer(f"If {max(numbers)} means not ranked", {"unranked": beyond}))
        if min(numbers) == 1 and max(numbers) == len(columns):
            when = "If 1 is the best, and equal numbers are ties, as in CIVS"
            offers.append(Offer(when, {"layout": "candidate-columns", "overvote": "equal"}))
        raise Fault(
            f"these look like scores from {min(numbers)} to {max(numbers)}, not ranks: most rows "
            "have gaps, no 1, or a number above that of the candidates. Read as ranks, the best "
            "score would count last."
        ).offering(
            *offers,
            otherwise="Turn each row into ranks, with 1 for the favourite.",
        )


def _unlike_ranks(columns: list[Column]) -> int:
    rows = filter(None, _rows(columns))
    return sum(not is_ranking(row) or 1 not in row or max(row) > len(columns) for row in rows)


def _refuse_two_contests(columns: list[Column]) -> None:
    if len(columns) > WIDEST or not clashes(columns):
        return
    for cut in range(2, len(columns) - 1):
        halves = columns[:cut], columns[cut:]
        both = sum(1 in a and 1 in b for a, b in zip(*map(_rows, halves), strict=True))
        if both >= max(FEW, len(columns[0].cells) / 2) and sum(map(clashes, halves)) < SLIPS * both:
            raise Fault(
                f"the ranks start again under {names.quoted(columns[cut].name)}, as if these were "
                "two contests."
            ).offering(*map(reading_only, halves), otherwise="Give each contest its own file.")


def _refuse_stranger(columns: list[Column], ties: bool) -> None:
    """A column of other numbers (age, table, seat) must not stand for election."""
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
