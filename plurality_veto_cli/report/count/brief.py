"""`--brief`: the opening of a count's report and the leading first choices, on one screen."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from plurality_veto_cli.report.blocks import Block, Heading, Paragraph
from plurality_veto_cli.report.count import full_report, order
from plurality_veto_cli.report.count.views.lookup import view_of
from plurality_veto_cli.report.count.views.view import View
from plurality_veto_cli.report.render import text

_MOST_LINES = 23
"""With the next prompt, they fill a screen of 80 by 24."""
_MOST_CANDIDATES, _FEWEST_CANDIDATES = 7, 3


def build_report(view: View[Any]) -> list[Block]:
    """Return the fullest report that fits the screen.

    A doubt is never left out. If there are too many to fit, the outcome is repeated at the end.
    """
    winners = view.result.winners
    sole_winner = winners if len(winners) == 1 else ()
    for opening in _shorten_opening(view):
        for rows in range(_MOST_CANDIDATES, _FEWEST_CANDIDATES - 1, -1):
            table = full_report.build_first_choices_table(view, rows, always=sole_winner)
            report = [*opening, Heading("First choices"), table]
            if _fits_the_screen(report):
                return report
    return [*report, full_report.build_closing(view, opening)]


def _shorten_opening(view: View[Any]) -> Iterator[list[Block]]:
    """Give ever shorter openings: whole; without the reasons; and with the warnings summed up."""
    result = view.result
    remedy = list(order.suggest_remedy_briefly(result))
    yield [*full_report.explain_outcome(view), *remedy, *full_report.introduce_first_count(view)]
    yield [*full_report.state_outcome(view), *full_report.list_cautions(view), *remedy]
    worst_group = view_of(replace(result, groups_left_short=result.groups_left_short[:1]))
    about_the_order = list(order.list_warnings(result))
    if cause := order.describe_other_cause(result):
        in_short = f"{cause.capitalize()}. The full report says how."
        about_the_order = [Paragraph(in_short, warning=True)]
    yield [
        *full_report.state_outcome(view),
        *full_report.list_cautions_about_seats(worst_group),
        *about_the_order,
    ]


def _fits_the_screen(report: Sequence[Block]) -> bool:
    """Whether a report fits the screen, when it is laid out in 80 columns."""
    return len(list(text.render(report))) <= _MOST_LINES
