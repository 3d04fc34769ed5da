"""The pages of a published folder: the front page, and what surrounds each contest's count."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msgspec.structs import asdict

from plurality_veto_cli.model import summary as layout
from plurality_veto_cli.model.result import Result
from plurality_veto_cli.model.summary import FolderSummary, PublishedContest
from plurality_veto_cli.report import input_facts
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

    entry: PublishedContest
    result: Result
    is_covered: bool
    """Whether the stand-alone checkers can tell if its result is right."""


def render_contest_page(contest: ShownContest, summary: FolderSummary) -> Iterator[str]:
    """Give the HTML of one contest's page: its count, with links to the rest of the folder."""
    view, (file,) = view_of(contest.result), contest.result.profile.reading.inputs
    ways_out = [("All the results", f"../{layout.PAGE}")]
    if contest.is_covered:
        ways_out.append(("Check this result", f"../{layout.CHECKER_PAGE}"))
    page = [
        *_show_statement(summary),
        Links(ways_out),
        *web_page.show_count(view, list(_list_ballot_facts(contest.entry))),
        OnlyIn("screen", list(_explain_how_to_check([contest], summary, top="../"))),
        Links([(name, name) for name in (layout.BALLOTS, layout.RESULT)]),
        Folded(web_page.FINGERPRINTS_TITLE, [_list_hashes([(file.name, file.sha256)])]),
    ]
    return html.render(web_page.write_title(view), page)


def render_front_page(contests: Sequence[ShownContest], summary: FolderSummary) -> Iterator[str]:
    """Give the HTML of the front page, with every outcome. In print, it is the certificate."""
    title = summary.title or "Results"
    page: list[Block] = [*_show_statement(summary), Headline(title)]
    page.append(OnlyIn("print", [Paragraph("Certificate of the result")]))
    rows = [(contest.entry.contest, _describe_outcome(contest)) for contest in contests]
    links = [f"{contest.entry.folder}/{layout.PAGE}" for contest in contests]
    page.append(Table(("Contest", "Elected"), "tt", rows, links=links))
    if any(contest.is_covered for contest in contests):
        page.append(Links([("Check these results", layout.CHECKER_PAGE)]))
    page += folder_report.note_uncounted_contests(summary, most=len(summary.contests) + 1)
    for contest in contests:
        page += _summarise_contest(contest)
    page.append(OnlyIn("screen", list(_explain_how_to_check(contests, summary, top=""))))
    files = [(layout.SUMMARY, layout.SUMMARY)]
    if layout.ELECTION in summary.files:
        files.append(("The rules as announced", layout.ELECTION))
    page.append(Links(files))
    page.append(Folded(web_page.FINGERPRINTS_TITLE, list(_show_fingerprints(summary))))
    page.append(OnlyIn("print", list(_show_certification(contests, summary))))
    return html.render(title, page)


def _show_statement(summary: FolderSummary) -> list[Block]:
    """Return the publisher's statement as a block, if there is one."""
    return [Statement(summary.statement)] if summary.statement else []


def _describe_outcome(contest: ShownContest) -> str:
    """Say who is elected, and whether anything but the rankings had a part in it."""
    result, elected = contest.result, folder_report.describe_elected(contest.entry)
    if "draw" in result.options:
        return f"{elected}, drawn by lot"
    cause = order.describe_other_cause(result)
    return f"{elected} ({cause}: see below)" if cause else elected


def _list_ballot_facts(entry: PublishedContest) -> Iterator[tuple[str, str]]:
    """Give a contest's withdrawals, ballot totals and turnout, as rows of `Facts`."""
    if entry.withdrawn:
        yield "Withdrawn", full_listing(entry.withdrawn)
    yield "Ballots", input_facts.describe_ballot_totals(asdict(entry.ballots))
    if entry.turnout is not None:
        yield "Turnout", folder_report.describe_turnout(entry)


def _summarise_contest(contest: ShownContest) -> Iterator[Block]:
    """Give one contest's section of the front page."""
    entry, result = contest.entry, contest.result
    view = view_of(result)
    yield Heading(entry.contest)
    facts = [("Outcome" if entry.undecided else "Elected", folder_report.describe_elected(entry))]
    facts += [*_list_ballot_facts(entry), ("Counted by", view.title)]
    yield Facts([*facts, *(fact for fact in view.list_settings() if fact[0] == "Order")])
    yield from input_facts.warn_of_doubts(result.profile)
    if result.seating:
        yield from places.warn_of_ties_and_empty_seats(result, result.seating)
    yield from view.list_cautions()
    yield from groups_left_short.list_warnings(result)
    yield from order.list_warnings(result)
    yield Links([("How it was counted", f"{entry.folder}/{layout.PAGE}")])


def _explain_how_to_check(
    contests: Sequence[ShownContest], summary: FolderSummary, top: str
) -> Iterator[Block]:
    """Say what can check these contests. `top` is the way from the page to the folder's top."""
    yield Heading("Check it yourself")
    uncovered = [contest.entry.contest for contest in contests if not contest.is_covered]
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


def _show_fingerprints(summary: FolderSummary) -> Iterator[Block]:
    """List the hashes of the published ballots and results, and of the originals if public."""
    yield Paragraph("A file that differs in any way has another fingerprint.")
    published_files = [
        (path, sha256)
        for path, sha256 in summary.files.items()
        if path.endswith((layout.BALLOTS, layout.RESULT))
    ]
    yield _list_hashes(published_files)
    if summary.inputs:
        yield Paragraph(
            "The original files may name voters, and so are not here. Whoever holds them can "
            "check them:"
        )
        yield _list_hashes([(file.name, file.sha256) for file in summary.inputs])
    else:
        yield Paragraph("Those of the original files are left out, to keep the votes secret.")


def _list_hashes(files: Sequence[tuple[str, str]]) -> Facts:
    """Return each file's name and SHA-256 as `Facts`."""
    return Facts([row for name, sha256 in files for row in [("File", name), ("SHA-256", sha256)]])


def _show_certification(
    contests: Sequence[ShownContest], summary: FolderSummary
) -> Iterator[Block]:
    """Give the section that officials sign, with the hash of each contest's ballots."""
    yield Heading("Certification")
    yield Paragraph(
        f"We certify that this is the result of {summary.title or 'the election'}, as counted from "
        "the ballots with these fingerprints."
    )
    rows = [
        (c.entry.contest, summary.files[f"{c.entry.folder}/{layout.BALLOTS}"]) for c in contests
    ]
    yield Table(("Contest", f"SHA-256 of its {layout.BALLOTS}"), "tt", rows)
    yield Signatures(people=2)
