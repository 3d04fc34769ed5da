"""The columns that are not ranks: the voter id, the count, and what finds the paper."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from plurality_veto_cli import names
from plurality_veto_cli.errors import Fault, Offer
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.reading.plan import PlannedColumn
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.cells import plain
from plurality_veto_cli.reading.tables.heads import Column, Head
from plurality_veto_cli.reading.weights import is_number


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
    free = [c for c in free if not (c.question and c.holds_ranks)]  # a row of a form's grid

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


def _time(free: list[Column]) -> Column | None:
    """Find the responses' times by their header, or else as the last column of mostly times."""
    from plurality_veto_cli.reading.voters.times import looks_like_a_time

    for title in words.TIMES:
        for column in free:
            if plain(column.title).replace(" ", "") == title.replace(" ", "") and column.values:
                return column
    timed = [
        c for c in free if c.values and 2 * sum(map(looks_like_a_time, c.values)) > len(c.values)
    ]
    return timed[-1] if timed else None


def _are_addresses(column: Column) -> bool:
    return all("@" in value for value in column.values)


def describe(
    head: Head, taken: Roles, marks: Sequence[Column], options: ReadOptions
) -> list[PlannedColumn]:
    """The plan's entries for all the columns with a role, apart from the `marks`."""
    free = [column for column in head.columns if column not in marks and column not in taken]
    titled = {plain(column.title).replace(" ", ""): column for column in reversed(free)}
    found = {"voter": taken.voter}
    if taken.weight:
        found["weight" if plain(taken.weight.title) == "weight" else "count"] = taken.weight
    for role, titles in words.FIELDS.items():
        known = (titled.get(title.replace(" ", "")) for title in titles)
        found[role] = next(filter(None, known), None)
    if (account := found["account"]) is found["e-mail"] and account and _are_addresses(account):
        found["account"] = None  # Google Forms heads the addresses Username
    if options.duplicates != "count" or options.roll:
        found["time"] = _time(free)
        if options.id_column == "none":
            found["identity"] = find(head, replace(options, id_column=None), marks).voter
    if "remade" in titled and "status" in titled and "rownumber" in titled:  # Clear Ballot's
        found["status"], found["remade"] = titled["status"], titled["remade"]
    if options.by is not None:
        role = names.key(options.by)
        found["by"] = named(head, options.by) or found.get("voter" if role == "id" else role)
    return [PlannedColumn(c.index + 1, role, c.name) for role, c in found.items() if c]
