"""The ways that the top of a table might be its header, and the columns that each gives."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, zip_longest
from typing import Any, NamedTuple

from plurality_veto_cli import names
from plurality_veto_cli.errors import Offer
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.tables.cells import plain, rank_in_cell
from plurality_veto_cli.reading.tables.records import Records, Row
from plurality_veto_cli.reading.thresholds import MOST_TITLE_ROWS

Sample = Sequence[tuple[int, Row]]
_SAMPLE_ROWS, _SAMPLE_CELLS, _LEAST_ROWS = 1_000, 200_000, 40
"""A wide table gives fewer rows, so that the sample stays quick; but still some below any title."""
_DOMINION_FIELDS = ("cvrnumber", "tabulatornum", "batchid", "recordid", "imprintedid")


def sample_of(records: Records[Any]) -> Sample:
    """The first rows, trimmed, with their line numbers."""
    rows: list[tuple[int, Row]] = []
    width = 0
    for lines, batch in records.batches():
        wanted = batch[: _SAMPLE_ROWS - len(rows)]
        for line, row in zip(lines, records.at(lines, wanted, records.cells), strict=False):
            while row and not row[-1].strip():
                row.pop()
            rows.append((line, [cell.strip() for cell in row]))
            width = max(width, len(row))
            if len(rows) == _SAMPLE_ROWS or (
                len(rows) > _LEAST_ROWS and len(rows) * width > _SAMPLE_CELLS
            ):
                return records.with_header_mended(rows)
    return records.with_header_mended(rows)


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
        """For messages. The header may after all be somebody's response, which is never quoted."""
        safe = words.is_common(self.title) or (self.head.is_sure and "@" not in self.title)
        return (safe and names.tidy(self.title)) or f"column {self.index + 1}"

    @cached_property
    def written(self) -> list[str]:
        """The sampled cells."""
        return [row[self.index] if self.index < len(row) else "" for _, row in self.head.body]

    @cached_property
    def cells(self) -> list[str]:
        """The sampled cells, with "" for every word that means no mark."""
        nothing = set(filter(self.head.is_no_mark, set(self.written)))
        return ["" if cell in nothing else cell for cell in self.written]

    @cached_property
    def values(self) -> list[str]:
        return list(filter(None, self.cells))

    @cached_property
    def answers(self) -> list[str]:
        """Without the words that are no mark only in place of a rank number."""
        nothing = {value for value in set(self.values) if value.lower() == words.NO_OPINION}
        return [value for value in self.values if value not in nothing] if nothing else self.values

    @cached_property
    def numbers(self) -> list[int | None]:
        """The rank in each sampled cell."""
        ranks = {cell: rank_in_cell(cell) for cell in set(self.cells)}
        return list(map(ranks.__getitem__, self.cells))

    @cached_property
    def ranks(self) -> list[int]:
        return [rank for rank in self.numbers if rank is not None]

    @property
    def title_is_voted_for(self) -> bool:
        """Whether its header is also a cell of the rows below, as a candidate's name would be."""
        return self.title in self.head.below and not self.title.isdigit()

    @property
    def numbers_the_rows(self) -> bool:
        """Whether its numbers count up, or down, from row to row."""
        if len(self.ranks) < max(2, len(self.cells)):
            return False
        return {after - before for before, after in pairwise(self.ranks)} in ({1}, {-1})

    @property
    def holds_ranks(self) -> bool:
        return 2 * len(self.ranks) > len(self.answers)


class Head:
    """A header, which may be none, and the sampled rows below it."""

    def __init__(
        self, sample: Sample, start: int, stop: int, titles: Sequence[Title], options: ReadOptions
    ) -> None:
        self.above, self.rows, self.body = sample[:start], sample[start:stop], sample[stop:]
        self.line = sample[start][0]
        self.start = sample[stop][0] if self.body else sample[-1][0] + 1
        self.no_mark = words.NO_MARK - {names.key(name) for name in options.candidates}
        olds = [old for old, new in options.alias.items() if names.key(new) == "undervote"]
        self._no_mark = self.no_mark | set(map(names.key, [*options.unranked, *olds]))
        width = len(titles) if self.rows else max(len(row) for _, row in self.body)
        padded = [*titles, *[Title("")] * (width - len(titles))]
        self.columns = [Column(index, *title, self) for index, title in enumerate(padded)]

    def is_no_mark(self, cell: str) -> bool:
        return names.key(cell) in self._no_mark or words.is_also_no_mark(cell)

    @cached_property
    def is_export(self) -> bool:
        """Whether ES&S's tabulator wrote this."""
        return any(plain(c.title) in ("cast vote record", "ballot style") for c in self.columns)

    @cached_property
    def below(self) -> set[str]:
        """The cells of the first rows, apart from any that repeat the header."""
        own = [row for _, row in self.rows]
        return {cell for _, row in self.body if row not in own for cell in row}

    @cached_property
    def is_response(self) -> bool:
        """Whether the would-be header has an address or a time over others like it."""
        below = self.body[0][1] if self.body else []
        return any(
            re.search(pattern, title) and (re.search(pattern, cell) or "@" in title or not below)
            for _, row in self.rows
            for title, cell in zip_longest(row, below, fillvalue="")
            for pattern in words.PERSONAL
            if "@" in title or title[:1].isdigit()
            if len(title) < 80 and rank_in_cell(cell) is None
        )

    @cached_property
    def is_sure(self) -> bool:
        """Whether it is beyond doubt a header: the first wide row, and like none below it."""
        if not self.rows or self.is_response:
            return False
        titles = self.rows[0][1]
        below = {cell for _, row in self.body[:200] if row != titles for cell in row}
        worded = {cell for cell in titles if cell and not cell.isdigit()}
        return below.isdisjoint(worded) and all(len(row) < len(titles) for _, row in self.above)


