"""Several seats, or none: who is elected, and the later counts."""

from collections.abc import Iterator
from typing import Any

from plurality_veto_cli.names import full_listing, unmistakable
from plurality_veto_cli.numerals import plural
from plurality_veto_cli.report import proof, sources, why
from plurality_veto_cli.report.blocks import Block, Heading, Paragraph, Table
from plurality_veto_cli.report.kinds import view_of
from plurality_veto_cli.report.kinds.view import View
from plurality_veto_cli.result import Result, Seating


def headline(result: Result, seating: Seating) -> str:
    """Name those elected. A tie that is not finished is headed as a tie."""
    elected, tied = full_listing(seating.elected), full_listing(result.counts[-1].winners)
    if seating.undecided:
        return f"Elected: {elected}; then a tie between {tied}" if elected else f"Tied: {tied}"
    return f"Elected: {elected or 'nobody'}"


def cautions(result: Result, seating: Seating) -> Iterator[Paragraph]:
    """Say how a tie ended, why any seat stays empty, and that the seats are not proportional."""
    empty, last = seating.seats - len(seating.elected), result.counts[-1].winners
    seats = "the seat" if seating.seats == 1 else plural(empty, "seat")
    stay = f"{seats} {'stays' if empty == 1 else 'stay'} empty"
    if seating.drawn:
        text = (
            f"{full_listing(last)} were tied. Lots from the seed "
            f"{unmistakable(result.options['seed'])} put them in this order: "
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
        text = f"{seating.none_of_the_above} wins count {len(result.counts)}, so {stay}."
        yield Paragraph(text, warning=True)
    elif empty and last:
        yield Paragraph(f"No ballot ranks anyone else, so {stay}.", warning=True)
    if seating.seats > 1:
        yield Paragraph(
            "Each seat is filled by counting again without those already placed. That is not "
            "proportional: a majority can take every seat. For STV, give the file from convert "
            "--to blt to a program that counts it."
        )


def overview(view: View[Any]) -> Iterator[Block]:
    result = view.result
    if len(result.counts) > 1:
        rows = [
            (str(number), f"{count.profile.counted:,}", full_listing(count.winners))
            for number, count in enumerate(result.counts, 1)
        ]
        yield Table(("Count", "Ballots", "Won by"), "nnt", rows)
        yield Heading(f"Count 1: {full_listing(result.winners)}")
        yield from why.paragraphs(view)


def later_counts(first: View[Any], detail: str) -> Iterator[Block]:
    for number, count in enumerate(first.result.counts[1:], 2):
        view = view_of(count, first.shows_voters)
        view.most_rows = first.most_rows
        names, is_whole = count.profile.candidates, detail == "full"
        yield Heading(f"Count {number}: {full_listing(count.winners)}")
        yield from why.paragraphs(view)
        yield Paragraph(f"{sources.accounting(count.profile)}.")
        kept = view.kept(len(names))
        yield sources.bars(("Candidate", "Votes"), names, count.first_scores, kept, count.winners)
        if is_whole:
            yield from view.vetoes(whole=True)
            pairs = view.matching()
            yield from [pairs] if pairs else proof.summed(count)
    if first.result.counts[1:] and detail != "full":
        yield Paragraph("--trace full shows the vetoes and the matching of these counts too.")
