"""`--brief`: the opening of a count's report and the leading first choices, on one screen."""

from collections.abc import Iterator, Sequence
from typing import Any

from plurality_veto_cli.report import count, order, text
from plurality_veto_cli.report.blocks import Block, Heading, Paragraph
from plurality_veto_cli.report.kinds.view import View

_LINES = 23
"""With the next prompt, they fill a screen of 80 by 24."""
_MOST_CANDIDATES, _FEWEST_CANDIDATES = 7, 2


def blocks(view: View[Any]) -> list[Block]:
    """Return the fullest report that fits the screen.

    A doubt is never left out. If there are too many to fit, the outcome is repeated at the end.
    """
    for opening in _openings(view):
        for rows in range(_MOST_CANDIDATES, _FEWEST_CANDIDATES - 1, -1):
            report = [*opening, Heading("First choices"), count.first_choices_table(view, rows)]
            if _fits(report):
                return report
    return [*report, count.closing(view, opening)]


def _openings(view: View[Any]) -> Iterator[list[Block]]:
    """Give ever shorter openings: whole; without the story; and with the order in one sentence."""
    result = view.result
    remedy = list(order.remedy_in_short(result))
    yield [*count.outcome_and_why(view), *remedy, *count.first_of_several_counts(view)]
    yield [*count.outcome(view), *count.cautions(view), *remedy]
    if len(result.counts) > 1 and (cause := order.what_else_decided(result)):
        in_short = Paragraph(f"{cause.capitalize()}. The full report says how.", warning=True)
        yield [*count.outcome(view), *count.cautions_about_seats(view), in_short]


def _fits(report: Sequence[Block]) -> bool:
    return len(list(text.render(report))) <= _LINES
