"""A column per candidate, over rank numbers."""

import re
from dataclasses import replace

from plurality_veto_cli import names
from plurality_veto_cli.errors import Fault, Offer
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.reading.finding import Finding
from plurality_veto_cli.reading.marks import EMPTY, Marked, Pattern
from plurality_veto_cli.reading.tables import fit, rank_grids, words
from plurality_veto_cli.reading.tables.body import Body
from plurality_veto_cli.reading.tables.cells import plain, rank_in_cell, require_value
from plurality_veto_cli.reading.tables.heads import Column, Contest, Head
from plurality_veto_cli.reading.thresholds import WIDEST

NAME = "candidate-columns"
_EVIDENCE = "the cells below the headers are rank numbers"


def is_cleaned(head: Head) -> bool:
    """Whether `convert` wrote this: every column after the count is then a candidate."""
    return bool(head.columns) and plain(head.columns[0].title) == "first ballot"


def find(columns: list[Column]) -> list[Contest]:
    usable = [c for c in columns if c.title and (c.ranks or not c.answers)]
    questions: dict[str | None, list[Column]] = {}
    for column in usable:
        questions.setdefault(column.question, []).append(column)
    contests = [
        Contest(NAME, question, group, _EVIDENCE)
        for question, group in questions.items()
        if question and len(group) > 1
    ]
    loose = [c for c in usable if not any(c in contest.columns for contest in contests)]
    candidates = _candidates_among(loose)
    # Beside a form's grid, other questions with numbers for answers are rarely a ranking.
    if not contests or (
        len(candidates) > 1 and 1 in candidates[0].ranks and not rank_grids.clashes(candidates)
    ):
        contests.append(
            Contest(NAME, "", sorted(candidates, key=lambda column: column.index), _EVIDENCE)
        )
    return [contest for contest in contests if _is_header(contest.columns)]


def _candidates_among(columns: list[Column]) -> list[Column]:
    """Those whose headers sound like bookkeeping, such as Ward, are judged by their cells."""
    size = len(columns)
    beyond = [column for column in columns if max(column.ranks, default=0) > size]
    if len(beyond) == 1 and beyond[0].numbers_the_rows and size > 2:
        columns = [column for column in columns if column not in beyond]
    sure = [column for column in columns if not words.is_metadata(column.title)]
    doubtful = [c for c in columns if c not in sure and c.holds_ranks and max(c.ranks) <= size]
    if not doubtful or len(sure) + len(doubtful) < 2:
        return sure
    # Of two such candidates, each needs the other to make the rows whole.
    clashes = rank_grids.clashes(sure) if sure else 0
    pool = [c for c in doubtful[:WIDEST] if rank_grids.clashes([*sure, c]) == clashes]
    fitting = [c for c in pool if _fits(c, [other for other in sure + pool if other is not c])]
    beside = sure + fitting
    return beside + [c for c in doubtful[:WIDEST] if c not in fitting and _fits(c, beside)]


def _fits(column: Column, others: list[Column]) -> bool:
    return fit.as_candidate(column, others) is fit.Fit.YES


def _is_header(columns: list[Column]) -> bool:
    """Right below a header come ranks. Below a title row comes the header."""
    starts = [rank_in_cell(c.answers[0]) is not None for c in columns if c.answers]
    worded = any(rank_in_cell(column.title) is None for column in columns)
    others = {cell for c in columns for cell in set(c.answers) if rank_in_cell(cell) is None}
    one_word = len(others) == 1 < len(columns) and any(column.ranks for column in columns)
    return worded and bool(starts) and (2 * sum(starts) >= len(starts) or one_word)


def complete(found: Finding, contest: Contest, options: ReadOptions) -> None:
    columns, head = contest.columns, contest.columns[0].head
    if not head.rows:
        raise Fault("a column per candidate needs a header with their names.")
    cleaned = is_cleaned(head)
    equal = "" if cleaned else rank_grids.meant_as_ties(columns)
    if not cleaned:
        rank_grids.refuse_other_shapes(columns, options, ties=bool(equal))
    grid = len({column.question for column in columns}) == 1 and not cleaned
    grid = grid and columns[0].question is not None and len(columns) > 1
    name_the_columns(found, columns, [c.label if grid else c.title for c in columns])
    if equal:
        found.evidence.append(equal)
    no_mark = sorted({*found.plan.no_mark, words.NO_OPINION})
    found.plan = replace(found.plan, equal_ranks=bool(equal), no_mark=no_mark, cleaned=cleaned)


def name_the_columns(found: Finding, columns: list[Column], titles: list[str]) -> None:
    """Put each column's candidate in the plan."""
    named, seen = [], set[str]()
    for column, entry, title in zip(columns, found.plan.columns, titles, strict=True):
        name = names.from_cell(title)
        if names.key(names.restore(name)) in seen:
            raise Fault(f"two columns are headed {names.quoted(column.name)}. Rename one.")
        seen.add(names.key(names.restore(name)))
        named.append(replace(entry, title="", name=name))
    found.plan = replace(found.plan, columns=named)


def read(body: Body) -> None:
    ranks = Ranks(body.marked)
    declared = [(body.marked.declare(column.name), column.index) for column in body.columns]
    body.each_row_is_a_ballot(
        lambda row: ranks.pattern([(name, row[index]) for name, index in declared])
    )


class Ranks(dict[str, list[int]]):
    """From a cell to its rank. A grid of tick boxes may give a candidate several."""

    def __init__(self, marked: Marked) -> None:
        super().__init__()
        self._marked = marked
        self._any_equal = False
        self.struck: dict[str, str] = {}
        """The cells that are no mark only because an option says so, with their words."""

    def __missing__(self, cell: str) -> list[int]:
        parts = [cell]
        if self._marked.word(cell) is EMPTY:
            parts = []
        elif names.key(cell) in self._marked.no_rank_words:
            parts, self.struck[cell] = [], names.key(cell)
        elif words.is_also_no_mark(cell.strip()):
            parts = []
        elif rank_in_cell(cell) is None:
            parts = re.split(r"[;|]|, ", cell)
        ranks = [rank for part in parts if (rank := rank_in_cell(part))]
        if len(ranks) < len(parts):
            raise _no_rank(cell.strip())
        self._any_equal |= "=" in cell
        self[cell] = ranks
        return ranks

    def pattern(self, cells: list[tuple[str, str]]) -> Pattern:
        """From each candidate's name and cell."""
        marked, ballot = self._marked, dict[int, list[str]]()
        for name, cell in cells:
            for rank in self[cell]:
                ballot.setdefault(rank, []).append(name)
        marks = list(marked.by_rank(ballot, marked.plan.equal_ranks))
        if self._any_equal:  # `2=` in every cell of a shared rank makes it a tie on purpose
            unmarked = {rank for _, cell in cells if "=" not in cell for rank in self[cell]}
            for rank in ballot.keys() - unmarked:
                marks[rank - 1] = marked.mark(*ballot[rank], equal=True)
        if self.struck:
            marks += [marked.struck[self.struck[c], name] for name, c in cells if c in self.struck]
        return tuple(marks)


def _no_rank(cell: str) -> Exception:
    require_value(cell)
    shown = names.discreet(cell)
    offers = [Offer("If it means not ranked", {"unranked": [cell]})] if shown == cell else []
    return Fault(f"{names.quoted(shown)} is not a rank, which is a number from 1.").offering(
        *offers, otherwise="Mend the cell, or remove its column if that is no candidate."
    )
