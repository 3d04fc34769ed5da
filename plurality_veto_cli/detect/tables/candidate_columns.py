"""A column per candidate, over rank numbers."""

from dataclasses import replace

from plurality_veto_cli import names
from plurality_veto_cli.ballots.tables.cells import plain, rank_in_cell
from plurality_veto_cli.detect.finding import Finding
from plurality_veto_cli.detect.tables import rank_grids, words
from plurality_veto_cli.detect.tables.heads import Column, Contest, Head
from plurality_veto_cli.errors import Fault
from plurality_veto_cli.options import ReadOptions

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
    plain = [c for c in usable if not any(c in contest.columns for contest in contests)]
    candidates = [column for column in plain if not words.is_metadata(column.title)]
    candidates += [c for c in plain if c not in candidates and rank_grids.fills_gaps(c, candidates)]
    # Beside a form's grid, other questions with numbers for answers are rarely a ranking.
    if not contests or (
        len(candidates) > 1 and 1 in candidates[0].ranks and not rank_grids.clashes(candidates)
    ):
        contests.append(
            Contest(NAME, "", sorted(candidates, key=lambda column: column.index), _EVIDENCE)
        )
    return [contest for contest in contests if _is_header(contest.columns)]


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
    named, seen = [], set[str]()
    for column, entry in zip(columns, found.plan.columns, strict=True):
        name = names.from_cell(column.label if grid else column.title)
        if names.key(names.restore(name)) in seen:
            raise Fault(f"two columns are headed {names.quoted(column.name)}. Rename one.")
        seen.add(names.key(names.restore(name)))
        named.append(replace(entry, title="", name=name))
    found.evidence += [equal] * bool(equal)
    no_mark = sorted({*found.plan.no_mark, words.NO_OPINION})
    found.plan = replace(
        found.plan, columns=named, equal_ranks=bool(equal), no_mark=no_mark, cleaned=cleaned
    )
