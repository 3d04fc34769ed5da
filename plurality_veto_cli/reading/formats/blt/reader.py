"""BLT: sizes, withdrawals, the ballots, a lone 0, the names, the title."""

import re
from collections.abc import Iterator

from plurality_veto_cli.catalogue import FORMATS
from plurality_veto_cli.errors import Fault, InputError, Offer, located
from plurality_veto_cli.model.unread import UnreadPart
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.ballots.weights import weight
from plurality_veto_cli.reading.detection import Detection
from plurality_veto_cli.reading.formats.blt.sections import (
    ID,
    Sections,
    id_and_tokens,
    sections_of,
    tokens_of,
)
from plurality_veto_cli.reading.formats.blt.wrapped import Line
from plurality_veto_cli.reading.formats.numbered import (
    SIZES_LINE,
    MarksByNumber,
    find_stray_ballot,
    number_from_one,
)
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.sources.text import Text, has_match
from plurality_veto_cli.text.numerals import plural

_PARTY = (
    r"(?i)party|indep|labour|conserv|liberal|democrat|republic|green|alliance|\bind\b|\bsnp\b|^$"
)
_ENOUGH_BALLOTS = 10
"""Among so many, a weight would by chance be some later choice's number at least once."""


def recognise(text: Text) -> str:
    from_spreadsheet = text.starts_with(SIZES_LINE.format("[,;\t] *"))
    if text.starts_with(SIZES_LINE.format(" +")) or (
        from_spreadsheet and has_match(text.tail, r'^"?0"?[ \t,;]*$')
    ):
        return "the first line is two numbers, the candidates and the seats"
    if text.starts_with(r" *\d+ +\d+ +-?\d[-\d=. ]* 0 "):
        return "two numbers come first, and then ballots that each end in 0"
    return ""


def make_plan(text: Text, options: ReadOptions) -> Detection:
    """Which of the dialects the file is in."""
    sections, layout, notes = sections_of(text), "", list[str]()
    if with_ids := [(number, line) for number, line in sections.body if ID.match(line)]:
        layout = options.layout or ""
        if layout not in FORMATS["blt"].layouts:
            layout = _id_layout(text.place(with_ids[0][0]), with_ids, sections.size)
    style = options.blt_names or _name_style(text, sections, notes)
    return Detection(Plan(layout=layout, blt_names=style), notes=notes)


def _name_style(text: Text, sections: Sections, notes: list[str]) -> str:
    """A second string on a line is a party in Scotland, and by the format's own rule a name."""
    lines, size = [strings for _, strings in sections.names], sections.size
    strings = sum(map(len, lines))
    too_few_lines, all_on_one_line = len(lines) < size, bool(lines) and len(lines[0]) >= size
    if (too_few_lines or all_on_one_line) and strings in (size, size + 1):
        return "strings"
    in_pairs = all(len(line) == 2 for line in lines)
    if too_few_lines and strings > size and (all_on_one_line or not in_pairs):
        return "strings"
    seconds = [line[1] for line in lines[:size] if len(line) > 1]
    if not seconds or 2 * len(seconds) >= size or any(re.search(_PARTY, s) for s in seconds):
        return "lines"
    number = next(number for number, line in sections.names if len(line) > 1)
    notes.append(
        f"{text.place(number)}: the strings here are read as several names. If the second is a "
        "party, add --blt-names lines."
    )
    return "strings"


def _id_layout(place: str, lines: list[Line], size: int) -> str:
    """Whether `(id) 1 2 0` has a weight, as in OpenSTV, or has none, as in droop."""
    with located(place):
        ballots = [[token for token in id_and_tokens(line)[1] if token != "0"] for _, line in lines]
    firsts = {ballot[0] for ballot in ballots if ballot}
    if not all(ballots) or any(not first[0].isdigit() or "=" in first for first in firsts):
        return "id-only"
    # A first choice is a candidate's number, and seldom comes again on its ballot.
    repeats = sum(ballot[0] in ballot[1:] for ballot in ballots)
    numbers = set(map(str, range(1, size + 1)))
    if not firsts <= numbers or 2 * repeats >= len(ballots) or (repeats and firsts == {"1"}):
        return "id-weight"
    if not repeats and len(firsts) > 1 and len(ballots) >= _ENOUGH_BALLOTS:
        return "id-only"
    raise InputError(
        f"{place}: the number after the (id) could be a weight or the first choice."
    ).offering(
        Offer("If it is a weight", {"layout": "id-weight"}),
        Offer("If it is the first choice", {"layout": "id-only"}),
    )


