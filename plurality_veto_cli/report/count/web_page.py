"""The page of one contest, for its voters and its candidates."""

from collections.abc import Iterator, Sequence
from math import inf
from typing import Any

from plurality_veto_cli.model.result import CommitteeResult, Result
from plurality_veto_cli.report import input_facts
from plurality_veto_cli.report.blocks import (
    Block,
    Command,
    Facts,
    Figure,
    Folded,
    Heading,
    Paragraph,
    Table,
)
from plurality_veto_cli.report.count import charts, full_report, order, places, proof, scores_chart
from plurality_veto_cli.report.count.views.rounds import RoundsView
from plurality_veto_cli.report.count.views.view import DEFAULT_TRACE, View
from plurality_veto_cli.report.render import html
from plurality_veto_cli.report.shares import MOST_ROWS
from plurality_veto_cli.text import shell
from plurality_veto_cli.text.numerals import Amount, readable

FINGERPRINTS_TITLE = "The files' fingerprints (SHA-256)"


def render_page(view: View[Any], detail: str, certificate: str) -> Iterator[str]:
    """Give the page of `--format html`. `certificate` is the name of the file with the JSON."""
    profile = view.profile
    inputs = [file.name if file.name != "-" else "BALLOTS" for file in profile.reading.inputs]
    roll = ["--roll ROLL"] if profile.reading.turnout else []
    page = [
        *show_count(view, list(input_facts.list_ballot_facts(profile)), detail),
        Heading("Check it yourself"),
        Paragraph(
            "With the ballot files below and this count's certificate (its JSON result), this "
            "command checks the hashes, the accounting and every pair, using none of the code "
            "that counted:"
        ),
        Command(["plurality-veto verify", *map(shell.quote, [certificate, *inputs]), *roll]),
        Folded(FINGERPRINTS_TITLE, [Facts(list(input_facts.list_file_facts(profile)))]),
    ]
    return html.render(write_title(view), page)


def write_title(view: View[Any]) -> str:
    """Return a page's title: the contest's name, if it has one, and who won."""
    return " · ".join(filter(None, [view.profile.reading.title, full_report.write_headline(view)]))


def show_count(
    view: View[Any], about_the_ballots: Sequence[tuple[str, str]], detail: str = DEFAULT_TRACE
) -> Iterator[Block]:
    """Give the body of a contest's page: who won, how each count went, and then the proof."""
    contest, in_full = view.result, view.shows_every_turn(detail)
    view.most_rows = inf if detail == "full" else MOST_ROWS
    yield from full_report.explain_outcome(view)
    if len(contest.counts) > 1:
        yield places.build_overview_table(contest)
    yield from full_report.introduce_first_count(view)
    yield from _show_course_of_count(view, previous_count=None)
    for number, later in enumerate(places.make_later_views(view), 2):
        yield from places.introduce_count(number, later, contest)
        yield Paragraph(f"Ballots: {input_facts.account_for_ballots(later.profile)}.")
        yield from _show_course_of_count(later, previous_count=contest.counts[number - 2])
        if detail == "full":
            yield from later.show_vetoes(in_full=True)
            yield from proof.show_matching(later, in_full=True)

    yield Heading("Ballots")
    yield Facts([*about_the_ballots, *view.list_settings()])
    yield from view.show_before_vetoes()
    yield Heading("The vetoes of count 1" if len(contest.counts) > 1 else "Vetoes")
    description, *trace = view.show_vetoes(in_full=in_full)
    yield description
    if in_full:
        yield from trace
    elif trace:
        yield Folded("How the count went on", trace)
    yield from view.show_after_vetoes()
    if contest.pairs:
        yield from proof.introduce_matching(view)
        yield from _draw_matching(view, in_full=in_full)
    yield from proof.show_guarantee(view)
    yield from view.show_after_proof(in_full=in_full)
    order_section = order.show_order_section(contest, files=())
    yield from (block for block in order_section if not isinstance(block, Command))
    if contest.breakdown is not None:
        yield from full_report.show_breakdown(contest, lists_everyone=detail == "full")


def _show_course_of_count(view: View[Any], previous_count: Result | None) -> Iterator[Block]:
    """Give one count's chart, and its candidates in the order in which they went out."""
    chart = scores_chart.draw_scores(view)
    if chart:
        yield Figure("scores", chart)
    yield _build_candidates_table(view, previous_count)
    sentences = [
        "“Tied last” counts the ballots that put a candidate at the bottom together with others, "
        "or left them all unranked."
    ]
    if chart:
        sentences.append("Once a ballot's last choices are out, it vetoes its next lowest.")
    if view.axis_note:
        sentences.append(view.axis_note)
    if chart and not all(view.chart_lines().scores):
        sentences.append("Those with no points have no line in the chart.")
    if previous_count:
        sentences.append("In brackets are the first choices that passed on.")
    yield Paragraph(" ".join(sentences))
    yield from full_report.note_ties_for_first(view.profile)


def _build_candidates_table(view: View[Any], previous_count: Result | None) -> Table:
    """Return a table of every candidate's outcome and ranks, with the first out at the bottom."""
    result, chart = view.result, view.chart_lines()
    names, firsts = view.profile.candidates, result.first_scores
    out_in = {c: round_ for c, round_ in chart.eliminations if c not in chart.survivors}
    firsts_before: dict[str, Amount] = {}
    if previous_count:
        firsts_before = dict(
            zip(previous_count.profile.candidates, previous_count.first_scores, strict=True)
        )

    def lasted(candidate: int) -> float:
        return inf if candidate in chart.survivors else out_in.get(candidate, 0)

    def outcome(candidate: int) -> str:
        if names[candidate] in result.winners:
            return "ties to win" if result.tie else "wins"
        if candidate in chart.survivors:
            return "stands at the end"
        if round_ := out_in.get(candidate, 0):
            return f"out at {view.describe_moment(view.moment_of_round(round_))}"
        return "out at the start"

    def first_choices(candidate: int) -> str:
        gain = firsts[candidate] - firsts_before.get(names[candidate], firsts[candidate])
        return readable(firsts[candidate]) + (f" (+{readable(gain)})" if gain > 0 else "")

    def sort_key(candidate: int) -> tuple[bool, float, Amount]:
        return names[candidate] not in result.winners, -lasted(candidate), -firsts[candidate]

    rows = [
        (names[c], outcome(c), first_choices(c), *map(readable, view.profile.last_places[c]))
        for c in sorted(range(len(names)), key=sort_key)
    ]
    titles = ("Candidate", "Outcome", "Ranked first", "Ranked last", "Tied last")
    caption = "Who went out, and when. The first to go out are at the bottom."
    return Table(titles, "ttnnn", rows, caption=caption)


def _draw_matching(view: View[Any], *, in_full: bool) -> Iterator[Block]:
    """Draw the matching, and give the figures of that drawing."""
    result = view.result
    if isinstance(result, CommitteeResult):  # no chart has room for the committees' names
        pass
    elif view.shows_every_turn(DEFAULT_TRACE) and isinstance(view, RoundsView):
        yield Figure("pairs", charts.draw_pairs(view))
    else:
        yield Figure("bands", charts.draw_bands(result))
        if in_full and view.build_matching_table() is not None:
            yield from proof.show_summed_matching(result, charts.MOST_NAMED)
    yield from proof.show_matching(view, in_full=in_full, most=charts.MOST_NAMED)
