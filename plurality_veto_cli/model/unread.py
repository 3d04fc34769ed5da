"""The parts of an input that a reader left unread. `doubts/in_unread.py` judges them."""

from enum import Enum, auto
from typing import NamedTuple

from plurality_veto_cli.errors import Offer


class Impact(Enum):
    """The most that a part of the input could do to the count."""

    NOTHING = auto()
    """Its format says that it holds no vote, or its content could be none, or a flag says so."""
    WEIGH = auto()
    """It could weigh ballots, or void them."""
    VOTE = auto()
    """It could hold ballots or marks."""


class UnreadPart(NamedTuple):
    """A part of an input that was not read, such as a column, a line or a sheet."""

    part: str
    """The words that name it."""
    reason: str
    """Why it was left, or why it is in doubt."""
    impact: Impact = Impact.NOTHING
    """The most that it could do to the count."""
    message: str = ""
    """What to tell the user, with its place. Without one, only `inspect` lists the part."""
    offers: tuple[Offer, ...] = ()
    otherwise: str = ""
    """What to advise if no offer passes its trial."""


def make_remark(place: str, reason: str, text: str, could: Impact = Impact.NOTHING) -> UnreadPart:
    """Return an unread part that is named by its place, with the message "place: text"."""
    return UnreadPart(place, reason, could, f"{place}: {text}")


def doubt_unread_votes(
    place: str, part: str, reason: str, otherwise: str, *offers: Offer
) -> UnreadPart:
    """Return an unread part that could hold votes, and so stops the count."""
    message = f"{place}: {part} is not read, but {reason}."
    return UnreadPart(part, reason, Impact.VOTE, message, offers, otherwise)
