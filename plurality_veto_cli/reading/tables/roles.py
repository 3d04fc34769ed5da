"""The columns that are not ranks: the voter id, the count, and what finds the paper."""

from collections.abc import Collection, Sequence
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
    key = names.comparison_key(wanted)
    by_title = [column for column in table.columns if names.comparison_key(column.title) == key]
    if len(by_title) == 1:
        return by_title[0]
    by_label = [column for column in table.columns if names.comparison_key(column.label) == key]
    if len(by_label) == 1:
        return by_label[0]
    return next((column for column in table.columns if column.number == wanted), None)


def _required(table: HeadedTable, wanted: str, flag: str) -> Column:
    """Return the column that a flag names, or raise a fault that lists the columns."""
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
    counts = _possible_count_columns(table, marks)
    if len(counts) > 1 and options.count_column is None:
        raise Fault(
            f"{names.listing(names.quoted(column.name) for column in counts)} could each be the "
            "number of ballots."
        ).offering(*(Offer(f"If it is {c.name}", {"count_column": c.name}) for c in counts))
    voters = _possible_id_columns(table, marks)
    return VoterAndCount(
        _stated_or_first(table, "--id-column", options.id_column, voters),
        _stated_or_first(table, "--count-column", options.count_column, counts),
    )


def _stated_or_first(
    table: HeadedTable, flag: str, stated: str | None, possible: Sequence[Column]
) -> Column | None:
    """Return the column that a flag names or, without the flag, the first of those possible."""
    if stated is None:
        return possible[0] if possible else None
    return None if stated == "none" else _required(table, stated, flag)


def _free_columns_headed(
    table: HeadedTable, headings: Sequence[str], marks: Collection[Column]
) -> list[Column]:
    """Return the columns with just these headers that are neither marks nor in a form's grid."""
    # Spaces matter here: a stored result fails to verify if its file gains ids or counts.
    exact = [column for column in table.columns_headed(*headings) if column.heading in headings]
    return [c for c in exact if c not in marks and not (c.question and c.holds_ranks)]


def _possible_count_columns(table: HeadedTable, marks: Collection[Column]) -> list[Column]:
    """Return the columns whose headers say that they hold the number of ballots."""
    return _free_columns_headed(table, words.COUNT, marks) or [
        column
        for column in _free_columns_headed(table, words.COUNT_ALSO, marks)
        if any(map(is_number, column.values))
    ]


def _possible_id_columns(table: HeadedTable, marks: Collection[Column]) -> list[Column]:
    """Return the columns whose headers say that they hold voter ids, the likeliest first."""
    voters = [c for c in _free_columns_headed(table, ["imprintedid"], marks) if c.values]
    for column in _free_columns_headed(table, words.VOTER, marks):
        holds_rankings = column.heading == "ballot" and {">", ";"} & set("".join(column.values))
        if not holds_rankings:
            voters.append(column)
    for column in _free_columns_headed(table, [""], marks):
        if column.index == 0 and table.header and "@" not in "".join(column.values):
            voters.append(column)
    return voters


def _time_column(table: HeadedTable, taken: Collection[Column | None]) -> Column | None:
    """Return the column of the responses' times: by its header, or the last of mostly times."""
    from plurality_veto_cli.reading.voters.times import looks_like_a_time

    def has_times(column: Column) -> bool:
        return 2 * sum(map(looks_like_a_time, column.values)) > len(column.values)

    possible = chain(table.columns_headed(*words.TIMES), filter(has_times, reversed(table.columns)))
    return next((column for column in possible if column.values and column not in taken), None)


def _is_in_a_tally(counts: Column, marks: Collection[Column]) -> bool:
    """Whether a column of counts belongs to a tally of results that stands beside the ballots.

    It does if an empty column parts it from the ranking, and it has gaps or is beside candidates.
    """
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
    weight_role = "weight" if weight and weight.heading == "weight" else "count"
    by_role = {"voter": voter, weight_role: weight, **_field_columns(table, taken)}
    if options.duplicates != "count" or options.roll:
        by_role["time"] = _time_column(table, taken)
        if options.id_column == "none":
            without_the_flag = replace(options, id_column=None)
            by_role["identity"] = find_voter_and_count(table, without_the_flag, marks).voter
    if options.by is not None:
        by_role["by"] = _column_to_group_by(table, options.by, by_role)
    return [PlannedColumn(c.index + 1, role, c.name) for role, c in by_role.items() if c]


def _field_columns(
    table: HeadedTable, taken: Collection[Column | None]
) -> dict[str, Column | None]:
    """Return the column, or None, for each field such as "e-mail", "batch" or "precinct"."""
    by_role = {
        role: next((c for c in table.columns_headed(*headings) if c not in taken), None)
        for role, headings in words.FIELDS.items()
    }
    if not (by_role["batch"] or by_role["precinct"]):
        by_role["county"] = None  # it is only ever a part of their names
    account = by_role["account"]
    if account and account is by_role["e-mail"] and all("@" in value for value in account.values):
        by_role["account"] = None  # Google Forms heads the addresses Username
    return by_role


def _column_to_group_by(
    table: HeadedTable, wanted: str, by_role: dict[str, Column | None]
) -> Column | None:
    """Return the column that `--by` names, by its header or number, or else by its role."""
    role = names.comparison_key(wanted)
    return column_named(table, wanted) or by_role.get("voter" if role == "id" else role)
