"""The page of one contest, for its voters and its candidates."""

from collections.abc import Iterator, Sequence
from math import inf
from typing import Any

from plurality_veto_cli.model.result import CommitteeResult, Result
from plurality_veto_cli.report import sources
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
from plurality_veto_cli.report.count.views.view import View
from plurality_veto_cli.report.render import html
from plurality_veto_cli.report.shares import MOST_ROWS
from plurality_veto_cli.text import shell
from plurality_veto_cli.text.numerals import Amount, readable

FINGERPRINTS = "The files' fingerprints (SHA-256)"


def whole_page(view: View[Any], detail: str, certificate: str) -> Iterator[str]:
    """Give the page of `--format html`. `certificate` is the name of the file with the JSON."""
    profile = view.profile
    inputs = [file.name if file.name != "-" else "BALLOTS" for file in profile.reading.inputs]
    roll = ["--roll ROLL"] if profile.reading.turnout else []
    page = [
        *blocks(view, list(sources.ballots(profile)), detail),
        Heading("Check it yourself"),
        Paragraph(
            "With the ballot files below and this count's certificate (its JSON result), this "
            "command checks the hashes, the accounting and every pair, using none of the code "
            "that counted:"
        ),
        Command(["plurality-veto verify", *map(shell.word, [certificate, *inputs]), *roll]),
        Folded(FINGERPRINTS, [Facts(list(sources.files(profile)))]),
    ]
    return html.render(title_of(view), page)


def title_of(view: View[Any]) -> str:
    """Return a page's title: the contest's name, if it has one, and who won."""
    return " · ".join(filter(None, [view.profile.reading.title, full_report.headline(view)]))


def blocks(
    view: View[Any], about_the_ballots: Sequence[tuple[str, str]], detail: str = "auto"
) -> Iterator[Block]:
    """Say who won, how each count went for every candidate, and then give the proof."""
    contest, whole = view.result, view.is_whole(detail)
    view.most_rows = inf if detail == "full" else MOST_ROWS
    yield from full_report.outcome_and_why(view)
    if len(contest.counts) > 1:
        yield places.overview(contest)
    yield from full_report.first_of_several_counts(view)
    yield from _course_of_a_count(view, before=None)
    for number, later in enumerate(places.later_views(view), 2):
        yield from places.opening_of_a_count(number, later, contest)
        yield Paragraph(f"Ballots: {sources.accounting(later.profile)}.")
        yield from _course_of_a_count(later, before=contest.counts[number - 2])
        if detail == "full":
            yield from later.vetoes(whole=True)
            yield from proof.pairs_or_sums(later, whole=True)

    yield Heading("Ballots")
    yield Facts([*about_the_ballots, *view.settings()])
    yield from view.before_the_vetoes()
    yield Heading("The vetoes of count 1" if len(contest.counts) > 1 else "Vetoes")
    how, *trace = view.vetoes(whole)
    yield how
    yield from trace if whole or not trace else [Folded("How the count went on", trace)]
    yield from view.after_the_vetoes()
    if contest.pairs:
        yield from proof.introduction(view)
        yield from _matching(view, whole)
    yield from proof.what_it_proves(view)
    yield from view.after_the_proof(whole)
    yield from (b for b in order.in_full(contest, files=()) if not isinstance(b, Command))
    if contest.breakdown is not None:
        yield from full_report.breakdown(contest, every=detail == "full")


def _course_of_a_count(view: View[Any], before: Result | None) -> Iterator[Block]:
    """Give one count's chart, and its candidates in the order in which they went out."""
    chart = scores_chart.draw(view)
    if chart:
        yield Figure("scores", chart)
    yield _candidates(view, before)
    sentences = [
        "“Tied last” counts the ballots that put a candidate at the bottom together with others, "
        "or left them all unranked."
    ]
    if chart:
        sentences.append("Once a ballot's last choices are out, it vetoes its next lowest.")
    if view.moments_explained:
        sentences.append(view.moments_explained)
    if chart and not all(view.drawn().scores):
        sentences.append("Those with no points have no line in the chart.")
    if before:
        sentences.append("In brackets are the first choices that passed on.")
    yield Paragraph(" ".join(sentences))
    yield from full_report.ties_for_first(view.profile)


def _candidates(view: View[Any], before: Result | None) -> Table:
    """List every candidate, with the first to go out at the bottom. `before` is the last count."""
    result, chart = view.result, view.drawn()
    names, firsts = view.profile.candidates, result.first_scores
    out_in = {c: round_ for c, round_ in chart.eliminations if c not in chart.survivors}
    had: dict[str, Amount] = {}
    if before:
        had = dict(zip(before.profile.candidates, before.first_scores, strict=True))

    def lasted(candidate: int) -> float:
        return inf if candidate in chart.survivors else out_in.get(candidate, 0)

    def outcome(candidate: int) -> str:
        if names[candidate] in result.winners:
            return "ties to win" if result.tie else "wins"
        if candidate in chart.survivors:
            return "stands at the end"
        round_ = out_in.get(candidate, 0)
        return f"out at {view.moment_in_words(view.moment(round_)) if round_ else 'the start'}"

    def first_choices(candidate: int) -> str:
        gain = firsts[candidate] - had.get(names[candidate], firsts[candidate])
        return readable(firsts[candidate]) + (f" (+{readable(gain)})" if gain > 0 else "")

    def place(candidate: int) -> tuple[bool, float, Amount]:
        return names[candidate] not in result.winners, -lasted(candidate), -firsts[candidate]

    rows = [
        (names[c], outcome(c), first_choices(c), *map(readable, view.profile.last_places[c]))
        for c in sorted(range(len(names)), key=place)
    ]
    titles = ("Candidate", "Outcome", "Ranked first", "Ranked last", "Tied last")
    caption = "Who went out, and when. The first to go out are at the bottom."
    return Table(titles, "ttnnn", rows, caption=caption)


def _matching(view: View[Any], whole: bool) -> Iterator[Block]:
    """Draw the matching, and give the figures of that drawing."""
    result = view.result
    if isinstance(result, CommitteeResult):  # no chart has room for the committees' names
        pass
    elif view.is_whole("auto") and isinstance(view, RoundsView):
        yield Figure("pairs", charts.pairs_chart(view))
    else:
        yield Figure("bands", charts.bands_chart(result))
        if whole and view.matching() is not None:
            yield from proof.summed(result, charts.KEYED)
    yield from proof.pairs_or_sums(view, whole, charts.KEYED)
