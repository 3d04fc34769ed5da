"""The pages of a published folder: the front page, and what surrounds each contest's count."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msgspec.structs import asdict

from plurality_veto_cli.model import summary as layout
from plurality_veto_cli.model.result import Result
from plurality_veto_cli.model.summary import FolderSummary, PublishedContest
from plurality_veto_cli.report import sources
from plurality_veto_cli.report.blocks import (
    Block,
    Facts,
    Folded,
    Heading,
    Headline,
    Links,
    OnlyIn,
    Paragraph,
    Signatures,
    Statement,
    Table,
)
from plurality_veto_cli.report.count import groups_left_short, order, places, web_page
from plurality_veto_cli.report.count.views.lookup import view_of
from plurality_veto_cli.report.publish import folder_report
from plurality_veto_cli.report.render import html
from plurality_veto_cli.text.names import full_listing


class ShownContest(NamedTuple):
    """A contest that was counted, with only what is public of its originals."""

    line: PublishedContest
    result: Result
    is_covered: bool
    """Whether the stand-alone checkers can tell if its result is right."""


def contest_page(contest: ShownContest, summary: FolderSummary) -> Iterator[str]:
    """Give the HTML of one contest's page: its count, with links to the rest of the folder."""
    view, (file,) = view_of(contest.result), contest.result.profile.reading.inputs
    ways_out = [("All the results", f"../{layout.PAGE}")]
    if contest.is_covered:
        ways_out.append(("Check this result", f"../{layout.CHECKER_PAGE}"))
    page = [
        *_statement(summary),
        Links(ways_out),
        *web_page.blocks(view, list(_about_the_ballots(contest.line))),
        OnlyIn("screen", list(_how_to_check([contest], summary, top="../"))),
        Links([(name, name) for name in (layout.BALLOTS, layout.RESULT)]),
        Folded(web_page.FINGERPRINTS, [_hashes([(file.name, file.sha256)])]),
    ]
    return html.render(web_page.title_of(view), page)


def front_page(contests: Sequence[ShownContest], summary: FolderSummary) -> Iterator[str]:
    """Give every outcome. In print, this page is the certificate of the result."""
    title = summary.title or "Results"
    page: list[Block] = [*_statement(summary), Headline(title)]
    page.append(OnlyIn("print", [Paragraph("Certificate of the result")]))
    rows = [(contest.line.contest, _outcome(contest)) for contest in contests]
    links = [f"{contest.line.folder}/{layout.PAGE}" for contest in contests]
    page.append(Table(("Contest", "Elected"), "tt", rows, links=links))
    if any(contest.is_covered for contest in contests):
        page.append(Links([("Check these results", layout.CHECKER_PAGE)]))
    page += folder_report.not_counted(summary, most=len(summary.contests) + 1)
    for contest in contests:
        page += _one_contest(contest)
    page.append(OnlyIn("screen", list(_how_to_check(contests, summary, top=""))))
    files = [(layout.SUMMARY, layout.SUMMARY)]
    if layout.ELECTION in summary.files:
        files.append(("The rules as announced", layout.ELECTION))
    page.append(Links(files))
    page.append(Folded(web_page.FINGERPRINTS, list(_fingerprints(summary))))
    page.append(OnlyIn("print", list(_certification(contests, summary))))
    return html.render(title, page)


def _statement(summary: FolderSummary) -> list[Block]:
    return [Statement(summary.statement)] if summary.statement else []


def _outcome(contest: ShownContest) -> str:
    """Say who is elected, and whether anything but the rankings had a part in it."""
    result, elected = contest.result, folder_report.elected(contest.line)
    if "draw" in result.options:
        return f"{elected}, drawn by lot"
    cause = order.what_else_decided(result)
    return f"{elected} ({cause}: see below)" if cause else elected


def _about_the_ballots(line: PublishedContest) -> Iterator[tuple[str, str]]:
    if line.withdrawn:
        yield "Withdrawn", full_listing(line.withdrawn)
    yield "Ballots", sources.accounted(asdict(line.ballots))
    if line.turnout is not None:
        yield "Turnout", folder_report.turnout(line)


def _one_contest(contest: ShownContest) -> Iterator[Block]:
    """Give one contest's section of the front page."""
    line, result = contest.line, contest.result
    view = view_of(result)
    yield Heading(line.contest)
    facts = [("Outcome" if line.undecided else "Elected", folder_report.elected(line))]
    facts += [*_about_the_ballots(line), ("Counted by", view.title)]
    yield Facts([*facts, *(fact for fact in view.settings() if fact[0] == "Order")])
    yield from sources.doubts(result.profile)
    if result.seating:
        yield from places.ties_and_empty_seats(result, result.seating)
    yield from view.cautions()
    yield from groups_left_short.warnings(result)
    yield from order.warnings(result)
    yield Links([("How it was counted", f"{line.folder}/{layout.PAGE}")])


def _how_to_check(
    contests: Sequence[ShownContest], summary: FolderSummary, top: str
) -> Iterator[Block]:
    """Say what can check these contests. `top` is the way from the page to the folder's top."""
    yield Heading("Check it yourself")
    uncovered = [contest.line.contest for contest in contests if not contest.is_covered]
    if len(uncovered) < len(contests):
        yield Paragraph(
            "The checker counts the published ballots again in your browser, and sends nothing "
            "anywhere. One that comes from the same hands as the result proves little, so it also "
            "says how to use somebody else's copy."
            + (f" It cannot check {full_listing(uncovered).rstrip('.')}." if uncovered else "")
        )
        checkers = [("Open the checker", layout.CHECKER_PAGE)]
        checkers.append(("The same check in Python", layout.CHECKER_SCRIPT))
        yield Links([(text, top + name) for text, name in checkers])
    yield Paragraph(
        "The program that made these pages, plurality-veto, can build them again from the "
        "ballots, and so check their words too."
    )
    if summary.program_url:
        yield Links([(f"Get it from {summary.program_url}", summary.program_url)])


def _fingerprints(summary: FolderSummary) -> Iterator[Block]:
    yield Paragraph("A file that differs in any way has another fingerprint.")
    published_files = [
        (path, sha256)
        for path, sha256 in summary.files.items()
        if path.endswith((layout.BALLOTS, layout.RESULT))
    ]
    yield _hashes(published_files)
    if summary.inputs:
        yield Paragraph(
            "The original files may name voters, and so are not here. Whoever holds them can "
            "check them:"
        )
        yield _hashes([(file.name, file.sha256) for file in summary.inputs])
    else:
        yield Paragraph("Those of the original files are left out, to keep the votes secret.")


def _hashes(files: Sequence[tuple[str, str]]) -> Facts:
    return Facts([row for name, sha256 in files for row in [("File", name), ("SHA-256", sha256)]])


def _certification(contests: Sequence[ShownContest], summary: FolderSummary) -> Iterator[Block]:
    yield Heading("Certification")
    yield Paragraph(
        f"We certify that this is the result of {summary.title or 'the election'}, as counted from "
        "the ballots with these fingerprints."
    )
    rows = [(c.line.contest, summary.files[f"{c.line.folder}/{layout.BALLOTS}"]) for c in contests]
    yield Table(("Contest", f"SHA-256 of its {layout.BALLOTS}"), "tt", rows)
    yield Signatures(people=2)
