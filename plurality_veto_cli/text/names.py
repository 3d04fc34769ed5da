"""Names are text from outsiders: how they are compared, and how they are made safe to show."""

import csv
import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

from plurality_veto_cli.errors import Fault

_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_ESCAPED = re.compile(r"\\u([0-9a-f]{4})")
_NEEDS_QUOTES = re.compile('[",;|]')
ADDRESS = r"[^\s@,;\"']{1,64}@[\w-]{1,63}\.[\w.-]*\w"
_FORMULA = re.compile(r"'*[=+\-@]")


def tidy(name: str) -> str:
    """The name in NFC, without surrounding, repeated or zero-width spaces."""
    if not name.isascii():
        name = unicodedata.normalize("NFC", name.replace("\ufeff", "").replace("\u200b", ""))
    return " ".join(name.split())


@lru_cache(maxsize=4096)
def comparison_key(name: str) -> str:
    """What spellings of one name have in common. Sorting by it gives name order."""
    return unicodedata.normalize("NFC", tidy(name).casefold())


def letters_of(name: str) -> str:
    """The name's letters and digits alone, without case, spaces, punctuation or accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", comparison_key(name))))


def spelt_alike(name: str, known: Sequence[str]) -> str | None:
    """Return the one of `known` that is this name, or else the only one with the same letters."""
    index = Lookup(known).get(name)
    if index is not None:
        return known[index]
    alike = [
        other for other in known if letters_of(other) and letters_of(other) == letters_of(name)
    ]
    return alike[0] if len(alike) == 1 else None


def is_write_in(name: str) -> bool:
    """Whether it has to do with write-ins, as `Write-in 2` and `Ash (write-in)` have."""
    return "write" in name.lower() or name.upper() == "UWI"


def is_label_for_many(name: str) -> bool:
    """Whether it stands for whoever was written in, and so for no one person."""
    label = r"((un\w+|other|all|scattered|total|misc\w*) )*write.?ins?( ?-?\d+)?|uwi"
    return bool(re.fullmatch(label, comparison_key(name)))


def make_printable(text: str) -> str:
    r"""Write control and direction characters as `\u001b`, which JSON also understands."""
    if text.isprintable():
        return text
    return _UNSAFE.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def escape(name: str) -> str:
    """`make_printable`, in a form that `restore` undoes exactly."""
    return make_printable(_ESCAPED.sub(r"\\u005cu\1", name) if "\\" in name else name)


def restore(text: str) -> str:
    """Undo `escape`."""

    def character(found: re.Match[str]) -> str:
        meant = chr(int(found[1], 16))
        return meant if meant in '\\"' or _UNSAFE.match(meant) else found[0]

    return _ESCAPED.sub(character, text) if "\\" in text else text


def csv_cell(name: str) -> str:
    """The name as a CSV field. An apostrophe keeps a spreadsheet from running it."""
    cell = ("'" if _FORMULA.match(name) else "") + escape(name)
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell


def from_cell(cell: str) -> str:
    """Drop the apostrophe that `csv_cell` adds."""
    cell = cell.strip()
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def quoted(text: str) -> str:
    """Text from a file, short enough for a message."""
    return f'"{text}"' if len(text) <= 70 else f'"{text[:67]}..."'


def without_personal_data(text: str) -> str:
    """Without any e-mail address, for a message about a cell that may be no name at all."""
    return re.sub(ADDRESS, "(an e-mail address)", text) if "@" in text else text


def abbreviated(value: object) -> str:
    """Any value from a certificate, short enough for a message."""
    import reprlib

    huge = isinstance(value, int) and value.bit_length() > 200  # Python refuses to print some
    return "a number of over 60 digits" if huge else reprlib.repr(value)


def unmistakable_seed(text: str) -> str:
    r"""A seed, so that no two look alike: in quotes, with `\u0020` for a space at an end."""
    return '"' + re.sub(r'[^ -~]|["\\]|^ | $|(?<= ) ', _code, text) + '"'


def with_exposed_seed(json_text: str) -> str:
    """The same JSON, with any seed in ASCII, and no space in it that could be overlooked."""
    if '"seed": ' not in json_text:
        return json_text
    import json

    seed = r'(?<=[{ ]"seed": )"(?:[^"\\]|\\.)*"'

    def escaped(found: re.Match[str]) -> str:
        return '"' + re.sub("^ | $|(?<= ) ", _code, json.dumps(json.loads(found[0]))[1:-1]) + '"'

    return re.sub(seed, escaped, json_text)


def with_invisibles_escaped(text: str) -> str:
    """With whatever takes no room on a page written as an escape."""
    return "".join(c if c.isprintable() else re.sub("(?s).", _code, c) for c in text)


def _code(found: re.Match[str]) -> str:
    point = ord(found[0])
    return f"\\u{point:04x}" if point < 0x10000 else f"\\U{point:08x}"


def listing(items: Iterable[str], most: int = 12, last: str = "and") -> str:
    """The items as in a sentence: Ash, Birch and Cedar."""
    shown = list(items)
    comma = "; " if any("," in item for item in shown) else ", "
    if len(shown) > most:
        shown[most - 1 :] = [f"{len(shown) - most + 1:,} others"]
    return f"{comma.join(shown[:-1])} {last} {shown[-1]}" if len(shown) > 1 else "".join(shown)


def full_listing(items: Iterable[str]) -> str:
    """The same, and never cut short with "3 others"."""
    every = list(items)
    return listing(every, most=len(every))


def short_ranking(tiers: Sequence[Sequence[str]], most: int = 5) -> str:
    """Write a ranking as Cedar > Ash = Birch, with "..." after the first few ranks or names."""
    shown = [
        " = ".join([*tier[:most], "..."] if len(tier) > most else tier) for tier in tiers[:most]
    ]
    return " > ".join([*shown, "..."] if len(tiers) > most else shown)


def in_number_order(names: Iterable[str]) -> list[str]:
    """With part_9 before part_10."""
    return sorted(names, key=lambda name: (number_order(name), name))


def number_order(name: str) -> str:
    """A key under which the numbers in a name compare as numbers."""
    return re.sub(r"\d+", lambda number: number[0].zfill(20), name)


def parse_record(text: str) -> list[str]:
    """The fields of a flag's value, which is one CSV record."""
    try:
        fields = next(csv.reader([text], skipinitialspace=True), [])
    except csv.Error:
        raise Fault(f"{quoted(text)} is not a comma-separated list on one line.") from None
    return [tidy(field) for field in fields if field.strip()]


