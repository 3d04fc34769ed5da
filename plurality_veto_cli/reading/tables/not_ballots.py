"""Refusing tables that hold something other than rankings: results, ticks or scores."""

import re
from collections.abc import Sequence

from plurality_veto_cli.errors import Fault, InputError, Offer
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.weights import is_number
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.table import Column, HeadedTable, offer_only_columns

_TALLY = r"round ?\d+.*|(total |first round )?votes|percent(age)?|%.*|.* %|transfers?|total"
_TICKS = {"x", "yes", "no", "y", "n", "true", "false", "✓", "✔"}
_BACKWARDS = (
    r"(?i)(?<![\d.])(?:1{0}(?:worst|least|last|lowest)|(?:[2-9]|\d\d+|(?:bigg|larg|high)e(?:r|st)"
    r"(?: numbers?)?){0}(?:best|better|most|top|highest|first|favou?rite))\b"
)
_BACKWARDS_IN_A_CELL = _BACKWARDS.format(r"\W+")
_BACKWARDS_IN_A_HEADER = _BACKWARDS.format(
    r" ?(?:=|\(|is|are|being|means|points to|indicates(?: the \w+ was)?) ?(?:the |your )?"
)
_POINTS = r"(?i)\b(points|score|stars|rating)\b"
_AS_SCORES = Offer("If the highest number is the best", {"best": "highest"})
_AS_RANKS = "Turn each row into ranks, with 1 for the favourite."


def refuse_summary(table: HeadedTable, options: ReadOptions) -> None:
    """Refuse a table of results: a row for each candidate, under "Round 1" or "Votes"."""
    is_stated = options.columns or options.table_layout
    if not is_stated and _is_summary(table):
        raise Fault(
            "this looks like a summary of results, with a row for each candidate. A count needs "
            "the ballots: ask for the cast vote records, or a row for each response."
        )


def _is_summary(table: HeadedTable) -> bool:
    """Whether the first column lists candidates, others tally them, and none is a rank."""
    first, *rest = table.columns[:200]
    tallies = [column for column in rest if re.fullmatch(_TALLY, column.heading)]
    if not tallies or table.columns_headed("rank", "ranking"):
        return False
    if any(words.ranks_in_header(column.title) for column in rest):
        return False
    heads_candidates = re.fullmatch(r"(candidate|option|choice|name)s?( name)?|", first.heading)
    has_rounds = sum(column.heading.startswith("round") for column in tallies) > 1
    lists_names = len(set(first.values)) == len(first.values) > 1 and not first.holds_ranks
    figures = [value.rstrip("%") for column in tallies for value in column.values]
    is_numeric = 2 * sum(map(is_number, figures)) > len(figures)
    return bool(heads_candidates or has_rounds) and lists_names and is_numeric


def refuse_ticks_in_words(first_row: set[str], below: set[str]) -> None:
    """Refuse a header over nothing but ticks, or yes and no."""
    if below and below <= _TICKS and first_row.isdisjoint(below):
        raise Fault(
            "the cells below this row are ticks, or yes and no. They give no order, so they "
            "cannot be counted: a ranking has 1 for the favourite, 2 for the next, and so on."
        )


def refuse_words_for_scores(columns: Sequence[Column]) -> None:
    """Refuse numbers whose own words put the highest first. No measure can tell them from ranks."""
    if _say_highest_is_best(columns) or _are_headed_as_points(columns):
        raise Fault(
            "the words in or above these columns say that they are scores, with the highest "
            "number for the best. Read as ranks, the best would count last."
        ).offering(_AS_SCORES, Offer("If 1 is the best", {"best": "lowest"}), otherwise=_AS_RANKS)


