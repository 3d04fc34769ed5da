"""A line of names, and then each ballot as the numbers of its candidates, best first."""

from functools import cache

from plurality_veto_cli import names
from plurality_veto_cli.errors import Fault, Offer
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.reading.finding import Finding
from plurality_veto_cli.reading.marks import EMPTY, Mark
from plurality_veto_cli.reading.tables import roles, words
from plurality_veto_cli.reading.tables.body import Body
from plurality_veto_cli.reading.tables.cells import rank_in_cell, require_value
from plurality_veto_cli.reading.tables.heads import Column, Contest, Head
from plurality_veto_cli.reading.tables.layouts.candidate_columns import name_the_columns


def columns_in(head: Head, options: ReadOptions) -> list[Column]:
    taken = roles.find(head, options)
    titled = [column for column in head.columns if column.title and column not in taken]
    columns = [c for c in titled if c.ranks or not c.values or "=" in "".join(c.values)]
    if not columns:
        raise Fault("--layout numbered needs a first line with the candidates' names.")
    return columns


def complete(found: Finding, contest: Contest, options: ReadOptions) -> None:
    name_the_columns(found, contest.columns, [column.title for column in contest.columns])


def read(body: Body) -> None:
    marked = body.marked
    declared = [marked.declare(column.name) for column in body.columns]

    @cache
    def mark(cell: str) -> Mark:
        if names.key(cell) in marked.no_rank_words:
            return marked.struck[names.key(cell), cell.strip()]
        if word := marked.word(cell):
            return word
        if words.is_also_no_mark(cell.strip()):
            return EMPTY
        return marked.mark(*map(name, cell.split("=")), equal=True)

    def name(number: str) -> str:
        found = rank_in_cell(number)
        if found is None or not 1 <= found <= len(declared):
            require_value(number)
            shown = names.discreet(number.strip())
            raise Fault(
                f"there is no candidate {names.quoted(shown)}: they are numbered from 1 to "
                f"{len(declared):,}."
            ).offering(Offer("If it is no mark", {"unranked": [shown]}))
        return declared[found - 1]

    body.each_row_is_a_ballot(lambda row: tuple(mark(row[column.index]) for column in body.columns))
