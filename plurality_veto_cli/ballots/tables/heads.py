"""The ways that the top of a table might be its header, and the columns that each gives."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

from plurality_veto_cli import names
from plurality_veto_cli.ballots.tables import words
from plurality_veto_cli.ballots.tables.records import Row
from plurality_veto_cli.options import ReadOptions

Sample = Sequence[tuple[int, Row]]
_MOST_TITLE_ROWS = 25


class Title(NamedTuple):
    """A header cell. In a form's grid it is a question and, as label, one row of the grid."""

    text: str
    question: str | None = None
    label: str = ""


@dataclass(eq=False)
class Column:
    index: int
    title: str
    question: str | None
    label: str
    head: "Head"

    @property
    def name(self) -> str:
        return names.tidy(self.title) or f"column {self.index + 1}"

    @cached_property
    def cells(self) -> list[str]:
        """The sampled cells, with "" for every word that means no mark."""
        cells = [row[self.index] if self.index < len(row) else "" for _, row in self.head.body]
        nothing = {cell for cell in set(cells) if self.head.is_no_mark(cell)}
        return ["" if cell in nothing else cell for cell in cells]

    @cached_property
    def values(self) -> list[str]:
        return list(filter(None, self.cells))

    @cached_property
    def ranks(self) -> list[int]:
        return [rank for rank in map(words.rank_in_cell, self.values) if rank is not None]

    @property
    def holds_ranks(self) -> bool:
        return 2 * len(self.ranks) > len(self.values)


class Head:
    """A header, which may be none, and the sampled rows below it."""

    def __init__(
        self, sample: Sample, start: int, stop: int, titles: Sequence[Title], options: ReadOptions
    ) -> None:
        self.above, self.rows, self.body = sample[:start], sample[start:stop], sample[stop:]
        self.line = sample[start][0]
        self._no_mark = words.NO_MARK - {names.key(name) for name in options.candidates}
        self._no_mark |= {names.key(word) for word in options.unranked}
        width = len(titles) if self.rows else max(len(row) for _, row in self.body)
        padded = [*titles, *[Title("")] * (width - len(titles))]
        self.columns = [Column(index, *title, self) for index, title in enumerate(padded)]

    def is_no_mark(self, cell: str) -> bool:
        return names.key(cell) in self._no_mark


class Plan(NamedTuple):
    """One contest in a table: its layout, and its columns in the order that the layout wants."""

    layout: str
    contest: str
    columns: list[Column]


def headless(sample: Sample, options: ReadOptions) -> Head:
    """The table with no header, below any # comments."""
    comments = (row[0].startswith("#") and len(row) == 1 for _, row in sample[:-1])
    start = next((index for index, comment in enumerate(comments) if not comment), len(sample) - 1)
    return Head(sample, start, start, [], options)


def possible_heads(sample: Sample, options: ReadOptions) -> Iterator[Head]:
    """From the top down, or only the line that `--header` gives."""
    for start, (line, row) in enumerate(sample):
        if options.header not in (None, line) or (not options.header and start > _MOST_TITLE_ROWS):
            continue
        below = [other for _, other in sample[start + 1 : start + 3]] + [[], []]
        top = {words.plain(cell).replace(" ", "") for cell in row}
        second = {words.plain(cell).replace(" ", "") for cell in below[0]}
        if "ImportId" in "".join(below[1]):
            yield Head(sample, start, start + 3, _qualtrics(row, below[0]), options)
        elif "startdate" in top & second or "responseid" in second:
            yield Head(sample, start, start + 2, _qualtrics(row, below[0]), options)
        elif {"respondentid", "collectorid"} <= top and not any(below[0][:2]):
            yield Head(sample, start, start + 2, _stacked(row, below[0]), options)
        elif start and _is_upper_half(sample[start - 1][1], row):
            yield Head(sample, start - 1, start + 1, _stacked(sample[start - 1][1], row), options)
        else:
            yield Head(sample, start, start + 1, list(map(_title, row)), options)


def _is_upper_half(upper: Row, lower: Row) -> bool:
    alone = any(top and not bottom for top, bottom in zip_longest(upper, lower))
    return alone and sum(map(bool, upper)) > 1


def _title(text: str) -> Title:
    """Google Forms writes "Question [label]", and others "Question - label"."""
    if text.endswith("]"):
        depth = 0
        for index in reversed(range(len(text))):
            depth += (text[index] == "]") - (text[index] == "[")
            if depth == 0:
                return Title(text, names.tidy(text[:index]), text[index + 1 : -1].strip())
    parts = re.split(r" [-–] ", text)
    return Title(text, names.tidy(" - ".join(parts[:-1])), parts[-1]) if parts[1:] else Title(text)


def _stacked(upper: Row, lower: Row) -> list[Title]:
    """SurveyMonkey writes a question once, above the first of its labels."""
    titles, question = [], ""
    for top, label in zip_longest(upper, lower, fillvalue=""):
        question = top or question
        if label and words.plain(label) not in ("response", "open-ended response"):
            titles.append(Title(label, names.tidy(question), label))
        else:
            titles.append(Title(top))
    return titles


def _qualtrics(codes: Row, texts: Row) -> list[Title]:
    """Codes such as Q1_3 group the columns; the row below has "question - label"."""
    pairs = list(zip_longest(codes, texts, fillvalue=""))
    groups: dict[str, list[int]] = {}
    titles = []
    for index, (code, text) in enumerate(pairs):
        free_text = code.upper().endswith("TEXT")
        titles.append(Title(f"{code} comment" if free_text else text or code))
        if found := re.fullmatch(r"(?i)(.+?)(?:[_ ]\d+)+(?:[_ ]rank)?", code):
            groups.setdefault(found[1], []).append(index)
    for code, indices in groups.items():
        parts = [re.split(r" [-–] ", pairs[index][1]) for index in indices]
        shared = 0
        while all(len(part) > shared + 1 and part[shared] == parts[0][shared] for part in parts):
            shared += 1
        wording = " - ".join(parts[0][:shared]).split("\n")[0]
        for index, part in zip(indices, parts, strict=True):
            label = " - ".join(part[shared:]).removesuffix(" - Rank")
            question = names.tidy(f"{code}: {wording}" if wording else code)
            titles[index] = Title(label, question, label)
    return titles
