"""The marks in a NIST snapshot: the positions that a voter marked, and which of them count."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from plurality_veto_cli.errors import Fault


class Indication(NamedTuple):
    """One marked position, with the contest selection that it belongs to."""

    selection: Any
    position: Any
    rank: object
    """None if the record gives none."""
    counts: bool

    @property
    def status(self) -> list[str]:
        """Those of the position and of its selection."""
        return _status(self.selection, self.position)


def listed(element: Any, field: str) -> list[Any]:
    """Return the values of a field that may be left out, given once, or repeated."""
    values = element.get(field) or []
    return values if isinstance(values, list) else [values]


def selections_in(votes: Sequence[Any]) -> list[Any]:
    """Return the contest selections in a snapshot's entries for one contest."""
    return [selection for vote in votes for selection in vote.get("CVRContestSelection", ())]


def indications(votes: Sequence[Any], is_ranked: bool) -> list[Indication]:
    """Return the marks in a snapshot's entries for one contest."""
    marks = [
        (selection, position, _rank(selection, position, is_ranked))
        for selection in selections_in(votes)
        for position in _positions(selection)
        if position.get("HasIndication") != "no"
    ]
    refused = [rank for _, position, rank in marks if position.get("IsAllocable") == "no"]
    return [
        Indication(selection, position, rank, _counts(selection, position, refused.count(rank) > 1))
        for selection, position, rank in marks
    ]


def _positions(selection: Any) -> list[Any]:
    """Return a selection's positions. The standard lets an unmarked option be listed with none."""
    has_votes = selection.get("TotalNumberVotes", selection.get("Rank"))
    if "SelectionPosition" not in selection and (has_votes or "TotalFractionalVotes" in selection):
        raise Fault(
            f"the selection {selection.get('ContestSelectionId')!r} has a rank or votes, but no "
            "SelectionPosition, so it may or may not have been marked."
        )
    return list(selection.get("SelectionPosition", ()))


def _rank(selection: Any, position: Any, is_ranked: bool) -> object:
    """Return a mark's rank. In a ranked contest, one with none has its column for its rank."""
    rank = position.get("Rank", selection.get("Rank"))
    return position.get("Position") if rank is None and is_ranked else rank


def _status(selection: Any, position: Any) -> list[str]:
    return [*listed(position, "Status"), *listed(selection, "Status")]


def _counts(selection: Any, position: Any, overvoted: bool) -> bool:
    """Whether a mark is a vote. One that only the machine's rules refused is left to the flags."""
    allocable, unclear = position.get("IsAllocable"), position.get("HasIndication") == "unknown"
    status = _status(selection, position)
    if allocable == "no":
        by_rules = overvoted or "invalidated-rules" in status
        return by_rules and "adjudicated" not in status and not unclear
    if position.get("NumberVotes") == 0 and "invalidated-rules" not in status:
        return False
    return bool(allocable == "yes" or not (unclear or "needs-adjudication" in status))
