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
from plurality_veto_cli.reading.ballots.weights import parse_weight
from plurality_veto_cli.reading.detection import Detection
from plurality_veto_cli.reading.formats.delimited import Delimited
from plurality_veto_cli.reading.formats.protocol import SingleContestFormat
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.sources.text import Text
from plurality_veto_cli.reading.tables.records import Row
from plurality_veto_cli.text.names import quoted

_LABEL = r"""'[^']*'|"[^"]*"|\d+"""


class VoteKitFormat(SingleContestFormat):
    """The CSV file in which VoteKit saves a profile."""

    def recognise(self, text: Text) -> str:
        """Know it by its first line."""
        return "its first line names VoteKit" if text.starts_with(r'"?VoteKit \w*Profile') else ""

    def make_plan(self, text: Text, options: ReadOptions) -> Detection:
        """Find the separator, which follows each `&`. Refuse a profile of scores."""
        if text.starts_with('"?VoteKit ScoreProfile'):
            raise InputError(
                f"{text.place(1)}: this VoteKit profile holds scores, and no rankings."
            )
        separator = re.search(r'&"? *([,;\t|])', text.head)
        return Detection(Plan(separator=separator[1] if separator else ","))

    def read_contest(self, text: Text, raw_ballots: RawBallots) -> None:
        """Read the candidates from the header, and a weighted ballot from each row below it."""
        rows = Delimited(text, raw_ballots.plan.separator, skip=0).rows()
        candidates, titles = _read_header(text, rows, raw_ballots)
        ranks = titles.index("&")
        mark_for = cache(lambda cell: _parse_set(cell, candidates, raw_ballots))
        for line, row in rows:
            with located(text.place(line)):
                cells = [cell.strip() for cell in row]
                if len(cells) < ranks + 3 or cells[ranks] != "&" or cells[ranks + 2] != "&":
                    raise Fault(f"a ballot has {ranks} ranks, then &, its weight and &.")
                raw_ballots.add(map(mark_for, cells[:ranks]), line, parse_weight(cells[ranks + 1]))
        if "Voter Set" in titles:
            reason = "the weight says how many they are"
            raw_ballots.unread.append(UnreadPart('column "Voter Set"', reason))


def _read_header(
    text: Text, rows: Iterator[tuple[int, Row]], raw_ballots: RawBallots
) -> tuple[dict[str, str], Row]:
    """Take the rows above the ballots. Return the candidates by label, and the columns' titles."""
    candidates: dict[str, str] = {}
    has_types, cell_above, line = False, "", 1
    for line, row in rows:
        cells = [cell.strip() for cell in row if cell.strip()]
        with located(text.place(line)):
            if cell_above == "":
                has_types = "v2" in cells
            elif cell_above == "Candidates":
                candidates = _declare_candidates(cells, raw_ballots, has_types=has_types)
            elif "&" in cells:
                after_the_ranks = cells[cells.index("&") :]
                if after_the_ranks[:3] != ["&", "Weight", "&"]:
                    raise Fault("only rankings can be read: their columns end in &, Weight, &.")
                return candidates, cells
        if cells:
            cell_above = cells[0]
    raise InputError(f"{text.place(line)}: the file ends before its ballots. Was it cut short?")


def _declare_candidates(cells: Row, raw_ballots: RawBallots, *, has_types: bool) -> dict[str, str]:
    """Declare each `(name:label)`, or `(name:type:label)`, and return the names by label."""
    pattern = r"(?s)\((.*):\w+:(.*)\)" if has_types else r"(?s)\((.*):(.*)\)"
    candidates = {}
    for cell in cells:
        match = re.fullmatch(pattern, cell)
        if not match or match[2] in candidates:
            raise Fault(f"{quoted(cell)} is not a candidate with a label of his own, as (Ash:ASH).")
        name, label = match.groups()
        candidates[label] = raw_ballots.declare(name)
    return candidates


def _parse_set(cell: str, candidates: dict[str, str], raw_ballots: RawBallots) -> Mark:
    """Return the mark for a set of labels at one rank, such as `{'ASH', 'ELM'}`."""
    if cell and not re.fullmatch(rf"\{{(({_LABEL})(, ?({_LABEL}))*)?\}}", cell):
        raise Fault(f"{quoted(cell)} is not a set of candidates, such as {{'ASH'}}.")
    labels = [label.strip("'\"") for label in re.findall(_LABEL, cell)]
    for label in labels:
        if label not in candidates:
            raise Fault(f"no candidate has the label {quoted(label)}.")
    return raw_ballots.mark(*(candidates[label] for label in labels), equal=True)


FORMAT = VoteKitFormat()
