"""Making the plan for one contest of a table. What all its contests share is worked out once."""

from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any

from plurality_veto_cli import limits
from plurality_veto_cli.errors import Fault, InputError, Offer, located
from plurality_veto_cli.model.unread import remark
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots import weights
from plurality_veto_cli.reading.detection import (
    ContestNotChosen,
    Detection,
    choose_contest,
    told_apart,
)
from plurality_veto_cli.reading.plan import MARKS, Plan, PlannedColumn
from plurality_veto_cli.reading.sources.files import Memo
from plurality_veto_cli.reading.tables import roles, search, words
from plurality_veto_cli.reading.tables.detect.choose import MeasuredProposal
from plurality_veto_cli.reading.tables.detect.headers import HeaderChoices
from plurality_veto_cli.reading.tables.detect.unread_columns import UnreadParts
from plurality_veto_cli.reading.tables.layout_protocol import Proposal, plan_marks
from plurality_veto_cli.reading.tables.records import Records, cell_at
from plurality_veto_cli.reading.tables.sample import Sample
from plurality_veto_cli.reading.tables.search import TableContests
from plurality_veto_cli.reading.tables.side_columns import SideColumns
from plurality_veto_cli.reading.tables.table import Column
from plurality_veto_cli.reading.thresholds import FEW
from plurality_veto_cli.text import names

_FLAGS_FOR_ANY_TABLE = (
    "Any table's shape can be given with --header, --columns and --layout, and with --rows, "
    "--rank-labels and --best. inspect draws the table, with its lines and columns numbered."
)


def has_ballots(records: Records[Any], options: ReadOptions, memo: Memo) -> bool:
    """Whether a sheet has the look of a table of ballots."""
    try:
        table = _survey(records, options, memo).table
    except InputError:
        return False
    return len(table.body) + len(table.header) > 1 and bool(table.body)


def make_plan(records: Records[Any], options: ReadOptions, label: str, memo: Memo) -> Detection:
    """Return the plan for the contest that the options ask for, or raise a question."""
    try:
        return _survey(records, options, memo).finding(options, label)
    except InputError as error:
        if isinstance(error, ContestNotChosen):
            error.last = ""
        else:
            error.last = _FLAGS_FOR_ANY_TABLE
            error.offers = (*_offers_of_each_table(records, options), *error.offers)
        raise


def _offers_of_each_table(records: Records[Any], options: ReadOptions) -> list[Offer]:
    """Return the offers of `--rows`, if the empty lines met so far part a few runs of rows."""
    edges = [0, *sorted(records.empty_lines)]
    runs = [(above + 1, below - 1) for above, below in pairwise(edges) if below > above + FEW]
    if options.rows or options.header or not 0 < len(runs) <= FEW:
        return []
    offers = [
        Offer(f"If the table is on lines {first} to {last}", {"rows": f"{first}-{last}"})
        for first, last in runs
    ]
    return [*offers, Offer("If it is below the last empty line", {"rows": f"{edges[-1] + 1}-"})]


def _sample_for(records: Records[Any], options: ReadOptions, memo: Memo) -> Sample:
    """Return the sample at the lines that the options name."""
    wanted = f"sample of {id(records)} at {options.header}, {options.rows}"
    return memo.of(wanted, lambda: Sample(records, options.header or 0, options.lines))


def _survey(records: Records[Any], options: ReadOptions, memo: Memo) -> "TablePlanner":
    """Return the table's contests. A contest's name and its roster do not change which they are."""
    sample = _sample_for(records, options, memo)
    roster = [
        name
        for name in options.candidates
        if not options.contest or names.comparison_key(name) in words.NO_MARK
    ]
    shared = replace(options, contest=None, candidates=roster, withdraw=(), columns=())
    way = f"{id(sample)} {shared.recorded()}"
    choices = memo.of(f"choices {way}", lambda: HeaderChoices(sample, shared))

    def described() -> TablePlanner | None:
        found = search.find_contests(choices, options)
        return found and TablePlanner(found, options)

    stated = options.columns and (options.columns, options.contest)
    return memo.of(f"survey {way} {stated}", described) or TablePlanner(
        search.find_undescribed_contest(choices, options), options
    )


