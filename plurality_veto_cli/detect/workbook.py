"""An xlsx workbook: which sheet, and what its pictures are."""

from dataclasses import replace
from typing import TYPE_CHECKING

from plurality_veto_cli import names
from plurality_veto_cli.ballots.plan import MARKS
from plurality_veto_cli.ballots.source import Bundle
from plurality_veto_cli.detect import tables
from plurality_veto_cli.detect.finding import Finding
from plurality_veto_cli.errors import Fault, Offer, located
from plurality_veto_cli.numerals import plural
from plurality_veto_cli.options import ReadOptions

if TYPE_CHECKING:
    from plurality_veto_cli.ballots.formats.xlsx import Sheet


def recognise(book: Bundle, options: ReadOptions) -> Finding | None:
    if "xl/workbook.xml" not in book.names and not options.from_format:
        return None
    from plurality_veto_cli.ballots.formats.xlsx import sheets

    every = sheets(book)
    titles = list(every)
    if options.sheet is not None:
        with located(f"{book.label}: --sheet"):
            titles = [titles[names.Lookup(titles, "sheet")(options.sheet)]]
    elif len(titles) > 1:
        titles = [name for name in titles if tables.has_ballots(every[name], options)] or titles
    if len(titles) > 1:
        listed = names.listing(map(names.quoted, titles))
        raise Fault(f"{len(titles)} sheets could hold the ballots: {listed}.").offering(
            *(Offer(f"For {names.quoted(title)}", {"sheet": title}) for title in titles[:12]),
            otherwise="Save the sheet of ballots by itself, and count that.",
        )
    found = tables.recognise(every[titles[0]], options, book.label)
    found.plan = replace(found.plan, format="xlsx", sheet=titles[0])
    if others := [names.quoted(name) for name in every if name != titles[0]]:
        found.notes.append(f"{book.label}: sheets not read: {names.listing(others)}.")
    if found.plan.layout == "rank-columns":
        _pictures(every[titles[0]], found, options)
    return found


def _pictures(sheet: "Sheet", found: Finding, options: ReadOptions) -> None:
    """ES&S leaves a write-in's cell empty, and lays a picture of the writing over it.

    They stand as one candidate, unless they are rare and at most one is a first choice. Such a
    few are passed over, as an empty cell is by RCTab, and the note says so.
    """
    ranks = [column.index for column in found.plan.with_role(MARKS)]
    cells = sorted(
        cell for cell in sheet.pictures if cell[0] >= found.plan.start and cell[1] in ranks
    )
    if not cells:
        return
    firsts = sum(column == ranks[0] for _, column in cells)
    few = firsts < 2 and 10 * len(cells) < sheet.height
    pictures = options.pictures or ("empty" if few else "write-in")
    found.plan = replace(found.plan, pictures=pictures)
    found.evidence.append(f"pictures lie over {plural(len(cells), 'cell')} of the ranking")
    reading = 'read as "Write-in". If they are no marks, add --pictures empty'
    if pictures == "empty":
        reading = "passed over. To count them as write-ins, add --pictures write-in"
    found.notes.append(f"{sheet.prefix} {cells[0][0]}: {plural(len(cells), 'picture')} {reading}.")
