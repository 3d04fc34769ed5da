"""Where a table's header is, which layout it has, and which contests it holds.

A layout is a module here and a line in `catalogue.LAYOUTS`. It has:

- `find(columns)`: the contests that it sees among these columns.
  One that only `--layout` can choose has `columns_in(head, options)` instead.
- `complete(found, contest, options)`: adds to the plan what only this layout has to choose.
- `read(body)`: follows the plan, and guesses nothing.
"""

from importlib import import_module
from typing import Any

from plurality_veto_cli import names
from plurality_veto_cli.catalogue import LAYOUTS
from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.reading.tables import roles, unlabelled, words
from plurality_veto_cli.reading.tables.cells import HEADER_AGAIN, plain, rank_in_cell
from plurality_veto_cli.reading.tables.heads import (
    Column,
    Contest,
    Head,
    Sample,
    headless,
    possible_heads,
)
from plurality_veto_cli.reading.tables.layouts import (
    candidate_columns,
    id_names,
    long,
    one_cell,
    rank_columns,
    ticks,
)
from plurality_veto_cli.reading.tables.records import Records
from plurality_veto_cli.reading.thresholds import is_rare

Found = tuple[Head, list[Contest]]


def module(layout: str) -> Any:
    return import_module(f"{__name__}.{LAYOUTS[layout].module}")


def find(records: Records[Any], sample: Sample, options: ReadOptions) -> Found:
    if not sample:
        raise InputError(f"{records.prefix} 1: there are no ballots in this file.")
    heads = [] if options.header == 0 else list(possible_heads(sample, options))
    if options.header and not heads:
        raise InputError(f"{records.prefix} {options.header}: --header: no row starts here.")
    if heads and (table := id_names.find(heads[0].columns)):
        return heads[0], table

    if heads and not options.columns:
        with located(f"{records.prefix} {heads[0].line}"):
            unlabelled.refuse_senate_file(heads[0])
    if options.layout in LAYOUTS and LAYOUTS[options.layout].only_by_flag:
        head = next((h for h in heads if len(h.columns) > 1), None) or headless(sample, options)
        with located(f"{records.prefix} {head.line}"):
            return head, [_as_flagged(head, options.layout, options)]
    found: list[Found] = []
    for head in heads:
        if head.is_response and not options.header:
            break  # no header comes below a response
        if any(len(head.columns) <= len(above.columns) > 1 for above, _ in found):
            continue  # nor below another that is as wide
        with located(f"{records.prefix} {head.line}"):
            unlabelled.refuse_summary(head, options)
            contests = _labelled(head, options)
        for contest in contests:
            if not options.header and (line := _line_of_second_header(head, contest)):
                raise InputError(f"{records.prefix} {line}: {HEADER_AGAIN}")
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


def _as_flagged(head: Head, layout: str, options: ReadOptions) -> Contest:
    columns = [roles.required(head, wanted, "--columns") for wanted in options.columns]
    return Contest(layout, "", columns or module(layout).columns_in(head, options), "--layout")


def _line_of_second_header(head: Head, contest: Contest) -> int | None:
    """Files with different numbers of ranks, once joined, would pass for a file with no header.

    The second header starts as the first does, and neither shares a cell with any ballot.
    """
    if contest.layout != rank_columns.NAME or len(contest.columns) < 2:
        return None
    first_two = contest.columns[:2]
    if any(column.title.isdigit() for column in first_two):
        return None
    lines, in_headers, in_ballots = [], set(head.rows[0][1]), set[str]()
    for line, row in head.body:
        if all(row[c.index : c.index + 1] == [c.title] for c in first_two):
            lines.append(line)
            in_headers.update(row)
        else:
            in_ballots.update(filter(None, row))
    is_apart = in_ballots and in_ballots.isdisjoint(in_headers)
    if lines and is_rare(len(lines), len(head.body)) and is_apart:
        return lines[0]
    return None


def _stands_over_ballots(head: Head, contests: list[Contest]) -> bool:
    """A ballot for "Choice 1" and "Choice 2" is no header, and a ballot above is no title."""
    if contests[0].layout != rank_columns.NAME and not head.above:
        return True
    columns = max((contest.columns for contest in contests), key=len)
    if any(column.title_is_voted_for for column in columns):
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
    free = [c for c in head.columns if c not in taken]
    free = [c for c in free if c.title in head.below or not words.is_metadata(c.title)]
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
        if options.layout == name or not (options.layout in LAYOUTS or layout.only_by_flag):
            found = module(name).find(free)
            if found and layout.whole_table:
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
