"""Which of a NIST record's snapshots has the marks as cast, where others are a runoff's rounds.

A round strikes the marks of those who are out, so counting one would lose them. The rounds are
known by their names, or else by a report whose type is `rcv-round`. A snapshot's own type is not
enough: the standard calls an adjudication `interpreted` in one place, and `modified` in another.
"""

import re
from collections.abc import Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.reading.formats.nist.positions import indications_in, values_of


class ChosenSnapshot(NamedTuple):
    """The snapshot to count, by its index in the record."""

    snapshot: int
    may_be_a_round: bool = False


def is_round_report(report: Any) -> bool:
    """Whether a report says that it is the result of a round."""
    return "rcv-round" in values_of(report, "ReportType")


def is_named_as_round(snapshot: Any) -> bool:
    """Whether a snapshot is named as RCTab names the one that it adds for each round."""
    named = re.search(r"(?i)round\W?\d+$", str(snapshot["@id"]))
    return snapshot.get("Type") == "interpreted" and bool(named)


def before_named_rounds(snapshots: Sequence[Any]) -> ChosenSnapshot:
    """Return the last snapshot that is not named as a round; the original only if it must be."""
    earlier = [i for i, snapshot in enumerate(snapshots) if not is_named_as_round(snapshot)]
    if not earlier:
        raise Fault("it has only the rounds of a runoff, and not the marks as cast.")
    corrected = [i for i in earlier if snapshots[i].get("Type") != "original"]
    return ChosenSnapshot(max(corrected or earlier))


def before_unnamed_rounds(
    snapshots: Sequence[Any], current: int, contest_id: object
) -> ChosenSnapshot:
    """Return the last snapshot that cannot be a round, in a report that says it has rounds.

    A round has the current snapshot's type, shows no new adjudication, and only strikes marks.
    Any other snapshot corrects the one before it. It may be a round as well, if it has lost marks
    that no adjudicator struck, or if the record has no original to compare it with.
    """
    originals = [i for i, snapshot in enumerate(snapshots) if snapshot.get("Type") == "original"]
    if current in originals:
        return ChosenSnapshot(current)
    others = [i for i in range(len(snapshots)) if i not in originals and i != current]
    first, *later = [*originals[-1:], *others, current]
    chosen = ChosenSnapshot(first, may_be_a_round=not originals)
    before = _summarise(snapshots[first], contest_id)
    for index in later:
        after = _summarise(snapshots[index], contest_id)
        is_adjudicated = not after.adjudications <= before.adjudications
        has_other_type = snapshots[index].get("Type") != snapshots[current].get("Type")
        if is_adjudicated or has_other_type or not _only_strikes(before.ranking, after.ranking):
            has_lost_marks = after.accounted_for < before.accounted_for
            is_only_adjudicated = is_adjudicated and index != current
            is_unsure = chosen.may_be_a_round or (has_lost_marks and not is_only_adjudicated)
            chosen, before = ChosenSnapshot(index, may_be_a_round=is_unsure), after
    return chosen


class _SnapshotSummary(NamedTuple):
    """What tells a round from an adjudication, in one contest of one snapshot."""

    ranking: list[object]
    """The selections whose marks count, best first."""
    adjudications: set[str]
    """Each adjudicator's annotation, and each selection with an adjudicated mark."""
    accounted_for: int
    """The marks that count, and those that an adjudicator struck."""


def _summarise(snapshot: Any, contest_id: object) -> _SnapshotSummary:
    """Return a snapshot's ranking and adjudications in one contest."""
    votes = [vote for vote in snapshot.get("CVRContest", ()) if vote["ContestId"] == contest_id]
    marks = indications_in(votes, is_ranked=True)
    counted = [mark for mark in marks if mark.counts and isinstance(mark.rank, int)]
    counted.sort(key=lambda mark: str(mark.selection.get("ContestSelectionId")))
    counted.sort(key=attrgetter("rank"))
    adjudicated = [mark for mark in marks if "adjudicated" in mark.statuses]
    notes = filter(None, values_of(snapshot, "Annotation"))
    signed = [note for note in notes if note.get("AdjudicatorName")]
    return _SnapshotSummary(
        ranking=[mark.selection.get("ContestSelectionId") for mark in counted],
        adjudications={
            *map(str, signed),
            *(str(mark.selection.get("ContestSelectionId")) for mark in adjudicated),
        },
        accounted_for=len(counted) + sum(not mark.counts for mark in adjudicated),
    )


def _only_strikes(before: list[object], after: list[object]) -> bool:
    """Whether one ranking is another with some choices left out, and the rest in their order."""
    remaining = iter(before)
    return all(choice in remaining for choice in after)
