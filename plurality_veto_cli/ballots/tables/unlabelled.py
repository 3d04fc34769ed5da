"""Tables whose header, if they have one, does not say which column is what."""

import re
from collections.abc import Sequence

from plurality_veto_cli import names
from plurality_veto_cli.ballots.tables import words
from plurality_veto_cli.ballots.tables.heads import Column, Head
from plurality_veto_cli.ballots.weights import is_number
from plurality_veto_cli.errors import Fault
from plurality_veto_cli.options import ReadOptions


def check_first_row_is_ballot(head: Head, options: ReadOptions) -> None:
    """A ballot shares names with the rows below it, or with the roster. A header does not."""

    def parts(rows: Sequence[tuple[int, list[str]]]) -> set[str]:
        cells = {cell for _, row in rows for cell in row if not head.is_no_mark(cell)}
        return {names.key(part) for cell in cells for part in [cell, *re.split("[>=]", cell)]} - {
            ""
        }

    first, below = parts(head.body[:1]), parts(head.body[1:])
    below |= {names.key(name) for name in options.candidates}
    titled = any(
        words.plain(cell) in words.COUNT + words.VOTER + ("timestamp",) for cell in first - below
    )
    if titled or (first and below and first.isdisjoint(below)):
        raise Fault(
            "this row names no ranks (Rank 1, Rank 2), has no rank numbers below it, and is not "
            "like the other rows. If it is a ballot, add --header 0. If it is a header, add "
            f"--header {head.line}, or name the rank columns in order with --columns."
        )


def check_all_are_ranks(columns: list[Column], options: ReadOptions) -> None:
    """Refuse a column that looks like ids, counts or notes, which would pass for candidates."""
    filled = [column for column in columns if column.values]
    if options.layout is None and filled and all(c.holds_ranks for c in filled):
        raise Fault(
            "every cell here is a number. If the first row names the candidates, add --layout "
            "candidate-columns. If the numbers are the candidates, add --layout rank-columns, "
            "with --header 0 where there is no header."
        )
    roster = {names.key(name) for name in options.candidates}
    keys = {column: {names.key(value) for value in column.values} for column in filled}
    for column in filled[:50] if len(filled) > 1 else ():
        rest = [other for other in filled if other is not column]
        if keys[column] <= roster or any(keys[column] & keys[other] for other in rest):
            continue
        values, different = column.values, len(keys[column])
        if (
            (all(map(is_number, values)) and not all(other.holds_ranks for other in rest))
            or any(re.search(r"\w@\w|\d[:/]\d|^[^<]*\w ?> ?\w", value) for value in values)
            or different == len(values) >= 3
            or (different > 1 and len(values) >= 10 and _rest_mix(rest, keys))
        ):
            raise Fault(
                f"{column.name} holds nothing that the other columns do, so it may not be a rank. "
                f"Say what it is with --count-column {column.index + 1} or --id-column "
                f"{column.index + 1}, or list the rank columns by number with --columns."
            )


def _rest_mix(rest: list[Column], keys: dict[Column, set[str]]) -> bool:
    return len(rest) > 1 and bool(keys[rest[0]] & keys[rest[1]])
