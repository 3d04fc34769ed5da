"""Who may vote, and how many of them did. Members are numbered from 0, in the roll's order."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any, NamedTuple

from plurality_veto_cli.model.unread import UnreadPart
from plurality_veto_cli.text.numerals import Amount, amount_for_json, simplify

LEFT_OUT = -1
"""In place of a member's number: an entry of the roll that `--roll-where` leaves out."""

SHARED = -2
"""In place of a member's number: several members have this id or address."""


class RollText(NamedTuple):
    """Some cells of the roll's file, each with its line."""

    prefix: str
    """What comes before a line's number in a message."""
    lines: Sequence[int]
    cells: Sequence[str]


@dataclass(frozen=True, eq=False, repr=False)
class Roll:
    """The members who may vote, by their ids and addresses, and what else their file held."""

    path: str
    sha256: str
    size: int
    """The number of members."""
    member_by_key: Mapping[str, int]
    """From the `voter_key` of an id or address to whose it is, or `LEFT_OUT`, or `SHARED`."""
    sharers: Mapping[str, Sequence[int]]
    """The members who have each key that is `SHARED`."""
    other_names: Sequence[tuple[Sequence[str], Sequence[int]]]
    """Names and row numbers as written, with whose they are. They serve where nothing else fits."""
    listed_together: frozenset[int]
    """The members who may be several people: a couple, or several addresses in one cell."""
    weights: Sequence[Amount] | None
    """By member, under `--roll-weight`."""
    entries_left_out: int
    """The number of rows that `--roll-where` leaves out."""
    unread: list[UnreadPart]
    describe: Callable[[int], str]
    """Returns a member's ids, addresses and name, as they are written."""
    place: Callable[[int], str]
    """Returns the place of a member's first row."""
    other_text: Callable[[], Iterable[RollText]]
    """Returns all of the file but the ids and addresses that were taken whole."""

    @property
    def recorded(self) -> dict[str, Any]:
        """The roll's hash and size, which is all that a result or a summary records of it."""
        return {"sha256": self.sha256, "size": self.size}


class Turnout(NamedTuple):
    """Which members of a roll sent a response."""

    roll: Roll
    responses: Sequence[int]
    """By member: how many she sent."""

    @property
    def voted(self) -> int:
        """The number of members who sent a response."""
        return self.roll.size - self.responses.count(0)

    @property
    def weights(self) -> tuple[Amount, Amount] | None:
        """The weight of those who voted and of the whole roll, if members have weights."""
        weights = self.roll.weights
        if weights is None:
            return None
        return simplify(sum(compress(weights, self.responses))), simplify(sum(weights))

    @property
    def weights_as_json(self) -> dict[str, int | str] | None:
        """The `weights` under the keys "voted" and "roll", if members have weights."""
        weights = self.weights
        if weights is None:
            return None
        return {"voted": amount_for_json(weights[0]), "roll": amount_for_json(weights[1])}
