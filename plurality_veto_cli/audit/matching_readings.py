"""Each reading must be a line of this seed's list, as the list was written."""

from collections.abc import Iterator, Sequence

from plurality_veto_cli.audit.locations import PLACE, Locations
from plurality_veto_cli.audit.readings import ContestReadings
from plurality_veto_cli.audit.sampling import ContestAudit, ContestPlan, ReadingsByDraw
from plurality_veto_cli.documents.audit_list import ListedLine
from plurality_veto_cli.errors import CollectedErrors
from plurality_veto_cli.reading.side_tables import as_compared
from plurality_veto_cli.text import names


def match_to_draws(
    readings: ContestReadings, plan: ContestPlan, unit: str, problems: CollectedErrors
) -> ReadingsByDraw:
    """Return a contest's readings by their draws. A line that does not fit goes to `problems`."""
    draw, lines = plan.draw, [*readings.filled, *((line, None) for line in readings.empty)]
    placed = ReadingsByDraw(readings.candidates, {})
    first_lines: dict[int, ListedLine] = {}
    misplaced = []
    for line, paper in lines:
        number = line.draw or draw.draw_of(line.card)
        if number is None and unit == "card":
            problems.append(
                f"{line.place}: the records do not have {plan.contest.name} on card {line.card}. "
                "If the paper does, it may be the wrong card, or the records may be wrong. Find "
                "out which."
            )
            continue
        if not (number and number <= draw.in_all and draw.card(number) == line.card):
            misplaced.append(_describe_unlisted_line(line, unit))
            continue
        if (ballot := draw.ballot_on(line.card)) is not None:
            problems += _find_altered_location(line, ballot, plan.locations, unit)
        if paper is not None and first_lines.setdefault(number, line) is line:
            placed.by_draw[number] = paper
        elif paper is not None:
            problems.append(
                f"{line.place}: {unit} {line.card} is read twice, first at "
                f"{first_lines[number].place}."
            )
    is_another_seed = 2 * len(misplaced) > len(lines)
    problems += names.in_number_order(misplaced)[:1] if is_another_seed else misplaced
    return placed


def find_lines_never_listed(
    audits: Sequence[ContestAudit], readings: Sequence[ContestReadings], unit: str
) -> Iterator[str]:
    """Refuse each line that has nothing to show that it was listed, and is far down the draw."""
    every = [[*(line for line, _ in own.filled), *own.empty] for own in readings]
    reaches = [
        max(audit.plan.expected + len(lines), audit.last_draw)
        for audit, lines in zip(audits, every, strict=True)
    ]

    def may_have_been_pulled(card: int) -> bool:
        draws = (audit.plan.draw.draw_of(card) for audit in audits)
        return any(draw and draw <= reach for draw, reach in zip(draws, reaches, strict=True))

    for audit, lines in zip(audits, every, strict=True):
        for line in lines if audit.paper_count is None else ():
            if not (line.draw or line.cells.get("drawn_for") or may_have_been_pulled(line.card)):
                yield _describe_unlisted_line(line, unit)


def _describe_unlisted_line(line: ListedLine, unit: str) -> str:
    which = f"is not draw {line.draw}" if line.draw else "was not drawn"
    return (
        f"{line.place}: {unit} {line.card} {which} under this seed. These readings are for "
        f"another seed, or this {unit} was not on the list."
    )


def _find_altered_location(
    line: ListedLine, ballot: int, locations: Locations, unit: str
) -> list[str]:
    """Return a problem if what finds the paper is not as it was listed.

    Every field is compared, but the precinct finds a paper only beside a place in it.
    """
    for name, by_ballot in locations.items():
        written = names.restore(line.cells.get(name, ""))
        if not written or (name == "precinct" and PLACE not in locations):
            continue
        listed = by_ballot[ballot]
        if written != listed and as_compared(written) != as_compared(listed):
            return [
                f"{line.place}: the {name} of {unit} {line.card} is {names.quoted(listed)}, and "
                f"here it is {names.quoted(written)}. Another paper may have been read. If a "
                "spreadsheet changed it, open the column as text."
            ]
    return []
