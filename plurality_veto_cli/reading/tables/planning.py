"""Making the plan for one contest of a table. What all its contests share is worked out once."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from plurality_veto_cli import limits
from plurality_veto_cli.errors import Fault, InputError, Offer, located
from plurality_veto_cli.model.unread import UnreadPart, make_remark
from plurality_veto_cli.options.reading import ALL_LINES, ReadOptions
from plurality_veto_cli.reading.ballots import weights
from plurality_veto_cli.reading.detection import (
    ContestNotChosen,
    Detection,
    choose_contest,
    make_titles_distinct,
)
from plurality_veto_cli.reading.plan import MARKS, Plan, PlannedColumn
from plurality_veto_cli.reading.sources.files import Memo
from plurality_veto_cli.reading.tables import roles, words
from plurality_veto_cli.reading.tables.detect import search
from plurality_veto_cli.reading.tables.detect.headers import HeaderChoices
from plurality_veto_cli.reading.tables.detect.search import TableContests
from plurality_veto_cli.reading.tables.detect.side_columns import SideColumns
from plurality_veto_cli.reading.tables.detect.unread_columns import UnreadColumns
from plurality_veto_cli.reading.tables.detect.unread_lines import UnreadLines
from plurality_veto_cli.reading.tables.layout_protocol import Proposal
from plurality_veto_cli.reading.tables.records import NumberedRow, Records, cell_at
from plurality_veto_cli.reading.tables.sample import Sample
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
        table = _planner_for(records, options, memo).table
    except InputError:
        return False
    return len(table.body) + len(table.header) > 1 and bool(table.body)


def make_plan(records: Records[Any], options: ReadOptions, label: str, memo: Memo) -> Detection:
    """Return the plan for the contest that the options ask for, or raise an error with advice."""
    try:
        return _planner_for(records, options, memo).detect(options, label)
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
    key = f"sample of {id(records)} at {options.header}, {options.rows}"
    return memo.get_or_compute(key, lambda: Sample(records, options.header or 0, options.lines))


def _planner_for(records: Records[Any], options: ReadOptions, memo: Memo) -> "TablePlanner":
    """Return the planner for a table, which is searched only once for all its contests."""
    sample = _sample_for(records, options, memo)
    # A contest's name and its roster do not change which contests there are.
    roster = [
        name
        for name in options.candidates
        if not options.contest or names.comparison_key(name) in words.NO_MARK
    ]
    shared = replace(options, contest=None, candidates=roster, withdraw=(), columns=())
    key = f"{id(sample)} {shared.recorded()}"
    choices = memo.get_or_compute(f"choices {key}", lambda: HeaderChoices(sample, shared))

    def planner_from_a_header() -> TablePlanner | None:
        contests = search.find_contests(choices, options)
        return TablePlanner(contests, options) if contests else None

    stated = options.columns and (options.columns, options.contest)
    planner = memo.get_or_compute(f"planner {key} {stated}", planner_from_a_header)
    return planner or TablePlanner(search.find_undescribed_contest(choices, options), options)


class _ContestColumn(NamedTuple):
    """A column that says which contest each row is for, and all the contests that it names."""

    column: Column
    contests: list[str]


class TablePlanner:
    """A table with its header and its contests found, which can make the plan for any of them."""

    def __init__(self, contests: TableContests, options: ReadOptions) -> None:
        self.table, self._system, self._proposals = contests
        is_export = bool(self._system and self._system.is_a_voting_system)
        self._side = SideColumns(self.table, self._proposals, options, is_export=is_export)
        are_several = len(self._proposals) > 1
        titles = [p.title or (p.columns[0].name if are_several else "") for p in self._proposals]
        self._titles = make_titles_distinct(
            titles, [f"column {p.columns[0].number}" for p in self._proposals]
        )
        self._remarks = self._system.remarks(self.table) if self._system else []

    def detect(self, options: ReadOptions, label: str) -> Detection:
        """Return the plan for the contest that the options ask for, with its notes and doubts."""
        contest_column = self._contest_column
        proposal, row_contest = self._choose_contest(options, label)
        rows = self.table.body
        with located(self.table.place):
            plan = self._plan(proposal, options)
            if contest_column:
                column = contest_column.column
                rows = [(n, row) for n, row in rows if cell_at(row, column.index) == row_contest]
                entry = PlannedColumn(column.index + 1, "contest", column.title, row_contest)
                plan = replace(plan, contest=row_contest, columns=[*plan.columns, entry])
            is_stated = options.table_layout or proposal.is_certain
            is_guess = not (is_stated or proposal.layout.is_declared(proposal))
            notes = _try_on_the_sample(proposal, plan, rows, options, label, is_guess=is_guess)
        detection = Detection(plan, [proposal.evidence], notes, guessed=is_guess)
        detection.contests = self._contest_titles()
        detection.unread = [*self._remarks, *proposal.remarks]
        if plan.traits.holds_ballots:
            detection.unread += self._unread_parts(proposal, plan, options)
            detection.other_questions = self._side.other_questions(plan)
        counted = {c.index for c in plan.with_role(MARKS, "voter", "count", "weight")}
        detection.ignored = [c.name for c in self._filled_columns if c.index not in counted]
        return detection

    def _contest_titles(self) -> Sequence[str]:
        """Return the names among which `--contest` chooses, if the contests have names."""
        if self._contest_column:
            return list(map(names.hide_addresses, self._contest_column.contests))
        return self._titles if any(self._titles) else ()

    def _unread_parts(
        self, proposal: Proposal, plan: Plan, options: ReadOptions
    ) -> list[UnreadPart]:
        """Return the lines and the columns that a plan leaves, each with what it could do."""
        lines = UnreadLines(proposal, plan, options)
        columns = UnreadColumns(proposal, plan, self._side, options)
        return [*lines.outside_the_body(), *lines.short_rows(), *columns.account_for_all()]

    @cached_property
    def _filled_columns(self) -> list[Column]:
        """The columns that have a header or a value."""
        return [column for column in self.table.columns if column.title or column.values]

    def _choose_contest(self, options: ReadOptions, label: str) -> tuple[Proposal, str]:
        """Return the contest's columns and, if a column names each row's contest, the name."""
        row_contests = [""]
        if self._contest_column:
            column, row_contests = self._contest_column
            if len(row_contests) > 1:
                self._refuse_unclear_contest_column(column, options)
            if len(self._proposals) == 1:
                index = choose_contest(label, self._contest_titles(), options.contest)
                return self._proposals[0], row_contests[index]
        opposed = [proposal for proposal in self._proposals if not proposal.is_unopposed]
        if options.contest is None and len(opposed) == 1 and len(self._proposals) > 1:
            return _with_the_others_noted(opposed[0], self._proposals), row_contests[0]
        index = choose_contest(label, self._titles, options.contest)
        return self._proposals[index]._replace(title=self._titles[index]), row_contests[0]

    def _refuse_unclear_contest_column(self, column: Column, options: ReadOptions) -> None:
        """Refuse a column of several contests' names if it is ranks, or is by several rankings."""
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

    def _plan(self, proposal: Proposal, options: ReadOptions) -> Plan:
        """Return a contest's plan: its marks, its other columns, and what its system adds."""
        table = self.table
        if len(table.columns) > limits.COLUMNS:
            raise Fault(f"{len(table.columns):,} columns is over the limit of {limits.COLUMNS:,}.")
        plan = _plan_marks(proposal)
        others = roles.plan_other_columns(table, options, proposal.columns)
        plan = replace(plan, columns=[*plan.columns, *others])
        if self._system:
            plan = self._system.complete_plan(plan, proposal)
        return replace(plan, decimal=options.decimal or self._decimal_sign(plan))

    def _decimal_sign(self, plan: Plan) -> str:
        """Return the decimal sign of the plan's counts or weights, or "" if it is not known."""
        counts = plan.with_role("count", "weight")
        if not counts:
            return ""
        shown = weights.decimal_sign_shown(self.table.columns[counts[0].index].values)
        return shown or ("" if self.table.sample.records.separator == ";" else "usual")

    @cached_property
    def _contest_column(self) -> _ContestColumn | None:
        """The column, if any, that says which contest each row is for."""
        table, headings = self.table, list(words.CONTEST)
        if not self._proposals[0].traits.row_is_a_ballot:
            headings += ["office", "race"]  # on a form, these are more likely to be about the voter
        for column in table.columns_headed(*headings):
            lines = table.first_ballot_line, table.sample.lines.stop
            values = list(dict.fromkeys(table.sample.records.column(column.index, *lines)))
            # Stored results do not take their title from one value under "ContestId".
            names_contests = column.heading in headings or len(values) > 1
            if names_contests and column not in self._side.in_contests and any(values):
                return _ContestColumn(column, values)
        return None


