"""The report of a count: who won, why and the first choices; the proof; and then the file.

It ends with the outcome again, since that is all that a terminal still shows of a long report.
"""

from collections.abc import Iterator, Sequence
from math import inf
from typing import Any

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.result import BreakdownLine, Result
from plurality_veto_cli.report import sources
from plurality_veto_cli.report.blocks import (
    Block,
    Closing,
    Facts,
    Heading,
    Headline,
    Paragraph,
    Table,
)
from plurality_veto_cli.report.count import groups_left_short, order, places, proof, why
from plurality_veto_cli.report.count.views.view import View
from plurality_veto_cli.report.shares import MOST_ROWS, bars
from plurality_veto_cli.text.names import full_listing, listing
from plurality_veto_cli.text.numerals import plural, readable


def headline(view: View[Any]) -> str:
    result = view.result
    if result.seating and result.winners:
        return places.headline(result, result.seating)
    return view.headline()


def outcome(view: View[Any]) -> Iterator[Block]:
    """Say who won, by which rule and from how many ballots, with any doubt about those."""
    profile, title = view.profile, view.profile.reading.title
    yield Headline(headline(view))
    counted = f"by {view.title} from {plural(profile.counted, 'ballot')}."
    if aside := profile.read - profile.counted:
        counted += f" Another {aside:,} {'was' if aside == 1 else 'were'} set aside."
    yield Paragraph(f"{title}, counted {counted}" if title else f"Counted {counted}")
    yield from sources.doubts(profile)


def cautions_about_seats(view: View[Any]) -> Iterator[Block]:
    """Say what is unusual in who takes a seat: a tie, an empty seat, a group left short."""
    if view.result.seating:
        yield from places.cautions(view.result, view.result.seating)
    yield from view.cautions()
    yield from groups_left_short.warnings(view.result)


def cautions(view: View[Any]) -> Iterator[Block]:
    """Give what must be read beside the winner. Formats with no room for it use standard error."""
    yield from cautions_about_seats(view)
    yield from order.warnings(view.result)


def outcome_and_why(view: View[Any]) -> Iterator[Block]:
    """Say who won, and why if there was one count, with all that must be read beside it."""
    yield from outcome(view)
    if len(view.result.counts) == 1:
        yield from why.paragraphs(view, view.result)
    yield from cautions(view)


def first_of_several_counts(view: View[Any]) -> Iterator[Block]:
    """Where there were several counts, head the first, and say why it ended as it did."""
    if len(view.result.counts) > 1:
        yield from places.opening_of_a_count(1, view, view.result)


def closing(view: View[Any], opening: Sequence[Block]) -> Closing:
    """Return the outcome once more, after a pointer to any warnings that the `opening` has."""
    warnings = sum(isinstance(block, Paragraph) and block.warning for block in opening)
    which = "warning" if warnings == 1 else f"{warnings} warnings"
    return Closing(headline(view), f"Mind the {which} at the top." if warnings else "")


def blocks(view: View[Any], files: Sequence[str], detail: str = "auto") -> Iterator[Block]:
    """Give the text report. `files` go into suggested commands, and `detail` is `--trace`."""
    whole = view.is_whole(detail)
    if whole:
        view.most_rows = inf if detail == "full" else MOST_ROWS
    opening = list(outcome_and_why(view))
    yield from opening
    yield from first_of_several_counts(view)
    yield from _first_choices(view)
    yield Heading("Vetoes")
    yield from view.vetoes(whole)
    yield from view.after_the_vetoes()
    yield from proof.blocks(view, whole)
    yield from view.after_the_proof(whole)
    yield from places.later_counts(view, detail)
    if view.result.breakdown is not None:
        yield from breakdown(view.result, every=detail == "full")
    yield from order.in_full(view.result, files)
    yield Heading("Ballots")
    yield Facts([*sources.facts(view.profile), *view.settings()])
    yield closing(view, opening)


def ties_for_first(profile: Profile) -> Iterator[Block]:
    """Say how many of the first choices the tie rule placed, if any."""
    if tied := sum(weight for tier, weight in profile.first_ranks.items() if len(tier) > 1):
        yield Paragraph(
            f"The first choices include {plural(tied, 'vote')} tied for first, placed by the tie "
            "rule."
        )


def first_choices_table(view: View[Any], rows: int, always: Sequence[str]) -> Table:
    """Return the first choices of the leaders and of `always`, in `rows` and one for the rest."""
    names, first_choices = view.profile.candidates, view.result.first_scores
    return bars(("Candidate", "Votes"), names, first_choices, rows, always)


def _first_choices(view: View[Any]) -> Iterator[Block]:
    result, profile = view.result, view.profile
    yield Heading("First choices")
    yield first_choices_table(view, view.kept(len(profile.candidates)), result.winners)
    yield from ties_for_first(profile)
    yield from view.before_the_vetoes()
    if out := [result.labels[c] for c, round_ in result.eliminations if round_ == 0]:
        listed = listing(out, view.kept(len(out)) + 1).rstrip(".")
        yield Paragraph(f"{view.out_at_the_start()}: {listed}.")


def breakdown(result: Result, every: bool) -> Iterator[Block]:
    """A row for each precinct, and a column for each leading candidate, or for `every` one."""
    names, field = result.profile.candidates, result.profile.reading.options["by"]
    total = BreakdownLine(result.profile.read, result.profile.counted, result.first_scores)
    parts = [
        *((value or "(none)", part) for value, part in (result.breakdown or {}).items()),
        ("Total", total),
    ]
    ranked = sorted(range(len(names)), key=lambda c: -result.first_scores[c])
    fitting = max(2, 40 // (len(readable(max(result.first_scores))) + 2) - 1)
    folded = ranked[fitting:] if len(ranked) > fitting + 1 and not every else []
    shown = ranked[: len(ranked) - len(folded)]
    yield Heading(f"By {field}")
    for start in range(0, len(shown), fitting + 1):
        group = dict(enumerate(shown[start : start + fitting + 1], start + 1))
        key = full_listing(f"({n}) {names[c]}" for n, c in group.items()).rstrip(".")
        text, titles = f"First choices for {key}.", ["", "Read", "Counted"]
        titles += [f"({n})" for n in group]
        columns = [[c] for c in group.values()]
        if folded:
            titles.append("Others")
            columns.append(folded)
        rows = []
        for value, part in parts:
            sums = [sum(part.first_choices[c] for c in column) for column in columns]
            rows.append((value, f"{part.read:,}", f"{part.counted:,}", *map(readable, sums)))
        yield Paragraph(text, advice="--trace full lists the others." if folded else "")
        yield Table(titles, "t" + "n" * (len(titles) - 1), rows)
