"""Where the header is, which layout the table has, and which contests it holds."""

from collections.abc import Callable
from typing import Any, NamedTuple

from plurality_veto_cli import names
from plurality_veto_cli.ballots.tables import (
    candidate_columns,
    long,
    one_cell,
    rank_columns,
    roles,
    unlabelled,
    words,
)
from plurality_veto_cli.ballots.tables.body import Body
from plurality_veto_cli.ballots.tables.heads import Column, Head, Plan, headless, possible_heads
from plurality_veto_cli.ballots.tables.records import Records
from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.options import ReadOptions


class Layout(NamedTuple):
    title: str
    find: Callable[[list[Column]], list[Plan]]
    read: Callable[[Body], None]


# In the order tried. A column that one layout takes is not offered to the next.
LAYOUTS = {
    module.NAME: Layout(module.TITLE, module.find, module.read)
    for module in (long, rank_columns, one_cell, candidate_columns)
}


def detect(table: Records[Any], options: ReadOptions) -> tuple[Head, list[Plan]]:
    if not table.sample:
        raise InputError(f"{table.prefix} 1: there are no ballots in this file.")
    heads = [] if options.header == 0 else list(possible_heads(table.sample, options))
    if options.header and not heads:
        raise InputError(f"{table.prefix} {options.header}: --header: no row starts here.")

    found: list[tuple[Head, list[Plan]]] = []
    for head in heads:
        with located(f"{table.prefix} {head.line}"):
            plans = _labelled(head, options)
        if any(len(plan.columns) > 1 or candidate_columns.is_cleaned(head) for plan in plans):
            return head, plans
        found += [(head, plans)] if plans else []
    if found:  # a title could pass for the header of one column, so prefer the widest row
        return max(found, key=lambda pair: (len(pair[0].columns), not pair[1][0].contest))

    titled = options.header or options.layout in (candidate_columns.NAME, long.NAME)
    head = heads[0] if titled and heads else headless(table.sample, options)
    with located(f"{table.prefix} {head.line}"):
        chosen = [roles.required(head, wanted, "--columns") for wanted in options.columns]
        if not head.rows and options.header is None:
            unlabelled.check_first_row_is_ballot(head, options)
        if chosen:
            return head, [_plan(chosen, options)]
        taken = roles.find(head, options)
        free = [c for c in head.columns if c not in taken and not words.is_metadata(c.title)]
        if not free:
            raise InputError(f"{table.prefix} {head.line}: no column is left to hold the ranks.")
        unlabelled.check_all_are_ranks(free, options)
    return head, [_plan(free, options)]


def _labelled(head: Head, options: ReadOptions) -> list[Plan]:
    """The contests that this header describes, if it is the header."""
    if candidate_columns.is_cleaned(head) and not options.columns:
        titles = [words.plain(column.title) for column in head.columns]
        if "count" in titles[1:3] and (columns := head.columns[titles.index("count") + 1 :]):
            return [Plan(candidate_columns.NAME, "", columns)]
    given = [options.id_column, options.count_column, *options.columns]
    if any(name not in (None, "none") and not roles.named(head, name or "") for name in given):
        return []
    chosen = [column for name in options.columns if (column := roles.named(head, name))]
    if any(not name.isdigit() for name in options.columns):
        return [_plan(chosen, options)]

    taken = roles.find(head, options, chosen)
    free = chosen or [column for column in head.columns if column not in taken]
    plans: list[Plan] = []
    for name, layout in LAYOUTS.items():
        if options.layout == name or options.layout not in LAYOUTS:
            found = layout.find(free)
            # Beside a ranking, loose columns of numbers are other questions.
            plans += [p for p in found if p.contest or not plans or name != candidate_columns.NAME]
            free = [column for column in free if all(column not in p.columns for p in plans)]
            if found and name == long.NAME:
                break
    if plans and chosen:
        return [_plan(chosen, options, plans[0].layout)]
    # Under a lone "ranking", the names may have been taken for cells.
    lone = len(head.columns) == 1 and plans and plans[0].layout == one_cell.NAME
    if lone and any(row[1:] for _, row in head.body) and not one_cell.separator(head.columns[0]):
        return [plans[0]._replace(layout=rank_columns.NAME)]
    return plans


def _plan(columns: list[Column], options: ReadOptions, layout: str | None = None) -> Plan:
    """The plan for columns known to hold the ranking: their cells tell the layout."""
    layout = options.layout if options.layout in LAYOUTS else layout
    if layout is None:
        layout = rank_columns.NAME
        headed = columns[0].head.rows and not any(words.rank_in_header(c.title) for c in columns)
        if headed and all(column.holds_ranks or not column.values for column in columns):
            layout = candidate_columns.NAME
        elif len(columns) == 1:
            sign = one_cell.separator(columns[0])
            if sign or one_cell.separator(columns[0], sure=True) == ">":
                layout = one_cell.NAME
    if len(set(columns)) < len(columns):
        twice = next(column for column in columns if columns.count(column) > 1)
        raise InputError(f"--columns names {names.quoted(twice.name)} twice.")
    return Plan(layout or "", "", columns)
