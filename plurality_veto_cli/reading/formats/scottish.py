"""The Scottish archive's CSV: sizes, counted ballots, a line per candidate, the ward."""

import csv
import re

from plurality_veto_cli.errors import Fault, located
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots, check_candidates
from plurality_veto_cli.reading.ballots.weights import weight, whole
from plurality_veto_cli.reading.detection import Detection
from plurality_veto_cli.reading.formats.numbered import (
    PREFLIB_NAME_PREFIX,
    SIZES_LINE,
    MarksByNumber,
    find_stray_ballot,
    number_from_one,
)
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.sources.text import Text, has_match


def recognise(text: Text) -> str:
    if text.starts_with(SIZES_LINE.format("[,;\t] *")) and has_match(
        text.tail, r'^"?Candidate 1 *"? *[,;\t]'
    ):
        return 'two numbers come first, and "Candidate 1" after the ballots'
    return ""


def make_plan(text: Text, options: ReadOptions) -> Detection:
    sizes = text.start.partition("\n")[0]
    return Detection(Plan(separator=next((sign for sign in ",;\t" if sign in sizes), ",")))


def read(text: Text, marked: RawBallots) -> None:
    lines = [line for line in text.lines() if line[1].strip(',;\t "')[:1] not in ("", "#")]
    number, sizes = lines[0] if lines else (1, "-")
    separator = marked.plan.separator
    if separator not in (",", ";", "\t"):
        raise Fault("this layout's cells are parted by commas, semicolons or tabs.")
    csv.field_size_limit(max(csv.field_size_limit(), text.source.size))
    with located(text.place(number)):
        fields = _cells(sizes, separator)
        if len(fields) != 2:
            raise Fault("this layout starts with the numbers of candidates and seats.")
        size = whole(fields[0], "a number of candidates")
        marked.seats = whole(fields[1], "a number of seats")
        check_candidates(size)

    end = next((i for i, line in enumerate(lines) if re.match('(?i)"?cand', line[1])), len(lines))
    names = []
    for candidate in range(1, size + 1):
        number, line = lines[min(end + candidate, len(lines)) - 1]
        with located(text.place(number)):
            row = _cells(line, separator)
            if len(row) < 2 or row[0].lower() != f"candidate {candidate}" or line.count('"') % 2:
                raise Fault(f'"Candidate {candidate}" and a name should come here.')
            names.append(marked.declare(re.sub(PREFLIB_NAME_PREFIX, "", row[1])))
    for number, line in lines[end + size :]:
        with located(text.place(number)):
            if marked.title or re.match(r'(?i)"?candidate \d', line):
                raise Fault(f"only the title should follow the {size} candidates.")
        if ballot := find_stray_ballot(text.place(number), line):
            marked.unread.append(ballot)
        marked.title = line.strip(',;\t "')

    numbers = MarksByNumber(marked, number_from_one(names))
    for number, line in lines[1:end]:
        with located(text.place(number)):
            count, *ranks = _cells(line, separator)
            marked.add(numbers.marks(rank or "-" for rank in ranks), number, weight(count))


def _cells(line: str, separator: str) -> list[str]:
    reader = csv.reader([line.rstrip(",;\t ")], delimiter=separator, skipinitialspace=True)
    try:
        row = next(reader)
    except csv.Error as error:
        raise Fault(f"this cannot be read as CSV: {error}.") from None
    while row and not row[-1].strip():
        row.pop()
    return [cell.strip() for cell in row]
