"""The report of `publish`, and the words that it shares with the folder's front page."""

from collections.abc import Iterator

from plurality_veto_cli.model.summary import FolderSummary, PublishedContest
from plurality_veto_cli.report import input_facts, outcome
from plurality_veto_cli.report.blocks import Block, Headline, Paragraph, Table
from plurality_veto_cli.text.names import listing
from plurality_veto_cli.text.numerals import parse_exact, plural


def build_report(summary: FolderSummary, folder: str) -> Iterator[Block]:
    """Give the report of `publish`: who is elected in each contest, and where the folder is."""
    counted = [contest for contest in summary.contests if contest.folder]
    yield Headline(f"Published {plural(len(counted), 'contest')} in {folder}")
    rows = [(c.contest, f"{c.ballots.counted:,}", describe_elected(c)) for c in counted]
    yield Table(("Contest", "Counted", "Elected"), "tnt", rows)
    yield from note_uncounted_contests(summary, most=6)
    for text in dict.fromkeys(describe_turnout(c) for c in counted if c.turnout is not None):
        yield Paragraph(f"Turnout: {text}.")
    yield Paragraph("Open index.html in that folder, or put the folder on any web host.")


def describe_elected(contest: PublishedContest) -> str:
    """Say in a phrase who is elected in a published contest."""
    return outcome.describe_outcome(
        contest.winners, contest.elected, contest.undecided, contest.drawn
    )


def describe_turnout(contest: PublishedContest) -> str:
    """Give the turnout of a contest that had a roll."""
    weight = contest.turnout_weight
    weights = [parse_exact(str(weight[whose])) for whose in ("voted", "roll")] if weight else None
    return input_facts.describe_turnout(
        contest.turnout or 0, contest.options["roll"]["size"], weights
    )


def note_uncounted_contests(summary: FolderSummary, most: int) -> Iterator[Block]:
    """Name up to `most` contests that had no ballots, and say how many others were left out."""
    empty = [contest for contest in summary.contests if not contest.folder]
    if unranked := [contest.contest for contest in empty if not contest.withdrawn]:
        yield Paragraph(f"No ballot ranks anyone in {listing(unranked, most).rstrip('.')}.")
    for contest in empty:
        if contest.withdrawn:
            gone = listing(contest.withdrawn, most)
            yield Paragraph(f"In {contest.contest}, {gone} withdrew. No ballot ranks anyone else.")
    if summary.contests_left_out:
        others = plural(summary.contests_left_out, "other contest")
        yield Paragraph(f"The original files also hold {others}, not counted here.")
