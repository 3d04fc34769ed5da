"""A BLT file's sections and tokens, which no dialect changes."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.reading.ballots.marks import check_candidates
from plurality_veto_cli.reading.ballots.weights import whole
from plurality_veto_cli.reading.formats.blt.names import strings
from plurality_veto_cli.reading.formats.blt.wrapped import Line, join_wrapped
from plurality_veto_cli.reading.formats.numbered import PREFLIB_NAME_PREFIX
from plurality_veto_cli.reading.sources.text import Text

ID = re.compile(r'"?\(([^)]*)\)')
_SPREADSHEET = str.maketrans(',;"', "   ")
_END = r'"?0"?[\s,;]*(?:#.*)?$|0\s+(?=")'
_ALL_ON_ONE_LINE = r'(\d+\s+\d+)((?:\s+-\d+)*)\s+(\d[^"#]*\s0)\s+(0(?:\s+".*)?)'


class Sections(NamedTuple):
    size: int
    seats: int
    body: list[Line]
    end: int
    """The line of the lone 0."""
    names: list[tuple[int, list[str]]]
    """The strings on each line after it."""
    after: list[Line]
    """All the lines after it."""
    wrapped: list[int]
    """The first line of each ballot that runs over several."""


def sections_of(text: Text) -> Sections:
    return text.source.memo.of("blt", lambda: _sections(text))


def _sections(text: Text) -> Sections:
    lines = _without_comments(text)
    number, sizes = next(lines, (1, ""))
    if run_on := re.fullmatch(_ALL_ON_ONE_LINE, sizes.strip()):
        sizes, *others = map(str.strip, run_on.groups())
        lines = chain([(number, other) for other in others if other], lines)
    with located(text.place(number)):
        fields = tokens_of(sizes.strip())
        if len(fields) != 2:
            raise Fault("a BLT file starts with the numbers of candidates and seats, such as 3 1.")
        size = whole(fields[0], "a number of candidates")
        seats = whole(fields[1], "a number of seats")
        check_candidates(size)

    joined, wrapped = join_wrapped(list(lines))
    lines = iter(joined)
    body: list[Line] = []
    for number, line in lines:
        if line[0] in '0"' and (end := re.match(_END, line)):
            rest = [(number, line[end.end() :])] if line[end.end() :] else []
            break
        if line[0] != "#":
            body.append((number, line))
    else:
        raise InputError(
            f"{text.place(number)}: the file ends here, without the lone 0 that closes the "
            "ballots, and without the names. Was it cut short?"
        )
    after = [*rest, *lines]
    names = _strings(text, after[: len(rest) + size + 1], size, number)
    return Sections(size, seats, body, number, names, after, [n for n in wrapped if n < number])


def _without_comments(text: Text) -> Iterator[Line]:
    """Yield the lines that hold something. Each keeps its own indent, as spaces."""
    in_comment = False
    for number, written in enumerate(chain.from_iterable(batch for _, batch in text.batches()), 1):
        line = written.strip()
        indent = "" if in_comment else written[: written.find(line)].expandtabs()
        if in_comment or ("/*" in line and not line.startswith('"')):
            line = re.sub(r"/\*.*?\*/", " ", f"/*{line}" if in_comment else line)
            line, opened, _ = line.partition("/*")
            in_comment = bool(opened)
        start = line.strip(",; \t")[:1]
        if start and (start != "#" or re.match(PREFLIB_NAME_PREFIX, line)):
            yield number, " " * len(indent) + line.strip()


def _strings(text: Text, lines: list[Line], size: int, end: int) -> list[tuple[int, list[str]]]:
    parsed: list[tuple[int, list[str]]] = []
    for number, line in lines:
        with located(text.place(number)):
            if not parsed and re.fullmatch(r"([\d=.-]+\s+)*0[\s,;]*", line):
                raise Fault(
                    f"this looks like a ballot, but the lone 0 on line {end} has closed the "
                    "ballots. Put each ballot on one line, with its weight and its closing 0."
                )
            parsed.append((number, strings(re.sub(PREFLIB_NAME_PREFIX, r"\1", line))))
        if len(parsed) == 1 and len(parsed[0][1]) > max(size, 2):
            break  # the names and the title are all on this line
    return parsed


def tokens_of(line: str) -> list[str]:
    line = line.partition("#")[0]
    if "," in line or ";" in line or '"' in line:
        if re.match(r'"?\d+,\d+ +\d', line):
            raise Fault("this weight has a comma in it. Write it with a point, or none.")
        line = line.translate(_SPREADSHEET)
    return (re.sub(r"\s*=\s*", "=", line) if "=" in line else line).split()


def id_and_tokens(line: str) -> tuple[str | None, list[str]]:
    """The (id), if any, and the rest."""
    if found := ID.match(line):
        return found[1].strip(), tokens_of(line[found.end() :])
    return None, tokens_of(line)
