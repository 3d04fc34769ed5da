"""A whole ranking written as one text: `Cedar > Ash = Birch`, or `Cedar;Ash;Birch;`."""

import re
from contextlib import suppress

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.text.names import quoted

LIST = "[,]"
"""In place of a separator: a list in brackets, as JSON, Python or a database writes one."""
_ITEM = r"""\s*(?:("(?:[^"\\]|\\.)*")\s*|'((?:[^'\\]|\\.)*)'\s*|([^\s,"'\[({][^,]*))(?:,|$)"""
"""One item of such a list, with its comma: in double quotes, in single quotes, or bare."""
_MISPLACED_SIGN = r"(^|\s)[=>]$|^[=>]\s|\s<\s|>\s*>"
"""A sign at either end, one that points the wrong way, or two with no name between them."""


def split_ranking(text: str, separator: str = ">") -> list[list[str]]:
    """Return the names at each rank of a ranking written as one text. Only > allows ties."""
    if separator == ">":
        return _split_at_signs(text)
    names = _parse_bracketed_list(text.strip()) if separator == LIST else text.split(separator)
    return [[name] for name in names]


def _split_at_signs(text: str) -> list[list[str]]:
    """Split at > and =. Where that would break up a name, split only at signs between spaces."""
    stripped = text.strip()
    if not stripped:
        return []
    at_every_sign = [tier.split("=") for tier in text.split(">")]
    if "<" not in text and all(name.strip() for tier in at_every_sign for name in tier):
        return at_every_sign
    has_markup = "</" in text
    if re.search(_MISPLACED_SIGN, stripped) and not has_markup:
        raise Fault(f"{quoted(text)} is not a ranking such as Cedar > Ash = Birch.")
    return [re.split(r"\s=\s", tier) for tier in re.split(r"\s>\s", stripped)]


def _parse_bracketed_list(text: str) -> list[str]:
    """Return the names in a list such as `["Cedar", 'Ash', null]`, with "" for a null."""
    import json

    if not text:
        return []
    inner = text[1:-1].strip()
    names: list[str] = []
    position = 0
    with suppress(ValueError):  # a bad escape leaves the rest unread, which is refused below
        while position < len(inner) and (item := re.compile(_ITEM).match(inner, position)):
            double_quoted, single_quoted, bare = item.groups()
            if double_quoted:
                names.append(json.loads(double_quoted))
            elif bare:
                names.append("" if bare.strip() in ("null", "NULL", "None") else bare)
            else:
                names.append(re.sub(r"\\(['\\])", r"\1", single_quoted))
            position = item.end()
    if position < len(inner) or text[0] + text[-1] not in ("[]", "{}", "()"):
        raise Fault(f'{quoted(text)} is not a list of names such as ["Cedar", "Ash"].')
    return names
