"""Ballots in a table, from CSV or xlsx: find the header, the layout and the contest, then read."""

from typing import Any

from plurality_veto_cli import names
from plurality_veto_cli.ballots.marks import Marked
from plurality_veto_cli.ballots.tables import long, roles, words
from plurality_veto_cli.ballots.tables.body import Body
from plurality_veto_cli.ballots.tables.heads import Column, Head, Plan
from plurality_veto_cli.ballots.tables.layouts import LAYOUTS, detect
from plurality_veto_cli.ballots.tables.records import Records
from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.numerals import plural
from plurality_veto_cli.options import ReadOptions


def has_ballots(table: Records[Any], options: ReadOptions) -> bool:
    try:
        head, _ = detect(table, options)
    except InputError:
        return False
    return len(table.sample) > 1 and bool(head.body)


def read_table(table: Records[Any], marked: Marked) -> None:
    head, plans = detect(table, marked.options)
    titles = [plan.contest or (plan.columns[0].name if plans[1:] else "") for plan in plans]
    plan = plans[marked.choose_contest(titles)]
    with located(f"{table.prefix} {head.line}"):
        found = roles.find(head, marked.options, plan.columns)
        ignored = [
            column
            for column in head.columns
            if column not in plan.columns
            and column not in found
            and (column.title or column.values)
        ]
        _describe(marked, head, plan, found, ignored)
        other_contests = {column for other in plans for column in other.columns}
        unexplained = [column for column in ignored if column not in other_contests]
        marked.notes += (
            f"{table.prefix} {head.line}: {note}" for note in _notes(head, unexplained)
        )
        body = Body(table, head, plan, found, marked)
        # On a form, "Race" and "Office" are more likely to be about the voter.
        titles = [*words.CONTEST, *["office", "race"] * (plan.layout == long.NAME)]
        for column in [c for c in ignored if words.plain(c.title) in titles][:1]:
            body.keep_one_contest(column)
        LAYOUTS[plan.layout].read(body)


def _describe(
    marked: Marked, head: Head, plan: Plan, found: roles.Roles, ignored: list[Column]
) -> None:
    marked.read_as["layout"] = LAYOUTS[plan.layout].title + ("" if head.rows else ", no header")
    marked.read_as["columns"] = [column.label or column.name for column in plan.columns]
    for role, column in (("voter column", found.voter), ("count column", found.weight)):
        if column:
            marked.read_as[role] = column.name
    marked.read_as["ignored columns"] = [column.name for column in ignored]


def _notes(head: Head, ignored: list[Column]) -> list[str]:
    notes = []
    if head.above:
        notes.append(f"{plural(len(head.above), 'row')} above this one passed over as a title.")
    if not head.rows and len(head.body) == 1:
        notes.append("the only row is read as a ballot, not as a header.")
    if numeric := [c for c in ignored if c.holds_ranks and not words.is_metadata(c.title)]:
        notes.append(
            f"the numbers under {names.listing(names.quoted(c.name) for c in numeric)} are not "
            "read. For a number of ballots, give --count-column; for ranks, --columns."
        )
    for column in ignored:
        if previews := column.values.count("Survey Preview"):
            notes.append(f"{plural(previews, 'survey preview')} counted as ballots.")
    return notes