class TablePlanner:
    """A table's header and its contests."""

    def __init__(self, found: TableContests, options: ReadOptions) -> None:
        self.table, self._system, self._proposals = found
        is_export = bool(self._system and self._system.is_a_voting_system)
        self._side = SideColumns(self.table, self._proposals, is_export, options)
        are_several = len(self._proposals) > 1
        titles = [p.title or (p.columns[0].name if are_several else "") for p in self._proposals]
        self._titles = told_apart(
            titles, [f"column {p.columns[0].number}" for p in self._proposals]
        )
        self._remarks = self._system.remarks(self.table) if self._system else []

    def finding(self, options: ReadOptions, label: str) -> Detection:
        """Return all that detection finds for the contest that the options ask for."""
        by_row = self._contests_by_row
        proposal, rows_for = self._chosen(options, label)
        rows = self.table.body
        with located(self.table.place):
            plan = self._plan(proposal, options)
            if by_row:
                column = by_row[0]
                rows = [(n, row) for n, row in rows if cell_at(row, column.index) == rows_for]
                kept = PlannedColumn(column.index + 1, "contest", column.title, rows_for)
                plan = replace(plan, contest=rows_for, columns=[*plan.columns, kept])
            found = Detection(plan, [proposal.evidence], unread=[*self._remarks, *proposal.remarks])
            is_stated = options.table_layout or proposal.is_certain
            found.guessed = not (is_stated or proposal.layout.is_declared(proposal))
            has_numbers = plan.traits.has_rank_numbers and not proposal.is_certain
            if found.guessed or has_numbers:
                trial = MeasuredProposal(proposal, plan, rows, options)
                if found.guessed:
                    found.notes += filter(None, [trial.check_against_other_layouts(label)])
                if has_numbers:
                    trial.check_the_numbers()
                    found.notes += filter(None, [trial.note_on_direction()])
        found.contests = self._titles if any(self._titles) else ()
        if by_row:
            found.contests = list(map(names.without_personal_data, by_row[1]))
        if plan.traits.holds_ballots:
            unread = UnreadParts(proposal, plan, self._side, options)
            found.unread += [*unread.lines(), *unread.short_rows(), *unread.columns()]
            found.other_questions = self._side.other_questions(plan)
        read = {c.index for c in plan.with_role(MARKS, "voter", "count", "weight")}
        found.ignored = [c.name for c in self._filled_columns if c.index not in read]
        return found

    @cached_property
    def _filled_columns(self) -> list[Column]:
        return [column for column in self.table.columns if column.title or column.values]

    def _chosen(self, options: ReadOptions, label: str) -> tuple[Proposal, str]:
        """Return the contest's columns and, if a column names each row's contest, the name."""
        column, values = self._contests_by_row or (None, [""])
        if column and len(values) > 1:
            if len(self._proposals) > 1:
                raise InputError(
                    f"{self.table.place}: both the rows and the columns are of several contests. "
                    "--contest chooses among the rows. Name one ranking's columns with --columns."
                )
            if column.holds_ranks and options.contest is None:
                raise InputError(
                    f"{self.table.place}: {names.quoted(column.name)} may say which contest each "
                    "row is for, or may be a candidate. Choose a contest with --contest, or rename "
                    "the column."
                )
        if column and len(self._proposals) == 1:
            index = choose_contest(
                label, list(map(names.without_personal_data, values)), options.contest
            )
            return self._proposals[0], values[index]
        opposed = [proposal for proposal in self._proposals if not proposal.is_unopposed]
        if options.contest is None and len(opposed) == 1 < len(self._proposals):
            return _with_the_others_noted(opposed[0], self._proposals), values[0]
        index = choose_contest(label, self._titles, options.contest)
        return self._proposals[index]._replace(title=self._titles[index]), values[0]

    def _plan(self, proposal: Proposal, options: ReadOptions) -> Plan:
        table = self.table
        if len(table.columns) > limits.COLUMNS:
            raise Fault(f"{len(table.columns):,} columns is over the limit of {limits.COLUMNS:,}.")
        plan = plan_marks(proposal)
        others = roles.plan_other_columns(table, options, proposal.columns)
        plan = replace(plan, columns=[*plan.columns, *others])
        plan = self._system.complete_plan(plan, proposal) if self._system else plan
        for counts in plan.with_role("count", "weight"):
            shown = weights.decimal_sign_shown(table.columns[counts.index].values)
            usual = "" if table.sample.records.separator == ";" else "usual"
            return replace(plan, decimal=options.decimal or shown or usual)
        return replace(plan, decimal=options.decimal or "")

    @cached_property
    def _contests_by_row(self) -> tuple[Column, list[str]] | None:
        """The column, if any, that says which contest each row is for; and all that it names."""
        table, titles = self.table, list(words.CONTEST)
        if not self._proposals[0].traits.row_is_a_ballot:
            titles += ["office", "race"]  # on a form, these are more likely to be about the voter
        for column in table.columns_headed(*titles):
            lines = table.first_ballot_line, table.sample.lines.stop
            values = list(dict.fromkeys(table.sample.records.column(column.index, *lines)))
            # Stored results do not take their title from one value under "ContestId".
            names_contests = column.heading in titles or len(values) > 1
            if names_contests and column not in self._side.in_contests and any(values):
                return column, values
        return None


def _with_the_others_noted(opposed: Proposal, proposals: list[Proposal]) -> Proposal:
    """Return the only opposed contest, with a note that names those that are not counted."""
    others = names.listing(names.quoted(p.title) for p in proposals if p is not opposed)
    text = f"not counted here, with one candidate each: {others}. Choose one with --contest."
    return opposed._replace(remarks=[remark(opposed.table.place, "unopposed offices", text)])
