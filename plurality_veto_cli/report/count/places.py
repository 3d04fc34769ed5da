"""Several seats, or none: who is elected, and the later counts."""

from collections.abc import Iterator
from typing import Any

from plurality_veto_cli.model.result import Result, Seating
from plurality_veto_cli.report import input_facts
from plurality_veto_cli.report.blocks import Block, Heading, Paragraph, Table
from plurality_veto_cli.report.count import proof, why
from plurality_veto_cli.report.count.views.lookup import view_of
from plurality_veto_cli.report.count.views.view import View
from plurality_veto_cli.report.shares import build_bar_table
from plurality_veto_cli.text.names import full_listing, quote_seed
from plurality_veto_cli.text.numerals import plural


def write_headline(result: Result, seating: Seating) -> str:
    """Name those elected. A tie that is not finished is headed as a tie."""
    elected, tied = full_listing(seating.elected), full_listing(result.counts[-1].winners)
    if seating.undecided:
        return f"Elected: {elected}; then a tie between {tied}" if elected else f"Tied: {tied}"
    return f"Elected: {elected or 'nobody'}"


def list_cautions(result: Result, seating: Seating) -> Iterator[Paragraph]:
    """Say how the last count ended, and that several seats are not proportional."""
    yield from warn_of_ties_and_empty_seats(result, seating)
    if seating.seats > 1:
        yield Paragraph(
            "Each seat is filled by counting again without those already placed. That is not "
            "proportional: a majority can take every seat.",
            advice="For STV, give the file from convert --to blt to a program that counts it.",
        )


def warn_of_ties_and_empty_seats(result: Result, seating: Seating) -> Iterator[Paragraph]:
    """Say how any tie ended, and why any seat stays empty."""
    empty, last = seating.seats - len(seating.elected), result.counts[-1].winners
    seats = "the seat" if seating.seats == 1 else plural(empty, "seat")
    stay = f"{seats} {'stays' if empty == 1 else 'stay'} empty"
    if seating.drawn:
        text = (
            f"{full_listing(last)} were tied. Lots from the seed "
            f"{quote_seed(result.options['seed'])} put them in this order: "
            f"{full_listing(seating.drawn).rstrip('.')}."
        )
        if empty:
            text += f" Nobody after {seating.none_of_the_above} takes a seat, so {stay}."
        yield Paragraph(text, warning=True)
    elif seating.undecided and seating.none_of_the_above in last:
        text = f"{full_listing(last)} are tied. Until that is settled, {stay}."
        yield Paragraph(text, warning=True)
    elif seating.undecided:
        text = f"{full_listing(last)} are tied for {seats}. This count cannot choose among them."
        yield Paragraph(text, warning=True)
    elif seating.none_of_the_above in last:
        which = f" count {len(result.counts)}" if len(result.counts) > 1 else ""
        text = f"{seating.none_of_the_above} wins{which}, so {stay}."
        yield Paragraph(text, warning=True)
    elif empty and last:
        yield Paragraph(f"No ballot ranks anyone else, so {stay}.", warning=True)


def build_overview_table(result: Result) -> Table:
    """Return a table of who won each count."""
    rows = [
        (str(number), f"{count.profile.counted:,}", full_listing(count.winners))
        for number, count in enumerate(result.counts, 1)
    ]
    return Table(("Count", "Ballots", "Won by"), "nnt", rows)


def introduce_count(number: int, view: View[Any], contest: Result) -> Iterator[Block]:
    """Head one of several counts, say whose ballots passed on to it, and why it ended so."""
    yield Heading(f"Count {number}: {full_listing(view.result.winners)}")
    if number > 1:
        yield Paragraph(_describe_transfer(contest.counts[number - 2], view.result))
    yield from why.explain_count(view, contest)


def _describe_transfer(before: Result, count: Result) -> str:
    """Say who was struck from the ballots before a count, and how many that exhausted."""
    placed, are = full_listing(before.winners), "are" if before.tie else "is"
    text = (
        f"{placed} {are} elected, and struck from every ballot. First choices for "
        f"{'them' if before.tie else placed} pass on to each ballot's next choice."
    )
    if exhausted := before.profile.counted - count.profile.counted:
        text += (
            f" {plural(exhausted, 'ballot')} {'ranks' if exhausted == 1 else 'rank'} nobody else."
        )
    return text


def make_later_views(first_view: View[Any]) -> Iterator[View[Any]]:
    """Give a view of each later count, which shows as much as the first one does."""
    for count in first_view.result.counts[1:]:
        view = view_of(count, show_voters=first_view.shows_voters)
        view.most_rows = first_view.most_rows
        yield view


def show_later_counts(first_view: View[Any], detail: str) -> Iterator[Block]:
    """Give a section on each count after the first. `detail` is `--trace`."""
    for number, view in enumerate(make_later_views(first_view), 2):
        count, names = view.result, view.profile.candidates
        yield from introduce_count(number, view, first_view.result)
        yield Paragraph(f"{input_facts.account_for_ballots(count.profile)}.")
        kept = view.rows_to_keep(len(names))
        yield build_bar_table(
            ("Candidate", "Votes"), names, count.first_scores, kept, count.winners
        )
        if detail == "full":
            yield from view.show_vetoes(in_full=True)
            yield from proof.show_matching(view, in_full=True)
    if len(first_view.result.counts) > 1 and detail != "full":
        advice = "--trace full shows the vetoes and the matching of these counts too."
        yield Paragraph("", advice=advice)
