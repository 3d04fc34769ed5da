"""What a reader left. Every format lists it in this form, and `doubts/in_unread.py` judges it."""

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
    part: str
    reason: str
    could: Impact = Impact.NOTHING
    message: str = ""
    """What to tell the user, with its place. Without one, only `inspect` lists the part."""
    offers: tuple[Offer, ...] = ()
    otherwise: str = ""


def remark(place: str, reason: str, text: str, could: Impact = Impact.NOTHING) -> UnreadPart:
    """Return an unread part that goes by its place, and of which the user is told `text`."""
    return UnreadPart(place, reason, could, f"{place}: {text}")


def holding_votes(place: str, part: str, reason: str, otherwise: str, *offers: Offer) -> UnreadPart:
    message = f"{place}: {part} is not read, but {reason}."
    return UnreadPart(part, reason, Impact.VOTE, message, offers, otherwise)
