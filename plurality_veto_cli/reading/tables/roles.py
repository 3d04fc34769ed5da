"""The columns that are not ranks: the voter id, the count, and what finds the paper."""

from collections.abc import Collection
from dataclasses import replace
from itertools import chain, groupby
from typing import NamedTuple

from plurality_veto_cli.errors import Fault, InputError, Offer
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.weights import is_number
from plurality_veto_cli.reading.plan import PlannedColumn
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.table import Column, HeadedTable
from plurality_veto_cli.text import names


class VoterAndCount(NamedTuple):
    """The columns of the voter id and of the count or weight, where the table has them."""

    voter: Column | None
    weight: Column | None


def column_named(table: HeadedTable, wanted: str) -> Column | None:
    """Return the one column with this header or label, or else this number from 1."""
    for attribute in ("title", "label"):
        found = [
            c
            for c in table.columns
            if names.comparison_key(getattr(c, attribute)) == names.comparison_key(wanted)
        ]
        if len(found) == 1:
            return found[0]
    return next((column for column in table.columns if column.number == wanted), None)


def _required(table: HeadedTable, wanted: str, flag: str) -> Column:
    column = column_named(table, wanted)
    if column is None:
        known = names.listing([names.quoted(column.name) for column in table.columns], last="or")
        raise Fault(f"{flag}: no one column is {names.quoted(wanted)}. Give a number, or {known}.")
    return column


def chosen_columns(table: HeadedTable, options: ReadOptions) -> list[Column]:
    """Return the columns that `--columns` names. Numbers are headers only if all of them are."""
    columns = [_required(table, wanted, "--columns") for wanted in options.columns]
    numbers = {column.number: column for column in table.columns}
    headers = {text for column in table.columns for text in (column.title, column.label)}
    if numbers.keys() >= set(options.columns) and not headers.issuperset(options.columns):
        columns = [numbers[wanted] for wanted in options.columns]
    if len(set(columns)) < len(columns):
        twice = next(column for column in columns if columns.count(column) > 1)
        raise InputError(f"--columns names {names.quoted(twice.name)} twice.")
    return columns


def find_voter_and_count(
    table: HeadedTable, options: ReadOptions, marks: Collection[Column] = ()
) -> VoterAndCount:
    """Return `--id-column` and `--count-column`, or else the columns whose headers say so."""

    def headed(*titles: str) -> list[Column]:
        # Spaces matter here: a stored result fails to verify if its file gains ids or counts.
        found = [c for c in table.columns_headed(*titles) if c.heading in titles and c not in marks]
        return [c for c in found if not (c.question and c.holds_ranks)]  # a row of a form's grid

    def chosen(given: str | None, flag: str, found: list[Column]) -> Column | None:
        if given is None:
            return next(iter(found), None)
        return None if given == "none" else _required(table, given, flag)

    counts = headed(*words.COUNT) or [
        column for column in headed(*words.COUNT_ALSO) if any(map(is_number, column.values))
    ]
    if len(counts) > 1 and options.count_column is None:
        raise Fault(
            f"{names.listing(names.quoted(column.name) for column in counts)} could each be the "
            "number of ballots."
        ).offering(*(Offer(f"If it is {c.name}", {"count_column": c.name}) for c in counts))
    voters = [column for column in headed("imprintedid") if column.values]
    # A "ballot" column may hold the ranking itself, and an unnamed one may hold e-mail addresses.
    voters += [
        column
        for column in headed(*words.VOTER)
        if column.heading != "ballot" or not {">", ";"} & {*"".join(column.values)}
    ]
    unnamed = [column for column in headed("") if column.index == 0 and table.header]
    voters += [column for column in unnamed if "@" not in "".join(column.values)]
    return VoterAndCount(
        chosen(options.id_column, "--id-column", voters),
        chosen(options.count_column, "--count-column", counts),
    )


def _time_column(table: HeadedTable, taken: Collection[Column | None]) -> Column | None:
    """Find the responses' times by their header, or else as the last column of mostly times."""
    from plurality_veto_cli.reading.voters.times import looks_like_a_time

    def has_times(column: Column) -> bool:
        return 2 * sum(map(looks_like_a_time, column.values)) > len(column.values)

    found = chain(table.columns_headed(*words.TIMES), filter(has_times, reversed(table.columns)))
    return next((column for column in found if column.values and column not in taken), None)


def _is_in_a_tally(counts: Column, marks: Collection[Column]) -> bool:
    """Whether an empty column parts counts from the ranking, and they have gaps or candidates."""
    runs = groupby(counts.table.columns, key=lambda c: bool(c.title or c.values or c in marks))
    beside = next(run for run in (list(run) for _, run in runs) if counts in run)
    if not set(beside).isdisjoint(marks):
        return False
    candidates = {cell for c in marks for cell in (c.title, c.label, *c.values)}
    has_candidates = any(not c.holds_ranks and candidates.intersection(c.values) for c in beside)
    return has_candidates or not all(counts.cells)


def plan_other_columns(
    table: HeadedTable, options: ReadOptions, marks: Collection[Column]
) -> list[PlannedColumn]:
    """Return the plan's entries for all the columns with a role, apart from the `marks`."""
    voter, weight = find_voter_and_count(table, options, marks)
    if weight and options.count_column is None and _is_in_a_tally(weight, marks):
        raise Fault(
            f"{names.quoted(weight.name)} stands past an empty column, as if in a tally."
        ).offering(
            Offer("If each row is one ballot", {"count_column": "none"}),
            Offer("If it says how many ballots each row is", {"count_column": weight.number}),
        )
    taken = {*marks, voter, weight}
    found = {"voter": voter, "weight" if weight and weight.heading == "weight" else "count": weight}
    for role, titles in words.FIELDS.items():
        found[role] = next((c for c in table.columns_headed(*titles) if c not in taken), None)
    if not (found["batch"] or found["precinct"]):
        found["county"] = None  # it is only ever a part of their names
    account = found["account"]
    if account and account is found["e-mail"] and all("@" in value for value in account.values):
        found["account"] = None  # Google Forms heads the addresses Username
    if options.duplicates != "count" or options.roll:
        found["time"] = _time_column(table, taken)
        if options.id_column == "none":
            found["identity"] = find_voter_and_count(
                table, replace(options, id_column=None), marks
            ).voter
    if options.by is not None:
        role = names.comparison_key(options.by)
        found["by"] = column_named(table, options.by) or found.get(
            "voter" if role == "id" else role
        )
    return [PlannedColumn(c.index + 1, role, c.name) for role, c in found.items() if c]
