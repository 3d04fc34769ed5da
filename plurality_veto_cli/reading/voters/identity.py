"""When two ids or addresses are the same voter's. The roll and `--duplicates` both ask here.

The functions take whole columns, and work on them as one text: a million ids then take a tenth
of a second, where one at a time they take over a second.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import compress, count

_INVISIBLE = (
    "[\x00-\x08\x0e-\x1b\x7f\xad\u034f\u061c\u115f\u1160\u17b4\u17b5\u180b-\u180f\u200b-\u200f"
    "\u202a-\u202e\u2060-\u206f\u3164\ufe00-\ufe0f\ufeff\uffa0\U000e0000-\U000e0fff]"
)
_ASCII_CONTROLS = dict.fromkeys([*range(9), *range(14, 28), 127]) | dict.fromkeys(
    [9, 11, 12, 13, 28, 29, 30, 31], " "
)

_PLACEHOLDERS = frozenset(
    {"-", "--", "?", "n/a", "#n/a", "null", "unknown", "anonymous", "anonymous user", "anonym"}
    | {"anonyme", "anónimo", "anonimo", "anoniem", "匿名"}
)
"""What forms and typists put in place of an id. It is no one voter's."""

# Each slip: a text without which it cannot be there, its pattern, and what is meant.
_SLIPS = (
    ("<", r"(?m)^.*<([^<>\n]+@[^<>\n]+)>.?$", r"\1"),  # Kim <kim@example.org>
    (" ", " ", ""),
    ("mailto:", "mailto:", ""),
    ("\n@", r"\n@", "\n"),  # a username, as it is mentioned
    (".\n", r"\.\n", "\n"),
    (",\n", r",\n", "\n"),
    (";\n", r";\n", "\n"),
    (",", r"(@[^\n,]*),", r"\1."),  # kim@example,org
    ("+", r"(?<=[^\n])\+[^@\n]*@", "@"),  # kim+club@example.org
    ("@googlemail.com", r"@googlemail\.com\n", "@gmail.com\n"),
    ("@gmail.com", r"\.(?=[^@\n]{0,64}@gmail\.com\n)", ""),  # Gmail ignores these dots
    (".0\n", r"\n(\d+)\.0(?=\n)", r"\n\1"),  # a spreadsheet's 42.0
    ("\n0", r"\n0+(?=\d+\n)", "\n"),  # the zeros that a spreadsheet takes off 0042
)


def voter_keys(written: Sequence[str]) -> Sequence[str]:
    """Return for each id or address what all its spellings have in common.

    Letter case, Unicode form, the kind and number of spaces, and invisible characters are ignored.
    """
    text = before = "\n".join(written)
    if text.count("\n") >= len(written):  # some cell has a line break of its own
        text = "\n".join(cell.replace("\n", " ") for cell in written)
    if text.isascii():
        text = text.lower().translate(_ASCII_CONTROLS)
    else:
        text = unicodedata.normalize("NFKC", re.sub(_INVISIBLE, "", text)).casefold()
        text = re.sub(r"[^\S\n]", " ", unicodedata.normalize("NFKC", text))
    if " " in text:
        text = re.sub("  +", " ", text).replace(" \n", "\n").replace("\n ", "\n").strip(" ")
    return written if text == before else text.split("\n")


def voter_key(written: str) -> str:
    return voter_keys([written])[0]


def blank_placeholders(keys: Sequence[str]) -> Sequence[str]:
    """Return the keys, with an empty one for each that names nobody, such as "anonymous"."""
    return (
        keys
        if _PLACEHOLDERS.isdisjoint(keys)
        else ["" if key in _PLACEHOLDERS else key for key in keys]
    )


def near_keys(keys: Sequence[str]) -> Sequence[str]:
    """Return each of some `voter_keys` without the slips that make one id look like two.

    Two ids with one near key are nearly the same. That alone does not make them one voter's.
    """
    text = before = "\n".join(["", *keys, ""])
    if not text.isascii():
        text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))  # accents
    for sign, pattern, meant in _SLIPS:
        if sign in text:
            text = re.sub(pattern, meant, text)
    return keys if text == before else text.split("\n")[1:-1]


def find_repeated_keys(keys: Sequence[str]) -> dict[str, list[int]]:
    """Return each key that comes more than once, and is not empty, with its indices."""
    indices: dict[str, list[int]] = {key: [] for key, times in Counter(keys).items() if times > 1}
    indices.pop("", None)
    for index in compress(count(), map(indices.__contains__, keys if indices else ())):
        indices[keys[index]].append(index)
    return indices


def find_owners(
    wanted: Collection[str], keys: Sequence[str], owners: Iterable[int]
) -> dict[str, set[int]]:
    found: dict[str, set[int]] = {}
    for key, owner in compress(zip(keys, owners, strict=True), map(wanted.__contains__, keys)):
        found.setdefault(key, set()).add(owner)
    return found
