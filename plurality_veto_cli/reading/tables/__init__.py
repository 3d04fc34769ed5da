"""A table, from CSV or xlsx: its header, its layout, the contest, and each column's role."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from plurality_veto_cli import limits, names
from plurality_veto_cli.catalogue import LAYOUTS
from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.reading import weights
from plurality_veto_cli.reading.finding import Finding, choose_contest, told_apart
from plurality_veto_cli.reading.marks import Marked
from plurality_veto_cli.reading.plan import MARKS, NAMES, Plan, PlannedColumn
from plurality_veto_cli.reading.tables import fit, layouts, rivals, roles, words
from plurality_veto_cli.reading.tables.body import Body, add_ballots
from plurality_veto_cli.reading.tables.cells import plain
from plurality_veto_cli.reading.tables.heads import Column, Contest, Head, sample_of
from plurality_veto_cli.reading.tables.left_over import LeftOver
from plurality_veto_cli.reading.tables.records import Records


def has_ballots(records: Records[Any], options: ReadOptions) -> bool:
    try:
        head, _ = layouts.find(records, sample_of(records), options)
    except InputError:
        return False
    return len(head.body) + len(head.rows) > 1 and bool(head.body)


def make_plan(records: Records[Any], options: ReadOptions, label: str) -> Finding:
    with _telling_of_the_flags():
        head, contests = layouts.find(records, sample_of(records), options)
    titles = [c.title or (c.columns[0].name if len(contests) > 1 else "") for c in contests]
    titles = told_apart(titles, [f"column {c.columns[0].index + 1}" for c in contests])
    place = f"{records.prefix} {head.line}"
    by_row, values = _contests_by_row(records, head, contests)
    if len(values) > 1 and len(contests) > 1:
        raise InputError(
            f"{place}: both the rows and the columns are of several contests. --contest chooses "
            "among the rows."
        ).offering(otherwise="Name the columns of one ranking with --columns.")
    chosen = 0
    if len(contests) > 1 or not values:
        chosen = choose_contest(label, titles, options.contest)
    contest, read_back = contests[chosen], ""

    with _telling_of_the_flags(), located(place):
        found = _plan_for(contest, titles[chosen], records.separator, options)
        found.contests = titles if any(titles) else ()
        if found.guessed:
            unit = records.prefix.rpartition(" ")[2]
            read_back = rivals.read_back(contest, found.plan, label, unit)
    if by_row:
        found.contests = list(map(names.discreet, values))
        wanted = values[0]
        if len(values) > 1 and options.contest is None and _may_be_a_candidate(by_row, contest):
            raise InputError(
                f"{place}: {names.quoted(by_row.name)} may say which contest each row is for, or "
                "may be a candidate. Choose a contest with --contest, or rename the column."
            )
        if len(contests) == 1:
            wanted = values[choose_contest(label, found.contests, options.contest)]
        kept = PlannedColumn(by_row.index + 1, "contest", by_row.title, wanted)
        found.plan = replace(found.plan, contest=wanted, columns=[*found.plan.columns, kept])
    if records.header_note:
        found.notes.append(records.header_note)
    found.notes = [f"{place}: {note}" for note in found.notes]
    if read_back:
        found.notes.append(read_back)
    if found.plan.layout != NAMES:
        left_over = LeftOver(records, contest, found.plan, options)
        found.unread += left_over.parts(contests)
        found.other_questions = left_over.other_questions(contests)
    return found


def _may_be_a_candidate(column: Column, contest: Contest) -> bool:
    is_a_grid = contest.layout == "candidate-columns" and not contest.title
    return is_a_grid and fit.as_candidate(column, contest.columns) is not fit.Fit.NO


@contextmanager
def _telling_of_the_flags() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.last = "A table's shape can be given with --header, --columns and --layout."
        raise


def _plan_for(contest: Contest, title: str, separator: str, options: ReadOptions) -> Finding:
    head = contest.columns[0].head
    if len(head.columns) > limits.COLUMNS:
        raise Fault(f"{len(head.columns):,} columns is over the limit of {limits.COLUMNS:,}.")
    taken = roles.find(head, options, contest.columns)
    plan = Plan(
        layout=contest.layout,
        contest=title,
        header=[line for line, _ in head.rows],
        start=head.start,
        width=len(head.columns),
        columns=[PlannedColumn(c.index + 1, MARKS, c.title) for c in contest.columns],
        decimal=_decimal(taken.weight, separator, options),
        no_mark=sorted(head.no_mark),
        overvote=sorted(words.OVERVOTE),
    )
    found = Finding(plan, [contest.evidence], guessed=rivals.is_guess(contest, options))
    if found.guessed:
        rivals.ask_if_another_fits_better(contest)
    layouts.module(contest.layout).complete(found, contest, options)
    others = roles.describe(head, taken, contest.columns, options)
    found.plan = replace(found.plan, columns=[*found.plan.columns, *others])
    read = {*contest.columns, *taken}
    found.ignored = [c.name for c in head.columns if c not in read and (c.title or c.values)]
    return found


def read(records: Records[Any], contests: Sequence[Marked]) -> None:
    bodies, plan = [], contests[0].plan
    with located(f"{records.prefix} {plan.header[0] if plan.header else plan.start}"):
        for marked in contests:
            if marked.plan.layout not in LAYOUTS or not marked.plan.with_role(MARKS):
                raise Fault("a table's plan needs a layout and the columns of the ranking.")
            bodies.append(Body(records, marked))
            layouts.module(marked.plan.layout).read(bodies[-1])
        add_ballots(bodies)


def _decimal(counts: Column | None, separator: str, options: ReadOptions) -> str:
    """As given; or as some number shows that can be read in one way only; or as is usual."""
    if counts is None or options.decimal:
        return options.decimal or ""
    return weights.decimal_sign_shown(counts.values) or ("" if separator == ";" else "usual")


def _contests_by_row(
    records: Records[Any], head: Head, contests: list[Contest]
) -> tuple[Column | None, list[str]]:
    """The column, if any, that says which contest each row is for; and all that it names."""
    titles = list(words.CONTEST)
    if contests[0].layout == "long":  # on a form, these are more likely to be about the voter
        titles += ["office", "race"]
    marks = {column for contest in contests for column in contest.columns}
    for column in head.columns:
        if plain(column.title) in titles and column not in marks:
            values = list(dict.fromkeys(v for _, v in records.column(column.index, head.start)))
            if any(values):
                return column, values
    return None, []
