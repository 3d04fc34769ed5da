"""The columns that are not ranks: the voter id and the count."""

from collections.abc import Sequence
from typing import NamedTuple

from plurality_veto_cli import names
from plurality_veto_cli.ballots.tables import words
from plurality_veto_cli.ballots.tables.heads import Column, Head
from plurality_veto_cli.ballots.weights import is_number
from plurality_veto_cli.errors import Fault
from plurality_veto_cli.options import ReadOptions


class Roles(NamedTuple):
    voter: Column | None
    weight: Column | None


def named(head: Head, wanted: str) -> Column | None:
    """The column with this header or label, or else this number from 1."""
    for attribute in ("title", "label"):
        found = [c for c in head.columns if names.key(getattr(c, attribute)) == names.key(wanted)]
        if len(found) == 1:
            return found[0]
    number = int(wanted) if wanted.isascii() and wanted.isdigit() and len(wanted) < 9 else 0
    return head.columns[number - 1] if 1 <= number <= len(head.columns) else None


def required(head: Head, wanted: str, flag: str) -> Column:
    column = named(head, wanted)
    if column is None:
        known = names.listing([names.quoted(column.name) for column in head.columns], last="or")
        raise Fault(f"{flag}: no one column is {names.quoted(wanted)}. Give a number, or {known}.")
    return column


def find(head: Head, options: ReadOptions, taken: Sequence[Column] = ()) -> Roles:
    """`--id-column` and `--count-column`, or else the columns whose headers say so."""
    free = [column for column in head.columns if column not in taken] if head.rows else []

    def titled(titles: Sequence[str]) -> list[Column]:
        return [c for title in titles for c in free if words.plain(c.title) == title]

    def chosen(given: str | None, flag: str, found: list[Column]) -> Column | None:
        if given is not None:
            return None if given == "none" else required(head, given, flag)
        return found[0] if found else None

    counts = titled(words.COUNT) or [
        column for column in titled(words.COUNT_ALSO) if any(map(is_number, column.values))
    ]
    if len(counts) > 1 and options.count_column is None:
        raise Fault(
            f"{names.listing(names.quoted(column.name) for column in counts)} could each be the "
            "number of ballots. Choose one with --count-column."
        )
    # A "ballot" column may hold the ranking itself, and an unnamed one may hold e-mail addresses.
    voters = [
        column
        for column in titled(words.VOTER)
        if words.plain(column.title) != "ballot" or not {">", ";"} & {*"".join(column.values)}
    ]
    voters += [
        column
        for column in free[:1]
        if column.index == 0 and not column.title and not any("@" in v for v in column.values)
    ]
    return Roles(
        chosen(options.id_column, "--id-column", voters),
        chosen(options.count_column, "--count-column", counts),
    )
