"""The Scottish archive's CSV: sizes, counted ballots, a line per candidate, the ward."""

import csv
import re

from plurality_veto_cli.errors import Fault, located
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots, check_candidate_limit
from plurality_veto_cli.reading.ballots.weights import parse_weight, parse_whole_number
from plurality_veto_cli.reading.detection import Detection
from plurality_veto_cli.reading.formats.numbered import (
    PREFLIB_NAME_PREFIX,
    SIZES_LINE,
    Line,
    MarksByNumber,
    find_stray_ballot,
    number_from_one,
)
from plurality_veto_cli.reading.formats.protocol import SingleContestFormat
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.sources.text import Text, has_match

_SEPARATORS = (",", ";", "\t")
_PADDING = ',;\t "'


class ScottishFormat(SingleContestFormat):
    """The CSV layout of the archive of Scottish council elections."""

    def recognise(self, text: Text) -> str:
        """Know it by two numbers on the first line, and "Candidate 1" near the end."""
        has_sizes = text.starts_with(SIZES_LINE.format("[,;\t] *"))
        if has_sizes and has_match(text.tail, r'^"?Candidate 1 *"? *[,;\t]'):
            return 'two numbers come first, and "Candidate 1" after the ballots'
        return ""

    def make_plan(self, text: Text, options: ReadOptions) -> Detection:
        """Take the separator from the first line."""
        first_line = text.head_without_comments.partition("\n")[0]
        separator = next((sign for sign in _SEPARATORS if sign in first_line), ",")
        return Detection(Plan(separator=separator))

    def read_contest(self, text: Text, raw_ballots: RawBallots) -> None:
        """Read the sizes, the names and the title, and then the ballots that lie between."""
        lines = [(n, line) for n, line in text.lines() if line.strip(_PADDING)[:1] not in ("", "#")]
        separator = raw_ballots.plan.separator
        if separator not in _SEPARATORS:
            raise Fault("this layout's cells are parted by commas, semicolons or tabs.")
        csv.field_size_limit(max(csv.field_size_limit(), text.source.size))
        number, first_line = lines[0] if lines else (1, "-")
        with located(text.place(number)):
            candidates, raw_ballots.seats = _parse_sizes(first_line, separator)

        names_start = _index_of_first_name(lines)
        names = []
        for candidate in range(1, candidates + 1):
            # If the file stops short, its last line is the one that is refused.
            number, line = lines[min(names_start + candidate, len(lines)) - 1]
            with located(text.place(number)):
                names.append(raw_ballots.declare(_parse_name(line, candidate, separator)))
        _read_title(text, lines[names_start + candidates :], candidates, raw_ballots)

        marks_by_number = MarksByNumber(raw_ballots, number_from_one(names))
        for number, line in lines[1:names_start]:
            with located(text.place(number)):
                count, *ranks = _split_cells(line, separator)
                marks = marks_by_number.marks_for(rank or "-" for rank in ranks)
                raw_ballots.add(marks, number, parse_weight(count))


def _parse_sizes(line: str, separator: str) -> tuple[int, int]:
    """Return the numbers of candidates and of seats, from the first line."""
    cells = _split_cells(line, separator)
    if len(cells) != 2:
        raise Fault("this layout starts with the numbers of candidates and seats.")
    candidates = parse_whole_number(cells[0], "a number of candidates")
    seats = parse_whole_number(cells[1], "a number of seats")
    check_candidate_limit(candidates)
    return candidates, seats


def _index_of_first_name(lines: list[Line]) -> int:
    """Return the index of the first "Candidate" line; the number of lines if there is none."""
    for index, (_, line) in enumerate(lines):
        if re.match('(?i)"?cand', line):
            return index
    return len(lines)


def _parse_name(line: str, candidate: int, separator: str) -> str:
    """Return the name on a line, which must be that of the candidate with this number."""
    row = _split_cells(line, separator)
    if len(row) < 2 or row[0].lower() != f"candidate {candidate}" or line.count('"') % 2:
        raise Fault(f'"Candidate {candidate}" and a name should come here.')
    return re.sub(PREFLIB_NAME_PREFIX, "", row[1])


def _read_title(text: Text, lines: list[Line], candidates: int, raw_ballots: RawBallots) -> None:
    """Take the title from the lines after the names, and refuse anything more."""
    for number, line in lines:
        with located(text.place(number)):
            if raw_ballots.title or re.match(r'(?i)"?candidate \d', line):
                raise Fault(f"only the title should follow the {candidates} candidates.")
        if stray := find_stray_ballot(text.place(number), line):
            raw_ballots.unread.append(stray)
        raw_ballots.title = line.strip(_PADDING)


def _split_cells(line: str, separator: str) -> list[str]:
    """Return a line's cells, trimmed, without the empty ones at its end."""
    reader = csv.reader([line.rstrip(",;\t ")], delimiter=separator, skipinitialspace=True)
    try:
        row = next(reader)
    except csv.Error as error:
        raise Fault(f"this cannot be read as CSV: {error}.") from None
    while row and not row[-1].strip():
        row.pop()
    return [cell.strip() for cell in row]


FORMAT = ScottishFormat()
