"""The columns that are not ranks: the voter id, the count, and what finds the paper."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from plurality_veto_cli import names
from plurality_veto_cli.ballots import plan
from plurality_veto_cli.ballots.tables.cells import plain
from plurality_veto_cli.ballots.weights import is_number
from plurality_veto_cli.detect.tables import words
from plurality_veto_cli.detect.tables.heads import Column, Head
from plurality_veto_cli.errors import Fault, Offer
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
        return [c for title in titles for c in free if plain(c.title) == title]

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
            "number of ballots."
        ).offering(*(Offer(f"If it is {c.name}", {"count_column": c.name}) for c in counts))
    # A "ballot" column may hold the ranking itself, and an unnamed one may hold e-mail addresses.
    voters = [
        column
        for column in titled(["imprintedid"]) + titled(words.VOTER)
        if column.values or plain(column.title) != "imprintedid"
        if plain(column.title) != "ballot" or not {">", ";"} & {*"".join(column.values)}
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


def refuse_a_likely_count(head: Head, marks: Sequence[Column], options: ReadOptions) -> None:
    """Numbers under "n" or "Quantity" may count the ballots, unless they number the rows."""
    if options.count_column is not None or options.columns or head.is_export:
        return
    for column in head.columns:
        values = column.values
        if column in marks or not re.fullmatch(words.COUNT_MAYBE, plain(column.title)):
            continue
        numbering = values == [str(row) for row in range(1, len(values) + 1)]
        if all(map(is_number, values)) and not numbering and set(values) != {"1"}:
            raise Fault(
                f"{names.quoted(column.name)} may say how many ballots each row is."
            ).offering(
                Offer("If it does", {"count_column": column.name}),
                Offer("If each row is one ballot", {"count_column": "none"}),
            )


def describe(
    head: Head, taken: Roles, marks: Sequence[Column], options: ReadOptions
) -> list[plan.Column]:
    """The plan's entries for all the columns with a role, apart from the `marks`."""
    free = [column for column in head.columns if column not in marks and column not in taken]
    titled = {plain(column.title).replace(" ", ""): column for column in reversed(free)}
    found = {"voter": taken.voter}
    if taken.weight:
        found["weight" if plain(taken.weight.title) == "weight" else "count"] = taken.weight
    for role, titles in words.FIELDS.items():
        known = (titled.get(title.replace(" ", "")) for title in titles)
        found[role] = next(filter(None, known), None)
    if options.id_column is not None:
        del found["e-mail"]
    if options.by is not None:
        role = names.key(options.by)
        found["by"] = named(head, options.by) or found.get("voter" if role == "id" else role)
    return [plan.Column(c.index + 1, role, c.name) for role, c in found.items() if c]
