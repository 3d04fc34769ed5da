"""An xlsx workbook: which sheet, and what its pictures are."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from plurality_veto_cli.errors import Fault, Offer, located
from plurality_veto_cli.model.unread import UnreadPart, holding_votes
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.detection import Detection
from plurality_veto_cli.reading.formats.xlsx.sheets import Sheet, sheets
from plurality_veto_cli.reading.plan import MARKS, Plan
from plurality_veto_cli.reading.sources.files import Bundle
from plurality_veto_cli.reading.tables import following, planning
from plurality_veto_cli.reading.tables.sample import Sample
from plurality_veto_cli.reading.thresholds import NEARLY_ALL
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import plural


def recognise(book: Bundle) -> str:
    return "it is a workbook" if "xl/workbook.xml" in book.names else ""


def _likely_sheets(book: Bundle, options: ReadOptions) -> list[str]:
    """Return the title of the sheet that `--sheet` names, or else of those that have ballots."""
    every = sheets(book)
    titles = list(every)
    if options.sheet is not None:
        with located(f"{book.label}: --sheet"):
            titles = [titles[names.Lookup(titles, "sheet")(options.sheet)]]
    elif len(titles) > 1:
        titles = [t for t in titles if planning.has_ballots(every[t], options, book.memo)] or titles
    return titles


def find_table(book: Bundle, options: ReadOptions) -> Sheet:
    """Return the likeliest sheet."""
    return sheets(book)[_likely_sheets(book, options)[0]]


def make_plan(book: Bundle, options: ReadOptions) -> Detection:
    every, titles = sheets(book), _likely_sheets(book, options)
    if len(titles) > 1:
        listed = names.listing(map(names.quoted, titles))
        raise Fault(f"{len(titles)} sheets could hold the ballots: {listed}.").offering(
            *(Offer(f"For {names.quoted(title)}", {"sheet": title}) for title in titles[:12]),
            otherwise="Save the sheet of ballots by itself, and count that.",
        )
    found = planning.make_plan(every[titles[0]], options, book.label, book.memo)
    found.plan = replace(found.plan, sheet=titles[0])
    others = {title: sheet for title, sheet in every.items() if title != titles[0]}
    found.unread += _other_sheets(book.label, every[titles[0]], others, found.plan, options)
    if found.plan.traits.has_rank_columns:
        _pictures(every[titles[0]], found, options)
    return found


def _other_sheets(
    label: str, chosen: Sheet, others: dict[str, Sheet], plan: Plan, options: ReadOptions
) -> Iterator[UnreadPart]:
    message = f"{label}: sheets not read: {names.listing(map(names.quoted, others))}."
    for title, sheet in others.items():
        part = f"sheet {names.quoted(title)}"
        if options.sheet is not None:
            yield UnreadPart(part, "--sheet names another", message=message)
        elif line := _first_ballot(sheet, chosen, plan):
            alone = Offer("If it holds no ballots", {"sheet": plan.sheet})
            reason = f"its row {line} looks like a ballot"
            yield holding_votes(label, part, reason, "Put all the ballots on one sheet.", alone)
        else:
            yield UnreadPart(part, "no row of it looks like a ballot", message=message)


def _first_ballot(sheet: Sheet, chosen: Sheet, plan: Plan) -> int | None:
    """The first row of a sheet that has what the chosen one's ballots have, where they have it."""
    indices = [column.index for column in plan.with_role(MARKS)]

    def marks(row: list[str]) -> set[str]:
        return {row[index] for index in indices if index < len(row)} - {""}

    usual = {cell for line, row in Sample(chosen).rows if line >= plan.start for cell in marks(row)}
    return next((line for line, row in Sample(sheet).rows if set() < marks(row) <= usual), None)


def read_contests(book: Bundle, contests: Sequence[RawBallots]) -> None:
    title = contests[0].plan.sheet
    sheet = sheets(book).get(title)
    if sheet is None:
        raise Fault(f"there is no sheet {names.quoted(title)}.")
    for marked in contests:
        sheet = sheet.as_planned(marked.plan)
    following.read_table(sheet, contests)


def _pictures(sheet: Sheet, found: Detection, options: ReadOptions) -> None:
    """ES&S leaves a write-in's cell empty, and lays a picture of the writing over it.

    They stand as one candidate, unless they are rare and at most one is a first choice. Such a
    few are passed over, as an empty cell is by RCTab, and the note says so.
    """
    ranks = [column.index for column in found.plan.with_role(MARKS)]
    cells = sorted(
        cell for cell in sheet.pictures if cell[0] in found.plan.lines and cell[1] in ranks
    )
    if not cells:
        return
    firsts = sum(column == ranks[0] for _, column in cells)
    few = firsts < 2 and len(cells) < (1 - NEARLY_ALL) * sheet.height
    pictures = options.pictures or ("empty" if few else "write-in")
    found.plan = replace(found.plan, pictures=pictures)
    found.evidence.append(f"pictures lie over {plural(len(cells), 'cell')} of the ranking")
    reading = 'read as "Write-in". If they are no marks, add --pictures empty'
    if pictures == "empty":
        reading = "passed over. To count them as write-ins, add --pictures write-in"
    found.notes.append(f"{sheet.prefix} {cells[0][0]}: {plural(len(cells), 'picture')} {reading}.")
