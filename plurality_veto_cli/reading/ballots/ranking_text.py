"""A whole ranking written as one text: `Cedar > Ash = Birch`, or `Cedar;Ash;Birch;`."""

import json
import re
from contextlib import suppress

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.text.names import quoted

LIST = "[,]"
"""In place of a separator: a list in brackets, as JSON, Python or a database writes one."""
_ITEM = r"""\s*(?:("(?:[^"\\]|\\.)*")\s*|'((?:[^'\\]|\\.)*)'\s*|([^\s,"'\[({][^,]*))(?:,|$)"""


def tiers(text: str, separator: str = ">") -> list[list[str]]:
    """The names at each rank. Names may hold > or = if the signs between them are spaced."""
    if separator == LIST:
        return [[name] for name in _listed(text.strip())]
    if separator != ">":
        return [[name] for name in text.split(separator)]
    if not text.strip():
        return []
    tight = [tier.split("=") for tier in text.split(">")]
    if "<" not in text and all(name.strip() for tier in tight for name in tier):
        return tight
    spaced = [re.split(r"\s=\s", tier) for tier in re.split(r"\s>\s", text.strip())]
    if re.search(r"(^|\s)[=>]$|^[=>]\s|\s<\s|>\s*>", text.strip()) and "</" not in text:
        raise Fault(f"{quoted(text)} is not a ranking such as Cedar > Ash = Birch.")
    return spaced


def _listed(text: str) -> list[str]:
    if not text:
        return []
    inner, found, at = text[1:-1].strip(), [], 0
    with suppress(ValueError):
        while at < len(inner) and (item := re.compile(_ITEM).match(inner, at)):
            if item[1]:
                found.append(json.loads(item[1]))
            elif item[3]:
                found.append("" if item[3].strip() in ("null", "NULL", "None") else item[3])
            else:
                found.append(re.sub(r"\\(['\\])", r"\1", item[2]))
            at = item.end()
    if at < len(inner) or text[0] + text[-1] not in ("[]", "{}", "()"):
        raise Fault(f'{quoted(text)} is not a list of names such as ["Cedar", "Ash"].')
    return found
