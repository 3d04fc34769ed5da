"""A row per candidate, with her name first, and a column of ranks for each ballot."""

from dataclasses import replace

from plurality_veto_cli import names
from plurality_veto_cli.errors import Fault, located
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.reading.finding import Finding
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.body import Body
from plurality_veto_cli.reading.tables.cells import plain
from plurality_veto_cli.reading.tables.heads import Column, Contest, Head
from plurality_veto_cli.reading.tables.layouts.candidate_columns import Ranks

_SUMS = ("total", "totals", "sum", "average", "mean", *words.COUNT)


def columns_in(head: Head, options: ReadOptions) -> list[Column]:
    """The names, and then the ballots. A titled column with nothing in it is a blank ballot."""
    labels, *rest = head.columns
    ballots = [c for c in rest if c.ranks or (c.title and not c.answers)]
    return [labels, *(column for column in ballots if plain(column.title) not in _SUMS)]


def complete(found: Finding, contest: Contest, options: ReadOptions) -> None:
    labels, *ballots = contest.columns
    if (labels.holds_ranks and max(labels.ranks) <= len(labels.cells)) or not ballots:
        raise Fault("--layout voter-columns needs the candidates' names in the first column.")
    for label in labels.values:
        if plain(label) in _SUMS and not options.candidates:
            raise Fault(
                f"the row for {names.quoted(label)} may be no candidate. Remove it, or list all "
                "the candidates with --candidates."
            )
    # A header may be a voter's address, which no result may hold.
    columns = [replace(column, title="") for column in found.plan.columns]
    no_mark = sorted({*found.plan.no_mark, words.NO_OPINION})
    found.plan = replace(found.plan, columns=columns, no_mark=no_mark)


def read(body: Body) -> None:
    marked, table, ranks = body.marked, body.records, Ranks(body.marked)
    labels, *ballots = body.columns
    rows = []
    for line, row in table.rows(body.plan.start):
        with located(f"{table.prefix} {line}"):
            (row,) = body.padded([row])
            name = names.from_cell(row[labels.index])
            if names.key(name) in marked.declared:
                raise Fault(f"{names.quoted(name)} has a second row here.")
            rows.append((marked.declare(name), row))
            for column in ballots:
                ranks[row[column.index]]  # a bad cell is refused here, where its line is known
    marked.begin(f"{marked.label} column")
    for column in ballots:
        with located(f"{marked.label} column {column.number}"):
            cells = [(name, row[column.index]) for name, row in rows]
            marked.add(ranks.pattern(cells), column.number)