def read(text: Text, marked: RawBallots) -> None:
    sections = sections_of(text)
    marked.seats = sections.seats
    names = number_from_one(_names(text, sections, marked))
    numbers = MarksByNumber(marked, names)
    first_ballot = _preamble(text, sections.body, names, numbers, marked)
    _ballots(text, sections.body[first_ballot:], numbers, marked)
    if sections.wrapped:
        in_all = plural(len(sections.wrapped), "such ballot")
        marked.notes.append(
            f"{text.place(sections.wrapped[0])}: this ballot has no closing 0 on its line, and is "
            f"read as going on in the indented line below ({in_all} in all)."
        )
    marked.unread += _left_at_the_end(text, sections, marked.plan.blt_names)


def _left_at_the_end(text: Text, sections: Sections, style: str) -> Iterator[UnreadPart]:
    """Programs and people put remarks after the title. A second election may be there too."""
    strings, names_end, title = 0, sections.end, sections.end
    for number, found in sections.names:
        if strings < sections.size:
            names_end = number
        if strings <= sections.size:
            title = number
        strings += len(found) if style == "strings" else 1
    for number, line in sections.after:
        if number > names_end and (ballot := find_stray_ballot(text.place(number), line)):
            yield ballot
            return
    if remarks := [number for number, _ in sections.after if number > title]:
        part = f"{plural(len(remarks), 'line')} from line {remarks[0]}"
        yield UnreadPart(part, "they follow the title, and none looks like a ballot")


def _names(text: Text, sections: Sections, marked: RawBallots) -> list[str]:
    names, size = [], sections.size
    for _, strings in sections.names:
        names += strings if marked.plan.blt_names == "strings" else strings[:1]
    with located(text.place(sections.names[-1][0] if sections.names else sections.end)):
        if len(names) < size:
            raise Fault(f"the file ends after {len(names)} of its {size} names. Was it cut short?")
        if len(names) == size:
            marked.notes.append(
                f"{text.label}: no title follows the names. Check that no name is missing."
            )
        else:
            marked.title = names[size]
        return [marked.declare(name) for name in names[:size]]


def _preamble(
    text: Text, body: list[Line], names: dict[str, str], numbers: MarksByNumber, marked: RawBallots
) -> int:
    """Take in withdrawals and [options]; return how many lines they fill."""
    for index, (number, line) in enumerate(body):
        if line.lstrip('"')[:1] not in ("-", "["):
            return index
        with located(text.place(number)):
            line = line.partition("#")[0]
            for option in re.findall(r"\[([^\[\]]*)\]", line):
                kind, *values = option.split() or [""]
                if kind == "nick":
                    if len(set(values)) != len(marked.declared):
                        raise Fault("[nick] needs a different nickname for each candidate.")
                    names.update(dict(zip(values, list(names.values()), strict=False)))
                elif kind == "withdrawn":
                    marked.withdrawn += map(numbers.name_of, values)
                else:
                    message = f"{text.place(number)}: [{kind}] is passed over."
                    marked.unread.append(UnreadPart(f"[{kind}]", "another rule's", message=message))
            for token in tokens_of(re.sub(r"\[[^\[\]]*\]", " ", line)):
                if not token.startswith("-"):
                    raise Fault("a line of withdrawals holds only negative candidate numbers.")
                marked.withdrawn.append(numbers.name_of(token[1:]))
    return len(body)


def _ballots(text: Text, body: list[Line], numbers: MarksByNumber, marked: RawBallots) -> None:
    first_line: dict[bool, int] = {}  # of a ballot that has its closing 0, and of one that has not
    number = 0
    try:
        for number, line in body:
            voter, tokens = id_and_tokens(line)
            if voter is not None and marked.plan.layout != "id-weight":
                tokens.insert(0, "1")
            if not tokens:
                raise Fault("this ballot has no weight.")
            closed = len(tokens) > 1 and tokens[-1] == "0"
            first_line.setdefault(closed, number)
            if len(first_line) > 1:
                number = first_line[False]
                raise Fault(
                    f"this ballot has no closing 0, though the one on line {first_line[True]} has. "
                    "Add its 0 or, if it goes on below, put it all on one line."
                )
            start = 0
            while start < len(tokens):  # a line may hold several ballots
                is_last = not closed or start + 1 == len(tokens)
                stop = len(tokens) if is_last else tokens.index("0", start + 1)
                marks = numbers.marks_for(tokens[start + 1 : stop])
                marked.add(marks, number, weight(tokens[start]), voter or "")
                start = stop + 1
    except Fault as fault:
        raise fault.at(text.place(number)) from None
