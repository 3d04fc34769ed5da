"""The public wording of each kind of doubt, whose own text may quote any cell of the originals."""

from collections.abc import Iterable

from plurality_veto_cli.model.profile import Doubt

_NO_NAME = "A candidate's name may be no name, but something else that the file holds."
_NO_RANKING = "The marks in the original file may be something other than rankings."
_NOT_ONE_CONTEST = "The original files may not hold one contest, with each ballot in it once."

PUBLIC_WORDING = {
    "unread": "A part of the original files that could hold votes was not read.",
    "status": "A part of the original files that could weigh or void ballots was not obeyed.",
    "option": "An option could not do all that it was asked.",
    "roll": "Some responses may not have been matched rightly with the list of who may vote.",
    "one candidate": "There is only one candidate.",
    "look-alike": "Two candidates' names are so alike that they may be one person.",
    "lost": "A great many ballots are set aside, or lose marks.",
    "duplicates": "Some voter has, or may have, more than one ballot, and all are counted.",
    **dict.fromkeys(("letterless", "numbers", "joined", "coded", "word"), _NO_NAME),
    **dict.fromkeys(("syntax", "bookkeeping", "growing"), _NO_NAME),
    **dict.fromkeys(("no second choice", "scores", "totals", "one order"), _NO_RANKING),
    **dict.fromkeys(("groups", "same file", "contests", "rosters"), _NOT_ONE_CONTEST),
}
_OF_ANY_KIND = "The original files may have been misread."
EVERY_PUBLIC_DOUBT = frozenset({*PUBLIC_WORDING.values(), _OF_ANY_KIND})


def describe_in_public(doubts: Iterable[Doubt]) -> list[str]:
    """Return the public wording of these doubts, with no sentence twice."""
    return list(dict.fromkeys(PUBLIC_WORDING.get(doubt.kind, _OF_ANY_KIND) for doubt in doubts))
