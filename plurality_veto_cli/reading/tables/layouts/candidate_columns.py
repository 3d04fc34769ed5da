"""A column per candidate, over rank numbers."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from plurality_veto_cli.errors import Fault, Offer
from plurality_veto_cli.options.election import as_flags
from plurality_veto_cli.reading.plan import MARKS, Plan, PlannedColumn
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.body import Body
from plurality_veto_cli.reading.tables.cells import normalise, numbered_labels, rank_in_cell
from plurality_veto_cli.reading.tables.layout_protocol import Layout, Proposal, Rival
from plurality_veto_cli.reading.tables.layouts.rank_cells import RankCells, name_candidates
from plurality_veto_cli.reading.tables.measure import Fit, fit_of_column, measure
from plurality_veto_cli.reading.tables.table import Column
from plurality_veto_cli.reading.thresholds import MOST_COLUMNS_TRIED
from plurality_veto_cli.text import names

_EVIDENCE = "the cells below the headers are rank numbers"
_WITH_THOSE_WORDS = "--rank-labels with those words, best first"
_RANK_IN_OTHER_LANGUAGES = (
    r"\b(wahl|platz|rang|choix|keuze|scelta|escolha|pr[eé]f[eé]r\w+|priori\w+)"
)


class CandidateColumnsLayout(Layout):
    """The layout with a column for each candidate, whose cells are the ranks."""

    name = "candidate-columns"

    def propose(self, columns: Sequence[Column]) -> list[Proposal]:
        """Return a contest for each question of a form, and one for the loose columns of ranks."""
        questions: dict[str | None, list[Column]] = {}
        for column in columns:
            if column.title and (column.ranks or not column.answers):
                questions.setdefault(column.question, []).append(column)
        titled = self._propose_questions(questions)
        used = {column for proposal in titled for column in proposal.columns}
        free = [column for group in questions.values() for column in group if column not in used]
        proposals = [*titled, self._propose_loose_columns(free)]
        return [proposal for proposal in proposals if _is_header(proposal.columns)]

    def _propose_questions(self, questions: dict[str | None, list[Column]]) -> list[Proposal]:
        """Return a contest for each question with several candidates, or one unopposed."""
        titled = [
            Proposal(self, group, _EVIDENCE, question, is_unopposed=len(group) == 1)
            for question, group in questions.items()
            if question and (len(group) > 1 or set(group[0].ranks) == {1})
        ]
        if all(proposal.is_unopposed for proposal in titled) and len(titled) < len(questions):
            return []  # "Ash [Green]" among other candidates is no office
        return titled

    def _propose_loose_columns(self, free: Sequence[Column]) -> Proposal:
        """Return the contest in the columns that belong to no question. It may have none."""
        loose = sorted(self._candidates_among(free), key=lambda column: column.index)
        # Beside a ranking, other questions with numbers for answers are rarely a ranking.
        is_sound = len(loose) > 1 and 1 in loose[0].ranks and not self._marks_sharing_a_rank(loose)
        is_sound &= all(min(column.ranks, default=0) <= len(loose) for column in loose)
        return Proposal(self, loose, _EVIDENCE, only_if_alone=not is_sound)

    def _candidates_among(self, columns: Sequence[Column]) -> list[Column]:
        """Return the columns that are candidates. One headed like Ward is so only by its cells."""
        too_large = [column for column in columns if max(column.ranks, default=0) > len(columns)]
        if len(too_large) == 1 and too_large[0].numbers_the_rows and len(columns) > 2:
            columns = [column for column in columns if column is not too_large[0]]
        sure, doubtful = [], []
        for column in columns:
            if not words.is_metadata(column.title):
                sure.append(column)
            elif column.holds_ranks and column not in too_large:
                doubtful.append(column)
        if len(sure) + len(doubtful) < 2 or columns[0].table.rank_numbers.highest_is_best:
            return sure
        return self._with_those_that_fit(sure, doubtful[:MOST_COLUMNS_TRIED]) if doubtful else sure

    def _with_those_that_fit(self, sure: list[Column], doubtful: list[Column]) -> list[Column]:
        """Return the sure candidates, and the doubtful columns whose ranks fit in with theirs."""
        clashes = self._marks_sharing_a_rank(sure)
        harmless = [c for c in doubtful if self._marks_sharing_a_rank([*sure, c]) == clashes]
        # Of two such candidates, each needs the other to make the rows whole.
        candidates = list(sure)
        for column in harmless:
            others = [other for other in sure + harmless if other is not column]
            if self._fits_as_a_candidate(column, others):
                candidates.append(column)
        rest = [column for column in doubtful if column not in candidates]
        return candidates + [c for c in rest if self._fits_as_a_candidate(c, candidates)]

    def _trial_plan(self, columns: Sequence[Column]) -> Plan:
        """Return a bare plan with these columns as the candidates, for measuring."""
        marks = [PlannedColumn(column.index + 1, MARKS, name=column.number) for column in columns]
        labels = columns[0].table.rank_numbers.labels if columns else ()
        return Plan(
            layout=self.name, columns=marks, no_mark=["", words.NO_OPINION], rank_labels=labels
        )

    def _marks_sharing_a_rank(self, columns: Sequence[Column]) -> int:
        """Return how many marks in these columns share their rank."""
        if not columns:
            return 0
        table = columns[0].table
        return sum(b.shared for b in measure(table, self._trial_plan(columns), table.body).ballots)

    def _fits_as_a_candidate(self, column: Column, others: Sequence[Column]) -> bool:
        """Whether a column fills gaps in the others' ranks, or goes on from them in varied ways."""
        rows = [
            row for row, rank in zip(column.table.body, column.rank_by_row, strict=True) if rank
        ]
        plans = self._trial_plan(others), self._trial_plan([*others, column])
        fit = fit_of_column(column.table, *plans, rows) if others else Fit.CLASHES
        return fit is Fit.FILLS_GAPS or (fit >= Fit.CONTINUES and len(set(column.rank_by_row)) > 1)

    def suits(self, columns: Sequence[Column]) -> bool:
        """Whether the columns hold rank numbers, under headers that name no rank."""
        names_ranks = any(words.ranks_in_header(column.title) for column in columns)
        has_numbers = all(column.holds_ranks or not column.values for column in columns)
        return bool(columns[0].table.header) and has_numbers and not names_ranks

    def is_declared(self, proposal: Proposal) -> bool:
        """Whether a question stands over the columns, or the cells have words such as "1st"."""
        cells = {cell.lower() for column in proposal.columns for cell in column.values}
        # The "e" of 1e0 makes no word.
        worded = (cell for cell in cells if any(map(str.isalpha, cell.replace("e", ""))))
        has_question = proposal.title or len(proposal.table.header) > 1
        return bool(has_question) or any(rank_in_cell(c) or c == words.NO_OPINION for c in worded)

    def read_back_wording(self, proposal: Proposal) -> tuple[str, str]:
        """Return the words of the read-back, with a hint at `--best` below a title."""
        ending = f"If that is right, --layout {self.name} ends this note."
        if proposal.table.title_rows and not proposal.table.options.best:
            ending += (
                " If the lines above say that the highest number is best, give --best highest."
            )
        return f"{proposal.table.line_name} is read as the candidates, and", ending

    def complete_plan(self, plan: Plan, proposal: Proposal) -> Plan:
        """Return the plan with each column's candidate: its header, or its label in a grid."""
        columns = proposal.columns
        if not proposal.table.header:
            raise Fault("a column per candidate needs a header with their names.")
        questions = {column.question for column in columns}
        is_grid = len(questions) == 1 and None not in questions and not proposal.is_certain
        is_grid &= len(columns) > 1 or bool(proposal.title)
        plan = name_candidates(plan, columns, [c.label if is_grid else c.title for c in columns])
        return replace(plan, no_mark=sorted({*plan.no_mark, words.NO_OPINION}))

    def rivals(self, proposal: Proposal, plan: Plan) -> Iterator[Rival]:
        """Yield the reading in which what seem to be names are words for ranks."""
        cells = {cell for column in proposal.columns for cell in column.values}
        if plan.traits.has_rank_columns and plan.header and len(cells) <= len(proposal.columns):
            labels = numbered_labels(cells)
            turned = replace(
                self._trial_plan(proposal.columns), rank_labels=labels or sorted(cells)
            )
            typed = " ".join(as_flags({"rank_labels": labels})) if labels else _WITH_THOSE_WORDS
            # Under a form's question, the headers are candidates as often as the cells are.
            is_a_close_case = proposal.columns[0].question is not None and not any(
                re.search(_RANK_IN_OTHER_LANGUAGES, normalise(c.label)) for c in proposal.columns
            )
            yield Rival(
                [turned] if labels else [],
                f"{names.listing(map(names.quoted, turned.rank_labels), 3)} may be the candidates, "
                "or may be words for ranks, under a column for each candidate.",
                [Offer("If they are ranks", {"rank_labels": labels})] if labels else [],
                wins_a_tie=bool(labels) and is_a_close_case,
                hint=f"If the cells are words for ranks, give {typed}.",
            )

    def mark_test(self, proposal: Proposal) -> Callable[[str], bool]:
        """Return a test for a rank no larger than the table's width, or than those in use."""
        numbers, width = proposal.table.rank_numbers, len(proposal.table.columns)
        largest = max([width, *(rank for column in proposal.columns for rank in column.ranks)])
        return lambda cell: (rank := numbers[cell]) is not None and 0 < rank <= largest

    def read(self, body: Body) -> None:
        """Read each row as a ballot, with each cell as the rank of its column's candidate."""
        ranks = RankCells(body.raw_ballots)
        declared = [
            (body.raw_ballots.declare(column.name), column.index) for column in body.columns
        ]
        body.set_row_reader(
            lambda row: ranks.pattern([(name, row[index]) for name, index in declared])
        )


def _is_header(columns: Sequence[Column]) -> bool:
    """Whether these titles are words, with ranks right below. Below a title comes the header."""
    answered = [column for column in columns if column.answers]
    if not answered:
        return False
    rank_in = answered[0].table.rank_numbers
    # A tie of numbered candidates, such as 1=2, is no word.
    title_parts = [part for column in answered for part in re.split("[=|]", column.title)]
    if all(rank_in[part] is not None for part in title_parts):
        return False
    starting_with_a_rank = sum(rank_in[column.answers[0]] is not None for column in answered)
    other_words = {cell for c in answered for cell in set(c.answers) if rank_in[cell] is None}
    has_one_word = len(other_words) == 1 and len(columns) > 1 and any(c.ranks for c in columns)
    return 2 * starting_with_a_rank >= len(answered) or has_one_word


LAYOUT: Layout = CandidateColumnsLayout()
