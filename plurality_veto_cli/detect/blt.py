"""BLT, and which of its dialects a file is in."""

import re

from plurality_veto_cli.ballots.decoding import Text
from plurality_veto_cli.ballots.formats import blt
from plurality_veto_cli.ballots.plan import Plan
from plurality_veto_cli.detect.finding import Finding
from plurality_veto_cli.detect.texts import TWO_NUMBERS, finding, has, starts
from plurality_veto_cli.errors import InputError, Offer, located
from plurality_veto_cli.options import BLT_LAYOUTS, ReadOptions

_PARTY = (
    r"(?i)party|indep|labour|conserv|liberal|democrat|republic|green|alliance|\bind\b|\bsnp\b|^$"
)


def recognise(text: Text, options: ReadOptions) -> Finding | None:
    spreadsheet = starts(text, TWO_NUMBERS.format("[,;\t] *"))
    evidence = ""
    if starts(text, TWO_NUMBERS.format(" +")) or (
        spreadsheet and has(text.tail, r'^"?0"?[ \t,;]*$')
    ):
        evidence = "the first line is two numbers, the candidates and the seats"
    elif starts(text, r" *\d+ +\d+ +-?\d[-\d=. ]* 0 "):
        evidence = "two numbers come first, and then ballots that each end in 0"
    found = finding("blt", options, evidence)
    if found:
        parts = blt.parts(text)
        layout = options.layout if options.layout in BLT_LAYOUTS else _id_layout(text, parts)
        if not any(blt.ID.match(line) for _, line in parts.body):
            layout = ""
        style = options.blt_names or _name_style(text, parts, found)
        found.plan = Plan("blt", layout=layout, blt_names=style)
    return found


def _name_style(text: Text, parts: blt.Parts, found: Finding) -> str:
    """A second string on a line is a party in Scotland, and by the format's own rule a name."""
    lines, size = [strings for _, strings in parts.names], parts.size
    every, first = sum(map(len, lines)), len(lines[0] if lines else ())
    if ((len(lines) < size or first >= size) and every in (size, size + 1)) or (
        len(lines) < size <= every - 1
        and (first >= size or not all(len(line) == 2 for line in lines))
    ):
        return "strings"
    seconds = [line[1] for line in lines[:size] if line[1:]]
    if not seconds or 2 * len(seconds) >= size or any(re.search(_PARTY, s) for s in seconds):
        return "lines"
    number = next(number for number, strings in parts.names if strings[1:])
    found.notes.append(
        f"{text.place(number)}: the strings here are read as several names. If the second is a "
        "party, add --blt-names lines."
    )
    return "strings"


def _id_layout(text: Text, parts: blt.Parts) -> str:
    """Whether `(id) 1 2 0` has a weight, as in OpenSTV, or has none, as in droop."""
    lines = [(number, line) for number, line in parts.body if blt.ID.match(line)]
    if not lines:
        return ""
    with located(text.place(lines[0][0])):
        ballots = [[t for t in blt.split(line)[1] if t != "0"] for _, line in lines]
    firsts = {ballot[0] for ballot in ballots if ballot}
    if not all(ballots) or any(not first[0].isdigit() or "=" in first for first in firsts):
        return "id-only"
    repeats = sum(ballot[0] in ballot[1:] for ballot in ballots)
    numbers = set(map(str, range(1, parts.size + 1)))
    if not firsts <= numbers or 2 * repeats >= len(ballots) or (repeats and firsts == {"1"}):
        return "id-weight"
    if not repeats and len(firsts) > 1 and len(ballots) >= 10:
        return "id-only"
    raise InputError(
        f"{text.place(lines[0][0])}: the number after the (id) could be a weight or the first "
        "choice."
    ).offering(
        Offer("If it is a weight", {"layout": "id-weight"}),
        Offer("If it is the first choice", {"layout": "id-only"}),
    )
