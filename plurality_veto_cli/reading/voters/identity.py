"""When two ids or addresses are the same voter's. The roll and `--duplicates` both ask here.

Ids are compared by their keys. The functions take a whole column, and work on it as one text: a
million ids then take 0.1 s, and one at a time 0.9 s. Where nothing changes they return the column
itself, which spares a copy of some 70 MB.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Sequence

_INVISIBLE = (
    "[\x00-\x08\x0e-\x1b\x7f\xad\u034f\u061c\u115f\u1160\u17b4\u17b5\u180b-\u180f\u200b-\u200f"
    "\u202a-\u202e\u2060-\u206f\u3164\ufe00-\ufe0f\ufeff\uffa0\U000e0000-\U000e0fff]"
)
_ASCII_INVISIBLE = [*range(9), *range(14, 28), 127]
_ASCII_SPACES = [9, 11, 12, 13, 28, 29, 30, 31]
_ASCII_CONTROLS = dict.fromkeys(_ASCII_INVISIBLE, None) | dict.fromkeys(_ASCII_SPACES, " ")
"""For `str.translate`: drop what is invisible, and turn every kind of space into a plain one."""

_PLACEHOLDERS = frozenset(
    {"-", "--", "?", "n/a", "#n/a", "null", "unknown", "anonymous", "anonymous user", "anonym"}
    | {"anonyme", "anónimo", "anonimo", "anoniem", "匿名"}
)
"""What forms and typists put in place of an id. Two rows that share one are not one voter's."""

# Each slip has a telltale text, a pattern and a replacement. Trying a pattern only where its
# telltale occurs takes 0.2 s for a million addresses, in place of 0.5 s.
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
    """Return the key of each id or address: the form that all its spellings share.

    Letter case, Unicode form, the kind and number of spaces, and invisible characters are ignored.
    """
    text = before = "\n".join(written)
    if text.count("\n") >= len(written):  # some cell has a line break of its own
        text = "\n".join(cell.replace("\n", " ") for cell in written)
    if text.isascii():  # the same result as below, in a third of the time
        text = text.lower().translate(_ASCII_CONTROLS)
    else:
        text = unicodedata.normalize("NFKC", re.sub(_INVISIBLE, "", text)).casefold()
        text = re.sub(r"[^\S\n]", " ", unicodedata.normalize("NFKC", text))
    text = re.sub("  +", " ", text).replace(" \n", "\n").replace("\n ", "\n").strip(" ")
    return written if text == before else text.split("\n")


def voter_key(written: str) -> str:
    """Return the key of one id or address, as `voter_keys` does for many."""
    return voter_keys([written])[0]


def blank_placeholders(keys: Sequence[str]) -> list[str]:
    """Return the keys, with an empty one for each that names nobody, such as "anonymous"."""
    return ["" if key in _PLACEHOLDERS else key for key in keys]


def near_keys(keys: Sequence[str]) -> Sequence[str]:
    """Return each of some `voter_keys` without accents, or slips such as a `+tag` or lost zeros.

    Two ids with one near key are nearly the same. That alone does not make them one voter's.
    """
    text = before = "\n".join(["", *keys, ""])
    if not text.isascii():
        text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))  # accents
    for telltale, pattern, replacement in _SLIPS:
        if telltale in text:
            text = re.sub(pattern, replacement, text)
    return keys if text == before else text.split("\n")[1:-1]


def find_repeated_keys(keys: Sequence[str]) -> dict[str, list[int]]:
    """Return each key that comes more than once, and is not empty, with its indices."""
    counts = Counter(keys)
    indices: dict[str, list[int]] = {key: [] for key, times in counts.items() if key and times > 1}
    for index, key in enumerate(keys):
        if key in indices:
            indices[key].append(index)
    return indices


def find_owners(
    wanted: Collection[str], keys: Sequence[str], owners: Iterable[int]
) -> dict[str, set[int]]:
    """Return the owners of each wanted key that occurs. `owners` has one for each of `keys`."""
    owners_by_key: dict[str, set[int]] = {}
    for key, owner in zip(keys, owners, strict=True):
        if key in wanted:
            owners_by_key.setdefault(key, set()).add(owner)
    return owners_by_key
