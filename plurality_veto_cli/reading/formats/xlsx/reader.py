"""An xlsx workbook: which sheet holds the ballots, and what its pictures stand for."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from plurality_veto_cli.errors import Fault, Offer, located
from plurality_veto_cli.model.unread import UnreadPart, doubt_unread_votes
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.detection import Detection
from plurality_veto_cli.reading.formats.protocol import BundleFormat
from plurality_veto_cli.reading.formats.xlsx.sheets import Sheet, load_sheets
from plurality_veto_cli.reading.plan import MARKS, Plan
from plurality_veto_cli.reading.sources.files import Bundle
from plurality_veto_cli.reading.tables import following, planning
from plurality_veto_cli.reading.tables.sample import Sample
from plurality_veto_cli.reading.thresholds import NEARLY_ALL
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import plural


class XlsxFormat(BundleFormat):
    """A table on a sheet of an Excel workbook. `reading/tables/` works out its layout."""

    def recognise(self, book: Bundle) -> str:
        """Know it as a zip with a workbook part."""
        return "it is a workbook" if "xl/workbook.xml" in book.names else ""

    def make_plan(self, book: Bundle, options: ReadOptions) -> Detection:
        """Choose the sheet and plan its table. Account for the other sheets, and for pictures."""
        every_sheet, title = load_sheets(book), _choose_sheet(book, options)
        chosen = every_sheet[title]
        detection = planning.make_plan(chosen, options, book.label, book.memo)
        detection.plan = replace(detection.plan, sheet=title)
        others = {other: sheet for other, sheet in every_sheet.items() if other != title}
        detection.unread += _describe_other_sheets(
            book.label, chosen, others, detection.plan, options
        )
        if detection.plan.traits.has_rank_columns:
            _plan_pictures(chosen, detection, options)
        return detection

    def read_contests(self, book: Bundle, contests: Sequence[RawBallots]) -> None:
        """Read every contest's columns in one pass over the planned sheet."""
        title = contests[0].plan.sheet
        sheet = load_sheets(book).get(title)
        if sheet is None:
            raise Fault(f"there is no sheet {names.quoted(title)}.")
        for raw_ballots in contests:
            sheet = sheet.as_planned(raw_ballots.plan)
        following.read_table(sheet, contests)

    def find_table(self, book: Bundle, options: ReadOptions) -> Sheet:
        """Return the sheet that is likeliest to hold the ballots."""
        return load_sheets(book)[_likely_sheets(book, options)[0]]


def _likely_sheets(book: Bundle, options: ReadOptions) -> list[str]:
    """Return the title that `--sheet` names; or else those of the sheets with ballots; or all."""
    every_sheet = load_sheets(book)
    titles = list(every_sheet)
    if options.sheet is not None:
        with located(f"{book.label}: --sheet"):
            return [titles[names.NameLookup(titles, "sheet")(options.sheet)]]
    if len(titles) == 1:
        return titles
    with_ballots = [
        title
        for title, sheet in every_sheet.items()
        if planning.has_ballots(sheet, options, book.memo)
    ]
    return with_ballots or titles


def _choose_sheet(book: Bundle, options: ReadOptions) -> str:
    """Return the title of the sheet with the ballots, and ask if there could be several."""
    titles = _likely_sheets(book, options)
    if len(titles) > 1:
        listed = names.listing(map(names.quoted, titles))
        raise Fault(f"{len(titles)} sheets could hold the ballots: {listed}.").offering(
            *(Offer(f"For {names.quoted(title)}", {"sheet": title}) for title in titles[:12]),
            otherwise="Save the sheet of ballots by itself, and count that.",
        )
    return titles[0]


def _describe_other_sheets(
    label: str, chosen: Sheet, others: dict[str, Sheet], plan: Plan, options: ReadOptions
) -> Iterator[UnreadPart]:
    """Yield each sheet that is not read as an unread part, which may hold votes."""
    message = f"{label}: sheets not read: {names.listing(map(names.quoted, others))}."
    for title, sheet in others.items():
        part = f"sheet {names.quoted(title)}"
        if options.sheet is not None:
            yield UnreadPart(part, "--sheet names another", message=message)
        elif line := _find_first_ballot(sheet, chosen, plan):
            alone = Offer("If it holds no ballots", {"sheet": plan.sheet})
            reason = f"its row {line} looks like a ballot"
            yield doubt_unread_votes(
                label, part, reason, "Put all the ballots on one sheet.", alone
            )
        else:
            yield UnreadPart(part, "no row of it looks like a ballot", message=message)


def _find_first_ballot(sheet: Sheet, chosen: Sheet, plan: Plan) -> int | None:
    """Return the first row of a sheet with only the chosen sheet's marks, in the same columns."""
    indices = [column.index for column in plan.with_role(MARKS)]

    def marks(row: list[str]) -> set[str]:
        return {row[index] for index in indices if index < len(row)} - {""}

    usual = {cell for line, row in Sample(chosen).rows if line >= plan.start for cell in marks(row)}
    for line, row in Sample(sheet).rows:
        if marks(row) and marks(row) <= usual:
            return line
    return None


def _plan_pictures(sheet: Sheet, detection: Detection, options: ReadOptions) -> None:
    """Add to the detection whether pictures over the ranking are write-ins, with a note.

    ES&S leaves a write-in's cell empty, and lays a picture of the writing over it. They stand as
    one candidate, unless they are rare and at most one is a first choice. Such a few are passed
    over, as an empty cell is by RCTab.
    """
    ranks = [column.index for column in detection.plan.with_role(MARKS)]
    lines = detection.plan.lines
    cells = sorted(
        (row, column) for row, column in sheet.pictures if row in lines and column in ranks
    )
    if not cells:
        return
    first_choices = sum(column == ranks[0] for _, column in cells)
    are_few = first_choices < 2 and len(cells) < (1 - NEARLY_ALL) * sheet.height
    pictures = options.pictures or ("empty" if are_few else "write-in")
    detection.plan = replace(detection.plan, pictures=pictures)
    detection.evidence.append(f"pictures lie over {plural(len(cells), 'cell')} of the ranking")
    reading = 'read as "Write-in". If they are no marks, add --pictures empty'
    if pictures == "empty":
        reading = "passed over. To count them as write-ins, add --pictures write-in"
    detection.notes.append(
        f"{sheet.prefix} {cells[0][0]}: {plural(len(cells), 'picture')} {reading}."
    )


FORMAT = XlsxFormat()