def as_record(fields: Iterable[str]) -> str:
    """Undo `parse_record`."""
    return ",".join(
        '"' + field.replace('"', '""') + '"' if "," in field or field[:1] == '"' else field
        for field in fields
    )


def nearest_name(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` may be a slip for."""
    from difflib import get_close_matches

    by_key = {comparison_key(other)[:100]: other for other in known}
    close = get_close_matches(comparison_key(name)[:100], by_key, n=1)
    return by_key[close[0]] if close else None


class Lookup:
    """Finds a name that a user typed, or that this program wrote, among `names`."""

    def __init__(self, names: Sequence[str], kind: str = "candidate") -> None:
        self._names, self._kind = names, kind
        self._index = {comparison_key(name): index for index, name in enumerate(names)}

    def get(self, name: str) -> int | None:
        found = self._index.get(comparison_key(name))
        return self._index.get(comparison_key(restore(name))) if found is None else found

    def __call__(self, name: str) -> int:
        found = self.get(name)
        if found is None:
            raise Fault(self.unknown(name))
        return found

    def unknown(self, name: str) -> str:
        """The message for a name that is not among them."""
        close = nearest_name(name, self._names)
        hint = f"Did you mean {quoted(close)}?" if close else ""
        hint = hint or f"Choose from {listing(self._names, last='or')}."
        return f"{quoted(name)} is not a {self._kind}. {hint}"
