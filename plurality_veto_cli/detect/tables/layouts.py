"""Where the header is, which layout the table has, and which contests it holds."""

from collections.abc import Callable
from typing import Any, NamedTuple

from plurality_veto_cli import names
from plurality_veto_cli.ballots.tables.cells import plain, rank_in_cell
from plurality_veto_cli.ballots.tables.records import Records
from plurality_veto_cli.detect.finding import Finding
from plurality_veto_cli.detect.tables import (
    candidate_columns,
    id_names,
    long,
    one_cell,
    rank_columns,
    roles,
    ticks,
    unlabelled,
    words,
)
from plurality_veto_cli.detect.tables.heads import (
    Column,
    Contest,
    Head,
    Sample,
    headless,
    possible_heads,
)
from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.options import ReadOptions


class Layout(NamedTuple):
    find: Callable[[list[Column]], list[Contest]]
    complete: Callable[[Finding, Contest, ReadOptions], None]
    """Add to the plan what only this layout has to choose."""


# In the order tried. A column that one layout takes is not offered to the next.
LAYOUTS = {
    module.NAME: Layout(module.find, module.complete)
    for module in (id_names, ticks, long, rank_columns, one_cell, candidate_columns)
}
_WHOLE_TABLE = (id_names.NAME, ticks.NAME, long.NAME)
Found = tuple[Head, list[Contest]]


def find(records: Records[Any], sample: Sample, options: ReadOptions) -> Found:
    if not sample:
        raise InputError(f"{records.prefix} 1: there are no ballots in this file.")
    heads = [] if options.header == 0 else list(possible_heads(sample, options))
    if options.header and not heads:
        raise InputError(f"{records.prefix} {options.header}: --header: no row starts here.")
    if heads and (table := id_names.find(heads[0].columns)):
        return heads[0], table

    found: list[Found] = []
    for head in heads:
        if head.is_response and not options.header:
            break  # no header comes below a response
        if any(len(head.columns) <= len(above.columns) > 1 for above, _ in found):
            continue  # nor below another that is as wide
        with located(f"{records.prefix} {head.line}"):
            unlabelled.refuse_summary(head, options)
            contests = _labelled(head, options)
        if not contests or not (options.header or _stands_over_ballots(head, contests)):
            continue
        if any(len(c.columns) > 1 for c in contests) or candidate_columns.is_cleaned(head):
            return head, contests
        found.append((head, contests))
    if found:  # a title could pass for the header of one column, so prefer the widest row
        return max(found, key=lambda pair: (len(pair[0].columns), not pair[1][0].title))

    titled = options.header or options.layout in (candidate_columns.NAME, long.NAME, ticks.NAME)
    head = heads[0] if titled and heads else headless(sample, options)
    with located(f"{records.prefix} {head.line}"):
        return head, [_unlabelled(head, options)]


def _stands_over_ballots(head: Head, contests: list[Contest]) -> bool:
    """A ballot for "Choice 1" and "Choice 2" is no header, and a ballot above is no title."""
    if contests[0].layout != rank_columns.NAME and not head.above:
        return True
    columns = max((contest.columns for contest in contests), key=len)
    own = [row for _, row in head.rows]
    below = {cell for _, row in head.body if row not in own for cell in row}
    if any(column.title in below and not column.title.isdigit() for column in columns):
        return False
    marks = {value for column in columns for value in column.values}
    if not marks and any(len(row) >= len(head.columns) > 1 for _, row in head.above):
        return False
    for _, row in head.above:
        alike = [row[c.index] for c in columns if c.index < len(row) and row[c.index] in marks]
        if alike[1:] or any(rank_in_cell(cell) is None for cell in alike):
            return False
    return True


def _unlabelled(head: Head, options: ReadOptions) -> Contest:
    chosen = [roles.required(head, wanted, "--columns") for wanted in options.columns]
    evidence = "--header" if options.header is not None else "--layout"
    if not head.rows and options.header is None:
        evidence = unlabelled.first_row_is_ballot(head, options)
    if chosen:
        return _chosen(chosen, options)
    taken = roles.find(head, options)
    free = [c for c in head.columns if c not in taken and not words.is_metadata(c.title)]
    unlabelled.check_all_are_ranks(free, options)
    return _chosen(free, options)._replace(evidence=evidence)


def _labelled(head: Head, options: ReadOptions) -> list[Contest]:
    """The contests that this header describes, if it is the header."""
    if candidate_columns.is_cleaned(head) and not options.columns:
        titles = [plain(column.title) for column in head.columns]
        if "count" in titles[1:3] and (columns := head.columns[titles.index("count") + 1 :]):
            return [Contest(candidate_columns.NAME, "", columns, "convert wrote this header")]
    given = [options.id_column, options.count_column, *options.columns]
    if any(name not in (None, "none") and not roles.named(head, name or "") for name in given):
        return []
    chosen = [column for name in options.columns if (column := roles.named(head, name))]
    if any(not name.isdigit() for name in options.columns):
        return [_chosen(chosen, options)]

    taken = roles.find(head, options, chosen)
    free = chosen or [column for column in head.columns if column not in taken]
    contests: list[Contest] = []
    for name, layout in LAYOUTS.items():
        if options.layout == name or options.layout not in LAYOUTS:
            found = layout.find(free)
            if found and name in _WHOLE_TABLE:
                contests = found
                break
            # Beside a ranking, loose columns of numbers are other questions.
            contests += [
                c for c in found if c.title or not contests or name != candidate_columns.NAME
            ]
            used = {column for contest in contests for column in contest.columns}
            free = [column for column in free if column not in used]
    if contests and chosen:
        return [_chosen(chosen, options, contests[0].layout)]
    # Under a lone "ranking", the names may have been taken for cells.
    lone = len(head.columns) == 1 and contests and contests[0].layout == one_cell.NAME
    if lone and any(row[1:] for _, row in head.body) and not one_cell.separator(head.columns[0]):
        return [contests[0]._replace(layout=rank_columns.NAME)]
    return [c for c in contests if not rank_columns.is_stray(c)] or contests


def _chosen(columns: list[Column], options: ReadOptions, layout: str | None = None) -> Contest:
    """For columns known to hold the ranking: their cells tell the layout."""
    layout = options.layout if options.layout in LAYOUTS else layout
    if layout is None:
        layout = rank_columns.NAME
        headed = columns[0].head.rows and not any(words.ranks_in_header(c.title) for c in columns)
        if ticks.find(columns):
            layout = ticks.NAME
        elif headed and all(column.holds_ranks or not column.values for column in columns):
            layout = candidate_columns.NAME
        elif len(columns) == 1:
            sign = one_cell.separator(columns[0])
            if sign or one_cell.separator(columns[0], sure=True) == ">":
                layout = one_cell.NAME
    if len(set(columns)) < len(columns):
        twice = next(column for column in columns if columns.count(column) > 1)
        raise InputError(f"--columns names {names.quoted(twice.name)} twice.")
    return Contest(layout or "", "", columns, "--columns names the ranking's columns")
