"""Detect which of BLT's dialects a file is in."""

import re

from plurality_veto_cli.catalogue import FORMATS
from plurality_veto_cli.errors import InputError, Offer, located
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.detection import Detection
from plurality_veto_cli.reading.formats.blt.sections import (
    BALLOT_ID,
    BltSections,
    split_id_and_tokens,
    split_into_sections,
)
from plurality_veto_cli.reading.formats.numbered import Line
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.sources.text import Text

_PARTY = (
    r"(?i)party|indep|labour|conserv|liberal|democrat|republic|green|alliance|\bind\b|\bsnp\b|^$"
)
_ENOUGH_BALLOTS = 10
"""Among so many, a weight would by chance be some later choice's number at least once."""


def detect_dialect(text: Text, options: ReadOptions) -> Detection:
    """Return the plan for a BLT file. What the options do not state is detected."""
    sections = split_into_sections(text)
    layout = ""
    if with_ids := [(number, line) for number, line in sections.body if BALLOT_ID.match(line)]:
        layout = options.layout or ""
        if layout not in FORMATS["blt"].layouts:
            layout = _detect_id_layout(text, with_ids, sections.candidates)
    notes: list[str] = []
    style = options.blt_names or _detect_name_style(text, sections, notes)
    return Detection(Plan(layout=layout, blt_names=style), notes=notes)


def _detect_name_style(text: Text, sections: BltSections, notes: list[str]) -> str:
    """Return "strings" if every quoted string is a name, or "lines" if each line has one name.

    A second string on a line is a party in Scotland, and by the format's own rule a name. Where
    that is only a guess, a note is added to `notes`.
    """
    lines = [strings for _, strings in sections.names]
    if _names_must_share_lines(lines, sections.candidates):
        return "strings"
    second_strings = [line[1] for line in lines[: sections.candidates] if len(line) > 1]
    half_have_one = 2 * len(second_strings) >= sections.candidates
    if not second_strings or half_have_one or any(re.search(_PARTY, s) for s in second_strings):
        return "lines"
    number = next(number for number, strings in sections.names if len(strings) > 1)
    notes.append(
        f"{text.place(number)}: the strings here are read as several names. If the second is a "
        "party, add --blt-names lines."
    )
    return "strings"


def _names_must_share_lines(lines: list[list[str]], candidates: int) -> bool:
    """Whether the numbers of lines and of strings show that a line holds several names."""
    strings = sum(map(len, lines))
    too_few_lines = len(lines) < candidates
    all_on_one_line = bool(lines) and len(lines[0]) >= candidates
    if (too_few_lines or all_on_one_line) and strings in (candidates, candidates + 1):
        return True
    in_pairs = all(len(line) == 2 for line in lines)
    return too_few_lines and strings > candidates and (all_on_one_line or not in_pairs)


def _detect_id_layout(text: Text, lines: list[Line], candidates: int) -> str:
    """Return whether `(id) 1 2 0` has a weight, as in OpenSTV, or none, as in droop; or ask."""
    place = text.place(lines[0][0])
    with located(place):
        ballots = [_tokens_after_id(line) for _, line in lines]
    if not all(ballots):
        return "id-only"
    firsts = {ballot[0] for ballot in ballots}
    if not all(map(_could_be_a_weight, firsts)):
        return "id-only"
    # A first choice is a candidate's number, and seldom comes again on its ballot.
    repeats = sum(ballot[0] in ballot[1:] for ballot in ballots)
    numbers = set(map(str, range(1, candidates + 1)))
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


def _tokens_after_id(line: str) -> list[str]:
    """Return a ballot's tokens, without its (id) and without any 0."""
    _, tokens = split_id_and_tokens(line)
    return [token for token in tokens if token != "0"]


def _could_be_a_weight(token: str) -> bool:
    return token[0].isdigit() and "=" not in token
