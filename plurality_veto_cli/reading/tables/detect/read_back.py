"""The note that shows one line of an inferred reading."""

from collections.abc import Sequence

from plurality_veto_cli.reading.tables.layout_protocol import Proposal
from plurality_veto_cli.reading.tables.measure import Measurement, TriedBallot
from plurality_veto_cli.reading.tables.records import cell_at
from plurality_veto_cli.reading.thresholds import FEW
from plurality_veto_cli.text import names

_SHOWN_FROM = 50
"""The line that is read back is one of the first so many, where the user will find it."""


def read_back(
    proposal: Proposal, ours: Measurement, rivals: Sequence[Measurement], label: str
) -> str:
    """Return the note that shows how one line of a guessed table is read, or "" if none has marks.

    Under a header, it prefers a line without faults that the rivals read differently.
    """
    theirs = {ballot.line: ballot.ranking for rival in rivals for ballot in rival.ballots}

    def how_telling(ballot: TriedBallot) -> tuple[int, ...]:
        differs = theirs.get(ballot.line) != ballot.ranking
        return bool(ballot.marks), differs, not ballot.faults(), min(ballot.marks, FEW)

    table, early = proposal.table, ours.ballots[:_SHOWN_FROM]
    if not any(ballot.marks for ballot in early):
        return ""
    ballot = max(early, key=how_telling) if table.header else early[0]
    row = dict(table.body)[ballot.line]
    cells = ",".join(cell_at(row, column.index) for column in proposal.columns)
    quoted_cells = names.quoted(names.hide_addresses(cells.rstrip(",").replace("\n", " ")))
    opening, ending = proposal.layout.read_back_wording(proposal)
    shown = names.hide_addresses(names.format_ranking(ballot.ranking)).removesuffix(".")
    return (
        f"{label} does not say what it is. {opening} {table.sample.unit} {ballot.line}, "
        f"{quoted_cells}, as {shown or 'a blank ballot'}. {ending}"
    )
