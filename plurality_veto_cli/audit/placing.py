"""Each reading must be a line of this seed's list, as the list was written."""

from collections.abc import Mapping, Sequence

from plurality_veto_cli import names
from plurality_veto_cli.audit.draw import Draw
from plurality_veto_cli.documents.audit_list import PaperReading
from plurality_veto_cli.errors import Problems
from plurality_veto_cli.reading.side_tables import as_compared

_FINDING_THE_PAPER = ("file", "id", "tabulator", "batch", "position")
"""The columns that say which paper was pulled."""


def by_draw(
    readings: Sequence[PaperReading],
    draw: Draw,
    found_by: Mapping[str, Sequence[str]],
    problems: Problems,
) -> dict[int, PaperReading]:
    """The readings that are filled in."""
    placed: dict[int, PaperReading] = {}
    misplaced = []
    for reading in readings:
        number = reading.draw or draw.number_of(reading.ballot)
        if not (number and number <= draw.in_all and draw.ballot(number) == reading.ballot):
            misplaced.append(not_on_the_list(reading))
            continue
        if reading.ballot <= draw.size:
            problems += _altered(reading, found_by)
        if reading.said and placed.setdefault(number, reading) is not reading:
            problems.append(
                f"{reading.place}: ballot {reading.ballot} is read twice, first at "
                f"{placed[number].place}."
            )
    is_another_seed = 2 * len(misplaced) > len(readings)
    problems += misplaced[:1] if is_another_seed else misplaced
    return placed


def not_on_the_list(reading: PaperReading) -> str:
    which = f"is not draw {reading.draw}" if reading.draw else "was not drawn"
    return (
        f"{reading.place}: ballot {reading.ballot} {which} under this seed. These readings are for "
        "another seed, or this ballot was not on the list."
    )


def _altered(reading: PaperReading, found_by: Mapping[str, Sequence[str]]) -> list[str]:
    for name in _FINDING_THE_PAPER:
        written = names.restore(reading.cells.get(name, ""))
        if not written or name not in found_by:
            continue
        listed = found_by[name][reading.ballot - 1]
        if written != listed and as_compared(written) != as_compared(listed):
            return [
                f"{reading.place}: the {name} of ballot {reading.ballot} is "
                f"{names.quoted(listed)}, and here it is {names.quoted(written)}. Another paper "
                "may have been read. If a spreadsheet changed it, open the column as text."
            ]
    return []
