"""Which member of the roll sent each response, and where the roll's file mentions a stranger.

A stranger is a voter who is not on the roll. `roll/matcher.py` does the matching.
"""

import re
from array import array
from collections.abc import MutableSequence, Sequence

from plurality_veto_cli.model.roll import Roll
from plurality_veto_cli.reading.voters.identity import find_owners, near_keys, voter_keys

STRANGER = -3
"""In place of a member's number: nobody on the roll."""

_BETWEEN_ITEMS = r" ?[\n,;|:#] ?"
_BETWEEN_WORDS = r"[\s,;|:/<>()\[\]\"]+"


class Matches:
    """The member who sent each response, and those responses for which that was uncertain."""

    def __init__(self) -> None:
        self.members: MutableSequence[int] = array("i")
        """By response: a member's number, or `STRANGER`."""
        self.near: list[int] = []
        """Matched, though the roll has only nearly the same id or address."""
        self.near_to_several: list[int] = []
        """Not matched, since several members are nearly the same."""
        self.conflicting: list[int] = []
        """Matched by an id, though the address is another member's."""
        self.shared: dict[int, list[int]] = {}
        """Matched to one of these members, who cannot be told apart."""
        self.unknown: dict[int, list[str]] = {}
        """Like no entry of the roll, with the keys that were tried."""


def locate_strangers_in_roll(unknown: dict[int, list[str]], roll: Roll) -> dict[int, str]:
    """Return, by response, the place where the roll's file mentions a stranger after all.

    `unknown` has the keys of each stranger's response. She may be in any cell, line or sheet that
    was not read, or share a cell with someone else.
    """
    keys = [key for response_keys in unknown.values() for key in response_keys]
    owners = [response for response, response_keys in unknown.items() for _ in response_keys]
    near = near_keys(keys)
    responses_by_key = find_owners(set(near) - {""}, near, owners)
    if not responses_by_key:
        return {}
    places: dict[int, str] = {}
    for prefix, lines, cells in roll.other_text():
        texts = voter_keys(cells)
        if _near_keys_of_pieces(texts).isdisjoint(responses_by_key):
            continue  # a whole column is searched far faster than its cells one by one
        for line, text in zip(lines, texts, strict=True):
            for key in _near_keys_of_pieces([text]).intersection(responses_by_key):
                for response in responses_by_key[key]:
                    places.setdefault(response, f"{prefix} {line}")
    return places


def _near_keys_of_pieces(texts: Sequence[str]) -> set[str]:
    """Return the near keys of some cells, of each item of a list in them, and of each word."""
    together = "\n".join(texts)
    pieces = {*texts, *re.split(_BETWEEN_ITEMS, together), *re.split(_BETWEEN_WORDS, together)}
    return set(near_keys([piece.lstrip("#") for piece in pieces]))
