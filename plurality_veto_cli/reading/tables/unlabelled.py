"""Tables whose header, if they have one, does not say which column is what."""

import re
from collections.abc import Sequence

from plurality_veto_cli import names
from plurality_veto_cli.errors import Fault, Offer
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.reading.finding import Unknown
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.cells import plain
from plurality_veto_cli.reading.tables.heads import Column, Head, reading_only
from plurality_veto_cli.reading.thresholds import FEW
from plurality_veto_cli.reading.weights import is_number

_COMPARED = 50
"""Columns. Each is compared with every other, and a stray one is at the start."""
_WOULD_HAVE_MOVED = 10
"""Among so many ballots, some name of a true rank would also be at another."""
_TICKS = {"x", "yes", "no", "y", "n", "true", "false", "✓", "✔"}
_TALLY = r"round ?\d+.*|(total |first round )?votes|percent(age)?|%.*|.* %|transfers?|total"


class NoEvidence(Fault):
    placed = Unknown


def refuse_summary(head: Head, options: ReadOptions) -> None:
    """A row for each candidate, under headers such as "Round 1" or "Votes"."""
    titles = [plain(column.title) for column in head.columns[:200]]
    tallies = sum(bool(re.fullmatch(_TALLY, title)) for title in titles)
    if not tallies or options.columns or options.layout or not head.body:
        return
    named = re.fullmatch(r"(candidate|option|choice|name)s?( name)?|", titles[0])
    rounds = sum(title.startswith("round") for title in titles) > 1
    first, *rest = head.columns
    figures = [
        value.rstrip("%")
        for c in rest
        if re.fullmatch(_TALLY, plain(c.title))
        for value in c.values
    ]
    ranked = any(words.ranks_in_header(title) or title in ("rank", "ranking") for title in titles)
    listed = len(set(first.values)) == len(first.values) > 1 and not first.holds_ranks
    numeric = 2 * sum(map(is_number, figures)) > len(figures)
    if (named or rounds) and listed and numeric and not ranked:
        raise Fault(
            "this looks like a summary of results, with a row for each candidate. A count needs "
            "the ballots: ask for the cast vote records, or a row for each response."
        )


def refuse_senate_file(head: Head) -> None:
    """Its numbers rank parties above the line, or candidates below it, by rules of its own."""
    titles = {plain(column.title).replace(" ", "") for column in head.columns[:10]}
    if "votecollectionpointid" in titles and "paperno" in titles:
        raise Fault(
            "this is a Senate file of the Australian Electoral Commission, which mixes votes for "
            "parties with votes for candidates. There is no reader for it. Turn it into BLT first."
        )


def first_row_is_ballot(head: Head, options: ReadOptions) -> str:
    """A ballot shares names with the rows below it, or with the roster. A header does not."""

    def parts(rows: Sequence[tuple[int, list[str]]]) -> set[str]:
        cells = {cell for _, row in rows for cell in row}
        marks = [cell for cell in cells if not head.is_no_mark(cell)]
        return {names.key(p) for cell in marks for p in [cell, *re.split("[>=]", cell)]} - {""}

    first, below = parts(head.body[:1]), parts(head.body[1:])
    if below and below <= _TICKS and first.isdisjoint(below):
        raise Fault(
            "the cells below this row are ticks, or yes and no. They give no order, so they "
            "cannot be counted: a ranking has 1 for the favourite, 2 for the next, and so on."
        )
    below |= {names.key(name) for name in options.candidates}
    if not below and any(words.is_metadata(cell) for cell in first):
        raise NoEvidence("this row reads as a header, and there are no ballots below it.").offering(
            Offer("If it is a ballot", {"header": 0})
        )
    titled = any(plain(cell) in (*words.COUNT, *words.VOTER, "timestamp") for cell in first - below)
    if titled or (first and below and first.isdisjoint(below)):
        ranks = _sharing_names(head.columns, skip=1)
        named = reading_only(ranks).changes if 1 < len(ranks) < len(head.columns) else {}
        when = "If it is a header, over ranks from first to last"
        offers = [Offer(when, {"header": head.line, **named})]
        if not titled:
            offers.append(Offer("If it is a ballot", {"header": 0}))
        raise NoEvidence(
            "this row names no ranks (Rank 1, Rank 2), has no rank numbers below it, and is not "
            "like the other rows."
        ).offering(*offers, otherwise="Head the columns of the ranking Rank 1, Rank 2 and so on.")
    return "the first row shares names with the others" if below else "there is one row, of names"


def _sharing_names(columns: list[Column], skip: int = 0) -> list[Column]:
    """Names move from rank to rank. What stays in one column is something else."""
    keys = {
        column: set(map(names.key, set(column.cells[skip:]))) - {""}
        for column in columns[:_COMPARED]
    }
    return [c for c in keys if any(keys[c] & keys[other] for other in keys if other is not c)]


def check_all_are_ranks(columns: list[Column], options: ReadOptions) -> None:
    """Refuse a column that looks like ids, counts or notes, which would pass for candidates."""
    if not columns:
        raise Fault("no column is left to hold the ranks.")
    filled = [column for column in columns if column.values]
    if options.layout is None and filled and all(c.holds_ranks for c in filled):
        header = {} if columns[0].head.rows else {"header": 0}
        raise NoEvidence("every cell here is a number.").offering(
            Offer("If the first row names the candidates", {"layout": "candidate-columns"}),
            Offer("If the numbers are the candidates", {"layout": "rank-columns", **header}),
            otherwise="Add a header with the candidates' names.",
        )
    roster, sharing = {names.key(name) for name in options.candidates}, _sharing_names(filled)
    if len(filled) < 2:
        return
    for column in filled[:_COMPARED]:
        values, different = column.values, {names.key(value) for value in column.values}
        if column in sharing or different <= roster:
            continue
        rest = [other for other in filled if other is not column]
        if (
            (all(map(is_number, values)) and not all(other.holds_ranks for other in rest))
            or any(re.search(r"\w@\w|\d[:/]\d|^[^<]*\w ?> ?\w", value) for value in values)
            or len(different) == len(values) >= FEW
            or (len(different) > 1 and len(values) >= _WOULD_HAVE_MOVED and len(sharing) > 1)
        ):
            number = str(column.index + 1)
            raise Fault(
                f"{column.name} holds nothing that the other columns do, so it may not be a rank."
            ).offering(
                Offer("If it is the number of ballots", {"count_column": number}),
                reading_only(sharing or rest, "To leave it out"),
                otherwise="Head the columns of the ranking Rank 1, Rank 2 and so on.",
            )
