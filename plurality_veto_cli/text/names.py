"""Names are text from outsiders: how they are compared, and how they are made safe to show."""

import csv
import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

from plurality_veto_cli.errors import Fault

EMAIL_ADDRESS = r"[^\s@,;\"']{1,64}@[\w-]{1,63}\.[\w.-]*\w"
"""A pattern for an e-mail address."""

_UNSAFE = "[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
"""Characters that could control a terminal, reorder text, or fail to be encoded."""
_ESCAPED = r"\\u([0-9a-f]{4})"
_HIDDEN_SPACE = "^ | $|(?<= ) "
"""A space at either end of a text, or after another."""


# Comparing and finding names


def tidy(name: str) -> str:
    """Return a name in Unicode form NFC, without surrounding, repeated or zero-width spaces."""
    if not name.isascii():
        name = unicodedata.normalize("NFC", name.replace("\ufeff", "").replace("\u200b", ""))
    return " ".join(name.split())


@lru_cache(maxsize=4096)
def comparison_key(name: str) -> str:
    """Return the tidied, case-folded form by which names are compared and sorted."""
    return unicodedata.normalize("NFC", tidy(name).casefold())


def letters_of(name: str) -> str:
    """Return a name's letters and digits alone, without case, spaces, punctuation or accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", comparison_key(name))))


def is_write_in(name: str) -> bool:
    """Whether a name mentions write-ins, as `Write-in 2` and `Ash (write-in)` do."""
    return "write" in name.lower() or name.upper() == "UWI"


def is_generic_write_in(name: str) -> bool:
    """Whether a name is a label for write-ins in general, and so for no one person."""
    label = r"((un\w+|other|all|scattered|total|misc\w*) )*write.?ins?( ?-?\d+)?|uwi"
    return bool(re.fullmatch(label, comparison_key(name)))


def sort_naturally(names: Iterable[str]) -> list[str]:
    """Return names sorted with their numbers by value: part_9 before part_10."""
    return sorted(names, key=lambda name: (natural_sort_key(name), name))


def natural_sort_key(name: str) -> str:
    """Return a sort key under which the numbers in a name compare by value."""
    return re.sub(r"\d+", lambda number: number[0].zfill(20), name)


def find_same_name(name: str, known: Sequence[str]) -> str | None:
    """Return the one of `known` that is this name, or else the only one with the same letters."""
    index = NameLookup(known).get(name)
    if index is not None:
        return known[index]
    letters = letters_of(name)
    same_letters = [other for other in known if letters and letters_of(other) == letters]
    return same_letters[0] if len(same_letters) == 1 else None


def nearest_name(name: str, known: Iterable[str]) -> str | None:
    """Return the known name that `name` is most likely a misspelling of, if any is close."""
    from difflib import get_close_matches

    by_key = {comparison_key(other)[:100]: other for other in known}
    close = get_close_matches(comparison_key(name)[:100], by_key, n=1)
    return by_key[close[0]] if close else None


class NameLookup:
    """An index of names, which finds one that a user typed or that this program escaped.

    `kind` says what they are names of, for the error.
    """

    def __init__(self, names: Sequence[str], kind: str = "candidate") -> None:
        self._names, self._kind = names, kind
        self._index = {comparison_key(name): index for index, name in enumerate(names)}

    def get(self, name: str) -> int | None:
        """Return the position of a name, or None if it is not among them."""
        position = self._index.get(comparison_key(name))
        return self._index.get(comparison_key(unescape(name))) if position is None else position

    def __call__(self, name: str) -> int:
        """Return the position of a name, or raise a `Fault` that suggests another."""
        position = self.get(name)
        if position is None:
            raise Fault(self.unknown(name))
        return position

    def unknown(self, name: str) -> str:
        """Return the message for a name that is not among them, with the nearest or with all."""
        if nearest := nearest_name(name, self._names):
            hint = f"Did you mean {quoted(nearest)}?"
        else:
            hint = f"Choose from {listing(self._names, last='or')}."
        return f"{quoted(name)} is not a {self._kind}. {hint}"


# Escapes


def make_printable(text: str) -> str:
    r"""Return text with control and direction characters written as JSON's `\u001b`."""
    if text.isprintable():  # as nearly all is, and a run then never compiles the pattern
        return text
    return re.sub(_UNSAFE, _as_escape, text)


def escape(name: str) -> str:
    """Return a name as `make_printable` does, but so that `unescape` undoes it exactly."""
    return make_printable(re.sub(_ESCAPED, r"\\u005cu\1", name) if "\\" in name else name)


def unescape(text: str) -> str:
    """Return the name that `escape` turned into this text."""
    if "\\" not in text:
        return text

    def unescape_one(match: re.Match[str]) -> str:
        character = chr(int(match[1], 16))
        return character if character in '\\"' or re.match(_UNSAFE, character) else match[0]

    return re.sub(_ESCAPED, unescape_one, text)


