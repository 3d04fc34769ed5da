"""A table, from CSV or xlsx: its header, its layout, the contest, and each column's role."""

import re
from dataclasses import replace
from typing import Any

from plurality_veto_cli import limits, names
from plurality_veto_cli.ballots import plan as plans
from plurality_veto_cli.ballots import weights
from plurality_veto_cli.ballots.plan import MARKS, Plan
from plurality_veto_cli.ballots.tables.cells import plain
from plurality_veto_cli.ballots.tables.records import Records
from plurality_veto_cli.detect.finding import Finding, choose_contest, told_apart
from plurality_veto_cli.detect.tables import layouts, roles, words
from plurality_veto_cli.detect.tables.heads import Column, Contest, Head, sample_of
from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.numerals import plural
from plurality_veto_cli.options import ReadOptions


def has_ballots(records: Records[Any], options: ReadOptions) -> bool:
    try:
        head, _ = layouts.find(records, sample_of(records), options)
    except InputError:
        return False
    return len(head.body) + len(head.rows) > 1 and bool(head.body)


def recognise(records: Records[Any], options: ReadOptions, label: str) -> Finding:
    head, contests = layouts.find(records, sample_of(records), options)
    titles = [c.title or (c.columns[0].name if contests[1:] else "") for c in contests]
    titles = told_apart(titles, [f"column {c.columns[0].index + 1}" for c in contests])
    chosen = choose_contest(label, titles, options.contest)
    contest, place = contests[chosen], f"{records.prefix} {head.line}"
    with located(place):
        if len(head.columns) > limits.COLUMNS:
            raise Fault(f"{len(head.columns):,} columns is over the limit of {limits.COLUMNS:,}.")
        taken = roles.find(head, options, contest.columns)
        if taken.weight is None:
            roles.refuse_a_likely_count(head, contest.columns, options)
        plan = Plan(
            layout=contest.layout,
            contest=titles[chosen],
            header=[line for line, _ in head.rows],
            start=head.start,
            width=len(head.columns),
            columns=[plans.Column(c.index + 1, MARKS, c.title) for c in contest.columns],
            decimal=_decimal(taken.weight, records.separator, options),
            no_mark=sorted(head.no_mark),
            overvote=sorted(words.OVERVOTE),
        )
        found = Finding(plan, [contest.evidence], contests=titles if any(titles) else ())
        layouts.LAYOUTS[contest.layout].complete(found, contest, options)
        others = roles.describe(head, taken, contest.columns, options)
        found.plan = replace(found.plan, columns=[*found.plan.columns, *others])
        read = {*contest.columns, *taken}
        unread = [c for c in head.columns if c not in read and (c.title or c.values)]
        _keep_one_contest(found, records, unread, options, label)
    found.unread = [column.name for column in unread]
    found.notes = [f"{place}: {note}" for note in found.notes + _notes(head, unread, contests)]
    return found


def _decimal(counts: Column | None, separator: str, options: ReadOptions) -> str:
    """As given; or as some number shows that can be read in one way only; or as is usual."""
    if counts is None or options.decimal:
        return options.decimal or ""
    for text in map(weights.plain_number, sorted(set(counts.values))):
        if len(text) <= limits.DIGITS:
            signs = [s for s in ("point", "comma") if weights.value_of(text, s) is not None]
            if len(signs) == 1:
                return signs[0]
    return "" if separator == ";" else "usual"


def _keep_one_contest(
    found: Finding, records: Records[Any], unread: list[Column], options: ReadOptions, label: str
) -> None:
    """Where a column says which contest each row is for. Any row may start another."""
    # On a form, "Race" and "Office" are more likely to be about the voter.
    titles = [*words.CONTEST, *["office", "race"] * (found.plan.layout == "long")]
    column = next((c for c in unread if plain(c.title) in titles), None)
    values: dict[str, None] = {}
    for lines, batch in records.batches() if column else ():
        for line, row in zip(lines, records.at(lines, batch, records.cells), strict=True):
            if column and line >= found.plan.start:
                values[row[column.index].strip() if column.index < len(row) else ""] = None
    if column and any(values):
        found.contests = list(map(names.discreet, values))
        wanted = [*values][choose_contest(label, found.contests, options.contest)]
        kept = plans.Column(column.index + 1, "contest", column.title, wanted)
        found.plan = replace(found.plan, contest=wanted, columns=[*found.plan.columns, kept])


def _notes(head: Head, unread: list[Column], contests: list[Contest]) -> list[str]:
    in_contests = {column for contest in contests for column in contest.columns}
    loose = [column for column in unread if column not in in_contests]
    notes = []
    if head.above:
        notes.append(f"{plural(len(head.above), 'row')} above this one passed over as a title.")
    if not head.rows and len(head.body) == 1:
        notes.append("the only row is read as a ballot, not as a header.")
    numeric = [c for c in loose if c.holds_ranks and not words.is_metadata(c.title)]
    if numeric and contests[0].layout != "ticks" and not head.is_export:
        notes.append(
            f"the numbers under {names.listing(names.quoted(c.name) for c in numeric)} are not "
            "read. For a number of ballots, give --count-column; for ranks, --columns."
        )
    for column in loose:
        if previews := column.values.count("Survey Preview"):
            notes.append(f"{plural(previews, 'survey preview')} counted as ballots.")
        if re.search("status|valid", plain(column.title)) and any(
            re.match(words.NOT_TO_COUNT, value) for value in set(column.values)
        ):
            notes.append(
                f"{names.quoted(column.name)} seems to mark some rows as not to be counted, and "
                "all are counted. Remove those that are no ballots."
            )
    return notes