class Contest(NamedTuple):
    """One contest in a table: its layout, and its columns in the order that the layout wants."""

    layout: str
    title: str
    columns: list[Column]
    evidence: str


def reading_only(columns: Sequence[Column], when: str = "") -> Offer:
    numbers = [str(column.index + 1) for column in columns]
    which = f"column {numbers[0]}" if not numbers[1:] else f"columns {numbers[0]} to {numbers[-1]}"
    return Offer(when or f"To count {which}", {"columns": numbers})


def headless(sample: Sample, options: ReadOptions) -> Head:
    """The table with no header, below any # comments."""
    comments = (row[0].startswith("#") and len(row) == 1 for _, row in sample[:-1])
    start = next((index for index, comment in enumerate(comments) if not comment), len(sample) - 1)
    return Head(sample, start, start, [], options)


def possible_heads(sample: Sample, options: ReadOptions) -> Iterator[Head]:
    """From the top down, or only the line that `--header` gives."""
    for start, (line, row) in enumerate(sample):
        if options.header not in (None, line) or (not options.header and start > MOST_TITLE_ROWS):
            continue
        below = [other for _, other in sample[start + 1 : start + 4]] + [[], [], []]
        top = {plain(cell).replace(" ", "") for cell in row}
        second = {plain(cell).replace(" ", "") for cell in below[0]}
        if _is_dominion(below[0], below[1], below[2]):
            titles = _dominion(below[0], below[1], below[2])
            yield Head(sample, start, start + 4, titles, options)
        elif "ImportId" in "".join(below[1]):
            yield Head(sample, start, start + 3, _qualtrics(row, below[0]), options)
        elif "startdate" in top & second or "responseid" in second:
            yield Head(sample, start, start + 2, _qualtrics(row, below[0]), options)
        elif {"respondentid", "collectorid"} <= top and not any(below[0][:2]):
            yield Head(sample, start, start + 2, _stacked(row, below[0]), options)
        elif {"userid", "userdisplayname"} <= top:
            stop = start + 2 if "userdisplayname" in second else start + 1  # a row of column ids
            yield Head(sample, start, stop, list(map(_nextcloud, row)), options)
        elif start and _is_upper_half(sample[start - 1][1], row):
            yield Head(sample, start - 1, start + 1, _stacked(sample[start - 1][1], row), options)
        else:
            yield Head(sample, start, start + 1, list(map(_title, row)), options)


def _is_upper_half(upper: Row, lower: Row) -> bool:
    alone = any(top and not bottom for top, bottom in zip_longest(upper, lower))
    return alone and sum(map(bool, upper)) > 1


def _title(text: str) -> Title:
    """Google Forms writes "Question [label]", BetterVoting "Race!!label", others "Q - label"."""
    if "!!" in text.strip("!"):
        question, _, label = text.partition("!!")
        return Title(text, names.tidy(question), label.strip())
    if text.endswith("]"):
        depth = 0
        for index in reversed(range(len(text))):
            depth += {"]": 1, "[": -1}.get(text[index], 0)
            if depth == 0:
                return Title(text, names.tidy(text[:index]), text[index + 1 : -1].strip())
    parts = re.split(r" [-–] ", text)
    return Title(text, names.tidy(" - ".join(parts[:-1])), parts[-1]) if parts[1:] else Title(text)


def _nextcloud(text: str) -> Title:
    """Nextcloud Forms writes "Question (label)"."""
    found = re.fullmatch(r"(?s)(.*?\S) \(((?:[^()]|\([^()]*\))*)\)", text[:1000])
    return Title(text, names.tidy(found[1]), found[2].strip()) if found else Title(text)


def _stacked(upper: Row, lower: Row) -> list[Title]:
    """SurveyMonkey writes a question once, above the first of its labels."""
    titles, question = [], ""
    for top, label in zip_longest(upper, lower, fillvalue=""):
        question = top or question
        if label and plain(label) not in ("response", "open-ended response"):
            titles.append(Title(label, names.tidy(question), label))
        else:
            titles.append(Title(top))
    return titles


def _is_dominion(contests: Row, boxes: Row, fields: Row) -> bool:
    """Its fourth row starts with CvrNumber, unless columns were moved or taken out.

    Then it is known by any of its own fields, beside several candidates' boxes for rank 1.
    """
    if "cvrnumber" in map(plain, fields[:2]):
        return True
    columns = list(zip_longest(contests, boxes, fields, fillvalue=""))
    has_field = any(plain(field) in _DOMINION_FIELDS for _, box, field in columns if not box)
    first_ranks = [box for contest, box, _ in columns if contest and box.endswith("(1)")]
    return has_field and len(first_ranks) > 1


def _dominion(contests: Row, boxes: Row, fields: Row) -> list[Title]:
    """Below the election's name: a row of contests, one of boxes, and one of fields or parties."""
    cells = zip_longest(contests, boxes, fields, fillvalue="")
    return [Title(box, contest, box) if box else Title(field) for contest, box, field in cells]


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