def _say_highest_is_best(columns: Sequence[Column]) -> bool:
    """Whether a cell, a header or a title has words such as "5 = best" or "1 (worst)"."""
    cells = {cell for column in columns for cell in column.values if not cell.isdigit()}
    headers = {text[-300:] for column in columns for text in (column.title, column.question or "")}
    headers |= {cell[:1000] for _, row in columns[0].table.title_rows for cell in row}
    in_a_cell = any(re.match(_BACKWARDS_IN_A_CELL, cell) for cell in cells)
    return in_a_cell or any(re.search(_BACKWARDS_IN_A_HEADER, header) for header in headers)


def _are_headed_as_points(columns: Sequence[Column]) -> bool:
    """Whether the question is a word such as "Points", or every header has one."""
    if re.fullmatch(_POINTS, columns[0].question or ""):
        return True
    return len(columns) > 1 and all(re.search(_POINTS, c.label or c.title) for c in columns)


def note_on_direction(columns: Sequence[Column]) -> str:
    """Return a note if a question, in any language, explains its highest rank before rank 1."""
    top = max((rank for column in columns for rank in column.ranks), default=0)
    explains_top = rf"(?<![\d.]){top} ?(?:[^\W\d]+ ?)?="
    before_one = re.split(r"\b1\b", (columns[0].question or "")[-300:])[0]
    if top < 2 or not re.search(explains_top, before_one):
        return ""
    return (
        f"the question says what {top} means, and 1 is read as the best. If {top} is the best, "
        "give --best highest. If 1 is, --best lowest ends this note."
    )


def refuse_ranks_from_the_top(columns: Sequence[Column]) -> None:
    """Refuse columns of names whose headers say that the highest number is the best."""
    if any(
        re.search(_BACKWARDS_IN_A_HEADER, column.label or column.title[-300:]) for column in columns
    ):
        raise Fault("these headers say that the highest number is the best.").offering(
            offer_only_columns(columns[::-1], "If it is"),
            offer_only_columns(columns, "If 1 is the best"),
        )


def explain_zeros(columns: Sequence[Column]) -> InputError | None:
    """Return the error for numbers that are ticks, or start at 0; or None if 0 is just no mark."""
    numbers, top = {rank for column in columns for rank in column.ranks}, len(columns) - 1
    rows = list(filter(any, zip(*(column.rank_by_row for column in columns), strict=True)))
    if numbers == {0, 1} and any(row.count(1) > 1 for row in rows):
        return Fault(
            "these columns hold only 0 and 1, as ticks do, and their headers give no ranks. Ticks "
            "of approval cannot be counted; ticks for ranks need headers such as Ash(1), Ash(2)."
        )
    # A 0 that means no mark would stand on no full ballot, and beside no empty cell.
    rows_with_rank_zero = sum(top in row or (None in row and row.count(0) == 1) for row in rows)
    if 0 in numbers and max(numbers) == top > 1 and 2 * rows_with_rank_zero > len(rows):
        return Fault(
            f"these numbers run from 0 to {top}, and do not say which end is best."
        ).offering(
            Offer("If 0 is the best", {"rank_labels": list(map(str, range(top + 1)))}),
            _AS_SCORES._replace(when="If the highest is, as in a CIVS proportional poll"),
            otherwise=_AS_RANKS,
        )
    return None


def explain_scores(columns: Sequence[Column]) -> InputError:
    """Return the error for numbers that look like scores, as too many are faulty as ranks."""
    numbers = {rank for column in columns for rank in column.ranks}
    beyond = [str(number) for number in numbers if not 1 <= number <= len(columns)]
    offers = [_AS_SCORES]
    if len(beyond) == 1:
        offers.insert(0, Offer(f"If {beyond[0]} means not ranked", {"unranked": beyond}))
    elif not beyond and max(numbers) == len(columns):
        as_ties = {"layout": "candidate-columns", "overvote": "equal"}
        offers.insert(0, Offer("If 1 is the best, and equal numbers are ties, as in CIVS", as_ties))
    return Fault(
        f"these look like scores from {min(numbers)} to {max(numbers)}, not ranks: most rows have "
        "gaps, no 1, or the same number twice. Read as ranks, the best score would count last."
    ).offering(*offers, otherwise=_AS_RANKS)
