"""The lines after a BLT file's ballots: a name for each candidate, then the title."""

import re

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.text.names import quoted

_STRING = r'"((?:[^"]|"")*)"(?:[\s,;]+|$|(?=#))'
"""A quoted string, and what parts it from the next."""


def split_strings(line: str) -> list[str]:
    """Return the quoted strings on a line, or the line itself if it does not start with one.

    A party that is quoted apart from its candidate's name comes out as a second string.
    """
    line = line.rstrip(",; \t")
    if line.startswith("“"):  # typed in a word processor
        line = line.replace("“", '"').replace("”", '"')
    if not line.startswith('"'):
        without_comment = re.split(r"\s#(?:\s|$)", line)[0].rstrip()
        return [_without_party(without_comment)]
    strings, rest = _take_strings(line)
    has_more = rest[:1] not in ("", "#")
    if has_more and (not strings or line.endswith('"')):
        return [_name_with_bare_quotes(line)]
    if len(strings) > 1:
        return strings
    only = strings[0]
    if only.startswith('"') and only.count('"') > 1 and only.rstrip().endswith('"'):
        return split_strings(only)  # a spreadsheet quoted the whole line again
    return [_without_party(only)]


def _take_strings(line: str) -> tuple[list[str], str]:
    """Return the well-formed quoted strings at the start of a line, and what is left of it."""
    strings, position = [], 0
    while match := re.compile(_STRING).match(line, position):
        strings.append(match[1].replace('""', '"'))
        position = match.end()
    return strings, line[position:]


def _name_with_bare_quotes(line: str) -> str:
    """Return the name on a line whose inner quotation marks were not doubled, less its party."""
    if len(line) < 2 or not line.endswith('"'):
        raise Fault(f"the quotation marks in {quoted(line[1:])} are never closed.")
    return re.sub(r'"[\s,;]+"[^"]*"$', '"', line)[1:-1]


def _without_party(text: str) -> str:
    """Return a name without the quoted party that may follow it."""
    with_party = re.fullmatch(r'(.*\S)\s"[^"]*"', text.strip())
    return with_party[1].strip() if with_party else text
