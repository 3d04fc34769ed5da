"""The lines after a BLT file's ballots: a name for each candidate, then the title."""

import re

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.text.names import quoted

_STRING = r'"((?:[^"]|"")*)"'


def strings(line: str) -> list[str]:
    """The quoted strings on a line, or the line itself. A party comes out as a second string."""
    line = line.rstrip(",; \t")
    if line.startswith("“"):  # typed in a word processor
        line = line.replace("“", '"').replace("”", '"')
    if not line.startswith('"'):
        return _without_party(re.split(r"\s#(?:\s|$)", line)[0].rstrip())
    found, position = [], 0
    while string := re.compile(_STRING + r"(?:[\s,;]+|$|(?=#))").match(line, position):
        found.append(string[1].replace('""', '"'))
        position = string.end()
    if line[position:][:1] not in ("", "#") and (not found or line.endswith('"')):
        if len(line) < 2 or not line.endswith('"'):
            raise Fault(f"the quotation marks in {quoted(line[1:])} are never closed.")
        name = re.sub(r'"[\s,;]+"[^"]*"$', '"', line)  # less its party
        return [name[1:-1]]  # quotes inside the name were not doubled
    if len(found) > 1:
        return found
    if found[0].startswith('"') and found[0].count('"') > 1 and found[0].rstrip()[-1] in '"':
        return strings(found[0])  # a spreadsheet quoted the whole line again
    return _without_party(found[0])


def _without_party(text: str) -> list[str]:
    party = re.fullmatch(r'(.*\S)\s"[^"]*"', text.strip())
    return [party[1].strip()] if party else [text]
