"""Matching each reading to its draw. It must be a line of this seed's list, as that was written."""

from collections.abc import Iterator, Sequence

from plurality_veto_cli.audit.locations import PLACE, Locations
from plurality_veto_cli.audit.readings import ContestReadings
from plurality_veto_cli.audit.sampling import ContestAudit, ContestPlan, ReadingsByDraw
from plurality_veto_cli.documents.audit_list import AuditListRow
from plurality_veto_cli.documents.paper_marks import PaperRanking
from plurality_veto_cli.errors import CollectedErrors
from plurality_veto_cli.reading.side_tables import id_key
from plurality_veto_cli.text import names


def match_to_draws(
    readings: ContestReadings, plan: ContestPlan, unit: str, problems: CollectedErrors
) -> ReadingsByDraw:
    """Return a contest's readings by their draws. A line that does not fit goes to `problems`."""
    draw, lines = plan.draw, [*readings.filled, *((line, None) for line in readings.empty)]
    by_draw: dict[int, PaperRanking] = {}
    first_lines: dict[int, AuditListRow] = {}
    unlisted = []
    for line, paper in lines:
        number = line.draw or draw.draw_of(line.card)
        if number is None and unit == "card":
            problems.append(
                f"{line.place}: the records do not have {plan.contest.name} on card {line.card}. "
                "If the paper does, it may be the wrong card, or the records may be wrong. Find "
                "out which."
            )
            continue
        if not (number and draw.gives(number, line.card)):
            unlisted.append(_describe_unlisted_line(line, unit))
            continue
        if (ballot := draw.ballot_on(line.card)) is not None:
            problems += _find_altered_location(line, ballot, plan.locations, unit)
        if paper is None:
            continue
        if number in first_lines:
            problems.append(
                f"{line.place}: {unit} {line.card} is read twice, first at "
                f"{first_lines[number].place}."
            )
        else:
            first_lines[number], by_draw[number] = line, paper
    is_for_another_seed = 2 * len(unlisted) > len(lines)  # then one message says it all
    problems += names.sort_naturally(unlisted)[:1] if is_for_another_seed else unlisted
    return ReadingsByDraw(readings.candidates, by_draw)


def find_lines_never_listed(
    audits: Sequence[ContestAudit], readings: Sequence[ContestReadings], unit: str
) -> Iterator[str]:
    """Yield a problem for each line that shows no sign of a list, and is far down every draw."""
    furthest_draws = [
        max(audit.plan.expected + len(contest.lines), audit.last_draw)
        for audit, contest in zip(audits, readings, strict=True)
    ]

    def may_have_been_pulled(card: int) -> bool:
        draws = (audit.plan.draw.draw_of(card) for audit in audits)
        return any(draw and draw <= last for draw, last in zip(draws, furthest_draws, strict=True))

    for audit, contest in zip(audits, readings, strict=True):
        if audit.paper_count is not None:  # a hand count reads every card
            continue
        for line in contest.lines:
            if not (line.draw or line.cells.get("drawn_for") or may_have_been_pulled(line.card)):
                yield _describe_unlisted_line(line, unit)


def _describe_unlisted_line(line: AuditListRow, unit: str) -> str:
    """Return the problem with a line whose card this seed's list does not have there."""
    which = f"is not draw {line.draw}" if line.draw else "was not drawn"
    return (
        f"{line.place}: {unit} {line.card} {which} under this seed. These readings are for "
        f"another seed, or this {unit} was not on the list."
    )


def _find_altered_location(
    line: AuditListRow, ballot: int, locations: Locations, unit: str
) -> list[str]:
    """Return a problem for the first location field that is not as it was listed; or [].

    The precinct is compared only beside a place, since alone it finds no paper.
    """
    for name, by_ballot in locations.items():
        written = names.unescape(line.cells.get(name, ""))
        if not written or (name == "precinct" and PLACE not in locations):
            continue
        listed = by_ballot[ballot]
        if written != listed and id_key(written) != id_key(listed):
            return [
                f"{line.place}: the {name} of {unit} {line.card} is {names.quoted(listed)}, and "
                f"here it is {names.quoted(written)}. Another paper may have been read. If a "
                "spreadsheet changed it, open the column as text."
            ]
    return []
