"""BLT: sizes, withdrawals, a ballot a line, a lone 0, the names, the title."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from plurality_veto_cli.ballots.decoding import Text
from plurality_veto_cli.ballots.formats.blt_names import strings
from plurality_veto_cli.ballots.formats.numbered import AS_COMMENT, Numbers, from_one, whole
from plurality_veto_cli.ballots.marks import Marked, check_candidates
from plurality_veto_cli.ballots.weights import weight
from plurality_veto_cli.errors import Fault, InputError, located

Line = tuple[int, str]
_SPREADSHEET = str.maketrans(',;"', "   ")
_END = re.compile(r'"?0"?[\s,;]*(?:#.*)?$|0\s+(?=")')
ID = re.compile(r'"?\(([^)]*)\)')


class Parts(NamedTuple):
    size: int
    seats: int
    body: list[Line]
    end: int
    """The line of the lone 0."""
    names: list[tuple[int, list[str]]]
    """The strings on each line after it."""


def read(text: Text, marked: Marked) -> None:
    found = parts(text)
    marked.seats, body = found.seats, found.body
    names = from_one(_names(text, found, marked))
    numbers = Numbers(marked, names)
    _ballots(text, body[_preamble(text, body, names, numbers, marked) :], numbers, marked)


def parts(text: Text) -> Parts:
    """The file's sections, which no dialect changes."""
    if "blt" not in text.source.memo:
        text.source.memo["blt"] = _parts(text)
    found: Parts = text.source.memo["blt"]
    return found


def _parts(text: Text) -> Parts:
    lines = _without_comments(text)
    number, sizes = next(lines, (1, ""))
    if run_on := re.fullmatch(r'(\d+\s+\d+)((?:\s+-\d+)*)\s+(\d[^"#]*\s0)\s+(0(?:\s+".*)?)', sizes):
        sizes, *others = map(str.strip, run_on.groups())  # the format needs no line breaks
        lines = chain([(number, other) for other in others if other], lines)
    with located(text.place(number)):
        fields = _tokens(sizes)
        if len(fields) != 2:
            raise Fault("a BLT file starts with the numbers of candidates and seats, such as 3 1.")
        size = whole(fields[0], "a number of candidates")
        seats = whole(fields[1], "a number of seats")
        check_candidates(size)

    body: list[Line] = []
    for number, line in lines:
        if line[0] in '0"' and (end := _END.match(line)):
            rest = [(number, line[end.end() :])] if line[end.end() :] else []
            break
        if line[0] != "#":
            body.append((number, line))
    else:
        raise InputError(
            f"{text.place(number)}: the file ends here, without the lone 0 that closes the "
            "ballots, and without the names. Was it cut short?"
        )
    names = _strings(text, [*rest, *islice(lines, size + 1)], size, number)
    return Parts(size, seats, body, number, names)


def _without_comments(text: Text) -> Iterator[Line]:
    inside = False
    for number, line in text.lines():
        if inside or ("/*" in line and not line.startswith('"')):
            line = re.sub(r"/\*.*?\*/", " ", "/*" * inside + line)
            line, opened, _ = line.partition("/*")
            inside = bool(opened)
        start = line.strip(",; \t")[:1]
        if start and (start != "#" or re.match(AS_COMMENT, line)):
            yield number, line.strip()


def _tokens(line: str) -> list[str]:
    line = line.partition("#")[0]
    if "," in line or ";" in line or '"' in line:
        if re.match(r'"?\d+,\d+ +\d', line):
            raise Fault("this weight has a comma in it. Write it with a point, or none.")
        line = line.translate(_SPREADSHEET)
    return (re.sub(r"\s*=\s*", "=", line) if "=" in line else line).split()


def _strings(text: Text, lines: list[Line], size: int, end: int) -> list[tuple[int, list[str]]]:
    parsed: list[tuple[int, list[str]]] = []
    for number, line in lines:
        with located(text.place(number)):
            if not parsed and re.fullmatch(r"([\d=.-]+\s+)*0[\s,;]*", line):
                raise Fault(
                    f"this looks like a ballot, but the lone 0 on line {end} has closed the "
                    "ballots. Put each ballot on one line, with its weight and its closing 0."
                )
            parsed.append((number, strings(re.sub(AS_COMMENT, r"\1", line))))
        if len(parsed) == 1 and len(parsed[0][1]) > max(size, 2):
            break
    return parsed


def _names(text: Text, found: Parts, marked: Marked) -> list[str]:
    each = None if marked.plan.blt_names == "strings" else 1
    names, size = [name for _, line in found.names for name in line[:each]], found.size
    with located(text.place(found.names[-1][0] if found.names else found.end)):
        if len(names) < size:
            raise Fault(f"the file ends after {len(names)} of its {size} names. Was it cut short?")
        if len(names) == size:
            marked.notes.append(
                f"{text.label}: no title follows the names. Check that no name is missing."
            )
        marked.title = "".join(names[size : size + 1])
        return [marked.declare(name) for name in names[:size]]


def _preamble(
    text: Text, body: list[Line], names: dict[str, str], numbers: Numbers, marked: Marked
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
                    marked.withdrawn += map(numbers.name, values)
                else:
                    marked.notes.append(f"{text.place(number)}: [{kind}] is passed over.")
            for token in _tokens(re.sub(r"\[[^\[\]]*\]", " ", line)):
                if not token.startswith("-"):
                    raise Fault("a line of withdrawals holds only negative candidate numbers.")
                marked.withdrawn.append(numbers.name(token[1:]))
    return len(body)


def split(line: str) -> tuple[str | None, list[str]]:
    """The (id), if any, and the rest."""
    found = ID.match(line)
    return (found[1].strip(), _tokens(line[found.end() :])) if found else (None, _tokens(line))


def _ballots(text: Text, body: list[Line], numbers: Numbers, marked: Marked) -> None:
    weighted_ids = marked.plan.layout == "id-weight"
    closing: dict[bool, int] = {}
    number = 0
    try:
        for number, line in body:
            voter, tokens = split(line)
            if voter is not None and not weighted_ids:
                tokens.insert(0, "1")
            if not tokens:
                raise Fault("this ballot has no weight.")
            closed = len(tokens) > 1 and tokens[-1] == "0"
            closing.setdefault(closed, number)
            if len(closing) > 1:
                number = closing[False]
                raise Fault(
                    f"this ballot has no closing 0, though the one on line {closing[True]} has. "
                    "Put each ballot on one line, ending in 0."
                )
            start = 0
            while start < len(tokens):
                stop = tokens.index("0", start + 1) if closed and tokens[start + 1 :] else None
                marks = numbers.marks(tokens[start + 1 : stop])
                marked.add(marks, number, weight(tokens[start]), voter or "")
                start = len(tokens) if stop is None else stop + 1
    except Fault as fault:
        raise fault.at(text.place(number)) from None
