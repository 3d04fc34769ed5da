"""Finding e-mail addresses in a cell that may hold more, such as `Kim <kim@example.org>`."""

import re
from collections.abc import Sequence

_NOT_IN_AN_ADDRESS = ' \t\n\xa0,;:|/<>()[]"'
_PART = rf"[^\s@{re.escape(_NOT_IN_AN_ADDRESS)}]"
_ADDRESS = re.compile(
    rf"(?<!{_PART})'?({_PART}{{1,64}}(?:@|\s?@\s?(?={_PART}+\.)){_PART}{{0,250}}\w)(?!{_PART}*@)"
)


def find_addresses(cell: str) -> list[str]:
    """Return each different address in a cell, without any stray space beside its @."""
    return list(dict.fromkeys("".join(found.split()) for found in _ADDRESS.findall(cell)))


def remove_addresses(cell: str) -> str:
    """Return the other words of a cell."""
    return " ".join(re.sub(r"[,;<>\"]", " ", _ADDRESS.sub(" ", cell)).split())


def are_single_words(cells: Sequence[str]) -> bool:
    """Whether no cell can hold anything beside one address, so that none needs to be searched."""
    together = "".join(cells)
    return not any(sign in together for sign in _NOT_IN_AN_ADDRESS)
