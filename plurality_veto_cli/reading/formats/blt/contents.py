"""Read the names, the withdrawals and the ballots in a BLT file, as its plan says."""

import re
from collections.abc import Iterator

from plurality_veto_cli.errors import Fault, located
from plurality_veto_cli.model.unread import UnreadPart
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.ballots.weights import parse_weight
from plurality_veto_cli.reading.formats.blt.sections import (
    BltSections,
    split_id_and_tokens,
    split_into_sections,
    split_tokens,
)
from plurality_veto_cli.reading.formats.numbered import (
    Line,
    MarksByNumber,
    find_stray_ballot,
    number_from_one,
)
from plurality_veto_cli.reading.sources.text import Text
from plurality_veto_cli.text.numerals import plural

_OPTION = r"\[([^\[\]]*)\]"


def read_blt(text: Text, raw_ballots: RawBallots) -> None:
    """Fill `raw_ballots` from a BLT file."""
    sections = split_into_sections(text)
    raw_ballots.seats = sections.seats
    names = number_from_one(_read_names_and_title(text, sections, raw_ballots))
    preamble, ballots = _split_off_preamble(sections.body)
    marks_by_number = MarksByNumber(raw_ballots, names)
    for number, line in preamble:
        with located(text.place(number)):
            _read_preamble_line(line, text.place(number), marks_by_number, raw_ballots)
    _read_ballots(text, ballots, marks_by_number, raw_ballots)
    if sections.wrapped:
        in_all = plural(len(sections.wrapped), "such ballot")
        raw_ballots.notes.append(
            f"{text.place(sections.wrapped[0])}: this ballot has no closing 0 on its line, and is "
            f"read as going on in the indented line below ({in_all} in all)."
        )
    raw_ballots.unread += _list_unread_lines(text, sections, raw_ballots.plan.blt_names)


def _read_names_and_title(text: Text, sections: BltSections, raw_ballots: RawBallots) -> list[str]:
    """Declare the candidates and set the title, and return the names in their order."""
    names, candidates = [], sections.candidates
    for _, strings in sections.names:
        names += strings if raw_ballots.plan.blt_names == "strings" else strings[:1]
    last_line = sections.names[-1][0] if sections.names else sections.end
    with located(text.place(last_line)):
        if len(names) < candidates:
            raise Fault(
                f"the file ends after {len(names)} of its {candidates} names. Was it cut short?"
            )
        if len(names) == candidates:
            raw_ballots.notes.append(
                f"{text.label}: no title follows the names. Check that no name is missing."
            )
        else:
            raw_ballots.title = names[candidates]
        return [raw_ballots.declare(name) for name in names[:candidates]]


def _split_off_preamble(body: list[Line]) -> tuple[list[Line], list[Line]]:
    """Return the lines of withdrawals and [options] at the top of the body, and the rest."""
    for index, (_, line) in enumerate(body):
        if not line.lstrip('"').startswith(("-", "[")):
            return body[:index], body[index:]
    return body, []


def _read_preamble_line(
    line: str, place: str, marks_by_number: MarksByNumber, raw_ballots: RawBallots
) -> None:
    """Take in a line's withdrawals, such as -2, and droop's options, such as [nick a b c]."""
    line = line.partition("#")[0]
    for option in re.findall(_OPTION, line):
        kind, *values = option.split() or [""]
        if kind == "nick":
            if len(set(values)) != len(raw_ballots.declared):
                raise Fault("[nick] needs a different nickname for each candidate.")
            marks_by_number.add_nicknames(values)
        elif kind == "withdrawn":
            raw_ballots.withdrawn += map(marks_by_number.name_of, values)
        else:
            message = f"{place}: [{kind}] is passed over."
            raw_ballots.unread.append(UnreadPart(f"[{kind}]", "another rule's", message=message))
    for token in split_tokens(re.sub(_OPTION, " ", line)):
        if not token.startswith("-"):
            raise Fault("a line of withdrawals holds only negative candidate numbers.")
        raw_ballots.withdrawn.append(marks_by_number.name_of(token[1:]))


def _read_ballots(
    text: Text, lines: list[Line], marks_by_number: MarksByNumber, raw_ballots: RawBallots
) -> None:
    """Add the ballots on each line. Either all the lines end in a closing 0, or none does."""
    first_line: dict[bool, int] = {}  # of a ballot that has its closing 0, and of one that has not
    number = 0
    try:
        for number, line in lines:
            voter, tokens = split_id_and_tokens(line)
            if voter is not None and raw_ballots.plan.layout != "id-weight":
                tokens.insert(0, "1")
            if not tokens:
                raise Fault("this ballot has no weight.")
            is_closed = len(tokens) > 1 and tokens[-1] == "0"
            first_line.setdefault(is_closed, number)
            if len(first_line) > 1:
                number = first_line[False]
                raise Fault(
                    f"this ballot has no closing 0, though the one on line {first_line[True]} has. "
                    "Add its 0 or, if it goes on below, put it all on one line."
                )
            start = 0
            while start < len(tokens):  # a line may hold several ballots
                is_last = not is_closed or start + 1 == len(tokens)
                stop = len(tokens) if is_last else tokens.index("0", start + 1)
                marks = marks_by_number.marks_for(tokens[start + 1 : stop])
                raw_ballots.add(marks, number, parse_weight(tokens[start]), voter or "")
                start = stop + 1
    except Fault as fault:
        raise fault.at(text.place(number)) from None


def _list_unread_lines(text: Text, sections: BltSections, name_style: str) -> Iterator[UnreadPart]:
    """Yield the first line after the names that looks like a ballot, or else any remarks there.

    Programs and people put remarks after the title. A second election may be there too.
    """
    names_so_far = 0
    line_of_last_name = line_of_title = sections.end
    for number, strings in sections.names:
        if names_so_far < sections.candidates:
            line_of_last_name = number
        if names_so_far <= sections.candidates:
            line_of_title = number
        names_so_far += len(strings) if name_style == "strings" else 1
    for number, line in sections.after:
        if number > line_of_last_name and (stray := find_stray_ballot(text.place(number), line)):
            yield stray
            return
    if remarks := [number for number, _ in sections.after if number > line_of_title]:
        part = f"{plural(len(remarks), 'line')} from line {remarks[0]}"
        yield UnreadPart(part, "they follow the title, and none looks like a ballot")
