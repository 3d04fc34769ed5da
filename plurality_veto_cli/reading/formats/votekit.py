"""A profile as VoteKit saves it: the candidates with their labels, then a row for each ballot.

A row has a set of labels for each rank, then `&`, the weight, `&`, and any voters.
"""

import re
from collections.abc import Iterator
from functools import cache

from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.model.unread import UnreadPart
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import Mark, RawBallots
from plurality_veto_cli.reading.ballots.weights import weight
from plurality_veto_cli.reading.detection import Detection
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.sources.text import Text
from plurality_veto_cli.reading.tables.records import Row
from plurality_veto_cli.text.names import quoted

_LABEL = r"""'[^']*'|"[^"]*"|\d+"""


def recognise(text: Text) -> str:
    return "its first line names VoteKit" if text.starts_with(r'"?VoteKit \w*Profile') else ""


def make_plan(text: Text, options: ReadOptions) -> Detection:
    if text.starts_with('"?VoteKit ScoreProfile'):
        raise InputError(f"{text.place(1)}: this VoteKit profile holds scores, and no rankings.")
    separator = re.search(r'&"? *([,;\t|])', text.head)
    return Detection(Plan(separator=separator[1] if separator else ","))


def read(text: Text, marked: RawBallots) -> None:
    from plurality_veto_cli.reading.formats.delimited import Delimited

    rows = Delimited(text, marked.plan.separator, skip=0).rows()
    labels, titles = _header(text, rows, marked)
    size = titles.index("&")

    @cache
    def mark(cell: str) -> Mark:
        if cell and not re.fullmatch(rf"\{{(({_LABEL})(, ?({_LABEL}))*)?\}}", cell):
            raise Fault(f"{quoted(cell)} is not a set of candidates, such as {{'ASH'}}.")
        found = [label.strip("'\"") for label in re.findall(_LABEL, cell)]
        for label in found:
            if label not in labels:
                raise Fault(f"no candidate has the label {quoted(label)}.")
        return marked.mark(*map(labels.__getitem__, found), equal=True)

    for line, row in rows:
        with located(text.place(line)):
            cells = [cell.strip() for cell in row]
            if cells[size : size + 3 : 2] != ["&", "&"]:
                raise Fault(f"a ballot has {size} ranks, then &, its weight and &.")
            marked.add(map(mark, cells[:size]), line, weight(cells[size + 1]))
    if "Voter Set" in titles:
        marked.unread.append(UnreadPart('column "Voter Set"', "the weight says how many they are"))


def _header(
    text: Text, rows: Iterator[tuple[int, Row]], marked: RawBallots
) -> tuple[dict[str, str], Row]:
    """Each label's candidate, and the titles of the columns."""
    labels: dict[str, str] = {}
    has_types, before, line = False, "", 1
    for line, row in rows:
        cells = [cell.strip() for cell in row if cell.strip()]
        with located(text.place(line)):
            if before == "":
                has_types = "v2" in cells
            elif before == "Candidates":
                labels = _labels(cells, has_types, marked)
            elif "&" in cells:
                if cells[cells.index("&") :][:3] != ["&", "Weight", "&"]:
                    raise Fault("only rankings can be read: their columns end in &, Weight, &.")
                return labels, cells
        before = cells[0] if cells else before
    raise InputError(f"{text.place(line)}: the file ends before its ballots. Was it cut short?")


def _labels(cells: Row, has_types: bool, marked: RawBallots) -> dict[str, str]:
    labels = {}
    for cell in cells:
        found = re.fullmatch(r"(?s)\((.*):\w+:(.*)\)" if has_types else r"(?s)\((.*):(.*)\)", cell)
        if not found or found[2] in labels:
            raise Fault(f"{quoted(cell)} is not a candidate with a label of his own, as (Ash:ASH).")
        labels[found[2]] = marked.declare(found[1])
    return labels
