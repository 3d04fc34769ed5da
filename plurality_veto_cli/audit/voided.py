"""Voided records: those that give no vote whatever marks their paper has, as a duplicate does.

A board cannot see the reason on the paper.
"""

from collections.abc import Mapping

from plurality_veto_cli.reading.ballots import marks

VOIDED_FOR_THE_VOTER = {marks.DUPLICATE.voids, marks.NOT_ON_THE_ROLL.voids}
"""These stay void in a hand count: it is not the marks that are in question."""
_VOIDED = {
    marks.INVALID.voids,
    marks.NOT_VOTABLE.voids,
    marks.SUPERSEDED.voids,
    *VOIDED_FOR_THE_VOTER,
}


def count_voided(set_aside: Mapping[str, int]) -> int:
    """Return how many of the ballots that were set aside were voided."""
    return sum(number for reason, number in set_aside.items() if reason in _VOIDED)


def note_for_the_board(why_set_aside: str) -> str:
    """Return the list's note on a record that was voided; or "". It shows no marks."""
    if why_set_aside not in _VOIDED:
        return ""
    return f"Voided ({why_set_aside}). Write invalid only if the office's own papers agree."
