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
    """Whether it is a vote."""

    @property
    def statuses(self) -> list[str]:
        """The statuses of the position and of its selection."""
        return _statuses_of(self.selection, self.position)


def values_of(element: Any, field: str) -> list[Any]:
    """Return the values of a field that may be left out, given once, or repeated."""
    values = element.get(field) or []
    return values if isinstance(values, list) else [values]


def selections_in(votes: Sequence[Any]) -> list[Any]:
    """Return the contest selections in a snapshot's entries for one contest."""
    return [selection for vote in votes for selection in vote.get("CVRContestSelection", ())]


def indications_in(votes: Sequence[Any], *, is_ranked: bool) -> list[Indication]:
    """Return the marks in a snapshot's entries for one contest."""
    marks = [
        (selection, position, _rank_of(selection, position, is_ranked=is_ranked))
        for selection in selections_in(votes)
        for position in _positions_of(selection)
        if position.get("HasIndication") != "no"
    ]
    refused_ranks = [rank for _, position, rank in marks if position.get("IsAllocable") == "no"]
    indications = []
    for selection, position, rank in marks:
        counts = _is_a_vote(selection, position, is_overvoted=refused_ranks.count(rank) > 1)
        indications.append(Indication(selection, position, rank, counts))
    return indications


def _positions_of(selection: Any) -> list[Any]:
    """Return a selection's positions. The standard lets an unmarked option be listed with none."""
    has_votes = selection.get("TotalNumberVotes", selection.get("Rank"))
    if "SelectionPosition" not in selection and (has_votes or "TotalFractionalVotes" in selection):
        raise Fault(
            f"the selection {selection.get('ContestSelectionId')!r} has a rank or votes, but no "
            "SelectionPosition, so it may or may not have been marked."
        )
    return list(selection.get("SelectionPosition", ()))


def _rank_of(selection: Any, position: Any, *, is_ranked: bool) -> object:
    """Return a mark's rank. In a ranked contest, one with none has its column for its rank."""
    rank = position.get("Rank", selection.get("Rank"))
    return position.get("Position") if rank is None and is_ranked else rank


def _statuses_of(selection: Any, position: Any) -> list[str]:
    """Return the statuses of a position and of its selection."""
    return [*values_of(position, "Status"), *values_of(selection, "Status")]


def _is_a_vote(selection: Any, position: Any, *, is_overvoted: bool) -> bool:
    """Whether a mark counts.

    One that only the machine's rules refused, as in an overvote, does: our own options decide it.
    """
    allocable, is_unclear = position.get("IsAllocable"), position.get("HasIndication") == "unknown"
    statuses = _statuses_of(selection, position)
    if allocable == "no":
        is_refused_by_rules = is_overvoted or "invalidated-rules" in statuses
        return is_refused_by_rules and "adjudicated" not in statuses and not is_unclear
    if position.get("NumberVotes") == 0 and "invalidated-rules" not in statuses:
        return False
    return bool(allocable == "yes" or not (is_unclear or "needs-adjudication" in statuses))