def _with_the_others_noted(opposed: Proposal, proposals: list[Proposal]) -> Proposal:
    """Return the only opposed contest, with a note that names those that are not counted."""
    others = names.listing(names.quoted(p.title) for p in proposals if p is not opposed)
    text = f"not counted here, with one candidate each: {others}. Choose one with --contest."
    return opposed._replace(remarks=[make_remark(opposed.table.place, "unopposed offices", text)])


def _plan_marks(proposal: Proposal) -> Plan:
    """Return the plan for a proposal's marks. It has no other column yet."""
    table = proposal.table
    last_line = table.sample.lines[-1]
    # Where flags give both the lines and the columns, what lies to their right is no fault.
    is_stated = proposal.is_stated and table.options.rows
    stated_widths = [len(row) for _, row in table.body] if is_stated else []
    plan = Plan(
        layout=proposal.layout.name,
        contest=proposal.title,
        header=[line for line, _ in table.header],
        start=table.first_ballot_line,
        end=0 if last_line == ALL_LINES[-1] else last_line,
        width=max([len(table.columns), *stated_widths]),
        columns=[PlannedColumn(c.index + 1, MARKS, c.title) for c in proposal.columns],
        no_mark=sorted(table.no_mark),
        overvote=sorted(words.OVERVOTE),
    )
    if plan.traits.has_rank_cells:
        numbers = table.rank_numbers
        plan = replace(plan, rank_labels=numbers.labels, highest_is_best=numbers.highest_is_best)
    return proposal.layout.complete_plan(plan, proposal)


def _try_on_the_sample(
    proposal: Proposal,
    plan: Plan,
    rows: Sequence[NumberedRow],
    options: ReadOptions,
    label: str,
    *,
    is_guess: bool,
) -> list[str]:
    """Try a guess, or a table of rank numbers, on some rows. Refuse it, or return its notes."""
    has_numbers = plan.traits.has_rank_numbers and not proposal.is_certain
    if not (is_guess or has_numbers):
        return []
    from plurality_veto_cli.reading.tables.detect.choose import MeasuredProposal

    measured, notes = MeasuredProposal(proposal, plan, rows, options), []
    if is_guess:
        notes.append(measured.check_against_other_layouts(label))
    if has_numbers:
        measured.check_the_numbers()
        notes.append(measured.note_on_direction())
    return [note for note in notes if note]
