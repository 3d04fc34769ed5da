"""Split a BLT file into its sections, and its lines into tokens. No dialect changes these."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.reading.ballots.marks import check_candidate_limit
from plurality_veto_cli.reading.ballots.weights import parse_whole_number
from plurality_veto_cli.reading.formats.blt.names import split_strings
from plurality_veto_cli.reading.formats.blt.wrapped import join_wrapped
from plurality_veto_cli.reading.formats.numbered import PREFLIB_NAME_PREFIX, Line
from plurality_veto_cli.reading.sources.text import Text

BALLOT_ID = re.compile(r'"?\(([^)]*)\)')
_CELL_SIGNS_AS_SPACES = str.maketrans(',;"', "   ")
_LONE_ZERO = r'"?0"?[\s,;]*(?:#.*)?$|0\s+(?=")'
_ALL_ON_ONE_LINE = r'(\d+\s+\d+)((?:\s+-\d+)*)\s+(\d[^"#]*\s0)\s+(0(?:\s+".*)?)'


class BltSections(NamedTuple):
    """The parts of a BLT file, with the number of each line."""

    candidates: int
    seats: int
    body: list[Line]
    """The withdrawals, options and ballots."""
    end: int
    """The line of the lone 0."""
    names: list[tuple[int, list[str]]]
    """The strings on each line after it."""
    after: list[Line]
    """All the lines after it."""
    wrapped: list[int]
    """The first line of each ballot that runs over several."""


def split_into_sections(text: Text) -> BltSections:
    """Return a BLT file's sections. They are worked out once for each file."""
    return text.source.memo.get_or_compute("blt", lambda: _parse_sections(text))


def _parse_sections(text: Text) -> BltSections:
    """Split a file at the lone 0 that closes its ballots, and refuse one that has none."""
    lines = _lines_without_comments(text)
    number, first_line = next(lines, (1, ""))
    if run_on := re.fullmatch(_ALL_ON_ONE_LINE, first_line.strip()):
        first_line, *others = map(str.strip, run_on.groups())
        lines = chain([(number, other) for other in others if other], lines)
    with located(text.place(number)):
        candidates, seats = _parse_sizes(first_line)

    joined, wrapped = join_wrapped(list(lines))
    lines = iter(joined)
    body: list[Line] = []
    for number, line in lines:
        if line[0] in '0"' and (zero := re.match(_LONE_ZERO, line)):
            beside_the_zero = [(number, line[zero.end() :])] if line[zero.end() :] else []
            break
        if line[0] != "#":
            body.append((number, line))
    else:
        raise InputError(
            f"{text.place(number)}: the file ends here, without the lone 0 that closes the "
            "ballots, and without the names. Was it cut short?"
        )
    end, after = number, [*beside_the_zero, *lines]
    most_lines_of_names = len(beside_the_zero) + candidates + 1
    names = _parse_names(text, after[:most_lines_of_names], candidates, end)
    wrapped_ballots = [number for number in wrapped if number < end]
    return BltSections(candidates, seats, body, end, names, after, wrapped_ballots)


def _parse_sizes(line: str) -> tuple[int, int]:
    """Return the numbers of candidates and of seats, from the first line."""
    fields = split_tokens(line.strip())
    if len(fields) != 2:
        raise Fault("a BLT file starts with the numbers of candidates and seats, such as 3 1.")
    candidates = parse_whole_number(fields[0], "a number of candidates")
    seats = parse_whole_number(fields[1], "a number of seats")
    check_candidate_limit(candidates)
    return candidates, seats


def _lines_without_comments(text: Text) -> Iterator[Line]:
    """Yield the lines that hold something. Each keeps its own indent, as spaces."""
    in_comment = False
    every_line = chain.from_iterable(batch for _, batch in text.batches())
    for number, written in enumerate(every_line, 1):
        line = written.strip()
        indent = "" if in_comment else written[: written.find(line)].expandtabs()
        if in_comment or ("/*" in line and not line.startswith('"')):
            line = re.sub(r"/\*.*?\*/", " ", f"/*{line}" if in_comment else line)
            line, opened, _ = line.partition("/*")
            in_comment = bool(opened)
        start = line.strip(",; \t")[:1]
        if start and (start != "#" or re.match(PREFLIB_NAME_PREFIX, line)):
            yield number, " " * len(indent) + line.strip()


def _parse_names(
    text: Text, lines: list[Line], candidates: int, end: int
) -> list[tuple[int, list[str]]]:
    """Return the strings on each line of names. `end` is the line of the lone 0 above them."""
    parsed: list[tuple[int, list[str]]] = []
    for number, line in lines:
        with located(text.place(number)):
            if not parsed and re.fullmatch(r"([\d=.-]+\s+)*0[\s,;]*", line):
                raise Fault(
                    f"this looks like a ballot, but the lone 0 on line {end} has closed the "
                    "ballots. Put each ballot on one line, with its weight and its closing 0."
                )
            parsed.append((number, split_strings(re.sub(PREFLIB_NAME_PREFIX, r"\1", line))))
        if len(parsed) == 1 and len(parsed[0][1]) > max(candidates, 2):
            break  # the names and the title are all on this line
    return parsed


def split_tokens(line: str) -> list[str]:
    """Return a line's tokens, without its comment or a spreadsheet's signs. `2 = 3` is one."""
    line = line.partition("#")[0]
    # The tests with `in` spare plain lines the regexes, which take 1.3 s for a million ballots.
    if "," in line or ";" in line or '"' in line:
        if re.match(r'"?\d+,\d+ +\d', line):
            raise Fault("this weight has a comma in it. Write it with a point, or none.")
        line = line.translate(_CELL_SIGNS_AS_SPACES)
    return (re.sub(r"\s*=\s*", "=", line) if "=" in line else line).split()


def split_id_and_tokens(line: str) -> tuple[str | None, list[str]]:
    """Return a ballot line's (id), or None if it has none, and its other tokens."""
    if match := BALLOT_ID.match(line):
        return match[1].strip(), split_tokens(line[match.end() :])
    return None, split_tokens(line)
