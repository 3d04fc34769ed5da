"""BLT: sizes, withdrawals, a ballot a line, a lone 0, the names, the title."""

import re
from collections.abc import Iterator
from itertools import islice

from plurality_veto_cli.ballots.decoding import Text
from plurality_veto_cli.ballots.formats.blt_names import names_and_title, strings
from plurality_veto_cli.ballots.formats.numbered import Numbers, from_one, whole
from plurality_veto_cli.ballots.marks import Marked, check_candidates
from plurality_veto_cli.ballots.weights import weight
from plurality_veto_cli.errors import Fault, InputError, located

Line = tuple[int, str]
_SPREADSHEET = str.maketrans(',;"', "   ")
_END = re.compile(r'"?0"?[\s,;]*(?:#.*)?$|0\s+(?=")')
_ID = re.compile(r'"?\(([^)]*)\)')


def read(text: Text, marked: Marked) -> None:
    lines = _without_comments(text)
    number, sizes = next(lines, (1, ""))
    with located(text.place(number)):
        fields = _tokens(sizes)
        if len(fields) != 2:
            raise Fault("a BLT file starts with the numbers of candidates and seats, such as 3 1.")
        size = whole(fields[0], "a number of candidates")
        marked.seats = whole(fields[1], "a number of seats")
        check_candidates(size)

    body: list[Line] = []
    for number, line in lines:
        if line[0] in '0"' and (end := _END.match(line)):
            rest = [(number, line[end.end() :])] if line[end.end() :] else []
            break
        body.append((number, line))
    else:
        raise InputError(
            f"{text.place(number)}: the file ends here, without the lone 0 that closes the "
            "ballots, and without the names. Was it cut short?"
        )
    names = from_one(_names(text, [*rest, *islice(lines, size + 1)], size, number, marked))
    numbers = Numbers(marked, names)
    _ballots(text, body[_preamble(text, body, names, numbers, marked) :], numbers, names, marked)


def _without_comments(text: Text) -> Iterator[Line]:
    inside = False
    for number, line in text.lines():
        if inside or ("/*" in line and not line.startswith('"')):
            line = re.sub(r"/\*.*?\*/", " ", "/*" * inside + line)
            line, opened, _ = line.partition("/*")
            inside = bool(opened)
        if line.strip(",; \t")[:1] not in ("", "#"):
            yield number, line.strip()


def _tokens(line: str) -> list[str]:
    line = line.partition("#")[0]
    if "," in line or ";" in line or '"' in line:
        if re.match(r'"?\d+,\d+ +\d', line):
            raise Fault("this weight has a comma in it. Write it with a point, or none.")
        line = line.translate(_SPREADSHEET)
    return (re.sub(r"\s*=\s*", "=", line) if "=" in line else line).split()


def _names(text: Text, lines: list[Line], size: int, end: int, marked: Marked) -> list[str]:
    parsed: list[list[str]] = []
    for number, line in lines:
        with located(text.place(number)):
            if not parsed and re.fullmatch(r"([\d=.-]+\s+)*0[\s,;]*", line):
                raise Fault(
                    f"this looks like a ballot, but the lone 0 on line {end} has closed the "
                    "ballots. Put each ballot on one line, with its weight and its closing 0."
                )
            parsed.append(strings(line))
        if len(parsed) == 1 and len(parsed[0]) > max(size, 2):
            break
    found = names_and_title(parsed, size)
    with located(text.place(lines[-1][0] if lines else end)):
        if len(found) < size:
            raise Fault(f"the file ends after {len(found)} of its {size} names. Was it cut short?")
        if len(found) == size:
            marked.notes.append(
                f"{text.label}: no title follows the names. Check that no name is missing."
            )
        marked.title = "".join(found[size : size + 1])
        return [marked.declare(name) for name in found[:size]]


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


def _split(line: str) -> tuple[str | None, list[str]]:
    """The (id), if any, and the rest."""
    found = _ID.match(line)
    return (found[1].strip(), _tokens(line[found.end() :])) if found else (None, _tokens(line))


def _ballots(
    text: Text, body: list[Line], numbers: Numbers, names: dict[str, str], marked: Marked
) -> None:
    weighted_ids = _ids_have_weights(text, body, names, marked)
    closing: dict[bool, int] = {}
    number = 0
    try:
        for number, line in body:
            voter, tokens = _split(line)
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
        raise InputError(f"{text.place(number)}: {fault}") from None


def _ids_have_weights(text: Text, body: list[Line], names: dict[str, str], marked: Marked) -> bool:
    """Whether `(id) 1 2 0` has a weight, as in OpenSTV, or has none, as in droop."""
    lines = [(number, line) for number, line in body if _ID.match(line)]
    if not lines:
        return False
    layout = marked.options.layout
    if layout not in ("id-weight", "id-only"):
        with located(text.place(lines[0][0])):
            layout = _id_layout(
                [[t for t in _split(line)[1] if t != "0"] for _, line in lines], names
            )
    marked.read_as["layout"] = layout
    return layout == "id-weight"


def _id_layout(ballots: list[list[str]], names: dict[str, str]) -> str:
    firsts = {ballot[0] for ballot in ballots if ballot}
    if not all(ballots) or any(not first[0].isdigit() or "=" in first for first in firsts):
        return "id-only"
    repeats = sum(ballot[0] in ballot[1:] for ballot in ballots)
    if not firsts <= names.keys() or 2 * repeats >= len(ballots) or (repeats and firsts == {"1"}):
        return "id-weight"
    if not repeats and len(firsts) > 1 and len(ballots) >= 10:
        return "id-only"
    raise Fault(
        "the number after the (id) could be a weight or the first choice. Say which, with "
        "--layout id-weight or --layout id-only."
    )