def escape_invisibles(text: str) -> str:
    """Return text with each unprintable character written as an escape."""
    return "".join(c if c.isprintable() else re.sub("(?s).", _as_escape, c) for c in text)


def quote_seed(text: str) -> str:
    """Return a seed in quotes, with escapes for all that could make two seeds look alike.

    That is whatever is not printable ASCII, a quote, a backslash, and a space that is at an end or
    follows another.
    """
    return '"' + re.sub(rf'[^ -~]|["\\]|{_HIDDEN_SPACE}', _as_escape, text) + '"'


def escape_seed_in_json(json_text: str) -> str:
    """Return the same JSON with any seed in ASCII, and its easily missed spaces escaped."""
    if '"seed": ' not in json_text:
        return json_text
    import json

    def escape_seed(match: re.Match[str]) -> str:
        in_ascii = json.dumps(json.loads(match[0]))[1:-1]
        return '"' + re.sub(_HIDDEN_SPACE, _as_escape, in_ascii) + '"'

    return re.sub(r'(?<=[{ ]"seed": )"(?:[^"\\]|\\.)*"', escape_seed, json_text)


def _as_escape(match: re.Match[str]) -> str:
    r"""Return the matched character as an escape such as `\u0020`."""
    point = ord(match[0])
    return f"\\u{point:04x}" if point < 0x10000 else f"\\U{point:08x}"


# Names in CSV


def to_csv_cell(name: str) -> str:
    """Return a name as a CSV field, behind an apostrophe if a spreadsheet would run it."""
    cell = "'" + escape(name) if _is_formula(name) else escape(name)
    needs_quotes = '"' in cell or "," in cell or ";" in cell or "|" in cell
    return _quote_field(cell) if needs_quotes else cell


def from_csv_cell(cell: str) -> str:
    """Return a cell trimmed, and without the apostrophe that `to_csv_cell` may have added."""
    cell = cell.strip()
    return cell[1:] if cell.startswith("'") and _is_formula(cell) else cell


def parse_record(text: str) -> list[str]:
    """Return the tidied, non-empty fields of a flag's value, which is one CSV record."""
    try:
        fields = next(csv.reader([text], skipinitialspace=True), [])
    except csv.Error:
        raise Fault(f"{quoted(text)} is not a comma-separated list on one line.") from None
    return [tidy(field) for field in fields if field.strip()]


def format_record(fields: Iterable[str]) -> str:
    """Join fields into the CSV record that `parse_record` reads."""
    return ",".join(
        _quote_field(field) if "," in field or field.startswith('"') else field for field in fields
    )


def _is_formula(cell: str) -> bool:
    """Whether a cell starts, after any apostrophes, as a spreadsheet's formula does."""
    return cell.lstrip("'").startswith(("=", "+", "-", "@"))


def _quote_field(field: str) -> str:
    """Put a CSV field in double quotes, and double those inside it."""
    return '"' + field.replace('"', '""') + '"'


# Names in messages


def quoted(text: str) -> str:
    """Return text in double quotes for a message, cut short if it is over 70 characters."""
    return f'"{text}"' if len(text) <= 70 else f'"{text[:67]}..."'


def hide_addresses(text: str) -> str:
    """Return text with each e-mail address hidden, so that a message may quote any cell."""
    return re.sub(EMAIL_ADDRESS, "(an e-mail address)", text) if "@" in text else text


def short_repr(value: object) -> str:
    """Return the `repr` of any value, cut short enough for a message."""
    import reprlib

    huge = isinstance(value, int) and value.bit_length() > 200  # Python refuses to print some
    return "a number of over 60 digits" if huge else reprlib.repr(value)


def listing(items: Iterable[str], most: int = 12, last: str = "and") -> str:
    """Join items as in a sentence: Ash, Birch and Cedar. Past `most`, end with "3 others"."""
    shown = list(items)
    separator = "; " if any("," in item for item in shown) else ", "
    if len(shown) > most:
        shown[most - 1 :] = [f"{len(shown) - most + 1:,} others"]
    if len(shown) < 2:
        return "".join(shown)
    return f"{separator.join(shown[:-1])} {last} {shown[-1]}"


def full_listing(items: Iterable[str]) -> str:
    """Join items as `listing` does, but never cut them short with "3 others"."""
    every = list(items)
    return listing(every, most=len(every))


def format_ranking(tiers: Sequence[Sequence[str]], most: int = 5) -> str:
    """Return a ranking as Cedar > Ash = Birch, with "..." after `most` ranks or tied names."""
    shown = [
        " = ".join([*tier[:most], "..."] if len(tier) > most else tier) for tier in tiers[:most]
    ]
    return " > ".join([*shown, "..."] if len(tiers) > most else shown)
